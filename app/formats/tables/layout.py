"""One way to lay the declared columns over a grid: its header, its rows of data, and which column is which."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from openpyxl.utils import get_column_letter

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.columns import Column, Recipe
from app.formats.tables.faults import Question, Remark, listed
from app.formats.tables.grid import MAX_COLUMNS, Line
from app.formats.tables.lines import Certainty
from app.formats.tables.options import NO_ROWS

EMPTY = Remark("empty_table", N_("There are no rows to read."))
_LETTERS = {get_column_letter(index + 1): index for index in range(MAX_COLUMNS)}


@dataclass(eq=False)
class Layout:
    header: Line | None
    lines: list[Line]
    """The rows of data."""
    around: list[Line]
    """Titles, comments and footnotes."""
    places: dict[int, Column] = field(default_factory=dict)
    spelled: dict[int, str] = field(default_factory=dict)
    """The units in the header."""
    units_row: Line | None = None
    summaries: list[int] = field(default_factory=list)
    is_named: bool = False
    is_list: bool = False
    """If so, each cell is a row of the result."""
    has_twin: bool = False
    """Another layout differs in rows that may be readings. Leaving out odd ones would flatter, so it is asked about."""
    recipe: Recipe | None = None
    against: float = 0
    notes: list[Remark] = field(default_factory=list)
    answers: dict[str, tuple[str, str]] = field(default_factory=dict)
    """The options that choose this layout over its rivals, each with its value and what a person would pick."""
    refusal: Refusal | None = None
    """What to say if this is the best that can be made of the file."""

    def title(self, index: int) -> str:
        return str(self.header.at(index)) if self.header else ""

    def example(self, index: int) -> str:
        cells = (line.at(index) for line in filter(None, (self.header, *self.lines[:20])))
        return next((str(cell)[:40] for cell in cells if cell != ""), "")

    def which(self, code: str, text: str, column: Column, places: Sequence[int], chosen: str) -> Question:
        """Asks which of these places holds the column. Each answer adds to the `columns` already `chosen`."""
        shown = {letter(index): self.example(index) for index in places}
        choices = {f"{chosen},{column.name}={at}".lstrip(","): f"{at}: {title}" for at, title in shown.items()}
        titles = ", ".join(f"{at} “{title}”" for at, title in shown.items())
        return Question("columns", Remark(code, text, value=titles, label=column.label), choices)

    def without(self, rows: Sequence[Line]) -> "Layout":
        numbers = {line.number for line in rows}
        kept = [line for line in self.lines if line.number not in numbers]
        return replace(self, lines=kept, summaries=sorted({*self.summaries, *numbers}))


def letter(index: int) -> str:
    return get_column_letter(index + 1)


def chosen_places(option: str, columns: Sequence[Column], *, repeats: bool = False) -> dict[int, Column]:
    """Read the `columns` option."""
    places: dict[int, Column] = {}
    known = {column.name: column for column in columns}
    for part in filter(None, option.replace(" ", "").split(",")):
        name, _, place = part.partition("=")
        index = _LETTERS.get(place.upper())
        if name not in known or index is None or index in places:
            text = N_("“{value}” must be a name and a column's letter, each used once, such as {limit}.")
            raise Refusal(Remark("bad_columns", text, "columns", part, f"{columns[0].name}=A"))
        places = {at: each for at, each in places.items() if repeats or each.name != name} | {index: known[name]}
    return places


def skipped_rows(option: str) -> set[int]:
    """Read the `skip_rows` option."""
    numbers = [part for part in option.replace(" ", "").split(",") if part not in ("", NO_ROWS)]
    if not all(part.isdecimal() and len(part) < 9 for part in numbers):
        text = N_("“{value}” must be the numbers of rows, such as 1,14, or “none”.")
        raise Refusal(Remark("bad_rows", text, "skip_rows", option))
    return set(map(int, numbers))


def with_and_without(layout: Layout, rows: list[Line], are_summaries: Certainty) -> Iterator[Layout]:
    """The layouts that there are, given some rows that may only sum up the others."""
    layout = replace(layout, has_twin=layout.has_twin or are_summaries == "maybe")
    if are_summaries != "yes":
        yield layout
    if are_summaries != "no":
        yield layout.without(rows)


def passed_over(code: str, text: str, rows: Sequence[int]) -> list[Remark]:
    return [Remark(code, text, value=listed(rows))] if rows else []
