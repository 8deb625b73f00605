"""Amounts as a data sheet gives them: 15 mca, 1 1/2", 5'6", R$ 1,20 or 0.45 gpm/100 ft."""

import math
import re
import unicodedata
from dataclasses import dataclass

from app.base import units as U
from app.base.faults import NOT_A_NUMBER, NOT_WHOLE, Fault, Refusal
from app.base.languages import N_
from app.base.numbers import parse_number, readings
from app.base.units import Quantity, Unit
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.formats.tables.dimensions import is_unit, unit_in, without_currency
from app.formats.tables.reader import read_line
from app.formats.tables.stopwatch import stopwatch_seconds

_LONGEST, _LONGEST_LINE = 80, 1000
_MARKS = str.maketrans("−–’′”″“⁄", '--\'\'"""/')
_DECIMAL = r"[\d.,]*\d[.,]?(?:[ ']\d{3}(?!\d)[\d.,]*)*(?:[eE][+-]?\d+)?"
# Brazilians write 1.1/2" for an inch and a half.
_FRACTION = r"(?:(?P<whole>[1-9]\d*)[ .-])?(?P<above>\d\d?)/(?P<below>16|32|64|[2348])(?![\d.,])"
_AMOUNT = re.compile(rf"(?P<number>{_FRACTION}|{_DECIMAL}) ?(?P<unit>.*)", re.ASCII)
_UNIT_FIRST = re.compile(r"(kvs?|cv) ?[=:]? ?(.+)", re.I)
_PN = re.compile(r"pn[ -]?(\d[\d.,]*)", re.I)
# Feet and inches, or hours and minutes: the first unit, and the second, which goes without saying.
_TWO_PARTS = {
    re.compile(r"(\d+) ?(?:'|ft\.?|feet|foot) ?-? ?(\d.*)", re.I): ("ft", "in", 12),
    re.compile(r"(\d+)(?: ?(?:h|hrs?|hours?|horas?) ?(?:e |and )?|:(?=\d\d$))(\d.*)", re.I): ("h", "min", 60),
}
# On a line of several: some numbers, and the unit after them.
_RUN = re.compile(r"((?:[\d\s.,;+-]|(?<=\d)[eE](?=[+-]?\d))*)((?:(?![\s,]{1,9}[+-]?\.?\d)[^;])*)[\s,;]*")
_PRICES = U.MONEY, U.PER_LENGTH, U.PER_AREA
# By a unit of each kind: its name, and the units to suggest. One in metres is a length, so that comes first.
_KINDS = {
    "m": (N_("a length"), ("m", "cm", "mm", "ft", "in")),
    "kPa": (N_("a pressure"), ("kPa", "bar", U.METRES_OF_WATER, "psi", "kgf/cm²")),
    "L/h": (N_("a flow"), ("L/h", "m³/h", "L/s", "gph", "gpm")),
    "L/h/m": (N_("a flow per length"), ("L/h/m", "L/h/100 m", "gpm/100 ft", "gph/100 ft")),
    "h": (N_("a time"), ("h", "min", "s")),
    "L": (N_("a volume"), ("L", "mL", "m³", "gal")),
    "kW": (N_("a power"), ("kW", "cv", "hp")),
}


