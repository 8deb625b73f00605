"""How mains that are drawn on a map join one another, the source and the valves. Everything is in SI."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet

from app.engine.blocks.drawn import Path
from app.engine.compiled import Floats

JOINS_WITHIN_M = 1.0
_SAME_NODE_M = 0.1
Station = tuple[int, float]
"""A main and a distance along it. With −1 for the main, the index of the source or a valve among their places."""


class Stretch(NamedTuple):
    """Of a main, between two nodes."""

    main: int
    from_m: float
    to_m: float
    from_node: int
    to_node: int


class Joined(NamedTuple):
    """A tree from the source, which is node 0. A valve that it does not reach has no node.

    `loops` are the stretches that were left out, as each would close one.
    """

    stretches: list[Stretch]
    valve_nodes: list[int | None]
    loops: list[Stretch]


def _joints(paths: Sequence[Path], places: Floats) -> Iterator[tuple[Station, Station]]:
    """Ends, valves and the source join wherever they are together. Each also joins the nearest main that passes."""
    stations: list[Station] = [(-1, float(index)) for index in range(len(places))]
    stations += [(index, end) for index, each in enumerate(paths) for end in (0.0, each.length_m)]
    at = np.concatenate([places, *(each.points[[0, -1]] for each in paths)])
    points, ending = np.asarray(shapely.points(at)), defaultdict(set)
    for one, other in shapely.STRtree(points).query(points, "dwithin", JOINS_WITHIN_M).T.tolist():
        ending[one].add(stations[other][0])
        is_two_valves = 0 < one < len(places) and 0 < other < len(places)
        if one < other and not is_two_valves:
            yield stations[one], stations[other]
    lines, passing = np.array([shapely.LineString(each.points) for each in paths], dtype=object), defaultdict(list)
    near = shapely.STRtree(lines).query(points, "dwithin", JOINS_WITHIN_M)
    gaps = np.asarray(shapely.distance(points[near[0]], lines[near[1]]))
    for one, main, gap in zip(*near.tolist(), gaps.tolist(), strict=True):
        if main not in ending[one]:
            passing[one].append((gap, main))
    for one, mains in passing.items():
        for _, main in mains if one == 0 else [min(mains)]:
            yield stations[one], (main, paths[main].nearest(at[one]))


def join(paths: Sequence[Path], cuts: Sequence[Sequence[float]], source: Floats, valves: Floats) -> Joined:
    """Each main also has nodes at its `cuts`. Of the mains in a loop, the last is the one that is broken."""
    places = np.vstack((source, valves))
    same: DisjointSet[Station] = DisjointSet((-1, float(index)) for index in range(len(places)))
    stops = [
        {0.0, path.length_m, *(at for at in each if at < path.length_m)} for path, each in zip(paths, cuts, strict=True)
    ]
    for pair in _joints(paths, places):
        for main, at in pair:
            same.add((main, at))
            if main >= 0:
                stops[main].add(at)
        same.merge(*pair)
    spans = [(main, *pair) for main, each in enumerate(stops) for pair in pairwise(sorted(each))]
    for main, start, end in spans:
        same.add((main, start))
        same.add((main, end))
        if end - start < _SAME_NODE_M:
            same.merge((main, start), (main, end))
    wet, kept, loops = DisjointSet({same[each] for each in same}), [], []
    for main, start, end in spans:
        ends = same[main, start], same[main, end]
        if wet.merge(*ends):
            kept.append((main, start, end, *ends))
        elif ends[0] != ends[1] or end - start > 2 * JOINS_WITHIN_M:
            loops.append((main, start, end, *ends))
    numbers = {(root := same[-1, 0.0]): 0}

    def reached(found: list[tuple[int, float, float, Station, Station]]) -> list[Stretch]:
        return [
            Stretch(main, start, end, numbers.setdefault(one, len(numbers)), numbers.setdefault(other, len(numbers)))
            for main, start, end, one, other in found
            if wet.connected(root, one)
        ]

    stretches = reached(kept)
    return Joined(stretches, [numbers.get(same[-1, float(at)]) for at in range(1, len(places))], reached(loops))
