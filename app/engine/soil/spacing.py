"""How far apart emitters may be and still wet an unbroken strip. Everything is in SI.

The simulated bulb is too wide to design on in loam and clay: docs/designer/wetting.md has the experiments. So the
spacing rests on the least of three widths, each taken when the water is shut off and no deeper than the roots.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from app.engine.emitters.law import Emitter
from app.engine.findings import ConvergenceError, DesignError
from app.engine.soil.irrigation import Irrigation, SoilLayer
from app.engine.soil.problem import WETTED_RISE, last_crossing
from app.engine.soil.wetting import Wetting, simulate_wetting
from app.engine.water import GRAVITY

SoilGroup = Literal["coarse", "medium", "fine"]

# Keller & Bliesner (1990) for 4 L/h in uniform soil, as OpenCADIrrigation gives them from the FAO's manual, module 9.
SHARE_OF_WIDTH = 0.8
TABLE_DEPTHS_M = 0.75, 1.5
TABLE_WIDTHS_M: dict[SoilGroup, tuple[float, float]] = {"coarse": (0.5, 0.8), "medium": (0.9, 1.2), "fine": (1.1, 1.5)}

STRUCTURE_FACTOR = 10
"""Our own allowance on Ks for cracks and root channels. It shrinks the pond to a third or less."""
DRY_SUCTION_M = 100 / GRAVITY
_COARSE_FROM_M_PER_S, _FINE_BELOW_M_PER_S = 10 / 3.6e5, 0.3 / 3.6e5


@dataclass(frozen=True)
class SpacingBasis:
    """A simulated width is None if no soil counts as wetted, or if its run had no answer."""

    simulated_width_m: float | None
    structured_width_m: float | None
    table_width_m: float
    table_soil: SoilGroup
    table_depth_m: float

    @property
    def spacing_m(self) -> float | None:
        """Rounded down to a centimetre."""
        least = min(self.simulated_width_m or 0, self.structured_width_m or 0, self.table_width_m)
        return math.floor(100 * SHARE_OF_WIDTH * least + 1e-9) / 100 or None


def soil_group(ks_m_per_s: float) -> SoilGroup:
    """By Ks, which every soil has. Our limits part loamy sand from sandy loam, and silt loam from clay loam."""
    return "coarse" if ks_m_per_s >= _COARSE_FROM_M_PER_S else "medium" if ks_m_per_s >= _FINE_BELOW_M_PER_S else "fine"


def _structured(layer: SoilLayer) -> SoilLayer:
    """Dry too: in so open a soil, if it were moist, the water would spread too thinly to count as wetting it."""
    soil = replace(layer.soil, ks_m_per_s=STRUCTURE_FACTOR * layer.soil.ks_m_per_s)
    own = soil.water_content(layer.initial_suction_m or 0) if layer.initial_theta is None else layer.initial_theta
    if own <= soil.water_content(DRY_SUCTION_M):
        return replace(layer, soil=soil)
    return replace(layer, soil=soil, initial_theta=None, initial_suction_m=DRY_SUCTION_M)


def _width(wetting: Wetting | None, time_s: float, down_to_m: float) -> float | None:
    if wetting is None:
        return None
    frame = np.abs(wetting.frame_times_s - time_s).argmin()
    rise = wetting.theta[frame] - wetting.unwatered[frame, :, None]
    by_column, edges = rise[wetting.depth_edges_m[:-1] < down_to_m].max(axis=0), wetting.distance_edges_m
    if by_column.max() < WETTED_RISE:
        return None
    return 2 * last_crossing((edges[1:] + edges[:-1]) / 2, by_column, WETTED_RISE, float(edges[-1]))


def spacing_basis(
    irrigation: Irrigation,
    wetting: Wetting,
    *,
    root_depth_m: float | None = None,
    fineness: float = 1.0,
    progress: Callable[[float], None] = lambda share: None,
) -> SpacingBasis:
    """`wetting` is the irrigation's own. A line assumes that the bulbs join, so one emitter is simulated alone."""
    stop, is_line = irrigation.pulses_s[-1][1], irrigation.geometry == "line"

    def attempt(varied: Irrigation, start: float, end: float) -> Wetting | None:
        try:
            return simulate_wetting(
                varied, fineness=min(fineness, 1), progress=lambda done: progress(start + (end - start) * done)
            )
        except (ConvergenceError, DesignError):
            return None

    alone = replace(irrigation, geometry="point", duration_s=stop)
    lone = attempt(alone, 0, 0.5) if is_line else wetting
    # The same water as before: a more open soil would otherwise draw more from a buried emitter.
    flow = (lone or wetting).applied_m3 / sum(end - start for start, end in irrigation.pulses_s)
    steady = replace(alone, emitter=Emitter(k=flow, x=0), with_backpressure=False)
    structured = attempt(replace(steady, layers=tuple(map(_structured, steady.layers))), 0.5 * is_line, 1)

    roots = max(root_depth_m or math.inf, irrigation.depth_m)
    reached = np.nan_to_num(lone.bottom_m[lone.time_s <= stop]).max() if lone else 0.0
    depth = max(min(float(reached), roots), irrigation.depth_m)
    wetted = irrigation.layers[: int(np.searchsorted(irrigation.bottoms_m, depth)) + 1]
    group = soil_group(max(layer.soil.ks_m_per_s for layer in wetted))
    table_depth = float(np.clip(depth, *TABLE_DEPTHS_M))
    return SpacingBasis(
        simulated_width_m=_width(lone, stop, roots),
        structured_width_m=_width(structured, stop, roots),
        table_width_m=float(np.interp(table_depth, TABLE_DEPTHS_M, TABLE_WIDTHS_M[group])),
        table_soil=group,
        table_depth_m=table_depth,
    )
