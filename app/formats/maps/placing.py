"""From a file's coordinates to the farm's: its system, its unit and the order of its axes, or a question about them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from pyproj.exceptions import ProjError

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.units import NUMBER, Quantity
from app.base.voice import Voice
from app.engine.compiled import Floats
from app.formats.maps.contents import DEGREES, Drawing, Raster, tidy
from app.formats.maps.drawing_units import plan_unit
from app.formats.maps.globe import FAR, NEARBY_M, Projection, apart_m, is_on_land, likely_systems
from app.formats.maps.options import METRES_IN, PLAN, MapOptions
from app.formats.maps.systems import is_local, system_of
from app.formats.tables.faults import Question, Remark

_FARTHEST_ON_A_PLAN_M, _MOST_STRETCH = 20_000_000, 0.005
_NO_SYSTEM = N_("The file does not say which coordinate system it is in.")
_UNREADABLE = N_("The file's coordinate system could not be read.")
_UNKNOWN = N_("That is not a known coordinate system.")
_MISFIT = N_("The file's coordinates cannot be in {value}.")
_NOT_A_PLAN = N_("The farm is on the globe, so the file must be placed on it too.")
_ON_A_PLAN = N_("The file does not say where on the globe it is, so it is on a local plan.")
_KEPT = N_("The farm is on a local plan, so the file's coordinates in {value} were kept, in metres.")
_SWAPPED = N_("The file has the latitude or northing first, so its two coordinates were swapped.")
_WAY_OUT = N_(
    "The farm is on a local plan, and the file is in {value}. Export it in the plan's coordinates, such as UTM, or "
    "start a farm on the globe with this file."
)


@dataclass(frozen=True)
class Placement:
    """With no projection, it is onto a plan."""

    projection: Projection | None = None
    scale: float = 1
    is_swapped: bool = False
    notes: list[Remark] = field(default_factory=list)

    @property
    def coordinates(self) -> Literal["wgs84", "plan"]:
        return "wgs84" if self.projection else "plan"

    @property
    def unit_m(self) -> float | None:
        """Of the file's coordinates. None for degrees."""
        unit = self.projection.unit_m if self.projection else 1
        return unit and unit * self.scale

    def forward(self, places: Floats) -> Floats:
        """NaN for a place that cannot be."""
        places = (places[:, 1::-1] if self.is_swapped else places[:, :2]) * self.scale
        if self.projection:
            return self.projection.to_degrees(places)
        return np.where(np.abs(places).max(axis=1, keepdims=True) <= _FARTHEST_ON_A_PLAN_M, places, np.nan)

    def back(self, places: Floats) -> Floats:
        places = (self.projection.from_degrees(places) if self.projection else places) / self.scale
        return places[:, ::-1] if self.is_swapped else places


def placements(files: Sequence[Drawing | Raster], options: MapOptions) -> list[Placement]:
    """All in the same coordinates. Where only some of them state their system, `crs` is for the others."""
    is_mixed = options.crs != PLAN and len({system_of(each.system) is None for each in files}) > 1
    own = [replace(options, crs="") if is_mixed and system_of(each.system) else options for each in files]
    found = [_Placing(*each).placement() for each in zip(files, own, strict=True)]
    if len({each.coordinates for each in found}) > 1:
        return placements(files, replace(options, into="wgs84"))
    return found


def _extent(contents: Drawing | Raster) -> tuple[Floats, float]:
    """Its middle and its size, neither of which a stray mark at the origin moves."""
    if isinstance(contents, Raster):
        rows, columns = contents.heights.shape
        corners = contents.centres(np.array([0.0, columns]), np.array([0.0, rows]))
        return corners.mean(axis=0), float(np.ptp(corners, axis=0).max())
    places = contents.vertices()[:, :2]
    drawn = (each.paths[0][:, :2] for each in contents.shapes if each.kind in ("area", "line"))
    spread = np.ptp(np.percentile(places, [10, 90], axis=0, method="nearest"), axis=0).max()
    size = max([spread, *((path.max(axis=0) - path.min(axis=0)).max() for path in drawn)])
    return np.percentile(places, 50, axis=0, method="nearest"), float(size)


