from itertools import count

import pytest

from app.base.faults import Refusal
from app.web.lanes import LONG, MIDDLING_SIZE, Interrupted, Lanes, Ticket


def entered(lanes, caller, size=LONG, woken=None):
    ticket = Ticket(lanes, caller, size, lambda: woken is None or woken.append(ticket))
    ticket.enter()
    return ticket


def test_one_caller_gets_half_of_the_seats_and_half_of_the_queue():
    lanes = Lanes(long_seats=2, room=4)
    assert [entered(lanes, "a").is_seated for _ in range(3)] == [True, False, False]
    with pytest.raises(Refusal) as theirs:
        entered(lanes, "a")
    assert [entered(lanes, "b").is_seated for _ in range(3)] == [True, False, False]
    with pytest.raises(Refusal) as full:
        entered(lanes, "c")
    assert (theirs.value.status, full.value.status) == (429, 503)
    assert theirs.value.headers == full.value.headers == {"Retry-After": "5"}
    assert entered(lanes, "a", size=100).is_seated
    assert entered(lanes, "a", size=MIDDLING_SIZE).is_seated


def test_callers_take_turns_and_one_who_left_gets_none():
    lanes, woken = Lanes(long_seats=1, room=10), []
    first, a1, a2, a3, gone, b = (entered(lanes, caller, woken=woken) for caller in "aaaacb")
    gone.leave()
    for ticket in first, a1, b, a2, a3:
        ticket.leave()
    assert woken == [a1, b, a2, a3]
    assert (lanes.long.seated, lanes.long.waiting) == ({}, {})


def test_work_moves_down_as_it_uses_time_and_is_unwound_where_there_is_no_seat(monkeypatch):
    clock = count(step=0.02)
    monkeypatch.setattr("app.web.lanes.thread_time", lambda: next(clock))
    lanes = Lanes(long_seats=1, room=10)
    other, ticket, seen = entered(lanes, "b"), entered(lanes, "a", size=0), []

    def work():
        for _ in range(100):
            ticket.check(10)
            seen.append(ticket.lane)

    with pytest.raises(Interrupted):
        work()
    assert seen[:3] == [lanes.quick, lanes.quick, lanes.middling]
    assert len(seen) in (25, 26)  # half a second
    assert (lanes.quick.seated, lanes.middling.seated) == ({}, {})
    ticket.enter()
    other.leave()
    work()
    assert lanes.long.seated == {"a": 1}
