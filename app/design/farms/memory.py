"""What is kept from one request to the next, so that an edit solves again only what it touched.

Everything is found by a stamp of all that it was made from, so nothing here can be out of date or be another's.
"""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Container
from typing import Generic, TypeVar

import numpy as np

_Kept = TypeVar("_Kept")


def stamp_of(*parts: object) -> str:
    digest = hashlib.blake2b(digest_size=16)
    for each in parts:
        data = (
            each.tobytes()
            if isinstance(each, np.ndarray)
            else each
            if isinstance(each, bytes)
            else ascii(each).encode()
        )
        digest.update(len(data).to_bytes(8) + data)
    return digest.hexdigest()


class Memory(Generic[_Kept]):
    """It holds things up to a total size, and forgets first what has gone unused for longest."""

    def __init__(self, room: int) -> None:
        self.room, self._used, self._lock = room, 0, threading.Lock()
        self._things: OrderedDict[str, tuple[_Kept, int]] = OrderedDict()

    def get(self, stamp: str) -> _Kept | None:
        with self._lock:
            if stamp not in self._things:
                return None
            self._things.move_to_end(stamp)
            return self._things[stamp][0]

    def put(self, stamp: str, thing: _Kept, size: int, spared: Container[str] = ()) -> _Kept:
        """It is not kept if that would push out one of the `spared`, or a farm too large would keep none of its own."""
        with self._lock:
            self._used -= self._things.pop(stamp, (None, 0))[1]
            while self._things and self._used + size > self.room >= size and next(iter(self._things)) not in spared:
                self._used -= self._things.popitem(last=False)[1][1]
            if self._used + size <= self.room:
                self._things[stamp], self._used = (thing, size), self._used + size
        return thing

    def clear(self) -> None:
        with self._lock:
            self._things.clear()
            self._used = 0
