"""A result's records as figures and tables: as text to read, or as numbers to download."""

from collections.abc import Iterable, Mapping, Sequence

from app.base.units import Quantity
from app.base.voice import Voice
from app.views.pieces import Figure, Table

Cell = str | float | int | None
Rows = Iterable[Sequence[Cell]]
Columns = Mapping[str, tuple[str, Quantity]]
"""A label and a quantity, by the name of a record's attribute."""


def only(columns: Columns, *names: str) -> Columns:
    return {name: columns[name] for name in names}


def figures(record: object, columns: Columns, other: object = None) -> list[Figure]:
    """With an `other` record, each is the range between the two."""
    return [
        Figure(label, getattr(record, name), quantity, other=getattr(other, name, None))
        for name, (label, quantity) in columns.items()
    ]


def headings(columns: Columns, voice: Voice) -> list[str]:
    return [voice.heading(*column) for column in columns.values()]


def texts(record: object, columns: Columns, voice: Voice) -> list[str]:
    return [voice.number(getattr(record, name), quantity) for name, (_, quantity) in columns.items()]


def record_table(records: Iterable[object], columns: Columns, voice: Voice) -> Table:
    return Table(headings(columns, voice), [texts(record, columns, voice) for record in records], left=())


def cells(record: object, columns: Columns, voice: Voice) -> list[Cell]:
    """In the reader's units. They are blank where the record or a figure is None."""
    values = ((None if record is None else getattr(record, name), quantity) for name, (_, quantity) in columns.items())
    return [None if value is None else float(f"{voice.convert(value, quantity):.14g}") for value, quantity in values]


def record_rows(records: Iterable[object], columns: Columns, voice: Voice) -> Rows:
    yield headings(columns, voice)
    yield from (cells(record, columns, voice) for record in records)
