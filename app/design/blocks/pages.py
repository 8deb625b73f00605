"""The block workbench."""

from functools import partial
from typing import Any

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.design.blocks import charts, examples, service, to_engine
from app.design.blocks.design import design
from app.design.blocks.epanet import of_block
from app.design.blocks.forms import BLOCK_FORM, PAGE_MARGIN_PERCENT
from app.design.blocks.results import BlockResult
from app.design.blocks.schemas import BlockRequest
from app.parts.criteria.verdicts import CRITERIA
from app.parts.ground.fields import carried_profile
from app.parts.lateral import hints, working
from app.parts.lateral import showing as outcomes
from app.parts.lateral.counting import Tally
from app.views.charts import Chart
from app.views.working import Equation, equation
from app.workbench.bench import Figure, Outcome, Part, Sheet, Workbench
from app.workbench.needs import Needs

BlockSheet = Sheet[BlockRequest, BlockResult]
_TABLE_ROWS = 30
_MOST_CARRIED_ROWS = 200


def _outcome(result: BlockResult, voice: Voice) -> Outcome:
    summary = result.summary
    figures = [
        Figure(N_("Area"), summary.area_ha, U.AREA),
        Figure(N_("Laterals"), summary.lateral_count, U.COUNT),
        *outcomes.outlet_figures(summary),
        *outcomes.cautious_figures(result.cautious.summary if result.cautious else None),
        Figure(N_("Velocity in the manifold"), summary.max_manifold_velocity_m_per_s, U.VELOCITY),
        Figure(N_("Application rate"), summary.application_rate_mm_per_h, U.RATE),
        Figure(N_("Run time"), summary.run_time_h, U.HOURS),
        Figure(N_("Travel time to the last outlet"), summary.travel_time_min, U.MINUTES),
    ]
    if flush := result.flush:
        figures += [
            Figure(N_("Inlet pressure to flush"), flush.inlet_pressure_kpa, U.PRESSURE),
            Figure(N_("Inlet flow to flush"), flush.inlet_flow_lph, U.PIPE_FLOW),
        ]
    return outcomes.judged(result.verdict, figures, voice)


def _row(sheet: BlockSheet) -> int:
    """The one asked for, or else the one with the least pressure."""
    asked, summary = sheet.view.get("row", ""), sheet.result.summary
    if asked.isdecimal() and len(asked) < 9:
        return min(max(int(asked), 1), summary.row_count)
    return summary.min_pressure_at.row


def _charts(sheet: BlockSheet) -> list[Chart]:
    result, voice, pins = sheet.result, sheet.voice, [None if pin.errors else pin.result for pin in sheet.pins]
    row = charts.row_chart(result, _row(sheet), sheet.request.criteria, voice)
    return [*charts.plans(result, voice), row, *charts.manifold_charts(result, pins, voice)]


def _equations(result: BlockResult, voice: Voice) -> list[Equation]:
    summary, law = result.summary, to_engine.manifold(result.manifold).friction
    of_manifold = working.friction_equation(law, voice)
    takeoff = f"K = {voice.figure(result.manifold.takeoff_k or 0)}"
    area = f"n = {summary.outlet_count}; A = {voice.amount(summary.area_ha, U.AREA)}"
    return [
        *working.lateral_equations(result.lateral, max(line.inlet_flow_lph for line in result.laterals), voice),
        of_manifold._replace(title=f"{voice.say('Manifold')} · {of_manifold.title}"),
        equation(voice, N_("Take-off"), "h = K·V²/2g", takeoff),
        *working.uniformity_equations(result.lateral, summary, voice),
        equation(voice, N_("Application rate and run time"), "A = n·Se·Sl; I = Q/A; t = d/I", area),
    ]


