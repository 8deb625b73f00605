"""Weather files that are not one headed row for each time, rewritten as such."""

import re
from itertools import dropwhile
from typing import NamedTuple

from app.formats.tables.cells import looks_numeric, rough
from app.formats.tables.columns import key
from app.formats.tables.grid import TOP_ROWS, Line, Raw
from app.formats.weather import columns as C
from app.formats.weather.calendar import FIRST_YEAR, LAST_YEAR, month_named
from app.formats.weather.headings import heading_of

_PEN = re.compile(r""",[ "]*(-?\d+(?:\.\d+)?)[ "]*,[ "]*(\d+(?:\.\d+)?)[ "]*,[ "]*([NS])\.L\.""")
_PEN_HEADS = "Tmax (°C)", "Tmin (°C)", "RH (%)", "Wind at 2 m (km/d)", "Sun (h)", "Rs (MJ/m²/d)", "ETo (mm/d)"
_CLI_HEADS = "ETo (mm/d)", "Rain (mm)", "Effective rain (mm)"
_BRACKETED = re.compile(r"\s*([(\[].*)?$")


class Shape(NamedTuple):
    header: Line
    lines: list[Line]
    around: list[Line]


def climwat(lines: list[Line]) -> Shape | None:
    """A line about the station, and twelve rows with no header: seven figures in a .pen, and three in a .cli."""
    if len(lines) != 13:
        return None
    rows = [[line.at(at) for at in line.filled] for line in lines[1:]]
    first, widths = ",".join(map(str, lines[0].cells)), {len(row) for row in rows}
    if not all(looks_numeric(cell) for row in rows for cell in row):
        return None
    heads: tuple[str, ...] = _CLI_HEADS
    around = []
    if (place := _PEN.search(first)) and widths == {7}:
        heads, around = _PEN_HEADS, [Line(lines[0].number, [f"Latitude {place[2]} {place[3]} elevation {place[1]}"])]
    elif widths != {3} or not re.search(r"(,\d+){5}", first):
        return None
    body = [Line(line.number, [str(at), *row]) for at, (line, row) in enumerate(zip(lines[1:], rows, strict=True), 1)]
    return Shape(Line(lines[0].number, ["MM", *heads]), body, around)


def _month_places(line: Line) -> list[int]:
    months = {month_named(_BRACKETED.sub("", str(line.at(at))[:40])): at for at in line.filled[:60]}
    return [months[month] for month in range(1, 13)] if months.keys() >= set(range(1, 13)) else []


def _measure(cells: list[Raw]) -> str:
    found = ((str(cell), heading_of(str(cell))) for cell in cells)
    return next((text for text, heading in found if heading and heading.column in C.FIGURES), "")


def months_across(lines: list[Line]) -> Shape | None:
    """Twelve columns of months. A row names its measure, or else the title does, and it may name its year."""
    below = list(dropwhile(lambda line: not _month_places(line), lines[:TOP_ROWS]))
    if not below:
        return None
    header, start = below[0], lines.index(below[0])
    places, above = _month_places(header), lines[:start]
    unit = _BRACKETED.search(str(header.at(places[0])))
    lead = header.cells[: places[0]]
    title = _measure([*lead, *(" ".join(map(str, line.cells)) for line in reversed(above[-3:]))])
    title = title or ("ETo" if "cimisregion" in map(key, map(str, lead)) else "")
    titles: dict[str, int] = {}
    years: dict[str, tuple[int, dict[int, list[Raw]]]] = {}
    for line in lines[start + 1 :]:
        before, figures = line.cells[: places[0]], [line.at(at) for at in places]
        year = next((str(cell) for cell in before if FIRST_YEAR <= (rough(cell) or 0) <= LAST_YEAR), "")
        name = _measure(before) or (title if year or len(lines) == start + 2 else "")
        name = name if name or not any(map(looks_numeric, figures)) or title else str(next(iter(before), ""))
        if name and any(map(looks_numeric, figures)) and len(titles) < 60:
            name = f"{name} {unit[1]}" if unit and unit[1] else name
            held = years.setdefault(year, (line.number, {}))[1]
            while titles.setdefault(name, len(titles)) in held:  # twice for one year: it is asked about
                name += " "
            held[titles[name]] = figures
    body = [
        Line(number, [year, str(month + 1), *(held[at][month] if at in held else "" for at in titles.values())])
        for year, (number, held) in years.items()
        for month in range(12)
    ]
    return Shape(Line(header.number, ["YYYY", "MM", *titles]), body, above) if body else None
