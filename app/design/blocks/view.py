"""The view of a solved block."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.blocks import charts
from app.design.blocks.onward import into_a_system
from app.design.blocks.results import BlockResult, ManifoldSection
from app.design.blocks.schemas import BlockRequest
from app.parts.block import to_engine
from app.parts.block.summary import BlockSummary
from app.parts.criteria.showing import judged
from app.parts.lateral import showing, working
from app.parts.lateral.epanet import epanet_link
from app.parts.lateral.showing import INLET, key
from app.views.charts import Chart
from app.views.pieces import Card, Figure, Figures, Group, Link, Note, Plot, Table, Widget, pair
from app.views.records import figures, headings, only, texts
from app.views.view import Outcome, View, criteria_card
from app.views.working import Working, equation
from app.workbench.bench import Sheet
from app.workbench.proposals import PROPOSAL, propose_button

BlockSheet = Sheet[BlockRequest, BlockResult]
FIGURES = showing.FIGURES | {
    "inlet_flow_lph": (N_("Inlet flow"), U.BLOCK_FLOW),
    "area_ha": (N_("Area"), U.AREA),
    "lateral_count": (N_("Laterals"), U.COUNT),
    "total_lateral_length_m": (N_("Length of all laterals"), U.LENGTH),
    "manifold_loss_m": (N_("Loss in the manifold"), U.HEAD),
    "max_manifold_velocity_m_per_s": (N_("Velocity in the manifold"), U.VELOCITY),
    "run_time_h": (N_("Run time"), U.HOURS),
}
_widget = partial(Widget, "design/blocks/widgets.html")
_TABLE_ROWS = 30


def outcome(result: BlockResult, voice: Voice) -> Outcome:
    summary, cautious = result.summary, result.cautious
    brief = figures(summary, only(FIGURES, "area_ha", "lateral_count"))
    brief += showing.in_brief(summary, cautious and cautious.summary)
    names = "max_manifold_velocity_m_per_s", "application_rate_mm_per_h", "run_time_h", "travel_time_min"
    brief += figures(summary, only(FIGURES, *names))
    if flush := result.flush:
        brief.append(Figure(N_("Inlet pressure to flush"), flush.inlet_pressure_kpa, U.PRESSURE))
        brief.append(Figure(N_("Inlet flow to flush"), flush.inlet_flow_lph, U.BLOCK_FLOW))
    return judged(result.verdict, cautious and cautious.verdict, brief, voice)


def _row(sheet: BlockSheet) -> tuple[Chart, int]:
    """The one asked for, or else the one with the least pressure."""
    asked, summary = sheet.looking_at.get("row", ""), sheet.result.summary
    is_asked = asked.isdecimal() and len(asked) < 9
    number = min(max(int(asked), 1), summary.row_count) if is_asked else summary.min_pressure_at.row
    return charts.row_chart(sheet.result, number, sheet.request.criteria, sheet.voice), number


def row(sheet: BlockSheet) -> Widget:
    return _widget("row", _row(sheet))


def pipe_name(section: ManifoldSection, voice: Voice) -> str:
    return section.name or voice.say("Bore of {bore}", bore=U.DIAMETER.of(section.inner_diameter_mm))


def _keys(sheet: BlockSheet, worst: BlockSummary | None) -> Iterator[Figure]:
    summary, request, voice, say = sheet.result.summary, sheet.request, sheet.voice, sheet.voice.say
    yield showing.flow_variation(summary, worst, voice)
    distance, number = voice.amount(summary.min_pressure_at.distance_m, U.LENGTH), summary.min_pressure_at.row
    yield key(summary, "min_pressure_kpa", worst, say("{distance} along row {row}", distance=distance, row=number))
    found = voice.with_unit(str(key(summary, "inlet_pressure_kpa", worst).text(voice)), U.PRESSURE)
    inlet = say("at {distance}", distance=found if request.mean_flow_lph else U.PRESSURE.of(summary.inlet_pressure_kpa))
    yield Figure(N_("Flow at the valve"), summary.inlet_flow_lph, U.BLOCK_FLOW, inlet, id="duty")
    yield Figure(N_("Area"), summary.area_ha, U.AREA, say("{count} outlets", count=voice.amount(summary.outlet_count)))
    depth = say("{depth} in {time}", depth=U.DEPTH.of(request.depth_mm), time=U.HOURS.of(summary.run_time_h))
    yield key(summary, "application_rate_mm_per_h", note=depth if summary.run_time_h else "")


def _manifold(result: BlockResult, worst: BlockSummary | None, voice: Voice) -> Card:
    columns = only(charts.SECTION_COLUMNS, "from_m", "to_m", "max_velocity_m_per_s")
    rows = [[pipe_name(each, voice), *texts(each, columns, voice)] for each in result.sections]
    totals = only(FIGURES, "manifold_loss_m", "lateral_count", "total_lateral_length_m", "travel_time_min")
    (time,) = figures(result.summary, only(FIGURES, "run_time_h"), worst)
    time = time if time.value else replace(time, shown=Link(voice.say("Set a depth"), focus="depth_mm"))
    table = Table([voice.say("Pipe"), *headings(columns, voice)], rows)
    return Card("manifold", N_("Manifold"), [table, Figures([*figures(result.summary, totals), time])])


def _flushing(result: BlockResult, voice: Voice) -> Card:
    if (flush := result.flush) is None:
        link = Link(voice.say("Say how many laterals are flushed at once"), focus="flush.lateral_count")
        return Card("flushing", N_("Flushing"), [Note(link, "")])
    text = N_("Laterals open: {count}, the hardest to flush. The emitters' flow is counted, at any pressure.")
    worst = result.cautious and result.cautious.flush
    return showing.flushing(flush, worst, voice.say(text, count=voice.amount(flush.lateral_count)), voice, U.BLOCK_FLOW)


def _laterals(sheet: BlockSheet) -> Card:
    result, voice, say = sheet.result, sheet.voice, sheet.voice.say
    lines, summary = result.laterals, result.summary
    step = -(-len(lines) // _TABLE_ROWS)
    numbers = {*range(1, summary.row_count, step), summary.min_pressure_at.row, summary.row_count}
    shown, columns = (each for each in lines if each.row in numbers), charts.LATERAL_COLUMNS
    rows = [[*map(str, charts.place_cells(result, each, voice)), *texts(each, columns, voice)] for each in shown]
    count = say("Showing {shown} of {count} laterals.", shown=len(rows), count=voice.amount(summary.lateral_count))
    of_laterals = sheet.download("laterals", N_("All laterals (CSV)"))
    of_outlets = sheet.download("outlets", N_("All outlets (CSV)"))
    table = Table([*charts.place_headings(result, voice), *headings(columns, voice)], rows, left=(1,))
    return Card("laterals", N_("Lateral by lateral"), [Note([count, of_laterals, "·", of_outlets]), table], folded=True)


def _working(result: BlockResult, voice: Voice) -> Working:
    summary = result.summary
    of_manifold = working.friction_equation(to_engine.manifold(result.manifold).friction, voice)
    width = voice.amount(result.manifold.spacing_m, U.LENGTH, extra=2)
    width += f" / {summary.laterals_per_row}" if summary.laterals_per_row > 1 else ""
    area = f"n = {summary.outlet_count}; Sl = {width}; A = {voice.amount(summary.area_ha, U.AREA)}"
    equations = [
        *working.lateral_equations(result.lateral, max(line.inlet_flow_lph for line in result.laterals), voice),
        of_manifold._replace(title=f"{voice.say('Manifold')} · {of_manifold.title}"),
        equation(voice, N_("Take-off"), "h = K·V²/2g", f"K = {voice.figure(result.manifold.takeoff_k or 0)}"),
        *working.uniformity_equations(result.lateral, summary, voice),
        equation(voice, N_("Application rate and run time"), "A = n·Se·Sl; I = Q/A; t = d/I", area),
    ]
    fittings = N_("The valve, tees and reducers are taken to lose nothing.")
    return Working(equations, result.sources, [working.STEADY_FLOW, fittings])


def _pinned(result: BlockResult, voice: Voice) -> list[Figure]:
    judging = showing.judged_figures(result.summary, result.cautious and result.cautious.summary, result.verdict, voice)
    return figures(result.summary, only(FIGURES, *INLET, "max_manifold_velocity_m_per_s")) + judging


def view(sheet: BlockSheet) -> View:
    result, voice, verdict, shown_row = sheet.result, sheet.voice, sheet.outcome, _row(sheet)
    summary, worst, plans = result.summary, result.cautious and result.cautious.summary, charts.plans(result, voice)
    buried = result.buried and showing.beside_surface(summary, result.buried, voice)
    cards = _manifold(result, worst, voice), Plot("duty"), showing.uniformity(summary, worst, result.lateral)
    plan = Group("pair wide-first", [_widget("plan", plans), _widget("row", shown_row)])
    last = Group("stack", [criteria_card(verdict.checks, voice), _flushing(result, voice)])
    offer = voice.say("The least-cost manifold, where to feed it, and the lowest pressure.")
    return View(
        verdict,
        list(_keys(sheet, worst)),
        [*plans, shown_row[0], *charts.manifold_charts(result, sheet.alternatives, voice)],
        _working(result, voice),
        [showing.ranges(sheet, result.cautious), buried, plan],
        [pair(Plot("manifold"), Plot("manifold-velocity"), *cards, last), _laterals(sheet)],
        charts.tables(result, voice),
        remarks=[result.verdict and propose_button(verdict.tone != "good", voice.say("Trying manifolds…"), offer)],
        lead=[PROPOSAL],
        links=[epanet_link(sheet), *into_a_system(sheet)],
        pinned=_pinned,
    )
