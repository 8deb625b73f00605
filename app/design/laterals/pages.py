"""The workbenches of a lateral, a buried one and the longest."""

from dataclasses import replace
from functools import partial
from typing import Any

from fastapi import Response

from app.base.languages import N_
from app.base.units import PRESSURE
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.laterals import longest, longest_view, service, us_examples, view
from app.design.laterals.forms import BURIED_FORM, LATERAL_FORM, LONGEST_FORM
from app.design.laterals.results import MaxLengthResult, SolveResult
from app.design.laterals.schemas import MaxLengthRequest, SolveRequest
from app.parts.lateral import epanet as exports
from app.parts.lateral import examples, hints
from app.parts.lateral.counting import Tally, lone_area_m2
from app.parts.lateral.solving import solve_only
from app.workbench.bench import Display, Editor, Sheet, Workbench
from app.workbench.kinds import Calculation
from app.workbench.needs import Needs
from app.workbench.us_figures import round_figure

_PIPES = {"pipe_standard": examples.LATERAL_PIPES}
_TABLE = {"table": {"slopes_percent": [-2, -1, 0, 1, 2], "values": [125, 150, 175, 200, 250]}}
_EXAMPLE = {
    "lateral": {"emitter": {"catalog_id": "naandan-naan-tif-3.6lph-1m"}, "terrain": {"slope_percent": -1}},
    "inlet_pressure_kpa": 150,
    "criteria": examples.NEW_CRITERIA,
}


def _materials(sheet: Sheet[SolveRequest, SolveResult]) -> Needs:
    solved, summary = sheet.result.lateral, sheet.result.summary
    tally = Tally(sheet.catalog, sheet.voice, lone_area_m2(solved, summary.outlet_count))
    tally.laterals(sheet.request.lateral, solved, [summary.outlet_count], summary.mean_flow_lph)
    tally.needs.flow_m3_per_h = summary.inlet_flow_lph / 1000
    return tally.needs


def _for_epanet(sheet: Sheet[SolveRequest, SolveResult]) -> Response:
    return exports.of_lateral(solve_only(sheet.request, sheet.catalog, sheet.voice).solution, sheet.voice)


def _carried(result: SolveResult, voice: Voice) -> dict[str, Any]:
    kpa = result.buried and round_figure(result.buried.max_backpressure_kpa, PRESSURE, voice, 3)
    return hints.carried_by_summary(result.lateral, result.summary, voice) | {"lateral.backpressure.pressure_kpa": kpa}


def _carried_by_longest(result: MaxLengthResult, voice: Voice) -> dict[str, Any]:
    return hints.carried_lateral(result.lateral, result.length_m, voice) | {"table.limits_percent": [5, 10, 15, 20]}


def _advised(request: SolveRequest, catalog: Catalog, voice: Voice) -> SolveResult:
    return service.solve(request.model_copy(update={"cautious_advice": True}), catalog, voice, advice=True)


def _without_table(request: MaxLengthRequest, catalog: Catalog, voice: Voice) -> MaxLengthResult:
    return longest.max_length(request.model_copy(update={"table": None}), catalog, voice, outlets=True)


LATERAL = Workbench(
    "lateral",
    "/lateral",
    N_("Lateral"),
    N_("Pressure and flow at every outlet, held against your criteria."),
    Calculation(
        "/laterals",
        SolveRequest,
        _EXAMPLE | {"length_m": 100, **_PIPES},
        _advised,
        service.solve,
        us_example=us_examples.LATERAL,
        study_for=("block", "system", "farm"),
    ),
    Editor(LATERAL_FORM, _carried, hints.catalog_hints),
    Display(view.outcome, view.view, _materials, {"epanet.inp": _for_epanet}),
)
BURIED_LATERAL = Workbench(
    "buried_lateral",
    "/buried-lateral",
    N_("Buried lateral"),
    N_("A lateral against the soil's backpressure, beside the same on the surface."),
    replace(
        LATERAL.calculation,
        api="",
        example=examples.SOLVE["Buried"] | {"criteria": examples.NEW_CRITERIA, **_PIPES},
        us_example=us_examples.BURIED,
    ),
    replace(LATERAL.editor, form=BURIED_FORM),
    LATERAL.display,
)
LONGEST_LATERAL = Workbench(
    "longest_lateral",
    "/longest-lateral",
    N_("Longest lateral"),
    N_("How far a lateral can run and still meet your criteria."),
    Calculation(
        "/laterals/max-length",
        MaxLengthRequest,
        _EXAMPLE | _TABLE,
        partial(longest.max_length, outlets=True),
        _without_table,
        us_example=us_examples.LONGEST,
    ),
    Editor(LONGEST_FORM, _carried_by_longest, hints.catalog_hints),
    Display(longest_view.outcome, longest_view.view),
)
