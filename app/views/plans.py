"""A plan of a site for paper, in metres to the east and north, with both at one scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app.engine.compiled import Floats
from app.views.charts import Axis, Chart

FOOT_MM = 24
"""Of its height, for the legend and the scales under the map."""
Pen = Literal["contour", "major_contour", "unfed", "outline", "kept_out", "manifold", "main", "dry_main"]
Sign = Literal["joint", "valve", "source", "air_valve", "lowest", "highest"]


class Lines(NamedTuple):
    """`name` is for the legend, in the reader's language."""

    pen: Pen
    name: str
    lines: Sequence[Floats]


class Signs(NamedTuple):
    sign: Sign
    name: str
    places: Floats


class Wash(NamedTuple):
    """Straight lines that each water a strip. `values` has a row for each, spread evenly from its start to its end."""

    starts: Floats
    ends: Floats
    values: Floats
    width_m: float


class Words(NamedTuple):
    """They lie along a `heading`, or else beside their place."""

    text: str
    at: Floats
    style: Literal["name", "size", "height"]
    heading: Floats | None = None


@dataclass(frozen=True, kw_only=True)
class Plan(Chart):
    """`bounds` are its south-west and north-east corners. Of `words` that would collide, the earlier are kept."""

    bounds: Floats
    washes: Sequence[Wash]
    value: Axis
    limits: tuple[float, float] | None
    lines: Sequence[Lines]
    signs: Sequence[Signs]
    words: Sequence[Words]
    comparable: bool = False
