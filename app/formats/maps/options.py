"""The answers that settle a map file, and what is known of the farm that it is for."""

from dataclasses import dataclass
from typing import Literal

PLAN, EVERY_LAYER = "plan", "*"
UnitName = Literal["", "m", "ft", "us_ft", "cm", "mm", "in", "yd", "km"]
METRES_IN: dict[str, float] = {
    "m": 1,
    "ft": 0.3048,
    "us_ft": 1200 / 3937,
    "cm": 0.01,
    "mm": 0.001,
    "in": 0.0254,
    "yd": 0.9144,
    "km": 1000,
}


@dataclass(frozen=True)
class MapOptions:
    """Each is blank unless it is known, or the reader has asked for it."""

    crs: str = ""
    into: Literal["", "wgs84", "plan"] = ""
    unit: UnitName = ""
    axes: Literal["", "xy", "yx"] = ""
    near: tuple[float, float] | None = None
    """Longitude and latitude."""
    layer: str = ""
    nested: Literal["", "holes", "fields"] = ""
    close: Literal["", "yes", "no"] = ""
    height_unit: UnitName = ""
    bounds: tuple[float, float, float, float] | None = None
    """West, south, east and north, in the farm's coordinates."""
