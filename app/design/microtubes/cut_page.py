"""The cut list's page, charts and downloads."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.microtubes import cut_list, examples
from app.design.microtubes.cut_form import CUT_FORM
from app.design.microtubes.cut_remedies import CutSheet, inlet_heads, remedies
from app.design.microtubes.cut_schemas import CutListRequest, CutListResult
from app.design.microtubes.fields import LENGTH
from app.design.microtubes.tubes import NAMES, range_of, tube_equation
from app.parts.lateral import hints, working
from app.parts.lateral.counting import Tally, lone_area_m2
from app.parts.lateral.showing import DISTANCE, outlet_figures
from app.views.charts import Axis, Band, Chart, Series
from app.views.records import record_rows
from app.views.working import Equation, equation
from app.workbench.bench import Figure, Outcome, Rows, Workbench
from app.workbench.needs import Needs

_CUT = (N_("Length to cut"), U.TUBE_LENGTH)
_TABLES = {
    "runs": {
        "first_outlet": (N_("First outlet"), U.COUNT),
        "last_outlet": (N_("Last outlet"), U.COUNT),
        "outlet_count": (N_("Pieces"), U.COUNT),
        "from_m": (N_("Starts at"), U.LENGTH),
        "to_m": (N_("Ends at"), U.LENGTH),
        "cut_length_m": _CUT,
    },
    "counts": {"cut_length_m": _CUT, "count": (N_("Pieces"), U.COUNT), "tubing_m": (N_("Tubing"), U.HEAD)},
    "outlets": {
        "number": (N_("Outlet"), U.COUNT),
        "distance_m": (N_("Distance"), U.LENGTH),
        "elevation_m": (N_("Elevation"), U.HEAD),
        "ideal_length_m": (N_("Ideal length"), U.TUBE_LENGTH),
        "cut_length_m": _CUT,
        "head_m": (N_("Head of water"), U.HEAD),
        "flow_lph": (N_("Flow"), U.OUTLET_FLOW),
        "equal_length_flow_lph": (N_("Flow with equal lengths"), U.OUTLET_FLOW),
    },
}
_SIXTEENTH_INCH_M = 0.0254 / 16


def _table(name: str) -> Callable[[CutListResult, Voice], Rows]:
    return lambda result, voice: record_rows(getattr(result, name), _TABLES[name], voice)


def _charts(sheet: CutSheet) -> list[Chart]:
    result, voice = sheet.result, sheet.voice

    def along(column: str, name: str, colour: int = 0, of: CutListResult = result) -> Series:
        known = [each for each in of.outlets if getattr(each, column) is not None]
        return Series(name, [each.distance_m for each in known], [getattr(each, column) for each in known], colour)

    def with_pins(column: str) -> list[Series]:
        pins = [along(column, "ABCD"[i], i + 1, pin.result) for i, pin in enumerate(sheet.pins) if not pin.errors]
        return [along(column, voice.say("As cut")), *pins]

    most, worst = result.summary.max_flow_lph, min(result.outlets, key=lambda outlet: outlet.flow_lph)
    least = most * (1 - sheet.request.criteria.max_flow_variation_percent / 100)
    flows = [
        *with_pins("flow_lph"),
        along("equal_length_flow_lph", voice.say("Equal lengths"), 6),
        Series(voice.say("Worst outlet"), [worst.distance_m], [worst.flow_lph], style="mark"),
    ]
    bands = [Band(voice.say("Allowed band"), least, most)] if most else []
    lengths = [*with_pins("cut_length_m"), along("ideal_length_m", voice.say("Ideal length"), 6)]
    return [
        Chart("flow", N_("Flow of each outlet"), DISTANCE, Axis(N_("Flow"), U.OUTLET_FLOW), flows, bands),
        Chart("length", N_("Length at each outlet"), DISTANCE, Axis(LENGTH, U.TUBE_LENGTH), lengths),
        Chart("head", N_("Head at each outlet"), DISTANCE, Axis(N_("Head of water"), U.HEAD), with_pins("head_m")),
    ]


def _equations(result: CutListResult, voice: Voice) -> Sequence[Equation]:
    tube, spec = result.microtube, result.lateral.fitted_with(result.microtube)
    stand_in = working.emitter_equation(spec.emitter, voice)
    rounding = voice.say("The lengths are chosen to make this least, and the lateral is then solved again with them")
    return [
        tube_equation(tube.model, [tube.inner_diameter_mm], spec.water_temperature_c, voice),
        equation(voice, N_("Rounding"), "max |ln(q/q₀)|", rounding),
        *(each for each in working.lateral_equations(spec, result.summary.inlet_flow_lph, voice) if each != stand_in),
        *working.uniformity_equations(spec, result.summary, voice),
    ]


def _extras(sheet: CutSheet) -> dict[str, object]:
    model, sixteenths = sheet.request.microtube.model, sheet.request.cutting.step_m / _SIXTEENTH_INCH_M
    off_the_rule = sheet.voice.units == "us" and not math.isclose(sixteenths, round(sixteenths))
    return {
        "equations": _equations(sheet.result, sheet.voice),
        "remedies": [(words, sheet.change(inputs)) for words, inputs in remedies(sheet)],
        "half_inches": sheet.change({"cutting.step_m": 0.0127}) if off_the_rule else None,
        "model": f"{NAMES[model]}. {range_of(model, sheet.voice)}",
        "inlet_heads": inlet_heads(sheet.result),
        "outlet_numbers": cut_list.outlet_numbers,
    }


def _outcome(result: CutListResult, _: Voice) -> Outcome:
    figures = [
        Figure(N_("Lateral length"), result.summary.length_m, U.LENGTH),
        Figure(N_("Inlet head"), result.inlet_head_m, U.HEAD),
        *outlet_figures(result.summary),
        Figure(N_("Flow variation with equal lengths"), result.equal_lengths.summary.flow_variation_percent, U.PERCENT),
        Figure(N_("Different lengths"), len(result.counts), U.COUNT),
        Figure(N_("Tubing"), result.tubing_m, U.HEAD),
    ]
    return Outcome(result.verdict.message, result.verdict.passes, figures)


def _materials(sheet: CutSheet) -> Needs:
    result, count = sheet.result, sheet.result.summary.outlet_count
    asked, solved = (each.lateral.fitted_with(each.microtube) for each in (sheet.request, result))
    tally = Tally(sheet.catalog, sheet.voice, lone_area_m2(solved, count))
    tally.laterals(asked, solved, [count], None)
    tally.microtube(result.microtube.inner_diameter_mm, result.tubing_m)
    return tally.needs


def _carry(result: CutListResult) -> dict[str, Any]:
    carried = hints.carried_by_summary(result.lateral.fitted_with(result.microtube), result.summary)
    return carried | {"inlet_head_m": result.inlet_head_m, "inlet_pressure_kpa": result.summary.inlet_pressure_kpa}


CUT_LIST: Workbench[CutListRequest, CutListResult] = Workbench(
    kind="microtube_cut_list",
    path="/microtube-cut-list",
    api="/microtubes/cut-list",
    limits=(
        working.STEADY_FLOW,
        N_("A microtube's flow is very sensitive to its bore. Measure a sample before cutting."),
    ),
    title=N_("Cut list"),
    intro=N_("The length of microtube to cut at each outlet, so that all give the same flow."),
    form=CUT_FORM,
    schema=CutListRequest,
    example=examples.CUT_LIST,
    template="design/microtubes/cut_list.html",
    calculate=cut_list.calculate,
    calculate_pin=cut_list.calculate,
    outcome=_outcome,
    charts=_charts,
    tables={name: _table(name) for name in _TABLES},
    extras=_extras,
    hints=hints.catalog_hints,
    carry=_carry,
    materials=_materials,
)
