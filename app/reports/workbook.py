"""The XLSX workbook: every figure as a real number, in the reader's units."""

from collections.abc import Iterable, Iterator

from app.base.resources import VERSION
from app.base.voice import Voice
from app.formats.tables.writer import xlsx_bytes
from app.reports.bill_view import bill_rows
from app.reports.quote_view import quote_rows
from app.reports.subjects import Report
from app.views.pieces import Card, Figure, Figures, flattened
from app.views.records import Rows
from app.views.view import View, passing
from app.workbench.kinds import Case


def _cover(report: Report) -> Rows:
    say = report.voice.say
    yield say("Title"), report.title
    yield say("Firm"), report.firm_name
    yield from report.facts()
    yield say("Date"), report.date.isoformat()
    yield "Gotejo", VERSION
    for number, subject in enumerate(report.subjects, 1):
        yield f"{say('Design')} {number}", subject.name, f"{say('Revision')} {subject.revision}"
        if subject.kind.has_materials:
            yield say("Times built"), subject.copies


def _figures(figures: Iterable[Figure], voice: Voice, prefix: str = "") -> Rows:
    for it in figures:
        label, cautious = prefix + voice.say(it.label), voice.say("With cautious figures").lower()
        values = {label: it.value, f"{label}, {cautious}": None if it.other == it.value else it.other}
        known = ((name, value) for name, value in values.items() if value is not None)
        yield from ((name, voice.convert(value, it.quantity), voice.symbol(it.quantity)) for name, value in known)


def _results(view: View, voice: Voice) -> Rows:
    say, outcome = voice.say, view.outcome
    yield say("Results"), say("Value"), say("Unit"), say("Limit"), say("Verdict")
    yield say("Verdict"), None, None, None, outcome.message
    yield from _figures(outcome.figures, voice)
    for figure, limit, is_minimum, passes, _ in outcome.checks:
        value, most = (None if each is None else voice.convert(each, figure.quantity) for each in (figure.value, limit))
        name = f"{say('Criterion')}: {say(figure.label)} ({'≥' if is_minimum else '≤'})"
        yield name, value, voice.symbol(figure.quantity), most, passing(passes, voice).text
    for each in outcome.warnings:
        yield say("Warning") if each.severity == "warning" else say("Note"), None, None, None, each.on_paper
    listed = {each.label for each in outcome.figures}
    yield from _figures((each for each in view.keys if each.label not in listed), voice)
    for card in (each for each in flattened([*view.main, *view.details]) if isinstance(each, Card)):
        for piece in (each for each in card.pieces if isinstance(each, Figures)):
            yield from _figures(piece.figures, voice, f"{say(card.title)}: ")


def _design(case: Case, voice: Voice) -> Iterator[tuple[str, Rows]]:
    view, say, listed = case.view(), voice.say, (each for each in case.inputs() if each.text)
    inputs = ((it.section, it.label, it.text if it.number is None else it.number, it.unit, it.note) for it in listed)
    yield say("Inputs"), [(say("Group"), say("Input"), say("Value"), say("Unit"), say("Note")), *inputs]
    yield from case.input_tables()
    yield say("Results"), _results(view, voice)
    yield from ((say(each.title), each.rows) for each in view.tables)
    if not view.tables:
        yield from ((say(chart.title), chart.rows(voice)) for chart in view.charts)


def _sheets(report: Report) -> Iterator[tuple[str, Rows]]:
    yield report.voice.say("Report"), _cover(report)
    if bill := report.bill():
        yield report.voice.say("Bill of materials"), bill_rows(bill, report.voice)
        if bill.cost is not None:
            yield report.voice.say("Quote"), quote_rows(report.quote(), report.voice)
    for number, subject in enumerate(report.subjects, 1):
        yield from (
            (f"{number} {title}" if report.whole else title, rows)
            for title, rows in _design(subject.open(), report.voice)
        )


def workbook_bytes(report: Report) -> bytes:
    return xlsx_bytes(_sheets(report))
