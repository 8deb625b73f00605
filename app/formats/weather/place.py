"""Where a weather file says that its station is."""

import re
from typing import NamedTuple

from app.base.units import FOOT_M
from app.formats.tables.cells import angle, parts
from app.formats.tables.columns import key
from app.formats.tables.grid import TOP_ROWS
from app.formats.tables.table import Table
from app.formats.weather import columns as C
from app.formats.weather.headings import heading_of

_NUMBER = r"[-−]?\d+(?:[.,]\d+)?"
_ANGLE = rf"""{_NUMBER}(?:[°º] ?(?:[\d.,]+['′] ?(?:[\d.,]+["″])?)?)? ?(?:[NS]\b)?"""
_LATITUDE = re.compile(rf"\blat(?:itude?)?\b(?: ?\([^)]*\))?[ .:=,;]*({_ANGLE})", re.I)
_ELEVATION = re.compile(
    r"\b(?:alt(?:itude?)?|elev(?:ation|a[cç][aã]o|aci[oó]n)?)\b(?: ?\((?P<before>[^)]*)\))?"
    r"(?: from [^=]*=)?[ .:=,;]*(?P<number>-?\d[\d.,]*) ?(?P<after>ft|feet)?",
    re.I,
)
_INMET = "codigowmo", "codigoestacao", "velvento", "ventovelocidade"
_HEIGHTS_M = {"INMET": 10.0, "CIMIS": 2.0}


class Place(NamedTuple):
    latitude_deg: float | None = None
    elevation_m: float | None = None
    wind_height_m: float | None = None
    network: str = ""
    """Where it is the network's usual height that was taken."""


def _texts(table: Table) -> list[str]:
    """The lines around the table, and each column that is not read and never changes, with its header."""
    texts = [" ".join(map(str, line.cells))[:300] for line in table.around[:TOP_ROWS]]
    for at in table.header.filled if table.header else ():
        if len(cells := {str(line.at(at)) for line in table.lines[:TOP_ROWS]}) == 1 and table.header:
            texts.append(f"{table.header.at(at)}: {cells.pop()}"[:300])
    return texts


def _latitude(texts: list[str]) -> float | None:
    found = next(filter(None, map(_LATITUDE.search, texts)), None)
    value = angle(found[1].strip()).get(".") if found else None
    return value if value is not None and abs(value) <= 90 else None


def _elevation(texts: list[str]) -> float | None:
    if not (found := next(filter(None, map(_ELEVATION.search, texts)), None)):
        return None
    size = FOOT_M if (found["before"] or found["after"] or "").lower() in ("ft", "feet") else 1
    worths = {round(size * each, 2) for each in parts(found["number"].rstrip(".,"))[0].values()}
    likely = [each for each in worths if -450 <= each <= 6000]
    return max(likely) if likely else None  # 1.250 is no height of a metre and a quarter


def place_of(table: Table) -> Place:
    texts, wind = _texts(table), table.sources.get(C.WIND.name)
    said = key(" ".join([*texts[:20], *map(str, table.header.cells if table.header else ())])[:3000])
    network = "INMET" if any(each in said for each in _INMET) else "CIMIS" if "cimis" in said else ""
    heading = heading_of(wind.title) if wind else None
    height = heading.height_m if heading else None
    network = network if wind and not height else ""
    return Place(_latitude(texts), _elevation(texts), height or _HEIGHTS_M.get(network), network)
