"""Results as the rows of a table to download."""

from collections.abc import Iterable, Mapping

from app.base.units import Quantity
from app.base.voice import Voice

Cell = str | float | int | None
Columns = Mapping[str, tuple[str, Quantity]]
"""A label and a quantity, by the name of a record's attribute."""


def headings(columns: Columns, voice: Voice) -> list[Cell]:
    return [voice.heading(*column) for column in columns.values()]


def cells(record: object, columns: Columns, voice: Voice) -> list[Cell]:
    """In the reader's units. They are blank where the record or a figure is None."""
    values = ((None if record is None else getattr(record, name), quantity) for name, (_, quantity) in columns.items())
    return [None if value is None else float(f"{voice.convert(value, quantity):.14g}") for value, quantity in values]


def record_rows(records: Iterable[object], columns: Columns, voice: Voice) -> list[list[Cell]]:
    return [headings(columns, voice), *(cells(record, columns, voice) for record in records)]
