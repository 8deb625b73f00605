"""Coordinate systems from untrusted text.

PROJ opens whatever file a definition names. So it is given only a code, or WKT made of keywords that can name none.
"""

import re
from contextlib import suppress
from functools import lru_cache

from pyproj import CRS, network
from pyproj.crs import CoordinateOperation, ProjectedCRS  # type: ignore[attr-defined]
from pyproj.exceptions import ProjError

network.set_network_enabled(False)  # type: ignore[attr-defined]
DATUMS = "SIRGAS 2000", "NAD83", "ETRS89", "GDA2020", "NZGD2000", "WGS 84", "GDA94", "SAD69", "NAD27", "ED50"
"""Those that can be typed before a UTM zone, in the order in which they are offered."""
_MOST_CHARACTERS = 20_000
_CODE = re.compile(r"(?i)(?:(?:.*[:/#])?(EPSG|ESRI)(?:[:/][\d.]*[:/]|[: ]*))?(\d{4,6})")
_WEB_MERCATOR = dict.fromkeys(("900913", "102100"), ("EPSG", "3857"))
_DATUM_AND_PROJECTION = re.compile(r"EPSG:(\d{4,5})/(\d{4,5})")  # as the GeoTIFF reader writes them
_UTM = re.compile(r"(.*?)(?:UTM)?(?:ZONE|ZONA|FUSO)?(\d\d?)(SOUTH|SUL|NORTH|NORTE|[C-HJ-NP-X])")
_LAST_CODE = re.compile(r'(?:AUTHORITY|ID)\["EPSG", ?"?(\d{4,6})"?\]\s*\]$')
_KEYWORD = re.compile(
    "(PROJ|GEOG|VERT|VERT_|COMPD_)?CS|(BASE)?(PROJ|GEOG|GEOD|VERT|COMPOUND)CRS|(V|VERT_)?DATUM|SPHEROID|ELLIPSOID|"
    "(LENGTH|ANGLE|SCALE)?UNIT|PRIMEM|PROJECTION|CONVERSION|METHOD|PARAMETER|AXIS|ORDER|AUTHORITY|ID|TOWGS84|"
    "ENSEMBLE|MEMBER|ENSEMBLEACCURACY|USAGE|SCOPE|AREA|BBOX|DYNAMIC|FRAMEEPOCH"
)


def is_local(text: str) -> bool:
    """Whether a file says that it is on a plan of its own."""
    return text.upper().startswith(("LOCAL_CS", "ENGCRS", "UNDEFINED"))


def system_of(text: str) -> CRS | None:
    """The horizontal system, or None if the text is not one that is known and safe."""
    if len(text) > _MOST_CHARACTERS or (whole := _whole(text.strip())) is None:
        return None
    flat = whole.sub_crs_list[0] if whole.is_compound else whole
    return flat if flat.is_projected or flat.is_geographic else None


def height_unit_of(text: str) -> float | None:
    """In metres, if the text has a vertical system."""
    whole = _whole(text.strip()) if len(text) <= _MOST_CHARACTERS else None
    upward = [axis for axis in whole.axis_info if axis.direction == "up"] if whole else []
    return upward[0].unit_conversion_factor if upward else None


@lru_cache(maxsize=64)
def _whole(text: str) -> CRS | None:
    with suppress(ProjError, UnicodeError):
        if "[" in text:
            return _from_wkt(text)
        if len(text) > 200:
            return None
        if re.fullmatch(r"(?i).*CRS:?84|WGS ?84", text):
            return CRS.from_epsg(4326)
        if pair := _DATUM_AND_PROJECTION.fullmatch(text):
            return _projected(CRS.from_epsg(pair[1]), CoordinateOperation.from_epsg(pair[2]))
        if code := _CODE.fullmatch(text):
            return CRS.from_authority(*_WEB_MERCATOR.get(code[2], ((code[1] or "EPSG").upper(), code[2])))
        return _from_zone(re.sub(r"[ /_-]", "", text.upper()))
    return None


def _projected(base: CRS, projection: CoordinateOperation) -> CRS:
    return CRS(ProjectedCRS(projection, f"{base.name} / {projection.name}", geodetic_crs=base))


def _from_wkt(text: str) -> CRS | None:
    if code := _LAST_CODE.search(text):
        with suppress(ProjError):
            return CRS.from_epsg(code[1])
    keywords = {each.upper() for each in re.findall(r"\b(\w+)\s*[\[(]", re.sub(r'"[^"]*"', '""', text))}
    is_plain = not re.search(r'(?i)[={\\@“”\x00]|"\s*PROJ\b|proj4', text)  # PROJ's own strings can hide in a name
    return (
        CRS.from_wkt(text) if is_plain and all(map(_KEYWORD.fullmatch, keywords)) and re.match(r"\w+\[", text) else None
    )


def _from_zone(text: str) -> CRS | None:
    """As in “SIRGAS 2000 UTM 23S”. N and S are hemispheres, and any other letter is a band of latitude."""
    datum = next((each for each in DATUMS if text.startswith(each.replace(" ", ""))), "")
    zone = _UTM.fullmatch(text.removeprefix(datum.replace(" ", "")))
    if not zone or zone[1] or not 1 <= int(zone[2]) <= 60:
        return None
    is_south = zone[3][0] == "S" or zone[3] < "N"
    return _projected(CRS(datum or "WGS 84"), CoordinateOperation.from_epsg(16000 + 100 * is_south + int(zone[2])))
