"""Where the water from one emitter goes. Everything is in SI."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from app.engine.compiled import Floats
from app.engine.emitters.backpressure import HIGHEST_MEASURED_M
from app.engine.emitters.buried import range_notices
from app.engine.findings import ConvergenceError, DesignError, Notice
from app.engine.soil.grid import Grid
from app.engine.soil.irrigation import Irrigation
from app.engine.soil.problem import MAX_WIDTH_M, WETTED_RISE, Problem, extent_of
from app.engine.soil.soil_tables import tables_of

MAX_BALANCE_ERROR = 1e-3
_FRAMES = 24


@dataclass(frozen=True)
class Wetting:
    """Arrays over `time_s` have a value for every step, and are NaN while no soil is wetted.

    Volumes are those of one emitter. `theta` is by frame, depth and distance, and `unwatered` by frame and depth.
    """

    time_s: Floats
    flow_m3_per_s: Floats
    backpressure_m: Floats
    radius_m: Floats
    top_m: Floats
    bottom_m: Floats
    pond_radius_m: Floats
    is_running: np.typing.NDArray[np.bool_]
    surface_reached_s: float | None
    applied_m3: float
    balance_error: float
    distance_edges_m: Floats
    depth_edges_m: Floats
    frame_times_s: Floats
    theta: Floats
    unwatered: Floats
    gained_by_row: Floats
    """The share of the water applied that ends in each row of cells. The rest has drained, or roots took it."""
    notices: tuple[Notice, ...]
    taken_share: float = 0.0

    def share_below(self, depth_m: float) -> float:
        """Of the water applied, the share that ends deeper than this."""
        above = np.interp(depth_m, self.depth_edges_m, np.concatenate(([0.0], np.cumsum(self.gained_by_row))))
        return min(max(1 - float(self.taken_share + above), 0.0), 1.0)

    def theta_at(self, time_s: float, distance_m: float, depth_m: float) -> float:
        """Interpolated between frames and cells. Beyond the grid, the soil is as at its edge."""
        edges = self.depth_edges_m, self.distance_edges_m
        axes = self.frame_times_s, *((each[1:] + each[:-1]) / 2 for each in edges)
        values = self.theta
        for axis, wanted in zip(axes, (time_s, depth_m, abs(distance_m)), strict=True):
            place = float(np.interp(wanted, axis, np.arange(len(axis))))
            before = min(int(place), len(axis) - 2)
            values = values[before] + (place - before) * (values[before + 1] - values[before])
        return float(values)

    def time_to_radius(self, radius_m: float) -> float | None:
        return _first_time(self.time_s, np.nan_to_num(self.radius_m), radius_m)


def _first_time(times: Floats, values: Floats, level: float) -> float | None:
    if not (reached := np.flatnonzero(values >= level)).size:
        return None
    pair = slice(max(reached[0] - 1, 0), reached[0] + 1)
    return float(np.interp(level, values[pair], times[pair]))


def _frame_times(irrigation: Irrigation, also_s: Sequence[float]) -> list[float]:
    """Evenly over the irrigation, then ever further apart."""
    stop, end = irrigation.pulses_s[-1][1], irrigation.duration_s
    during = _FRAMES // 2 if end > stop else _FRAMES
    after = stop + (end - stop) * np.linspace(0, 1, _FRAMES - during + 1)[1:] ** 2
    exact = {end, *also_s, *(each[1] for each in irrigation.pulses_s[:: -math.ceil(len(irrigation.pulses_s) / 12)])}
    switches = np.array([*exact, *(period.end_s for period in irrigation.periods)])
    spread = (
        float(at) for at in (*np.linspace(0, stop, during + 1)[1:], *after) if np.abs(switches - at).min() > 1e-3 * stop
    )
    return sorted(at for at in {*exact, *spread} if 0 < at <= end)


def _run(
    problem: Problem, grid: Grid, frames_s: list[float], fineness: float, report: Callable[[float], None]
) -> Wetting | None:
    """None if the water came near the side of the grid."""
    irrigation, cells, shape = problem.irrigation, grid.cells, grid.shape
    start = problem.by_cell(grid, problem.saturation)
    frames, rows = [start], [(0.0, 0.0, 0.0, math.nan, math.nan, math.nan, 0.0, 0.0, 0.0)]
    for state, rise in problem.states(grid, frames_s, fineness):
        if rise[:, -1].max() > problem.faint / 4:
            return None
        backpressure = problem.philip_m if problem.is_line else max(float(state.head[cells.source]), 0.0)
        ponded = np.flatnonzero(state.head[: shape[1] - 1] >= 0)
        pond = float(grid.distance_edges[ponded[-1] + 1]) if ponded.size and state.is_running else 0.0
        flow, extent = state.flow * problem.per_emitter, extent_of(grid, rise, WETTED_RISE)
        rows.append(
            (
                state.time_s,
                flow,
                backpressure * (problem.feeds_back and state.is_running),
                *extent,
                pond,
                max(rise[0].max(), WETTED_RISE * bool(pond)),  # a wet soil may pond with no such rise
                state.is_running,
            )
        )
        if state.time_s in frames_s:
            frames.append(state.saturation)
        report(state.time_s / irrigation.duration_s)
    stored = float(cells.volume @ (problem.by_cell(grid, problem.porosity) * (state.saturation - start)))
    if not abs(error := (stored + state.drained + state.taken) / state.applied - 1) <= MAX_BALANCE_ERROR:
        raise ConvergenceError(f"the water balance is off by {error:.2%}")
    theta = (problem.by_cell(grid, problem.theta_r) + problem.by_cell(grid, problem.porosity) * frames).reshape(
        -1, *shape
    )
    times, flows, backs, radii, tops, bottoms, ponds, surface, running = np.array(rows).T
    return Wetting(
        *(times, flows, backs, radii, tops, bottoms, ponds),
        is_running=running > 0,
        surface_reached_s=_first_time(times, surface, WETTED_RISE) if irrigation.depth_m else irrigation.pulses_s[0][0],
        applied_m3=state.applied * problem.per_emitter,
        balance_error=error,
        distance_edges_m=grid.distance_edges,
        depth_edges_m=grid.depth_edges,
        frame_times_s=np.array([0.0, *frames_s]),
        theta=theta[:, :, :-1],
        unwatered=theta[:, :, -1],
        gained_by_row=(cells.volume.reshape(shape)[:, :-1] * rise).sum(axis=1) / state.applied,
        notices=tuple(_notices(problem, float(backs.max()), float(ponds.max()), float(np.nan_to_num(bottoms).max()))),
        taken_share=state.taken / state.applied,
    )


def _notices(problem: Problem, backpressure: float, pond: float, bottom: float) -> Iterator[Notice]:
    irrigation = problem.irrigation
    yield from range_notices(irrigation.emitter, irrigation.head_m, backpressure)
    if backpressure > HIGHEST_MEASURED_M:
        yield Notice("formula_out_of_range", "head", backpressure, HIGHEST_MEASURED_M, subject="cavity_pressure")
    if problem.feeds_back and problem.is_line:
        yield Notice("assumed_figure", "head", problem.philip_m, subject="line_backpressure")
    if pond and irrigation.depth_m:
        yield Notice("water_surfaces", "length", pond)
    if bottom >= irrigation.bottoms_m[-1]:
        yield Notice("front_at_bottom", "length", bottom)
    if problem.room.min() <= WETTED_RISE:
        yield Notice("too_wet_to_show", value=round(float(problem.room.min()), 3), limit=WETTED_RISE)


def simulate_wetting(
    irrigation: Irrigation,
    *,
    fineness: float = 1.0,
    frames_s: Sequence[float] = (),
    progress: Callable[[float], None] | None = None,
) -> Wetting:
    """Raises rather than return a result whose water balance is off, or whose water has reached the side of the grid.

    `fineness` divides every cell and time step. `frames_s` are further times at which to keep the moisture map.
    `progress` is called at every step with the share done, and may raise to stop the run.
    """
    return solve_problem(
        Problem(irrigation, tables_of([layer.soil for layer in irrigation.layers])),
        fineness,
        frames_s,
        progress or (lambda share: None),
    )


def solve_problem(
    problem: Problem, fineness: float, frames_s: Sequence[float], progress: Callable[[float], None]
) -> Wetting:
    reach, frames = problem.reach(lambda share: progress(0.05 * share)), _frame_times(problem.irrigation, frames_s)
    width = 2.5 * reach.out
    while width <= 3 * MAX_WIDTH_M:
        if found := _run(
            problem, problem.grid(reach, width, fineness), frames, fineness, lambda share: progress(0.05 + 0.95 * share)
        ):
            return found
        reach, width = reach._replace(out=1.3 * reach.out), 3 * width
    raise DesignError("water_spreads_too_far", "length", None, MAX_WIDTH_M)
