"""The unit of a plan's coordinates, and that of a file's heights."""

import math

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.maps.contents import Contents, Drawing
from app.formats.maps.options import METRES_IN, MapOptions
from app.formats.maps.systems import height_unit_of
from app.formats.tables.faults import Question, Remark

LOWEST_M, HIGHEST_M = -1000, 9000
_SMALLEST_M, _LARGEST_M = 5, 30_000
"""How far across the largest shape of a farm's drawing may be."""
_NAMES = {
    "m": N_("Metres"),
    "ft": N_("Feet"),
    "us_ft": N_("US survey feet"),
    "cm": N_("Centimetres"),
    "mm": N_("Millimetres"),
    "in": N_("Inches"),
    "yd": N_("Yards"),
    "km": N_("Kilometres"),
}


def _unit_named(size_m: float) -> str:
    return min(METRES_IN, key=lambda name: abs(math.log(METRES_IN[name] / size_m)))


def _in_unit(code: str, text: str, size_m: float) -> Remark:
    return Remark(code, text, label=_NAMES[_unit_named(size_m)])


def plan_unit(contents: Contents, size: float, options: MapOptions) -> tuple[float, list[Remark]]:
    """In metres. CAD's templates say millimetres or inches whatever is drawn, so those must be the only likely unit."""
    if options.unit:
        return METRES_IN[options.unit], []
    stated = contents.unit_m
    if isinstance(contents, Drawing) and contents.format == "DXF" and size:
        likely = [
            name for name in ("m", "ft", "mm", "cm", "in", "km") if _SMALLEST_M <= size * METRES_IN[name] <= _LARGEST_M
        ]
        fits = _SMALLEST_M <= size * (stated or 1) <= _LARGEST_M
        if not fits or (stated < 0.1 and "m" in likely if stated else contents.is_imperial):
            text = N_("The drawing's unit is in doubt. Choose the one that gives its true size.")
            label = N_("{label}: the largest shape is {value} across")
            choices = {
                name: Remark("", label, value=size * METRES_IN[name], quantity=U.LENGTH, label=_NAMES[name])
                for name in dict.fromkeys([*likely, "m", _unit_named(stated or 1)])
            }
            raise Question("unit", Remark("doubtful_unit", text), choices)
    if stated is None:
        return 1, [
            Remark("assumed_unit", N_("The file states no unit for its coordinates, so they were read as metres."))
        ]
    return stated, [] if stated == 1 else [_in_unit("unit", N_("Unit of the coordinates: {label}."), stated)]


def height_unit(
    contents: Contents, unit_m: float | None, span: tuple[float, float], options: MapOptions
) -> tuple[float, list[Remark]]:
    """In metres. `unit_m` is that of the coordinates, and `span` the least and greatest height as the file has them."""

    def fits(size_m: float) -> bool:
        return span[0] * size_m >= LOWEST_M and span[1] * size_m <= HIGHEST_M

    stated = METRES_IN.get(options.height_unit) or contents.height_unit_m or height_unit_of(contents.system)
    if stated and fits(stated):
        is_news = stated != 1 and not options.height_unit
        return stated, [_in_unit("height_unit", N_("Unit of the heights: {label}."), stated)] if is_news else []
    if not stated and unit_m in (None, 1) and fits(1):
        return 1, [
            Remark("assumed_height_unit", N_("The file states no unit for its heights, so they were read as metres."))
        ]
    if not stated and unit_m and contents.format == "DXF" and unit_m > 0.1 and fits(unit_m):
        return unit_m, [_in_unit("height_unit", N_("Unit of the heights: {label}."), unit_m)]
    label = N_("{label}: the ground is from {value} to {limit}")
    choices = {
        name: Remark("", label, value=span[0] * size, limit=span[1] * size, quantity=U.LENGTH, label=_NAMES[name])
        for name in dict.fromkeys([_unit_named(unit_m or 1), "m", "ft", "cm", "mm"])
        if fits(size := METRES_IN[name])
    }
    if not choices:
        text = N_("The heights run from {value} to {limit}, which no ground does. Check that they are elevations.")
        raise Refusal(Remark("not_an_elevation", text, value=span[0], limit=span[1]))
    text = N_("The unit of the heights is in doubt. Choose the one that gives the true elevations.")
    raise Question("height_unit", Remark("doubtful_height_unit", text), choices)
