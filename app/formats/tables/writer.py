"""Writing tables so that a spreadsheet opens them as they are, and never runs a text as a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, islice, zip_longest
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from app.views.records import Cell

_Rows = Iterable[Sequence[Cell]]
CSV_TYPE = "text/csv"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_TITLE = 31


def csv_bytes(rows: Iterable[Sequence[Cell]], decimal_mark: str = ".") -> bytes:
    """UTF-8 with a byte-order mark. Where decimals take a comma, columns take a semicolon."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_mark == "," else ",")
    writer.writerows([_csv_cell(cell, decimal_mark) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _csv_cell(cell: Cell, decimal_mark: str) -> str:
    if isinstance(cell, str):
        # The apostrophe stops a spreadsheet from running the text as a formula.
        return "'" + cell if cell.lstrip("'").startswith(_FORMULA_STARTS) else cell
    return "" if cell is None else f"{cell:z.12g}".replace(".", decimal_mark)


def unprotected(text: str) -> str:
    """A CSV cell without the apostrophe that `csv_bytes` put before it."""
    return text[1:] if text[:1] == "'" and text.lstrip("'").startswith(_FORMULA_STARTS) else text


def xlsx_bytes(sheets: Mapping[str, _Rows] | Iterable[tuple[str, _Rows]]) -> bytes:
    """A workbook with a sheet for each title. The first row of each is its header."""
    book = Workbook(write_only=True)
    for title, given in sheets.items() if isinstance(sheets, Mapping) else sheets:
        rest = iter(given)
        first, sheet = list(islice(rest, 200)), book.create_sheet(_sheet_title(title, book.sheetnames))
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip_longest(*first), 1):
            longest = max((len(cell) for cell in column if isinstance(cell, str)), default=0)
            sheet.column_dimensions[get_column_letter(number)].width = min(max(longest + 3, 12), 60)
        for index, row in enumerate(chain(first, rest)):
            sheet.append([_xlsx_cell(sheet, cell, bold=index == 0) for cell in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _sheet_title(title: str, taken: list[str]) -> str:
    stem = re.sub(r"[\\/*?:\[\]\s]+", " ", _NOT_IN_XML.sub("", title))[:_LONGEST_TITLE].strip("' ") or "Sheet"
    numbered = (f"{stem[: _LONGEST_TITLE - 4]} {number}" for number in range(2, len(taken) + 2))
    return next(each for each in (stem, *numbered) if each.casefold() not in map(str.casefold, taken))


def _xlsx_cell(sheet: Any, value: Cell, bold: bool) -> object:
    if isinstance(value, str):
        # A spreadsheet takes _x0041_ for "A", unless its underscore is itself written that way.
        cell = WriteOnlyCell(sheet, re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _NOT_IN_XML.sub("", value)))
        cell.data_type = "s"
        if value.startswith(_FORMULA_STARTS):
            cell.quotePrefix = True  # so that it stays text when it is edited
    else:
        return value if value is None or math.isfinite(value) else None
    if bold:
        cell.font = Font(name="Calibri", size=11, bold=True)
    return cell
