"""One implicit time step of Richards' equation, by finite volumes and Newton's method. Everything is in SI.

Between two cells of one soil the flux is the difference of their Kirchhoff potentials, which stays right across a
front into dry soil, plus gravity. Between two soils, the head on the boundary is the one that makes both sides agree.
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats, Indices, inlined, kernel
from app.engine.emitters.law import OPENING_BAND_M, unit_flow
from app.engine.soil.banded import ABOVE, BELOW, CENTRE, INNER, OUTER, solve_banded
from app.engine.soil.grid import Cells
from app.engine.soil.soil_tables import CONDUCTIVITY, HEAD, POTENTIAL, SATURATED, SATURATION, WETNESS

_MOST_ITERATIONS = 25
_LARGEST_CHANGE = 0.6
_NET_TOLERANCE, _GROSS_TOLERANCE = 1e-4, 1e-2


class Source(NamedTuple):
    """Gives k·unit_flow(head − backpressure). With x = 0 and a huge head, it is a fixed flow of k."""

    k: float
    x: float
    compensating_from: float
    closing: float
    head: float


class Work(NamedTuple):
    """`values` and `slopes` hold each cell's row of its soil's table, and that row's derivative by the wetness."""

    node: Indices
    values: Floats
    slopes: Floats
    matrix: Floats
    residual: Floats
    response: Floats
    upper: Floats


def workspace(cells: Cells) -> Work:
    count = len(cells.volume)
    values, slopes, matrix = np.zeros((3, count, 5))
    residual, response = np.zeros((2, count))
    return Work(
        np.zeros(count, np.int64), values, slopes, matrix, residual, response, np.zeros((count, len(cells.area)))
    )


@inlined
def _locate(tables: Floats, soil: int, wetness: float, node: int) -> int:
    while node > 0 and wetness < tables[soil, node, WETNESS]:
        node -= 1
    while node < tables.shape[1] - 2 and wetness >= tables[soil, node + 1, WETNESS]:
        node += 1
    return node


@kernel
def look_up(cells: Cells, tables: Floats, wetness: Floats, work: Work) -> None:
    width = len(cells.area)
    for row in range(len(cells.layer)):
        soil = cells.layer[row]
        for i in range(row * width, (row + 1) * width):
            work.node[i] = node = _locate(tables, soil, wetness[i], work.node[i])
            past = wetness[i] - tables[soil, node, WETNESS]
            per_wetness = 1 / (tables[soil, node + 1, WETNESS] - tables[soil, node, WETNESS])
            for column in range(SATURATION, HEAD + 1):
                slope = (tables[soil, node + 1, column] - tables[soil, node, column]) * per_wetness
                work.values[i, column], work.slopes[i, column] = tables[soil, node, column] + slope * past, slope


@inlined
def _across_layers(
    tables: Floats, soil: int, supply: float, demand: float, above: float, below: float
) -> tuple[float, float]:
    """The flux supply − Φa(h)/above = Φb(h)/below + Kb(h) − demand, and the share of a change in supply that passes."""
    low, high = 0, tables.shape[1] - 1
    while high - low > 1:
        node = (low + high) // 2
        taken = tables[soil + 1, node, POTENTIAL] / below + tables[soil + 1, node, CONDUCTIVITY]
        low, high = (node, high) if tables[soil, node, POTENTIAL] / above + taken <= supply + demand else (low, node)
    held = tables[soil, low, POTENTIAL] / above
    taken = tables[soil + 1, low, POTENTIAL] / below + tables[soil + 1, low, CONDUCTIVITY]
    more_held = tables[soil, high, POTENTIAL] / above - held
    more_taken = tables[soil + 1, high, POTENTIAL] / below + tables[soil + 1, high, CONDUCTIVITY] - taken
    share = more_taken / (more_held + more_taken)
    return (supply - held) * share + (taken - demand) * (1 - share), share


