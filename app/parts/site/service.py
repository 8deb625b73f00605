"""Reading a site's files. Each function raises a `Refusal`, which is a `Question` if an option settles it."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from shapely.errors import GEOSException

from app.base import units as U
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.base.voice import Voice
from app.formats.maps.contents import Drawing, Raster, tidy
from app.formats.maps.options import EVERY_LAYER, MapOptions
from app.formats.maps.reader import check_readable, format_of, read_map
from app.formats.tables.faults import Remark
from app.formats.tables.options import Options
from app.parts.site import fields
from app.parts.site.gridded import from_raster
from app.parts.site.heights import Heights
from app.parts.site.placed import no_such_layer, which_layer
from app.parts.site.results import ImportedFields, ImportedGround
from app.parts.site.scattered import from_drawings
from app.parts.site.specs import GroundSpec
from app.parts.site.survey import read_survey

COARSE_GRID_M = 20
_COARSE = N_(
    "The heights are {value} apart. Free terrain models this coarse can be out by several metres, which is much of "
    "a drip system's pressure. Survey the ground before you buy pipe."
)


def _numbers(text: str, count: int, field: str, fault: str) -> list[float]:
    try:
        numbers = [float(each) for each in text.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) != count or not all(math.isfinite(each) and abs(each) <= 2e7 for each in numbers):
        raise Refusal(Fault(f"bad_{field}", fault, field, text))
    return numbers


def near_of(text: str) -> tuple[float, float] | None:
    if not text.strip():
        return None
    fault = N_("Give the longitude and then the latitude, in degrees, such as -45.01,-21.23.")
    east, north = _numbers(text, 2, "near", fault)
    if abs(east) > 180 or abs(north) > 89:
        raise Refusal(Fault("bad_near", fault, "near", text))
    return east, north


def bounds_of(text: str) -> tuple[float, float, float, float] | None:
    if not text.strip():
        return None
    fault = N_("Give four numbers, set apart by commas: west, south, east and north.")
    west, south, east, north = _numbers(text, 4, "bounds", fault)
    if west > east or south > north:
        raise Refusal(Fault("bad_bounds", fault, "bounds", text))
    return west, south, east, north


@contextmanager
def _of_any_shapes() -> Iterator[None]:
    try:
        with np.errstate(all="ignore"):
            yield
    except GEOSException as error:
        text = N_("The file's shapes are too broken to be repaired. Check them in the program that made it.")
        raise Refusal(Remark("broken_shapes", text)) from error


def import_fields(content: bytes, options: MapOptions, voice: Voice) -> ImportedFields:
    with _of_any_shapes():
        return fields.fields_of(read_map(content), options, voice)


def import_ground(
    content: bytes, name: str, options: MapOptions, table_options: Options, voice: Voice
) -> ImportedGround:
    """`name` is the file's."""
    check_readable(content)
    with _of_any_shapes():
        files = read_map(content) if format_of(content) else [read_survey(content, table_options)]
        found = _heights(files, options)
    resolution = found.resolution_m and min(max(round(found.resolution_m, 2), 0.01), 100_000)
    notes = [*(note for each in files for note in each.notes), *found.notes]
    if found.grid and resolution and resolution >= COARSE_GRID_M:
        notes.append(Remark("coarse", _COARSE, value=round(resolution), quantity=U.LENGTH))
    name = tidy(name.replace("\\", "/").rpartition("/")[2])
    # A mean spacing would hide a gap in a survey, such as the whole middle of one that follows the fence.
    kept_m = None if found.is_as_surveyed else resolution and max(resolution, found.thinned_to_m)
    ground = {"points": found.points, "grid": found.grid, "name": name or None, "resolution_m": kept_m}
    ground |= {"contour_interval_m": found.contour_interval_m}
    return ImportedGround(
        coordinates=found.coordinates,
        ground=validated(GroundSpec, ground),
        min_elevation_m=round(found.span[0], 3),
        max_elevation_m=round(found.span[1], 3),
        resolution_m=resolution,
        notes=fields.said(notes, voice),
    )


def _heights(files: Sequence[Drawing | Raster], options: MapOptions) -> Heights:
    """A grid is taken over any drawings that are zipped with it, unless `layer` names one of theirs."""
    rasters, drawings = (
        [each for each in files if isinstance(each, Raster)],
        [each for each in files if isinstance(each, Drawing)],
    )
    names = [each.name for each in rasters]
    if options.layer not in ("", EVERY_LAYER):
        if not (rasters := [each for each in rasters if each.name == options.layer]) and not drawings:
            raise no_such_layer(options.layer, names)
    elif len(rasters) > 1:
        raise which_layer(Remark("several_grids", N_("The archive has several grids. Choose one.")), names)
    return from_raster(rasters[0], options) if rasters else from_drawings(drawings, options)
