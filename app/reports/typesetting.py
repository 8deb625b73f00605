"""From a document's data to its PDF. Everything reaches Typst as JSON, so a user's text is never taken for markup."""

import json
from typing import Any

import typst
from babel.dates import format_date

from app.base.resources import TEMPLATES, VERSION
from app.formats.pdf import cards, drawing, fonts
from app.formats.pdf.cards import Block
from app.reports.bill_view import bill_card
from app.reports.characters import code_points
from app.reports.subjects import Report

TEXT_WIDTH_MM = {"a4": 176, "letter": 182}
_FEW_PAGES, _NEARLY_EMPTY = range(2, 13), 0.5


def _heading(report: Report) -> dict[str, Any]:
    say, date = report.voice.say, report.date
    return {
        "paper": "us-letter" if report.paper == "letter" else report.paper,
        "language": report.voice.language[:2],
        "title": report.title,
        "firm": report.firm_name,
        "contact": report.contact,
        "logo": list(report.firm.logo_png or b"") if report.firm_name == report.firm.name else [],
        "author": report.author,
        "credentials": report.credentials,
        "facts": [*report.facts(), (say("Date"), format_date(date, "long", report.voice.language))],
        "date": {"year": date.year, "month": date.month, "day": date.day},
        "words": {
            "date": say("Date"),
            "signature": say("Signature"),
            "engine": say("Calculated with Gotejo {version}", version=VERSION),
        },
    }


def materials(report: Report, *, priced: bool) -> Block | None:
    voice, bill = report.voice, report.bill()
    if bill is None:
        return None
    card = cards.card(bill_card(bill, voice, priced=priced), voice)
    if not report.whole and (copies := report.subjects[0].copies) != 1:
        card["notes"].insert(0, f"{voice.say('Times built')}: {voice.amount(copies)}.")
    return card


def _give_fonts(data: object, families: list[str]) -> None:
    """To every `svg`, however deep."""
    if isinstance(data, dict) and "svg" in data:
        data["svg"] = drawing.with_fonts(data["svg"], families)
    for each in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        _give_fonts(each, families)


def _end(compiler: typst.Compiler) -> list[float]:
    """The last page's number, and the share of it that is used."""
    return list(json.loads(compiler.query("<end>", field="value", one=True)))


def typeset(template: str, report: Report, own: dict[str, Any], *, may_close_up: bool = False) -> tuple[bytes, str]:
    """The file, and the characters that it shows as boxes. The template gets the report's heading beside `own`.

    One that `may_close_up` is set closer where that saves a last page that would be half empty.
    """
    shared = _heading(report)
    data = shared | own | {"words": shared["words"] | own.get("words", {})}
    data["fonts"], missing = fonts.choose(json.dumps(data, ensure_ascii=False))
    _give_fonts(own, data["fonts"])
    boxes = report.voice.say(
        "The boxes stand for characters that no font at hand has: {codes}.", codes=code_points(missing)
    )
    data["boxes"] = boxes if missing else ""
    source, inputs = TEMPLATES / "reports" / template, {"data": json.dumps(data)}
    compiler = typst.Compiler(source, font_paths=fonts.installed(), sys_inputs=inputs)
    if may_close_up and (end := _end(compiler))[0] in _FEW_PAGES and end[1] < _NEARLY_EMPTY:
        closer = typst.Compiler(source, font_paths=fonts.installed(), sys_inputs=inputs | {"close": "1"})
        compiler = closer if _end(closer)[0] < end[0] else compiler
    content = compiler.compile(format="pdf")
    assert isinstance(content, bytes)
    return content, missing
