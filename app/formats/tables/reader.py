"""Reading a table or a list into the columns that a caller declares.

    table = read_table(content, COLUMNS, options)   # every row, each with its own faults
    table = read_clean(content, COLUMNS, options)   # or a Refusal with the first faults
    table = read_list(content, COLUMN, options)     # a row for each figure of a column, a row or a grid
    numbers = read_line(text, COLUMN)               # a few numbers that are typed on one line

Every way to split the file, to lay the columns over it, and to take its units and its decimal mark is read through,
and the readings are weighed against each other. Each function raises a `Refusal` if the file as a whole cannot be
read. It is a `Question`, which one of the `Options` settles, if two readings are plausible and differ.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Protocol

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.catch_titles import CatchColumns
from app.formats.tables.catches import Catches
from app.formats.tables.columned import Columned
from app.formats.tables.columns import Column
from app.formats.tables.elapsed import with_elapsed
from app.formats.tables.faults import Question, Remark
from app.formats.tables.formats import grids_of
from app.formats.tables.grid import MAX_ROWS, TOP_ROWS, Grid, Line, too_many_rows
from app.formats.tables.layout import EMPTY, Layout, skipped_rows
from app.formats.tables.listed import Listed
from app.formats.tables.options import Options, Sender, UnitOf, as_held
from app.formats.tables.questions import question
from app.formats.tables.reading import Reading
from app.formats.tables.splitting import SPACES
from app.formats.tables.stated_units import Units, unit_choices
from app.formats.tables.strung import Strung
from app.formats.tables.table import Table
from app.formats.tables.timed import TIME
from app.formats.tables.weighing import against_mark, against_shape, against_values
from app.formats.tables.weights import DECISIVE, MISSING_COLUMN

MOST_FAULTS = 5
_NO_OPTIONS = Options()


class Wanted(Protocol):
    """What a caller wants of a file: its columns, and the ways that they could lie over a grid."""

    @property
    def declared(self) -> tuple[Column, ...]: ...
    @property
    def known(self) -> tuple[Column, ...]: ...
    @property
    def options(self) -> Options: ...
    @property
    def sender(self) -> Sender: ...
    def layouts(self, grid: Grid, lines: list[Line]) -> Iterator[Layout]: ...


def read_table(
    content: bytes | str,
    columns: Sequence[Column],
    options: Options = _NO_OPTIONS,
    *,
    unit_of: UnitOf = as_held,
    page_mark: str = "",
    typed: bool = False,
    across: bool = False,
) -> Table:
    """Read a file's bytes, or text that was pasted or `typed`, on a page with these units and this decimal mark.

    With `across`, the table may also run across the page.
    """
    return read_laid_out(
        content, Columned(columns, options, sender_of(content, unit_of, page_mark, typed), across=across)
    )


def read_clean(
    content: bytes | str,
    columns: Sequence[Column],
    options: Options = _NO_OPTIONS,
    *,
    unit_of: UnitOf = as_held,
    page_mark: str = "",
    typed: bool = False,
    across: bool = False,
) -> Table:
    """As `read_table`, but a fault in any row refuses the whole."""
    return _clean(
        read_table(content, columns, options, unit_of=unit_of, page_mark=page_mark, typed=typed, across=across)
    )


def read_list(
    content: bytes | str, column: Column, options: Options = _NO_OPTIONS, *, page_mark: str = "", typed: bool = False
) -> Table:
    """The figures under a header that names `column`, or else all that are readings, row by row."""
    return _clean(read_laid_out(content, Listed(column, options, sender_of(content, as_held, page_mark, typed))))


def read_catches(
    content: bytes | str,
    columns: CatchColumns,
    bare: Column,
    options: Options,
    *,
    unit_of: UnitOf,
    page_mark: str,
    typed: bool,
) -> Table:
    """A row for each cell of a field test's sheet, with its lateral, its position and one measure."""
    return _clean(
        read_laid_out(content, Catches(columns, bare, options, sender_of(content, unit_of, page_mark, typed)))
    )


def read_line(text: str, column: Column, *, unit_of: UnitOf = as_held, page_mark: str = "") -> list[float]:
    """A line has no rows to name and no options, so a question becomes a refusal that says how to write it."""
    wanted = Strung(text, column, sender_of(text, unit_of, page_mark, typed=True))
    try:
        return [row.values[column.name] for row in _clean(read_laid_out(text, wanted)).rows]
    except Question:
        raise wanted.unclear() from None
    except Refusal as refusal:
        raise Refusal(
            *(replace(each, row=0) if isinstance(each, Remark) else each for each in refusal.faults)
        ) from None


def sender_of(content: bytes | str, unit_of: UnitOf, mark: str, typed: bool) -> Sender:
    return Sender(
        unit_of, mark[:1], "typed" if typed else "pasted" if isinstance(content, str) else "uploaded", len(mark) > 1
    )


def _clean(table: Table) -> Table:
    if faults := list(islice((fault for row in table.rows for fault in row.faults), MOST_FAULTS)):
        raise Refusal(*faults)
    return table


