"""From a table of x, y and z to the points that a block's ground is made of."""

import math
from dataclasses import replace

import numpy as np
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import ConvexHull, Delaunay, QhullError

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.tables.columns import Column
from app.formats.tables.dimensions import SURVEY_FOOT, unit_in
from app.formats.tables.faults import Question, Remark, listed
from app.formats.tables.table import Row, Table
from app.parts.ground.globe import LATITUDE, LONGITUDE, ON_A_PLAN
from app.parts.ground.profile import ELEVATION, REPEATED_ROWS, SAME_PLACE
from app.parts.ground.thinning import TOLERANCE_M, thinning_notes

MOST_SURVEY_POINTS = 1000
"""On a page, whose address holds them. Map coordinates are long."""
X = Column(
    "x_m",
    "x",
    "easting, east, e, leste, este, coord x, utm e, utm x",
    quantity=U.LENGTH,
    made_from=ON_A_PLAN,
    is_place=True,
    seldom_over=1e6,
)
Y = Column(
    "y_m",
    "y",
    "northing, north, n, norte, coord y, utm n, utm y",
    quantity=U.LENGTH,
    made_from=ON_A_PLAN,
    is_place=True,
    leads_after_name=True,
)
Z = replace(ELEVATION, aliases=f"{ELEVATION.aliases}, z", fallbacks="h, height, rl, alt, altura, ellipsoidal height")
COLUMNS = (X, Y, Z)
_TOO_FEW = N_("A surface needs at least three points.")


def _points(rows: list[Row]) -> Floats:
    points = np.array([[row.values[column.name] for column in COLUMNS] for row in rows])
    return np.asarray(points - points.mean(axis=0))


def as_surface(table: Table) -> Table:
    """Each place once. Faults name the file's rows."""
    places: dict[tuple[float, float], Row] = {}
    repeats = []
    for row in table.rows:
        if (first := places.setdefault((row.values[X.name], row.values[Y.name]), row)) is row:
            continue
        if first.values != row.values:
            fault = Remark("same_place", SAME_PLACE, "file", row.values[X.name], quantity=U.LENGTH)
            raise Refusal(replace(fault, details={"other": first.number}, row=row.number, label=X.label))
        repeats.append(row.number)
    rows = list(places.values())
    if len(rows) < 3:
        raise Refusal(Remark("too_short", _TOO_FEW, value=len(rows), limit=3))
    plan = np.array(list(places))
    if np.ptp(plan, axis=0).max() < 0.2 and np.abs(plan).max() <= 180:
        raise _which_is_latitude(table)
    notes = [Remark("repeated_rows", REPEATED_ROWS, value=listed(repeats))] if repeats else []
    return replace(table, rows=rows, notes=(*table.notes, *notes))


def _which_is_latitude(table: Table) -> Refusal:
    text = N_("These look like degrees of latitude and longitude. Choose which is which.")
    x, y, z = (table.sources[column.name] for column in COLUMNS)
    if x.letter == y.letter:
        return Refusal(Remark("too_short", _TOO_FEW, value=1, limit=3))
    label = N_("Latitude: {value}, longitude: {limit}")
    choices = {
        f"{LATITUDE.name}={north.letter},{LONGITUDE.name}={east.letter},{Z.name}={z.letter}": Remark(
            "", label, value=north.title, limit=east.title
        )
        for north, east in ((y, x), (x, y))
    }
    return Question("columns", Remark("degrees", text), choices)


def _kept_points(points: Floats, most: int) -> tuple[list[int], float]:
    """From the outline on, each triangle's worst-fitted point is added in turn. Also gives the largest gap left."""
    plan, outline = points[:, :2], ConvexHull(points[:, :2]).vertices
    kept = outline[:: -(-2 * len(outline) // most)].tolist()
    while True:
        triangles = Delaunay(plan[kept])
        gaps = np.nan_to_num(np.abs(LinearNDInterpolator(triangles, points[kept, 2])(plan) - points[:, 2]))
        if gaps.max() <= TOLERANCE_M or len(kept) >= most:
            return sorted(kept), float(gaps.max())
        worst_first = np.argsort(-gaps)[: np.count_nonzero(gaps > TOLERANCE_M)]
        one_each = np.sort(np.unique(triangles.find_simplex(plan)[worst_first], return_index=True)[1])
        kept += worst_first[one_each[: min(len(kept) // 2 + 1, most - len(kept))]].tolist()


def as_short_surface(table: Table) -> Table:
    table = as_surface(table)
    if (unit := unit_in(table.sources[X.name].unit, "m")) and math.isclose(unit.size, SURVEY_FOOT):
        text = N_(
            "The file is in US survey feet. Its coordinates were converted, and differ from the surveyor's even in "
            "feet: give the manifold's start as the points are shown here."
        )
        table = replace(table, notes=(*table.notes, Remark("survey_feet", text)))
    if len(table.rows) <= MOST_SURVEY_POINTS:
        return table
    try:
        kept, gap = _kept_points(_points(table.rows), MOST_SURVEY_POINTS)
    except QhullError:
        text = N_("These points lie on one line, so they do not describe a surface.")
        raise Refusal(Remark("survey_on_a_line", text)) from None
    notes = thinning_notes(len(table.rows), len(kept), gap)
    return replace(table, rows=[table.rows[index] for index in kept], notes=(*table.notes, *notes))
