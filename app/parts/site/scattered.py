"""From a drawing's contours and points to the points that a farm's ground is made of."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.contents import Drawing, Shape
from app.formats.maps.drawing_units import height_unit
from app.formats.maps.options import MapOptions
from app.formats.tables.faults import Remark
from app.parts.site import contours
from app.parts.site.heights import Heights, no_overlap, window
from app.parts.site.placed import Placed, counted, named, on_layer
from app.parts.site.repair import hull_of
from app.parts.site.specs import COARSE_INTERVAL_M, MAX_INTERVAL_M
from app.parts.site.thinning import each_place_once, thinned

_NO_HEIGHTS = N_(
    "The file has no heights: all that it holds is at 0. Give the contours or points their elevations, as a label "
    "beside them is not read."
)
_AT_ZERO = N_("Shapes at a height of 0 were taken to have no height, and were left out: {value}.")
_OTHER_LAYERS = N_("These layers have heights that are unlike the contours', and were left out: {value}.")
_CONTOURS = N_("The contours, {value} apart in height, were turned into points, with more between them.")
_COARSE = N_("Contours this far apart in height can leave the ground {value} out. Survey it before you buy pipe.")
_GPS = N_("These heights are from a GPS track or its waypoints. A handheld receiver can be several metres out.")
_ONE_LINE = N_("The heights lie along one line, so they say nothing of the slope across it.")


def from_drawings(drawings: list[Drawing], options: MapOptions) -> Heights:
    drawings, notes = _with_heights(on_layer(drawings, options.layer))
    placed = Placed.of(drawings, options)
    shapes, notes, frame = (
        [shape for each, _ in placed.drawings for shape in each.shapes],
        [*placed.notes, *notes],
        placed.frame,
    )
    layers = contours.contour_layers(shapes)
    if layers and not options.layer:
        shapes, others = _like_contours(shapes, layers)
        notes += [Remark("layers_left_out", _OTHER_LAYERS, value=named(others))] if others else []
    notes += _in_metres(placed, shapes, options)
    lines = [path for each in shapes if each.layer in layers and contours.is_level(each) for path in each.paths]
    loose = [path for each in shapes if each.layer not in layers or not contours.is_level(each) for path in each.paths]
    spots, whole = np.concatenate([np.zeros((0, 3)), *loose]), np.concatenate([*lines, *loose])
    apart = contours.spacing_of(lines) if lines else _spacing(whole)
    if options.bounds:
        cut, partly = window(options.bounds, frame.to_places(whole[:, :2]), frame.coordinates, apart)
        corners = frame.to_metres(np.clip([[x, y] for x in cut[:, 0] for y in cut[:, 1]], *_ends(frame.coordinates)))
        lines, spots = _cut(lines, spots, corners.min(axis=0), corners.max(axis=0))
        if not lines and not len(spots):
            raise no_overlap(float(np.hypot(*(whole[:, :2] - corners.mean(axis=0)).T).min()))
        apart, notes = contours.spacing_of(lines) if lines else _spacing(spots), [*notes, *partly]
    if interval := _interval(lines):
        notes.append(Remark("contours", _CONTOURS, value=interval, quantity=U.HEAD))
        notes += [Remark("coarse", _COARSE, value=interval / 2, quantity=U.HEAD)] * (interval >= COARSE_INTERVAL_M)
    spots = contours.points_of(lines, spots) if lines else spots
    points, merging = each_place_once(spots)
    points, thinning = thinned(points)
    if len(points) > 2 and not hull_of(points).buffer(-0.25).area:
        notes.append(Remark("survey_on_a_line", _ONE_LINE))
    notes += [Remark("gps_heights", _GPS)] * any(each.format == "GPX" for each in drawings)
    listed = np.column_stack([frame.to_places(points[:, :2]), points[:, 2].round(3)]).tolist()
    span = float(whole[:, 2].min()), float(whole[:, 2].max())
    return Heights(
        frame.coordinates,
        span,
        apart or None,
        [*notes, *merging, *thinning],
        points=listed,
        contour_interval_m=interval,
        is_as_surveyed=not (lines or thinning),
    )


def _ends(coordinates: str) -> Floats:
    return np.outer((-1, 1), (180.0, 90.0) if coordinates == "wgs84" else (np.inf, np.inf))


def _with_heights(drawings: list[Drawing]) -> tuple[list[Drawing], list[Remark]]:
    """A map writes 0 where it has no height. A table's 0 is a height."""
    kept, left_out = [], 0
    for drawing in drawings:
        drawn = [each for each in drawing.shapes if each.kind != "label"]
        shapes = (
            drawn if drawing.format == "table" else [_above_zero(each) for each in drawn if each.paths[0][:, 2].any()]
        )
        kept += [replace(drawing, shapes=shapes)] if shapes else []
        left_out += len(drawn) - len(shapes)
    if not kept:
        raise Refusal(Remark("no_heights", _NO_HEIGHTS))
    return kept, counted("at_zero", _AT_ZERO, left_out)


