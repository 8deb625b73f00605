"""The charts and tables of the lateral pages."""

from collections.abc import Sequence
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.laterals.results import MaxLengthResult, RunLengthCell, RunLengthTable, SolveResult
from app.parts.criteria.verdicts import CRITERIA
from app.parts.lateral import from_engine
from app.parts.lateral.results import Length, Outlet
from app.parts.lateral.showing import DISTANCE, OUTLET_COLUMNS, along, pressure_band
from app.parts.lateral.specs import LateralSpec
from app.views.charts import Axis, Band, Chart, Series
from app.views.pieces import Card, Note
from app.views.records import Data, Rows, record_rows, record_table
from app.workbench.bench import Sheet

Solved = SolveResult | MaxLengthResult
_TABLE_ROWS = 20
_CEILINGS = "max_pressure_kpa", "max_working_pressure_kpa", "pipe_rating_kpa"


def outlet_columns(spec: LateralSpec) -> dict[str, tuple[str, U.Quantity]]:
    return {name: column for name, column in OUTLET_COLUMNS.items() if name != "backpressure_kpa" or spec.backpressure}


def worst_outlet(result: Solved, outlets: Sequence[Outlet]) -> Outlet:
    """The one with the least pressure, unless it is too much pressure that fails the design."""
    verdict = result.verdict
    too_high = verdict and not verdict.passes and verdict.binding_criterion in _CEILINGS
    return (max if too_high else min)(outlets, key=lambda outlet: outlet.pressure_kpa)


def profile_charts(sheet: Sheet[Any, Any]) -> list[Chart]:
    """Pressure, flow, ground and velocity along the lateral, with the pinned alternatives over them."""
    result, criteria, voice = sheet.result, sheet.request.criteria, sheet.voice
    if not (outlets := result.outlets):
        return []
    worst = worst_outlet(result, outlets)
    surface = result.buried.surface_outlets if isinstance(result, SolveResult) and result.buried else None
    at_worst = result.cautious.solution if isinstance(result, SolveResult) and result.cautious else None
    cautious = from_engine.outlets(at_worst) if at_worst else None

    def chart(name: str, title: str, column: str, bands: list[Band] | None = None) -> Chart:
        series = [along(outlets, column, voice.say("This design"))]
        series += [along(pin.outlets, column, name, colour) for name, colour, pin in sheet.alternatives if pin.outlets]
        if bands is not None and surface:
            series.append(along(surface, column, voice.say("On the surface"), 6))
        if bands is not None and cautious:
            series.append(along(cautious, column, voice.say("With cautious figures"), 5))
        if bands is not None:
            series.append(Series(voice.say("Worst outlet"), [worst.distance_m], [getattr(worst, column)], style="mark"))
        return Chart(name, title, DISTANCE, Axis(*OUTLET_COLUMNS[column]), series, bands or [])

    allowed, flow_bands = voice.say("Allowed band"), []
    if criteria.max_flow_variation_percent:
        most = max(outlet.flow_lph for outlet in outlets)
        flow_bands = [Band(allowed, most * (1 - criteria.max_flow_variation_percent / 100), most)]
    band = pressure_band(
        result.lateral, criteria, max(outlet.pressure_kpa for outlet in outlets), worst.backpressure_kpa
    )
    return [
        chart("pressure", N_("Pressure along the lateral"), "pressure_kpa", [Band(allowed, *band)] if band else []),
        chart("flow", N_("Flow of each outlet"), "flow_lph", flow_bands),
        chart("ground", N_("The ground"), "elevation_m"),
        chart("velocity", N_("Velocity in the pipe"), "velocity_m_per_s"),
        *([chart("backpressure", N_("Backpressure"), "backpressure_kpa")] if result.lateral.backpressure else []),
    ]


def outlet_data(result: Solved, voice: Voice) -> Data:
    return Data("outlets", N_("Outlets"), record_rows(result.outlets or (), outlet_columns(result.lateral), voice))


def column_heading(table: RunLengthTable) -> tuple[str, U.Quantity]:
    if table.vary == "inlet_pressure_kpa":
        return N_("Inlet pressure"), U.PRESSURE
    return CRITERIA[table.vary].label, CRITERIA[table.vary].quantity


def _safe(cell: RunLengthCell) -> Length:
    return cell.cautious or cell


def run_length_chart(table: RunLengthTable, voice: Voice) -> Chart:
    rows, quantity = sorted(table.rows, key=lambda row: row.slope_percent), column_heading(table)[1]
    slopes = [row.slope_percent for row in rows]
    series = [
        Series(voice.amount(value, quantity), slopes, [_safe(row.cells[i]).length_m for row in rows], i, "both")
        for i, value in enumerate(table.values)
    ]
    x, y = Axis(N_("Slope, positive uphill"), U.PERCENT), Axis(N_("Longest lateral"), U.LENGTH, from_zero=True)
    in_doubt = any(_safe(cell).length_m < cell.length_m for row in rows for cell in row.cells)
    title = N_("Longest lateral by slope, with cautious figures") if in_doubt else N_("Longest lateral by slope")
    return Chart("run-length", title, x, y, series, comparable=False)


def run_length_rows(result: MaxLengthResult, voice: Voice) -> Rows:
    if (table := result.table) is None:
        return
    label, quantity = column_heading(table)
    columns = (N_("Slope"), U.PERCENT), (label, quantity), (N_("Longest lateral"), U.LENGTH), (N_("Outlets"), U.COUNT)
    last = [voice.heading(N_("Length, with cautious figures"), U.LENGTH)] if result.cautious else []
    yield [*(voice.heading(*each) for each in columns), voice.say("Limited by"), *last]
    for row in table.rows:
        for value, cell in zip(table.values, row.cells, strict=True):
            figures = row.slope_percent, voice.convert(value, quantity), voice.convert(cell.length_m, U.LENGTH)
            cautious = [voice.convert(cell.cautious.length_m, U.LENGTH)] if cell.cautious else []
            yield [*figures, cell.outlet_count, voice.say(CRITERIA[cell.binding_criterion].label), *cautious]


def outlet_card(sheet: Sheet[Any, Any]) -> Card | None:
    """Enough rows for a page: evenly spread, with both ends and the worst."""
    if not (outlets := sheet.result.outlets):
        return None
    worst = min(outlets, key=lambda each: each.pressure_kpa).number
    step = -(-len(outlets) // _TABLE_ROWS)
    voice = sheet.voice
    shown = [outlets[number - 1] for number in sorted({1, worst, len(outlets), *range(step, len(outlets), step)})]
    text = N_("Showing {shown} of {count} outlets. Losses are summed from the inlet.")
    note = Note(
        [
            voice.say(text, shown=len(shown), count=voice.amount(len(outlets))),
            sheet.download("outlets", N_("All outlets (CSV)")),
        ]
    )
    return Card(
        "outlets",
        N_("Outlet by outlet"),
        [note, record_table(shown, outlet_columns(sheet.result.lateral), voice)],
        folded=True,
    )
