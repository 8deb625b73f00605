"""A `Plan`, drawn by matplotlib with its legend, its colours' scale, a scale bar and a north arrow."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import Formatter, MaxNLocator

from app.base import units as U
from app.base.voice import Voice
from app.engine.compiled import Floats
from app.formats.pdf.scales import round_below
from app.views.plans import FOOT_MM, Pen, Plan, Sign, Words

_INK, _MAIN, _EARTH, _PT_PER_MM = "#1c2630", "#0b4a8f", "#7a5c33", 72 / 25.4
# The pale part of viridis (van der Walt and Smith, CC0), so that black lines and words show on it.
_SHADES = LinearSegmentedColormap.from_list("plan", ("#fde725", "#b5de2b", "#6ece58", "#35b779", "#1f9e89", "#26828e"))
_PENS: dict[Pen, dict[str, Any]] = {
    "contour": {"color": _EARTH, "linewidth": 0.25, "alpha": 0.55},
    "major_contour": {"color": _EARTH, "linewidth": 0.55, "alpha": 0.8},
    "unfed": {"color": "#8793a0", "linewidth": 0.4, "linestyle": (0, (4, 3))},
    "outline": {"color": "#3f5a1e", "linewidth": 0.7},
    "kept_out": {"color": "#a82219", "linewidth": 0.7, "linestyle": (0, (3, 1.5))},
    "manifold": {"color": _INK, "linewidth": 1.0},
    "main": {"color": _MAIN, "linewidth": 1.9},
    "dry_main": {"color": _MAIN, "linewidth": 1.2, "linestyle": (0, (2, 1.5))},
}
_SIGNS: dict[Sign, dict[str, Any]] = {
    "joint": {"marker": "o", "color": _INK, "markersize": 3},
    "valve": {"marker": "o", "color": _MAIN, "markersize": 5.5},
    "source": {"marker": "s", "color": _MAIN, "markersize": 7.5},
    "air_valve": {"marker": "D", "color": "#d55e00", "markersize": 3.5},
    "lowest": {"marker": "v", "color": "#b3261e", "markersize": 6},
    "highest": {"marker": "^", "color": "#7a5195", "markersize": 6},
}
_WORDS: dict[str, dict[str, Any]] = {
    "name": {"fontsize": 7, "fontweight": "bold", "color": _INK},
    "area": {"fontsize": 7, "fontweight": "bold", "color": _INK},
    "size": {"fontsize": 6, "color": _INK},
    "height": {"fontsize": 5.5, "color": _EARTH},
}
_CROWD = 60  # of one sign
_BEHIND = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.75}


def _washes(axes: Axes, plan: Plan, edges: Floats, voice: Voice, mm_per_m: float) -> None:
    """One path for each colour, in which neighbouring stretches of that colour are one, keeps the file small."""
    for wash in plan.washes:
        count, strip_mm = wash.values.shape[1], wash.width_m * mm_per_m
        classes = np.clip(np.searchsorted(edges, plan.value.shown(wash.values, voice)) - 1, 0, len(edges) - 2)
        width = _PT_PER_MM * (0.55 * min(strip_mm, 3) if strip_mm > 1 else strip_mm + 0.04)
        for shade in np.unique(classes).tolist():
            lines, stops = np.nonzero(np.diff(np.pad(classes == shade, ((0, 0), (1, 1)))))
            points = wash.starts[lines] + (wash.ends - wash.starts)[lines] * (stops / count)[:, None]
            path, colour = (
                Path(points, np.resize([Path.MOVETO, Path.LINETO], len(points))),
                _SHADES(shade / (len(edges) - 2)),
            )
            axes.add_artist(PathPatch(path, fill=False, color=colour, linewidth=width, capstyle="butt", zorder=1))


def _tints(axes: Axes, plan: Plan) -> None:
    for each in plan.tints:
        path = Path.make_compound_path(*(Path(ring, closed=True) for ring in each.rings))
        style: dict[str, Any] = {"facecolor": each.colour, "edgecolor": "white", "linewidth": 0.6, "zorder": 1}
        axes.add_patch(PathPatch(path, label=each.name or None, **style))


def _edges(plan: Plan, voice: Voice) -> Floats:
    """Of the colours. A few emitters far from the rest share the end ones, and do not leave all the others in one."""
    values = np.concatenate([each.values.ravel() for each in plan.washes])
    least, most = plan.value.shown(np.percentile(values, (2, 98)), voice)
    slack = max(0.01 * abs(most) - (most - least), 1e-6) / 2  # so that rounding error does not show as colour
    return np.asarray(MaxNLocator(10, min_n_ticks=4).tick_values(least - slack, most + slack))


def _places(words: Words, mm_per_m: float) -> Iterator[tuple[Floats, float, shapely.Polygon]]:
    """Where its middle may be, its angle, and the ground that it would cover."""
    high = _WORDS[words.style]["fontsize"] / _PT_PER_MM / mm_per_m
    lines, (east, north) = words.text.split("\n"), (1, 0) if words.heading is None else words.heading
    wide, high = high * (0.3 + 0.62 * max(map(len, lines))), high * len(lines)
    angle = 0.0 if words.style == "area" else (math.atan2(north, east) + math.pi / 2) % math.pi - math.pi / 2
    along, across = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    aside = wide / 2 + 0.5 * high
    beside = [(aside, 0.9 * high), (aside, -0.9 * high), (-aside, 0.9 * high), (-aside, -0.9 * high)]
    offsets = beside if words.heading is None else [(0, 0)] if words.style == "height" else [(0, high), (0, -high)]
    if words.style == "area":
        offsets = [(share * east, share * north) for share in (0, 0.15, -0.15, 0.3, -0.3)] + [(0, high), (0, -high)]
    corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) @ np.array([wide / 2 * along, 0.6 * high * across])
    for forward, up in offsets:
        middle = words.at + forward * along + up * across
        yield middle, math.degrees(angle), shapely.Polygon(middle + corners)


def _write(axes: Axes, plan: Plan, window: shapely.Polygon, mm_per_m: float) -> None:
    places = np.concatenate(
        [np.empty((0, 2)), *(each.places for each in plan.signs if each.sign not in ("air_valve", "joint"))]
    )
    taken = [shapely.Point(each).buffer(0.7 / mm_per_m) for each in places]
    for words in plan.words:
        for at, angle, box in _places(words, mm_per_m):
            if window.contains(box) and not shapely.intersects(box, taken).any():
                taken.append(box)
                style: dict[str, Any] = _WORDS[words.style] | {
                    "ha": "center",
                    "va": "center",
                    "bbox": _BEHIND,
                    "zorder": 6,
                }
                axes.text(at[0], at[1], words.text, rotation=angle, **style)
                break


def _scale_bar(foot: Axes, voice: Voice, mm_per_m: float) -> None:
    """The foot's coordinates are millimetres."""
    unit = voice.unit(U.LENGTH).size
    length = unit * round_below(40 / mm_per_m / unit)
    start, end = 12, 12 + length * mm_per_m
    foot.plot([start, start, end, end], [6.5, 5, 5, 6.5], color=_INK, linewidth=0.8)
    foot.text((start + end) / 2, 6, voice.amount(length, U.LENGTH), ha="center", va="bottom")
    foot.annotate("N", (4, 11), (4, 2), ha="center", arrowprops={"arrowstyle": "-|>", "color": _INK, "linewidth": 0.8})


