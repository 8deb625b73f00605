"""What a map file is written from."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from app.engine.compiled import Floats

Geometry = Literal["Point", "LineString", "Polygon"]
_NOT_TEXT = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Shape(NamedTuple):
    """`parts` are a polygon's rings, any number of lines, or one point. `facts` are lines of text about it.

    A drawing, which has no room for those, writes its `note` after its name. Its `colour` overrides its layer's.
    """

    parts: Sequence[Floats]
    name: str = ""
    facts: Sequence[str] = ()
    elevation_m: float = 0.0
    note: str = ""
    colour: str = ""


class Layer(NamedTuple):
    """`colour` is as #rrggbb, and `weight` is in pixels. A drawing writes the names of one that `is_labelled`.

    A phone opens without one that `is_heavy`.
    """

    name: str
    geometry: Geometry
    colour: str
    weight: float
    shapes: Sequence[Shape]
    is_labelled: bool = True
    is_heavy: bool = False


def one_line(text: str) -> str:
    """Without what would end a line of a DXF, or has no place in XML."""
    return _NOT_TEXT.sub(" ", text)
