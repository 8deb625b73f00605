"""A `Drawing` as SVG whose units are millimetres of paper, so that its scale is exact."""

import html
import math
from collections.abc import Iterable, Iterator

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.base import units as U
from app.base.voice import Voice
from app.engine.compiled import Floats
from app.formats.maps.layers import one_line
from app.formats.pdf.fonts import MAIN
from app.formats.pdf.lettering import BOLD, LEADING, SIZES, Lettering, Spot, extent
from app.formats.pdf.scales import round_below
from app.views.drawings import Drawing, Grid, Label, Sign, Stroke

BORDER_MM, ROWS_COLOUR = 4.0, "#7f9487"
"""Around the map, for the grid's figures."""
_INK, _PIPE_MM, _CROWD = "#1c2630", 0.4, 60
_SIGNS: dict[Sign, str] = {
    "source": '<path d="M-1.7-1.7h3.4v3.4h-3.4z" fill="#0b3f9e" stroke="#fff" stroke-width=".3"/>',
    "valve": f'<path d="M-1.5-1v2l3-2v2z" fill="#fff" stroke="{_INK}" stroke-width=".35" stroke-linejoin="round"/>',
    "air_valve": f'<path d="M0 0v-1.6m-.9 0h1.8L0-3.1z" fill="#ff9d2e" stroke="{_INK}" stroke-width=".18"/>',
    "flush_valve": f'<path d="M-.8-.8h1.6v1.6h-1.6z" fill="#19c3d6" stroke="{_INK}" stroke-width=".2"/>',
    "joint": f'<circle r=".5" fill="#fff" stroke="{_INK}" stroke-width=".22"/>',
    "check": '<circle r="1.3" fill="#fff" stroke="#c4161c" stroke-width=".35"/><circle r=".5" fill="#c4161c"/>',
}


def _svg(width: float, height: float, parts: Iterable[str]) -> str:
    box = f'width="{width:.4f}mm" height="{height:.4f}mm" viewBox="0 0 {width:.4f} {height:.4f}"'
    return f"""<svg xmlns="http://www.w3.org/2000/svg" {box} font-family="'{MAIN}'">{"".join(parts)}</svg>"""


def _path(lines: Iterable[Floats], style: str) -> str:
    steps = "".join("M" + " ".join(f"{x:.2f} {y:.2f}" for x, y in each.tolist()) for each in lines)
    return f'<path d="{steps}" {style}/>' if steps else ""


def _pen(colour: str, width: float, dashes: str = "") -> str:
    ends = f'stroke-dasharray="{dashes}"' if dashes else 'stroke-linejoin="round"'
    return f'fill="none" stroke="{colour}" stroke-width="{width:g}" {ends}'


def _text(text: str, x: float, y: float, size: float, style: str = "") -> str:
    place = f'x="{x:.2f}" y="{y + 0.36 * size:.2f}" font-size="{size:g}" text-anchor="middle"'
    return f"<text {place} {style}>{html.escape(one_line(text))}</text>"


def _written(label: Label, spot: Spot) -> str:
    size, (wide, high), lines = SIZES[label.style], extent(spot.text, label.style), spot.text.split("\n")
    colour = label.colour or ("#7a5c33" if label.style == "height" else _INK)
    style = f'fill="{colour}"' + ' font-weight="bold"' * (label.style in BOLD)
    texts = (_text(each, 0, (at + 0.5) * LEADING * size - high / 2, size, style) for at, each in enumerate(lines))
    leader = ""
    if spot.to:
        edge = np.clip(spot.to, (spot.x - wide / 2, spot.y - high / 2), (spot.x + wide / 2, spot.y + high / 2))
        leader = _path([np.array([edge, spot.to])], _pen(colour, 0.13))
    behind = f'x="{-wide / 2:.2f}" y="{-high / 2:.2f}" width="{wide:.2f}" height="{high:.2f}"'
    moved = f"translate({spot.x:.2f} {spot.y:.2f}) rotate({math.degrees(spot.angle):.1f})"
    return f'{leader}<g transform="{moved}"><rect {behind} fill="#fff" fill-opacity=".8"/>{"".join(texts)}</g>'


def sign_svg(sign: Sign) -> str:
    """For a legend."""
    return _svg(7, 3.6, [f'<g transform="translate(3.5 {3.3 if sign == "air_valve" else 1.8})">{_SIGNS[sign]}</g>'])


def line_svg(colour: str, width: float, dashes: str = "") -> str:
    return _svg(7, 3.6, [_path([np.array([[0, 1.8], [7, 1.8]])], _pen(colour, width, dashes))])


