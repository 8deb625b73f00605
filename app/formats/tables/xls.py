"""From an Excel 97-2003 file to rows of cells."""

import io
import struct
from collections.abc import Iterator
from functools import partial
from typing import Any

import xlrd

from app.formats.tables.grid import Grid, Line, Raw, Unusable
from app.formats.tables.sheets import as_shown, if_damaged

_FORMULA = 6
_NO_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def sheets(content: bytes) -> list[Grid]:
    with if_damaged(".xls"):
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        is_stale = set(_formula_results(book)) == {_NO_RESULT}
        found = book.sheets()
    return [
        Grid(
            partial(_lines, sheet, is_stale),
            sheet.name,
            bool(sheet.visibility),
            hidden_rows={index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden},
            merged={(top + 1, left): end for top, end, left, _ in sheet.merged_cells if end > top + 1},
        )
        for sheet in found
    ]


def _formula_results(book: Any) -> Iterator[bytes]:
    """A program that cannot work formulas out stores an empty text for each.

    So does a spreadsheet for =IF(A1="", "", A1), but not for all, and xlrd does not tell which cells are formulas.
    """
    at, end = book.base, min(book.base + book.stream_len, len(book.mem))
    while at + 4 <= end:
        kind, size = struct.unpack_from("<HH", book.mem, at)
        if kind == _FORMULA:
            yield bytes(book.mem[at + 10 : at + 18])
        at += 4 + size


def _lines(sheet: Any, is_stale: bool) -> Iterator[Line]:
    with if_damaged(".xls"):
        for index in range(sheet.nrows):
            yield Line(index + 1, [_raw(sheet.book, cell, is_stale) for cell in sheet.row(index)])


def _raw(book: Any, cell: Any, is_stale: bool) -> Raw:
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return as_shown(cell.value, (shown and shown.format_str) or "")
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return str(moment.time()) if cell.value < 1 else str(moment).removesuffix(" 00:00:00")
        case xlrd.XL_CELL_TEXT if is_stale and not cell.value:
            return Unusable("=…")
        case xlrd.XL_CELL_BOOLEAN:
            return "true" if cell.value else "false"
        case xlrd.XL_CELL_ERROR:
            return Unusable(xlrd.error_text_from_code[cell.value])
    return str(cell.value).strip()
