"""The page of one microtube."""

from collections.abc import Callable, Sequence

import numpy as np

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.microtubes import single
from app.design.microtubes.fields import BORE, LENGTH, head_fields, model_field
from app.design.microtubes.single import MicrotubeRequest, MicrotubeResult
from app.design.microtubes.tubes import MODELS, NAMES, Model, tube_equation, tube_of
from app.engine.compiled import Floats
from app.parts.pipe.fields import temperature_field
from app.views.charts import Axis, Chart, Series
from app.views.records import Cell, cells, headings
from app.web.fields import Choice, Number
from app.web.forms import Form, Section
from app.workbench.bench import Figure, Outcome, Sheet, Workbench

_Sheet = Sheet[MicrotubeRequest, MicrotubeResult]
_Work = Callable[[Model, Floats], tuple[Floats, list[bool]]]
_COLUMNS = {
    "flow_lph": (N_("Flow"), U.OUTLET_FLOW),
    "length_m": (LENGTH, U.TUBE_LENGTH),
    "inner_diameter_mm": (BORE, U.TUBE_BORE),
    "reynolds_number": (N_("Reynolds number"), U.COUNT),
}
_QUESTIONS = {
    "flow": N_("The flow of a length"),
    "length": N_("The length for a flow"),
    "bore": N_("The bore that a measured flow implies"),
}


def _given(sought: single.Sought, help_text: str) -> Number:
    name = single.SOUGHT[sought]
    label, quantity = _COLUMNS[name]
    others = tuple(each for each in _QUESTIONS if each != sought)
    return Number(name, label, help_text, quantity=quantity, when={"find": others})


_FORM = Form(
    Section(
        "",
        (
            Choice("find", N_("What to find"), choices=_QUESTIONS, wide=True),
            _given("bore", N_("It varies between batches.")),
            _given("length", N_("From end to end.")),
            _given("flow", N_("Wanted, or measured.")),
            *head_fields("", N_("Head of water"), N_("Pressure"), N_("At the microtube's entry.")),
            temperature_field(""),
            model_field("model"),
        ),
    )
)


def _curves(model: Model, x: Floats, flows: Floats, inside: Sequence[bool], voice: Voice) -> list[Series]:
    """The whole curve, faint, and over it the longest stretch that is within the model's range."""
    colour, flows = list(MODELS).index(model), flows * U.LPH_PER_M3_PER_S
    stretches = np.split(np.arange(len(x)), np.flatnonzero(np.diff(inside)) + 1)
    held = max((each for each in stretches if inside[each[0]]), key=len, default=None)
    if held is None:
        return [Series(voice.say("{model} (out of range)", model=NAMES[model]), x, flows, colour, "faint")]
    whole = Series(voice.say("{model} (whole curve)", model=NAMES[model]), x, flows, colour, "faint")
    return [whole, Series(NAMES[model], x[held], flows[held], colour)]


def _work(tube: engine.Microtube, head: Floats | float, length: Floats | float) -> tuple[Floats, list[bool]]:
    flows = np.atleast_1d(tube.flow(head, length))
    return flows, tube.holds(head, length, flows).tolist()


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice, temperature = sheet.result, sheet.voice, sheet.request.water_temperature_c
    bore, length, head = result.inner_diameter_mm, result.length_m, result.head_m

    def chart(name: str, title: str, axis: Axis, at: float, span: float, work: _Work) -> Chart:
        x = at * np.geomspace(1 / span, span, 81)
        series = [curve for model in MODELS for curve in _curves(model, x, *work(model, x), voice)]
        series.append(Series(voice.say("This microtube"), [at], [result.flow_lph], style="mark"))
        return Chart(name, title, axis, Axis(N_("Flow"), U.OUTLET_FLOW, from_zero=True), series, comparable=False)

    def by_length(model: Model, lengths: Floats) -> tuple[Floats, list[bool]]:
        return _work(tube_of(model, bore, temperature), head, lengths)

    def by_head(model: Model, heads: Floats) -> tuple[Floats, list[bool]]:
        return _work(tube_of(model, bore, temperature), heads, length)

    def by_bore(model: Model, bores: Floats) -> tuple[Floats, list[bool]]:
        return _each_bore(model, bores, temperature, head, length)

    return [
        chart("length", N_("Flow by length"), Axis(LENGTH, U.TUBE_LENGTH, from_zero=True), length, 3, by_length),
        chart("head", N_("Flow by head"), Axis(N_("Head of water"), U.HEAD, from_zero=True), head, 2.5, by_head),
        chart("bore", N_("Flow by bore"), Axis(BORE, U.TUBE_BORE), bore, 1.25, by_bore),
    ]


def _each_bore(
    model: Model, bores: Floats, temperature: float, head: float, length: float
) -> tuple[Floats, list[bool]]:
    found = [_work(tube_of(model, bore, temperature), head, length) for bore in bores]
    return np.concatenate([flows for flows, _ in found]), [inside for _, (inside,) in found]


def _model_rows(result: MicrotubeResult, voice: Voice) -> list[Sequence[Cell]]:
    rows: list[Sequence[Cell]] = [
        [voice.say("Model"), *headings(_COLUMNS, voice), voice.say("Holds for"), voice.say("Warnings")]
    ]
    for each in result.models:
        figures = cells(each.figures, _COLUMNS, voice)
        remarks = each.refusal or " ".join(warning.message for warning in each.warnings)
        rows.append([NAMES[each.model], *figures, each.range, remarks])
    return rows


def _extras(sheet: _Sheet) -> dict[str, object]:
    temperature, sought = sheet.request.water_temperature_c, single.SOUGHT[sheet.request.find]
    equations = [
        tube_equation(each.model, [(each.figures or sheet.result).inner_diameter_mm], temperature, sheet.voice)
        for each in sheet.result.models
    ]
    return {"equations": equations, "NAMES": NAMES, "COLUMNS": _COLUMNS, "sought": sought}


def _outcome(result: MicrotubeResult, _: Voice) -> Outcome:
    figures = [Figure(label, getattr(result, name), quantity) for name, (label, quantity) in _COLUMNS.items()]
    return Outcome(result.message, None, [*figures, Figure(N_("Head of water"), result.head_m, U.HEAD)])


MICROTUBE: Workbench[MicrotubeRequest, MicrotubeResult] = Workbench(
    kind="microtube",
    path="/microtube",
    api="/microtubes",
    title=N_("One microtube"),
    intro=N_("Its flow, length or bore, by three models side by side."),
    form=_FORM,
    schema=MicrotubeRequest,
    example={"inner_diameter_mm": 0.9, "length_m": 0.5, "head_m": 3.4},
    template="design/microtubes/single.html",
    calculate=lambda request, catalog, voice: single.calculate(request, voice),
    outcome=_outcome,
    charts=_charts,
    tables={"models": _model_rows},
    extras=_extras,
    carry=lambda result: {name: getattr(result, name) for name in (*single.SOUGHT.values(), "head_m", "pressure_kpa")},
)
