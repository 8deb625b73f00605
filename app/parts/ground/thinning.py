"""Fewer points for the same ground, so that a long survey fits in a page's address."""

import heapq
from dataclasses import replace

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.tables.faults import Remark
from app.formats.tables.table import Table
from app.parts.ground.profile import DISTANCE, ELEVATION, as_profile
from app.web.points import MOST_POINTS

TOLERANCE_M = 0.01


def kept_points(x: Floats, y: Floats, tolerance: float, most: int) -> tuple[list[int], float]:
    """The indices to keep, and the largest vertical gap that is left. The worst-fitted point is added each time."""

    def stretch(first: int, last: int) -> tuple[float, int, int, int]:
        ends = [first, last]
        gaps = np.abs(y[first:last] - np.interp(x[first:last], x[ends], y[ends]))
        return -float(gaps.max()), first, first + int(gaps.argmax()), last

    stretches = [stretch(0, len(x) - 1)]
    while -stretches[0][0] > tolerance and len(stretches) + 1 < most:
        _, first, worst, last = stretches[0]
        heapq.heapreplace(stretches, stretch(first, worst))
        heapq.heappush(stretches, stretch(worst, last))
    return [0, *sorted(last for *_, last in stretches)], -stretches[0][0]


def thinning_notes(before: int, after: int, gap: float) -> tuple[Remark, ...]:
    text = N_("The {limit} points were thinned to {value}, to fit in a link.")
    return (
        Remark("thinned", text, value=after, limit=before),
        Remark("thinning_gap", N_("No elevation moved by more than {value}."), value=gap, quantity=U.HEAD),
    )


def as_short_profile(table: Table) -> Table:
    table = as_profile(table)
    if len(table.rows) <= MOST_POINTS:
        return table
    x, y = (np.array([row.values[column.name] for row in table.rows]) for column in (DISTANCE, ELEVATION))
    kept, gap = kept_points(x, y, TOLERANCE_M, MOST_POINTS)
    notes = thinning_notes(len(x), len(kept), gap)
    return replace(table, rows=[table.rows[index] for index in kept], notes=(*table.notes, *notes))
