"""From a cell to its value: a number in the column's unit, a text, or yes or no."""

import math
import re
import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache

from app.base.faults import NOT_A_NUMBER, Refusal
from app.base.languages import N_
from app.base.numbers import readings
from app.base.units import Unit
from app.formats.tables.columns import Column, key
from app.formats.tables.dimensions import is_unit, without_currency
from app.formats.tables.faults import Remark
from app.formats.tables.grid import Raw, Stored, Unusable

Value = float | str | bool
Worth = dict[str, float]
"""A number under each decimal mark that it can be read with."""
_NOTHING = {
    *("-", "–", "—", "--", "---", "?", "n/a", "na", "n.a.", "n/d", "nd", "n.d.", "s/d", "null", "<null>", "none"),
    *("nan", "-nan", "nodata", "no data", "no_data", "missing", "void", "sem dados", "sem dado", "sin datos"),
    *("#n/a", "#n/d", "inf", "-inf", "1.#qnan", "-1.#ind"),
}
_YES_NO = dict.fromkeys(("yes", "y", "true", "t", "1", "x", "sim", "s", "si", "verdadeiro", "verdadero", "v"), True)
_YES_NO |= dict.fromkeys(("no", "n", "false", "f", "0", "nao", "falso"), False)
_WITH_UNIT = re.compile(r"(.{0,40}?\d[.,]?)\s*([^\d\s.,+-].{0,20})")
LARGEST_SUMMED = 1e100
"""Larger numbers are capped in telling what a table is, so that no sum overflows."""
_LONGEST_NUMBER = 60
_FULL_WIDTH = {code + 0xFEE0: code for code in range(ord("+"), ord("9") + 1)}
_QUOTED = re.compile(r"""^'|^="(?=.*"$)""")
# Stations as surveyors write them: 1+250 is 1250 m, and 12+50 is 1250 ft.
STATION = re.compile(r"(?:(?:ch|sta|pk|km?)\.? ?)?(?P<whole>\d+)\+(?P<plus>\d{2,3})(?P<rest>[.,]\d+)?", re.I)
CLOCK = re.compile(r"(?:(\d{1,2}):)?(\d{1,3}):([0-5]\d(?:[.,]\d+)?)")
_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([-−NSEWLO]?) ?{_PART}(?:[°º: ] ?(?:{_PART}(?:['′’: ] ?(?:{_PART}(?:[\"″”]|'')?)?)?)?)? ?([NSEWLO]?)"
)


@lru_cache(maxsize=8192)
def _parts(text: str) -> tuple[Worth, str]:
    if found := readings(text):
        return found, ""
    if (narrow := text.translate(_FULL_WIDTH)) != text:
        return _parts(narrow)
    if quoted := _QUOTED.match(text):
        return readings(text[quoted.end() :].rstrip('"')), ""
    if (split := _WITH_UNIT.fullmatch(text)) and is_unit(split[2], after_number=True):
        return readings(split[1]), split[2]
    return {}, ""


def parts(cell: Raw) -> tuple[Worth, str]:
    """A cell's worth, and the unit written after it."""
    if isinstance(cell, Stored):
        return {".": cell.value, ",": cell.value}, cell.unit
    return _parts(cell) if len(cell) <= _LONGEST_NUMBER else ({}, "")


def looks_numeric(cell: Raw) -> bool:
    return bool(parts(cell)[0]) or (isinstance(cell, str) and len(cell) <= _LONGEST_NUMBER and _is_money(cell))


@lru_cache(maxsize=8192)
def _is_money(text: str) -> bool:
    """Such as "12,50 €" or "$420.00 ea"."""
    bare = without_currency(text)
    return bare != text and (bool(_parts(bare)[0]) or (bare[:1].isdigit() and not text[0].isdigit()))


def rough(cell: Raw) -> float | None:
    """A cell's number before the decimal mark is known, for telling a table's shape."""
    value = min(parts(cell)[0].values(), key=abs, default=None)
    return value and math.copysign(min(abs(value), LARGEST_SUMMED), value)


def says_nothing(cell: Raw) -> bool:
    return isinstance(cell, str) and cell.casefold() in _NOTHING


@dataclass
class Cells:
    """Reads one column with one decimal mark, and keeps what its cells show about that mark."""

    column: Column
    unit: Unit
    mark: str
    proven: set[str] = field(default_factory=set)
    """The marks that some cell can only be read with."""
    doubtful: list[tuple[int, str, Worth]] = field(default_factory=list)
    """The row, text and metric worth of each cell that depends on the mark."""
    certain: list[float] = field(default_factory=list)
    lacks_units: bool = False

    def value(self, cell: Raw, row: int, unit_beside: str = "") -> Value | None:
        """None if there is none. Raises a `Refusal` for this cell alone."""
        kind = self.column.kind
        is_error = isinstance(cell, Unusable) and not self.column.has_gaps
        if cell == "" or (kind != "text" and says_nothing(cell) and not is_error):
            return None
        if isinstance(cell, Unusable):
            text = N_(
                "“{value}” has no value, as the formula was never calculated. "
                "Recalculate the workbook in a spreadsheet, and save it again."
            )
            if not cell.startswith("="):
                text = N_("The cell shows the error {value}. Mend its formula.")
            raise self._refused("no_value", text, cell, row)
        if kind == "text":
            return unicodedata.normalize("NFC", str(cell))
        if kind == "yes_no":
            if (answer := _YES_NO.get(key(str(cell)))) is None:
                raise self._refused("not_yes_or_no", N_("“{value}” is neither yes nor no."), cell, row)
            return answer
        return self._number(cell, row, unit_beside)

    def _number(self, cell: Raw, row: int, unit_beside: str) -> float:
        found, spelling = self._worth(cell)
        spelling = spelling or unit_beside
        unit = self.column.unit(spelling) if spelling else self.unit
        if not found and STATION.fullmatch(str(cell)) and self.column.quantity.metric.symbol == "m":
            text = N_(
                "“{value}” is a station or a stake whose length is unclear. Head the column “Station (ft)” if 1+00 is "
                "100 ft, or “Station (m)” if 1+000 is 1,000 m. Otherwise give plain distances."
            )
            raise self._refused("not_a_number", text, cell, row)
        if not found:
            raise self._refused("not_a_number", NOT_A_NUMBER, cell, row)
        if unit is None:
            raise self._refused("unknown_unit", N_("“{value}” is not a known unit for this column."), spelling, row)
        self.lacks_units |= not spelling
        if unit.size != 1 or unit.zero:
            found = {mark: float(f"{unit.to_metric(each):.13g}") for mark, each in found.items()}
        number = found[self.mark] if self.mark in found else next(iter(found.values()))
        if not math.isfinite(number):
            raise self._refused("not_a_number", NOT_A_NUMBER, cell, row)
        if len(found) == 1:
            self.proven.update(found)
        if len(found) == 2 and found["."] != found[","]:
            self.doubtful.append((row, str(cell), found))
        else:
            self.certain.append(number)
        return number + 0.0

    def _worth(self, cell: Raw) -> tuple[Worth, str]:
        if isinstance(cell, Stored):
            return parts(cell)
        if self.column.kind == "degrees" and not readings(cell):
            return angle(cell), ""
        if self.column.kind == "duration" and (clock := CLOCK.fullmatch(cell)):
            count = 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3].replace(",", "."))
            if self.unit.symbol == "mm:ss" and clock[1] and count >= 3600 and not count % 60:
                count /= 60  # a spreadsheet took 1:30 for hours and minutes
            return dict.fromkeys(".,", count), "min" if not clock[1] and round(self.unit.size) == 3600 else "s"
        station = STATION.fullmatch(cell) if self.column.quantity.metric.symbol == "m" else None
        if station and len(station["plus"]) == {1.0: 3, 0.3048: 2}.get(round(self.unit.size, 4)):
            cell = "".join(station.groups(""))
        return parts(self.column.bare(cell))

    def _refused(self, code: str, text: str, cell: Raw, row: int) -> Refusal:
        return Refusal(Remark(code, text, value=str(cell), row=row, label=self.column.label))


def angle(text: str) -> Worth:
    """Such as 21°12'03.5"S or W 48.1. L and O are east and west in Portuguese."""
    if not (found := _ANGLE.fullmatch(text.upper())):
        return {}
    degrees, minutes, seconds = (float((found[at] or "0").replace(",", ".")) for at in (2, 3, 4))
    sign = -1 if {found[1], found[5]} & set("-−SWO") else 1
    return dict.fromkeys(".,", sign * (degrees + minutes / 60 + seconds / 3600)) if max(minutes, seconds) < 60 else {}
