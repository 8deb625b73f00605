"""Sizing a manifold in a few solves, so that it can follow a drag. Everything is in SI.

Each stretch gets the narrowest size that keeps it under a velocity, and that velocity is lowered by steps until the
block passes. It is a rule of thumb proved by the solver, and not the least cost.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from app.engine.blocks.block import BlockLayout, Manifold
from app.engine.blocks.solution import BlockSolution
from app.engine.compiled import Floats, Indices
from app.engine.pipes.criteria import Criteria, check_lateral
from app.engine.pipes.lateral import Pipe, PipeChange

# Our own rules: the sizes on each side of the valve, the shortest stretch of one, and the narrowest to be drilled.
MOST_SIZES, SHORTEST_M, NARROWEST_M = 3, 12.0, 0.025
_VELOCITY_SHARES = 1.0, 0.75, 0.55, 0.4, 0.28
# A given flow's loss goes with this power of its velocity, so steps that are far from enough are passed over.
_LOSS_BY_VELOCITY, _HOPEFUL = 2.4, 1.15
_WORTH = 0.02  # of a criterion's allowance: what a wider manifold must gain
Sizes = tuple[tuple[float, int], ...]
"""From each distance on, the index of a choice."""


class Choice(NamedTuple):
    pipe: Pipe
    cost_per_m: float


def worth_having(choices: Sequence[Choice], head_m: float) -> Indices:
    """Narrowest first: those that bear this head, or else the strongest, unless a wider one costs no more."""
    ratings = np.array([each.pipe.rated_head_m or math.inf for each in choices])
    bores = np.array([each.pipe.inner_diameter_m for each in choices])
    is_wide = bores >= min(NARROWEST_M, bores.max())
    strong, kept = np.flatnonzero(is_wide & (ratings >= min(head_m, ratings[is_wide].max()))), list[int]()
    for index in sorted(strong.tolist(), key=lambda at: (-bores[at], choices[at].cost_per_m)):
        if not kept or choices[index].cost_per_m < choices[kept[-1]].cost_per_m:
            kept.append(index)
    return np.array(kept[::-1])


def _few(steps: Indices, lengths: Floats, costs: Floats) -> Indices:
    """A branch's sizes from the valve outward, less those that save least. Each gives way to the one before it."""
    steps = np.where(np.cumsum(lengths) - lengths < SHORTEST_M, steps[:1], steps)
    runs = [[int(step), float(lengths[steps == step].sum())] for step in np.unique(steps)[::-1]]
    while len(runs) > 1:
        savings = [
            (length >= SHORTEST_M, length * (costs[int(runs[at][0])] - costs[int(step)]))
            for at, (step, length) in enumerate(runs[1:])
        ]
        if len(runs) <= MOST_SIZES and min(savings)[0]:
            break
        step, length = runs.pop(at := 1 + savings.index(min(savings)))
        runs[at - 1][1] += length
        steps = np.where(steps == step, int(runs[at - 1][0]), steps)
    return steps


def telescoped(
    rows_m: Floats, feed_m: float, needs: Callable[[Indices], Indices], usable: Indices, costs: Floats
) -> Sizes:
    """`needs` gives the step among the `usable` that leads to each of a branch's rows, from the valve outward."""
    found: list[tuple[float, int]] = []
    for branch in np.flatnonzero(rows_m < feed_m - 1e-3)[::-1], np.flatnonzero(rows_m > feed_m + 1e-3):
        ends = np.concatenate(([feed_m], rows_m[branch]))
        steps = _few(np.maximum.accumulate(needs(branch)[::-1])[::-1], np.abs(np.diff(ends)), costs)
        found += zip(np.minimum(ends[:-1], ends[1:]).tolist(), usable[steps].tolist(), strict=True)
    firsts = [next(each) for _, each in groupby(sorted(found), key=lambda each: each[1])] or [(0.0, int(usable[0]))]
    return ((0.0, firsts[0][1]), *firsts[1:])


