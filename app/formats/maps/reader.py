"""Telling what a map file is from its content, and reading it or all that is zipped in it.

An archive is never unpacked to disk, so the paths in it are only names.
"""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

import numpy as np

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.maps import ascii_grid, limits
from app.formats.maps.contents import Drawing, Raster, text_of, tidy
from app.formats.maps.geojson import read_geojson
from app.formats.maps.geopackage import read_geopackage
from app.formats.maps.limits import Budget
from app.formats.maps.markup import read_gpx, read_kml
from app.formats.tables.faults import Remark

_HEAD = 8192
_STARTS = {
    "ZIP": (b"PK\x03\x04", b"PK\x05\x06"),
    "Shapefile": (b"\x00\x00\x27\x0a",),
    "GeoPackage": (b"SQLite format 3\x00",),
    "GeoTIFF": (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+"),
    "DXF": (b"AutoCAD Binary DXF",),
}
_PATTERNS = {
    "GPX": r"(?=<).*?<(\w+:)?gpx[\s>]",
    "KML": r"(?=<).*?<(\w+:)?(kml|Document|Folder|Placemark)[\s>]",
    "GeoJSON": r'(\[\s*)?\{\s*["}]',
    "DXF": r"(999[ \t]*+[\r\n]++[^\r\n]*+\s++)*+0\s+SECTION\s",
    "ASCII grid": rf"(?i:{ascii_grid.KEYS})[ \t]+[-+\d]",
}
_OTHERS = {b"AC10": "DWG", b"Rar!": "RAR", b"7z\xbc\xaf": "7z", b"LASF": "LAS"}
_BESIDE = "prj", "dbf", "tfw", "tifw"
_NO_SHP = N_("The archive has no .shp file. Zip the .shp together with its .dbf and .prj.")
_NO_MAP = N_("The archive has no map file. Upload a table of points as it is, without zipping it.")


def format_of(content: bytes) -> str:
    """Blank if it is no map file. It may then be a table, as a workbook is."""
    if name := next((name for name, starts in _STARTS.items() if content.startswith(starts)), ""):
        is_workbook = name == "ZIP" and (b"[Content_Types].xml" in content or b"opendocument" in content[:100])
        return "" if is_workbook or b"META-INF/manifest.xml" in content[-_HEAD:] else name
    head = text_of(content[:_HEAD]).removeprefix("ï»¿").lstrip()
    return next((name for name, pattern in _PATTERNS.items() if re.match(pattern, head, re.DOTALL)), "")


def check_readable(content: bytes) -> None:
    """Refuses, by name, the formats that people take for those that are read."""
    if not content.strip():
        raise Refusal(Remark("empty_file", N_("The file is empty.")))
    if name := next((name for start, name in _OTHERS.items() if content.startswith(start)), ""):
        text = N_("A {value} file cannot be read. Save a drawing as DXF, an archive as ZIP, and lidar as GeoTIFF.")
        raise Refusal(Remark("unsupported_format", text, value=name))


def read_map(content: bytes) -> list[Drawing | Raster]:
    """In the file's own coordinates. A drawing may have no shapes, but no shape is empty."""
    check_readable(content)
    if not format_of(content):
        text = N_(
            "This is not KML, KMZ, GeoJSON, a zipped Shapefile, GeoPackage, GPX or DXF. Export it as one of them."
        )
        raise Refusal(Remark("unsupported_format", text))
    with np.errstate(all="ignore"):
        found = list(_read(content, "", {}, Budget(), 0))
    for drawing in (each for each in found if isinstance(each, Drawing)):
        drawing.shapes = [each for each in drawing.shapes if each.paths and all(map(len, each.paths))]
    return found


def _read(
    content: bytes, name: str, beside: Mapping[str, bytes], budget: Budget, depth: int
) -> Iterator[Drawing | Raster]:
    if (kind := format_of(content)) == "ZIP":
        yield from _unpacked(content, budget, depth + 1)
        return
    with limits.if_damaged(kind):
        found = _parsed(kind, content, name, beside, budget)
    for each in found:
        yield replace(each, name=name, system=each.system or text_of(beside.get("prj", b"")).strip())


def _parsed(
    kind: str, content: bytes, name: str, beside: Mapping[str, bytes], budget: Budget
) -> Sequence[Drawing | Raster]:
    """Three libraries are loaded only when they are needed, as they would slow every start."""
    if kind == "DXF":
        from app.formats.maps.dxf import read_dxf  # noqa: PLC0415

        return [read_dxf(content, budget)]
    if kind == "GeoTIFF":
        from app.formats.maps.geotiff import read_geotiff  # noqa: PLC0415

        return [read_geotiff(content, text_of(beside.get("tfw") or beside.get("tifw", b"")), budget)]
    if kind == "Shapefile":
        from app.formats.maps.shapefiles import read_shapefile  # noqa: PLC0415

        return [read_shapefile(content, beside, name, budget)]
    if kind == "GeoPackage":
        return read_geopackage(content, budget)
    if kind == "ASCII grid":
        return [ascii_grid.read_ascii_grid(content, budget)]
    return [{"KML": read_kml, "GPX": read_gpx, "GeoJSON": read_geojson}[kind](content, budget)]


def _unpacked(content: bytes, budget: Budget, depth: int) -> Iterator[Drawing | Raster]:
    """An archive may hold others, as Brazil's CAR gives them."""
    if depth > 3:
        raise Refusal(Remark("too_deep", N_("The archive has too many others within it. Unpack it first.")))
    files = _members(content, budget)
    maps = [
        (stem, ending, own)
        for stem, own in files.items()
        for ending, each in own.items()
        if ending not in (*_BESIDE, "shx", "sbn", "sbx", "ovr", "xml") and format_of(each)
        if not (format_of(each) == "GeoJSON" and b'"coordinates"' not in each)
    ]
    if not maps:
        is_part = any(own.keys() & {"dbf", "shx", "shp"} for own in files.values())
        raise Refusal(Remark("no_map_file", _NO_SHP if is_part else _NO_MAP))
    for stem, ending, own in maps:
        yield from _read(own[ending], tidy(stem.rpartition("/")[2]), own, budget, depth)


def _members(content: bytes, budget: Budget) -> dict[str, dict[str, bytes]]:
    """By their path without its ending, and then by that."""
    files: dict[str, dict[str, bytes]] = defaultdict(dict)
    spellings: dict[str, str] = {}
    with limits.if_damaged("ZIP"), zipfile.ZipFile(io.BytesIO(content)) as archive:
        budget.unpack(sum(each.file_size for each in archive.infolist()), len(archive.infolist()))
        for member in archive.infolist():
            path = PurePosixPath(member.filename.replace("\\", "/"))
            if member.is_dir() or "__MACOSX" in path.parts or path.name.startswith("."):
                continue
            if member.flag_bits & 1:
                text = N_("The archive is protected by a password. Zip the files again without one.")
                raise Refusal(Remark("password_protected", text))
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without bound
                text = N_("The archive's compression cannot be read. Zip the files again with the usual one, Deflate.")
                raise Refusal(Remark("unsupported_format", text))
            stem = spellings.setdefault(str(path.parent / path.stem).lower(), str(path.parent / path.stem))
            with archive.open(member) as source:
                files[stem][path.suffix[1:].lower()] = source.read(member.file_size)
    return files
