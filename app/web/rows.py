"""Inputs for a few figures of one kind: a small table with an input in each cell, and a list.

Each figure that still shows what the form opened with keeps its exact value, whatever is typed beside it.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self
from urllib.parse import parse_qsl, quote, unquote

from app.base.faults import Fault, Refusal
from app.base.voice import Voice
from app.web.fields import Field, Number, Numbers

_UNREAD = "?"
_LONGEST_CELL = 100


def opened_text(typed: Mapping[str, str], name: str) -> str:
    return dict(parse_qsl(typed.get("opened", ""))).get(name, "")


def by_shown(number: Field, texts: Iterable[str], voice: Voice) -> dict[str, str]:
    """Metric texts, by how they are shown."""
    found = {}
    for text in texts:
        with suppress(Refusal):
            found[number.show(text, voice)] = text
    return found


@dataclass(frozen=True, kw_only=True)
class ExactNumbers(Numbers):
    opened: str = ""

    def beside(self, others: Mapping[str, str]) -> Self:
        return replace(self, opened=opened_text(others, self.name))

    def read(self, typed: str, voice: Voice) -> str:
        number = Number("", "", quantity=self.quantity)
        exact = {
            number.read(shown, voice): text for shown, text in by_shown(number, self.opened.split(), voice).items()
        }
        return " ".join(exact.get(each, each) for each in super().read(typed, voice).split())


@dataclass(frozen=True, kw_only=True)
class Rows(Field):
    """A cell is named as tubes.0.wall_mm. An address holds rows as 16_0.2~22_0.25, and "?" marks unread text."""

    columns: tuple[Field, ...]
    most_rows: int
    typed: Mapping[str, str] = field(default_factory=dict, compare=False)
    widget: ClassVar[str] = "rows"

    def beside(self, others: Mapping[str, str]) -> Self:
        return replace(self, typed=others)

    def _cells(self, text: str) -> list[list[tuple[Field, str]]]:
        return [list(zip(self.columns, row.split("_"), strict=False)) for row in text.split("~")]

    def read(self, typed: str, voice: Voice) -> str:
        """The cells are read from the inputs `beside` it. Its own input says only that it is on the form."""
        opened = [cell for row in self._cells(opened_text(self.typed, self.name)) for cell in row]
        exact = {each.name: by_shown(each, (text for of, text in opened if of is each), voice) for each in self.columns}

        def cell(row: int, column: Field) -> str:
            text = " ".join(self.typed.get(f"{self.name}.{row}.{column.name}", "").split())
            try:
                return text and (exact[column.name].get(text) or column.read(text, voice))
            except Refusal:
                return _UNREAD + quote(text[:_LONGEST_CELL], safe="").replace("_", "%5F").replace("~", "%7E")

        rows = ("_".join(cell(row, each) for each in self.columns).rstrip("_") for row in range(self.most_rows))
        return "~".join(filter(None, rows))

    def show(self, text: str, voice: Voice) -> str:
        """A line for each row, with tabs between its cells."""

        def cell(column: Field, held: str) -> str:
            with suppress(Refusal):
                return column.show(held, voice)
            return unquote(held.removeprefix(_UNREAD))

        return "\n".join("\t".join(cell(*each) for each in row) for row in self._cells(text))

    def value(self, text: str) -> list[dict[str, Any]]:
        return [{column.name: column.value(held) for column, held in row if held} for row in self._cells(text)]

    def text(self, value: Any) -> str:
        rows = ([each.text(row[each.name]) if each.name in row else "" for each in self.columns] for row in value)
        return "~".join("_".join(row).rstrip("_") for row in rows)

    def in_words(self, value: list[dict[str, float]], voice: Voice) -> str:
        def said(column: Field, number: float) -> str:
            return f"{voice.say(column.label)} {voice.with_unit(column.show(str(number), voice), column.quantity)}"

        return "; ".join(
            " · ".join(said(each, row[each.name]) for each in self.columns if each.name in row) for row in value
        )

    def message(self, text: str, faults: Iterable[Fault], voice: Voice) -> str | None:
        """What is wrong with the first cell at fault, and where that is."""
        found = []
        for index, row in enumerate(self._cells(text)):
            for column, held in (each for each in row if each[1].startswith(_UNREAD)):
                try:
                    column.read(unquote(held.removeprefix(_UNREAD)), voice)
                except Refusal as refusal:
                    found.append(replace(refusal.faults[0], field=f"{self.name}.{index}.{column.name}"))
        columns = {each.name: each for each in self.columns}
        for fault in (*found, *faults):
            match fault.field.split("."):
                case [self.name, number, name] if name in columns:
                    place = {"row": int(number) + 1, "column": voice.say(columns[name].label)}
                    said = fault.message(voice, columns[name].quantity)
                    return voice.say("Row {row}, {column}: {fault}", **place, fault=said)
        return None
