"""The input for rows of numbers, which are typed, pasted or uploaded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar

from app.base.faults import REQUIRED, Fault, Refusal
from app.base.languages import N_
from app.base.numbers import exact_text, typed_text
from app.base.units import Quantity
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.formats.tables.faults import Remark
from app.formats.tables.options import Options
from app.formats.tables.reader import read_clean
from app.formats.tables.table import Table
from app.web.fields import Field, Number

MOST_POINTS = 2000
"""The address holds the points, and proxies and browsers limit its length."""
_NUMBER = Number("", "")


@dataclass(frozen=True, kw_only=True)
class Points(Field):
    """`columns` are numeric, and named as in the request. An address holds rows as 0_10~50_11.5.

    `tidy` puts an uploaded or pasted table in order, and adds notes that say how. What is typed is left as it is.
    """

    columns: tuple[Column, ...]
    tidy: Callable[[Table], Table] = lambda table: table
    most_rows: int = MOST_POINTS
    unit_field: str = ""
    """The input that chooses the unit of some columns, for a subclass whose `beside` follows it."""
    widget: ClassVar[str] = "points"
    may_run_across: ClassVar[bool] = False
    read_at: ClassVar[str] = ""
    """For one that is read by a route of its own, which takes several files and may fill other inputs too."""
    is_listed: ClassVar[bool] = True
    """Whether a report lists its rows among the inputs. If not, its view shows them."""

    def summary(self, text: str, voice: Voice) -> str:
        return voice.say("{count} points", count=text.count("~") + 1)

    def read(self, typed: str, voice: Voice) -> str:
        return self._held(self.table(typed, Options(), voice, typed=True))

    def take(self, content: bytes | str, options: Options, voice: Voice) -> tuple[str, list[str]]:
        """A file or a paste as the input shows it, and what to tell the user about it."""
        table, said = self.taken(content, options, voice)
        return self.show_read(table, voice), said

    def taken(self, content: bytes | str, options: Options, voice: Voice) -> tuple[Table, list[str]]:
        table = self.tidy(self.table(content, options, voice))
        # The help under the input already says what a bare list of numbers means.
        is_bare = isinstance(content, str) and not table.with_unit
        notes = [note for note in table.notes if not (is_bare and note.code in ("no_header", "assumed_unit"))]
        said = [voice.say("Points read: {count}.", count=voice.amount(len(table.rows)))]
        said += [note.message(voice) for note in notes]
        if table.ignored:
            said.append(voice.say("Columns not used: {names}.", names=", ".join(table.ignored)[:200]))
        return table, said

    def show_read(self, table: Table, voice: Voice) -> str:
        return self.show(self._held(table), voice)

    def table(self, content: bytes | str, options: Options, voice: Voice, *, typed: bool = False) -> Table:
        return read_clean(
            content,
            self.columns,
            options,
            unit_of=voice.unit,
            page_mark=voice.typed_marks,
            typed=typed,
            across=self.may_run_across,
        )

    def _held(self, table: Table) -> str:
        if len(table.rows) > self.most_rows:
            text = N_("There are {value} rows, and this input holds at most {limit}.")
            raise Refusal(Remark("too_long", text, value=len(table.rows), limit=self.most_rows))
        return self.text([row.values for row in table.rows])

    def show(self, text: str, voice: Voice) -> str:
        return self._lines(text, voice)

    def _lines(self, text: str, voice: Voice, *, headed: bool = False) -> str:
        rows = self.value(text)
        used = [column for column in self.columns if column.required or any(column.name in row for row in rows)]
        lines = [[_shown(row.get(each.name), each.quantity, voice) for each in used] for row in rows]
        if headed or not all(column.required for column in used):  # position alone might not say which column is which
            lines.insert(0, [self._heading(column, voice) for column in used])
        return "\n".join("\t".join(line).rstrip("\t") for line in lines)

    def _heading(self, column: Column, voice: Voice) -> str:
        return voice.heading(column.label, column.quantity)

    def value(self, text: str) -> list[dict[str, Any]]:
        rows = (zip(self.columns, row.split("_"), strict=False) for row in text.split("~"))
        return [{column.name: _NUMBER.value(part) for column, part in row if part} for row in rows]

    def text(self, value: Any) -> str:
        rows = ([row.get(column.name) for column in self.columns] for row in value)
        return "~".join("_".join("" if each is None else exact_text(each) for each in row).rstrip("_") for row in rows)

    def located(self, fault: Fault, voice: Voice) -> str:
        if len(parts := fault.field.removeprefix(self.request_path).split(".")) < 2 or not parts[1].isdecimal():
            return super().located(fault, voice)
        column = self.column(parts[-1])
        text = fault.message(voice, column.quantity)
        if fault.text == REQUIRED and column.name == parts[-1]:
            text = voice.say("“{label}” is required.", label=voice.say(column.label))
        return voice.say("Row {row}: {fault}", row=int(parts[1]) + 1, fault=text)

    def column(self, name: str) -> Column:
        return next((column for column in self.columns if column.name == name), self.columns[0])


def _shown(value: float | None, quantity: Quantity, voice: Voice) -> str:
    if value is None:
        return ""
    unit = voice.unit(quantity)
    if 1e4 <= abs(shown := unit.from_metric(value)) < 1e12:  # a map coordinate needs more than seven figures
        return voice.formula(exact_text(round(shown, 3)))
    return typed_text(value, unit, voice.decimal_mark, fine=True)
