"""A farm's ground, from points or a grid. Everything is in SI.

Beyond what is known, it runs on from the nearest edge with its mean slope, for as far again as it is wide.
"""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy.ndimage import distance_transform_edt
from scipy.spatial import Delaunay

from app.engine.compiled import Floats, Indices, inlined, kernel

_LINE_BELOW = 0.02  # points that are this narrow for their length say nothing of the slope across them
_LEAST_RUN_M, _MOST_FITTED = 100.0, 5000
_NONE: Floats = np.empty((0, 2))


def _trend(points: Floats) -> Floats:
    """The mean slope east and north, and how far it is followed."""
    some = points[:: 1 + len(points) // _MOST_FITTED]
    centred = some - some.mean(axis=0)
    slope = np.linalg.lstsq(centred[:, :2], centred[:, 2], rcond=_LINE_BELOW)[0]
    return np.array([*slope, max(math.hypot(*np.ptp(points[:, :2], axis=0)), _LEAST_RUN_M)])


@inlined
def _run_on(trend: Floats, east: float, north: float) -> float:
    return float((trend[0] * east + trend[1] * north) * min(1.0, trend[2] / max(math.hypot(east, north), 1e-9)))


class Land(ABC):
    bounds: Floats
    """The least x and y that are known, and the greatest."""

    @abstractmethod
    def _look_up(self, places: Floats, doubts: Floats) -> Floats: ...

    def elevation(self, places: Floats) -> Floats:
        return self._look_up(np.ascontiguousarray(places), _NONE)

    def doubts(self, places: Floats) -> tuple[Floats, Floats]:
        """How far each place is outside what is known, and how far apart the known heights are there."""
        self._look_up(np.ascontiguousarray(places), found := np.zeros((len(places), 2)))
        return found[:, 0], found[:, 1]


class Section(Land):
    """Heights along one line, or at one place. It is level across them."""

    def __init__(self, points: Floats) -> None:
        self.centre = points[:, :2].mean(axis=0)
        self.axis = np.linalg.eigh((centred := points[:, :2] - self.centre).T @ centred)[1][:, 1]
        order = np.argsort(along := centred @ self.axis)
        self.along, self.levels, self.trend = along[order], points[order, 2], _trend(points)
        self.bounds = np.array([points[:, :2].min(axis=0), points[:, :2].max(axis=0)])

    def _look_up(self, places: Floats, doubts: Floats) -> Floats:
        along = (offsets := places - self.centre) @ self.axis
        inside = np.clip(along, self.along[0], self.along[-1])
        if len(doubts):
            doubts[:, 0] = np.hypot(*(offsets - inside[:, None] * self.axis).T)
        beyond = np.clip(along - inside, -self.trend[2], self.trend[2]) * (self.trend[:2] @ self.axis)
        return np.asarray(np.interp(inside, self.along, self.levels) + beyond)


@inlined
def _side(points: Floats, one: int, other: int, x: float, y: float) -> float:
    """Twice the area of the triangle that a place makes with an edge. Above zero on its left."""
    return float((points[one, 0] - x) * (points[other, 1] - y) - (points[one, 1] - y) * (points[other, 0] - x))


@inlined
def _nearest_squared(points: Floats, corners: Indices, x: float, y: float) -> float:
    """A long, thin triangle has little area, though its middle is far from any height."""
    least = math.inf
    for corner in corners:
        least = min(least, (points[corner, 0] - x) ** 2 + (points[corner, 1] - y) ** 2)
    return least


@inlined
def _beyond_edge(points: Floats, hull: Indices, trend: Floats, x: float, y: float) -> tuple[float, float]:
    least, level = math.inf, 0.0
    for edge in range(len(hull)):
        a, b = hull[edge, 0], hull[edge, 1]
        dx, dy, east, north = (
            points[b, 0] - points[a, 0],
            points[b, 1] - points[a, 1],
            x - points[a, 0],
            y - points[a, 1],
        )
        share = min(max((east * dx + north * dy) / (dx * dx + dy * dy), 0.0), 1.0)
        east, north = east - share * dx, north - share * dy
        if east * east + north * north < least:
            least = east * east + north * north
            level = points[a, 2] + share * (points[b, 2] - points[a, 2]) + _run_on(trend, east, north)
    return level, math.sqrt(least)


@kernel
def _on_triangles(
    points: Floats, corners: Indices, beside: Indices, hull: Indices, trend: Floats, places: Floats, doubts: Floats
) -> Floats:
    """Each place is walked to from the triangle of the one before, which along a lateral is nearly always its own."""
    found, now, count = np.empty(len(places)), 0, len(corners)
    for at in range(len(places)):
        x, y, is_inside = places[at, 0], places[at, 1], False
        for step in range(2 * count + 1):
            if step > count:  # a flat triangle has turned the walk in a circle, so each is tried in turn
                now = step - count - 1
            a, b, c = corners[now, 0], corners[now, 1], corners[now, 2]
            u, v, w = _side(points, b, c, x, y), _side(points, c, a, x, y), _side(points, a, b, x, y)
            if min(u, v, w) >= -1e-9 and u + v + w > 1e-9:
                found[at], is_inside = (u * points[a, 2] + v * points[b, 2] + w * points[c, 2]) / (u + v + w), True
                if len(doubts):
                    doubts[at, 1] = math.sqrt(max(u + v + w, 2 * _nearest_squared(points, corners[now], x, y)))
                break
            following = beside[now, 0 if u <= min(v, w) else 1 if v <= w else 2]
            if following >= 0:
                now = following
            elif step < count:
                break
        if not is_inside:
            found[at], outside = _beyond_edge(points, hull, trend, x, y)
            if len(doubts):
                doubts[at, 0] = outside
    return found


class Triangles(Land):
    def __init__(self, points: Floats) -> None:
        mesh = Delaunay(points[:, :2] - points[:, :2].mean(axis=0))  # far from the origin, it would drop points
        tables = mesh.simplices, mesh.neighbors, mesh.convex_hull
        self._points, self._tables = np.ascontiguousarray(points), [np.ascontiguousarray(it, np.int64) for it in tables]
        self.trend = _trend(points)
        self.bounds = np.array([points[:, :2].min(axis=0), points[:, :2].max(axis=0)])

    def _look_up(self, places: Floats, doubts: Floats) -> Floats:
        corners, beside, hull = self._tables
        return _on_triangles(self._points, corners, beside, hull, self.trend, places, doubts)


def through(points: Floats) -> Land:
    """Rows of x, y and the elevation. Of those at one place, the last counts.

    >>> through(np.array([[0.0, 0, 10], [100, 0, 12], [0, 100, 9]])).elevation(np.array([[50.0, 0], [100, 100]]))
    array([11., 11.])
    """
    points = points[::-1][np.unique(points[::-1, :2].round(3), axis=0, return_index=True)[1]]
    centred = points[:, :2] - points[:, :2].mean(axis=0)
    narrow, wide = np.linalg.eigvalsh(centred.T @ centred)
    return Triangles(points) if narrow > _LINE_BELOW**2 * wide and len(points) > 2 else Section(points)


@kernel
def _on_grid(
    levels: Floats, gaps: Floats, fit: Floats, cell: Floats, trend: Floats, places: Floats, doubts: Floats
) -> Floats:
    found, (rows, columns) = np.empty(len(places)), levels.shape
    for at in range(len(places)):
        x, y = places[at, 0], places[at, 1]
        east = fit[0, 0] + x * (fit[0, 1] + x * fit[0, 3] + y * fit[0, 4]) + y * (fit[0, 2] + y * fit[0, 5])
        north = fit[1, 0] + x * (fit[1, 1] + x * fit[1, 3] + y * fit[1, 4]) + y * (fit[1, 2] + y * fit[1, 5])
        u, v = min(max(east, 0.0), columns - 1.0), min(max(north, 0.0), rows - 1.0)
        i, j = min(int(u), columns - 2), min(int(v), rows - 2)
        south = levels[j, i] + (u - i) * (levels[j, i + 1] - levels[j, i])
        found[at] = south + (v - j) * (levels[j + 1, i] + (u - i) * (levels[j + 1, i + 1] - levels[j + 1, i]) - south)
        east, north = (east - u) * cell[0], (north - v) * cell[1]
        if east or north:
            found[at] += _run_on(trend, east, north)
        if len(doubts):
            doubts[at, 0] = math.hypot(east, north) + gaps[round(v), round(u)]
            doubts[at, 1] = max(cell[0], cell[1])
    return found


class Grid(Land):
    """`levels` has rows from south to north, with NaN in gaps, which take the nearest height.

    `cells` has the column and row of some `places` all over it. A grid in degrees is slightly curved in metres.
    """

    def __init__(self, levels: Floats, cells: Floats, places: Floats) -> None:
        scale = max(float(np.abs(places).max()), 1.0)
        x, y = places.T / scale
        terms = np.column_stack((np.ones(len(x)), x, y, x * x, x * y, y * y))
        fit = np.linalg.lstsq(terms, cells, rcond=None)[0].T / scale ** np.array([0, 1, 1, 2, 2, 2])
        onto = np.linalg.lstsq(np.column_stack((np.ones(len(x)), cells)), places, rcond=None)[0]
        self.fit, self.cell = np.ascontiguousarray(fit), np.hypot(*onto[1:].T)
        found = distance_transform_edt(np.isnan(levels), self.cell[::-1].tolist(), return_indices=True)
        assert isinstance(found, tuple)
        self.gaps, self.levels = np.asarray(found[0], dtype=float), np.ascontiguousarray(levels[tuple(found[1])])
        rows, columns = np.nonzero(~np.isnan(levels))
        known = onto[0] + np.column_stack((columns, rows)) @ onto[1:]
        self.trend = _trend(np.column_stack((known, levels[rows, columns])))
        self.bounds = np.array([places.min(axis=0), places.max(axis=0)])

    def _look_up(self, places: Floats, doubts: Floats) -> Floats:
        return _on_grid(self.levels, self.gaps, self.fit, self.cell, self.trend, places, doubts)
