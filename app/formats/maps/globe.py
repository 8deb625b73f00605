"""Where on the globe a file's coordinates fall, and which systems would put them by the farm."""

import math
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS, Geod, Transformer
from pyproj.aoi import AreaOfInterest
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import ProjError

from app.base.units import FOOT_M, Quantity, Unit
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.systems import DATUMS

ELLIPSOID = Geod(ellps="WGS84")
FAR = Quantity(Unit("km", 1, 1000), Unit("mi", 1, 5280 * FOOT_M))
"""A distance that is held in metres."""
NEARBY_M = 50_000
_MOST_OFFERED = 6
_LAND = (
    *((-166, 25, -52, 66), (-115, 7, -59, 25)),  # North and Central America
    *((-82, -20, -34, 13), (-72, -26, -39, -20), (-74, -35, -47, -26), (-76, -55, -56, -35)),  # South America
    *((-11, 35, 60, 66), (-18, 4, 48, 38), (8, -35, 41, 4), (41, -26, 51, -11)),  # Europe and Africa
    *((34, 12, 60, 38), (60, 22, 146, 60), (69, 5, 128, 22), (95, -11, 156, 8)),  # Asia
    *((112, -44, 154, -10), (166, -48, 179, -34)),  # Australia and New Zealand
)
"""Rough boxes around the farmed parts of the continents: west, south, east and north. They only prompt a question."""


def is_on_land(place: Floats) -> bool:
    return any(west <= place[0] <= east and south <= place[1] <= north for west, south, east, north in _LAND)


def apart_m(place: Floats, other: tuple[float, float] | Floats) -> float:
    distance = ELLIPSOID.inv(place[0], place[1], other[0], other[1])[2]
    return float(distance) if math.isfinite(distance) else math.inf


def metres_per_degree(latitude: float) -> Floats:
    """East and north."""
    sine = math.sin(angle := math.radians(min(abs(latitude), 89)))
    normal = ELLIPSOID.a / math.sqrt(1 - ELLIPSOID.es * sine**2)
    return np.radians([normal * math.cos(angle), normal * (1 - ELLIPSOID.es) / (1 - ELLIPSOID.es * sine**2)])


class Projection:
    """Between a system and longitude and latitude in WGS 84 or, which is quicker to set up, on its own datum."""

    def __init__(self, system: CRS, *, on_own_datum: bool = False) -> None:
        self.system = system
        self._transformer = Transformer.from_crs(system, system.geodetic_crs if on_own_datum else 4326, always_xy=True)
        self.unit_m = system.axis_info[0].unit_conversion_factor if system.is_projected else None

    def to_degrees(self, places: Floats) -> Floats:
        """NaN for a place that the system cannot have."""
        degrees = np.column_stack(self._transformer.transform(*places.T.tolist() if len(places) == 1 else places.T))
        degrees[~self._can_have(places, degrees)] = np.nan
        degrees[degrees[:, 0] > 180, 0] -= 360
        return degrees

    def from_degrees(self, degrees: Floats) -> Floats:
        return np.column_stack(self._transformer.transform(degrees[:, 0], degrees[:, 1], direction="INVERSE"))

    def _can_have(self, places: Floats, degrees: Floats) -> NDArray[np.bool_]:
        fits = (np.abs(degrees[:, 0]) <= 360) & (np.abs(degrees[:, 1]) <= 85)
        if self.unit_m is None:
            return fits & (np.abs(places[:, 0]) <= 360)
        fits &= np.abs(places).max(axis=1) * self.unit_m < 7e7
        if (area := self.system.area_of_use) and area.west < area.east:
            fits &= ((degrees > (area.west - 10, area.south - 10)) & (degrees < (area.east + 10, area.north + 10))).all(
                1
            )
        operation = (self.system.source_crs if self.system.is_bound else self.system).coordinate_operation  # type: ignore[union-attr]
        if operation and operation.method_name == "Transverse Mercator":
            false = {each.name: float(each.value) * each.unit_conversion_factor for each in operation.params}
            fits &= np.abs(places[:, 0] * self.unit_m - false.get("False easting", 0)) < 1.2e6
        return np.asarray(fits)

    def stretch(self, place: Floats) -> float:
        """The most by which a length on this map differs from that on the ground, as a share of it."""
        here, *beside = self.to_degrees(place + np.array([[0, 0], [100, 0], [0, 100]]))
        return max(abs(100 * (self.unit_m or 1) / max(apart_m(here, each), 1e-9) - 1) for each in beside)


def likely_systems(place: Floats, near: tuple[float, float]) -> list[tuple[str, str, float]]:
    """The code and name of those that put `place` by the farm, either way round, and how far from it."""

    def rank(name: str) -> tuple[int, bool]:
        return next(
            (at for at, each in enumerate(DATUMS) if name.startswith(f"{each} /")), len(DATUMS)
        ), "UTM" not in name

    area = AreaOfInterest(near[0] - 0.3, near[1] - 0.3, near[0] + 0.3, near[1] + 0.3)
    found = []
    for each in sorted(query_crs_info("EPSG", PJType.PROJECTED_CRS, area), key=lambda each: rank(each.name)):
        checkpoint()
        with suppress(ProjError):
            both = Projection(CRS.from_epsg(each.code), on_own_datum=True).to_degrees(np.array([place, place[::-1]]))
            if (distance := min(apart_m(degrees, near) for degrees in both)) < NEARBY_M:
                found.append((f"EPSG:{each.code}", each.name, distance))
        if len(found) == _MOST_OFFERED:
            break
    return found
