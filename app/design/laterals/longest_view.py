"""The view of the longest lateral, and of its run-length table."""

from collections.abc import Iterator
from dataclasses import replace
from string import ascii_lowercase

from app.base import units as U
from app.base.languages import N_
from app.base.numbers import exact_text
from app.base.voice import Voice
from app.base.warnings import serious
from app.design.laterals import charts, onward
from app.design.laterals.forms import LATERAL_FORM
from app.design.laterals.results import MaxLengthResult, RunLengthCell, RunLengthTable
from app.design.laterals.schemas import MaxLengthRequest
from app.parts.criteria.showing import checks_of
from app.parts.criteria.verdicts import CRITERIA
from app.parts.lateral import showing
from app.parts.lateral.results import Length
from app.parts.lateral.showing import key
from app.parts.lateral.working import anyoji_wu_equation, solved_working
from app.views.pieces import Card, Figure, Group, Inline, Link, Mark, Note, Plot, Table, Text, pair
from app.views.records import Data
from app.views.view import Outcome, View
from app.workbench.bench import Sheet

_Sheet = Sheet[MaxLengthRequest, MaxLengthResult]
_DOUBT = "depends_on_unknown"


def outcome(result: MaxLengthResult, _: Voice) -> Outcome:
    checks = list(checks_of(result.verdict))
    if result.summary is None:
        return Outcome(result.message, False, checks=checks)
    lengths = [Figure(N_("Length"), result.length_m, U.LENGTH)]
    if result.cautious:
        lengths.append(Figure(N_("Length, with cautious figures"), result.cautious.length_m, U.LENGTH))
    lengths += showing.in_brief(result.summary)
    return Outcome(result.message, None, lengths, bool(serious(result.warnings)), checks)


def _length(label: str, length: Length, voice: Voice, cautious: Length | None = None) -> Figure:
    limit = voice.say(CRITERIA[(cautious or length).binding_criterion].label)
    return Figure(label, length.length_m, U.LENGTH, limit, cautious and cautious.length_m)


def _keys(result: MaxLengthResult, voice: Voice) -> Iterator[Figure]:
    if (summary := result.summary) is None:
        return
    worst, say, lossless = result.cautious and result.cautious.summary, voice.say, result.without_local_loss.length_m
    yield replace(_length(N_("Longest lateral"), result, voice, result.cautious), id="longest")
    if result.method == "anyoji_wu":
        yield _length(N_("Stepwise"), result.stepwise, voice)
    if result.on_the_surface:
        yield _length(N_("On the surface"), result.on_the_surface, voice)
    if result.lateral.emitter.local_loss:
        excess = 100 * (lossless / result.stepwise.length_m - 1) if result.stepwise.length_m else 0
        note = say("would overstate it by {share}", share=U.PERCENT.of(excess)) if excess > 0 else ""
        yield Figure(N_("Ignoring local loss"), lossless, U.LENGTH, note)
    place, count = voice.amount(summary.min_pressure_at_m, U.LENGTH), key(summary, "outlet_count", worst)
    yield key(summary, "min_pressure_kpa", worst, "" if count.is_range(voice) else say("at {distance}", distance=place))
    yield key(summary, "inlet_flow_lph", worst, say("{count} outlets", count=count.text(voice)))


def _run_lengths(sheet: _Sheet, table: RunLengthTable) -> Group:
    voice, say, (label, quantity) = sheet.voice, sheet.voice.say, charts.column_heading(table)
    every = [cell for row in table.rows for cell in row.cells]
    codes = {code for cell in every for code in cell.warnings}
    limits = dict.fromkeys(cell.binding_criterion for cell in every)
    letters = dict(zip(limits, ascii_lowercase if len(limits) > 1 else [""], strict=False))

    def shown(cell: RunLengthCell) -> Text:
        mark = Mark(letters[cell.binding_criterion] + ("!" if set(cell.warnings) - {_DOUBT} else ""), "raised")
        return [voice.span(cell.length_m, cell.cautious and cell.cautious.length_m, U.LENGTH), mark]

    legend: list[Inline] = [f"{say('Limited by')}: "]
    for at, (name, letter) in enumerate(letters.items(), 1):
        legend += Mark(letter, "raised"), say(CRITERIA[name].in_a_sentence) + ("; " if at < len(letters) else ". ")
    if _DOUBT in codes:
        legend.append(say("A range runs from cautious figures to those assumed.") + " ")
    if codes - {_DOUBT}:
        legend += Mark("!", "raised"), say("This lateral has warnings: enter its slope and pressure to read them.")
    head = [voice.heading(N_("Slope"), U.PERCENT), *(voice.number(each, quantity, trim=True) for each in table.values)]
    rows = [
        [voice.number(row.slope_percent, U.PERCENT, trim=True, extra=1), *map(shown, row.cells)] for row in table.rows
    ]
    pieces = Table(head, rows, (), voice.heading(label, quantity)), Note(legend)
    title, plot = voice.heading("Run-length table", U.LENGTH), Plot("run-length", "main")
    card = Card("run-length-table", title, pieces, sheet.download("run-length-table"))
    return Group("stack", [card, plot]) if _DOUBT in codes else pair(plot, card)


def _to_lateral(sheet: _Sheet) -> Link:
    length = (sheet.result.cautious and sheet.result.cautious.length_m) or sheet.result.length_m
    there = LATERAL_FORM.address(LATERAL_FORM.from_address(sheet.values | {"length_m": exact_text(length)}))
    return Link(
        sheet.voice.say("Open {length} as a lateral", length=U.LENGTH.of(length)), f"/lateral?{there}", "button"
    )


def _pinned(result: MaxLengthResult, voice: Voice) -> list[Figure]:
    return [
        _length(N_("Longest lateral"), result, voice, result.cautious),
        Figure(N_("Outlets"), result.outlet_count, U.COUNT),
        Figure(N_("Inlet flow"), result.summary and result.summary.inlet_flow_lph, U.PIPE_FLOW),
        Figure(N_("Limited by"), None, shown=voice.say(CRITERIA[result.binding_criterion].label)),
    ]


def view(sheet: _Sheet) -> View:
    result, voice = sheet.result, sheet.voice
    summary, table, worst = result.summary, result.table, result.cautious and result.cautious.summary
    run_lengths = Data("run-length-table", N_("Run-length table"), charts.run_length_rows(result, voice))
    cards = summary and pair(
        showing.uniformity(summary, worst, result.lateral), showing.hydraulics(summary, worst, voice)
    )
    return View(
        sheet.outcome,
        list(_keys(result, voice)),
        charts.profile_charts(sheet) + ([charts.run_length_chart(table, voice)] if table else []),
        solved_working(result, summary, voice, *([anyoji_wu_equation(voice)] if result.method == "anyoji_wu" else [])),
        [showing.ranges(sheet, result.cautious), table and _run_lengths(sheet, table)],
        [Plot("pressure", "main"), cards, charts.outlet_card(sheet)],
        [charts.outlet_data(result, voice), run_lengths],
        links=[_to_lateral(sheet), onward.to_block(sheet, worst or summary)] if summary else [],
        pinned=_pinned,
    )
