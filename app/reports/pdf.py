"""The calculation report: the designer's own copy, or the checking engineer's annex."""

import json
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from app.base.languages import N_
from app.base.voice import Voice
from app.formats.pdf import cards, drawing
from app.formats.pdf.cards import Block, cell, grid
from app.reports.bill_view import bill_card
from app.reports.subjects import Report, Subject
from app.reports.typesetting import TEXT_WIDTH_MM, typeset
from app.views.charts import Chart
from app.views.maps import Map
from app.views.pieces import Card, Styled, flattened
from app.views.plans import Plan
from app.views.records import Cell
from app.views.view import criteria_card
from app.views.working import LECTURE_NOTES, LECTURE_TITLE, REFERENCES
from app.workbench.kinds import Case

_MOST_POINTS, _MOST_ROWS, _MOST_COLUMNS, _LONG_CELL = 40, 1000, 8, 16
_IN_WORKBOOK = N_("The workbook lists all {count} rows.")


def _inputs(case: Case, title: str, voice: Voice) -> Iterator[Block]:
    for section, inputs in groupby((each for each in case.inputs() if each.text), key=lambda each: each.section):
        rows = [
            [cell(each.label, left=True), cell(each.text, each.note)]
            if len(each.text + each.note) < 36
            else [cell(Styled(f"{each.label}: {each.text}", "text", 2), each.note)]
            for each in inputs
        ]
        yield {"title": section or title, "tables": [grid(rows)], "notes": []}
    for label, (head, *points) in case.input_tables():
        if len(points) > _MOST_POINTS:
            yield {"title": label, "tables": [], "notes": [voice.say(_IN_WORKBOOK, count=voice.amount(len(points)))]}
        else:
            yield from _input_table(label, head, points, voice)


def _input_table(label: str, head: Sequence[Cell], rows: Sequence[Sequence[Cell]], voice: Voice) -> Iterator[Block]:
    """One with too many columns for the paper becomes a list for each row."""
    texts = [
        [voice.number(each, trim=True) if isinstance(each, float) else str(each or "") for each in row] for row in rows
    ]
    if len(head) > _MOST_COLUMNS:
        for row in texts:
            lines = [[cell(str(name), left=True), cell(text)] for name, text in zip(head, row, strict=True) if text]
            yield {"title": label, "tables": [grid(lines, wide=(0, 1))], "notes": []}
        return
    worded = {at for row in rows for at, each in enumerate(row) if isinstance(each, str)}
    top, *lines = ([cell(str(each), left=at in worded) for at, each in enumerate(row)] for row in (head, *texts))
    wide = {at for row in texts for at, each in enumerate(row) if len(each) > _LONG_CELL}
    yield {"title": label, "tables": [grid(lines, top, wide=wide)], "notes": []}


def _shortened(card: Block, voice: Voice) -> Block:
    for each in card["tables"]:
        if (count := len(each["rows"])) > _MOST_ROWS:
            del each["rows"][_MOST_ROWS:]
            card["notes"].append(voice.say(_IN_WORKBOOK, count=voice.amount(count)))
    return card


def _charts(charts: Sequence[Chart], voice: Voice, width_mm: float) -> Iterator[Block]:
    for index, chart in enumerate(each for each in charts if each.series):
        wide = index == 0 or isinstance(chart, Map) or chart.height_mm is not None
        size = (width_mm, 92 if isinstance(chart, Map) else chart.height_mm or 66) if wide else (width_mm / 2 - 3, 56)
        yield {"title": voice.say(chart.title), "wide": wide, "svg": drawing.svg(chart, voice, *size)}


def _design(subject: Subject, voice: Voice, width_mm: float) -> Block:
    case, title = subject.open(), voice.say(subject.kind.title)
    view = case.view()
    outcome, pieces = view.outcome, [*view.lead, view.caption, *view.main, *view.details]
    criteria = criteria_card(outcome.checks, voice)
    others = [each for each in flattened(pieces) if isinstance(each, Card) and each != criteria]
    return {
        "name": subject.name,
        "kind": title,
        "revision": subject.revision,
        "copies": voice.amount(subject.copies) if subject.kind.has_materials else "–",
        "message": outcome.message,
        "tone": outcome.tone,
        "remarks": cards.notes(view.remarks),
        "keys": [cards.key(each, voice) for each in view.keys],
        "explanations": cards.notes(pieces),
        "criteria": criteria and cards.card(criteria, voice),
        "cards": [_shortened(it, voice) for each in others if (it := cards.card(each, voice))["tables"] or it["notes"]],
        "warnings": [each.on_paper for each in outcome.warnings if each.severity == "warning"],
        "notes": [each.on_paper for each in outcome.warnings if each.severity == "note"],
        "inputs": list(_inputs(case, title, voice)),
        "charts": list(_charts(view.charts, voice, width_mm)),
        "leads_with_plan": any(isinstance(each, Plan) for each in view.charts[:1]),
        "equations": view.working.equations,
        "sources": list(dict.fromkeys((each.name, each.source) for each in view.working.sources)),
        "limits": [*map(voice.say, view.working.limits)],
    }


def _references(designs: list[Block], voice: Voice) -> list[str]:
    cited = json.dumps(
        [[each[part] for part in ("equations", "sources", "cards")] for each in designs], ensure_ascii=False
    )
    found = [reference for name, reference in REFERENCES.items() if re.search(rf"\b{name}\b", cited)]
    if voice.say(LECTURE_NOTES) in cited:
        found.append(voice.say("Lecture notes, with no author named: {title}.", title=LECTURE_TITLE))
    return found


def _words(voice: Voice) -> dict[str, str]:
    return {
        "warnings": voice.say("Warnings"),
        "notes": voice.say("Assumed, and worth knowing"),
        "inputs": voice.say("Inputs"),
        "sources": voice.say("Catalog entries and their sources"),
        "results": voice.say("Results"),
        "equations": voice.say("Equations"),
        "limits": voice.say("Limits of the calculation"),
        "references": voice.say("References"),
        "designs": voice.say("Designs"),
        "design": voice.say("Design"),
        "revision": voice.say("Revision"),
        "copies": voice.say("Times built"),
        "verdict": voice.say("Verdict"),
        "project_notes": voice.say("Notes"),
        "closing": voice.say(
            "The results follow from the inputs listed here. No compliance with a standard is claimed. "
            "Check the makers' data sheets before buying."
        ),
    }


def make_pdf(report: Report) -> tuple[bytes, str]:
    """The file, and the characters that it shows as boxes."""
    voice, bill = report.voice, report.bill()
    designs = [_design(subject, voice, TEXT_WIDTH_MM[report.paper]) for subject in report.subjects]
    copies = [each.copies for each in report.subjects]
    billed = bill and cards.card(bill_card(bill, voice, priced=report.options.reader == "designer"), voice)
    if billed and not report.whole and copies != [1]:
        billed["notes"].insert(0, f"{voice.say('Times built')}: {voice.amount(copies[0])}.")
    data = {"whole": report.whole, "notes": report.notes, "designs": designs, "bill": billed}
    return typeset("report.typ", report, data | {"references": _references(designs, voice), "words": _words(voice)})
