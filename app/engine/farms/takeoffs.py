"""What each manifold takes of a field's rows. Everything is in SI."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.engine.blocks.drawn import Path
from app.engine.compiled import Floats, Indices
from app.engine.farms.rows import SHORTEST_M, Rows, crossings

_NEAR_M = 0.05  # a manifold that ends this near a row takes it, as a map's coordinates are rounded
_APART_M = 1e6  # further than any two places of a farm
IsOpen = Callable[[Floats, Floats], NDArray[np.bool_]]
"""Whether a pipe may run from each of some places to each of some others."""


class Header(NamedTuple):
    """A manifold's line, and the longest that its laterals may be to its right and to its left."""

    path: Path
    reach_m: tuple[float, float] = (math.inf, math.inf)


class Taken(NamedTuple):
    """By row, in their order along the manifold. The last two have a column for the right and one for the left."""

    rows_m: Floats
    headings: Floats
    leads_m: Floats
    lengths_m: Floats


class _Claims(NamedTuple):
    """Where manifolds meet rows: which one, how far along it, and whether its right is forward along the row."""

    header: Indices
    along_m: Floats
    is_right_forward: NDArray[np.bool_]
    row: Indices
    at_m: Floats


def _claims(rows: Rows, headers: Sequence[Header]) -> _Claims:
    counts = [len(each.path.points) - 1 for each in headers]
    starts = np.concatenate([np.column_stack((it.path.points @ rows.axes.T, it.path.distances)) for it in headers])
    last = np.cumsum(counts) + np.arange(len(counts))
    starts, ends = np.delete(starts, last, axis=0), np.delete(starts, last - counts, axis=0)
    across, last = [each[:, 1].copy() for each in (starts, ends)], np.cumsum(counts) - 1
    more = _NEAR_M * np.sign(ends[:, 1] - starts[:, 1])
    across[0][last - counts + 1] -= more[last - counts + 1]
    across[1][last] += more[last]
    before, after = ((each - rows.first_m) / rows.spacing_m for each in across)
    segment, row, _ = crossings(before, after, rows.count)
    start, step = starts[segment], (ends - starts)[segment]
    shares = np.clip((rows.first_m + row * rows.spacing_m - start[:, 1]) / step[:, 1], 0, 1)
    met = start + shares[:, None] * step
    return _Claims(np.repeat(np.arange(len(counts)), counts)[segment], met[:, 2], step[:, 1] < 0, row, met[:, 0])


def _pieces(rows: Rows, claims: _Claims, lead_m: float) -> tuple[Indices, Indices]:
    """Pairs of a claim and a piece: the one that it is on or, if it is on none, those that end within a lead of it."""
    before = np.searchsorted(rows.rows * _APART_M + rows.starts_m, claims.row * _APART_M + claims.at_m, "right") - 1
    behind, ahead = np.maximum(before, 0), np.minimum(before + 1, len(rows.rows) - 1)
    past = np.where((before >= 0) & (rows.rows[behind] == claims.row), claims.at_m - rows.ends_m[behind], np.inf)
    short = np.where((ahead > before) & (rows.rows[ahead] == claims.row), rows.starts_m[ahead] - claims.at_m, np.inf)
    back, onward = np.flatnonzero(past <= lead_m), np.flatnonzero((short <= lead_m) & (past > 0))
    return np.concatenate((back, onward)), np.concatenate((behind[back], ahead[onward]))


def rows_met(rows: Rows, headers: Sequence[Header], lead_m: float) -> Floats:
    """How many pieces each could feed. One that it only comes near counts for less than one that it crosses."""
    if not len(rows.rows):
        return np.zeros(len(headers))
    claims = _claims(rows, headers)
    near, on = (np.bincount(claims.header[_pieces(rows, claims, it)[0]], None, len(headers)) for it in (lead_m, 0.0))
    return np.asarray(on + near / 10)


def share_rows(
    rows: Rows, headers: Sequence[Header], lead_m: float, is_open: IsOpen | None = None
) -> tuple[list[Taken], Floats]:
    """What each takes, and x and y of both ends of each stretch that none does.

    Two that meet one piece part it halfway between them, or where the reach of one of them ends.
    """
    none = Taken(np.empty(0), *(np.empty((0, 2)),) * 3)
    if not (len(rows.rows) and headers):
        return [none] * len(headers), _stretches(rows, rows.rows, rows.starts_m, rows.ends_m)
    claims = _claims(rows, headers)
    claim, piece = _pieces(rows, claims, lead_m)
    at = claims.at_m[claim]
    kept, joint = np.ones(len(at), dtype=bool), np.clip(at, rows.starts_m[piece], rows.ends_m[piece])
    if is_open and len(led := np.flatnonzero(np.abs(at - joint) > _NEAR_M)):
        kept[led] = is_open(*(rows.places(rows.rows[piece[led]], each[led]) for each in (at, joint)))
    reach = np.array([each.reach_m for each in headers])[claims.header[claim]]
    forward, back = np.where(claims.is_right_forward[claim, None], reach, reach[:, ::-1]).T
    # Of two in one trench, that which feeds only forward is taken to lie ahead.
    order = np.lexsort((at + _NEAR_M * np.sign((forward > 0) * 1.0 - (back > 0)), piece))
    order = order[kept[order]]
    is_twin = (np.diff(piece[order]) == 0) & (np.diff(at[order]) < 2 * _NEAR_M)
    order = np.delete(order, 1 + np.flatnonzero(is_twin & (back[order[1:]] > 0) & (forward[order[:-1]] > 0)))
    claim, piece, at, forward, back = claim[order], piece[order], at[order], forward[order], back[order]

    low, high, is_shared = at - back, at + forward, np.diff(piece) == 0
    middle, furthest, nearest = (at[:-1] + at[1:]) / 2, high[:-1].copy(), low[1:].copy()
    high[:-1] = np.where(is_shared, np.minimum(furthest, np.maximum(middle, nearest)), furthest)
    low[1:] = np.where(is_shared, np.maximum(nearest, np.minimum(middle, furthest)), nearest)
    low, joint, high = (np.clip(each, rows.starts_m[piece], rows.ends_m[piece]) for each in (low, at, high))

    lengths, leads = np.zeros((2, len(claims.row), 2))
    for side, (length, lead) in enumerate(((high - joint, joint - at), (joint - low, at - joint))):
        has = length > 0
        column = np.where(claims.is_right_forward[claim[has]], side, 1 - side)
        lengths[claim[has], column], leads[claim[has], column] = length[has], np.maximum(lead[has], 0.0)
    used = np.flatnonzero(lengths.any(axis=1))
    used = used[np.lexsort((claims.along_m[used], claims.header[used]))]
    headings = np.where(claims.is_right_forward[:, None], rows.axes[0], -rows.axes[0])
    parts = np.split(used, np.searchsorted(claims.header[used], np.arange(1, len(headers))))
    taken = [Taken(claims.along_m[each], headings[each], leads[each], lengths[each]) for each in parts]

    every = np.arange(len(rows.rows))
    pieces, starts, ends = np.append(every, piece), np.append(rows.starts_m, high), np.append(rows.ends_m, low)
    by_start, by_end = np.lexsort((starts, pieces)), np.lexsort((ends, pieces))
    return taken, _stretches(rows, rows.rows[pieces[by_start]], starts[by_start], ends[by_end])


def _stretches(rows: Rows, of_rows: Indices, starts: Floats, ends: Floats) -> Floats:
    kept = ends - starts >= SHORTEST_M
    return np.hstack([rows.places(of_rows[kept], each[kept]) for each in (starts, ends)])
