"""From an OpenDocument spreadsheet to rows of cells.

The XML is streamed, because a few bytes of it can repeat a cell a billion times, and a library that builds the whole
sheet would try to. That also keeps what a cell shows beside its number, such as % or ft.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element, iterparse

from app.formats.tables.cells import STATION
from app.formats.tables.dimensions import is_unit
from app.formats.tables.grid import (
    MAX_COLUMNS,
    MAX_ROWS,
    TOP_ROWS,
    Grid,
    Line,
    Raw,
    Stored,
    Unusable,
    too_many_cells,
    too_many_rows,
)
from app.formats.tables.sheets import as_shown, as_station, if_damaged

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"PT(\d+)H(\d\d)M(\d\d(?:\.\d+)?)S")
_MOST_CELLS = 5_000_000


def sheets(content: bytes) -> list[Grid]:
    with if_damaged(".ods"), zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open("content.xml") as source:
        grids = list(_grids(iterparse(source)))
        if not grids:
            raise ValueError("no sheet")
    return grids


def _grids(events: Iterator[tuple[str, Element]]) -> Iterator[Grid]:
    hidden_styles: set[str | None] = set()
    lines: list[Line] = []
    hidden_rows: set[int] = set()
    merged: dict[tuple[int, int], int] = {}
    number = count = 0
    for _, element in events:
        if element.tag == f"{_STYLE}style" and any(each.get(f"{_TABLE}display") == "false" for each in element):
            hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
            cells, heights = _cells(element)
            repeats = max(int(element.get(f"{_TABLE}number-rows-repeated", 1)), 1)
            merged |= {(number + 1, at): number + height for at, height in heights.items()}
            if cells:
                if len(lines) + repeats > MAX_ROWS + TOP_ROWS:
                    raise too_many_rows()
                if (count := count + repeats * len(cells)) > _MOST_CELLS:
                    raise too_many_cells(_MOST_CELLS)
                numbers = range(number + 1, number + repeats + 1)
                lines += [Line(each, cells) for each in numbers]
                hidden_rows.update(numbers if element.get(f"{_TABLE}visibility", "visible") != "visible" else ())
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
            name = element.get(f"{_TABLE}name", "?")
            yield Grid(partial(list, lines), name, is_hidden, hidden_rows=hidden_rows, merged=merged)
            lines, hidden_rows, merged, number = [], set(), {}, 0


def _cells(row: Element) -> tuple[list[Raw], dict[int, int]]:
    """Also gives the heights of those that are merged downwards."""
    cells: list[Raw] = []
    heights = {}
    width = 0
    for cell in row:
        start, width = width, width + max(int(cell.get(f"{_TABLE}number-columns-repeated", 1)), 1)
        if (raw := _raw(cell)) != "" and len(cells) <= MAX_COLUMNS:
            cells += [""] * (min(start, MAX_COLUMNS) - len(cells))
            cells += [raw] * (min(width, MAX_COLUMNS + 1) - len(cells))
            if (height := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                heights[start] = height
    return cells, heights


def _raw(cell: Element) -> Raw:
    shown = "\n".join(map(_text, cell.findall(f"{_TEXT}p"))).strip()
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    if cell.get(f"{_CALC}value-type") == "error":
        return Unusable(shown)
    value = cell.get(f"{_OFFICE}value")
    if formula and cell.find(f"{_TEXT}p") is None and kind != "string" and not float(value or 0):
        return Unusable(f"={formula.partition('=')[2]}")
    if day := cell.get(f"{_OFFICE}date-value"):
        return day.replace("T", " ").removesuffix(" 00:00:00")
    if time := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", "")):
        return ":".join(time.groups())
    if value is None or kind == "string":
        return cell.get(f"{_OFFICE}boolean-value") or shown or cell.get(f"{_OFFICE}string-value", "")
    if kind == "percentage":
        return as_shown(float(value), "%")
    if station := STATION.fullmatch(shown):
        return as_station(float(value), len(station["plus"]))
    unit = re.sub(r"^[-+−(\d\s.,]+|\)$", "", shown)
    return Stored(float(value), unit if is_unit(unit) and unit != "-" else "")


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
