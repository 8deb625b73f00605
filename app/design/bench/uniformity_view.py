"""The view of measured uniformity."""

from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench.schemas import UniformityRequest, UniformityResult
from app.design.bench.showing import confidence, example_banner, fitted, to_catalog
from app.design.bench.tested import coefficient
from app.views.charts import Axis, Chart, Series
from app.views.pieces import Card, Figure, Inline, Link, Mark, Note, Plot, Table, Text
from app.views.records import Rows
from app.views.view import Data, Outcome, View
from app.views.working import DEFINITION, Working, equation
from app.workbench.bench import Sheet

_Sheet = Sheet[UniformityRequest, UniformityResult]
_VALUE = N_("Volume or flow")
_INDICES = {"cuc": N_("CUC"), "du": N_("DU"), "cv": N_("CV")}
_EXAMPLE = N_("These volumes are made-up placeholders, not measurements. Replace them with your own.")
_COPY = N_(
    "Makes a copy of {name} with this as its manufacturing CV. That holds only for new emitters, all at one pressure."
)


def _charts(sheet: _Sheet) -> list[Chart]:
    result, voice = sheet.result, sheet.voice
    ends, lowest = [1, result.count], result.lowest_quarter_mean
    series = [
        Series(voice.say("Measured"), range(1, result.count + 1), result.values, style="points"),
        Series(voice.say("Mean"), ends, [result.mean] * 2, 2),
        Series(voice.say("Mean of the lowest quarter"), ends, [lowest] * 2, 1),
    ]
    x, y = Axis(N_("Reading"), U.COUNT), Axis(_VALUE, U.NUMBER)
    return [Chart("readings", N_("The readings, in order"), x, y, series)]


def _values(result: UniformityResult, voice: Voice) -> Rows:
    yield voice.say("Reading"), voice.say(_VALUE), voice.heading(N_("Deviation"), U.PERCENT)
    yield from ((number, value, 100 * (value / result.mean - 1)) for number, value in enumerate(result.values, 1))


def outcome(result: UniformityResult, _: Voice) -> Outcome:
    indices = [Figure(label, getattr(result, f"{name}_percent"), U.PERCENT) for name, label in _INDICES.items()]
    indices += Figure(N_("Mean"), result.mean), Figure(N_("Readings"), result.count, U.COUNT)
    return Outcome(result.message, None, indices)


def _keys(result: UniformityResult, voice: Voice) -> Iterator[Figure]:
    yield Figure(N_("CUC"), result.cuc_percent, U.PERCENT, voice.say("Christiansen uniformity"))
    yield Figure(N_("DU"), result.du_percent, U.PERCENT, voice.say("lowest quarter over the mean"))
    low = voice.number(result.cv_interval_percent.low, U.PERCENT)
    high = voice.amount(result.cv_interval_percent.high, U.PERCENT)
    yield Figure(N_("CV"), result.cv_percent, U.PERCENT, confidence(low, high, voice))
    low, high = coefficient(result.minimum, voice), coefficient(result.maximum, voice)
    yield fitted(N_("Mean"), result.mean, None, voice, voice.say("from {low} to {high}", low=low, high=high))


def _classes(sheet: _Sheet) -> Card:
    voice, scales = sheet.voice, {str(name): scale for name, scale in sheet.result.scales.items()}
    rows: list[list[Text]] = []
    for name, label in _INDICES.items():
        pills: list[Inline] = []
        for each in scales[name].classes:
            limit = f" {'≤' if name == 'cv' else '>'} {voice.amount(each.limit_percent, U.PERCENT, extra=2)}"
            style = "chosen" if each.code == getattr(sheet.result, f"{name}_class") else "pill"
            pills.append(Mark(each.name if each.limit_percent is None else each.name + limit, style))
        rows.append([[voice.say(label), Mark(scales[name].name, "small")], pills])
    link = None if sheet.place.read_only else Link(voice.say("Change the limits"), focus="cuc_limits_percent")
    note = Note([voice.say("Scales differ between authors, and no compliance with a standard is claimed."), link])
    return Card("classes", N_("Classes"), [Table([], rows, left=(0, 1)), note], sheet.download("values"))


def view(sheet: _Sheet) -> View:
    result, voice = sheet.result, sheet.voice
    quarter = voice.say("q₂₅ = {value}, the mean of the lowest quarter", value=voice.amount(result.lowest_quarter_mean))
    deviation = f"s = {voice.figure(result.mean * result.cv_percent / 100)}"
    count = f"n = {result.count}; q̄ = {voice.amount(result.mean)}"
    equations = [
        equation(voice, N_("CUC"), "100·(1 − Σ|q − q̄|/(n·q̄))", count, DEFINITION),
        equation(voice, N_("DU"), "100·q₂₅/q̄", quarter, DEFINITION),
        equation(voice, N_("CV"), "100·s/q̄; s² = Σ(q − q̄)²/(n − 1)", deviation, DEFINITION),
        equation(voice, N_("95% interval"), "CV·√((n − 1)/χ²)", voice.say("For values that scatter normally.")),
    ]
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        _charts(sheet),
        Working(equations, result.sources),
        [Plot("readings", "main"), to_catalog(sheet, _COPY), _classes(sheet)],
        tables=[Data("values", N_("Readings"), _values(result, voice))],
        lead=[example_banner(sheet, _EXAMPLE)],
    )
