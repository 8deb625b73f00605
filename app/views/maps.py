"""A chart whose background is coloured by a third quantity."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.base.voice import Voice
from app.engine.compiled import Floats
from app.views.charts import Axis, Chart
from app.views.records import Cell

SHADES = ("#f6eedd", "#c5e2d2", "#4ea8c4", "#0b3d6b")
"""Pale to dark, so that it reads the same without colour."""


@dataclass(frozen=True, kw_only=True)
class Map(Chart):
    """`values` has a row for each of `ys` and a column for each of `xs`, and NaN where there is nothing."""

    xs: Floats
    ys: Floats
    values: Floats
    value: Axis
    limits: tuple[float, float]  # of the colour scale
    edge: Floats | None = None  # on paper, a line is drawn where this is zero
    y_down: bool = False
    comparable: bool = False

    @property
    def is_flat(self) -> bool:
        """It would fill under half of the narrowest `colour_range`, as compensating emitters' flows do."""
        low, high = self.limits
        return high - low <= max(0.005 * abs(high), 1e-9)

    def grid(self, voice: Voice) -> tuple[Floats, Floats, Floats]:
        """In the reader's units."""
        return self.x.shown(self.xs, voice), self.y.shown(self.ys, voice), self.value.shown(self.values, voice)

    def colour_range(self, voice: Voice) -> tuple[float, float]:
        """Never so narrow that rounding error shows as colour."""
        low, high = (voice.convert(each, self.value.quantity) for each in self.limits)
        room = max(0.01 * abs(high) - (high - low), 1e-9) / 2
        return low - room, high + room

    def rows(self, voice: Voice) -> list[Sequence[Cell]]:
        xs, ys, values = self.grid(voice)
        header = [voice.heading(axis.label, axis.quantity) for axis in (self.x, self.y, self.value)]
        return [header, *((xs[i], ys[j], values[j, i]) for j, i in np.argwhere(np.isfinite(values)))]

    def figure(self, voice: Voice) -> dict[str, Any]:
        figure, (xs, ys, values), (low, high) = super().figure(voice), self.grid(voice), self.colour_range(voice)
        unit = voice.unit(self.value.quantity)
        x_unit, y_unit = voice.symbol(self.x.quantity), voice.symbol(self.y.quantity)
        colours = {
            "type": "heatmap",
            "x": xs.round(4).tolist(),
            "y": ys.round(4).tolist(),
            "z": [[each if each == each else None for each in row] for row in values.round(unit.decimals + 1).tolist()],
            "zmin": low,
            "zmax": high,
            "colorscale": [[index / (len(SHADES) - 1), shade] for index, shade in enumerate(SHADES)],
            "colorbar": {"thickness": 12, "outlinewidth": 0, "title": {"text": unit.symbol}},
            "hoverongaps": False,
            "hovertemplate": f"%{{x:.4~r}} {x_unit}; %{{y:.4~r}} {y_unit}: %{{z}} {unit.symbol}<extra></extra>",
        }
        for name in "xaxis", "yaxis":
            figure["layout"][name] |= {"showgrid": False, "zeroline": False}
        return figure | {"data": [colours, *figure["data"]]}
