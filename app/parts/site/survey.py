"""A table of surveyed points, as a drawing in the file's own coordinates and units."""

from dataclasses import replace

import numpy as np

from app.base.languages import N_
from app.formats.maps.contents import DEGREES, Drawing, Shape, path_of
from app.formats.tables.columns import Recipe
from app.formats.tables.dimensions import unit_in
from app.formats.tables.options import Options
from app.formats.tables.reader import read_clean
from app.formats.tables.table import Row, Table
from app.parts.ground.globe import LATITUDE, LONGITUDE
from app.parts.ground.surface import X, Y, Z


def _as_they_are(rows: list[Row]) -> list[Row]:
    return [
        Row(row.number, row.values | {X.name: row.values[LONGITUDE.name], Y.name: row.values[LATITUDE.name]})
        for row in rows
    ]


_IN_DEGREES = Recipe((LATITUDE, LONGITUDE), _as_they_are, N_("Latitude and longitude were read as WGS 84."))
_COLUMNS = replace(X, made_from=_IN_DEGREES), replace(Y, made_from=_IN_DEGREES), Z


def _unit_m(table: Table, name: str) -> float | None:
    """What the reader converted a column from, if the file or an answer says."""
    unit = unit_in(table.sources[name].unit, "m") if name in table.sources else None
    return unit.size if unit and (unit.size != 1 or name in table.with_unit) else None


def read_survey(content: bytes, options: Options) -> Drawing:
    table = read_clean(content, _COLUMNS, options)
    points = np.array([[row.values[each.name] for each in _COLUMNS] for row in table.rows])
    in_degrees = LATITUDE.name in table.rows[0].values
    unit_m, height_unit_m = None if in_degrees else _unit_m(table, X.name), _unit_m(table, Z.name)
    return Drawing(
        format="table",
        shapes=[Shape("points", [path_of(points / (unit_m or 1, unit_m or 1, height_unit_m or 1))])],
        system=DEGREES if in_degrees else "",
        is_plan=True,
        unit_m=unit_m,
        height_unit_m=height_unit_m,
        notes=[each for each in table.notes if each.code != "assumed_unit"],  # those are settled with the system
    )
