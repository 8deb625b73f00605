"""From an XLSX file to rows of cells.

openpyxl's public reader trusts a sheet's stated size, hides which rows are hidden, and gives a formula without a
result as an empty cell. So its parser is used directly.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from functools import partial
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.utils import range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from app.formats.tables.grid import MAX_COLUMNS, MAX_ROWS, TOP_ROWS, Grid, Line, Raw, Unusable, too_many_rows
from app.formats.tables.sheets import as_shown, if_damaged

_FILLED_ROW_END = re.compile(rb"</(?:v(?<!<v></v)|is)></c></row>")
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})"')
_CALCULATION_OWED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_CALCULATED = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)<v>(?!0(?:\.0)?</v>|</v>)")

# openpyxl warns of what it would drop on saving, and nothing is saved here.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")


@contextmanager
def sheets(content: bytes) -> Iterator[list[Grid]]:
    with if_damaged(".xlsx"):
        counts, stale, merged = _surveyed(content)
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    with closing(book):
        grids = []
        for sheet in book.worksheets:
            hidden: set[int] = set()
            path = getattr(sheet, "_worksheet_path", "")
            source = partial(_lines, sheet, hidden, path in stale)
            is_hidden = sheet.sheet_state != "visible"
            grid = Grid(source, sheet.title, is_hidden, least_rows=counts.get(path, 0), hidden_rows=hidden)
            grid.merged = merged.get(path, {})
            grids.append(grid)
        yield grids


def _surveyed(content: bytes) -> tuple[dict[str, int], set[str], dict[str, dict[tuple[int, int], int]]]:
    """By each sheet's file: its least number of filled rows, whether it was never calculated, and its merged cells.

    A program that writes formulas but cannot work them out stores 0 for each, and asks for a calculation on opening.
    """
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        rows = {name: 0 for name in names if name.startswith("xl/worksheets/")}
        is_owed = "xl/workbook.xml" in names and _CALCULATION_OWED.search(archive.read("xl/workbook.xml"))
        stale = set(rows if is_owed else ())
        merged: dict[str, dict[tuple[int, int], int]] = {name: {} for name in rows}
        for name in rows:
            with archive.open(name) as sheet:
                while chunk := sheet.read(2**22):
                    rows[name] += len(_FILLED_ROW_END.findall(chunk))
                    if rows[name] > MAX_ROWS + TOP_ROWS:
                        raise too_many_rows()
                    if name in stale and _CALCULATED.search(chunk):
                        stale.remove(name)
                    merged[name].update(islice(_merged_down(chunk), MAX_ROWS - len(merged[name])))
    return rows, stale, merged


def _merged_down(chunk: bytes) -> Iterator[tuple[tuple[int, int], int]]:
    for found in _MERGED.finditer(chunk):
        left, top, _, bottom = (each or 0 for each in range_boundaries(found[1].decode()))
        if bottom > top:
            yield (top, left - 1), bottom


class _Parser(WorkSheetParser):
    is_stale = False

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        is_missing = cell["value"] is None and element.get("t") != "str"
        if (is_missing or self.is_stale) and (formula := element.find(FORMULA_TAG)) is not None:
            cell.update(value=f"={formula.text or ''}", data_type="e")
        return cell


def _lines(sheet: Any, hidden: set[int], is_stale: bool) -> Iterator[Line]:
    book = sheet.parent
    with if_damaged(".xlsx"), sheet._get_source() as source:
        parser: Any = _Parser(source, sheet._shared_strings, True, book.epoch, book._date_formats)
        parser.is_stale = is_stale
        for number, found in parser.parse():
            filled = {cell["column"]: _raw(sheet, cell) for cell in found if cell["value"] is not None}
            if parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true"):
                hidden.add(number)
            width = min(max(filled, default=0), MAX_COLUMNS)
            yield Line(number, [filled.get(column, "") for column in range(1, width + 1)])


def _raw(sheet: Any, cell: dict[str, Any]) -> Raw:
    value = cell["value"]
    if cell["data_type"] == "e":
        return Unusable(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return as_shown(value, ReadOnlyCell(sheet, **cell).number_format if cell["style_id"] else "")
    if isinstance(value, datetime):
        return str(value).removesuffix(" 00:00:00")
    return unescape(str(value)).strip().strip("\ufeff\u200b")
