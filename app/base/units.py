"""Units as people read and type them. Values are stored, sent and linked in the metric unit alone."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from app import engine
from app.base.languages import N_
from app.engine import GRAVITY
from app.engine.findings import Measure

System = Literal["metric", "us"]
LPH_PER_M3_PER_S = 3.6e6
CM_PER_H_PER_M_PER_S = 3.6e5
FOOT_M, INCH_MM = 0.3048, 25.4
_SAME_WITHIN = 0.005
_GALLON_L, _PSI_KPA, _POUND_KG = 3.785411784, 6.894757293168361, 0.45359237

PressureUnit = Literal["kPa", "m", "bar", "psi"]
KPA_PER_UNIT: dict[PressureUnit, float] = {"kPa": 1.0, "m": GRAVITY, "bar": 100.0, "psi": _PSI_KPA}
FlowUnit = Literal["m3/h", "L/s", "gpm"]
USUAL: dict[System, tuple[PressureUnit, FlowUnit]] = {"metric": ("kPa", "m3/h"), "us": ("psi", "gpm")}
METRES_OF_WATER = N_("mH₂O")
"""The one symbol that differs by language."""


def is_same(one: float | None, other: float | None) -> bool:
    """Whether two figures differ only by the rounding of a trip through other units.

    >>> is_same(0.305, 0.3048), is_same(0.3, 0.3048), is_same(16, 15.875)
    (True, False, False)
    """
    return math.isclose(one or 0, other or 0, rel_tol=_SAME_WITHIN)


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

    def rounded(
        self, value: float, step: float, works: Callable[[float], bool] = lambda _: True, *, up: bool = True
    ) -> float:
        """From a metric `value` that works, the next that is round in this unit; or itself, if that does not work.

        Round values are a power of ten apart in this unit, and about `step` in the metric one.

        >>> round(PRESSURE.unit("us").from_metric(PRESSURE.unit("us").rounded(153, 1)), 9)  # 153 kPa is 22.19 psi
        22.2
        """
        way, size = 1 if up else -1, self.size * 10.0 ** round(math.log10(step / self.size))
        found = float(f"{way * math.ceil(way * value / size - 1e-9) * size:z.15g}")
        return found if math.isclose(found, value) or works(found) else value


@dataclass(frozen=True)
class Quantity:
    """Values are held in `metric`. `choices` has its unit for each pressure or flow unit that a reader can choose."""

    metric: Unit
    us: Unit | None = None
    choices: Mapping[str, Unit] = field(default_factory=dict, hash=False)

    def unit(self, system: System) -> Unit:
        """That of a system. A reader's is `Voice.unit`."""
        return self.us if system == "us" and self.us else self.metric

    def of(self, value: float | None) -> "Amount":
        return Amount(value, self)


class Amount(NamedTuple):
    """A metric value, which a sentence gives in the reader's unit."""

    value: float | None
    quantity: Quantity


def _chosen(metric: Unit, choices: dict[str, Unit]) -> Quantity:
    return Quantity(metric, next(choices[each] for each in USUAL["us"] if each in choices), choices)


def _large_flow(held: Unit, m3_per_h: float) -> Quantity:
    """`m3_per_h` is the size of that unit in the one `held`."""
    shown = {"m3/h": ("m³/h", 2, 1), "L/s": ("L/s", 2, 3.6), "gpm": ("gpm", 1, 0.06 * _GALLON_L)}
    return _chosen(held, {name: Unit(text, places, size * m3_per_h) for name, (text, places, size) in shown.items()})


