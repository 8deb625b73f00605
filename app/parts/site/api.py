"""A site's files over REST."""

from dataclasses import replace
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, File, Form, UploadFile

from app.accounts.access import CALCULATE
from app.formats.maps.options import MapOptions, UnitName
from app.parts.site import service
from app.parts.site.results import ImportedFields, ImportedGround
from app.web.readers import Reader
from app.web.uploads import PostedOptions

router = APIRouter(tags=["Site"], dependencies=[CALCULATE])
_CRS = "The file's coordinate system, over any that it states: `EPSG:31983`, `UTM 23S`, or `plan` for a local plan."
_INTO = "The coordinates that the farm already uses. If blank, `wgs84` where the file says where it is."
_AXES = "`xy` if the longitude or easting comes first, and `yx` if the latitude or northing does."
_NEAR = "The farm's `longitude,latitude`, by which projections are offered and swapped axes are found."
_BOUNDS = "`west,south,east,north` in the farm's coordinates. The ground is cut to these, with a margin."


def _posted(
    crs: Annotated[str, Form(max_length=200, description=_CRS)] = "",
    into: Annotated[Literal["", "wgs84", "plan"], Form(description=_INTO)] = "",
    unit: Annotated[UnitName, Form(description="Of a drawing's coordinates, over any that it states.")] = "",
    axes: Annotated[Literal["", "xy", "yx"], Form(description=_AXES)] = "",
    near: Annotated[str, Form(max_length=100, description=_NEAR)] = "",
    layer: Annotated[str, Form(max_length=300, description="The one layer to read, or `*` for all.")] = "",
) -> MapOptions:
    return MapOptions(crs.strip(), into, unit, axes, service.near_of(near), layer)


PostedMapOptions = Annotated[MapOptions, Depends(_posted)]


@router.post("/fields/import")
def import_fields(
    file: Annotated[UploadFile, File(description="KML, KMZ, GeoJSON, a zipped Shapefile, GeoPackage, GPX or DXF.")],
    options: PostedMapOptions,
    voice: Reader,
    nested: Annotated[
        Literal["", "holes", "fields"], Form(description="What a DXF's outlines within others are.")
    ] = "",
    close: Annotated[Literal["", "yes", "no"], Form(description="Whether open lines are made into outlines.")] = "",
) -> ImportedFields:
    """Read outlines, with any lines and points. Nothing is stored.

    A question is a 422 whose error names an option as its `field`, and has `choices`. Send the file again with that
    option, and with those of earlier questions. `crs` also takes what is not among its choices.
    """
    return service.import_fields(file.file.read(), replace(options, nested=nested, close=close), voice)


@router.post("/ground/import")
def import_ground(
    file: Annotated[
        UploadFile, File(description="GeoTIFF, an ESRI ASCII grid, a table of points, or a map's contours and points.")
    ],
    options: PostedMapOptions,
    table_options: PostedOptions,
    voice: Reader,
    height_unit: Annotated[UnitName, Form(description="Of the heights, over any that the file states.")] = "",
    bounds: Annotated[str, Form(max_length=200, description=_BOUNDS)] = "",
) -> ImportedGround:
    """Read the ground for a farm. It asks as `/fields/import` does. Nothing is stored."""
    options = replace(options, height_unit=height_unit, bounds=service.bounds_of(bounds))
    return service.import_ground(file.file.read(), file.filename or "", options, table_options, voice)
