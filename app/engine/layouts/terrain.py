"""The ground that mains cross: its heights, where rows are in the way, and what they must go round."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from scipy.ndimage import distance_transform_edt

from app.engine.compiled import Floats
from app.engine.farms.rows import rings_of
from app.engine.layouts.brief import Brief
from app.engine.layouts.records import CELL, Records

# Our own figures: how far a pipe stays from what is kept out, where it turns round that, and the width of an edge.
CLEAR_M, _TURN_M, _EDGE_M = 0.6, 1.5, 3.0
_CELLS, _LEAST_CELL_M = 300, 1.5


class Terrain(NamedTuple):
    """`fences` are x and y of both ends of each. Mains go round them by the `turns`, and like to bend at `corners`.

    A quarter of the fields lies below `low_m`, and all below `high_m`.
    """

    west: float
    south: float
    cell_m: float
    cells: Records
    fences: Floats
    turns: Floats
    corners: Floats
    low_m: float
    high_m: float


def _fences(brief: Brief) -> tuple[Floats, Floats]:
    """The source and what is kept may be nearer than a new pipe would be laid."""
    given = [brief.supply.place, *(each.valve for each in brief.kept_blocks if each.valve is not None)]
    fenced = brief.barred.buffer(CLEAR_M, join_style="mitre", mitre_limit=1.5).simplify(CLEAR_M / 2)
    fenced = fenced.difference(shapely.MultiPoint(given).buffer(4 * CLEAR_M, 2)).union(brief.barred.buffer(-0.05))
    edges = [np.hstack((ring[:-1], ring[1:])) for ring in rings_of(fenced.normalize())]
    turns = [np.empty((0, 2))]
    wide = brief.barred.buffer(_TURN_M, join_style="mitre", mitre_limit=2).simplify(CLEAR_M / 2)
    for ring in rings_of(wide.normalize()):
        after, before = (steps := np.diff(ring, axis=0)), np.roll(steps, 1, axis=0)
        turns.append(ring[:-1][before[:, 0] * after[:, 1] < before[:, 1] * after[:, 0]])
    return np.concatenate([np.empty((0, 4)), *edges]), np.concatenate(turns)


def terrain_of(brief: Brief) -> Terrain:
    shapes = [each.shape for each in brief.plantings]
    places = np.vstack(
        [brief.supply.place, shapely.get_coordinates(shapes), *(it.path.points for it in brief.kept_mains)]
    )
    reach = np.ptp(places, axis=0)
    cell = max(math.sqrt(reach.prod()) / _CELLS, reach.max() / 4 / _CELLS, _LEAST_CELL_M)
    low = places.min(axis=0) - 8 * cell
    x, y = np.meshgrid(
        *(start + cell * np.arange(int(each / cell) + 18) for start, each in zip(low, reach, strict=True))
    )
    cells = np.zeros(x.shape, CELL)
    cells["level"], cells["field"] = brief.land.elevation(np.column_stack((x.ravel(), y.ravel()))).reshape(x.shape), -1
    for index, planting in enumerate(brief.plantings):
        inner = planting.shape.buffer(-max(_EDGE_M, planting.slack_m, 0.75 * cell))
        west, south, east, north = planting.shape.bounds
        box = (x >= west) & (x <= east) & (y >= south) & (y <= north)
        cells["field"][box] = np.where(shapely.contains_xy(inner, x[box], y[box]), index, cells["field"][box])
    cells["inland"] = cell * np.asarray(distance_transform_edt(cells["field"] >= 0))
    fences, turns = _fences(brief)
    corners = shapely.get_coordinates([each.simplify(_EDGE_M) for each in shapes])
    levels = np.append(cells["level"][cells["field"] >= 0], brief.land.elevation(corners))
    heights = float(np.percentile(levels, 25)), float(levels.max())
    return Terrain(float(low[0]), float(low[1]), cell, cells, fences, turns, np.concatenate((turns, corners)), *heights)