def sizes_for(layout: BlockLayout, flows: Floats, choices: Sequence[Choice], head_m: float, velocity: float) -> Sizes:
    """`flows` are those into the laterals."""
    usable, rows = worth_having(choices, head_m), layout.block.rows_m
    most = np.array([math.pi / 4 * choices[at].pipe.inner_diameter_m ** 2 * velocity for at in usable])
    costs, drawn = np.array([choices[at].cost_per_m for at in usable]), np.bincount(layout.rows, flows, len(rows))

    def needs(branch: Indices) -> Indices:
        return np.minimum(np.searchsorted(most, np.cumsum(drawn[branch][::-1])[::-1]), len(most) - 1)

    return telescoped(rows, layout.block.manifold.feed_at_m, needs, usable, costs)


def fitted(manifold: Manifold, sizes: Sizes, choices: Sequence[Choice]) -> Manifold:
    changes = tuple(PipeChange(from_m=start, pipe=choices[at].pipe) for start, at in sizes[1:])
    return replace(manifold, pipe=choices[sizes[0][1]].pipe, pipe_changes=changes)


def size_manifold(
    layout: BlockLayout,
    solve: Callable[[BlockLayout], BlockSolution],
    choices: Sequence[Choice],
    criteria: Criteria,
    max_velocity_m_per_s: float,
    margin: float,
) -> tuple[Sizes, BlockSolution]:
    """`layout` has a manifold that loses little, and `solve` runs a layout as it is to be run.

    The first sizes that pass with the margin are taken. Failing that, the narrowest that wider ones hardly better.
    """
    solution, best = solve(layout), None
    limit = min(max_velocity_m_per_s, criteria.max_velocity_m_per_s or math.inf)

    def room(solved: BlockSolution) -> float:
        """Its pressure is set by its floors, so those have no margin to give."""
        checks = check_lateral(solved, criteria)
        of_checks = min((it.margin for it in checks if not (it.is_floor and it.passes)), default=math.inf)
        return min(of_checks, 1.0) if all(each.passes for each in checks) else min(of_checks, 0.0) - _WORTH

    widest, flows, tried = room(solution), solution.flows.flow[layout.starts[:-1]], set[Sizes]()
    head = max(solution.inlet_head_m, float(solution.pipe_head_m[: layout.first].max()))
    # Where even a manifold that loses nothing fails, the laterals or the ground are to blame.
    enough, most = min(margin, max(widest - _WORTH, 0.0)) if widest >= 0 else widest - 10 * _WORTH, 1.0
    for share in _VELOCITY_SHARES:
        if share > most and share != _VELOCITY_SHARES[-1]:
            continue
        for _ in range(3):  # narrower pipes take more head, which changes the flows and may take a heavier class
            if (sizes := sizes_for(layout, flows, choices, head / (1 - margin), share * limit)) in tried:
                break
            tried.add(sizes)
            block = replace(layout.block, manifold=fitted(layout.block.manifold, sizes, choices))
            solution, last = solve(BlockLayout(block, like=layout)), sizes
            peak = max(solution.inlet_head_m, float(solution.pipe_head_m[: solution.layout.first].max()))
            ratings = (each.rated_head_m or math.inf for each in block.manifold.pipes)
            if solution.manifold_velocity_m_per_s.max() <= limit and peak <= min(ratings) * (1 - margin):
                break
            head, flows = max(head, peak), np.maximum(flows, solution.flows.flow[solution.layout.starts[:-1]])
        has = room(solution)
        if best is None or has > best[0] + _WORTH or has >= 0 > best[0]:
            best = has, last, solution
        if has >= enough:
            break
        most = _HOPEFUL * share * ((widest - enough) / (widest - has)) ** (1 / _LOSS_BY_VELOCITY)
    assert best is not None
    return best[1], best[2]