def _above_zero(shape: Shape) -> Shape:
    """Less the vertices that were snapped to nothing."""
    return replace(shape, paths=[path[path[:, 2] != 0] for path in shape.paths if path[:, 2].any()], holes=None)


def _like_contours(shapes: list[Shape], layers: set[str]) -> tuple[list[Shape], list[str]]:
    """Less the layers that are all at one height, as a river or a frame may be, or far from the contours' heights."""
    heights = defaultdict(list)
    for shape in shapes:
        heights[shape.layer].append(shape.paths[0][:, 2])
    levels = np.concatenate([each for layer in layers for each in heights[layer]])
    slack = max(float(np.ptp(levels)), 5)
    drawn = {each.layer for each in shapes if each.kind != "points"}
    others = [
        layer
        for layer, own in heights.items()
        if layer not in layers
        if abs(np.median(found := np.concatenate(own)) - np.median(levels)) > 1.5 * slack
        or (layer in drawn and not np.ptp(found))
    ]
    return [each for each in shapes if each.layer not in others], others


def _in_metres(placed: Placed, shapes: list[Shape], options: MapOptions) -> list[Remark]:
    """Converts the heights of those shapes where they are."""
    kept, notes = set(map(id, shapes)), []
    for drawing, placement in placed.drawings:
        if paths := [path for each in drawing.shapes if id(each) in kept for path in each.paths]:
            heights = np.concatenate(paths)[:, 2]
            unit_m, told = height_unit(drawing, placement.unit_m, (float(heights.min()), float(heights.max())), options)
            notes += told
            for path in paths:
                path[:, 2] *= unit_m
    return notes


def _spacing(points: Floats) -> float:
    """The side of the square that each has to itself, or how far apart they are along a line."""
    places = np.unique(points[:, :2].round(2), axis=0)
    if len(places) < 2:
        return 0
    neighbours = KDTree(places).query(places[:: len(places) // 2000 + 1], [2])[0]
    return float(max(np.sqrt(hull_of(places).area / len(places)), np.median(neighbours)))


def _cut(lines: list[Floats], spots: Floats, low: Floats, high: Floats) -> tuple[list[Floats], Floats]:
    kept = []
    for line in lines:
        checkpoint()
        parts = shapely.get_parts(shapely.clip_by_rect(shapely.LineString(line[:, :2]), *low, *high))
        kept += [np.insert(shapely.get_coordinates(each), 2, line[0, 2], axis=1) for each in parts if each.length]
    return kept, spots[((spots[:, :2] >= low) & (spots[:, :2] <= high)).all(axis=1)]


def _interval(lines: list[Floats]) -> float | None:
    if len(levels := np.unique(np.round([each[0, 2] for each in lines], 5))) < 2:
        return None
    return min(round(float(np.median(np.diff(levels))), 4), MAX_INTERVAL_M) or None