def read_laid_out(content: bytes | str, wanted: Wanted) -> Table:
    with grids_of(content, wanted.options) as grids:
        readings, is_all = _from_the_top(grids, wanted)
        if readings[0].grid.sheet:
            readings = _on_one_sheet(readings)
        if not is_all and not readings[0].refusal:
            if readings[0].grid.least_rows - readings[0].layout.lines[0].number >= MAX_ROWS:
                raise too_many_rows()
            likely = {each.grid: None for each in _plausible(readings)}
            readings = _ranked([each for grid in likely for each in _readings(grid, list(grid.lines()), wanted)])
    best = readings[0]
    if best.grid.doubt and _depends_on_encoding(best, wanted):
        raise best.grid.doubt
    if asked := question(_plausible(readings)):
        raise asked
    if best.refusal:
        raise best.refusal
    if not best.rows:
        text = N_("The column for {label} is empty, or has only marks for “no data”.")
        label = next(column.label for column in best.layout.places.values() if column.has_gaps)
        raise Refusal(Remark("empty_column", text, label=label))
    return best.table(wanted.declared)


def _from_the_top(grids: list[Grid], wanted: Wanted) -> tuple[list[Reading], bool]:
    """The readings of each grid's first rows, the likeliest first, and whether those are all the rows."""
    readings: list[Reading] = []
    refusals, is_all = [], True
    for grid in grids:
        try:
            top = grid.top()
        except Refusal as refusal:  # under a wrong separator, quotes need not pair up
            refusals.append(refusal)
            continue
        is_all &= len(top) < TOP_ROWS
        readings += _readings(grid, top, wanted)
    readings = _ranked(readings)
    best = next(iter(readings), None)
    if refusals and (
        not best or best.against >= MISSING_COLUMN / 2 or best.grid.sheet or best.grid.separator == SPACES
    ):
        raise refusals[0]
    if not best:
        raise Refusal(EMPTY)
    return readings, is_all


def _readings(grid: Grid, lines: list[Line], wanted: Wanted) -> Iterator[Reading]:
    skipped = skipped_rows(wanted.options.skip_rows)
    lines = [line for line in lines if line.number not in skipped]
    lines, notes = with_elapsed(lines) if TIME in wanted.known else (lines, [])
    for layout in wanted.layouts(grid, lines) if lines else ():
        if TIME in layout.places.values():
            layout.notes = [*layout.notes, *notes]
        if len(layout.lines) > MAX_ROWS:
            raise too_many_rows()
        refusal = layout.refusal
        try:
            choices = list(unit_choices(layout, wanted.options.column_units, wanted.sender)) if layout.lines else []
        except Refusal as unknown:
            choices, refusal = [], refusal or unknown
        if not choices:
            reading = Reading(grid, layout, Units({}, set(), set()), ".", wanted.sender, refusal)
            yield replace(reading, against=against_shape(reading))
        for units in choices:
            yield from _with_each_mark(grid, layout, units, wanted)


def _with_each_mark(grid: Grid, layout: Layout, units: Units, wanted: Wanted) -> Iterator[Reading]:
    stated = wanted.options.decimal_mark
    first = Reading(grid, layout, units, stated or ".", wanted.sender, layout.refusal).read()
    shape = against_shape(first)
    for mark in stated or ".,":
        against = against_mark(first, mark, is_stated=bool(stated))
        reading = replace(first, mark=mark)
        if mark != first.mark and any(cells.doubtful for cells in first.cells.values()):
            if not layout.is_list and against >= against_mark(first, first.mark, is_stated=False) + DECISIVE:
                continue  # not worth reading again
            reading = Reading(grid, layout, units, mark, wanted.sender, layout.refusal).read()
        reading.against = shape + against + against_values(reading)
        yield reading


def _ranked(readings: list[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda each: each.against)


def _plausible(readings: list[Reading]) -> list[Reading]:
    """The best reading, and those close behind it that could be taken in its place."""
    best = readings[0]
    if not best.rows or (best.refusal and not best.layout.is_list):
        return [best]
    twins = (each for each in readings[1:] if each.layout.has_twin and (each.grid, each.mark) == (best.grid, best.mark))
    close = [each for each in readings[1:] if each.against < best.against + DECISIVE and each.rows]
    close += [each for each in twins if each not in close and each.units.answer == best.units.answer]
    return [best, *(each for each in close if each.faulty <= best.faulty and (each.layout.is_list or not each.refusal))]


def _on_one_sheet(readings: list[Reading]) -> list[Reading]:
    """A sheet with a slip in it is no less the one that is meant, so all that have the columns are offered."""

    def fit(reading: Reading) -> tuple[bool, bool]:
        is_whole = bool(reading.layout.lines) and reading.layout.against < MISSING_COLUMN / 2
        return is_whole, reading.layout.is_named and bool(reading.layout.lines)

    best = max(map(fit, readings))
    sheets = {each.grid.sheet: each.grid for each in readings if fit(each) == best}
    if len(sheets) > 1:
        text = N_("The table could be on more than one sheet: {limit}. Choose the sheet.")
        raise Question("sheet", Remark("ambiguous_sheet", text), {name: name for name in sheets})
    (grid,) = sheets.values()
    if any(each.grid is not grid for each in readings):
        grid.notes.append(Remark("sheet", N_("The sheet “{value}” was read."), value=grid.sheet))
    return [each for each in readings if each.grid is grid]


def _depends_on_encoding(reading: Reading, wanted: Wanted) -> bool:
    """Whether another code page could change what is read. A garbled header could be one that is wanted."""
    layout = reading.layout
    if reading.refusal or (layout.header is None and reading.faulty):
        return True
    read = [line.at(at) for line in layout.lines for at in layout.places]
    if layout.header:
        all_found = layout.is_named and len(layout.places) >= len(wanted.declared)
        read += [layout.header.at(at) for at in (layout.places if all_found else layout.header.filled)]
    return not all(str(cell).isascii() for cell in read)
