"""The XLSX workbook: every figure as a real number, in the reader's units."""

from collections.abc import Iterator, Sequence

from app.base import units as U
from app.base.languages import N_
from app.base.resources import VERSION
from app.base.voice import Voice
from app.formats.tables.writer import xlsx_bytes
from app.parts.criteria.verdicts import CRITERIA
from app.reports.bill import Bill
from app.reports.subjects import Report
from app.views.records import Cell
from app.workbench.bench import Rows
from app.workbench.inputs import inputs_of, point_tables
from app.workbench.routes import AnySheet

TABLE_TITLES = {
    "outlets": N_("Outlets"),
    "laterals": N_("Laterals"),
    "sections": N_("Manifold"),
    "manifold-profile": N_("Along the manifold"),
    "run-length-table": N_("Run-length table"),
    "grid": N_("Water content"),
    "runs": N_("Where each goes"),
    "counts": N_("What to cut"),
    "models": N_("The three models"),
    "scores": N_("The three models"),
    "measurements": N_("Row by row"),
    "points": N_("Readings"),
    "values": N_("Readings"),
}
Row = Sequence[Cell]


def _cover(report: Report) -> Iterator[Row]:
    say = report.voice.say
    yield say("Title"), report.title
    yield say("Firm"), report.firm_name
    yield from report.facts()
    yield say("Date"), report.date.isoformat()
    yield "Gotejo", VERSION
    for number, subject in enumerate(report.subjects, 1):
        yield f"{say('Design')} {number}", subject.name, f"{say('Revision')} {subject.revision}"
        if subject.bench.materials:
            yield say("Times built"), subject.copies


def _bill(bill: Bill, voice: Voice) -> Iterator[Row]:
    missing = voice.say("not shown") if bill.prices_withheld else voice.say("no price")
    say, currency = voice.say, f" ({bill.currency})" if bill.currency else ""
    amounts = say("Needed"), say("With waste"), say("Rolls or lengths"), say("Length of each"), say("To buy")
    yield say("Item"), say("Unit"), *amounts, say("Unit price") + currency, say("Cost") + currency
    for line in bill.lines:
        quantity, per = (U.LENGTH, U.PER_LENGTH) if line.unit == "m" else (U.COUNT, U.MONEY)
        needed, with_waste, each, to_buy = (
            value and voice.convert(value, quantity)
            for value in (line.needed, line.with_waste, line.sold_length_m, line.to_buy)
        )
        prices = (voice.convert(line.unit_price, per), line.cost) if line.unit_price else (missing, missing)
        yield line.name, voice.symbol(quantity) or say("pieces"), needed, with_waste, line.packs, each, to_buy, *prices
    total = say("Total of the items that have a price") if bill.unpriced_lines else say("Total")
    yield total, *[None] * 7, missing if bill.cost is None else bill.cost
    if bill.area_ha:
        yield say("Area"), voice.symbol(U.AREA), voice.convert(bill.area_ha, U.AREA)
        per_area = missing if bill.cost_per_ha is None else voice.convert(bill.cost_per_ha, U.PER_AREA)
        yield (
            say("Cost per area of the priced items alone") if bill.unpriced_lines else say("Cost per area"),
            voice.symbol(U.PER_AREA),
            *[None] * 6,
            per_area,
        )
    yield from ([note] for note in ("", *bill.notes))


def _results(sheet: AnySheet) -> Iterator[Row]:
    voice, outcome, say = sheet.voice, sheet.outcome, sheet.voice.say
    yield say("Results"), say("Value"), say("Unit"), say("Limit"), say("Verdict")
    yield say("Verdict"), None, None, None, outcome.message
    for figure in (each for each in outcome.figures if each.value is not None):
        yield say(figure.label), voice.convert(figure.value or 0, figure.quantity), voice.symbol(figure.quantity)
    for check in verdict.checks if (verdict := getattr(sheet.result, "verdict", None)) else ():
        label, _, quantity = CRITERIA[check.criterion]
        value, limit = (None if each is None else voice.convert(each, quantity) for each in (check.value, check.limit))
        name = f"{say('Criterion')}: {say(label)} ({'≥' if check.is_minimum else '≤'})"
        yield name, value, voice.symbol(quantity), limit, say("Passes") if check.passes else say("Fails")
    for each in sheet.result.warnings:
        yield say("Warning") if each.severity == "warning" else say("Note"), None, None, None, each.on_paper


def _design(sheet: AnySheet) -> Iterator[tuple[str, Rows]]:
    voice, say = sheet.voice, sheet.voice.say
    inputs = (
        (each.section, each.label, each.text if each.number is None else each.number, each.unit, each.note)
        for each in inputs_of(sheet)
    )
    yield say("Inputs"), [(say("Group"), say("Input"), say("Value"), say("Unit"), say("Note")), *inputs]
    yield from point_tables(sheet)
    yield say("Results"), _results(sheet)
    if sheet.is_ready:
        yield from ((say(TABLE_TITLES[name]), rows(sheet.result, voice)) for name, rows in sheet.bench.tables.items())
        if not sheet.bench.tables:
            yield from ((say(chart.title), chart.rows(voice)) for chart in sheet.bench.charts(sheet))


def _sheets(report: Report) -> Iterator[tuple[str, Rows]]:
    yield report.voice.say("Report"), _cover(report)
    if bill := report.bill():
        yield report.voice.say("Bill of materials"), _bill(bill, report.voice)
    for number, subject in enumerate(report.subjects, 1):
        yield from ((f"{number} {title}" if report.whole else title, rows) for title, rows in _design(subject.open()))


def workbook_bytes(report: Report) -> bytes:
    return xlsx_bytes(_sheets(report))