@kernel
def _assemble(cells: Cells, tables: Floats, capacity: Floats, history: Floats, span: float, work: Work) -> float:
    """Each cell's water balance over `span` seconds, without the source, and its derivatives. Returns the drainage."""
    width, rows = len(cells.area), len(cells.layer)
    values, slopes, matrix, residual = work.values, work.slopes, work.matrix, work.residual
    for i in range(len(residual)):
        residual[i] = capacity[i] * (values[i, SATURATION] - history[i])
        matrix[i, CENTRE] = capacity[i] * slopes[i, SATURATION]
    drainage = 0.0
    for row in range(rows):
        soil = cells.layer[row]
        for column in range(width):
            i = row * width + column
            potential, growth = values[i, POTENTIAL], slopes[i, POTENTIAL]
            if column < width - 1:
                j, face = i + 1, span * cells.outward[i]
                flux, by_own, by_next = (
                    face * (potential - values[j, POTENTIAL]),
                    face * growth,
                    face * slopes[j, POTENTIAL],
                )
                if row == 0:  # water above zero head runs along the surface
                    face, brim = span * cells.pond[column], tables[soil, tables.shape[1] - 2, POTENTIAL]
                    flux += face * (max(potential, brim) - max(values[j, POTENTIAL], brim))
                    by_own += face * growth * (potential >= brim)
                    by_next += face * slopes[j, POTENTIAL] * (values[j, POTENTIAL] >= brim)
                residual[i], residual[j] = residual[i] + flux, residual[j] - flux
                matrix[i, CENTRE], matrix[j, CENTRE] = matrix[i, CENTRE] + by_own, matrix[j, CENTRE] + by_next
                matrix[i, OUTER], matrix[j, INNER] = -by_next, -by_own
            j, area = i + width, span * cells.area[column]
            flux, by_own, by_next = area * values[i, CONDUCTIVITY], area * slopes[i, CONDUCTIVITY], 0.0
            if row == rows - 1:
                residual[i], matrix[i, CENTRE], drainage = (
                    residual[i] + flux,
                    matrix[i, CENTRE] + by_own,
                    drainage + flux,
                )
                continue
            if cells.layer[row + 1] != soil:
                above, below = cells.height[row] / 2, cells.height[row + 1] / 2
                supply = potential / above + values[i, CONDUCTIVITY]
                through, share = _across_layers(tables, soil, supply, values[j, POTENTIAL] / below, above, below)
                flux, by_own = area * through, share * (by_own + area * growth / above)
                by_next = area * (1 - share) * slopes[j, POTENTIAL] / below
            else:
                # Gravity takes the mean K, unless that would outweigh the pull of the potential: then the upper one.
                face = span * cells.downward[i]
                pull = face * (potential - values[j, POTENTIAL])
                to_mean = area * (values[j, CONDUCTIVITY] - values[i, CONDUCTIVITY]) / 2
                if abs(to_mean) <= abs(pull) or abs(to_mean) <= 1e-9 * flux:
                    flux, by_own = flux + pull + to_mean, by_own / 2 + face * growth
                    by_next = max(face * slopes[j, POTENTIAL] - area * slopes[j, CONDUCTIVITY] / 2, 0.0)
            residual[i], residual[j] = residual[i] + flux, residual[j] - flux
            matrix[i, CENTRE], matrix[j, CENTRE] = matrix[i, CENTRE] + by_own, matrix[j, CENTRE] + by_next
            matrix[i, BELOW], matrix[j, ABOVE] = -by_next, -by_own
    return drainage


@kernel
def _balancing_flow(source: Source, tables: Floats, soil: int, wetness: float, per_flow: float) -> float:
    """The flow at which the emitter and the cavity agree, if the cavity's wetness is wetness + per_flow × flow."""
    shape, last = (source.x, source.compensating_from, source.closing), tables.shape[1] - 1
    metres = tables[soil, last, HEAD] / (tables[soil, last, WETNESS] - SATURATED)
    low, high = 0.0, source.k * unit_flow(source.head, *shape, OPENING_BAND_M)[0]
    for attempt in range(45):
        flow = (low + high) / 2 if attempt else high
        backpressure = metres * max(wetness + per_flow * flow - SATURATED, 0.0)
        if source.k * unit_flow(source.head - backpressure, *shape, OPENING_BAND_M)[0] < flow:
            high = flow
        elif attempt:
            low = flow
        else:
            break
    return high


@kernel
def take_step(
    cells: Cells,
    tables: Floats,
    capacity: Floats,
    history: Floats,
    span: float,
    source: Source,
    least_scale: float,
    wetness: Floats,
    work: Work,
) -> tuple[int, float, float]:
    """Solve capacity·(Se − history) = span·inflow for `wetness`, which comes in as a guess.

    Returns the iterations (−1 on failure), the source's flow and the volume drained. What is left unbalanced is tiny
    beside the step's own water, or beside the volume `least_scale`.
    """
    residual, response, at = work.residual, work.response, cells.source
    flow = 0.0
    for iteration in range(_MOST_ITERATIONS):
        look_up(cells, tables, wetness, work)
        drainage = _assemble(cells, tables, capacity, history, span, work)
        net, gross = -span * flow, abs(residual[at] - span * flow) - abs(residual[at])
        for i in range(len(residual)):
            net, gross = net + residual[i], gross + abs(residual[i])
            response[i] = 0.0
        if not math.isfinite(gross):
            break
        scale = max(span * flow, least_scale)
        if iteration and abs(net) <= _NET_TOLERANCE * scale and gross <= _GROSS_TOLERANCE * scale:
            return iteration, flow, drainage
        response[at] = span
        solve_banded(work.matrix, len(cells.area), residual, response, work.upper)
        flow = _balancing_flow(
            source, tables, cells.layer[at // len(cells.area)], wetness[at] - residual[at], response[at]
        )
        for i in range(len(wetness)):
            old, new = wetness[i], wetness[i] - residual[i] + flow * response[i]
            # A cell's slopes say little of what lies beyond saturation, so it stops just past it.
            if old < SATURATED:
                wetness[i] = min(max(new, old - _LARGEST_CHANGE, 0.1 * old), old + _LARGEST_CHANGE, SATURATED + 1e-9)
            else:
                wetness[i] = max(new, SATURATED - 0.05)
    return -1, 0.0, 0.0
