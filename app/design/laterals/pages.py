"""The lateral workbench and the longest-lateral view."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from fastapi import Response

from app.base import units as U
from app.base.languages import N_
from app.base.numbers import exact_text
from app.base.voice import Voice
from app.base.warnings import serious
from app.design.laterals import charts, longest, service
from app.design.laterals.forms import BURIED_FORM, LATERAL_FORM, LONGEST_FORM
from app.design.laterals.longest import longest_message
from app.design.laterals.results import MaxLengthResult, Remedy, SolveResult
from app.design.laterals.schemas import MaxLengthRequest, SolveRequest
from app.design.wetting.forms import address_from_lateral
from app.parts.criteria.verdicts import CRITERIA
from app.parts.lateral import epanet as exports
from app.parts.lateral import examples, hints, working
from app.parts.lateral.counting import Tally, lone_area_m2
from app.parts.lateral.hints import carried_by_summary, carried_lateral
from app.parts.lateral.results import Outlet
from app.parts.lateral.showing import cautious_figures, judged, outlet_figures
from app.parts.lateral.solving import solve_only
from app.views.charts import Chart
from app.workbench.bench import Figure, Outcome, Sheet, Workbench
from app.workbench.needs import Needs

_TABLE_ROWS = 20
_EXAMPLE = {
    "lateral": {"emitter": {"catalog_id": "naandan-naan-tif-3.6lph-1m"}, "terrain": {"slope_percent": -1}},
    "inlet_pressure_kpa": 150,
    "criteria": examples.NEW_CRITERIA,
}


def sampled(outlets: Sequence[Outlet]) -> list[Outlet]:
    """Enough rows for a page: evenly spread, with both ends and the worst."""
    if not outlets:
        return []
    worst = min(outlets, key=lambda outlet: outlet.pressure_kpa).number
    step = -(-len(outlets) // _TABLE_ROWS)
    return [outlets[number - 1] for number in sorted({1, worst, len(outlets), *range(step, len(outlets), step)})]


def _charts(sheet: Sheet[Any, Any]) -> list[Chart]:
    pins = [None if pin.errors else pin.result for pin in sheet.pins]
    found = charts.profile_charts(sheet.result, sheet.request.criteria, pins, sheet.voice)
    if isinstance(sheet.result, MaxLengthResult) and sheet.result.table:
        found.append(charts.run_length_chart(sheet.result.table, sheet.voice))
    return found


def _shared_extras(sheet: Sheet[Any, Any]) -> dict[str, object]:
    result, voice = sheet.result, sheet.voice
    equations = working.lateral_equations(result.lateral, result.summary.inlet_flow_lph if result.summary else 0, voice)
    if result.summary:
        equations += working.uniformity_equations(result.lateral, result.summary, voice)
    if isinstance(result, MaxLengthResult) and result.method == "anyoji_wu":
        equations.insert(0, working.anyoji_wu_equation(voice))
    return {
        "equations": equations,
        "CRITERIA": CRITERIA,
        "OUTLET_COLUMNS": charts.outlet_columns(result.lateral),
        "sampled_outlets": sampled(result.outlets or []),
    }


def _applying(sheet: Sheet[SolveRequest, SolveResult], remedy: Remedy) -> dict[str, Any]:
    spec = sheet.result.lateral
    if remedy.change == "inlet_pressure_kpa":
        return sheet.change({"given": "inlet", "inlet_pressure_kpa": remedy.value})
    if remedy.change == "inner_diameter_mm":
        return sheet.change({"lateral.pipe.inner_diameter_mm": remedy.value})
    if sheet.request.outlet_count:
        return sheet.change({"outlet_count": remedy.value})
    return sheet.change({"length_m": round((spec.first_outlet_m or 0) + (remedy.value - 1) * (spec.spacing_m or 0), 9)})


def _lateral_extras(sheet: Sheet[SolveRequest, SolveResult]) -> dict[str, object]:
    advice, pressure = sheet.result.advice, sheet.result.summary.inlet_pressure_kpa
    table = {"table.slopes_percent": "-2 -1 0 1 2", "table.pressures_kpa": _pressures_around(pressure)}
    there = LONGEST_FORM.from_address(sheet.values | table | {"inlet_pressure_kpa": exact_text(round(pressure, 6))})
    use_pipe = None
    if advice and advice.smallest_pipe.pipe:
        kept = {name: text for name, text in sheet.values.items() if not name.startswith("lateral.pipe")}
        use_pipe = sheet.become(kept | {"lateral.pipe.catalog_id": advice.smallest_pipe.pipe.id})
    return _shared_extras(sheet) | {
        "remedies": [(remedy, _applying(sheet, remedy)) for remedy in advice.remedies] if advice else [],
        "longest_address": f"{LONGEST_LATERAL.path}?{LONGEST_FORM.address(there)}",
        "wetting_address": address_from_lateral(sheet.form.in_use(sheet.values), sheet.result),
        "use_pipe": use_pipe,
        "longest_message": longest_message,
    }


def _materials(sheet: Sheet[SolveRequest, SolveResult]) -> Needs:
    solved, summary = sheet.result.lateral, sheet.result.summary
    tally = Tally(sheet.catalog, sheet.voice, lone_area_m2(solved, summary.outlet_count))
    tally.laterals(sheet.request.lateral, solved, [summary.outlet_count], summary.mean_flow_lph)
    return tally.needs


def _for_epanet(sheet: Sheet[SolveRequest, SolveResult]) -> Response:
    return exports.of_lateral(solve_only(sheet.request, sheet.catalog, sheet.voice).solution, sheet.voice)


def _pressures_around(pressure_kpa: float) -> str:
    rounded = dict.fromkeys(float(f"{max(pressure_kpa, 1) * share:.2g}") for share in (0.7, 0.85, 1, 1.15, 1.3))
    return " ".join(map(exact_text, rounded))


def _longest_extras(sheet: Sheet[MaxLengthRequest, MaxLengthResult]) -> dict[str, object]:
    cautious = sheet.result.cautious
    length = (cautious and cautious.length_m) or sheet.result.length_m
    there = LATERAL_FORM.from_address(sheet.values | {"length_m": exact_text(length)})
    return _shared_extras(sheet) | {
        "safe_length": length,
        "lateral_address": f"{LATERAL.path}?{LATERAL_FORM.address(there)}",
        "column_heading": sheet.result.table and charts.column_heading(sheet.result.table),
    }


def carried_by_solve(result: SolveResult) -> dict[str, Any]:
    back = {"lateral.backpressure.pressure_kpa": result.buried and round(result.buried.max_backpressure_kpa, 1)}
    return carried_by_summary(result.lateral, result.summary) | back


def carried_by_longest(result: MaxLengthResult) -> dict[str, Any]:
    return carried_lateral(result.lateral, result.length_m) | {"table.limits_percent": [5, 10, 15, 20]}


def of_solve(result: SolveResult, voice: Voice) -> Outcome:
    length = Figure(N_("Length"), result.summary.length_m, U.LENGTH)
    figures = [
        length,
        *outlet_figures(result.summary),
        *cautious_figures(result.cautious.summary if result.cautious else None),
    ]
    if buried := result.buried:
        figures.append(Figure(N_("Greatest backpressure"), buried.max_backpressure_kpa, U.PRESSURE))
        figures.append(Figure(N_("Extra run time"), buried.extra_run_time_percent, U.PERCENT))
    return judged(result.verdict, figures, voice)


def of_longest(result: MaxLengthResult, _: Voice) -> Outcome:
    if result.summary is None:
        return Outcome(result.message, False, [])
    lengths = [Figure(N_("Length"), result.length_m, U.LENGTH)]
    if result.cautious:
        lengths.append(Figure(N_("Length, with cautious figures"), result.cautious.length_m, U.LENGTH))
    figures = [*lengths, *outlet_figures(result.summary)]
    return Outcome(result.message, None, figures, caution=bool(serious(result.warnings)))


LATERAL: Workbench[SolveRequest, SolveResult] = Workbench(
    kind="lateral",
    path="/lateral",
    api="/laterals",
    limits=(working.STEADY_FLOW,),
    title=N_("Lateral"),
    intro=N_("Pressure and flow at every outlet, held against your criteria."),
    form=LATERAL_FORM,
    schema=SolveRequest,
    example=_EXAMPLE | {"length_m": 100, "pipe_standard": examples.LATERAL_PIPES},
    template="design/laterals/lateral.html",
    calculate=lambda request, catalog, voice: service.solve(
        request.model_copy(update={"cautious_advice": True}), catalog, voice, advice=True
    ),
    calculate_pin=service.solve,
    outcome=of_solve,
    charts=_charts,
    tables={"outlets": charts.outlet_rows},
    extras=_lateral_extras,
    hints=hints.catalog_hints,
    carry=carried_by_solve,
    materials=_materials,
    files={"epanet.inp": _for_epanet},
)
BURIED_LATERAL = replace(
    LATERAL,
    kind="buried_lateral",
    path="/buried-lateral",
    api="",
    title=N_("Buried lateral"),
    intro=N_("A lateral against the soil's backpressure, beside the same on the surface."),
    form=BURIED_FORM,
    example=examples.SOLVE["Buried"] | {"criteria": _EXAMPLE["criteria"], "pipe_standard": examples.LATERAL_PIPES},
)
LONGEST_LATERAL: Workbench[MaxLengthRequest, MaxLengthResult] = Workbench(
    kind="longest_lateral",
    path="/longest-lateral",
    api="/laterals/max-length",
    limits=(working.STEADY_FLOW,),
    title=N_("Longest lateral"),
    intro=N_("How far a lateral can run and still meet your criteria."),
    form=LONGEST_FORM,
    schema=MaxLengthRequest,
    example=_EXAMPLE | {"table": {"slopes_percent": [-2, -1, 0, 1, 2], "values": [125, 150, 175, 200, 250]}},
    template="design/laterals/longest.html",
    calculate=partial(longest.max_length, outlets=True),
    calculate_pin=lambda request, catalog, voice: longest.max_length(
        request.model_copy(update={"table": None}), catalog, voice, outlets=True
    ),
    outcome=of_longest,
    charts=_charts,
    tables={"outlets": charts.outlet_rows, "run-length-table": charts.run_length_rows},
    extras=_longest_extras,
    hints=hints.catalog_hints,
    carry=carried_by_longest,
)