NUMBER = Quantity(Unit("", 3))
COUNT = Quantity(Unit("", 0))
PERCENT = Quantity(Unit("%", 1))
PRESSURE = _chosen(
    Unit("kPa", 1),
    {
        "kPa": Unit("kPa", 1),
        "bar": Unit("bar", 3, 100),
        "m": Unit(METRES_OF_WATER, 2, GRAVITY),
        "psi": Unit("psi", 2, _PSI_KPA),
    },
)
HEAD = Quantity(Unit("m", 2), Unit("ft", 2, FOOT_M))
LENGTH = Quantity(Unit("m", 1), Unit("ft", 1, FOOT_M))
SPACING = Quantity(Unit("m", 3), Unit("in", 1, FOOT_M / 12))
DIAMETER = Quantity(Unit("mm", 1), Unit("in", 3, INCH_MM))
ROUGHNESS = Quantity(Unit("mm", 4), Unit("in", 5, INCH_MM))
OUTLET_FLOW = Quantity(Unit("L/h", 2), Unit("gph", 3, _GALLON_L))
DISCHARGE_COEFFICIENT = Quantity(Unit("L/h", 4))  # k of q = k·p^x, for every reader, as results give it so too
PIPE_FLOW = Quantity(Unit("L/h", 0), Unit("gpm", 2, 60 * _GALLON_L))  # of one lateral
BLOCK_FLOW = _large_flow(PIPE_FLOW.metric, 1000)
MAIN_FLOW = _large_flow(Unit("m³/h", 2), 1)
TAPE_FLOW = Quantity(Unit("L/h/m", 2), Unit("gpm/100 ft", 3, 60 * _GALLON_L / (100 * FOOT_M)))
TAPE_WALL = Quantity(Unit("mm", 2), Unit("mil", 0, 0.0254))
FLOW_COEFFICIENT = Quantity(Unit("Kv", 1), Unit("Cv", 1, 0.06 * _GALLON_L / (_PSI_KPA / 100) ** 0.5))
POWER = Quantity(Unit("kW", 2), Unit("hp", 2, 0.7457))
OPENING = Quantity(Unit("mm", 3))
SPEED = Quantity(Unit("rpm", 0))
FREQUENCY = Quantity(Unit("Hz", 0))
VELOCITY = Quantity(Unit("m/s", 2), Unit("ft/s", 2, FOOT_M))
TEMPERATURE = Quantity(Unit("°C", 1), Unit("°F", 1, 5 / 9, 32))
DEPTH = Quantity(Unit("mm", 2), Unit("in", 3, INCH_MM))
RATE = Quantity(Unit("mm/h", 2), Unit("in/h", 3, INCH_MM))
CONDUCTIVITY = Quantity(Unit("cm/h", 2), Unit("in/h", 3, 2.54))
SWELLING = _chosen(
    Unit("%/100 kPa", 2),
    {
        "kPa": Unit("%/100 kPa", 2),
        "bar": Unit("%/bar", 2),
        "m": Unit(f"%/10 {METRES_OF_WATER}", 2, 10 / GRAVITY),
        "psi": Unit("%/10 psi", 2, 10 / _PSI_KPA),
    },
)
CAVITY = Quantity(Unit("mm", 2), Unit("in", 3, INCH_MM))
DENSITY = Quantity(Unit("kg/m³", 0), Unit("lb/ft³", 1, _POUND_KG / FOOT_M**3))
DEPTH_PER_DEPTH = Quantity(Unit("mm/m", 0), Unit("in/ft", 2, 1000 / 12))
PER_CM = Quantity(Unit("1/cm", 4))
PER_M = Quantity(Unit("1/m", 2))
SOIL_LENGTH = Quantity(Unit("m", 2), Unit("in", 1, FOOT_M / 12))
VOLUME = Quantity(Unit("L", 2), Unit("gal", 2, _GALLON_L))
THETA = Quantity(Unit("m³/m³", 3))
COEFFICIENT = Quantity(Unit("", 4))
SMALL_HEAD = Quantity(Unit("m", 4), Unit("ft", 3, FOOT_M))
AREA = Quantity(Unit("ha", 3), Unit("acre", 3, 43_560 * FOOT_M**2 / 1e4))
COORDINATE = Quantity(Unit("m", 3), Unit("ft", 3, FOOT_M))
DEGREES = Quantity(Unit("°", 1))
MONEY = Quantity(Unit("", 2))
PER_LENGTH = Quantity(Unit("/m", 2), Unit("/ft", 2, 1 / FOOT_M))
PER_AREA = Quantity(Unit("/ha", 2), Unit("/acre", 2, 1e4 / (43_560 * FOOT_M**2)))
MINUTES = Quantity(Unit("min", 1))
SECONDS = Quantity(Unit("s", 1))
ENERGY = Quantity(Unit("kWh", 0))
SPECIFIC_ENERGY = Quantity(Unit("kWh/m³", 3), Unit("kWh/1000 gal", 2, 1 / _GALLON_L))
HOURS = Quantity(Unit("h", 2))
TUBE_BORE = Quantity(Unit("mm", 3), Unit("in", 4, INCH_MM))
TUBE_LENGTH = Quantity(Unit("m", 3), Unit("in", 2, FOOT_M / 12))
WATER_COLUMN = Quantity(Unit(METRES_OF_WATER, 2), Unit("ft H₂O", 2, FOOT_M))  # a head that may be given as a pressure
PUMP_HEAD = Quantity(Unit(METRES_OF_WATER, 1), Unit("ft H₂O", 1, FOOT_M))
FACTOR = Quantity(Unit("", 2))
WHOLE_HOURS = Quantity(Unit("h", 0))
DAYS = Quantity(Unit("d", 1))
DAILY_DEPTH = Quantity(Unit("mm/d", 2), Unit("in/d", 3, INCH_MM))
TOTAL_DEPTH = Quantity(Unit("mm", 0), Unit("in", 2, INCH_MM))  # of a month or a season
DAILY_VOLUME = Quantity(Unit("L/d", 1), Unit("gal/d", 2, _GALLON_L))
LARGE_VOLUME = Quantity(Unit("m³", 0), Unit("acre-ft", 2, 43_560 * FOOT_M**3))
TANK = Quantity(Unit("L", 1), Unit("gal", 1, _GALLON_L))
RESERVOIR = Quantity(Unit("m³", 0), Unit("gal", 0, _GALLON_L / 1000))
INJECTION = Quantity(Unit("L/h", 1), Unit("gph", 1, _GALLON_L))
DOSE = Quantity(Unit("kg/ha", 1), Unit("lb/acre", 1, _POUND_KG / AREA.unit("us").size))
CONCENTRATION = Quantity(Unit("g/L", 1), Unit("lb/gal", 2, 1000 * _POUND_KG / _GALLON_L))
DILUTED = Quantity(Unit("mg/L", 0), Unit("ppm", 0))
SALINITY = Quantity(Unit("dS/m", 1))
WIND = Quantity(Unit("m/s", 2), Unit("mph", 1, 5280 * FOOT_M / 3600))
VAPOUR_PRESSURE = Quantity(Unit("kPa", 3))
RADIATION = Quantity(Unit("MJ/m²/d", 2))
LATITUDE = Quantity(Unit("°", 3))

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
    "main_flow": (MAIN_FLOW, 3600.0),
    "pump_head": (PUMP_HEAD, 1.0),
    "power": (POWER, 0.001),
    "seconds": (SECONDS, 1.0),
    "bore": (DIAMETER, 1000.0),
    "minutes": (MINUTES, 1 / 60),
    "days": (DAYS, 1 / 86_400),
    "daily_depth": (DAILY_DEPTH, 86_400_000.0),
    "salinity": (SALINITY, 10.0),
    "water_held": (DEPTH_PER_DEPTH, 1000.0),
}


def quantity_of(measure: Measure) -> Quantity:
    return _MEASURES[measure][0]


def lateral_flow(flow_lph: float) -> Quantity:
    """A dripline's flow would be a sliver of a large unit, but a line of sprinklers carries as much as a block."""
    return BLOCK_FLOW if flow_lph >= 5000 else PIPE_FLOW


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
