"""From text to rows of cells. Every likely separator gives a grid, for the reader to weigh."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.faults import Remark
from app.formats.tables.grid import Grid, Line, Raw, too_many_rows
from app.formats.tables.options import SEPARATORS
from app.formats.tables.writer import unprotected

SPACES = " "
_NO_SEPARATOR, _END = "\x1f", "\x1e"
_MOST_LINES = 2**21  # twice a spreadsheet's rows, empty ones and all
_DECLARED = re.compile(r'"?sep=([;,|\t])"?[;,\t]*(?=\n)', re.I)
# A space that does not break is inside a number.
_BETWEEN = r",?(?<![ \t])[ \t]++(?![(\[])|(?<=\d)=(?=\d)"
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")


def text_grids(text: str, chosen: str, *, typed: bool) -> list[Grid]:
    """`chosen` is the `separator` option."""
    text = _INVISIBLE.sub("", text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MOST_LINES:
        raise too_many_rows()
    if declared := _DECLARED.match(text):
        return [Grid(partial(_delimited, text[declared.end() :], declared[1]), separator=declared[1])]
    likely = [each for each in SEPARATORS.values() if each in text or (each == SPACES and re.search("[\t;]", text))]
    return [
        Grid(partial(_spaced, text, typed), separator=each, hides_tabs=not typed and "\t" in text)
        if each == SPACES
        else Grid(partial(_delimited, text, each or _NO_SEPARATOR), separator=each)
        for each in ([SEPARATORS[chosen]] if chosen else likely)
    ]


def _delimited(text: str, separator: str) -> Iterator[Line]:
    # A quote that is never closed takes in the rest of the file, and the end mark with it.
    records = csv.reader(chain(io.StringIO(text), [_END]), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(records, 1):
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            yield Line(number, [unprotected(cell.strip()).strip() for cell in cells])
    except csv.Error:
        number += 1
    raise Refusal(Remark("open_quote", N_("A quotation mark opens here and is never closed."), row=number))


def _spaced(text: str, typed: bool) -> Iterator[Line]:
    """Columns set apart by spaces. In typed text, each line may have its own separator."""
    for number, line in enumerate(io.StringIO(text), 1):
        cells: list[Raw]
        if typed and re.search(r"[\t;]", line):
            cells = [cell.strip() for cell in re.split(r"[\t;]", line)]
        else:
            line = re.sub(r"(?<=\d)[ \t]+(?:#|//) .*", "", line, count=1)  # a comment after the figures
            titles_apart = "  " in line.strip() and not re.search(r"\d", line)
            cells = [*re.split(r"\s{2,}" if titles_apart else _BETWEEN, line.strip())]
        yield Line(number, cells)
