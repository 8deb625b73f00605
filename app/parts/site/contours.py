"""From contours to points whose triangles slope as the ground does.

A triangle with all its corners on one contour is level, so a contour's own vertices leave a terrace in every bend and
on every hilltop. Each level side that cuts across from a contour to itself is therefore given a point in its middle,
whose height is shared out by its distances from that contour and from the next.
"""

import re
from collections import defaultdict
from statistics import median

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree, QhullError

from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.contents import Shape
from app.formats.tables.columns import key
from app.parts.site.repair import hull_of, length_of

_CONTOUR_LAYER = re.compile(r"contour|curva|isohips|isolin|topoma[ij]|topomin|^cn(mestra|inter|$)")
_SHORTEST_M = 20.0
"""A layer with less line than this at most heights holds the symbols of points."""
_MOST_POINTS = 15_000


def is_level(shape: Shape) -> bool:
    checkpoint()
    return shape.kind in ("line", "area") and len(path := shape.paths[0]) > 1 and bool(np.ptp(path[:, 2]) < 0.001)


def contour_layers(shapes: list[Shape]) -> set[str]:
    """Those that are named so, or whose level lines are at three heights or more."""
    layers: dict[str, dict[float, float]] = defaultdict(lambda: defaultdict(float))
    for shape in filter(is_level, shapes):
        layers[shape.layer][round(shape.paths[0][0, 2], 2)] += length_of(shape.paths[0])
    return {
        layer
        for layer, lengths in layers.items()
        if _CONTOUR_LAYER.search(key(layer)) or (len(lengths) >= 3 and median(lengths.values()) > _SHORTEST_M)
    }


def spacing_of(contours: list[Floats]) -> float:
    """How far apart they are on average."""
    area = hull_of(np.concatenate(contours)).area
    return float(area / max(sum(map(length_of, contours)), 1e-9))


def _evenly(path: Floats, step: float) -> Floats:
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(path[:, :2], axis=0).T))])
    at = np.linspace(0, along[-1], max(int(np.ceil(along[-1] / step)), 3) + 1)
    return np.column_stack(
        [np.interp(at, along, path[:, 0]), np.interp(at, along, path[:, 1]), np.full(len(at), round(path[0, 2], 3))]
    )


def points_of(contours: list[Floats], spots: Floats) -> Floats:
    """Along the contours and between them, with the spot heights."""
    step = max(sum(map(length_of, contours)) / _MOST_POINTS, min(spacing_of(contours) / 4, 10), 0.2)
    lines = [_evenly(each, step) for each in contours]
    on_lines = np.concatenate(lines)
    points = np.concatenate([on_lines, spots])
    checkpoint(10 * len(points))
    try:
        triangles = Delaunay(points[:, :2] - points[0, :2]).simplices
    except QhullError:
        return points
    sides = np.unique(np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1), axis=0)
    first, second = on_lines[sides[sides[:, 1] < len(on_lines)].T]
    across = (first[:, 2] == second[:, 2]) & (np.hypot(*(first - second)[:, :2].T) > 1.5 * step)
    return np.concatenate([points, _between((first[across] + second[across]) / 2, lines)])


def _between(middles: Floats, lines: list[Floats]) -> Floats:
    """Those points of each level, raised or lowered toward the next."""
    by_level = defaultdict(list)
    for line in lines:
        by_level[line[0, 2]].append(line)
    levels = sorted(by_level)
    for at, level in enumerate(levels if len(levels) > 1 else ()):
        checkpoint()
        if not len(own := np.flatnonzero(middles[:, 2] == level)):
            continue
        places = middles[own, :2]
        beside = np.concatenate(
            [line for each in levels[max(at - 1, 0) : at + 2] if each != level for line in by_level[each]]
        )
        to_own = KDTree(np.concatenate(by_level[level])[:, :2]).query(places)[0]
        to_next, nearest = KDTree(beside[:, :2]).query(places)
        # Beyond its own contour from the nearest other, as on a hilltop, the ground goes on the other way.
        sides = np.concatenate([np.stack([line[:-1, :2], line[1:, :2]], axis=1) for line in by_level[level]])
        paths = shapely.linestrings(np.stack([places, beside[nearest, :2] + 1e-5], axis=1))
        crossings = np.bincount(
            shapely.STRtree(np.asarray(shapely.linestrings(sides))).query(paths, "intersects")[0], minlength=len(own)
        )
        rise = (beside[nearest, 2] - level) * np.where(crossings % 2, -1, 1)
        middles[own, 2] = np.nan_to_num(rise * to_own / (to_own + to_next + 1e-9)) + level + 1e-9
    return middles
