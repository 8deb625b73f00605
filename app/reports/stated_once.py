"""What a report's designs assume and cite, gathered so that each thing is said once."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from app.base.voice import Voice
from app.base.warnings import DesignWarning, sentences
from app.formats.pdf.cards import Block, cell, grid
from app.views.working import DEFINITION, LECTURE_NOTES, LECTURE_TITLE, REFERENCES, Equation
from app.workbench.kinds import Input

_LONG_CLAUSE, _LONG_NOTE = 24, 60


class Place(NamedTuple):
    """A design, by its name in a project's report, and the parts of it that are meant."""

    design: str
    parts: str = ""


def named(places: Iterable[Place]) -> str:
    """
    >>> named([Place("North"), Place("Pump", "V1"), Place("Pump", "V2")]), named([Place("", "V1")])
    ('North, Pump (V1, V2)', 'V1')
    """
    found = []
    for design, own in groupby(dict.fromkeys(places), key=lambda each: each.design):
        parts = ", ".join(each.parts for each in own if each.parts)
        found.append(f"{design} ({parts})" if design and parts else design or parts)
    return ", ".join(found)


class Sources:
    """Numbered as they are first cited."""

    def __init__(self, voice: Voice) -> None:
        self._voice, self._entries = voice, dict[str, dict[str, None]]()
        self._lead = voice.say("Source: {source}", source="")

    def cite(self, source: str, entry: str = "") -> str:
        if not source:
            return ""
        if source == self._voice.say(DEFINITION):  # the limits disclaim compliance, for the whole report
            source = self._voice.say("Usual definition")
        self._entries.setdefault(source, {}).update({entry: None} if entry else {})
        return f"[{list(self._entries).index(source) + 1}]"

    def cite_in(self, text: str) -> str:
        """With a number in place of any source that ends it."""
        before, found, source = text.partition(self._lead)
        return f"{before}{self.cite(source)}" if found else text

    def listed(self) -> Iterator[Block]:
        """A clause that several share, such as that a standard was not opened, follows them all."""
        clauses = [source.split("; ") for source in self._entries]
        counts = Counter(each for own in clauses for each in set(own) if len(each) > _LONG_CLAUSE)
        shared: dict[str, list[str]] = {}
        for number, (own, entries) in enumerate(zip(clauses, self._entries.values(), strict=True), 1):
            kept = [each for each in own if counts[each] < 2]
            for each in dict.fromkeys(it for it in own if it not in kept):
                shared.setdefault(each, []).append(f"[{number}]")
            yield {"mark": f"[{number}]", "text": "; ".join(kept), "entries": "; ".join(entries)}
        for clause, marks in shared.items():
            yield {"mark": "", "text": f"{', '.join(marks)}: {clause}", "entries": ""}

    def references(self, more: str) -> list[str]:
        """The works that they name, or that `more` does."""
        cited, say = " ".join([*self._entries, more]), self._voice.say
        found = [reference for name, reference in REFERENCES.items() if re.search(rf"\b{name}\b", cited)]
        if say(LECTURE_NOTES) in cited:
            found.append(say("Lecture notes, with no author named: {title}.", title=LECTURE_TITLE))
        return found


class Assumptions:
    """Notes on one subject are merged sentence by sentence, as they may differ in a figure."""

    def __init__(self, voice: Voice) -> None:
        self._voice = voice
        self._topics: dict[object, dict[str, tuple[int, list[Place]]]] = {}
        self._defaults: dict[tuple[str, str, str], list[Place]] = {}
        self._first_in: dict[str, str] = {}

    def add(self, topic: object, text: str, place: Place) -> None:
        for at, sentence in enumerate(sentences(text)):
            self._topics.setdefault(topic, {}).setdefault(sentence, (at, []))[1].append(place)

    def add_note(self, note: DesignWarning, design: str) -> None:
        """A system's note on its blocks starts with their names."""
        first, (parts, found, text) = getattr(note, "place", None), note.on_paper.partition(": ")
        if not (found and first and (parts == first or parts.startswith(f"{first}, "))):
            parts, text = "", note.on_paper
        self.add((note.code, note.subject), text, Place(design, parts))

    def add_default(self, it: Input, design: str) -> None:
        self._defaults.setdefault((it.section, it.label, it.text), []).append(Place(design))

    def once(self, note: str, design: str) -> str:
        """A table's note, or else a pointer to the earlier design that has it."""
        if len(note) < _LONG_NOTE or (first := self._first_in.setdefault(note, design)) == design:
            return note
        return self._voice.say("See the note in {design}.", design=first)

    def listed(self) -> Iterator[list[tuple[str, str]]]:
        """For each subject, who says what."""
        for said in self._topics.values():
            alike: dict[str, list[str]] = {}
            for sentence, (_, places) in sorted(said.items(), key=lambda each: each[1][0]):
                alike.setdefault(named(places), []).append(sentence)
            yield [(who, " ".join(own)) for who, own in alike.items()]

    def defaults(self) -> Iterator[Block]:
        alike: dict[str, list[list[Block]]] = {}
        for (section, label, text), places in self._defaults.items():
            alike.setdefault(named(places), []).append([cell(label, section, left=True) | {"inline": True}, cell(text)])
        for who, rows in alike.items():
            title = " · ".join(filter(None, (self._voice.say("Defaults that were taken"), who)))
            yield {"title": title, "tables": [grid(rows)], "notes": []}


class Equations:
    """Each formula once, with the figures of every design and part that uses it."""

    def __init__(self, voice: Voice) -> None:
        self._voice, self._uses = voice, dict[tuple[str, str, str], list[tuple[Place, list[str]]]]()

    def add(self, equations: Sequence[Equation], design: str) -> None:
        for title, formula, figures, source in equations:
            part, _, name = title.rpartition(" · ")
            use = Place(design, part), [each for each in figures.split("; ") if each]
            self._uses.setdefault((name, formula, source), []).append(use)

    def _figures(self, uses: list[tuple[Place, list[str]]]) -> Iterator[tuple[str, str]]:
        common = [each for each in uses[0][1] if all(each in figures for _, figures in uses)]
        has_parts, alike = any(place.parts for place, _ in uses), dict[str, list[Place]]()
        for place, figures in uses:
            if own := "; ".join(each for each in figures if each not in common):
                part = place.parts or self._voice.say("Laterals") * has_parts  # only theirs name no part
                alike.setdefault(own, []).append(place._replace(parts=part))
        if common:
            yield "", "; ".join(common)
        yield from ((named(places), own) for own, places in alike.items())

    def listed(self, sources: Sources) -> Iterator[Block]:
        for (name, formula, source), uses in self._uses.items():
            parts = dict.fromkeys(place.parts or self._voice.say("Laterals") for place, _ in uses)
            used_in = ", ".join(parts) if any(place.parts for place, _ in uses) else ""
            figures = list(self._figures(uses))
            yield {
                "title": name,
                "parts": used_in,
                "formula": formula,
                "figures": figures,
                "mark": sources.cite(source),
            }
