"""The answers that settle an ambiguous file, and what is known of whoever sent it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from app.base.units import LENGTH, Quantity, Unit

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "none": "", "spaces": " "}
NO_ROWS = "none"
UnitOf = Callable[[Quantity], Unit]
"""What a number with no unit is in. On a page, it is the reader's `Voice.unit`."""


def as_held(quantity: Quantity) -> Unit:
    return quantity.metric


@dataclass(frozen=True)
class Options:
    """Each is blank unless the reader has asked for it. `columns` is like "distance_m=A,elevation_m=C"."""

    decimal_mark: str = ""
    encoding: str = ""
    sheet: str = ""
    columns: str = ""
    separator: str = ""
    column_units: str = ""
    skip_rows: str = ""


@dataclass(frozen=True)
class Sender:
    """The units and decimal mark of the page, if there is one, and how the table got there."""

    unit_of: UnitOf = as_held
    decimal_mark: str = ""
    way: Literal["uploaded", "pasted", "typed"] = "uploaded"
    has_either_mark: bool = False  # the page's readers also write the other one

    @property
    def types_thousands(self) -> bool:
        """Whoever works in English and feet has no decimal comma."""
        return (self.way, self.decimal_mark, self.unit_of(LENGTH)) == ("typed", ".", LENGTH.unit("us"))
