"""What a crew builds from. Places are in a site's metres, and words are in the reader's language."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol, runtime_checkable

from shapely.geometry.base import BaseGeometry

from app.engine.compiled import Floats
from app.views.pieces import Table
from app.views.plans import Tint

Sign = Literal["source", "valve", "air_valve", "flush_valve", "joint", "check"]
_CLOSEST_ROWS_MM = 0.8


class Stroke(NamedTuple):
    """`width` and `dashes` are millimetres of paper. One with a `name` is in the legend."""

    lines: BaseGeometry
    colour: str
    width: float
    name: str = ""
    dashes: str = ""


class Rows(NamedTuple):
    """`ends` has both ends of each lateral, and `numbers` has its row's."""

    ends: Floats
    numbers: Floats
    spacing_m: float


class Marks(NamedTuple):
    sign: Sign
    name: str
    places: Floats


class Label(NamedTuple):
    """The first of its `texts` that fits is written, by a point or along a line.

    One that `is_needed` and fits nowhere stands further off, with a line to its place.
    """

    texts: Sequence[str]
    of: BaseGeometry
    style: Literal["block", "small_block", "name", "pipe", "height", "row"]
    colour: str = ""
    is_needed: bool = False


class Grid(NamedTuple):
    """`place` gives rows of the coordinates that are written, which are in `unit`."""

    name: str
    unit: str
    place: Callable[[Floats], Floats]
    is_on_the_globe: bool


@dataclass(frozen=True, kw_only=True)
class Drawing:
    """`bounds` are the south-west and north-east corners of what must show. The earlier `labels` are placed first."""

    bounds: Floats
    tints: Sequence[Tint] = ()
    rows: Sequence[Rows] = ()
    strokes: Sequence[Stroke] = ()
    marks: Sequence[Marks] = ()
    labels: Sequence[Label] = ()

    def one_row_in(self, mm_per_m: float) -> int:
        """Any more would print as a solid colour."""
        return max((math.ceil(_CLOSEST_ROWS_MM / (each.spacing_m * mm_per_m)) for each in self.rows), default=1)


class Form(NamedTuple):
    """A table in which each of the `measured` columns has a blank under its figure."""

    title: str
    table: Table
    notes: Sequence[str] = ()
    measured: Sequence[int] = ()


class BlockSheet(NamedTuple):
    """`warning` is empty unless something is wrong with it. `key` shows where it is on the farm."""

    title: str
    warning: str
    drawing: Drawing
    key: Drawing
    facts: Sequence[tuple[str, str]]
    manifold: Form
    cuts: Form


class Size(NamedTuple):
    """A kind of pipe, as it is drawn, and the length of it."""

    colour: str
    name: str
    length: str


@dataclass(frozen=True, kw_only=True)
class Drawings:
    """`mark` is empty unless the design fails or is unfinished, which the `verdict` then explains."""

    mark: str
    verdict: str
    grid: Grid
    plan: Drawing
    sizes: Sequence[Size]
    schedule: Form
    blocks: Sequence[BlockSheet]
    steps: Sequence[str]
    readings: Sequence[Form]


@runtime_checkable
class Drawable(Protocol):
    def drawings(self) -> Drawings | None:
        """None if nothing is drawn yet."""
