"""The view of the uniformity of new emitters."""

import math
from collections.abc import Iterator
from urllib.parse import urlencode

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.bench.examples import is_example
from app.design.bench.field_input import held
from app.design.bench.field_schemas import MOST_LINES
from app.design.bench.schemas import UniformityRequest, UniformityResult
from app.design.bench.showing import classes_card, confidence, example_banner, fitted, to_catalog, uniformity_equations
from app.design.bench.tested import coefficient
from app.views.charts import Axis, Chart, Series
from app.views.pieces import Figure, Link, Note, Plot
from app.views.records import Data, Rows
from app.views.view import Outcome, View
from app.views.working import Working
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


def _to_field_test(sheet: _Sheet) -> Note | None:
    """The other page asks for the time, which this one never needed."""
    say, result = sheet.voice.say, sheet.result
    if sheet.place.read_only:
        return None
    width = math.ceil(result.count / MOST_LINES)
    rows = [result.values[at : at + width] for at in range(0, result.count, width)]
    query = urlencode({"grid": held({"rows_are": "positions", "volumes_ml": rows})})
    address = "/field-test" if is_example(sheet.request) else f"/field-test?{query}"
    words = say("These classes are for new emitters at one pressure. Were your readings taken in the field?")
    return Note([words, Link(say("Grade them as a field test"), address, "button")], "remedies")


def view(sheet: _Sheet) -> View:
    result, voice = sheet.result, sheet.voice
    means = result.mean, result.lowest_quarter_mean
    scales = {str(name): scale for name, scale in result.scales.items()}
    classes = {name: (label, scales[name], getattr(result, f"{name}_class")) for name, label in _INDICES.items()}
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        _charts(sheet),
        Working(uniformity_equations(result.count, *means, result.cv_percent, U.NUMBER, voice), result.sources),
        [Plot("readings", "main"), to_catalog(sheet, _COPY), classes_card(sheet, classes, sheet.download("values"))],
        tables=[Data("values", N_("Readings"), _values(result, voice))],
        remarks=[_to_field_test(sheet)],
        lead=[example_banner(sheet, _EXAMPLE)],
    )