@dataclass(frozen=True)
class Amounts:
    """Reads into the metric unit. A number with no unit is in the reader's. A head may be typed as a pressure."""

    quantity: Quantity
    voice: Voice
    is_head: bool = False

    def one(self, typed: str) -> float:
        if readings(typed):
            return self.voice.unit(self.quantity).to_metric(self._number(typed))
        if len(text := _tidy(typed)) > _LONGEST:
            raise _not_a_number(typed)
        if self.quantity == U.PRESSURE and (rating := _PN.fullmatch(text)):
            text = N_("A PN may be in bar or in metres of water. Type {value} bar or {value} mca.")
            raise Refusal(Fault("ambiguous_number", text, value=rating[1]))
        if self.quantity in _PRICES:
            text = without_currency(text)
        elif self.quantity == U.FLOW_COEFFICIENT and (first := _UNIT_FIRST.fullmatch(text)):
            text = f"{first[2]} {first[1]}"
        sign, text = -1 if text.startswith("-") else 1, re.sub(r"^[+-] ?", "", text)
        number, spelling = self._in_two_parts(text) or self._in_one_part(text, typed)
        if not math.isfinite(value := self._unit(spelling, typed).to_metric(sign * number)):
            raise _not_a_number(typed)
        return value

    def several(self, typed: str, column: Column) -> list[float]:
        """A unit goes for the bare numbers before it, as in 10; 15; 20 mca."""
        runs = [run for run in _RUN.findall(typed.translate(_MARKS)) if any(run)] if len(typed) < _LONGEST_LINE else []
        if not runs or not all(re.search(r"\d", numbers) and (not unit or is_unit(unit)) for numbers, unit in runs):
            runs = [(typed, "")]  # the table's reader takes it whole, or says what is wrong with it
        return [value for numbers, unit in runs for value in self._run(numbers, self._unit(unit, typed), column)]

    def _run(self, numbers: str, unit: Unit, column: Column) -> list[float]:
        return read_line(numbers, column, unit_of=lambda _: unit, page_mark=self.voice.typed_marks)

    def _in_two_parts(self, text: str) -> tuple[float, str] | None:
        if self._known("s") and (seconds := stopwatch_seconds(text, bare=self.quantity != U.HOURS)) is not None:
            return seconds, "s"
        for pattern, (large, small, count) in _TWO_PARTS.items():
            if (found := pattern.fullmatch(text)) and self._known(large):
                rest, spelling = self._in_one_part(found[2], text, small)
                unit = unit_in("min" if (small, spelling) == ("min", "m") else spelling or small, small)
                if unit is None or unit.size != 1 or rest >= count:
                    raise _not_a_number(text)
                return int(found[1]) + rest / count, large
        return None

    def _in_one_part(self, text: str, typed: str, usual: str = "") -> tuple[float, str]:
        if not (found := _AMOUNT.fullmatch(text)):
            raise _not_a_number(typed)
        if not found["above"]:
            return self._number(found["number"]), found["unit"]
        above, below, symbol = int(found["above"]), int(found["below"]), self.voice.symbol(self.quantity)
        if self.quantity == U.COUNT:
            raise Refusal(Fault("not_whole", NOT_WHOLE, value=typed))
        if above >= below or self.quantity in _PRICES:  # 11/2" may have lost its space, and 3/4 m is 3 for 4 m
            raise Refusal(Fault("ambiguous_number", N_("“{value}” is unclear. Write it with decimals."), value=typed))
        if not (found["unit"] or usual) and (meant := {"mm": "in", "%": "%"}.get(symbol)):
            text = N_("A fraction needs its unit here, as in {value} {unit}.")
            raise Refusal(Fault("ambiguous_number", text, value=typed, details={"unit": meant}))
        return int(found["whole"] or 0) + above / below, found["unit"]

    def _number(self, text: str) -> float:
        """Whoever works in English and feet has no decimal comma, and nobody counts in thousandths."""
        is_american = (self.voice.language, self.voice.units) == ("en", "us")
        return parse_number(text, self.voice.typed_marks, groups=is_american or self.quantity in (U.COUNT, U.SPEED))

    def _known(self, spelling: str) -> Unit | None:
        if self.quantity in (U.COUNT, U.MONEY):
            return None
        as_pressure = unit_in(spelling, U.METRES_OF_WATER) if self.is_head else None
        return unit_in(spelling, self.quantity.metric.symbol) or as_pressure

    def _unit(self, spelling: str, typed: str) -> Unit:
        if unit := self._known(spelling) if spelling else self.voice.unit(self.quantity):
            return unit
        is_slip = spelling[0].isalpha() and f" {spelling}" not in typed and not is_unit(spelling)  # as in 1o0
        if is_slip or not re.search(r"[^\W\d]|[%°'\"]", spelling):
            raise _not_a_number(typed)
        raise Refusal(self._wrong_unit(spelling.strip()))

    def _wrong_unit(self, spelling: str) -> Fault:
        if not (held := self.quantity.metric.symbol):
            return Fault("wrong_unit", N_("This takes a number alone, without “{value}”."), value=spelling)
        usual = self.voice.symbol(self.quantity), held, self.quantity.unit("us").symbol
        kind, others = next((each for unit, each in _KINDS.items() if unit_in(held, unit)), ("", ()))
        if self.is_head:
            kind, others = N_("a height of water or a pressure"), _KINDS["kPa"][1]
        symbols = dict.fromkeys(self.voice.say(each) if each == U.METRES_OF_WATER else each for each in usual + others)
        text = N_("This takes {kind} ({units}), not “{value}”.") if kind else N_("This takes {units}, not “{value}”.")
        details = {"kind": self.voice.say(kind), "units": self.voice.listed(list(symbols), "or")}
        return Fault("wrong_unit", text, value=spelling, details=details)


def _tidy(typed: str) -> str:
    spelled = re.sub("[¼-¾⅓⅔⅛-⅞]", lambda found: " " + unicodedata.normalize("NFKC", found[0]), typed)
    return " ".join(spelled.translate(_MARKS).split())


def _not_a_number(typed: str) -> Refusal:
    return Refusal(Fault("not_a_number", NOT_A_NUMBER, value=typed))
