"""A limit on each key's requests. It is kept in memory, so each web process counts for itself."""

import math
import threading
from time import monotonic

from app.base.faults import Fault, Refusal
from app.base.languages import N_


class RateLimit:
    def __init__(self, per_minute: int) -> None:
        self.per_minute = per_minute
        self._minutes: dict[str, tuple[float, int]] = {}  # when each key's minute ends, and its requests so far
        self._lock = threading.Lock()

    def count(self, key_id: str) -> None:
        with self._lock:
            moment = monotonic()
            ends, used = self._minutes.get(key_id, (moment, 0))
            ends, used = (moment + 60, 1) if moment >= ends else (ends, used + 1)
            self._minutes[key_id] = ends, used
        if used > self.per_minute:
            text = N_("This key may make {limit} requests a minute. Wait for the seconds given in Retry-After.")
            fault = Fault("rate_limit", text, value=used, limit=self.per_minute)
            raise Refusal(fault, status=429, headers={"Retry-After": str(math.ceil(ends - moment))})
