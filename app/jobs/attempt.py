"""One run of one job. Every write is conditional on the attempt's claim, so a job is never finished twice."""

import logging
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from time import monotonic
from typing import Any, Protocol

from pydantic import BaseModel
from sqlalchemy import Engine, func, update
from sqlalchemy.exc import SQLAlchemyError

from app.base.database import at_once, is_disk_full, new_id
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.storage_errors import DISK_FULL
from app.jobs import packing
from app.jobs.models import Job
from app.settings import Settings


class Progress(Protocol):
    """What a job has of its worker."""

    database: Engine

    def __call__(self, share: float, interim: BaseModel | None = None) -> None:
        """Is told the share done, and raises to stop the job. Any thread may call it.

        An `interim` result is stored when it is another object than the last, and stays if the job ends with no result.
        """


Runs = Mapping[str, Callable[[dict[str, Any], Progress], dict[str, Any]]]
"""By kind of job. Each takes the payload."""
_BEAT_S = 0.25  # also how soon progress shows, and how soon a cancelled job stops
_CRASHED = N_("Something went wrong on our side. The server's log has the details.")
_TOO_LONG = N_("The calculation was stopped at this server's limit of {limit} s. Try a smaller or shorter one.")
_log = logging.getLogger(__name__)


class Stopped(BaseException):
    """Raised by `progress`. It is no `Exception`, so that a job's own handlers let it through."""


@dataclass(eq=False)
class Attempt:
    database: Engine
    settings: Settings
    claim: str
    job_id: str
    kind: str
    payload: dict[str, Any]
    created_at: datetime
    _share: float = 0.0
    _interim: BaseModel | None = None
    _over: threading.Event = field(default_factory=threading.Event)

    @classmethod
    def claiming(cls, database: Engine, settings: Settings, job_id: str) -> "Attempt | None":
        """None if the job is no longer queued."""
        claim = new_id()
        taking = update(Job).where(Job.id == job_id, Job.status == "queued")
        taking = taking.values(status="running", claim=claim, attempts=Job.attempts + 1)
        with at_once(database) as connection:
            job = connection.execute(taking.returning(Job.kind, Job.payload, Job.created_at)).first()
        return cls(database, settings, claim, job_id, job.kind, job.payload, job.created_at) if job else None

    def run(self, runs: Runs) -> None:
        _log.info("Job %s started", self.job_id)
        heart = threading.Thread(target=self._beat, name="job-heartbeat", daemon=True)
        heart.start()
        try:
            self._end(**self._outcome(runs))
        except SQLAlchemyError as error:
            if not is_disk_full(error):
                raise
            self._end(**_failure(DISK_FULL))  # there may be room for this, where there was none for a result
        except Stopped:
            _log.info("Job %s was dropped: it is cancelled, out of time or no longer this worker's", self.job_id)
        finally:
            self._over.set()
            heart.join()

    def hand_back(self) -> bool:
        """This attempt is not counted, as the job is not to blame."""
        self._over.set()
        return self._write(status="queued", claim=None, progress=0.0, attempts=Job.attempts - 1)

    def _outcome(self, runs: Runs) -> dict[str, Any]:
        try:
            packed = packing.pack_result(runs[self.kind](self.payload, self))
        except Refusal as refusal:
            return _failure(*refusal.faults)
        except Exception:
            _log.exception("Job %s raised an error", self.job_id)
            return _failure(Fault("job_error", _CRASHED))
        return {"status": "done", "progress": 1.0, **_holding(packed)}

    def __call__(self, share: float, interim: BaseModel | None = None) -> None:
        if self._over.is_set():
            raise Stopped
        if share > self._share:
            self._share = min(float(share), 1.0)
        if interim is not None:
            self._interim = interim

    def _beat(self) -> None:
        """On a thread of its own, since a kernel may go for seconds without a call to `progress`."""
        limit_s = self.settings.job_time_limit_s
        deadline, stored = monotonic() + limit_s, None
        while not self._over.wait(_BEAT_S):
            interim = self._interim
            news = _holding(packing.pack_result(interim.model_dump())) if interim and interim is not stored else {}
            try:
                if monotonic() > deadline:
                    self._end(**_failure(Fault("job_time_limit", _TOO_LONG, limit=limit_s)), **news)
                    self._over.set()
                elif not self._write(beats=Job.beats + 1, progress=self._share, **news):
                    self._over.set()
                stored = interim
            except SQLAlchemyError as error:
                _log.warning("Job %s missed a heartbeat: %s", self.job_id, getattr(error, "orig", error))

    def _end(self, **values: Any) -> None:
        if self._write(claim=None, **values):
            _log.info("Job %s ended as %s", self.job_id, values["status"])
        else:
            _log.info("Job %s was dropped: it has ended already, or is no longer this worker's", self.job_id)

    def _write(self, **values: Any) -> bool:
        ours = update(Job).where(Job.id == self.job_id, Job.claim == self.claim)
        with at_once(self.database) as connection:
            return connection.execute(ours.values(**values)).rowcount == 1


def _holding(packed: bytes) -> dict[str, Any]:
    """In place of any interim result."""
    before = func.coalesce(func.length(Job.packed_result), 0)
    return {"packed_result": packed, "size_bytes": Job.size_bytes - before + len(packed)}


def _failure(*faults: Fault) -> dict[str, Any]:
    return {"status": "failed", "faults": packing.pack_faults(faults)}
