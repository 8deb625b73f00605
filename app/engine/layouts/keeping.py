"""What the designer has locked, as lines and nodes."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from app.engine.compiled import Floats
from app.engine.farms.joints import JOINS_WITHIN_M
from app.engine.farms.rows import Rows
from app.engine.layouts.brief import Bores, Brief, KeptBlock, KeptMain
from app.engine.layouts.records import FAR_M, LINE, MOST_POINTS, OVERHANG, Records

_TEE_EVERY_M, _MOST_TEES = 20.0, 12


class Stop(NamedTuple):
    """On a kept main, where a new one may leave it. `bore_m` is that which follows, if it is kept."""

    main: int
    place: Floats
    bore_m: float


def in_rows(rows: Rows, places: Floats) -> tuple[Floats, Floats]:
    """u and v."""
    along, across = (places.reshape(-1, 2) @ rows.axes.T).T
    return along, (across - rows.first_m) / rows.spacing_m


def bore_at(bores: Bores, distance_m: float) -> float:
    return next((bore for start, bore in reversed(bores) if start <= distance_m), bores[0][1] if bores else 0.0)


def _is_in_field(brief: Brief, block: KeptBlock, u: float, v: float) -> bool:
    planting = brief.plantings[block.field]
    rows, slack = planting.rows[0], planting.slack_m
    return bool(((np.abs(rows.rows - v) < 1) & (rows.starts_m - slack <= u) & (u <= rows.ends_m + slack)).any())


def line_of(brief: Brief, block: KeptBlock) -> Records:
    """A valve that stands outside its field keeps its manifold, as a new one would not reach it."""
    rows, found = brief.plantings[block.field].rows[0], np.zeros(1, LINE)
    u, v = in_rows(rows, block.drawn.takeoffs)
    v, first = np.unique(v.round(), return_index=True)
    line, u = found[0], u[first]
    line["field"], line["back"], line["forward"] = block.field, FAR_M, FAR_M
    pin = [float(each[0]) for each in in_rows(rows, block.valve)] if block.valve is not None else None
    if pin and not block.keeps_manifold and _is_in_field(brief, block, *pin):
        line["is_pinned"], line["pin_u"], line["pin_v"] = 1, *pin
        u, v = np.full(2, pin[0]), np.array([min(v[0], math.ceil(pin[1])), max(v[-1], math.floor(pin[1]))])
    else:
        is_right_forward = block.drawn.headings[0] @ rows.axes[0] > 0
        line["forward"], line["back"] = np.minimum(block.reach_m, FAR_M)[:: 1 if is_right_forward else -1]
        line["is_kept"], line["is_sized"], tolerance = 1, bool(block.bores), 0.05
        points = np.column_stack((u, v * rows.spacing_m)).repeat(2, axis=0)
        while len(points) > MOST_POINTS or tolerance == 0.05:
            points, tolerance = shapely.get_coordinates(shapely.LineString(points).simplify(tolerance)), 2 * tolerance
        u, v = points[:, 0], (points[:, 1] / rows.spacing_m).round()
    v[0], v[-1] = v[0] - OVERHANG, v[-1] + OVERHANG
    line["count"], line["u"][: len(u)], line["v"][: len(v)] = len(u), u, v
    return found


def stops_of(brief: Brief) -> list[Stop]:
    """Each main's in their order: its bends, its changes of size, its joints, and some between."""
    others = [brief.supply.place, *(each.valve for each in brief.kept_blocks if each.valve is not None)]
    others += [end for each in brief.kept_mains for end in each.path.points[[0, -1]]]

    def distances(main: KeptMain) -> Floats:
        path, line = main.path, shapely.LineString(main.path.points)
        joints = [each for each in others if line.distance(shapely.Point(each)) <= JOINS_WITHIN_M]
        bends = shapely.get_coordinates(line.simplify(JOINS_WITHIN_M))
        some = np.linspace(0, path.length_m, min(int(path.length_m / _TEE_EVERY_M), _MOST_TEES) + 2)
        found = [*map(path.nearest, (*joints, *bends, others[0])), *(start for start, _ in main.bores), *some]
        return np.unique(np.minimum(found, path.length_m).round(2))

    return [
        Stop(index, main.path.at([at])[0], bore_at(main.bores, at + 0.01))
        for index, main in enumerate(brief.kept_mains)
        for at in distances(main).tolist()
    ]
