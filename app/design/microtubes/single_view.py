"""The view of one microtube."""

from collections.abc import Callable, Sequence

import numpy as np

from app import engine
from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.microtubes.fields import BORE, LENGTH
from app.design.microtubes.single import SOUGHT, MicrotubeRequest, MicrotubeResult, ModelAnswer
from app.design.microtubes.tubes import MODELS, NAMES, Model, tube_equation, tube_of
from app.engine.compiled import Floats
from app.views.charts import Axis, Chart, Series
from app.views.pieces import Card, Figure, Mark, Note, Plot, Table, Text, pair
from app.views.records import Data, Rows, cells, figures, headings, only
from app.views.view import Outcome, View
from app.views.working import Working
from app.workbench.bench import Sheet

_Sheet = Sheet[MicrotubeRequest, MicrotubeResult]
_Work = Callable[[Model, Floats], tuple[Floats, list[bool]]]
COLUMNS = {
    "flow_lph": (N_("Flow"), U.OUTLET_FLOW),
    "length_m": (LENGTH, U.TUBE_LENGTH),
    "inner_diameter_mm": (BORE, U.TUBE_BORE),
    "reynolds_number": (N_("Reynolds number"), U.COUNT),
}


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


def outcome(result: MicrotubeResult, _: Voice) -> Outcome:
    head = Figure(N_("Head of water"), result.head_m, U.HEAD)
    return Outcome(result.message, None, [*figures(result, COLUMNS), head])


def _remarks(answer: ModelAnswer) -> str:
    return answer.refusal or " ".join(warning.message for warning in answer.warnings)


def _model_rows(result: MicrotubeResult, voice: Voice) -> Rows:
    yield [voice.say("Model"), *headings(COLUMNS, voice), voice.say("Holds for"), voice.say("Warnings")]
    for each in result.models:
        yield [NAMES[each.model], *cells(each.figures, COLUMNS, voice), each.range, _remarks(each)]


def _models(sheet: _Sheet, sought: str) -> Card:
    voice, say = sheet.voice, sheet.voice.say
    rows: list[list[Text]] = []
    for colour, each in enumerate(sheet.result.models):
        pill = each.figures and (Mark(say("Out of range"), "bad") if each.warnings else Mark(say("In range"), "good"))
        small = Mark(each.range, "small"), Mark(_remarks(each), "small")
        name: Text = [Mark(NAMES[each.model], f"c{colour}"), pill, *small]
        rows.append([name, Mark(voice.number(getattr(each.figures, sought, None), COLUMNS[sought][1]), "bold")])
    note = Note([say("In the charts, a curve is faint where its model is out of range."), sheet.download("models")])
    return Card("models", N_("The three models"), [Table([say("Model"), voice.heading(*COLUMNS[sought])], rows), note])


def view(sheet: _Sheet) -> View:
    request, result, voice, charts = sheet.request, sheet.result, sheet.voice, _charts(sheet)
    sought, first = SOUGHT[request.find], "bore" if request.find == "bore" else "length"
    equations = [
        tube_equation(each.model, [(each.figures or result).inner_diameter_mm], request.water_temperature_c, voice)
        for each in result.models
    ]
    others = (Plot(each.id, "main") for each in charts if each.id != first)
    main = Plot(first, "main"), _models(sheet, sought), pair(*others)
    keys = figures(result, only(COLUMNS, sought, *COLUMNS))
    data = Data("models", N_("The three models"), _model_rows(result, voice))
    return View(sheet.outcome, keys, charts, Working(equations, result.sources), main, tables=[data])
