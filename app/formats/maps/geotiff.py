"""The first image of a GeoTIFF, as heights."""

import io
import logging
import math
import re
from typing import Any

import numpy as np
import tifffile

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.maps import limits
from app.formats.maps.contents import DEGREES, Raster
from app.formats.maps.limits import Budget
from app.formats.maps.options import METRES_IN
from app.formats.maps.systems import height_unit_of
from app.formats.tables.faults import Remark

logging.getLogger("tifffile").setLevel(logging.CRITICAL)  # what is wrong with an upload is for whoever sent it
_NO_DATA, _METADATA, _SCALE, _TIEPOINTS, _MATRIX = 42113, 42112, 33550, 33922, 34264
_USER_DEFINED, _GEOGRAPHIC, _PIXEL_IS_POINT, _PALETTE = 32767, 2, 2, 3
_COMPRESSIONS = {1, 5, 8, 32946, 32773, 34925, 50000}
"""None, LZW, Deflate twice, PackBits, LZMA and Zstandard. Each unpacks into a buffer of the size that was checked."""
_UNITS = {9001: "m", 9002: "ft", 9003: "us_ft"}
_UNIT_NAMES = {"us": "us_ft", "f": "ft", "cm": "cm", "centim": "cm", "mm": "mm", "millim": "mm", "m": "m"}
_PICTURE = N_("This TIFF is a picture, not a grid of heights. Export the terrain model (DTM), with one band.")


def read_geotiff(content: bytes, world: str, budget: Budget) -> Raster:
    """`world` is the text of a .tfw file, if there is one."""
    # These flags turn off the kinds of TIFF that span several files or are read in full when opened.
    with tifffile.TiffFile(io.BytesIO(content), is_ome=False, is_lsm=False, is_ndpi=False, is_scanimage=False) as file:
        page = file.pages.first
        budget.hold(max(math.prod(page.shape), math.prod(page.chunks)))
        if page.samplesperpixel > 2 or page.photometric == _PALETTE or page.bitspersample < 8:
            raise Refusal(Remark("not_heights", _PICTURE))
        if page.compression not in _COMPRESSIONS:
            text = N_("The TIFF's compression cannot be read. Export it with LZW, Deflate or none.")
            raise Refusal(Remark("unsupported_format", text))
        if len(page.dataoffsets) != math.prod(page.chunked) or page.dtype is None or page.dtype.kind not in "iuf":
            raise limits.damaged("GeoTIFF")
        if any(at + size > len(content) for at, size in zip(page.dataoffsets, page.databytecounts, strict=True)):
            raise limits.damaged("GeoTIFF")
        keys, tags = page.geotiff_tags or {}, {tag.code: tag.value for tag in page.tags}
        to_map = _to_map(tags, keys, world)
        bands = page.asarray(squeeze=False, maxworkers=1)
    heights = bands[0, 0, :, :, 0].astype(np.float32)
    if page.samplesperpixel == 2:  # the second says which cells have data
        heights[bands[-1, 0, :, :, -1] == 0] = np.nan
    if mark := str(tags.get(_NO_DATA, "")).strip("\x00 ").replace(",", "."):
        heights[heights == np.float32(mark)] = np.nan
    stated = dict(re.findall(r'role="(\w+)"[^<>]{0,99}>([^<]{1,40})<', str(tags.get(_METADATA, ""))))
    heights *= np.float32(stated.get("scale", 1))
    heights += np.float32(stated.get("offset", 0))
    return Raster(
        format="GeoTIFF",
        heights=heights,
        to_map=to_map,
        system=_system(keys),
        is_plan=True,
        unit_m=METRES_IN.get(_UNITS.get(keys.get("ProjLinearUnitsGeoKey", 0), "")),
        height_unit_m=_height_unit(keys, stated.get("unittype", "").lower()),
    )


def _to_map(tags: dict[int, Any], keys: dict[str, Any], world: str) -> Floats:
    if _MATRIX in tags:
        to_map = np.array(tags[_MATRIX], dtype=float).reshape(4, 4)[:2, [0, 1, 3]]
    elif _SCALE in tags and _TIEPOINTS in tags:
        (across, down, *_), (column, row, _, x, y, *_) = tags[_SCALE], np.ravel(tags[_TIEPOINTS])
        to_map = np.array([[across, 0, x - column * across], [0, -down, y + row * down]], dtype=float)
    elif world:
        return np.array(world.replace(",", ".").split()[:6], dtype=float).reshape(3, 2).T
    else:
        text = N_("This TIFF does not say where its cells are. Export it as a GeoTIFF, or zip it with its .tfw file.")
        raise Refusal(Remark("not_georeferenced", text))
    if keys.get("GTRasterTypeGeoKey") != _PIXEL_IS_POINT:
        to_map[:, 2] += to_map[:, :2].sum(axis=1) / 2
    return to_map


def _code(keys: dict[str, Any], name: str) -> int:
    code = int(keys.get(name, 0))
    return 0 if code == _USER_DEFINED else code


def _system(keys: dict[str, Any]) -> str:
    if code := _code(keys, "ProjectedCSTypeGeoKey"):
        return f"EPSG:{code}"
    if keys.get("GTModelTypeGeoKey") == _GEOGRAPHIC:
        return f"EPSG:{code}" if (code := _code(keys, "GeographicTypeGeoKey")) else DEGREES
    for name in "PCSCitationGeoKey", "GTCitationGeoKey":
        if wkt := str(keys.get(name, "")).partition("ESRI PE String = ")[2]:
            return wkt.rstrip("|")
    if (projection := _code(keys, "ProjectionGeoKey")) and (datum := _code(keys, "GeographicTypeGeoKey")):
        return f"EPSG:{datum}/{projection}"
    return "?" if "ProjCoordTransGeoKey" in keys or projection else ""


def _height_unit(keys: dict[str, Any], named: str) -> float | None:
    unit = next((unit for start, unit in _UNIT_NAMES.items() if named.startswith(start)), "")
    if unit := unit or _UNITS.get(_code(keys, "VerticalUnitsGeoKey"), ""):
        return METRES_IN[unit]
    return height_unit_of(f"EPSG:{_code(keys, 'VerticalCSTypeGeoKey')}")
