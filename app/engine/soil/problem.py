"""An irrigation as the solver takes it: its source, its initial state and its grid. Everything is in SI."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.engine.compiled import Floats
from app.engine.emitters.backpressure import PhilipBackpressure
from app.engine.emitters.buried import buried_flow
from app.engine.findings import DesignError
from app.engine.soil.grid import Grading, Grid, Reach, build_grid
from app.engine.soil.irrigation import Irrigation, SoilLayer
from app.engine.soil.marching import Sink, State, march
from app.engine.soil.richards import Source
from app.engine.soil.soil_tables import HEAD, SATURATION, WETNESS

WETTED_RISE = 0.02
MAX_CELLS = 60_000
MAX_WIDTH_M = 100.0
LEAST_SUCTION_M = 0.03


def last_crossing(places: Floats, values: Floats, level: float, end: float) -> float:
    """Where values finally fall below a level, or `end` if they never do."""
    last = int(np.flatnonzero(values >= level)[-1])
    if last == len(values) - 1:
        return end
    return float(np.interp(level, values[[last + 1, last]], places[[last + 1, last]]))


def extent_of(grid: Grid, rise: Floats, level: float) -> tuple[float, float, float]:
    """The radius, top and bottom of the soil that has gained this much."""
    by_column, by_row, depths = rise.max(axis=0), rise.max(axis=1), grid.depths
    if by_column.max() < level:
        return math.nan, math.nan, math.nan
    return (
        last_crossing(grid.distances, by_column, level, float(grid.distance_edges[-1])),
        last_crossing(depths[::-1], by_row[::-1], level, 0.0),
        last_crossing(depths, by_row, level, float(grid.depth_edges[-1])),
    )


def initial_wetness(layer: SoilLayer, table: Floats) -> float:
    if layer.initial_theta is None:
        return float(np.interp(-max(layer.initial_suction_m or 0, LEAST_SUCTION_M), table[:, HEAD], table[:, WETNESS]))
    soil = layer.soil
    if not soil.theta_r <= layer.initial_theta < soil.theta_s:
        raise DesignError(
            "initial_theta", "number", layer.initial_theta, min(max(layer.initial_theta, soil.theta_r), soil.theta_s)
        )
    damp = table[table[:, HEAD] <= -LEAST_SUCTION_M]
    return float(
        np.interp(
            (layer.initial_theta - soil.theta_r) / (soil.theta_s - soil.theta_r), damp[:, SATURATION], damp[:, WETNESS]
        )
    )


class Problem:
    def __init__(self, irrigation: Irrigation, tables: Floats) -> None:
        self.irrigation, self.tables = irrigation, tables
        emitter, layers = irrigation.emitter, irrigation.layers
        self.is_line = irrigation.geometry == "line"
        self.per_emitter = irrigation.spacing_m or 1.0 if self.is_line else 1.0
        self.feeds_back = irrigation.with_backpressure and irrigation.depth_m > 0
        self.flow, self.philip_m = emitter.flow(irrigation.head_m), 0.0
        if self.flow <= 0:
            raise DesignError("no_flow", "head", irrigation.head_m, emitter.closing_head_m)
        if self.feeds_back and self.is_line:
            soil = layers[int(np.searchsorted(irrigation.bottoms_m, irrigation.depth_m))].soil
            model = PhilipBackpressure(
                ks_m_per_s=soil.ks_m_per_s,
                gardner_alpha_per_m=soil.gardner_alpha_per_m,
                cavity_radius_m=irrigation.cavity_radius_m,
            )
            found = buried_flow(emitter, irrigation.head_m, model)
            self.flow, self.philip_m = found.flow_m3_per_s, found.backpressure_m
        self.source = Source(self.flow / self.per_emitter, 0.0, 0.0, 0.0, 1e12)
        if self.feeds_back and not self.is_line:
            law = emitter.k, emitter.x, emitter.compensating_from_m, emitter.closing_head_m, irrigation.head_m
            self.source = Source(*map(float, law))
        self.wetness = np.array([initial_wetness(layer, table) for layer, table in zip(layers, tables, strict=True)])
        self.theta_r = np.array([layer.soil.theta_r for layer in layers])
        self.porosity = np.array([layer.soil.theta_s for layer in layers]) - self.theta_r
        saturations = [
            np.interp(at, table[:, WETNESS], table[:, SATURATION])
            for at, table in zip(self.wetness, tables, strict=True)
        ]
        self.saturation = np.array(saturations)
        self.room = self.porosity * (1 - self.saturation)
        # A rise that counts as the very edge of the water, even in soil with little room for more.
        self.faint = min(WETTED_RISE / 5, max(float(self.room.min()) / 4, 1e-4))

    def grid(self, reach: Reach, width_m: float, fineness: float) -> Grid:
        irrigation, cavity = self.irrigation, self.irrigation.cavity_radius_m if self.irrigation.depth_m else 0.0
        outward = vertical = Grading(cavity / max(3 * fineness, 2), 0.16 / fineness, 26 * fineness, cavity)
        if not cavity:
            outward = replace(outward, first_m=min(reach.out / 80, 0.01) / fineness)
            vertical = replace(vertical, first_m=min(reach.down / 60, 0.002) / fineness)
        standing = (
            self.flow / self.per_emitter * (min(reach.out, 1.0) if self.is_line else 1.0) / 5e-4
        )  # a pond of about 0.5 mm
        grid = build_grid(
            is_line=self.is_line,
            depth_m=irrigation.depth_m,
            cavity_m=cavity,
            bottoms_m=irrigation.bottoms_m,
            width_m=width_m,
            reach=reach,
            outward=outward,
            vertical=vertical,
            pond_m=standing / irrigation.layers[0].soil.ks_m_per_s,
        )
        if len(grid.cells.volume) > MAX_CELLS:
            raise DesignError("too_many_cells", "number", len(grid.cells.volume), MAX_CELLS)
        return grid

    def by_cell(self, grid: Grid, by_layer: Floats) -> Floats:
        return np.repeat(by_layer[grid.cells.layer], grid.shape[1])

    def _sink(self, grid: Grid, capacity: Floats) -> Sink | None:
        """Each cell gives in proportion to what it has gained. No step takes over half of what is left."""
        if (roots := self.irrigation.roots) is None:
            return None
        rooted = np.clip((roots.depth_m - grid.depth_edges[:-1]) / grid.cells.height, 0, 1)[:, None]
        use = roots.use_m3_per_s / self.per_emitter

        def sink(saturation: Floats, step_s: float) -> Floats:
            by_row = saturation.reshape(grid.shape)
            rise: Floats = (rooted * (by_row - by_row[:, -1:])).ravel()
            gained, held = np.maximum(rise, 0), max(float(capacity @ rise), 0.0)
            return gained * (min(use * step_s, held / 2) / max(float(capacity @ gained), 1e-30))

        return sink

    def states(self, grid: Grid, stops_s: Sequence[float], fineness: float) -> Iterator[tuple[State, Floats]]:
        """Each with the rise in water content over the unwatered soil, by row and column."""
        capacity, porosity = (
            grid.cells.volume * self.by_cell(grid, self.porosity),
            self.porosity[grid.cells.layer, None],
        )
        start = self.by_cell(grid, self.wetness)
        growth = 0.16 / fineness * min(len(self.irrigation.pulses_s) ** 0.25, 2)  # each of many pulses matters less
        periods, sink = self.irrigation.periods, self._sink(grid, capacity)
        for state in march(grid.cells, self.tables, capacity, start, self.source, periods, stops_s, growth, sink):
            saturation = state.saturation.reshape(grid.shape)
            yield state, porosity * (saturation[:, :-1] - saturation[:, -1:])

    def reach(self, report: Callable[[float], None]) -> Reach:
        """How far the water gets, by a quick run on a very coarse grid."""
        irrigation, fineness = self.irrigation, 0.4
        grid = self.grid(Reach(MAX_WIDTH_M, MAX_WIDTH_M, MAX_WIDTH_M), MAX_WIDTH_M, fineness)
        peak = np.zeros((grid.shape[0], grid.shape[1] - 1))
        for state, rise in self.states(grid, (), fineness):
            np.maximum(peak, rise, out=peak)
            report(state.time_s / irrigation.duration_s)
        out, top, bottom = extent_of(grid, peak, min(2.5 * self.faint, float(peak.max()) / 2))
        least = 4 * irrigation.cavity_radius_m if irrigation.depth_m else 0.005
        return Reach(
            max(out, least), max(irrigation.depth_m - top, out / 2, least), max(bottom - irrigation.depth_m, least)
        )
