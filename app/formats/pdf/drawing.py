"""Charts as SVG, drawn by matplotlib from the same description as the page's."""

import html
import io
import threading
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from app.base.voice import Voice
from app.engine.compiled import Floats
from app.formats.pdf.fonts import MAIN
from app.formats.pdf.plans import draw_plan
from app.views.charts import BAND_COLOUR, MARKS, Chart, Series, thinned
from app.views.diagrams import SIDES, Sketch, Stack
from app.views.maps import SHADES, Map
from app.views.plans import Plan

_FAMILY = f"'{MAIN}'"  # as matplotlib writes it
_STYLE: Any = {
    "font.family": MAIN,
    "font.size": 7,
    "text.parse_math": False,  # a name with two dollar signs is no formula
    "svg.fonttype": "none",
    "svg.hashsalt": "gotejo",
    "axes.edgecolor": "#8793a0",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "grid.color": "#e6eaee",
    "legend.frameon": False,
}
_DASHES = {"solid": "-", "dash": "--", "dot": ":", "dashdot": "-.", "longdash": (0, (7, 2))}
_MARKERS = {"diamond": "D", "triangle-up": "^", "square": "s"}
_SHADES = LinearSegmentedColormap.from_list("shades", SHADES)
_NARROW_MM = 70
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings and font cache are shared

# matplotlib only measures the text. Typst sets it, with more fonts, and the report says what those lack.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from|Matplotlib currently does not support")


def _ticks(voice: Voice) -> FuncFormatter:
    def shown(value: float, _: int) -> str:
        if 0 < abs(value) < 1e-4 or abs(value) >= 1e9:
            return voice.formula(f"{value:.3g}") if abs(value) > 1e-13 else "0"
        return voice.number(value, trim=True, extra=2)

    return FuncFormatter(shown)


def _draw_series(axes: Axes, chart: Chart, series: Series, voice: Voice) -> None:
    (x, y), colour = thinned(*chart.points(series, voice)), series.hex_colour
    if series.style == "area":
        axes.fill(x, y, color=colour, alpha=0.12, linewidth=0, label=series.name)
    elif series.style == "bars":
        beside = [each.name for each in chart.series if each.style == "bars"]
        width = 0.8 / len(beside)
        axes.bar(x - 0.4 + width * beside.index(series.name), y, width, align="edge", color=colour, label=series.name)
    elif series.style in MARKS:
        marker = _MARKERS[MARKS[series.style]]
        axes.plot(x, y, marker, color=colour, markersize=6, mec="white", mew=0.6, clip_on=False, label=series.name)
    else:
        faint, dotted = series.style == "faint", series.style in ("points", "both") or len(x) == 1
        axes.plot(
            x,
            y,
            color=colour,
            linewidth=0 if series.style == "points" else 1.3,
            linestyle="-" if series.style == "points" else _DASHES[series.dash],
            marker="o" if dotted else "",
            markersize=3,
            alpha=0.35 if faint else 1,
            label=series.name if chart.is_named(series) else None,
        )


def _draw_map(figure: Figure, axes: Axes, chart: Map, voice: Voice) -> None:
    (xs, ys, values), (low, high) = chart.grid(voice), chart.colour_range(voice)
    if min(values.shape) >= 12:
        levels = MaxNLocator(14).tick_values(low, high)
        drawn = axes.contourf(xs, ys, values, np.array(levels), cmap=_SHADES)
        drawn.set(edgecolor="face", linewidth=0.2)
        bar = figure.colorbar(drawn, format=_ticks(voice))
    else:  # too few rows to draw a surface through
        mesh = axes.pcolormesh(
            _edges(xs), _edges(ys), values, cmap=_SHADES, vmin=low, vmax=high, edgecolors="face", linewidth=0.2
        )
        bar = figure.colorbar(mesh, format=_ticks(voice))
        if bar.solids:
            bar.solids.set(rasterized=False, edgecolor="face")
    bar.set_label(voice.heading(chart.value.label, chart.value.quantity))
    if chart.edge is not None and chart.edge.min() < 0 < chart.edge.max():
        axes.contour(xs, ys, chart.edge, [0], colors="#1c2630", linewidths=0.9)
    axes.use_sticky_edges = chart.y_down
    axes.margins(0 if chart.y_down else 0.02)
    axes.yaxis.set_inverted(chart.y_down)
    if 1 / 3 < np.ptp(xs) / max(np.ptp(ys), 1e-9) < 6:
        axes.set_aspect("equal")


