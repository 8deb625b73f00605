"""The input for a list of records, which a script shows as a table of cells. Without one, it is lines of text."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self
from urllib.parse import quote, unquote

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.web.fields import Choice, Field, Picker
from app.web.forms import Form
from app.web.rows import by_shown, opened_text

_IN_A_CELL, _IN_A_ROW = N_("Row {row}, {column}: {fault}"), N_("Row {row}: {fault}")
_DAMAGED = N_("This table is damaged. Remove its rows and enter them again.")
_INDEX = re.compile(r"\d", re.ASCII)


@dataclass(frozen=True, kw_only=True)
class Name(Field):
    """With `of`, the first column of that table is offered, and followed when it is renamed."""

    of: str = ""


@dataclass(frozen=True, kw_only=True)
class Names(Name):
    """Several, with commas between them."""

    def value(self, text: str) -> object:
        return [name for each in re.split("[,;]", text) if (name := each.strip())]

    def text(self, value: Any) -> str:
        return ", ".join(value)


@dataclass(frozen=True, kw_only=True)
class Pick(Picker):
    """With `kind_by`, the kind is the plural of that column's choice, and `kind` only where that is blank."""

    blank: str = ""
    kind_by: str = ""
    followed_by: str = ""
    """The path of a list of further sizes. The cell says how many there are."""


def row_name(name: str) -> str:
    """What a saved design is called once it has become a row."""
    return " ".join("".join(each if each.isprintable() else " " for each in name).split())[:100].strip()


def take_at(data: Any, keys: list[str]) -> Any:
    """Remove and return what is at a path, with whatever that leaves empty. Lists on the way become objects."""
    if len(keys) == 1:
        return data.pop(keys[0], None)
    inner = data.get(keys[0])
    if not isinstance(inner, dict | list):
        return data.pop(keys[0], None) if inner is None else None
    data[keys[0]] = inner = dict(inner) if isinstance(inner, dict) else {str(at): each for at, each in enumerate(inner)}
    found = take_at(inner, keys[1:])
    if not inner:
        del data[keys[0]]
    return found


def put_at(data: dict[str, Any], keys: list[str], value: object) -> None:
    for key in keys[:-1]:
        if not isinstance(data := data.setdefault(key, {}), dict):
            raise Refusal(Fault("invalid", _DAMAGED))
    data[keys[-1]] = value


def with_lists(data: Any, depth: int = 4) -> Any:
    """Undo what `take_at` did to lists. A gap in one is closed."""
    if not isinstance(data, dict) or not depth:
        return data
    if data and all(map(_INDEX.fullmatch, data)):
        return [data[key] for key in sorted(data)]
    return {key: with_lists(value, depth - 1) for key, value in data.items()}


def _quoted(text: str) -> str:
    return quote(text, safe=' ,:"{}[]/+', errors="replace").replace("_", "%5F").replace("~", "%7E")


