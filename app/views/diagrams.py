"""Charts that are not a plot of one quantity against another: stacked bars, and a sketch with words on it."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from app.base.voice import Voice
from app.views.charts import MARKS, Chart, plotly_axis
from app.views.records import Cell

SIDES = {"above": (0, 6), "below": (0, -4), "right": (9, 0)}
"""How far a label stands from its point, in pixels."""
_COLUMN_PX, _LINE_PX, _BAR_PX = 128, 44, 38


def _literal(text: str) -> str:
    """Plotly reads tags in its texts."""
    return html.escape(text, quote=False)


@dataclass(frozen=True, kw_only=True)
class Stack(Chart):
    """Each series is one part of every bar: its sizes are `x`, and `y` counts the `bars` from 0."""

    bars: Sequence[str]
    comparable: bool = False

    def rows(self, voice: Voice) -> list[Sequence[Cell]]:
        header: Sequence[Cell] = [
            voice.say(self.y.label),
            voice.say("Part"),
            voice.heading(self.x.label, self.x.quantity),
        ]
        sizes = {each.name: self.x.shown(each.x, voice).tolist() for each in self.series}
        return [header, *([bar, name, part[at]] for at, bar in enumerate(self.bars) for name, part in sizes.items())]

    def figure(self, voice: Voice) -> dict[str, Any]:
        bars = [
            {
                "type": "bar",
                "orientation": "h",
                "name": _literal(each.name),
                "x": self.x.shown(each.x, voice).round(4).tolist(),
                "y": list(each.y),
                "marker": {"color": each.hex_colour, "line": {"color": "#fff", "width": 1}},
                "texttemplate": "%{x:.1f}",
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textangle": 0,
                "hovertemplate": f"%{{x:.2f}} {voice.symbol(self.x.quantity)}",
            }
            for each in self.series
        ]
        names = {"tickvals": list(range(len(self.bars))), "ticktext": [_literal(each) for each in self.bars]}
        layout = {
            "barmode": "relative",
            "xaxis": plotly_axis(self.x, voice),
            "yaxis": names | {"autorange": "reversed", "showgrid": False, "zeroline": False},
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
            "uniformtext": {"mode": "hide", "minsize": 10},
            "separators": voice.decimal_mark + voice.thousands_mark,
            "height": 170 + _BAR_PX * len(self.bars),
        }
        return {"data": bars, "layout": layout}


class Label(NamedTuple):
    x: float
    y: float
    text: str
    side: Literal["above", "below", "right"]


@dataclass(frozen=True, kw_only=True)
class Sketch(Chart):
    """Not to scale: x counts `columns` from 0, and y `lines` downward from 0. A series with no name is in no legend.

    Its data is that of the `table`.
    """

    labels: Sequence[Label]
    columns: float
    lines: float
    table: Sequence[Sequence[Cell]]
    comparable: bool = False

    @property
    def x_range(self) -> tuple[float, float]:
        return -0.3, self.columns - 0.3

    @property
    def y_range(self) -> tuple[float, float]:
        return 0.9 - self.lines, 0.9

    def rows(self, voice: Voice) -> list[Sequence[Cell]]:
        return list(self.table)

    def figure(self, voice: Voice) -> dict[str, Any]:
        traces = [
            {
                "type": "scatter",
                "name": _literal(each.name),
                "showlegend": bool(each.name),
                "mode": "lines" if each.style == "pipe" else "markers",
                "x": [None if np.isnan(value) else value for value in each.x],
                "y": [None if np.isnan(value) else value for value in each.y],
                "line": {"color": each.hex_colour, "width": 2.5},
                "marker": {
                    "color": each.hex_colour,
                    "symbol": MARKS.get(each.style, "circle"),
                    "size": 8 + 4 * (each.style in MARKS),
                },
                "hoverinfo": "skip",
            }
            for each in self.series
        ]
        anchors = {"above": ("center", "bottom"), "below": ("center", "top"), "right": ("left", "middle")}
        words = [
            {"x": x, "y": y, "text": _literal(text).replace("\n", "<br>"), "showarrow": False, "font": {"size": 11}}
            | dict(zip(("xshift", "yshift", "xanchor", "yanchor"), (*SIDES[side], *anchors[side]), strict=True))
            | {"align": "left" if side == "right" else "center"}
            for x, y, text, side in self.labels
        ]
        layout = {
            "xaxis": {"visible": False, "range": self.x_range, "fixedrange": True},
            "yaxis": {"visible": False, "range": self.y_range, "fixedrange": True},
            "annotations": words,
            "showlegend": True,
            "width": max(round(_COLUMN_PX * self.columns), 420),
            "height": 40 + round(_LINE_PX * self.lines),
        }
        return {"data": traces, "layout": layout}