def _draw_stack(axes: Axes, chart: Stack, voice: Voice) -> None:
    right, left = np.zeros((2, len(chart.bars)))
    least = np.max(sum(np.abs(each.x) for each in chart.series), initial=0) / 20  # that has room for its number
    for series in chart.series:
        parts = chart.x.shown(series.x, voice)
        starts = np.where(parts < 0, left, right)
        bars = axes.barh(series.y, parts, 0.6, starts, color=series.hex_colour, label=series.name)
        fitting = [voice.number(float(each), chart.x.quantity) if abs(each) > least else "" for each in series.x]
        axes.bar_label(bars, fitting, label_type="center", color="white")
        right, left = right + np.maximum(parts, 0), left + np.minimum(parts, 0)
    axes.set_yticks(range(len(chart.bars)), chart.bars)
    axes.yaxis.set_inverted(True)
    axes.yaxis.grid(False)


def _draw_sketch(axes: Axes, chart: Sketch, width_mm: float, height_mm: float) -> None:
    """Its words shrink with it, and are left out where they could not be read."""
    size = min(7.0, 0.26 * width_mm / chart.columns, 0.6 * height_mm / chart.lines)
    for series in chart.series:
        marker = _MARKERS.get(MARKS.get(series.style, ""), "o" if series.style == "points" else "")
        style: Any = {"marker": marker, "markersize": 0.8 * size, "linestyle": "" if marker else "-", "clip_on": False}
        axes.plot(series.x, series.y, color=series.hex_colour, label=series.name or None, **style)
    for x, y, text, side in chart.labels if size >= 3.5 else ():
        (right, up), align = SIDES[side], {"above": ("center", "bottom"), "below": ("center", "top")}
        across, along = align.get(side, ("left", "center"))
        offset = right * size / 12, up * size / 12
        axes.annotate(text, (x, y), offset, textcoords="offset points", ha=across, va=along, fontsize=size)
    axes.set(xlim=chart.x_range, ylim=chart.y_range)
    axes.set_axis_off()


def _edges(middles: Floats) -> Floats:
    half = np.diff(middles) / 2 if len(middles) > 1 else np.array([0.5])
    return np.concatenate((middles[:1] - half[0], (middles[1:] + middles[:-1]) / 2, middles[-1:] + half[-1]))


def with_fonts(drawn: str, families: list[str]) -> str:
    """A chart whose text is set in these families, each character in the first that has it."""
    return drawn.replace(_FAMILY, ", ".join(f"'{html.escape(each.replace(chr(39), ''))}'" for each in families))


def _as_svg(figure: Figure) -> str:
    figure.savefig(text := io.StringIO(), format="svg", metadata={"Date": None})
    return text.getvalue()


def svg(chart: Chart, voice: Voice, width_mm: float, height_mm: float) -> str:
    with _ONE_AT_A_TIME, matplotlib.rc_context(_STYLE):
        if isinstance(chart, Plan):
            draw_plan(figure := Figure((width_mm / 25.4, height_mm / 25.4)), chart, voice, _ticks(voice))
            return _as_svg(figure)
        figure = Figure((width_mm / 25.4, height_mm / 25.4), layout="compressed")
        axes = figure.add_subplot(xscale="log" if chart.x.log else "linear", yscale="log" if chart.y.log else "linear")
        axes.grid(not isinstance(chart, Map))
        if isinstance(chart, Sketch):
            _draw_sketch(axes, chart, width_mm, height_mm)
        elif isinstance(chart, Stack):
            _draw_stack(axes, chart, voice)
        else:
            for series in chart.series:
                _draw_series(axes, chart, series, voice)
        if isinstance(chart, Map):
            _draw_map(figure, axes, chart, voice)
        if chart.to_scale:
            axes.set_aspect("equal")
        for band in chart.bands:
            low, high = chart.y.shown([band.low, band.high], voice)
            axes.axhspan(
                low, high, facecolor=f"{BAND_COLOUR}1a", edgecolor=f"{BAND_COLOUR}99", linewidth=0.5, label=band.name
            )
        scales = (chart.x, axes.xaxis, axes.set_xlim), (chart.y, axes.yaxis, axes.set_ylim)
        for axis, drawn, limit in scales[: 1 if isinstance(chart, Stack) else 2]:
            drawn.set_label_text(voice.heading(axis.label, axis.quantity))
            drawn.set_major_formatter(_ticks(voice))
            drawn.set_minor_formatter(NullFormatter())
            if not axis.log:
                drawn.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
            if axis.from_zero and not axis.log and drawn.get_data_interval()[0] >= 0:
                limit(0, None)
            if axis.ticks:
                every = 1 + len(axis.ticks) // 15
                drawn.set_ticks(range(0, len(axis.ticks), every), axis.ticks[::every])
            if axis.down:
                drawn.set_inverted(True)
        if (count := len(axes.get_legend_handles_labels()[0])) > 1:
            longest = max(map(len, axes.get_legend_handles_labels()[1]))
            size = 7 if width_mm > _NARROW_MM else 5.5
            figure.legend(
                loc="outside upper center",
                ncols=min(count, max(int(width_mm / ((1.4 * longest + 9) * (size / 7) ** 2)), 1)),
                fontsize=size,
                columnspacing=1,
                handlelength=1.8,
            )
        return _as_svg(figure)
