"""What all kinds of workbook share."""

import re
from contextlib import AbstractContextManager
from functools import lru_cache

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.dimensions import is_unit, without_currency
from app.formats.tables.faults import Remark, any_error_as
from app.formats.tables.grid import Raw, Stored

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_STATION = re.compile(r'[#0]+(?:\\?\+|"\+")([#0]{2,3})(?:\.[#0]+)?')


def if_damaged(kind: str) -> AbstractContextManager[None]:
    text = N_("The workbook ({value}) is damaged or incomplete. Open it in a spreadsheet and save it again.")
    return any_error_as(Refusal(Remark("damaged_file", text, value=kind)))


def as_shown(value: float, number_format: str) -> Raw:
    if station := _STATION.fullmatch(number_format.split(";")[0]):
        return as_station(value, len(station[1]))
    factor, unit = _shown_as(number_format)
    return Stored(float(f"{value * factor:.15g}"), unit)


def as_station(value: float, digits: int) -> Raw:
    """1250 as 12+50, which tells that it is in feet."""
    if not 0 <= value < 1e9:
        return Stored(value)
    whole, rest = f"{value:0{digits + 6}.4f}".split(".")
    return f"{whole[:-digits]}+{whole[-digits:]}.{rest}".removesuffix(".0000")


@lru_cache(maxsize=256)
def _shown_as(number_format: str) -> tuple[int, str]:
    """The factor and the unit with which a format shows a number: 0.05 as 5%, or 12 as 12 ft."""
    positive = re.sub(r"\[[^\]]*\]|[_*].", "", number_format.split(";")[0])
    if "%" in _LITERAL.sub("", positive):
        return 100, "%"
    literal = without_currency("".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive)))
    return 1, literal if (is_unit(literal) and literal != "-") or re.match(r"(?:/ ?|per |por )\w", literal) else ""
