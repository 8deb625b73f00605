"""Weather that cannot be, in a file's row or a request's."""

from collections.abc import Mapping
from typing import Any

from app.base import units as U
from app.base.faults import AT_LEAST, AT_MOST, Fault
from app.base.languages import N_
from app.formats.weather import columns as C

RANGES = {
    **dict.fromkeys(C.TEMPERATURES, (-70.0, 60.0)),
    **dict.fromkeys(C.HUMIDITIES, (0.0, 100.0)),
    C.VAPOUR: (0.0, 8.0),
    C.WIND: (0.0, 50.0),
    C.SUNSHINE: (0.0, 24.0),
    C.RADIATION: (0.0, 50.0),
    C.ETO: (0.0, 25.0),
    C.RAIN: (0.0, 2000.0),
}
"""Of a day."""
_IN_ORDER = (
    (C.LOW, C.HIGH, U.TEMPERATURE, N_("The least temperature, {value}, is above the greatest, {limit}.")),
    (C.DRIEST, C.WETTEST, U.PERCENT, N_("The least humidity, {value}, is above the greatest, {limit}.")),
    (C.DEW, C.HIGH, U.TEMPERATURE, N_("The dew point, {value}, is above the greatest temperature, {limit}.")),
)


def out_of_range(values: Mapping[str, Any]) -> Fault | None:
    for column, (least, most) in RANGES.items():
        if (value := values.get(column.name)) is not None and not least <= value <= most:
            text, limit = (AT_LEAST, least) if value < least else (AT_MOST, most)
            return Fault("impossible_weather", text, column.name, value, limit, column.quantity)
    return None


def out_of_order(values: Mapping[str, Any]) -> Fault | None:
    for lower, upper, quantity, text in _IN_ORDER:
        low, high = values.get(lower.name), values.get(upper.name)
        if low is not None and high is not None and low > high + (lower is C.DEW):  # its sensor may be a degree out
            return Fault("impossible_weather", text, lower.name, low, high, quantity)
    return None
