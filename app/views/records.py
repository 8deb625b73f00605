"""A result's records as figures and tables: as text to read, or as numbers to download."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from app.base.units import Quantity
from app.base.voice import Voice
from app.views.pieces import Figure, Table, Text

Cell = str | float | int | None
Rows = Iterable[Sequence[Cell]]
Columns = Mapping[str, tuple[str, Quantity]]
"""A label and a quantity, by the name of a record's attribute."""
TALL = 16
"""A table of more rows than this scrolls."""


class Data(NamedTuple):
    """A table of numbers in full: the file NAME.csv, and a sheet of the workbook. Its rows can be read once."""

    name: str
    title: str
    rows: Rows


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


class Listing(NamedTuple):
    """Rows that each start with some names, and go on with a record's figures."""

    labels: Sequence[str]
    columns: Columns
    rows: Sequence[tuple[Sequence[str], object]]

    def known(self) -> "Listing":
        """Without the columns that no row has."""
        used = {
            name: each
            for name, each in self.columns.items()
            if any(getattr(it, name) is not None for _, it in self.rows)
        }
        return self._replace(columns=used)

    def head(self, voice: Voice) -> list[str]:
        return [*map(voice.say, self.labels), *headings(self.columns, voice)]

    def table(self, voice: Voice, last: Sequence[Text] = (), title: str = "") -> Table:
        """A `last` column with no `title` is left off paper."""
        it = self.known()
        rows: list[list[Text]] = [[*names, *texts(record, it.columns, voice)] for names, record in it.rows]
        for row, cell in zip(rows, last, strict=False):
            row.append(cell)
        wide = [at for at, label in enumerate(it.labels) if label == "Pipe"]
        return Table(
            it.head(voice) + [title] * bool(last), rows, range(len(it.labels)), tall=len(rows) > TALL, wide=wide
        )

    def data(self, name: str, title: str, voice: Voice) -> Data:
        rows: Iterator[Sequence[Cell]] = ([*names, *cells(record, self.columns, voice)] for names, record in self.rows)
        return Data(name, title, [self.head(voice), *rows])
