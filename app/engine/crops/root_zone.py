"""What the soil holds for a crop, and what becomes of one irrigation in it. Everything is in SI."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from app.engine.checkpoints import checkpoint
from app.engine.emitters.law import Emitter
from app.engine.soil.irrigation import Irrigation, Roots, SoilLayer
from app.engine.soil.problem import WETTED_RISE, last_crossing
from app.engine.soil.retention import Soil
from app.engine.soil.spacing import SHARE_OF_WIDTH, TABLE_DEPTHS_M, TABLE_WIDTHS_M, soil_group
from app.engine.soil.wetting import Wetting, simulate_wetting
from app.engine.water import GRAVITY

DRAINED_M_PER_S = 1e-4 / 86_400
"""At field capacity the soil drains 0.1 mm a day. A suction of 33 kPa would leave a sand with no water to give."""
WILTING_M = 1500 / GRAVITY
SHORTEST_PULSE_S = 900.0
WORTH_PULSING = 0.02
"""Of the water applied: the least that pulses must save."""
FINENESS = 0.6
_PULSE_COUNTS = 2, 3, 4, 6
_CAVITY_M = 0.005
_AS_OUTLETS = 200_000  # the time of a simulation, for a checkpoint


def field_capacity(soil: Soil) -> float:
    def surplus(log_suction: float) -> float:
        return float(soil.conductivity(math.exp(log_suction))) - DRAINED_M_PER_S

    wettest, driest = math.log(0.01), math.log(WILTING_M / 2)
    found = wettest if surplus(wettest) <= 0 else driest if surplus(driest) >= 0 else brentq(surplus, wettest, driest)
    return float(soil.water_content(math.exp(found)))


def available_water(soil: Soil) -> float:
    """Between field capacity and the wilting point, as a share of the soil's volume."""
    return field_capacity(soil) - float(soil.water_content(WILTING_M))


def table_share(soil: Soil, root_depth_m: float, spacing_m: float, lateral_spacing_m: float) -> float:
    """Keller & Bliesner's wetted share. An emitter wets a strip of their table's width, up to 0.8 of that long."""
    width = float(np.interp(root_depth_m, TABLE_DEPTHS_M, TABLE_WIDTHS_M[soil_group(soil.ks_m_per_s)]))
    return min(width / lateral_spacing_m, 1) * min(SHARE_OF_WIDTH * width / spacing_m, 1)


@dataclass(frozen=True, kw_only=True)
class Watering:
    """One emitter's run, followed until the next is due. Any pulses are spread evenly over `span_s`.

    The soil starts with the share `depletion` of its available water used. The crop drinks `use_m3_per_s`.
    """

    soil: Soil
    depletion: float
    root_depth_m: float
    use_m3_per_s: float
    flow_m3_per_s: float
    depth_m: float
    spacing_m: float
    lateral_spacing_m: float
    run_s: float
    interval_s: float
    span_s: float
    pulse_count: int = 1

    @property
    def initial_theta(self) -> float:
        return field_capacity(self.soil) - self.depletion * available_water(self.soil)

    @property
    def pause_s(self) -> float:
        return max(self.span_s - self.run_s, 0) / self.pulse_count

    def irrigation(self) -> Irrigation:
        pulse = self.run_s / self.pulse_count
        pulses, end = [], -self.pause_s
        for _ in range(self.pulse_count):
            pulses.append((start := end + self.pause_s, end := start + pulse))
        return Irrigation(
            layers=(SoilLayer(soil=self.soil, initial_theta=self.initial_theta),),
            emitter=Emitter(k=self.flow_m3_per_s, x=0),
            head_m=10.0,
            pulses_s=tuple(pulses),
            duration_s=self.interval_s if self.interval_s > end + 1 else end,
            depth_m=self.depth_m,
            cavity_radius_m=_CAVITY_M,
            spacing_m=self.spacing_m,
            with_backpressure=False,
            roots=Roots(self.root_depth_m, self.use_m3_per_s),
        )


@dataclass(frozen=True)
class Fate:
    """The wetted soil at its greatest. `outline_m` has its half width at each depth, from the top down."""

    pulse_count: int
    width_m: float
    bottom_m: float
    is_strip: bool
    wetted_share: float
    lost_share: float
    pond_width_m: float
    outline_m: tuple[tuple[float, float], ...]


def _outline(wetting: Wetting) -> Iterator[tuple[float, float]]:
    peak = (wetting.theta - wetting.unwatered[:, :, None]).max(axis=0)
    across, down = wetting.distance_edges_m, wetting.depth_edges_m
    for depth, rise in zip(((down[1:] + down[:-1]) / 2).tolist(), peak, strict=True):
        if rise.max() >= WETTED_RISE:
            yield depth, last_crossing((across[1:] + across[:-1]) / 2, rise, WETTED_RISE, float(across[-1]))


@lru_cache(maxsize=256)
def fate_of(watering: Watering, fineness: float = FINENESS) -> Fate:
    """One emitter alone. If its bulb joins the next, also a line, which gives the width. The greater loss counts."""

    def simulated(irrigation: Irrigation) -> tuple[Wetting, float]:
        checkpoint(_AS_OUTLETS)
        found = simulate_wetting(irrigation, fineness=fineness, progress=lambda share: checkpoint())
        return found, 2 * max((half for depth, half in _outline(found) if depth <= roots), default=0.0)

    alone, roots = watering.irrigation(), watering.root_depth_m
    bulb, width = simulated(alone)
    shape, length = bulb, math.pi / 4 * width
    if is_strip := width >= watering.spacing_m:
        shape, width = simulated(replace(alone, geometry="line"))
        length = watering.spacing_m
    return Fate(
        pulse_count=watering.pulse_count,
        width_m=width,
        bottom_m=float(np.nan_to_num(shape.bottom_m).max()),
        is_strip=is_strip,
        wetted_share=min(width / watering.lateral_spacing_m, 1) * length / watering.spacing_m,
        lost_share=max(bulb.share_below(roots), shape.share_below(roots)),
        pond_width_m=2 * float(bulb.pond_radius_m.max()),
        outline_m=tuple(_outline(shape)),
    )


def with_more_pulses(watering: Watering) -> list[Fate]:
    """None are tried where there is no time to pause."""
    counts = (each for each in _PULSE_COUNTS if watering.pulse_count < each <= watering.run_s / SHORTEST_PULSE_S)
    return [fate_of(replace(watering, pulse_count=each)) for each in counts if watering.span_s >= 1.1 * watering.run_s]


def best_of(own: Fate, tried: list[Fate], allowed_share: float) -> Fate | None:
    """The fewest pulses that lose no more than is allowed. Failing that, the fewest that are worth it."""
    if enough := next((each for each in tried if each.lost_share <= allowed_share), None):
        return enough
    helping = [each for each in tried if each.lost_share <= own.lost_share - WORTH_PULSING]
    least = min((each.lost_share for each in helping), default=0.0)
    return next((each for each in helping if each.lost_share < least + WORTH_PULSING), None)
