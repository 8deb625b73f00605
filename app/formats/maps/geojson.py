"""GeoJSON, with the `crs` member of its older form."""

import json
from collections.abc import Iterator
from typing import Any

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.compiled import Floats
from app.formats.maps import limits
from app.formats.maps.contents import DEGREES, Drawing, Shape, area_of, described, path_of, text_of, tidy
from app.formats.maps.limits import Budget
from app.formats.tables.faults import Remark


def read_geojson(content: bytes, budget: Budget) -> Drawing:
    if sum(map(content.count, (b",", b"[", b"{"))) > 6 * limits.MAX_VERTICES:
        raise limits.over_limit("too_many_vertices", limits.TOO_MANY_VERTICES, limits.MAX_VERTICES)
    try:
        document = json.loads(text_of(content).strip("\x00\x1a\ufeff"), strict=False)
    except json.JSONDecodeError as error:
        text = N_("The JSON is broken or cut short at line {value}. Export the file again.")
        raise Refusal(Remark("damaged_file", text, value=error.lineno)) from None
    if isinstance(document, list):
        document = {"type": "FeatureCollection", "features": document}
    shapes = list(_features(document, budget, 0))
    return Drawing(format="GeoJSON", shapes=shapes, system=_system(document.get("crs")))


def _system(member: Any) -> str:
    if not isinstance(member, dict):
        return str(member or DEGREES)
    properties = member.get("properties") or {}
    return str(properties.get("name") or properties.get("code") or "?")


def _features(item: Any, budget: Budget, depth: int) -> Iterator[Shape]:
    limits.check_depth(depth)
    if _type(item) == "featurecollection":
        for each in item["features"]:
            yield from _features(each, budget, depth + 1)
    elif _type(item) == "feature":
        budget.spend(0, shapes=not item.get("geometry"))
        properties = item["properties"] if isinstance(item.get("properties"), dict) else {}
        layer = tidy(properties.get("layer") or properties.get("Layer"))
        yield from described(_shapes(item.get("geometry"), budget, depth), properties, layer)
    else:
        yield from _shapes(item, budget, depth)


def _type(item: Any) -> str:
    return str(item.get("type")).strip().lower() if isinstance(item, dict) else ""


def _shapes(geometry: Any, budget: Budget, depth: int) -> list[Shape]:
    def path(positions: Any) -> Floats:
        budget.spend(len(positions))
        return path_of(positions)

    limits.check_depth(depth)
    if geometry is None:
        return []
    if (kind := _type(geometry)) == "geometrycollection":
        return [shape for each in geometry["geometries"] for shape in _shapes(each, budget, depth + 1)]
    if kind.removeprefix("multi") not in ("point", "linestring", "polygon"):
        text = N_("This JSON is not GeoJSON. Export it as GeoJSON, KML or a Shapefile.")
        raise Refusal(Remark("unsupported_format", text))
    if not (given := geometry["coordinates"]):
        return []
    parts = given if kind.startswith("multi") else [given]
    if kind.endswith("point"):
        return [Shape("points", [path(parts)])]
    if kind.endswith("linestring"):
        return [Shape("line", [path(each)]) for each in parts]
    return area_of([path(ring) for ring in each] for each in parts)
