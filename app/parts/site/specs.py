"""How a request describes places, outlines and ground."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.base.faults import invalid
from app.base.languages import N_
from app.base.schema import Name, Schema
from app.parts.ground.specs import Coordinate

MAX_RING_VERTICES, MAX_RINGS = 20_000, 500
MAX_GROUND_POINTS, MAX_GROUND_CELLS = 50_000, 250_000
"""Of the ground that a farm holds. A larger file is thinned to these as it is read."""
COARSE_INTERVAL_M, MAX_INTERVAL_M = 5, 1000
"""Between contours."""

Coordinates = Literal["wgs84", "plan"]
"""Longitude and latitude in degrees, or metres east and north on a local plan."""
Position = Annotated[list[Coordinate], Field(min_length=2, max_length=3)]
"""x and y. A third figure is ignored."""
Ring = Annotated[list[Position], Field(min_length=3, max_length=MAX_RING_VERTICES)]
Rings = Annotated[list[Ring], Field(min_length=1, max_length=MAX_RINGS)]
Level = Annotated[float, Field(ge=-1000, le=9000)]


class PolygonSpec(Schema):
    """As in GeoJSON: the outer ring, and then the holes."""

    type: Literal["Polygon"]
    coordinates: Rings

    @property
    def polygons(self) -> list[list[list[list[float]]]]:
        return [self.coordinates]


class MultiPolygonSpec(Schema):
    type: Literal["MultiPolygon"]
    coordinates: Annotated[list[Rings], Field(min_length=1, max_length=MAX_RINGS)]

    @property
    def polygons(self) -> list[list[list[list[float]]]]:
        return self.coordinates


OutlineSpec = Annotated[PolygonSpec | MultiPolygonSpec, Field(discriminator="type")]


class GridSpec(Schema):
    """Heights at the crossings of a grid that is square to the farm's coordinates."""

    origin: Position
    """Where the first height is: the south-west corner."""
    step: Annotated[list[Annotated[float, Field(ge=1e-8, le=10_000)]], Field(min_length=2, max_length=2)]
    """East and north, in the farm's coordinates."""
    elevations_m: Annotated[list[Annotated[list[Level | None], Field(min_length=2)]], Field(min_length=2)]
    """Rows from south to north, each from west to east. Null is a gap."""

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        rows, width = self.elevations_m, len(self.elevations_m[0])
        if (cells := len(rows) * width) > MAX_GROUND_CELLS:
            text = N_("The grid has {value} cells, and the most is {limit}.")
            raise invalid("too_many_cells", text, "elevations_m", cells, MAX_GROUND_CELLS)
        for index, row in enumerate(rows):
            if len(row) != width:
                text = N_("This row has {value} heights, and the first has {limit}.")
                raise invalid("ragged_grid", text, f"elevations_m.{index}", len(row), width)
        if all(each is None for row in rows for each in row):
            raise invalid("empty_grid", N_("The grid has no heights."), "elevations_m")
        return self


class GroundSpec(Schema):
    """Give `points` or a `grid`."""

    points: (
        Annotated[
            list[Annotated[list[Coordinate], Field(min_length=3, max_length=3)]],
            Field(min_length=1, max_length=MAX_GROUND_POINTS),
        ]
        | None
    ) = None
    """x, y and the elevation in metres, joined by triangles. One is level ground, and two are an even slope."""
    grid: GridSpec | None = None
    name: Name | None = None
    """Of the file that it came from."""
    resolution_m: Annotated[float, Field(gt=0, le=100_000)] | None = None
    """How far apart that file's heights are. If left out, it is measured from these, wherever there are pipes."""
    contour_interval_m: Annotated[float, Field(gt=0, le=MAX_INTERVAL_M)] | None = None
    """If its points were taken from contours. Close ones tell the ground well, however far apart they lie."""
    levelled: bool = False
    """The ground is known to be even between these heights and around them, so that a few are enough."""

    @model_validator(mode="after")
    def _is_one_ground(self) -> Self:
        self.require_one("points", "grid")
        for index, point in enumerate(self.points or ()):
            if not -1000 <= point[2] <= 9000:
                text = N_("No ground is {value} m above the sea. Check the units and the order of the columns.")
                raise invalid("not_an_elevation", text, f"points.{index}.2", point[2])
        return self
