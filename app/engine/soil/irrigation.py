"""What is simulated: layers of soil, and an emitter that waters them. Everything is in SI."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from app.engine.emitters.law import Emitter
from app.engine.soil.marching import Period
from app.engine.soil.retention import Soil

DEEPEST_M = 5.0
"""Where the soil drains freely, if its last layer has no bottom."""


@dataclass(frozen=True, kw_only=True)
class SoilLayer:
    """It starts at a water content or at a suction. Only the last layer may have no bottom."""

    soil: Soil
    bottom_m: float | None = None
    initial_theta: float | None = None
    initial_suction_m: float | None = None


class Roots(NamedTuple):
    """They drink one emitter's share of the crop's use, day and night, from the water that it has added above them."""

    depth_m: float
    use_m3_per_s: float


@dataclass(frozen=True, kw_only=True)
class Irrigation:
    """An emitter at `depth_m`, 0 being the surface, that runs for each (start, end) of `pulses_s`.

    A line source spreads the flow over `spacing_m`, and takes its backpressure from Philip's formula.
    """

    layers: tuple[SoilLayer, ...]
    emitter: Emitter
    head_m: float
    pulses_s: tuple[tuple[float, float], ...]
    duration_s: float
    depth_m: float = 0.0
    cavity_radius_m: float = 0.005
    geometry: Literal["point", "line"] = "point"
    spacing_m: float | None = None
    with_backpressure: bool = True
    roots: Roots | None = None

    def __post_init__(self) -> None:
        times = [0.0, *(time for pulse in self.pulses_s for time in pulse), self.duration_s]
        if not self.pulses_s or sorted(times) != times or any(start == end for start, end in self.pulses_s):
            raise ValueError("pulses must follow one another, within the duration")
        if self.geometry == "line" and not self.spacing_m:
            raise ValueError("a line source needs the emitters' spacing")
        if not np.all(np.diff([0, *(layer.bottom_m or math.inf for layer in self.layers)]) > 0):
            raise ValueError("each layer's bottom must be below the last one's")
        if any((layer.initial_theta is None) == (layer.initial_suction_m is None) for layer in self.layers):
            raise ValueError("each layer needs either an initial water content or an initial suction")
        if (
            self.depth_m
            and not 2 * self.cavity_radius_m <= self.depth_m <= self.bottoms_m[-1] - 2 * self.cavity_radius_m
        ):
            raise ValueError("the cavity must lie well inside the soil")

    @property
    def bottoms_m(self) -> list[float]:
        """A boundary that cuts the cavity is moved just below it."""
        *upper, last = (layer.bottom_m or 0.0 for layer in self.layers)
        clear = 1.5 * self.cavity_radius_m if self.depth_m else 0.0
        moved = [
            self.depth_m + clear * (1 + i / 20) if abs(at - self.depth_m) < clear else at for i, at in enumerate(upper)
        ]
        return sorted([*moved, last or max([DEEPEST_M, self.depth_m + 1, *(at + 1 for at in upper)])])

    @property
    def periods(self) -> list[Period]:
        ends = [
            Period(time, is_end) for pulse in self.pulses_s for time, is_end in zip(pulse, (False, True), strict=True)
        ]
        ends.append(Period(self.duration_s, False))
        return [
            period
            for before, period in zip([Period(0, False), *ends], ends, strict=False)
            if period.end_s > before.end_s
        ]
