"""What was read, as a small table with its units, for a page or an answer to show."""

from collections.abc import Sequence

from app.base.schema import Result
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.formats.tables.table import Source, Table

_FIRST_ROWS = 3


class ReadColumn(Result):
    name: str
    label: str
    unit: str
    """Of the figures in `rows`."""
    source: str
    """Its header in the file, or its letter."""
    source_unit: str
    """The unit that the file's figures were taken to be in. Blank where each gives its own."""


class ReadTable(Result):
    columns: list[ReadColumn]
    rows: list[list[str]]
    """The first few and the last, written for people."""
    row_count: int


def as_read(table: Table, columns: Sequence[Column], voice: Voice) -> ReadTable:
    rows = table.rows if len(table.rows) <= _FIRST_ROWS + 1 else [*table.rows[:_FIRST_ROWS], table.rows[-1]]
    used = [each for each in columns if each.name in table.sources or any(each.name in row.values for row in rows)]
    return ReadTable(
        columns=[_column(table, column, voice) for column in used],
        rows=[[_cell(row.values.get(column.name), column, voice) for column in used] for row in rows],
        row_count=len(table.rows),
    )


def _column(table: Table, column: Column, voice: Voice) -> ReadColumn:
    title, unit, _ = table.sources.get(column.name, Source(""))
    own = table.own_units.get(column.name) or voice.symbol(column.quantity)
    return ReadColumn(name=column.name, label=voice.say(column.label), unit=own, source=title, source_unit=unit)


def _cell(value: object, column: Column, voice: Voice) -> str:
    if isinstance(value, bool):
        return voice.say("yes") if value else voice.say("no")
    if isinstance(value, float):
        shown = voice.convert(value, column.quantity)
        return voice.formula(f"{round(shown, 3):z.12g}" if abs(shown) >= 100 else f"{shown:z.5g}")
    return "" if value is None else str(value)[:40]