def _extras(sheet: BlockSheet) -> dict[str, object]:
    result, lines = sheet.result, sheet.result.laterals
    step, summary = -(-len(lines) // _TABLE_ROWS), result.summary
    rows = {*range(1, summary.row_count, step), summary.min_pressure_at.row, summary.row_count}
    return {
        "equations": _equations(result, sheet.voice),
        "CRITERIA": CRITERIA,
        "LATERAL_COLUMNS": charts.LATERAL_COLUMNS,
        "SIDE_NAMES": charts.SIDE_NAMES,
        "sampled_laterals": [line for line in lines if line.row in rows],
        "row": _row(sheet),
    }


def _proposal(sheet: BlockSheet) -> dict[str, object]:
    asked = sheet.request.design
    margin = PAGE_MARGIN_PERCENT if asked.margin_percent is None else asked.margin_percent
    safely = asked.model_copy(update={"margin_percent": margin, "cautious": True})
    try:
        found = design(sheet.request.model_copy(update={"design": safely}), sheet.catalog, sheet.voice)
    except Refusal as refusal:
        return {"design": None, "refused": refusal.faults[0].message(sheet.voice)}
    if found.request is None:
        return {"design": found, "accept": None}
    # Only what was proposed changes, so that text kept in inputs that are out of view stays.
    changed = "manifold.pipe", "manifold.feed_at_m", "inlet_pressure_kpa", "given"
    values = {name: text for name, text in sheet.values.items() if not name.startswith(changed)}
    values |= {name: text for name, text in BLOCK_FORM.from_request(found.request).items() if name.startswith(changed)}
    return {"design": found, "accept": sheet.become(BLOCK_FORM.from_address(values))}


def _materials(sheet: BlockSheet) -> Needs:
    result = sheet.result
    tally, counts = Tally(sheet.catalog, sheet.voice, 1e4 * result.summary.area_ha), result.solution.layout.counts
    tally.laterals(sheet.request.lateral, result.lateral, counts.tolist(), result.summary.mean_flow_lph)
    sections = [(each.catalog_id, each.inner_diameter_mm, each.from_m, each.to_m) for each in result.sections]
    tally.manifold(sections, result.manifold.feed_at_m)
    return tally.needs


def _carried_rows(result: BlockResult) -> list[dict[str, float]] | None:
    """None for a block with so many rows that their table would weigh on every update."""
    if result.summary.row_count > _MOST_CARRIED_ROWS:
        return None
    lengths = {(line.row, line.side): line.length_m for line in result.laterals}
    rows = range(1, result.summary.row_count + 1)
    pairs = [(lengths.get((row, "right"), 0), lengths.get((row, "left"), 0)) for row in rows]
    if result.solution.block.left_counts and any(right != left for right, left in pairs):
        return [{"length_m": right, "other_side_length_m": left} for right, left in pairs]
    return [{"length_m": right} for right, _ in pairs]


def _carried(result: BlockResult) -> dict[str, Any]:
    summary = result.summary
    lines = [line for line in result.laterals if line.side == "right"] or result.laterals
    left = [line.length_m for line in result.laterals if line.side == "left"]
    is_uneven = left and (left[0], left[-1]) != (lines[0].length_m, lines[-1].length_m)
    return hints.carried_lateral(result.lateral, lines[0].length_m) | {
        "other_side_length_m": left[0] if is_uneven else None,
        "other_side_last_length_m": left[-1] if is_uneven else None,
        "lateral_length_m": lines[0].length_m,
        "last_lateral_length_m": lines[-1].length_m,
        "outlets_per_lateral": lines[0].outlet_count,
        "rows": _carried_rows(result),
        "manifold.lateral_count": summary.row_count,
        "manifold.pipe.inner_diameter_mm": result.manifold.pipe.inner_diameter_mm,
        "manifold.terrain.profile": carried_profile(result.manifold.terrain, result.sections[-1].to_m),
        **hints.carried_duty(summary),
    }


BLOCK: Workbench[BlockRequest, BlockResult] = Workbench(
    kind="block",
    path="/block",
    api="/blocks",
    limits=(working.STEADY_FLOW, N_("The valve, tees and reducers are taken to lose nothing.")),
    title=N_("Block"),
    intro=N_("A valve, a manifold and its laterals, with every emitter solved."),
    form=BLOCK_FORM,
    schema=BlockRequest,
    example=examples.DRIP,
    template="design/blocks/block.html",
    calculate=partial(service.solve, profile=True, curve=True),
    calculate_pin=lambda request, catalog, voice: service.solve(
        request.model_copy(update={"flush": None}), catalog, voice, profile=True
    ),
    outcome=_outcome,
    charts=_charts,
    tables={
        "sections": charts.section_rows,
        "manifold-profile": charts.manifold_rows,
        "laterals": charts.lateral_rows,
        "outlets": charts.outlet_rows,
    },
    extras=_extras,
    hints=hints.catalog_hints,
    carry=_carried,
    materials=_materials,
    scripts=("plan",),
    parts={"row": Part("design/blocks/row.html"), "proposal": Part("design/blocks/proposal.html", _proposal)},
    files={"epanet.inp": lambda sheet: of_block(sheet.result.solution, sheet.request.survey, sheet.voice)},
)
