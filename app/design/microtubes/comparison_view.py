"""The view of the models against measurements."""

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.microtubes.comparison import MicrotubeComparisonRequest, MicrotubeComparisonResult
from app.design.microtubes.tubes import ALVES, MODELS, NAMES, tube_equation
from app.views.charts import Axis, Chart, Series
from app.views.pieces import Card, Figure, Mark, Note, Plot, Styled, Table, Text
from app.views.records import Columns, Data, cells, headings, texts
from app.views.view import Outcome, View
from app.views.working import Working, equation
from app.workbench.bench import Sheet

_Sheet = Sheet[MicrotubeComparisonRequest, MicrotubeComparisonResult]
_MOST_BORES_SHOWN = 8
_SCORES = {
    "willmott_d": (N_("Willmott's d"), U.NUMBER),
    "rmse_lph": ("RMSE", U.OUTLET_FLOW),
    "bias_lph": (N_("Bias"), U.OUTLET_FLOW),
}
_READING = N_(
    "A d of 1 is perfect agreement. A positive bias means that the model gives too much. "
    "If all three err the same way, suspect the bore."
)


def _charts(sheet: _Sheet) -> list[Chart]:
    rows = sheet.result.rows
    measured = [row.flow_lph for row in rows]
    estimates = [
        Series(NAMES[model], measured, [row.estimates_lph[model] for row in rows], colour, "points")
        for colour, model in enumerate(MODELS)
    ]
    ends = [0, max(measured)]
    series = [*estimates, Series(sheet.voice.say("Perfect agreement"), ends, ends, 6)]
    x, y = (Axis(label, U.OUTLET_FLOW, from_zero=True) for label in (N_("Measured flow"), N_("Flow by the model")))
    return [Chart("agreement", N_("Each model against the measurements"), x, y, series, comparable=False)]


def outcome(result: MicrotubeComparisonResult, _: Voice) -> Outcome:
    brief = [Figure(f"d, {NAMES[each.model]}", each.willmott_d) for each in result.models]
    brief += [Figure(f"RMSE, {NAMES[each.model]}", each.rmse_lph, U.OUTLET_FLOW) for each in result.models]
    return Outcome(result.message, None, [Figure(N_("Measurements"), len(result.rows), U.COUNT), *brief])


def _models(sheet: _Sheet) -> tuple[Card, Data]:
    models, voice = sheet.result.models, sheet.voice
    rows: list[list[Text | Styled]] = []
    for each in models:
        outside = f"{each.rows_out_of_range} / {len(sheet.result.rows)}"
        rows.append([NAMES[each.model], *texts(each, _SCORES, voice), outside])
        for bore in each.by_bore if 1 < len(each.by_bore) <= _MOST_BORES_SHOWN else ():
            rows.append([Styled(voice.amount(bore.inner_diameter_mm, U.TUBE_BORE)), *texts(bore, _SCORES, voice), ""])
    head = [voice.say("Model"), *headings(_SCORES, voice), voice.say("Rows out of range")]
    ranges: Text = [part for each in models for part in (f"{NAMES[each.model]}: {each.range}", Mark("", "break"))]
    pieces = Table(head, rows), Note([voice.say(_READING), sheet.download("scores")]), Note(ranges)
    scores = ([NAMES[each.model], *cells(each, _SCORES, voice), each.rows_out_of_range] for each in models)
    return Card("models", N_("The three models"), pieces), Data("scores", N_("The three models"), [head, *scores])


def _row_by_row(sheet: _Sheet, columns: Columns) -> tuple[Card, Data]:
    voice, flow = sheet.voice, U.OUTLET_FLOW
    head = headings(columns, voice) + [voice.heading(name, flow) for name in NAMES.values()]
    rows = [(each, each.estimates_lph.values()) for each in sheet.result.rows]
    shown = [texts(row, columns, voice) + [voice.number(each, flow) for each in flows] for row, flows in rows]
    exact = (cells(row, columns, voice) + [voice.convert(each, flow) for each in flows] for row, flows in rows)
    pieces = Note(sheet.download("measurements")), Table(head, shown, left=())
    title = N_("Row by row")
    return Card("rows", title, pieces, folded=True), Data("measurements", title, [head, *exact])


def view(columns: Columns, sheet: _Sheet) -> View:
    """`columns` are those of a measurement."""
    result, voice = sheet.result, sheet.voice
    (models, scores), (rows, data) = _models(sheet), _row_by_row(sheet, columns)
    bores = [each.inner_diameter_mm for each in result.models[0].by_bore][:_MOST_BORES_SHOWN]
    meaning = voice.say("E is the model's flow, O the measured one and Ō the mean of those measured")
    equations = [
        equation(voice, N_("Willmott's d"), "d = 1 − Σ(E − O)²/Σ(|E − Ō| + |O − Ō|)²", meaning, ALVES),
        equation(voice, "RMSE", "√(Σ(E − O)²/n)", f"n = {len(result.rows)}"),
        equation(voice, N_("Bias"), "Σ(E − O)/n"),
        *(tube_equation(each, bores, sheet.request.water_temperature_c, voice) for each in MODELS),
    ]
    keys = [
        Figure(f"d, {NAMES[each.model]}", each.willmott_d, note=f"RMSE {voice.amount(each.rmse_lph, U.OUTLET_FLOW)}")
        for each in result.models
    ]
    working, main = Working(equations, result.sources), (Plot("agreement", "main"), models)
    return View(sheet.outcome, keys, _charts(sheet), working, main, [rows], [scores, data])
