"""Between a farm's coordinates and metres east and north of an origin."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

from app.engine.compiled import Floats
from app.parts.site.specs import Coordinates

_WGS84 = Geod(ellps="WGS84")


@dataclass(frozen=True)
class Frame:
    """On the globe it is the azimuthal equidistant projection, in which no length within 50 km is 11 mm in 1 km out."""

    coordinates: Coordinates
    origin: tuple[float, float]

    @classmethod
    def around(cls, coordinates: Coordinates, place: list[float]) -> "Frame":
        """Its origin is a round place nearby, so that a small edit seldom moves it."""
        digits = 2 if coordinates == "wgs84" else -3
        return cls(coordinates, (round(place[0], digits), round(place[1], digits)))

    def to_metres(self, places: ArrayLike) -> Floats:
        """NaN where a place is not on the globe."""
        found = np.asarray(places, dtype=float).reshape(-1, 2)
        if self.coordinates == "plan":
            return np.asarray(found - self.origin)
        angles, _, lengths = _WGS84.inv(*np.tile(self.origin, (len(found), 1)).T, *found.T)
        return np.column_stack((lengths * np.sin(np.radians(angles)), lengths * np.cos(np.radians(angles))))

    def to_places(self, metres: ArrayLike) -> Floats:
        """To about a tenth of a millimetre."""
        east, north = (found := np.asarray(metres, dtype=float).reshape(-1, 2)).T
        if self.coordinates == "plan":
            return np.asarray((found + self.origin).round(4))
        longitudes, latitudes = np.tile(self.origin, (len(found), 1)).T
        ends = _WGS84.fwd(longitudes, latitudes, np.degrees(np.arctan2(east, north)), np.hypot(east, north))
        return np.column_stack(ends[:2]).round(9)

    def to_place(self, metres: ArrayLike) -> list[float]:
        return [float(each) for each in self.to_places(metres)[0]]
