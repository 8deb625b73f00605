"""A farm's outlines in metres, and the rows in them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.design.farms import WORDS
from app.design.farms.ground import Heights, ground_of
from app.design.farms.noting import Noted
from app.design.farms.schemas import FarmRequest, FieldSpec
from app.engine import Notice
from app.engine.blocks.drawn import Path
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.engine.farms.rows import MAX_PIECES, Rows, cut_rows, rings_of
from app.engine.findings import DesignError
from app.parts.site.frame import Frame
from app.parts.site.specs import MultiPolygonSpec, PolygonSpec

MAX_REACH_M, MAX_VERTICES = 50_000, 100_000
_GRAZING_M = 0.1  # a pipe may run along the edge of what is kept out
_OVERLAP_SHARE = 0.005


@dataclass(frozen=True)
class Planted:
    """`shape` is the outline, less what is kept out and what earlier fields have."""

    spec: FieldSpec
    shape: BaseGeometry
    bearing_deg: float
    rows: Rows


def _first_place(request: FarmRequest) -> Iterator[list[float]]:
    yield from (each.outline.polygons[0][0][0] for each in request.fields)
    yield from (each.polygons[0][0][0] for each in request.keep_out)
    yield from (each.manifold[0] for each in request.blocks)
    yield from (each.path[0] for each in request.mains)
    yield from [request.source.position] if request.source else []


def _lengthwise(shape: BaseGeometry) -> float:
    """The bearing of the longer side of the narrowest rectangle around it, from 0 to 180°."""
    east, north = max(np.diff(shapely.get_coordinates(shapely.oriented_envelope(shape)), axis=0), key=np.linalg.norm)
    return round(math.degrees(math.atan2(east, north)), 2) % 180


class Site:
    """`heights` stand in for the request's ground."""

    def __init__(self, request: FarmRequest, heights: Heights | None = None) -> None:
        heights = heights or (Heights.of(request.ground) if request.ground else None)
        of_ground = heights and (heights.values if heights.placing is None else heights.placing)[0].tolist()
        self.frame = Frame.around(request.coordinates, next(_first_place(request), of_ground or [0.0, 0.0]))
        self.notices: list[Noted] = []
        outlines = [*(each.outline for each in request.fields), *request.keep_out]
        if (count := sum(len(ring) for it in outlines for rings in it.polygons for ring in rings)) > MAX_VERTICES:
            text = N_("The outlines have {value} corners, and the most is {limit}.")
            raise Refusal(Fault("too_many_vertices", text, "fields", count, MAX_VERTICES))
        self.kept_out = [self._shape(each, f"keep_out.{at}", "") for at, each in enumerate(request.keep_out)]
        self.barred: BaseGeometry = shapely.union_all(self.kept_out)
        self._core = self.barred.buffer(-_GRAZING_M)
        shapely.prepare(self._core)
        self.fields: list[Planted] = []
        pieces = 0
        for index, spec in enumerate(request.fields):
            with WORDS.refusing(row_count=f"fields.{index}.row_spacing_m"):
                self.fields.append(self._planted(spec, f"fields.{index}.outline"))
                if (pieces := pieces + len(self.fields[-1].rows.rows)) > MAX_PIECES:
                    raise DesignError("row_count", "number", pieces, MAX_PIECES)
            checkpoint(count + pieces)
        self.ground = ground_of(heights, self.frame)
        shapes = [each.shape for each in self.fields if not each.shape.is_empty]
        if (source := request.source) and source.below_field_m and shapes:
            place = self.metres([source.position], "source.position")[0]
            way = min(shapely.shortest_line(shapes, shapely.Point(place)), key=shapely.length)
            self.ground = self.ground.sloping_to(place, shapely.get_coordinates(way)[0], source.below_field_m)

    def metres(self, places: Sequence[list[float]], field: str) -> Floats:
        found = self.frame.to_metres([each[:2] for each in places])
        if np.isnan(found).any():
            text = N_(
                "This is not a longitude and a latitude. For metres on a local plan, set `coordinates` to “plan”."
            )
            raise Refusal(Fault("not_degrees", text, field))
        if np.abs(found).max() > MAX_REACH_M:
            text = N_("This is over 50 km from the first field. Check the order and the units of its coordinates.")
            raise Refusal(Fault("too_far", text, field))
        return found

    def path(self, places: Sequence[list[float]], field: str) -> Path:
        if (found := Path(self.metres(places, field))).length_m < 0.1:
            raise Refusal(Fault("no_length", N_("Its points are all at one place."), field))
        return found

    def _shape(self, spec: PolygonSpec | MultiPolygonSpec, field: str, name: str) -> BaseGeometry:
        parts: list[BaseGeometry] = []
        for rings in spec.polygons:
            outer, *holes = (self.metres(each, field) for each in rings)
            parts.append(shapely.Polygon(outer, holes))
        if not all(each.is_valid for each in parts):
            notice = Notice(
                "crossed_outline", subject="crossed_field" if name else None, place=name or None, field=field
            )
            self.notices.append(Noted(notice, shapely.get_coordinates(parts)[0]))
            parts = [shapely.make_valid(each, method="structure", keep_collapsed=False) for each in parts]
        if (shape := parts[0] if len(parts) == 1 else shapely.union_all(parts)).area < 1:
            text = N_("This outline encloses less than a square metre. Check its corners and their units.")
            raise Refusal(Fault("no_area", text, field))
        return shape

    def _planted(self, spec: FieldSpec, field: str) -> Planted:
        shape = outline = self._shape(spec.outline, field, spec.name)
        earlier = np.array([each.shape for each in self.fields], dtype=object)
        for other in earlier[shapely.intersects(outline, earlier)]:
            if (shared := shape.intersection(other)).area > _OVERLAP_SHARE * min(outline.area, other.area):
                at = shapely.get_coordinates(shared.representative_point())[0]
                self.notices.append(Noted(Notice("fields_overlap", place=spec.name, field=field), at))
            shape = shape.difference(other)
        shape = shape.difference(self.barred) if shape.intersects(self.barred) else shape
        inner, within = (
            each.buffer(-spec.side_margin_m, join_style="mitre") if spec.side_margin_m else each
            for each in (shape, outline)
        )
        bearing = _lengthwise(outline) if spec.row_bearing_deg is None else spec.row_bearing_deg
        extent = shapely.get_coordinates(outline if within.is_empty else within)
        rows = cut_rows(
            rings_of(inner), extent, math.radians(bearing), spec.row_spacing_m, spec.row_offset_m, spec.headland_m
        )
        if not len(rows.rows):
            self.notices.append(Noted(Notice("field_has_no_rows", place=spec.name, field=field), extent.mean(axis=0)))
        return Planted(spec, shape, bearing, rows)

    def is_open(self, starts: Floats, ends: Floats) -> NDArray[np.bool_]:
        """Whether a straight pipe may run from each start to its end."""
        return ~np.asarray(shapely.intersects(self._core, shapely.linestrings(np.stack((starts, ends), axis=1))))

    def trespass(self, points: Floats) -> tuple[float, Floats] | None:
        """How much of a pipe lies in ground that is kept out, and a place there."""
        if self._core.is_empty or not self._core.intersects(line := shapely.LineString(points)):
            return None
        inside = line.intersection(self.barred)
        return inside.length, shapely.get_coordinates(inside).mean(axis=0)
