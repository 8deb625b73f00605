"""Ways to share valves among shifts, with even flows and within what the source gives. Everything is in SI."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats, Indices

Groups = tuple[tuple[int, ...], ...]
_EVEN_ENOUGH = 1.05  # times the mean flow


def _largest_first(flows: Floats, count: int) -> Indices:
    loads, shift_of = np.zeros(count), np.zeros(len(flows), dtype=np.int64)
    for valve in np.argsort(-flows, kind="stable"):
        shift_of[valve] = loads.argmin()
        loads[shift_of[valve]] += flows[valve]
    return shift_of


def _by_head(flows: Floats, heads: Floats, count: int) -> Indices:
    """Valves that need a like head run together, so that a drive can slow the pump for the others."""
    order, shift_of = np.argsort(-heads, kind="stable"), np.zeros(len(flows), dtype=np.int64)
    shift_of[order] = (np.cumsum(flows[order]) - flows[order] / 2) * count // flows.sum()
    return shift_of


def _spread(order: Sequence[int], count: int) -> Indices:
    """Neighbours run apart, so that each main carries little at a time."""
    shift_of = np.zeros(len(order), dtype=np.int64)
    shift_of[list(order)] = np.arange(len(order)) % count
    return shift_of


def _evened(shift_of: Indices, flows: Floats, count: int, enough: float) -> Indices:
    """Move a valve out of the heaviest shift, or swap it for a smaller, for as long as that helps."""
    shift_of = shift_of.copy()
    for _ in range(4 * len(flows)):
        loads = np.bincount(shift_of, flows, count)
        if loads[heaviest := int(loads.argmax())] <= enough and loads.min() > 0:
            break
        own = np.flatnonzero(shift_of == heaviest)
        # A move is a swap with nothing, of which each shift has one.
        theirs, where = np.append(flows, np.zeros(count)), np.append(shift_of, np.arange(count))
        moved = flows[own, None] - theirs
        gain = moved * (loads[heaviest] - loads[where] - moved) * (where != heaviest)
        ours, other = np.unravel_index(gain.argmax(), gain.shape)
        if gain[ours, other] <= 1e-12 * loads[heaviest] ** 2:
            break
        shift_of[own[ours]] = where[other]
        if other < len(flows):
            shift_of[other] = heaviest
    return shift_of


def _ways(flows: Floats, heads: Floats, order: Sequence[int], count: int, most: float) -> Iterator[Groups]:
    checkpoint(len(flows) ** 2)
    enough = min(_EVEN_ENOUGH * flows.sum() / count, most)
    for start in _by_head(flows, heads, count), _spread(order, count), _largest_first(flows, count):
        shift_of = _evened(start, flows, count, enough)
        if np.bincount(shift_of, flows).max() <= most * (1 + 1e-9) and len(np.unique(shift_of)) == count:
            yield tuple(sorted(tuple(np.flatnonzero(shift_of == each).tolist()) for each in range(count)))


def groupings(flows: Floats, heads: Floats, order: Sequence[int], count: int | None, most: float) -> list[Groups]:
    """Into `count` shifts, or into the fewest that were found to keep within `most`. Empty if there is no way.

    `heads` are what each valve needs of the source, and `order` has the valves as the mains come to them.

    >>> groupings(np.array([3.0, 3, 2, 2, 2]), np.zeros(5), range(5), None, 6)
    [((0, 1), (2, 3, 4))]
    """
    if flows.max() > most * (1 + 1e-9):
        return []
    fewest = max(math.ceil(flows.sum() / most - 1e-9), 1)
    for each in [count] if count else range(fewest, len(flows) + 1):
        if found := list(dict.fromkeys(_ways(flows, heads, order, each, most))):
            return found
    return []
