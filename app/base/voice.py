"""Words and numbers as one reader wants them: in a language, a system of units, and units of their choice."""

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from babel.lists import format_list
from babel.numbers import get_decimal_symbol, get_group_symbol

from app.base.languages import WITH_EITHER_MARK, translations
from app.base.units import (
    METRES_OF_WATER,
    NUMBER,
    PRESSURE,
    USUAL,
    Amount,
    FlowUnit,
    PressureUnit,
    Quantity,
    System,
    Unit,
)

UNKNOWN = "–"


@cache
def _marks(language: str) -> dict[int, str]:
    thousands = "\u00a0" if language in WITH_EITHER_MARK else get_group_symbol(language)
    return {ord("."): get_decimal_symbol(language), ord(","): thousands, ord("-"): "−"}


@cache
def _in_language(unit: Unit, language: str) -> Unit:
    return replace(unit, symbol=unit.symbol.replace(METRES_OF_WATER, translations(language).gettext(METRES_OF_WATER)))


@dataclass(frozen=True)
class Voice:
    """`pressure` and `flow`, which is for large flows, are None where the reader has the usual unit of `units`."""

    language: str = "en"
    units: System = "metric"
    pressure: PressureUnit | None = None
    flow: FlowUnit | None = None

    @property
    def pressure_unit(self) -> PressureUnit:
        return self.pressure or USUAL[self.units][0]

    @property
    def flow_unit(self) -> FlowUnit:
        return self.flow or USUAL[self.units][1]

    @property
    def decimal_mark(self) -> str:
        return _marks(self.language)[ord(".")]

    @property
    def thousands_mark(self) -> str:
        return _marks(self.language)[ord(",")]

    @property
    def typed_marks(self) -> str:
        """The decimal mark, and then the other one if this language's readers use both."""
        return self.decimal_mark + "." * (self.language in WITH_EITHER_MARK)

    def say(self, text: str, /, **values: object) -> str:
        """Translate a text and fill in its {names}."""
        translated = translations(self.language).gettext(text) if text else ""
        shown = {name: self.amount(*each) if isinstance(each, Amount) else each for name, each in values.items()}
        return translated.format(**shown) if values else translated

    def unit(self, quantity: Quantity) -> Unit:
        """The one that this reader reads and types."""
        choices = quantity.choices
        chosen = choices and (choices.get(self.pressure_unit) or choices.get(self.flow_unit))
        unit = chosen or quantity.unit(self.units)
        return _in_language(unit, self.language) if METRES_OF_WATER in unit.symbol else unit

    def symbol(self, quantity: Quantity) -> str:
        return self.unit(quantity).symbol

    def pressure_symbol(self, unit: PressureUnit) -> str:
        """Of a unit that need not be the reader's, such as the one that a k was fitted in."""
        return replace(self, pressure=unit).symbol(PRESSURE)

    def convert(self, value: float, quantity: Quantity) -> float:
        return self.unit(quantity).from_metric(value)

    def number(self, value: float | None, quantity: Quantity = NUMBER, *, trim: bool = False, extra: int = 0) -> str:
        """A metric value in the reader's unit, with that unit's decimals and `extra` more."""
        if value is None:
            return UNKNOWN
        unit = self.unit(quantity)
        shown, decimals = unit.from_metric(value), unit.decimals + extra
        if trim and 1e-9 < abs(shown) < 1:  # keep two significant figures of a small input
            decimals = max(decimals, 1 - math.floor(math.log10(abs(shown))))
        text = f"{shown:z,.{decimals}f}"
        if trim and "." in text:
            text = text.rstrip("0").rstrip(".")
        return text.translate(_marks(self.language))

    def in_full(self, value: float, quantity: Quantity) -> str:
        """With up to two more decimals, as a price needs for it to multiply out."""
        shown, decimals = self.convert(value, quantity), self.unit(quantity).decimals
        exact = (extra for extra in range(2) if round(shown, decimals + 2) == round(shown, decimals + extra))
        return self.number(value, quantity, extra=next(exact, 2))

    def amount(self, value: float | None, quantity: Quantity = NUMBER, *, extra: int = 0) -> str:
        """A number with its unit, for use in a sentence."""
        text = self.number(value, quantity, trim=True, extra=extra)
        return text if value is None else self.with_unit(text, quantity)

    def with_unit(self, text: str, quantity: Quantity) -> str:
        if not (symbol := self.symbol(quantity)):
            return text
        return text + symbol if symbol == "%" else f"{text}\u00a0{symbol}"

    def span(self, value: float | None, other: float | None, quantity: Quantity = NUMBER) -> str:
        """Two numbers as a range, the lesser first; or the first alone, if the other is unknown or looks the same."""
        if value is None or other is None:
            return self.number(value, quantity)
        low, high = (self.number(each, quantity) for each in sorted((value, other)))
        return low if low == high else f"{low}{' … ' if low.startswith('−') else '–'}{high}"

    def listed(self, parts: list[str], style: Literal["standard", "or"] = "standard") -> str:
        return format_list(parts, style, locale="en_GB" if self.language == "en" else self.language)

    def contrast(self, value: float | None, limit: float | None, quantity: Quantity) -> dict[str, str]:
        """A value and its limit, with enough decimals that they do not look equal when they are not."""
        for extra in range(4):
            shown = {
                "value": self.amount(value, quantity, extra=extra),
                "limit": self.amount(limit, quantity, extra=extra),
            }
            if shown["value"] != shown["limit"]:
                return shown
        return {"value": self.amount(value, quantity), "limit": self.amount(limit, quantity)}

    def figure(self, value: float | None) -> str:
        """A coefficient, to five significant figures."""
        return UNKNOWN if value is None else self.formula(f"{value:.5g}")

    def formula(self, text: str) -> str:
        """A formula with the reader's decimal mark."""
        return text.replace(".", self.decimal_mark)

    def heading(self, label: str, quantity: Quantity) -> str:
        """A column's or an axis's title."""
        symbol = self.symbol(quantity)
        return f"{self.say(label)} ({symbol})" if symbol else self.say(label)
