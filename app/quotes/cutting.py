"""Cutting laterals from rolls."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterable
from typing import NamedTuple

_SLACK_M = 1e-6


class Cut(NamedTuple):
    rolls: int
    joints: int


def cut_whole(lengths_m: Iterable[float], roll_m: float) -> Cut:
    """The longest first, each from the shortest remnant that holds it. Only one longer than a roll has joints.

    >>> cut_whole([260, 260, 240, 120, 120], 500), cut_whole([1100, 300], 500)
    (Cut(rolls=2, joints=0), Cut(rolls=3, joints=2))
    """
    split = [(whole := max(math.ceil((it - _SLACK_M) / roll_m) - 1, 0), it - whole * roll_m) for it in lengths_m]
    joints, pieces = sum(whole for whole, _ in split), sorted((rest for _, rest in split), reverse=True)
    rolls, remnants = joints, list[float]()
    for piece in pieces:
        at = bisect_left(remnants, piece - _SLACK_M)
        rolls += at == len(remnants)
        if (left := (remnants.pop(at) if at < len(remnants) else roll_m) - piece) >= pieces[-1] - _SLACK_M:
            insort(remnants, left)
    return Cut(rolls, joints)
