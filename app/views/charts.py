"""Charts as data, in metric units. From one description come the Plotly figure and the table to download.

Figures are plain dictionaries: building them through Plotly's own classes takes longer than the solve.
"""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from app.base.units import Quantity
from app.base.voice import Voice
from app.engine.compiled import Floats
from app.views.records import Cell

# The accent, then Okabe and Ito's colours, which stay apart under colour blindness. Dashes differ as well.
COLOURS = ("#0b6a8f", "#d55e00", "#009e73", "#cc79a7", "#b07800", "#56b4e9", "#333333", "#7a5195")
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "solid", "dash", "dot")
BAND_COLOUR, MARK_COLOUR = "#009e73", "#b3261e"
MARKS = {"mark": "diamond", "peak": "triangle-up", "valve": "square"}
Style = Literal["line", "points", "both", "mark", "peak", "valve", "pipe", "area", "faint", "bars"]
_MOST_POINTS = 1200


@dataclass(frozen=True)
class Axis:
    label: str
    quantity: Quantity
    from_zero: bool = False
    log: bool = False
    down: bool = False  # it grows downwards, as a depth does
    ticks: Sequence[str] = ()  # the names of 0, 1, 2…, in the reader's language

    def shown(self, values: Sequence[float] | Floats, voice: Voice) -> Floats:
        """In the reader's unit."""
        unit = voice.unit(self.quantity)
        return np.asarray(np.divide(values, unit.size) + unit.zero)


@dataclass(frozen=True)
class Series:
    """`name` is already in the reader's language. `colour` indexes `COLOURS`."""

    name: str
    x: Sequence[float] | Floats
    y: Sequence[float] | Floats
    colour: int = 0
    style: Style = "line"

    @property
    def dash(self) -> str:
        return "solid" if self.style == "pipe" else DASHES[self.colour % len(DASHES)]

    @property
    def hex_colour(self) -> str:
        return {"mark": MARK_COLOUR, "peak": COLOURS[1]}.get(self.style) or COLOURS[self.colour % len(COLOURS)]


@dataclass(frozen=True)
class Band:
    name: str
    low: float
    high: float