class _Placing:
    def __init__(self, contents: Drawing | Raster, options: MapOptions) -> None:
        self.contents, self.options = contents, options
        self.middle, self.size = _extent(contents)
        least, most = sorted(np.abs(self.middle))
        self.could_be_degrees = bool(least <= 90 and most <= 360)
        self.looks_like_degrees = self.could_be_degrees and self.size < min(2, most / 2)

    def placement(self) -> Placement:
        contents, options = self.contents, self.options
        stated = "" if is_local(contents.system) else contents.system
        if options.crs.lower() == PLAN:
            return self._as_told_on_a_plan(stated)
        if not (text := options.crs or stated):
            return self._with_no_system()
        if not (projection := _projection(text)):
            if options.into == PLAN and not options.crs and not self.looks_like_degrees:
                return self._on_a_plan()
            raise self._which_system("unknown_crs", _UNKNOWN if options.crs else _UNREADABLE)
        if options.into == PLAN and projection.unit_m is None and not self.could_be_degrees:
            return self._on_a_plan()  # GeoJSON and KML are in degrees only by default
        placed = self._on_the_globe(projection)
        return self._kept_in_metres(placed, projection) if options.into == PLAN else placed

    def _as_told_on_a_plan(self, stated: str) -> Placement:
        if self.options.into == "wgs84":
            raise self._which_system("needs_crs", _NOT_A_PLAN)
        if (projection := _projection(stated)) and (projection.unit_m or self.looks_like_degrees):
            return self._kept_in_metres(self._on_the_globe(projection), projection)
        return self._on_a_plan()

    def _with_no_system(self) -> Placement:
        if self.looks_like_degrees and self.contents.format != "DXF" and (degrees := _projection(DEGREES)):
            placed = self._on_the_globe(degrees)
            if self.options.into == PLAN:
                return self._kept_in_metres(placed, degrees)
            text = N_(
                "The file states no coordinate system. Its coordinates look like degrees, and were read as WGS 84."
            )
            return replace(placed, notes=[Remark("assumed_crs", text), *placed.notes])
        is_plan = self.contents.is_plan or is_local(self.contents.system)
        if self.options.into == PLAN or (is_plan and not self.options.into and not self.looks_like_degrees):
            return self._on_a_plan()
        raise self._which_system("needs_crs", _NO_SYSTEM)

    def _on_a_plan(self) -> Placement:
        unit_m, notes = plan_unit(self.contents, self.size, self.options)
        placed = Placement(None, unit_m, self.options.axes == "yx", [Remark("local_plan", _ON_A_PLAN), *notes])
        if np.isnan(placed.forward(self.middle[None])).any():
            text = N_("The coordinates are more than {limit} from their origin. Check their unit, or move them.")
            raise Refusal(Remark("too_far", text, limit=_FARTHEST_ON_A_PLAN_M, quantity=FAR))
        return placed

    def _kept_in_metres(self, placed: Placement, projection: Projection) -> Placement:
        """Not from a map that stretches lengths, as Web Mercator does."""
        name, middle = tidy(projection.system.name), self.middle[::-1] if placed.is_swapped else self.middle
        if placed.unit_m is None or projection.stretch(middle * placed.scale) > _MOST_STRETCH:
            shown = name if placed.unit_m else f"{name} (°)"
            raise Refusal(Remark("not_on_a_plan", _WAY_OUT, value=shown))
        notes = [
            Remark("kept_in_metres", _KEPT, value=name),
            *(each for each in placed.notes if each.code == "swapped"),
        ]
        return Placement(None, placed.unit_m, placed.is_swapped, notes)

    def _on_the_globe(self, projection: Projection) -> Placement:
        """A drawing on a map is nearly always in the map's unit, whatever it states."""
        name, notes, scales = tidy(projection.system.name), [], [1.0]
        if own := projection.unit_m:
            told = METRES_IN.get(self.options.unit)
            scales = [told / own] if told else [1, (self.contents.unit_m or own) / own]
            notes = [Remark("projected", N_("The coordinates were converted from {value}."), value=name)]
            if self.contents.format == "table" and abs(scales[-1] - 1) > 1e-5:  # a heading's unit is meant
                scales = scales[-1:]
        for scale in scales if not (own and self.looks_like_degrees) else ():
            straight, swapped = (Placement(projection, scale, each, notes) for each in (False, True))
            places = [each.forward(self.middle[None])[0] for each in (straight, swapped)]
            if (is_swapped := self._is_swapped(*places, is_degrees=not own)) is not None:
                told_of = [Remark("swapped", _SWAPPED)] if is_swapped and not self.options.axes else []
                return Placement(projection, scale, is_swapped, [*notes, *told_of, *self._far(places[is_swapped])])
        raise self._which_system("wrong_crs", _MISFIT, name)

    def _is_swapped(self, straight: Floats, swapped: Floats, *, is_degrees: bool) -> bool | None:
        """Given where the file is either way round. None if it is nowhere."""
        can_be, near = [not np.isnan(each).any() for each in (straight, swapped)], self.options.near
        if self.options.axes or isinstance(self.contents, Raster):
            is_swapped = self.options.axes == "yx"
            return is_swapped if can_be[is_swapped] else None
        if not all(can_be):
            return can_be[1] if any(can_be) else None
        if near and min(apart_m(straight, near), apart_m(swapped, near)) < NEARBY_M:
            return apart_m(straight, near) >= NEARBY_M
        if is_degrees and is_on_land(swapped) and not is_on_land(straight) and self.contents.format != "GPX":
            text = N_(
                "As it stands, the file lies at sea or near a pole. Its coordinates may be swapped: choose the place."
            )
            label = N_("Latitude: {value}, longitude: {limit}")
            choices = {
                axes: Remark("", label, value=round(float(north), 3), limit=round(float(east), 3))
                for axes, (east, north) in (("yx", swapped), ("xy", straight))
            }
            raise Question("axes", Remark("swapped_axes", text), choices)
        return False

    def _far(self, place: Floats) -> list[Remark]:
        if not self.options.near or (distance := apart_m(place, self.options.near)) < NEARBY_M:
            return []
        text = N_("The file lies {value} from the farm. Check that it is the right file and coordinate system.")
        return [Remark("far_from_farm", text, value=round(distance, -2), quantity=FAR)]

    def _which_system(self, code: str, reason: str, name: str = "") -> Question:
        choices: dict[str, str | Remark] = {}
        if self.looks_like_degrees:
            choices[DEGREES] = Remark("", N_("Longitude and latitude (WGS 84)"))
        elif near := self.options.near:
            for system, title, distance in likely_systems(self.middle, near):
                label = N_("{limit}: {value} from the farm")
                choices[system] = Remark("", label, value=round(distance, -2), limit=title, quantity=FAR)
        if self.options.into != "wgs84":
            choices[PLAN] = Remark("", N_("A local plan, not on the globe"))
        return Question("crs", _Which(code, reason, value=name), choices)


class _Which(Remark):
    def reason(self, voice: Voice, quantity: Quantity = NUMBER) -> str:
        hint = voice.say("Choose the system, or give its code or UTM zone, such as EPSG:31983 or UTM 23S.")
        return f"{super().reason(voice, quantity)} {hint}"


def _projection(text: str) -> Projection | None:
    try:
        return Projection(system) if (system := system_of(text)) else None
    except (ProjError, UnicodeError):
        return None
