"""From the least-cost lengths to mains that a crew can lay: no slivers, and whole lengths. Everything is in SI."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats
from app.engine.systems.sizing import Brief, Candidate, Mask, Obstacle, Program, Sizes

MOST_SIZES = 3
"""On one main."""
_SLIVER = 2  # a piece of fewer stock lengths than this
_WORTH = 0.003  # of the cost: what is paid to be rid of slivers by sizing again, which usually costs less than rounding
_TRIES = 2
Pieces = list[tuple[Candidate, float]]
"""With the flow, each with its length."""


class Laid(NamedTuple):
    """A locked main has no pieces. `cost` and `bound` are of the rest, with the pump's head."""

    mains: list[Pieces]
    cost: float
    bound: float


def _slivers(lengths: Floats, stocks: Floats) -> Mask:
    """With each, the sizes further still from its main's longest piece, which would only take its place."""
    columns, longest = np.arange(lengths.shape[1]), lengths.argmax(axis=1)[:, None]
    short = (lengths > 0) & (lengths < _SLIVER * stocks)
    wider = np.logical_or.accumulate((short & (columns < longest))[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(wider | np.logical_or.accumulate(short & (columns > longest), axis=1))


def _without_slivers(program: Program, least: Sizes) -> Sizes:
    stocks, found = np.array([each.stock_length_m for each in program.candidates]), least
    allowed = program.allowed(least.at_rest_m - 1e-6)
    highest = float(program.limits[allowed].min(initial=math.inf))
    for _ in range(_TRIES):
        if not (slivers := _slivers(found.lengths, stocks)).any():
            break
        allowed = allowed & ~slivers
        if (again := program.solve(allowed, highest)) is None or again.cost > least.cost * (1 + _WORTH):
            break
        found = again
    return found


def in_stock_lengths(pieces: Pieces) -> Pieces:
    """Each change of size moves downstream to the end of a whole length, so that no head is lost by it."""
    left, wanted, laid = sum(length for _, length in pieces), 0.0, Pieces()
    for index, (candidate, length) in enumerate(pieces):
        if (wanted := wanted + length) <= 1e-6:
            continue
        stock = candidate.stock_length_m
        whole = round(math.ceil(wanted / stock - 1e-9) * stock, 9)
        is_last = index == len(pieces) - 1 or len(laid) == MOST_SIZES - 1
        if is_last or left - whole < pieces[index + 1][0].stock_length_m:
            return [*laid, (candidate, left)]
        laid.append((candidate, whole))
        left, wanted = left - whole, wanted - whole
    return laid


def size_mains(brief: Brief, candidates: Sequence[Candidate], below: float = math.inf) -> Laid | Obstacle:
    """What cannot cost under `below` is given up early, as if it lacked head."""
    ordered = sorted(candidates, key=lambda each: (-each.size.inner_diameter_m, each.cost_per_m))
    program = Program(brief, ordered)
    if obstacle := program.obstacle():
        return obstacle
    if (least := program.least(below)) is None:
        return Obstacle("head", 0, 0.0)
    found = _without_slivers(program, least)
    mains = [[(ordered[at], float(row[at])) for at in np.flatnonzero(row)] for row in found.lengths]
    laid = [in_stock_lengths(each) for each in mains]
    before, after = (sum(it.cost_per_m * length for main in each for it, length in main) for each in (mains, laid))
    return Laid(laid, found.cost + after - before, least.bound)
