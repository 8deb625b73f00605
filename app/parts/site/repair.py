"""Valid outlines within a farm's limits, from whatever rings a file has. Lengths are in metres."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.tables.faults import Remark
from app.parts.site.specs import MAX_RING_VERTICES, MAX_RINGS

SAME_M = 0.01
_SLIVER = 0.001
"""What a crossing leaves that is under this share of the outline is no part of the field."""
_MOST_CROSSINGS, _MOST_NEIGHBOURS, _AT_ONCE = 2000, 3_000_000, 200
_LATTICE = (np.mgrid[:20, :20].reshape(2, -1) + 0.5) / 20


@dataclass
class Outline:
    geometry: BaseGeometry
    name: str
    layer: str
    repairs: set[str] = field(default_factory=set)
    """The codes of the notes that name it."""


def polygons_of(geometry: BaseGeometry) -> list[Polygon]:
    return [each for each in shapely.get_parts(shapely.get_parts(geometry)) if isinstance(each, Polygon) and each.area]


def gap_of(path: Floats) -> float:
    return float(np.hypot(*(path[0, :2] - path[-1, :2])))


def length_of(path: Floats) -> float:
    return float(np.hypot(*np.diff(path[:, :2], axis=0).T).sum())


def hull_of(places: Floats) -> BaseGeometry:
    """Of two or more."""
    return shapely.LineString(places[:, :2]).convex_hull


def is_tangled(rings: list[Floats]) -> bool:
    """Whether it crosses itself too often to be mended, which takes the square of its vertices at worst."""
    sides = np.concatenate([np.stack([each[:, :2], np.roll(each[:, :2], 1, axis=0)], axis=1) for each in rings])
    lines = shapely.linestrings(sides[(sides[:, 0] != sides[:, 1]).any(axis=1)])
    tree, neighbours, crossings = shapely.STRtree(lines), 0, 0
    for start in range(0, len(lines), _AT_ONCE):
        checkpoint()
        ours, theirs = tree.query(some := lines[start : start + _AT_ONCE])
        if (neighbours := neighbours + len(ours) - 3 * len(some)) > _MOST_NEIGHBOURS:
            return True
        if (crossings := crossings + shapely.crosses(some[ours], lines[theirs]).sum()) > 2 * _MOST_CROSSINGS:
            return True
    return False


def check_untangled(outlines: list[Outline]) -> None:
    """Before one is mended, or several are cut from each other."""
    rings = shapely.get_rings(shapely.get_parts([each.geometry for each in outlines]))
    if shapely.get_num_points(rings).sum() > 100 and is_tangled([shapely.get_coordinates(each) for each in rings]):
        text = N_(
            "An outline crosses itself too often to be repaired: {value}. Put its corners in order, or redraw it."
        )
        raise Refusal(Remark("tangled", text, value=outlines[0].name or outlines[0].layer or "–"))


def share_within(inner: BaseGeometry, outer: BaseGeometry) -> float:
    """By a lattice of points, as two outlines can cross as often as the product of their vertices."""
    checkpoint()
    shapely.prepare([inner, outer])
    west, south, east, north = inner.bounds
    x, y = west + (east - west) * _LATTICE[0], south + (north - south) * _LATTICE[1]
    own = shapely.contains_xy(inner, x, y)
    return float(shapely.contains_xy(outer, x[own], y[own]).sum() / max(own.sum(), 1))


def simplified(path: Floats, most: int) -> Floats:
    """Piece by piece, as a zigzag takes the square of its vertices."""
    tolerance = SAME_M
    while len(path) > most:
        checkpoint()
        pieces = [shapely.LineString(path[at : at + 501, :2]) for at in range(0, len(path) - 1, 500)]
        kept = shapely.simplify(pieces, tolerance, preserve_topology=False)
        path = np.concatenate([path[:1, :2], *(shapely.get_coordinates(each)[1:] for each in kept)])
        tolerance *= 3
    return path


def _grouped(rings: list[Floats], holes: tuple[bool, ...]) -> Iterator[Polygon]:
    starts = [at for at, is_hole in enumerate(holes) if not is_hole]
    for start, end in zip(starts, [*starts[1:], len(rings)], strict=True):
        if len(rings[start]) >= 3:
            yield Polygon(rings[start][:, :2], [each[:, :2] for each in rings[start + 1 : end] if len(each) >= 3])


def mended(rings: list[Floats], holes: tuple[bool, ...], name: str = "", layer: str = "") -> Outline:
    """Both halves of a bow-tie are kept. It is empty if the rings enclose nothing."""
    checkpoint()
    fewer = [simplified(each, MAX_RING_VERTICES - 1) for each in rings]
    outline = Outline(MultiPolygon(list(_grouped(fewer, holes))), name, layer)
    if sum(map(len, fewer)) < sum(map(len, rings)):
        outline.repairs.add("simplified")
    if any(gap_of(each) > SAME_M for each in rings):
        outline.repairs.add("closed")
    if sum(map(len, fewer)) <= MAX_RING_VERTICES and outline.geometry.is_valid:
        return outline
    check_untangled([outline])
    if outline.geometry.is_valid:
        return outline
    parts = polygons_of(valid(outline.geometry))
    least = _SLIVER * sum(each.area for each in parts)
    outline.geometry = MultiPolygon([each for each in parts if each.area > least])
    outline.repairs.add("crossed")
    return outline


def valid(geometry: BaseGeometry) -> BaseGeometry:
    return shapely.make_valid(geometry, method="structure", keep_collapsed=False)


def within_limits(outline: Outline) -> None:
    """Simplifies it, and leaves out its smallest parts and holes, if a farm could not hold it."""
    parts = polygons_of(outline.geometry)
    if len(parts) > MAX_RINGS or any(len(each.interiors) >= MAX_RINGS for each in parts):
        parts = [_with_fewer_holes(each) for each in sorted(parts, key=lambda each: -each.area)[:MAX_RINGS]]
        outline.geometry = shapely.union_all(parts)
        outline.repairs.add("fewer_rings")
    whole, tolerance = outline.geometry, SAME_M
    while shapely.get_num_points(shapely.get_rings(polygons_of(outline.geometry))).max(initial=0) > MAX_RING_VERTICES:
        checkpoint()
        outline.geometry = whole.simplify(tolerance)
        outline.repairs.add("simplified")
        tolerance *= 3


def _with_fewer_holes(polygon: Polygon) -> Polygon:
    holes = sorted(polygon.interiors, key=lambda ring: -Polygon(ring).area)
    return Polygon(polygon.exterior, holes[: MAX_RINGS - 1])