@dataclass(frozen=True, kw_only=True)
class Records(Field):
    """Each column is named by its dotted path in a record. Those from `first_more` on are out of view while blank.

    What a record has besides its columns travels with its row as JSON, so that nothing is lost. An address holds rows
    as A_100~B_112.5*{json}, with the columns by position: a new one goes last. What is typed is a line of headings,
    and then a line for each row, with tabs between its cells and the JSON last.
    """

    columns: tuple[Field, ...]
    most_rows: int
    first_more: int = 100
    as_cards: bool = False
    takes: str = ""
    """The kind of saved design that can become a row: its name is the `id`, and its inputs go under this key."""
    inner_forms: Mapping[str, Form] = field(default_factory=dict)
    """For parts of a record that have a form of their own, by key. A report lists their figures in its words."""
    named_in: tuple[str, ...] = ()
    """Inputs outside the tables that name one of its rows."""
    opened: str = ""
    wide: bool = True
    widget: ClassVar[str] = "records"

    def beside(self, others: Mapping[str, str]) -> Self:
        return replace(self, opened=opened_text(others, self.name))

    def _rows(self, text: str) -> Iterator[tuple[list[str], str]]:
        for row in text.split("~", self.most_rows) if text else ():
            held, _, rest = row.partition("*")
            cells = [" ".join(unquote(each).split()) for each in held.split("_")] + [""] * len(self.columns)
            yield cells[: len(self.columns)], re.sub(r"[\t\r\n]", " ", unquote(rest))

    def cells(self, text: str) -> list[list[str]]:
        return [cells for cells, _ in self._rows(text)]

    def rests(self, text: str) -> list[dict[str, Any]]:
        """What each row of a sound table has besides its cells."""
        return [json.loads(rest or "{}") for _, rest in self._rows(text)]

    def _joined(self, rows: Iterable[tuple[Iterable[str], str]]) -> str:
        held = (
            ("_".join(map(_quoted, cells)).rstrip("_"), rest.replace("%", "%25").replace("~", "%7E"))
            for cells, rest in rows
        )
        return "~".join(f"{cells}*{rest}" if rest else cells or "_" for cells, rest in held)

    def heading(self, voice: Voice) -> str:
        return "\t".join(voice.heading(each.label, each.quantity) for each in self.columns)

    def read(self, typed: str, voice: Voice) -> str:
        lines = [each.split("\t") for each in typed.split("\n") if each.strip()]
        lines = lines[bool(lines) and lines[0][0].startswith("#") and len(lines[0]) == 1 :]
        if len(lines) > self.most_rows:
            text = N_("There are {value} rows, and this input holds at most {limit}.")
            raise Refusal(Fault("too_long", text, value=len(lines), limit=self.most_rows))
        opened, count = self.cells(self.opened), len(self.columns)
        exact = [by_shown(each, {row[at] for row in opened} - {""}, voice) for at, each in enumerate(self.columns)]

        def cell(row: int, at: int, text: str) -> str:
            try:
                return text and (exact[at].get(text) or self.columns[at].read(text, voice))
            except Refusal as refusal:
                place = {"row": row + 1, "column": voice.say(self.columns[at].label)}
                said = refusal.faults[0].message(voice, self.columns[at].quantity)
                raise Refusal(Fault("invalid", _IN_A_CELL, details=place | {"fault": said})) from None

        return self._joined(
            (
                [cell(row, at, " ".join(text.split())) for at, text in enumerate(line[:count])],
                "".join(line[count:]).strip(),
            )
            for row, line in enumerate(lines)
        )

    def show(self, text: str, voice: Voice) -> str:
        def cell(column: Field, held: str) -> str:
            with suppress(Refusal):
                return held and column.show(held, voice)
            return held

        lines = ("\t".join([*map(cell, self.columns, cells), rest]).rstrip("\t") for cells, rest in self._rows(text))
        return "\n".join(["# " + self.heading(voice).replace("\t", " | "), *lines]).strip()

    def value(self, text: str) -> list[Any]:
        records = []
        for cells, rest in self._rows(text):
            try:
                record = json.loads(rest or "{}")
            except (ValueError, RecursionError):
                record = None
            if not isinstance(record, dict):
                raise Refusal(Fault("invalid", _DAMAGED))
            for column, held in zip(self.columns, cells, strict=True):
                if held:
                    put_at(record, column.name.split("."), column.value(held))
            records.append(with_lists(record))
        return records

    def text(self, value: Any) -> str:
        def row(record: dict[str, Any]) -> tuple[list[str], str]:
            found = [take_at(record, column.name.split(".")) for column in self.columns]
            cells = ["" if each is None else it.text(each) for it, each in zip(self.columns, found, strict=True)]
            return cells, json.dumps(record, separators=(",", ":"), sort_keys=True) if record else ""

        return self._joined(row(dict(each)) for each in value)

    def line(self, text: str, voice: Voice) -> str:
        """One row, as it is typed."""
        return self.show(text, voice).partition("\n")[2]

    def summary(self, text: str, voice: Voice) -> str:
        return voice.say("Rows: {count}", count=text.count("~") + 1)

    def picks(self, text: str) -> Iterator[tuple[str, str]]:
        names = [each.name for each in self.columns]
        for row in self.cells("" if text.startswith("!") else text):
            for column, held in zip(self.columns, row, strict=True):
                if held and isinstance(column, Pick):
                    by = self.columns[at := names.index(column.kind_by or column.name)]
                    is_chosen = isinstance(by, Choice) and row[at] in by.choices
                    yield f"{row[at]}s" if is_chosen else column.kind, held

    def located(self, fault: Fault, voice: Voice) -> str:
        _, number, *path = f"{fault.field.removeprefix(self.request_path)}.".split(".")
        if not number.isdecimal():
            return fault.message(voice)
        inside = ".".join(path)
        within = (
            each
            for each in self.columns
            if inside and (inside.startswith(f"{each.name}.") or each.name.startswith(inside))
        )
        column = next(within, None)
        fault = column.in_labels(fault, voice) if isinstance(column, Choice) else fault
        said = fault.message(voice, column.quantity if column else self.quantity)
        if column is None:
            said = f"{inside[:-1]}: {said}" if inside else said
            return voice.say(_IN_A_ROW, row=int(number) + 1, fault=said)
        return voice.say(_IN_A_CELL, row=int(number) + 1, column=voice.say(column.label), fault=said)

    def described(self, voice: Voice) -> list[dict[str, Any]]:
        """Its columns, for the script."""

        def column(each: Field) -> dict[str, Any]:
            found: dict[str, Any] = {
                "name": each.name,
                "label": voice.heading(each.label, each.quantity),
                "help": voice.say(each.help),
                "type": each.widget,
                "more": self.columns.index(each) >= self.first_more,
                "wide": each.wide,
                "hint": voice.say(each.placeholder) if isinstance(each.placeholder, str) else "",
            }
            if isinstance(each, Choice):
                found["choices"] = {value: voice.say(label) for value, label in each.choices.items()}
            if isinstance(each, Pick):
                found |= {
                    "kind": each.kind,
                    "kindBy": each.kind_by,
                    "followedBy": each.followed_by,
                    "clears": each.clears or (),
                    "blank": voice.say(each.blank),
                }
            return found | ({"of": each.of, "several": isinstance(each, Names)} if isinstance(each, Name) else {})

        return [column(each) for each in self.columns]