def draw_plan(figure: Figure, plan: Plan, voice: Voice, ticks: Formatter) -> None:
    width, height = figure.get_size_inches() * 25.4
    room, middle = np.array([width, height - FOOT_MM]), plan.bounds.mean(axis=0)
    mm_per_m = float((room / np.ptp(plan.bounds, axis=0)).min())
    low, high = middle - room / mm_per_m / 2, middle + room / mm_per_m / 2
    axes = figure.add_axes((0, FOOT_MM / height, 1, room[1] / height), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    foot = figure.add_axes((0, 0, 1, FOOT_MM / height), xlim=(0, width), ylim=(0, FOOT_MM))
    axes.set_axis_off()
    foot.set_axis_off()
    _tints(axes, plan)
    if plan.limits:
        (least, most), edges = plan.value.shown(plan.limits, voice), _edges(plan, voice)
        beyond = (("neither", "max"), ("min", "both"))[int(least < edges[0])][int(most > edges[-1])]
        _washes(axes, plan, edges, voice, mm_per_m)
        shades = ScalarMappable(BoundaryNorm(edges, _SHADES.N), _SHADES)
        place = figure.add_axes((0.5, 8 / height, 0.47, 2.5 / height))
        bar = figure.colorbar(shades, place, orientation="horizontal", format=ticks, extend=beyond)
        bar.set_label(voice.heading(plan.value.label, plan.value.quantity), labelpad=2)
    for each in (it for it in plan.lines if len(it.lines)):
        points = np.concatenate([part for line in each.lines for part in (line, [[np.nan, np.nan]])])
        axes.plot(*points.T, label=each.name or None, zorder=2, **_PENS[each.pen])
    for signs in (it for it in plan.signs if len(it.places)):
        (drawn,) = axes.plot(
            *signs.places.T, label=signs.name, linestyle="", mec="white", zorder=4, **_SIGNS[signs.sign]
        )
        shrunk = 0.5 if len(signs.places) > _CROWD else 1
        drawn.set(markersize=shrunk * drawn.get_markersize(), markeredgewidth=shrunk * 0.5)
    _write(axes, plan, shapely.box(low[0], low[1], high[0], high[1]), mm_per_m)
    _scale_bar(foot, voice, mm_per_m)
    foot.legend(
        *axes.get_legend_handles_labels(), loc="upper center", ncols=6, fontsize=6.5, columnspacing=1.2, borderpad=0
    )