@dataclass(frozen=True)
class Chart:
    id: str
    title: str
    x: Axis
    y: Axis
    series: list[Series]
    bands: list[Band] = field(default_factory=list)
    comparable: bool = True  # its first series alone can stand for the design beside others
    height_mm: float | None = None  # with one, it takes the whole width of the paper
    to_scale: bool = False  # both axes have one scale, so that a shape is true

    def points(self, series: Series, voice: Voice) -> tuple[Floats, Floats]:
        """A series in the reader's units."""
        return self.x.shown(series.x, voice), self.y.shown(series.y, voice)

    def rows(self, voice: Voice) -> list[Sequence[Cell]]:
        rows: list[Sequence[Cell]] = [
            [voice.say("Series"), *(voice.heading(axis.label, axis.quantity) for axis in (self.x, self.y))]
        ]
        for series in self.series:
            if series.style not in MARKS:
                points = zip(*self.points(series, voice), strict=True)
                rows += [
                    (series.name, self.x.ticks[int(x)] if self.x.ticks else x, y)
                    for x, y in points
                    if y == y or not self.x.ticks
                ]
        return rows

    def figure(self, voice: Voice) -> dict[str, Any]:
        shapes: list[dict[str, Any]] = [
            {
                "type": "rect",
                "xref": "paper",
                "x0": 0,
                "x1": 1,
                "y0": voice.convert(band.low, self.y.quantity),
                "y1": voice.convert(band.high, self.y.quantity),
                "fillcolor": f"{BAND_COLOUR}1a",
                "line": {"width": 1, "color": f"{BAND_COLOUR}99"},
                "layer": "below",
                "name": band.name,
                "showlegend": True,
            }
            for band in self.bands
        ]
        layout: dict[str, Any] = {
            "xaxis": plotly_axis(self.x, voice),
            "yaxis": plotly_axis(self.y, voice),
            "shapes": shapes,
            "showlegend": len(self.series) + len(shapes) > 1,
            "separators": voice.decimal_mark + voice.thousands_mark,
        }
        layout["xaxis"] |= {"scaleanchor": "y"} if self.to_scale else {}
        traces = [self._trace(series, voice) for series in self.series]
        if shapes:  # Plotly would end the axis right on the band's edge, which hides it
            edges = [edge for shape in shapes for edge in (shape["y0"], shape["y1"])]
            values = [*edges, *(y for trace in traces for y in trace["y"] if y is not None)]
            room = 0.08 * (max(values) - min(values))
            layout["yaxis"]["range"] = [min(values) - room, max(values) + room]
        return {"data": traces, "layout": layout}

    def _trace(self, series: Series, voice: Voice) -> dict[str, Any]:
        x, y = thinned(*self.points(series, voice))
        x_unit, y_unit = voice.symbol(self.x.quantity), voice.symbol(self.y.quantity)
        colour = series.hex_colour
        if series.style == "area":  # its points run around the outline
            shading = {"mode": "none", "fill": "toself", "fillcolor": f"{colour}1f", "hoverinfo": "skip"}
            return {"type": "scatter", "name": series.name, "x": _rounded(x), "y": _rounded(y)} | shading
        across = "%{x}" if self.x.ticks else f"%{{x:.4~r}} {x_unit}"
        hover = f"{across}: %{{y:.4~r}} {y_unit}"
        if series.style == "bars":
            bars = {"type": "bar", "marker": {"color": colour}, "hovertemplate": hover}
            return bars | {"name": series.name, "x": _rounded(x), "y": _rounded(y)}
        marker: dict[str, object] = {"size": 7}
        if series.style in MARKS:
            marker = {"symbol": MARKS[series.style], "size": 12, "line": {"color": "#fff", "width": 1}}
        return {
            "type": "scatter",
            "mode": {"line": "lines" if len(x) > 1 else "markers", "both": "lines+markers", "pipe": "lines"}.get(
                series.style, "markers"
            ),
            "name": html.escape(series.name, quote=False),  # Plotly reads tags in names
            "x": _rounded(x),
            "y": _rounded(y),
            "line": {"color": colour, "width": 2.2, "dash": series.dash},
            "marker": {"color": colour, **marker},
            "cliponaxis": series.style not in MARKS,
            "hovertemplate": hover,
        } | ({"mode": "lines", "opacity": 0.35, "showlegend": self.is_named(series)} if series.style == "faint" else {})

    def is_named(self, series: Series) -> bool:
        """The legend names a faint line only if no full line has its colour."""
        full = (other.style == "line" and other.colour == series.colour for other in self.series)
        return series.style != "faint" or not any(full)


def plotly_axis(axis: Axis, voice: Voice) -> dict[str, Any]:
    drawn: dict[str, Any] = {
        "title": {"text": voice.heading(axis.label, axis.quantity), "font": {"size": 12}, "standoff": 8},
        "type": "log" if axis.log else "linear",
        "rangemode": "tozero" if axis.from_zero else "normal",
    }
    drawn |= {"exponentformat": "power"} if axis.log else {}
    drawn |= {"autorange": "reversed"} if axis.down else {}
    return drawn | ({"tickvals": list(range(len(axis.ticks))), "ticktext": list(axis.ticks)} if axis.ticks else {})


def _rounded(values: Floats) -> list[float | None]:
    return [float(f"{value:.6g}") if value == value else None for value in values.tolist()]


def thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """At most about `_MOST_POINTS`, keeping both ends and the highest and lowest of every stretch."""
    if len(x) <= _MOST_POINTS:
        return x, y
    size = -(-2 * len(x) // _MOST_POINTS)
    stretches = np.pad(y, (0, -len(y) % size), mode="edge").reshape(-1, size)
    starts = size * np.arange(len(stretches))
    keep = np.unique([0, len(x) - 1, *(starts + stretches.argmin(axis=1)), *(starts + stretches.argmax(axis=1))])
    return x[keep], y[keep]
