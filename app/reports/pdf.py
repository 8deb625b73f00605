"""The PDF. Everything reaches Typst as JSON, so a user's text is never taken for markup."""

import json
import re
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import typst
from babel.dates import format_date

from app.base.resources import TEMPLATES, VERSION
from app.base.voice import Voice
from app.formats.pdf import drawing, fonts
from app.parts.criteria.verdicts import CRITERIA
from app.reports import from_page
from app.reports.characters import code_points
from app.reports.from_page import Block, cell, table
from app.reports.subjects import Report, Subject
from app.views.charts import Chart
from app.views.maps import Map
from app.views.working import LECTURE_NOTES, LECTURE_TITLE, REFERENCES
from app.workbench.inputs import inputs_of, point_tables
from app.workbench.routes import AnySheet

_MOST_POINTS, _MOST_ROWS = 40, 1000
_TEXT_WIDTH_MM = {"a4": 176, "letter": 182}


def _inputs(sheet: AnySheet) -> Iterator[Block]:
    voice = sheet.voice
    for section, inputs in groupby(inputs_of(sheet), key=lambda each: each.section):
        rows = [
            [cell(each.label, left=True), cell(each.text, each.note)]
            if len(each.text + each.note) < 36
            else [cell(f"{each.label}: {each.text}", each.note, left=True, span=2)]
            for each in inputs
        ]
        yield {"title": section or voice.say(sheet.bench.title), "tables": [table([], rows)], "notes": []}
    for label, (head, *points) in point_tables(sheet):
        if len(points) <= _MOST_POINTS:
            rows = [
                [cell(voice.number(each, trim=True) if isinstance(each, float) else "") for each in row]
                for row in points
            ]
            yield {"title": label, "tables": [table([[cell(str(each)) for each in head]], rows)], "notes": []}
        else:
            yield {
                "title": label,
                "tables": [],
                "notes": [voice.say("The workbook lists all {count} rows.", count=voice.amount(len(points)))],
            }


def _shortened(card: Block, voice: Voice) -> Block:
    for each in card["tables"]:
        if (count := len(each["rows"])) > _MOST_ROWS:
            del each["rows"][_MOST_ROWS:]
            card["notes"].append(voice.say("The workbook lists all {count} rows.", count=voice.amount(count)))
    return card


def _charts(charts: list[Chart], voice: Voice, width_mm: float) -> Iterator[Block]:
    for index, chart in enumerate(each for each in charts if each.series):
        wide = index == 0 or isinstance(chart, Map)
        size = (width_mm, 92 if isinstance(chart, Map) else 66) if wide else (width_mm / 2 - 3, 56)
        yield {"title": voice.say(chart.title), "wide": wide, "svg": drawing.svg(chart, voice, *size)}


def _design(subject: Subject, voice: Voice, width_mm: float) -> Block:
    sheet = subject.open()
    outcome, result = sheet.outcome, sheet.result
    charts = sheet.bench.charts(sheet) if sheet.is_ready else []
    found: Block = {"remarks": [], "keys": [], "explanations": [], "criteria": None, "cards": [], "equations": []}
    if sheet.is_ready:
        extras = sheet.bench.extras(sheet)
        values = {"sheet": sheet, "result": result, "charts": {chart.id: chart for chart in charts}, **extras}
        found |= from_page.results(from_page.parsed(sheet.bench.template, voice, **values))
        found["equations"] = extras.get("equations", [])
    if found["criteria"] is None and (verdict := getattr(result, "verdict", None)) and verdict.checks:
        checks = from_page.parsed("reports/criteria.html", voice, verdict=verdict, CRITERIA=CRITERIA)
        found["criteria"] = from_page.card(checks)
    return found | {
        "name": subject.name,
        "kind": voice.say(subject.bench.title),
        "revision": subject.revision,
        "copies": voice.amount(subject.copies) if subject.bench.materials else "–",
        "message": outcome.message,
        "tone": outcome.tone,
        "cards": [_shortened(card, voice) for card in found["cards"]],
        "warnings": [each.on_paper for each in result.warnings if each.severity == "warning"],
        "notes": [each.on_paper for each in result.warnings if each.severity == "note"],
        "limits": [*map(voice.say, subject.bench.limits)],
        "inputs": list(_inputs(sheet)),
        "sources": list(dict.fromkeys((each.name, each.source) for each in getattr(result, "sources", ()))),
        "charts": list(_charts(charts, voice, width_mm)),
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
        "date": voice.say("Date"),
        "signature": voice.say("Signature"),
        "engine": voice.say("Calculated with Gotejo {version}", version=VERSION),
        "closing": voice.say(
            "The results follow from the inputs listed here. No compliance with a standard is claimed. "
            "Check the makers' data sheets before buying."
        ),
    }


def make_pdf(report: Report) -> tuple[bytes, str]:
    """The file, and the characters that it shows as boxes."""
    voice, bill, paper = report.voice, report.bill(), report.paper
    designs = [_design(subject, voice, _TEXT_WIDTH_MM[paper]) for subject in report.subjects]
    copies = [each.copies for each in report.subjects]
    bill_card = bill and from_page.card(from_page.parsed("reports/bill.html", voice, bill=bill))
    if bill_card and not report.whole and copies != [1]:
        bill_card["notes"].insert(0, f"{voice.say('Times built')}: {voice.amount(copies[0])}.")
    data: dict[str, Any] = {
        "paper": "us-letter" if paper == "letter" else paper,
        "language": voice.language[:2],
        "title": report.title,
        "whole": report.whole,
        "firm": report.firm_name,
        "contact": report.contact,
        "logo": list(report.firm.logo_png or b"") if report.firm_name == report.firm.name else [],
        "author": report.author,
        "facts": [*report.facts(), (voice.say("Date"), format_date(report.date, "long", voice.language))],
        "date": {"year": report.date.year, "month": report.date.month, "day": report.date.day},
        "notes": report.notes,
        "designs": designs,
        "bill": bill_card,
        "references": _references(designs, voice),
        "words": _words(voice),
    }
    data["fonts"], missing = fonts.choose(json.dumps(data, ensure_ascii=False))
    for chart in (chart for design in designs for chart in design["charts"]):
        chart["svg"] = drawing.with_fonts(chart["svg"], data["fonts"])
    boxes = voice.say("The boxes stand for characters that no font at hand has: {codes}.", codes=code_points(missing))
    data["boxes"] = boxes if missing else ""
    source = TEMPLATES / "reports" / "report.typ"
    content = typst.Compiler(source, font_paths=fonts.installed(), sys_inputs={"data": json.dumps(data)}).compile(
        format="pdf"
    )
    assert isinstance(content, bytes)
    return content, missing
