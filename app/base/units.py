"""Units as people read and type them. Values are stored, sent and linked in the metric unit alone."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from app import engine
from app.engine import GRAVITY
from app.engine.findings import Measure

System = Literal["metric", "us"]
LPH_PER_M3_PER_S = 3.6e6
CM_PER_H_PER_M_PER_S = 3.6e5
_FOOT_M, _GALLON_L, _PSI_KPA = 0.3048, 3.785411784, 6.894757293168361

PressureUnit = Literal["kPa", "m", "bar", "psi"]
KPA_PER_UNIT: dict[PressureUnit, float] = {"kPa": 1.0, "m": GRAVITY, "bar": 100.0, "psi": _PSI_KPA}


@dataclass(frozen=True)
class Unit:
    symbol: str
    decimals: int
    size: float = 1.0  # in the metric unit
    zero: float = 0.0  # the reading at the metric zero

    def from_metric(self, value: float) -> float:
        return value / self.size + self.zero

    def to_metric(self, value: float) -> float:
        return (value - self.zero) * self.size


@dataclass(frozen=True)
class Quantity:
    metric: Unit
    us: Unit | None = None

    def unit(self, system: System) -> Unit:
        return self.us if system == "us" and self.us else self.metric

    def of(self, value: float | None) -> "Amount":
        return Amount(value, self)


class Amount(NamedTuple):
    """A metric value, which a sentence gives in the reader's unit."""

    value: float | None
    quantity: Quantity


NUMBER = Quantity(Unit("", 3))
COUNT = Quantity(Unit("", 0))
PERCENT = Quantity(Unit("%", 1))
PRESSURE = Quantity(Unit("kPa", 1), Unit("psi", 2, _PSI_KPA))
HEAD = Quantity(Unit("m", 2), Unit("ft", 2, _FOOT_M))
LENGTH = Quantity(Unit("m", 1), Unit("ft", 1, _FOOT_M))
SPACING = Quantity(Unit("m", 3), Unit("in", 1, _FOOT_M / 12))
DIAMETER = Quantity(Unit("mm", 1), Unit("in", 3, 25.4))
ROUGHNESS = Quantity(Unit("mm", 4), Unit("in", 5, 25.4))
OUTLET_FLOW = Quantity(Unit("L/h", 2), Unit("gph", 3, _GALLON_L))
PIPE_FLOW = Quantity(Unit("L/h", 0), Unit("gpm", 2, 60 * _GALLON_L))
VELOCITY = Quantity(Unit("m/s", 2), Unit("ft/s", 2, _FOOT_M))
TEMPERATURE = Quantity(Unit("°C", 1), Unit("°F", 1, 5 / 9, 32))
DEPTH = Quantity(Unit("mm", 2), Unit("in", 3, 25.4))
RATE = Quantity(Unit("mm/h", 2), Unit("in/h", 3, 25.4))
CONDUCTIVITY = Quantity(Unit("cm/h", 2), Unit("in/h", 3, 2.54))
SWELLING = Quantity(Unit("%/100 kPa", 2), Unit("%/10 psi", 2, 10 / _PSI_KPA))
CAVITY = Quantity(Unit("mm", 2), Unit("in", 3, 25.4))
DENSITY = Quantity(Unit("kg/m³", 0), Unit("lb/ft³", 1, 0.45359237 / _FOOT_M**3))
DEPTH_PER_DEPTH = Quantity(Unit("mm/m", 0), Unit("in/ft", 2, 1000 / 12))
PER_CM = Quantity(Unit("1/cm", 4))
PER_M = Quantity(Unit("1/m", 2))
SOIL_LENGTH = Quantity(Unit("m", 2), Unit("in", 1, _FOOT_M / 12))
VOLUME = Quantity(Unit("L", 2), Unit("gal", 2, _GALLON_L))
THETA = Quantity(Unit("m³/m³", 3))
COEFFICIENT = Quantity(Unit("", 4))
SMALL_HEAD = Quantity(Unit("m", 4), Unit("ft", 3, _FOOT_M))
AREA = Quantity(Unit("ha", 3), Unit("acre", 3, 43_560 * _FOOT_M**2 / 1e4))
COORDINATE = Quantity(Unit("m", 3), Unit("ft", 3, _FOOT_M))
DEGREES = Quantity(Unit("°", 1))
MONEY = Quantity(Unit("", 2))
PER_LENGTH = Quantity(Unit("/m", 2), Unit("/ft", 2, 1 / _FOOT_M))
PER_AREA = Quantity(Unit("/ha", 2), Unit("/acre", 2, 1e4 / (43_560 * _FOOT_M**2)))
MINUTES = Quantity(Unit("min", 1))
HOURS = Quantity(Unit("h", 2))
TUBE_BORE = Quantity(Unit("mm", 3), Unit("in", 4, 25.4))
TUBE_LENGTH = Quantity(Unit("m", 3), Unit("in", 2, _FOOT_M / 12))
WATER_COLUMN = Quantity(Unit("m H₂O", 2), Unit("ft H₂O", 2, _FOOT_M))  # a head that a file may give as a pressure

_MEASURES: dict[Measure, tuple[Quantity, float]] = {
    "head": (PRESSURE, GRAVITY),
    "length": (LENGTH, 1.0),
    "flow": (OUTLET_FLOW, LPH_PER_M3_PER_S),
    "velocity": (VELOCITY, 1.0),
    "fraction": (PERCENT, 100.0),
    "number": (NUMBER, 1.0),
    "water_head": (HEAD, 1.0),
    "tube_length": (TUBE_LENGTH, 1.0),
    "tube_bore": (TUBE_BORE, 1000.0),
    "spacing": (SPACING, 1.0),
}


def quantity_of(measure: Measure) -> Quantity:
    return _MEASURES[measure][0]


def from_engine(value: float | None, measure: Measure) -> float | None:
    """An engine figure in the API's unit."""
    return scaled(value, _MEASURES[measure][1])


def scaled(value: float | None, factor: float) -> float | None:
    """A figure that may be unknown, times a factor."""
    return None if value is None else float(value * factor)


def head_of(pressure_kpa: float) -> float:
    return pressure_kpa / engine.GRAVITY


def known_head(pressure_kpa: float | None) -> float | None:
    return None if pressure_kpa is None else head_of(pressure_kpa)
