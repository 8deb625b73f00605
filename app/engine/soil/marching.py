"""Marching Richards' equation through time on one grid. Everything is in SI."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats
from app.engine.findings import ConvergenceError
from app.engine.soil.grid import Cells
from app.engine.soil.richards import Source, look_up, take_step, workspace
from app.engine.soil.soil_tables import HEAD, SATURATION

_NO_SOURCE = Source(0.0, 0.0, 0.0, 0.0, 0.0)
_SHORTEST_STEP_S = 1e-6
_MOST_STEPS = 50_000
Sink = Callable[[Floats, float], Floats]
"""From each cell's saturation and the step ahead, the saturation that it loses in that step."""


class Period(NamedTuple):
    end_s: float
    is_running: bool


class State(NamedTuple):
    """After one step. The arrays are by cell, and good only until the next step. The volumes are totals so far."""

    time_s: float
    is_running: bool
    flow: float
    applied: float
    drained: float
    taken: float
    saturation: Floats
    head: Floats


def march(
    cells: Cells,
    tables: Floats,
    capacity: Floats,
    wetness: Floats,
    source: Source,
    periods: Sequence[Period],
    stops_s: Sequence[float],
    growth: float,
    sink: Sink | None = None,
) -> Iterator[State]:
    """Second-order backward differences, landing on every one of `stops_s`.

    Steps start short whenever the water is turned on or off, and grow by `growth` while Newton's method is quick.
    """
    work, time, applied, drained, steps = workspace(cells), 0.0, 0.0, 0.0, 0
    taken = 0.0
    look_up(cells, tables, wetness, work)
    saturation = work.values[:, SATURATION].copy()
    for end, is_running in periods:
        start, last_step, last_applied, last_drained = time, 0.0, 0.0, 0.0
        change, trend, last_loss = np.zeros((3, len(wetness)))
        wanted = growth * (end - start) * (2e-3 if applied else 2e-4)
        for stop in (*(each for each in stops_s if start < each < end), end):
            while time < stop:
                if (steps := steps + 1) > _MOST_STEPS or wanted < _SHORTEST_STEP_S:
                    raise ConvergenceError("the time steps became too short")
                pieces = np.ceil((stop - time) / wanted - 1e-9)
                step = (stop - time) / pieces
                ratio = step / last_step if step <= 2.2 * last_step else 0.0  # at 0, the step is backward Euler
                carried, span = ratio**2 / (1 + 2 * ratio), step * (1 + ratio) / (1 + 2 * ratio)
                guess, history = np.maximum(wetness + ratio * trend, wetness / 2), saturation + carried * change
                if sink:  # the last step's loss is not carried on, or a sink that stops would overshoot
                    history += carried * last_loss - (loss := sink(saturation, step))
                tries, flow, drainage = take_step(
                    cells,
                    tables,
                    capacity,
                    history,
                    span,
                    source if is_running else _NO_SOURCE,
                    2e-3 * applied,
                    guess,
                    work,
                )
                if tries < 0:
                    wanted, last_step = step / 4, 0.0
                    continue
                trend, wetness = guess - wetness if last_step else 0 * trend, guess
                change, saturation = work.values[:, SATURATION] - saturation, work.values[:, SATURATION].copy()
                last_applied, last_drained = carried * last_applied + span * flow, carried * last_drained + drainage
                applied, drained = applied + last_applied, drained + last_drained
                if sink:
                    last_loss, taken = loss, taken + float(capacity @ loss)
                time, last_step = stop if pieces == 1 else time + step, step
                yield State(time, is_running, flow, applied, drained, taken, saturation, work.values[:, HEAD])
                wanted *= 0.7 if tries > 12 else 1.0 if tries > 7 else 1 + 2 * growth
                wanted = min(wanted, growth * (end - start) / 4, max(growth * (time - start), 2e-3 * (end - start)))
