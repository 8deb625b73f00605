"""The answers that settle an ambiguous file, and what is known of whoever sent it."""

from dataclasses import dataclass
from typing import Literal

from app.base.units import System

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "none": "", "spaces": " "}
NO_ROWS = "none"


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

    units: System = "metric"
    decimal_mark: str = ""
    way: Literal["uploaded", "pasted", "typed"] = "uploaded"
