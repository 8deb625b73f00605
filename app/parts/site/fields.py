"""From a map file to fields, lines and points in a farm's coordinates."""

from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np
import shapely
from shapely import Polygon

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.contents import Drawing, Raster, Shape
from app.formats.maps.globe import ELLIPSOID
from app.formats.maps.options import MapOptions
from app.formats.tables.faults import Remark
from app.parts.imported import ImportNote
from app.parts.site.frame import Frame
from app.parts.site.nesting import likely_uses
from app.parts.site.outlines import outlines_of
from app.parts.site.placed import Placed, counted, named, on_layer
from app.parts.site.repair import Outline, length_of, polygons_of, share_within, simplified, valid
from app.parts.site.results import ImportedField, ImportedFields, ImportedLine, ImportedPoint, LikelyUse
from app.parts.site.specs import MultiPolygonSpec, PolygonSpec

MAX_OFFERED, MAX_LINE_VERTICES = 1000, 200
"""Of lines and of points, and the vertices that a main may have."""
_REPAIRS = {
    "closed": N_("Open outlines were closed with a straight line: {value}."),
    "crossed": N_("Outlines that crossed themselves were repaired: {value}. Check them on the map."),
    "holes": N_("Closed lines inside these outlines were read as holes: {value}."),
    "simplified": N_("Outlines with too many vertices were simplified: {value}."),
    "fewer_rings": N_("Outlines with too many holes or parts lost the smallest: {value}."),
}
_OVERLAP = N_("Some outlines overlap: {value}. Where both are taken as fields, the total counts that ground twice.")
_NO_OUTLINES = N_("The file has no outlines, only lines or points.")
_MORE = N_("Only the first lines and points are listed. Left out: {value}.")
_STRAIGHTENED = N_("Lines with more bends than a main may have were simplified: {value}.")


def said(notes: Iterable[Remark], voice: Voice) -> list[ImportNote]:
    """Each once."""
    found = dict.fromkeys((note.code, note.message(voice)) for note in notes)
    return [ImportNote(code=code, message=message) for code, message in found]


def fields_of(files: list[Drawing | Raster], options: MapOptions, voice: Voice) -> ImportedFields:
    if not (drawings := [each for each in files if isinstance(each, Drawing)]):
        raise Refusal(Remark("no_shapes", N_("This file holds heights, not outlines. Import it as the ground.")))
    placed = Placed.of(on_layer(drawings, options.layer), options)
    shapes = [shape for drawing, _ in placed.drawings for shape in drawing.shapes]
    outlines, rest, notes = outlines_of(shapes, options, is_cad=all(each.format == "DXF" for each in drawings))
    uses = likely_uses(outlines) if outlines else []
    for number, outline in enumerate(outlines, 1):
        outline.name = outline.name or voice.say("Field {number}", number=number)
    for code, text in _REPAIRS.items():
        if names := [each.name for each in outlines if code in each.repairs]:
            notes.append(Remark(code, text, value=named(names)))
    if not outlines and not rest:
        raise Refusal(
            Remark("no_shapes", N_("The file's outlines enclose nothing. Check its coordinates and their unit."))
        )
    notes += _overlaps(outlines) if outlines else [Remark("no_outlines", _NO_OUTLINES)]
    fields, frame = [_field(*each, placed.frame) for each in zip(outlines, uses, strict=True)], placed.frame
    lines = sorted((each for each in rest if each.kind == "line"), key=lambda each: not each.name)
    points = sorted((each for each in rest if each.kind == "points"), key=lambda each: not each.name)
    offered = list(islice(_points(points, frame), MAX_OFFERED))
    surplus = max(len(lines) - MAX_OFFERED, 0) + sum(len(each.paths[0]) for each in points) - len(offered)
    bent = sum(len(each.paths[0]) > MAX_LINE_VERTICES for each in lines[:MAX_OFFERED])
    notes += [*counted("lines_simplified", _STRAIGHTENED, bent), *counted("not_all_listed", _MORE, surplus)]
    return ImportedFields(
        coordinates=frame.coordinates,
        fields=fields,
        total_area_ha=round(sum(each.area_ha for each in fields), 6),
        lines=[_line(each, frame) for each in lines[:MAX_OFFERED]],
        points=offered,
        notes=said([*(note for each in drawings for note in each.notes), *placed.notes, *notes], voice),
    )


def _overlaps(outlines: list[Outline]) -> list[Remark]:
    """Of the first pair that shares over a twentieth of the smaller."""
    tree = shapely.STRtree([each.geometry for each in outlines])
    for at, ours in enumerate(outlines):
        near = np.sort(tree.query(ours.geometry))
        for theirs in (outlines[each] for each in near[near > at][:20]):
            if share_within(*sorted((ours.geometry, theirs.geometry), key=shapely.area)) > 1 / 20:
                return [Remark("overlap", _OVERLAP, value=named([ours.name, theirs.name]))]
    return []


def _field(outline: Outline, use: LikelyUse, frame: Frame) -> ImportedField:
    checkpoint()
    placed = shapely.transform(outline.geometry, frame.to_places)
    if not placed.is_valid and placed.bounds[2] - placed.bounds[0] < (180 if frame.coordinates == "wgs84" else np.inf):
        placed = valid(placed)  # rings that touched can cross once they are rounded
    parts = [_rings(each) for each in polygons_of(shapely.orient_polygons(placed))]
    area = sum((-1 if at else 1) * _area_m2(ring, frame) for rings in parts for at, ring in enumerate(rings))
    listed = [[ring.tolist() for ring in rings] for rings in parts]
    return ImportedField(
        name=outline.name,
        layer=outline.layer,
        likely_use=use,
        area_ha=round(area / 1e4, 6),
        outline=PolygonSpec(type="Polygon", coordinates=listed[0])
        if len(listed) == 1
        else MultiPolygonSpec(type="MultiPolygon", coordinates=listed),
    )


def _rings(polygon: Polygon) -> list[Floats]:
    return [shapely.get_coordinates(each) for each in shapely.get_rings(polygon)]


def _area_m2(ring: Floats, frame: Frame) -> float:
    return Polygon(ring).area if frame.coordinates == "plan" else abs(ELLIPSOID.polygon_area_perimeter(*ring.T)[0])


def _line(line: Shape, frame: Frame) -> ImportedLine:
    path = simplified(line.paths[0][:, :2], MAX_LINE_VERTICES)
    return ImportedLine(
        name=line.name, layer=line.layer, length_m=round(length_of(path), 3), path=frame.to_places(path).tolist()
    )


def _points(shapes: list[Shape], frame: Frame) -> Iterator[ImportedPoint]:
    for shape in shapes:
        for position in frame.to_places(shape.paths[0][:MAX_OFFERED, :2]).tolist():
            yield ImportedPoint(name=shape.name, layer=shape.layer, position=position)
