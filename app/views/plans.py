"""A plan of a site for paper, in metres to the east and north, with both at one scale."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app.engine.compiled import Floats
from app.views.charts import Axis, Chart

FOOT_MM = 24
"""Of its height, for the legend and the scales under the map."""
Pen = Literal["contour", "major_contour", "unfed", "outline", "kept_out", "manifold", "main", "dry_main"]
Sign = Literal["joint", "valve", "source", "air_valve", "lowest", "highest"]
_TINTS = "#a6d8f5", "#fbd38d", "#a8e0c2", "#f2bcd9", "#f7f19c", "#c9bdea", "#f5b49b", "#cfe3a0", "#9fd9dc", "#dcc7ab"


def tint_of(shift: int | None) -> str:
    """Pale, so that lines and words show on it. They repeat, so a block's words say its shift too."""
    return "#e3e6e9" if shift is None else _TINTS[(shift - 1) % len(_TINTS)]


def tells_apart(shifts: Iterable[int | None]) -> bool:
    """Whether a legend of their tints would be of use."""
    return len(distinct := set(shifts)) == len({*map(tint_of, distinct)})


class Tint(NamedTuple):
    """Holes run the other way round."""

    colour: str
    name: str
    rings: Sequence[Floats]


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
    """They lie along a `heading`, or else beside their place. An `area`'s stay level, and slide along it."""

    text: str
    at: Floats
    style: Literal["name", "size", "height", "area"]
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
    tints: Sequence[Tint] = ()
    comparable: bool = False
