"""The calculation report: the designer's own copy, or the checking engineer's annex."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace

from app.base import units as U
from app.base.voice import Voice
from app.formats.pdf import cards
from app.formats.pdf.cards import Block
from app.reports import basis, chart_rows
from app.reports.stated_once import Assumptions, Equations, Place, Sources
from app.reports.subjects import Report, Subject
from app.reports.typesetting import TEXT_WIDTH_MM, materials, typeset
from app.views.charts import Chart
from app.views.pieces import Card, Figure, Note, Piece, Plot, flattened
from app.views.view import View, criteria_card
from app.views.working import is_chapter
from app.workbench.kinds import Case

_MOST_ROWS = 1000


def _without_costs(keys: Sequence[Figure], voice: Voice) -> Iterator[Figure]:
    costing = voice.say("costing {cost}", cost="\0").partition("\0")[0]
    for each in keys:
        if each.quantity is not U.MONEY:
            yield replace(each, note=each.note.partition(costing)[0].rstrip(", "))


class _Writer:
    """Sets out one design after another, and gathers what they assume and cite."""

    def __init__(self, report: Report) -> None:
        self.voice = voice = report.voice
        self.whole, self.priced = report.whole, report.options.reader == "designer"
        self.width_mm = TEXT_WIDTH_MM[report.paper]
        self.sources, self.assumptions, self.equations = Sources(voice), Assumptions(voice), Equations(voice)
        self.limits: dict[str, None] = {}

    def _card(self, it: Card, name: str) -> Block:
        card = cards.card(it, self.voice)
        card["notes"] = [self.assumptions.once(self.sources.cite_in(each), name) for each in card["notes"]]
        for each in card["tables"]:
            if (count := len(each["rows"])) > _MOST_ROWS:
                del each["rows"][_MOST_ROWS:]
                card["notes"].append(self.voice.say(basis.IN_WORKBOOK, count=self.voice.amount(count)))
        return card

    def _inputs(self, case: Case, view: View, title: str, name: str) -> list[Block]:
        voice, given = self.voice, []
        for each in case.inputs() if self.priced else basis.without_prices(case.inputs(), voice):
            if not each.text or basis.is_noted(each, view.outcome.warnings, voice):
                continue
            if each.note == voice.say("default"):
                self.assumptions.add_default(each, name)
            else:
                given.append(each)
        tables = basis.table_cards(case.input_tables(), voice, priced=self.priced)
        return [*basis.input_cards(given, title, self.sources), *tables]

    def _chapters(self, pieces: list[Piece], charts: list[Chart], name: str) -> Iterator[Block]:
        """A view that has no chapters of its own has all in one."""
        own: dict[str, list[Piece]] = {}
        title = self.voice.say("Results")
        for piece in pieces:
            title = cards.notes([piece])[0] if is_chapter(piece) else title
            own.setdefault(title, []).append(piece)
        for title, held in own.items() or [(self.voice.say("Results"), [])]:
            shown = [each for each in charts if len(own) < 2 or Plot(each.id) in held]
            tables = (self._card(each, name) for each in held if isinstance(each, Card))
            found = [each for each in tables if each["tables"] or each["notes"]]
            rows = [chart_rows.drawn(row, self.voice, self.width_mm) for row in chart_rows.grouped(shown)]
            if found or rows:
                yield {"title": title, "cards": found, "charts": rows}

    def _gather(self, view: View, pieces: list[Piece], name: str) -> list[str]:
        """Gives the notes that stay with the design's figures."""
        self.limits |= dict.fromkeys(map(self.voice.say, view.working.limits))
        self.equations.add(view.working.equations, name)
        for source in view.working.sources:
            self.sources.cite(source.source, source.name)
        assumed = [each for each in pieces if isinstance(each, Note) and each.id == "cautious"]
        for text in cards.notes(assumed):
            self.assumptions.add(text, text, Place(name))
        for note in (each for each in view.outcome.warnings if each.severity == "note"):
            self.assumptions.add_note(note, name)
        others = cards.notes(each for each in pieces if each not in assumed and not is_chapter(each))
        return [self.assumptions.once(each, name) for each in others if each not in self.limits]

    def design(self, subject: Subject) -> Block:
        voice, case, name = self.voice, subject.open(), subject.name if self.whole else ""
        view, title = case.view(), voice.say(subject.kind.title)
        outcome, criteria = view.outcome, criteria_card(view.outcome.checks, voice)
        pieces = [each for each in flattened([*view.lead, view.caption, *view.main, *view.details]) if each != criteria]
        charts = list(filter(chart_rows.is_drawn, view.charts))
        lead = chart_rows.leading(charts)
        return {
            "name": subject.name,
            "kind": title,
            "revision": subject.revision,
            "copies": voice.amount(subject.copies) if subject.kind.has_materials else "–",
            "message": outcome.message,
            "tone": outcome.tone,
            "remarks": cards.notes(view.remarks),
            "keys": [
                cards.key(each, voice) for each in (view.keys if self.priced else _without_costs(view.keys, voice))
            ],
            "explanations": [*self._gather(view, pieces, name), *chart_rows.in_place_of(view.charts, voice)],
            "criteria": criteria and cards.card(criteria, voice),
            "warnings": [each.on_paper for each in outcome.warnings if each.severity == "warning"],
            "lead": chart_rows.drawn(lead, voice, self.width_mm) if lead else None,
            "inputs": self._inputs(case, view, title, name),
            "chapters": list(self._chapters(pieces, charts[len(lead) :], name)),
        }

    def gathered(self, designs: list[Block]) -> Block:
        equations = list(self.equations.listed(self.sources))
        tables = [chapter["cards"] for each in designs for chapter in each["chapters"]]
        return {
            "assumptions": list(self.assumptions.listed()),
            "defaults": list(self.assumptions.defaults()),
            "equations": equations,
            "sources": list(self.sources.listed()),
            "references": self.sources.references(json.dumps([equations, tables], ensure_ascii=False)),
            "limits": list(self.limits),
        }


def _words(voice: Voice, *, priced: bool) -> dict[str, str]:
    return {
        "document": voice.say("Calculation report") if priced else voice.say("Calculation annex"),
        "author": voice.say("Prepared by"),
        "warnings": voice.say("Warnings"),
        "assumptions": voice.say("Assumed, and worth knowing"),
        "inputs": voice.say("Basis of design"),
        "sources": voice.say("Sources"),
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
    voice, writer = report.voice, _Writer(report)
    designs = [writer.design(subject) for subject in report.subjects]
    billed = materials(report, priced=writer.priced)
    data = {"whole": report.whole, "notes": report.notes, "designs": designs, "bill": billed}
    return typeset(
        "report.typ",
        report,
        data | writer.gathered(designs) | {"words": _words(voice, priced=writer.priced)},
        may_close_up=True,
    )