class Sheet:
    """The drawing in the middle of a piece of paper, inside a `border`."""

    def __init__(self, drawing: Drawing, size: Floats, mm_per_m: float, border: float = BORDER_MM) -> None:
        self.drawing, self.size, self.mm_per_m, self.border = drawing, size, mm_per_m, border
        self._middle, self._steps = drawing.bounds.mean(axis=0), mm_per_m * np.array([1, -1])
        self.window = shapely.box(border, border, *(size - border).tolist())
        self._seen = self._on_ground(np.array([[border, size[1] - border], [size[0] - border, border]])).ravel()

    def _on_paper(self, places: Floats) -> Floats:
        return np.asarray((places - self._middle) * self._steps + self.size / 2)

    def _on_ground(self, places: Floats) -> Floats:
        return np.asarray((places - self.size / 2) / self._steps + self._middle)

    def _clipped(self, shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shapely.clip_by_rect(shape, *self._seen.tolist()), self._on_paper)

    def shows(self, what: Stroke | Floats) -> bool:
        return not self._clipped(what.lines if isinstance(what, Stroke) else shapely.MultiPoint(what)).is_empty

    def _lines(self) -> Iterator[str]:
        drawing, every = self.drawing, self.drawing.one_row_in(self.mm_per_m)
        for tint in drawing.tints:
            yield _path(map(self._on_paper, tint.rings), f'fill="{tint.colour}" fill-opacity=".75"')
        rows = (line for each in drawing.rows for line in self._on_paper(each.ends[(each.numbers - 1) % every == 0]))
        yield _path(rows, _pen(ROWS_COLOUR, 0.06))
        for each in drawing.strokes:
            parts = shapely.get_parts(self._clipped(each.lines).simplify(0.02))
            yield _path(map(shapely.get_coordinates, parts), _pen(each.colour, each.width, each.dashes))

    def _signs_and_labels(self, room: Lettering) -> Iterator[str]:
        for marks in self.drawing.marks:
            places = shapely.get_coordinates(self._clipped(shapely.MultiPoint(marks.places)))
            size = 0.6 if len(places) > _CROWD else 1
            for x, y in places.tolist():
                yield f'<g transform="translate({x:.2f} {y:.2f}) scale({size})">{_SIGNS[marks.sign]}</g>'
                up, half = 2.2 * size * (marks.sign == "air_valve"), size * (0.5 if marks.sign == "joint" else 1.3)
                room.take(shapely.box(x - half, y - up - half, x + half, y - up + half))
        for label in self.drawing.labels:
            longest = max(shapely.get_parts(self._clipped(label.of)), key=lambda each: each.length, default=None)
            if longest and (spot := room.place(label, longest)):
                yield _written(label, spot)

    def _ticks(self, grid: Grid, voice: Voice) -> Iterator[str]:
        """Each edge has its own, as a UTM grid lies a little askew of true north."""
        low, high = np.full(2, self.border), self.size - self.border
        for axis, (edge, way) in ((axis, it) for axis in (0, 1) for it in ((low, -1), (high, 1))):
            ends = np.array([edge, edge])
            ends[:, axis] = low[axis], high[axis]
            first, last = grid.place(self._on_ground(ends))[:, axis].tolist()
            step = round_below(60 * abs(last - first) / (high - low)[axis])
            for number in range(math.ceil(min(first, last) / step), math.floor(max(first, last) / step) + 1):
                at, out = ends[0] + (ends[1] - ends[0]) * (number * step - first) / (last - first), np.eye(2)[1 - axis]
                yield _path([np.array([at, at - 2 * way * out])], _pen(_INK, 0.2))
                if low[axis] + 7 < at[axis] < high[axis] - 7:
                    x, y = (at + way * out * self.border / 2).tolist()
                    turned = f'transform="rotate(-90 {x:.2f} {y:.2f})"' * axis
                    yield _text(voice.amount(number * step), x, y, 1.9, f'fill="#566370" {turned}')

    def _scale_and_north(self, grid: Grid, voice: Voice, room: Lettering) -> Iterator[str]:
        """In whichever corner has least under it."""
        unit, edge = voice.unit(U.LENGTH).size, self.border + 2.5
        length = unit * round_below(min(45, self.size[0] / 6) / self.mm_per_m / unit)
        wide, high = (bar := length * self.mm_per_m) + 19, 10
        under = [shapely.MultiLineString([*map(self._on_paper, each.rings)]).convex_hull for each in self.drawing.tints]
        under.append(room.pipes.buffer(3, 1))
        corners = [(x, y) for y in (self.size[1] - edge - high, edge) for x in (edge, self.size[0] - edge - wide)]
        boxes = [shapely.box(x, y, x + wide, y + high) for x, y in corners]
        room.take(box := min(boxes, key=lambda it: shapely.area(shapely.intersection(it, under)).sum()))
        yield f'<g transform="translate({box.bounds[0]:.2f} {box.bounds[1]:.2f})" fill="{_INK}">'
        yield f'<rect width="{wide:.2f}" height="{high}" fill="#fff" fill-opacity=".85"/>'
        yield '<path d="M3.5 3.4l1.7 6-1.7-1.5-1.7 1.5z"/>'
        yield _text("N" if grid.is_on_the_globe else "y", 3.5, 1.7, 2.7, 'font-weight="bold"')
        for at in range(4):
            piece = f'x="{10 + at * bar / 4:.3f}" y="6.5" width="{bar / 4:.3f}" height="1.3"'
            yield f'<rect {piece} fill="{"#fff" if at % 2 else _INK}" stroke="{_INK}" stroke-width=".15"/>'
        yield _text("0", 10, 4.5, 2.1) + _text(voice.amount(length, U.LENGTH), 10 + bar, 4.5, 2.1) + "</g>"

    def bare(self) -> str:
        return _svg(self.size[0], self.size[1], self._lines())

    def svg(self, grid: Grid, voice: Voice) -> str:
        pipes = [self._clipped(each.lines) for each in self.drawing.strokes if each.width >= _PIPE_MM]
        room = Lettering(self.window, shapely.MultiLineString([*shapely.get_parts(pipes)]))
        corner = list(self._scale_and_north(grid, voice, room))
        frame = _path([shapely.get_coordinates(self.window)], _pen(_INK, 0.2))
        parts = *self._lines(), *corner, *self._signs_and_labels(room), frame, *self._ticks(grid, voice)
        return _svg(self.size[0], self.size[1], parts)
