"""The charts and downloads of the block page."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.blocks import from_engine
from app.design.blocks.results import BlockResult, LateralLine
from app.engine import GRAVITY
from app.engine.compiled import Floats, Indices
from app.parts.block.summary import EmitterPlace
from app.parts.criteria.specs import CriteriaSpec
from app.parts.lateral.showing import FIGURES, INLET, OUTLET_COLUMNS, pressure_band
from app.views.charts import Axis, Band, Chart, Series
from app.views.maps import Map
from app.views.records import Data, Rows, cells, headings, only, record_rows

_PLAN_ROWS, _PLAN_COLUMNS = 100, 60
ACROSS = Axis(N_("Distance from the manifold"), U.LENGTH)
ALONG = Axis(N_("Distance along the manifold"), U.LENGTH)
PRESSURE, FLOW = Axis(*OUTLET_COLUMNS["pressure_kpa"]), Axis(*OUTLET_COLUMNS["flow_lph"])
SIDE_NAMES = {"right": N_("right"), "left": N_("left")}
LATERAL_COLUMNS = only(
    FIGURES, "outlet_count", "length_m", *INLET, "min_pressure_kpa", "max_pressure_kpa", "min_flow_lph", "max_flow_lph"
)
SECTION_COLUMNS = {
    "from_m": (N_("From"), U.LENGTH),
    "to_m": (N_("To"), U.LENGTH),
    "inner_diameter_mm": (N_("Bore"), U.DIAMETER),
    "max_velocity_m_per_s": OUTLET_COLUMNS["velocity_m_per_s"],
}


def _spread(count: int, most: int) -> Indices:
    """Evenly spread indices, with both ends."""
    return np.unique(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def _thinned_plan(result: BlockResult) -> tuple[Floats, Floats, Indices]:
    """The plan's x and y, and the outlet at each of its cells, or −1."""
    layout, starts = result.solution.layout, result.solution.starts
    rows, longest = _spread(len(layout.block.rows_m), _PLAN_ROWS), int(layout.counts.max())
    outlets = _spread(longest, _PLAN_COLUMNS // len(set(layout.sides.tolist())))
    xs, blocks = [], []
    for side in -1, 1:
        if len(laterals := np.flatnonzero(layout.sides == side)):
            first, counts = np.zeros((2, len(layout.block.rows_m)), int)
            first[layout.rows[laterals]], counts[layout.rows[laterals]] = starts[laterals], layout.counts[laterals]
            shown = outlets[outlets < counts.max()][::side]
            blocks.append(np.where(shown < counts[rows, None], first[rows, None] + shown, -1))
            xs.append(side * np.maximum(layout.longest.distance[layout.longest.outlets[shown]], 1e-3))
    return np.concatenate(xs), layout.block.rows_m[rows], np.hstack(blocks)


def _mark(result: BlockResult, place: EmitterPlace, name: str, style: Literal["mark", "peak"]) -> Series:
    x, y = place.distance_m * (1 if place.side == "right" else -1), result.solution.block.rows_m[place.row - 1]
    return Series(name, [x], [y], style=style)


def plans(result: BlockResult, voice: Voice) -> list[Chart]:
    """A cell shows the one outlet at its middle. The marks and the colour scale come from all of them."""
    solution, summary, (xs, ys, shown) = result.solution, result.summary, _thinned_plan(result)
    ends = [result.sections[0].from_m, result.sections[-1].to_m]
    series = [
        Series(voice.say("Manifold"), [0, 0], ends, 6, "pipe"),
        Series(voice.say("Valve"), [0], [result.manifold.feed_at_m], 6, "valve"),
        _mark(result, summary.min_pressure_at, voice.say("Least pressure"), "mark"),
        _mark(result, summary.max_pressure_at, voice.say("Greatest pressure"), "peak"),
    ]

    def plan(name: str, title: str, value: Axis, of_outlets: Floats, factor: float) -> Chart:
        values = np.where(shown < 0, np.nan, factor * of_outlets[shown])
        limits = factor * float(of_outlets.min()), factor * float(of_outlets.max())
        return Map(name, title, ACROSS, ALONG, series, xs=xs, ys=ys, values=values, value=value, limits=limits)

    return [
        plan("plan-pressure", N_("Plan, coloured by pressure"), PRESSURE, solution.head_m, GRAVITY),
        plan("plan-flow", N_("Plan, coloured by flow"), FLOW, solution.flow_m3_per_s, U.LPH_PER_M3_PER_S),
    ]


def row_chart(result: BlockResult, row: int, criteria: CriteriaSpec, voice: Voice) -> Chart:
    """Laterals that share a row and a side are alike, so one line stands for them."""
    series: list[Series] = []
    per_row = result.summary.laterals_per_row
    times = f" (×{per_row})" if per_row > 1 else ""
    for index, line in enumerate(result.laterals):
        if line.row == row and line.number_in_row == 1:
            outlets, sign = from_engine.outlets(result.solution, index), 1 if line.side == "right" else -1
            name = voice.say("Row {row}, {side}", row=row, side=voice.say(SIDE_NAMES[line.side])) + times
            series.append(Series(name, sign * np.array(outlets.distance_m), outlets.pressure_kpa, len(series)))
    back = result.buried.max_backpressure_kpa if result.buried else 0.0
    band = pressure_band(result.lateral, criteria, result.summary.max_pressure_kpa, back)
    bands = [Band(voice.say("Allowed band"), *band)] if band else []
    return Chart("row", N_("Pressure along one row"), ACROSS, PRESSURE, series, bands, comparable=False)


def manifold_charts(result: BlockResult, pins: Sequence[tuple[str, int, BlockResult]], voice: Voice) -> list[Chart]:
    pressures, velocities, curves = [], [], []
    for name, colour, each in (voice.say("This design"), 0, result), *pins:
        points, feed = each.manifold_profile or [], each.manifold.feed_at_m
        heads = sorted([(feed, each.summary.inlet_pressure_kpa), *((at.at_m, at.pressure_kpa) for at in points)])
        pressures.append(Series(name, [place for place, _ in heads], [head for _, head in heads], colour))
        # Each stretch between two nodes has the velocity of the one further from the valve.
        edges = np.repeat([place for place, _ in heads], 2)[1:-1]
        velocities.append(Series(name, edges, np.repeat([at.velocity_m_per_s for at in points], 2), colour))
        if each.curve:
            flows, inlets = zip(*((at.inlet_flow_lph, at.inlet_pressure_kpa) for at in each.curve), strict=True)
            curves.append(Series(name, flows, inlets, colour, "both"))
    summary, allowed = result.summary, Band(voice.say("Allowed band"), 0, result.manifold.max_velocity_m_per_s)
    valve = Series(voice.say("Valve"), [result.manifold.feed_at_m], [summary.inlet_pressure_kpa], 6, "valve")
    duty = Series(voice.say("Duty point"), [summary.inlet_flow_lph], [summary.inlet_pressure_kpa], 6, "valve")
    flow, inlet = Axis(N_("Inlet flow"), U.BLOCK_FLOW, True), Axis(N_("Inlet pressure"), U.PRESSURE, True)
    velocity = Axis(*OUTLET_COLUMNS["velocity_m_per_s"])
    return [
        Chart("manifold", N_("Pressure along the manifold"), ALONG, PRESSURE, [*pressures, valve]),
        Chart("manifold-velocity", N_("Velocity in the manifold"), ALONG, velocity, velocities, [allowed]),
        Chart("duty", N_("Pressure and flow at the valve"), flow, inlet, [*curves, duty]),
    ]


def _section_rows(result: BlockResult, voice: Voice) -> Rows:
    yield [voice.say("Pipe"), *headings(SECTION_COLUMNS, voice)]
    yield from ([each.name, *cells(each, SECTION_COLUMNS, voice)] for each in result.sections)


def place_headings(result: BlockResult, voice: Voice) -> list[str]:
    """Of the columns that tell one lateral from another."""
    shared = [voice.say("Lateral no.")] if result.summary.laterals_per_row > 1 else []
    return [voice.say("Row no."), voice.say("Side"), *shared]


def place_cells(result: BlockResult, line: LateralLine, voice: Voice) -> list[int | str]:
    shared = [line.number_in_row] if result.summary.laterals_per_row > 1 else []
    return [line.row, voice.say(SIDE_NAMES[line.side]), *shared]


def _lateral_rows(result: BlockResult, voice: Voice) -> Rows:
    yield [*place_headings(result, voice), *headings(LATERAL_COLUMNS, voice)]
    for line in result.laterals:
        yield [*place_cells(result, line, voice), *cells(line, LATERAL_COLUMNS, voice)]


def _outlet_rows(result: BlockResult, voice: Voice) -> Rows:
    axes = {name: Axis(*OUTLET_COLUMNS[name]) for name in ("distance_m", "elevation_m", "pressure_kpa", "flow_lph")}
    titles = (voice.heading(axis.label, axis.quantity) for axis in axes.values())
    yield [*place_headings(result, voice), voice.say("Outlet"), *titles]
    for index, line in enumerate(result.laterals):
        outlets, place = from_engine.outlets(result.solution, index), place_cells(result, line, voice)
        columns = (axis.shown(getattr(outlets, name), voice).tolist() for name, axis in axes.items())
        for number, figures in enumerate(zip(*columns, strict=True), 1):
            yield [*place, number, *figures]


def tables(result: BlockResult, voice: Voice) -> list[Data]:
    along = {"at_m": (ALONG.label, U.LENGTH), **only(OUTLET_COLUMNS, "elevation_m", "pressure_kpa", "velocity_m_per_s")}
    along["flow_lph"] = N_("Flow"), U.BLOCK_FLOW
    return [
        Data("sections", N_("Manifold"), _section_rows(result, voice)),
        Data("manifold-profile", N_("Along the manifold"), record_rows(result.manifold_profile or (), along, voice)),
        Data("laterals", N_("Laterals"), _lateral_rows(result, voice)),
        Data("outlets", N_("Outlets"), _outlet_rows(result, voice)),
    ]
