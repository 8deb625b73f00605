"""From latitude and longitude to metres, on the WGS 84 ellipsoid."""

import numpy as np

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.tables.columns import Column, Recipe
from app.formats.tables.faults import Remark
from app.formats.tables.table import Row

LATITUDE = Column(
    "latitude",
    N_("Latitude"),
    "lat, latitud, gps lat, gps latitude",
    kind="degrees",
    quantity=U.DEGREES,
    largest=90,
    is_place=True,
)
LONGITUDE = Column(
    "longitude",
    N_("Longitude"),
    "lon, long, lng, longitud, gps lon, gps longitude",
    kind="degrees",
    quantity=U.DEGREES,
    largest=360,
    is_place=True,
)
_RADIUS_M, _FLATTENING = 6_378_137.0, 1 / 298.257223563
_FARTHEST_M = 100_000


def _east_and_north(rows: list[Row]) -> Floats:
    """On the plane that touches the ellipsoid at the first point. Within 10 km, no length is 2 mm in 1 km short."""
    for row in rows:
        for column in LATITUDE, LONGITUDE:
            if abs(value := row.values[column.name]) > column.largest:
                text = N_("{value} is not in degrees. If it is a length, head the columns x and y.")
                raise Refusal(Remark("not_degrees", text, value=value, row=row.number, label=column.label))
    north, east = np.radians([[row.values[column.name] for row in rows] for column in (LATITUDE, LONGITUDE)])
    east -= east[0]
    squared = _FLATTENING * (2 - _FLATTENING)
    normal = _RADIUS_M / np.sqrt(1 - squared * np.sin(north) ** 2)
    ring = normal * np.cos(north)
    space = np.array([ring * np.cos(east), ring * np.sin(east), normal * (1 - squared) * np.sin(north)])
    space -= space[:, :1].copy()
    if (reach := np.linalg.norm(space, axis=0)).max() > _FARTHEST_M:
        text = N_("This point is more than 100 km from the first. Check its latitude and longitude.")
        raise Refusal(Remark("too_far", text, row=rows[int(np.argmax(reach > _FARTHEST_M))].number))
    return np.column_stack([space[1], space[2] * np.cos(north[0]) - space[0] * np.sin(north[0])])


def _with(rows: list[Row], **columns: Floats) -> list[Row]:
    made = zip(*((np.round(values, 3) + 0.0).tolist() for values in columns.values()), strict=True)
    angles = LATITUDE.name, LONGITUDE.name
    return [
        Row(row.number, dict(zip(columns, own, strict=True)) | {k: v for k, v in row.values.items() if k not in angles})
        for row, own in zip(rows, made, strict=True)
    ]


def _along(rows: list[Row]) -> list[Row]:
    steps = np.linalg.norm(np.diff(_east_and_north(rows), axis=0), axis=1)
    return _with(rows, distance_m=np.concatenate([[0], np.cumsum(steps)]))


def _on_a_plan(rows: list[Row]) -> list[Row]:
    x, y = _east_and_north(rows).T
    return _with(rows, x_m=x, y_m=y)


ALONG_A_TRACK = Recipe(
    (LATITUDE, LONGITUDE), _along, N_("Distances were measured from point to point, by latitude and longitude.")
)
ON_A_PLAN = Recipe(
    (LATITUDE, LONGITUDE),
    _on_a_plan,
    N_("Degrees of latitude and longitude were turned into distances east (x) and north (y) of the first point."),
)
