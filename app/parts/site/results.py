"""What the routes that read a site's files answer."""

from typing import Literal

from app.base.schema import Result
from app.parts.imported import ImportNote
from app.parts.site.specs import Coordinates, GroundSpec, OutlineSpec

LikelyUse = Literal["field", "keep_out", "boundary"]


class ImportedField(Result):
    name: str
    """From the file, or else numbered."""
    layer: str
    """The layer or folder that it came from. Blank if the file has none."""
    area_ha: float
    """On the ellipsoid, or on the plan, less the holes."""
    outline: OutlineSpec
    likely_use: LikelyUse = "field"
    """Where outlines lie in another, either they are to be kept out or it is only their boundary."""


class ImportedLine(Result):
    name: str
    layer: str
    length_m: float
    path: list[list[float]]


class ImportedPoint(Result):
    name: str
    layer: str
    position: list[float]


class ImportedFields(Result):
    coordinates: Coordinates
    """Of every position here."""
    fields: list[ImportedField]
    """Empty if the file has only lines or points."""
    total_area_ha: float
    lines: list[ImportedLine]
    """Those that are not outlines. They may be mains."""
    points: list[ImportedPoint]
    """One may be the source."""
    notes: list[ImportNote]
    """What was assumed or repaired in reading the file."""


class ImportedGround(Result):
    coordinates: Coordinates
    ground: GroundSpec
    """Ready to be a farm's `ground`. A thinned grid's `resolution_m` is that of what is left."""
    min_elevation_m: float
    """With `max_elevation_m`, of the whole file, before it was cut or thinned."""
    max_elevation_m: float
    resolution_m: float | None
    """How far apart the file's heights are. Null for a single one."""
    notes: list[ImportNote]
