"""A file's cells before they are given a meaning, and the limits on their number."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.formats.tables.faults import Question, Remark

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 200_000
MAX_COLUMNS = 1000
TOP_ROWS = 200
"""The header is looked for in this many rows, empty ones aside."""


class Stored(NamedTuple):
    """A workbook's true number, with the unit that its format shows."""

    value: float
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value:z.15g}{'%' if self.unit == '%' else ''}"


class Unusable(str):
    """A workbook's error value, or a formula that was saved without its result."""


Raw = str | Stored


class Line(NamedTuple):
    number: int
    cells: list[Raw]

    def at(self, index: int) -> Raw:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[int]:
        return [index for index, cell in enumerate(self.cells) if cell != ""]

    @property
    def first(self) -> Raw:
        return next(cell for cell in self.cells if cell != "")


@dataclass(eq=False)
class Grid:
    """One way to see a file: a sheet of a workbook, or a text split at one separator."""

    source: Callable[[], Iterable[Line]]
    sheet: str = ""
    is_hidden: bool = False
    separator: str = ""
    notes: list[Remark] = field(default_factory=list)
    # To be asked if the result depends on a doubtful code page.
    doubt: Question | None = None
    # Counted without parsing, so that a long sheet is refused at once.
    least_rows: int = 0
    # Split at spaces, though it has tabs.
    hides_tabs: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    # By the row and the column's index of a cell that is merged downwards, the last row that it covers.
    merged: dict[tuple[int, int], int] = field(default_factory=dict)

    def lines(self) -> Iterator[Line]:
        """The rows that are not empty."""
        for count, line in enumerate((line for line in self.source() if any(line.cells)), 1):
            if count % 100 == 0:
                checkpoint()
            if count > MAX_ROWS + TOP_ROWS:
                raise too_many_rows()
            if any(line.cells[MAX_COLUMNS:]):
                text = N_("The table has more than {limit} columns.")
                raise Refusal(Remark("too_many_columns", text, limit=MAX_COLUMNS, row=line.number), status=413)
            del line.cells[MAX_COLUMNS:]
            yield line

    def filled_down(self, lines: list[Line]) -> Iterator[Line]:
        """With a merged number in each row that it covers, as one pressure stands beside its repeats."""
        above: dict[int, tuple[Raw, int]] = {}
        for line in lines:
            above = {at: each for at, each in above.items() if each[1] >= line.number}
            for at, cell in enumerate(line.cells):
                if isinstance(cell, Stored) and (last := self.merged.get((line.number, at))):
                    above[at] = cell, last
            width = max(len(line.cells), max(above, default=-1) + 1)
            yield Line(line.number, [above[at][0] if at in above else line.at(at) for at in range(width)])

    def top(self) -> list[Line]:
        return list(islice(self.lines(), TOP_ROWS))


def too_many_rows() -> Refusal:
    text = N_("The file has more than {limit} rows. Split it, or keep only the rows that you need.")
    return Refusal(Remark("too_many_rows", text, limit=MAX_ROWS), status=413)


def too_many_cells(limit: int) -> Refusal:
    text = N_("The file has more than {limit} cells. Keep only the part that you need.")
    return Refusal(Remark("too_large", text, limit=limit), status=413)
