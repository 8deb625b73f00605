"""Who works now, and who waits. Work has lanes by its size, so that small work never waits for long work."""

import math
import threading
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from time import thread_time

from app.base.faults import Fault, Refusal
from app.base.languages import N_

QUICK_SIZE, MIDDLING_SIZE = 5_000, 200_000
LONG = MIDDLING_SIZE + 1
"""A size that only the last lane takes."""
_RETRY_AFTER = {"Retry-After": "5"}


class Interrupted(BaseException):
    """Unwinds a request whose client has left, or that must wait for a slower lane. No handler of errors stops it."""


def busy() -> Refusal:
    text = N_("The server is busy with other work, so nothing was done. Try again shortly.")
    return Refusal(Fault("busy", text), status=503, headers=_RETRY_AFTER)


def _too_many(limit: int) -> Refusal:
    text = N_("Your network address already has {limit} requests waiting, so nothing was done. Try again shortly.")
    return Refusal(Fault("too_many_waiting", text, limit=limit), status=429, headers=_RETRY_AFTER)


@dataclass(eq=False)
class Lane:
    """`seats` requests work at once, and `room` more may wait. One caller can have half of each."""

    seats: int
    room: int
    most_size: float = math.inf
    most_cpu_s: float = math.inf
    seated: Counter[str] = field(default_factory=Counter)
    waiting: dict[str, deque["Ticket"]] = field(default_factory=dict)  # by caller, in the order of their turns

    def has_seat_for(self, caller: str) -> bool:
        return self.seated.total() < self.seats and self.seated[caller] < math.ceil(self.seats / 2)


class Lanes:
    def __init__(self, long_seats: int, room: int) -> None:
        self.quick = Lane(12, 1000, QUICK_SIZE, 0.025)
        self.middling = Lane(2, 2 * room, MIDDLING_SIZE, 0.5)
        self.long = Lane(long_seats, room)
        self.lock = threading.Lock()  # checkpoints move tickets from the threads that calculate

    def fitting(self, size: int, cpu_s: float) -> Lane:
        lanes = self.quick, self.middling, self.long
        return next(lane for lane in lanes if size <= lane.most_size and cpu_s <= lane.most_cpu_s)


class Ticket:
    """One request's way through the lanes. `wake` is called, from any thread, when a seat comes free for it."""

    def __init__(self, lanes: Lanes, caller: str, size: int, wake: Callable[[], object]) -> None:
        self._lanes, self._caller, self._wake = lanes, caller, wake
        self._size, self._cpu_s, self._clock = size, 0.0, (0, 0.0)
        self.lane = lanes.fitting(size, 0)
        self.is_seated = self.is_abandoned = False

    def enter(self) -> None:
        """Takes a seat in its lane, or joins the queue, or refuses."""
        with self._lanes.lock:
            lane = self.lane
            if lane.has_seat_for(self._caller):
                self._sit()
            elif sum(map(len, lane.waiting.values())) >= lane.room:
                raise busy()
            elif len(lane.waiting.get(self._caller, ())) >= (share := math.ceil(lane.room / 2)):
                raise _too_many(share)
            else:
                lane.waiting.setdefault(self._caller, deque()).append(self)

    def leave(self) -> None:
        """Gives up its seat or its place in the queue, if it has either."""
        with self._lanes.lock:
            if self.is_seated:
                self._stand()
            elif self in self.lane.waiting.get(self._caller, ()):
                self._stop_waiting()

    def check(self, size: int) -> None:
        """At each checkpoint. Work that has outgrown its lane goes on in a slower one, if that has a seat for it."""
        if self.is_abandoned or not self.is_seated:
            raise Interrupted
        (thread, before), self._clock = self._clock, (threading.get_ident(), thread_time())
        if thread == self._clock[0]:
            self._cpu_s += self._clock[1] - before
        self._size = max(self._size, size)
        if self._size <= self.lane.most_size and self._cpu_s <= self.lane.most_cpu_s:
            return
        with self._lanes.lock:
            slower = self._lanes.fitting(self._size, self._cpu_s)
            self._stand()
            self.lane = slower
            if not slower.has_seat_for(self._caller):
                self._clock = 0, 0.0
                raise Interrupted
            self._sit()

    @property
    def is_in_the_way(self) -> bool:
        """Whether another caller waits for a seat in its lane."""
        with self._lanes.lock:
            return bool(self.lane.waiting.keys() - {self._caller})

    def _sit(self) -> None:
        self.lane.seated[self._caller] += 1
        self.is_seated = True

    def _stand(self) -> None:
        lane, self.is_seated = self.lane, False
        lane.seated -= Counter([self._caller])
        if (caller := next(filter(lane.has_seat_for, lane.waiting), None)) is not None:
            following = lane.waiting[caller][0]
            following._stop_waiting()
            if caller in lane.waiting:
                lane.waiting[caller] = lane.waiting.pop(caller)  # to the back, so that callers take turns
            following._sit()
            following._wake()

    def _stop_waiting(self) -> None:
        self.lane.waiting[self._caller].remove(self)
        if not self.lane.waiting[self._caller]:
            del self.lane.waiting[self._caller]
