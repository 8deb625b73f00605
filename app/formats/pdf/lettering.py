"""Finding room for a drawing's labels. Everything is in millimetres of paper, with y down."""

import math
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from app.views.drawings import Label

SIZES = {"block": 2.9, "small_block": 1.7, "name": 2.3, "pipe": 2.05, "height": 1.8, "row": 2.0}
BOLD, LEADING = ("block", "small_block", "name"), 1.2
_CELL, _SHARES = 20, (0.5, 0.35, 0.65, 0.2, 0.8)
_WAYS = [(math.cos(math.radians(it)), math.sin(math.radians(it))) for it in (-35, 35, -145, 145, 0, 180, -90, 90)]


class Spot(NamedTuple):
    """Of a text's middle. `to` is where its leader goes, if it has one."""

    text: str
    x: float
    y: float
    angle: float = 0.0
    to: tuple[float, float] | None = None


def _em(character: str) -> float:
    """About DejaVu Sans's."""
    if character in "mwMW@" or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.34 if character in " \u00a0.,:;·/iljIft" else 0.65


def extent(text: str, style: str) -> tuple[float, float]:
    lines, size = text.split("\n"), SIZES[style]
    wide = max(sum(map(_em, each)) for each in lines) * (1.1 if style in BOLD else 1)
    return size * (wide + 0.3), size * LEADING * len(lines)


def _box(spot: Spot, style: str) -> shapely.Polygon:
    (wide, high), cos, sin = extent(spot.text, style), math.cos(spot.angle), math.sin(spot.angle)
    corners = ((x * wide / 2, y * high / 2) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    return shapely.polygons([(spot.x + x * cos - y * sin, spot.y + x * sin + y * cos) for x, y in corners])


def _around(text: str, style: str, at: BaseGeometry, gaps: Sequence[float], *, led: bool) -> Iterator[Spot]:
    (wide, high), (x, y) = extent(text, style), at.bounds[:2]
    for gap, (cos, sin) in product(gaps, _WAYS):
        right, down = (0 if abs(it) < 0.1 else math.copysign(0.5, it) for it in (cos, sin))
        yield Spot(text, x + gap * cos + right * wide, y + gap * sin + down * high, to=(x, y) if led else None)


def _along(text: str, style: str, line: BaseGeometry) -> Iterator[Spot]:
    (wide, high), length = extent(text, style), line.length
    if style == "row":
        (x0, y0), (x, y) = line.coords[0], line.coords[-1]
        cos, sin = (x - x0) / length, (y - y0) / length
        gap = 0.8 + min(wide / max(abs(cos), 1e-6), high / max(abs(sin), 1e-6)) / 2
        yield Spot(text, x + gap * cos, y + gap * sin)
        return
    for share in _SHARES if style.endswith("block") or wide < 1.15 * length else ():
        if style.endswith("block"):
            yield Spot(text, *line.interpolate(share * length).bounds[:2])
        elif share == 0.5 or wide / 2 < min(share, 1 - share) * length:
            (x0, y0), (x1, y1) = (line.interpolate(max(share * length + it * wide, 0)).bounds[:2] for it in (-0.4, 0.4))
            angle = (math.atan2(y1 - y0, x1 - x0) + math.pi / 2) % math.pi - math.pi / 2
            for aside in (0,) if style == "height" else (high / 2 + 0.7, -high / 2 - 0.7):
                yield Spot(
                    text, (x0 + x1) / 2 + aside * math.sin(angle), (y0 + y1) / 2 - aside * math.cos(angle), angle
                )


class Lettering:
    """Labels keep within the `window` and off what is taken, and off the `pipes` where they can."""

    def __init__(self, window: shapely.Polygon, pipes: BaseGeometry) -> None:
        self.window, self.pipes = window, pipes
        self._taken = defaultdict[tuple[int, int], list[BaseGeometry]](list)
        shapely.prepare([window, pipes])

    def _cells(self, shape: BaseGeometry) -> Iterator[list[BaseGeometry]]:
        left, top, right, bottom = (int(each // _CELL) for each in shape.bounds)
        return (self._taken[each] for each in product(range(left, right + 1), range(top, bottom + 1)))

    def take(self, shape: BaseGeometry) -> None:
        for each in self._cells(shape):
            each.append(shape)

    def _first(self, spots: Iterator[Spot], style: str, *, off_pipes: bool) -> Spot | None:
        for spot in spots:
            box = _box(spot, style)
            if not self.window.contains(box) or (off_pipes and self.pipes.intersects(box)):
                continue
            if not any(each and shapely.intersects(box, each).any() for each in self._cells(box)):
                self.take(box)
                if spot.to:
                    self.take(shapely.LineString([(spot.x, spot.y), spot.to]))
                return spot
        return None

    def place(self, label: Label, of: BaseGeometry) -> Spot | None:
        """`of` is the label's point or line, on the paper."""
        style, is_line = label.style, of.length > 0

        def near() -> Iterator[Spot]:
            for text in label.texts:
                yield from _along(text, style, of) if is_line else _around(text, style, of, (2, 3.2), led=False)

        found = self._first(near(), style, off_pipes=True)
        if found or not label.is_needed:
            return found
        at = of.interpolate(of.length * (1 if style == "row" else 0.5)) if is_line else of
        return self._first(
            _around(label.texts[-1], style, at, (4, 7, 11, 16, 22), led=True), style, off_pipes=True
        ) or self._first(near(), style, off_pipes=False)
