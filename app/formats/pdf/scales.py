"""The scales that drawings are made at."""

import math
from itertools import count
from typing import NamedTuple

from app.base.units import FOOT_M, INCH_MM
from app.base.voice import Voice
from app.engine.compiled import Floats

# Times a power of ten: metres to a metre, and feet to an inch.
_STEPS = {"metric": (100, 125, 150, 200, 250, 300, 400, 500, 750), "us": (10, 15, 20, 30, 40, 50, 60, 80)}


class Scale(NamedTuple):
    mm_per_m: float
    name: str


def round_below(most: float) -> float:
    """The greatest 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(most))
    return power * max(each for each in (1, 2, 5) if each * power <= most * (1 + 1e-9))


def tightest(spans_m: Floats, room_mm: Floats) -> float:
    """The millimetres to a metre at which it would just fit."""
    return float((room_mm / spans_m.clip(1e-3)).min())


def scale_for(most_mm_per_m: float, voice: Voice) -> Scale:
    """The largest that is no larger."""
    is_us = voice.units == "us"
    at_one = INCH_MM / FOOT_M if is_us else 1000
    every = (step * 10**power for power in count() for step in _STEPS[voice.units])
    number = next(each for each in every if at_one / each <= most_mm_per_m * (1 + 1e-9))
    return Scale(at_one / number, f"1 in = {voice.amount(number)} ft" if is_us else f"1:{voice.amount(number)}")
