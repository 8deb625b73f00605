"""The outlines among a drawing's shapes, each valid and with its holes."""

from collections import Counter

import numpy as np
import shapely

from app.base.languages import N_
from app.base.units import COUNT
from app.engine.checkpoints import checkpoint
from app.formats.maps.contents import Shape
from app.formats.maps.options import MapOptions
from app.formats.tables.faults import Remark
from app.parts.site.closing import with_loops_closed
from app.parts.site.contours import contour_layers
from app.parts.site.nesting import with_holes
from app.parts.site.placed import counted, named, which_layer
from app.parts.site.repair import Outline, check_untangled, mended, valid, within_limits

MAX_OUTLINES, MAX_RINGS_READ = 5000, 20_000
_LEAST_M2, _LEAST_DRAWN_M2 = 1.0, 20.0
"""In CAD, what is smaller than the second is a symbol."""
_CONTOURS = N_("These layers hold contours, and were left out: {value}. Import the file as ground to use them.")
_TINY = N_("Outlines that enclose next to nothing, such as symbols, were left out: {value}.")
_REPEATED = N_("Outlines that repeat another were left out: {value}.")
_TOO_MANY = N_("The file has more than {most} outlines. Choose one layer, or export only the farm's fields.")


def outlines_of(
    shapes: list[Shape], options: MapOptions, *, is_cad: bool
) -> tuple[list[Outline], list[Shape], list[Remark]]:
    """Also the lines and points that are left, and notes."""
    notes = []
    layers = contour_layers(shapes) if is_cad and not options.layer else set()
    if layers and (others := [each for each in shapes if each.layer not in layers]) and _has_drawn(others):
        shapes, notes = others, [Remark("contours_left_out", _CONTOURS, value=named(sorted(layers)))]
    shapes = with_loops_closed(shapes, options.close)
    areas = [each for each in shapes if each.kind == "area"]
    least = _LEAST_DRAWN_M2 if is_cad else _LEAST_M2
    large = [each for each in areas if any(np.ptp(ring[:, :2], axis=0).prod() >= least for ring in each.paths)]
    if len(large) > MAX_OUTLINES or sum(len(each.paths) for each in large) > MAX_RINGS_READ:
        by_size = Counter(each.layer for each in large).most_common()
        fault = Remark("too_many_outlines", _TOO_MANY, details={"most": COUNT.of(MAX_OUTLINES)})
        raise which_layer(fault, [layer for layer, count in by_size if count <= MAX_OUTLINES and len(by_size) > 1])
    found = [each for each in map(_outline, large) if each.geometry.area >= least]
    distinct: dict[bytes, Outline] = {}
    for each in found:
        distinct.setdefault(each.geometry.normalize().wkb, each)
    notes += [
        *counted("tiny", _TINY, len(areas) - len(found)),
        *counted("repeated", _REPEATED, len(found) - len(distinct)),
    ]
    found = list(distinct.values())
    if is_cad:
        found = with_holes(found, options.nested)
        _label(found, [each for each in shapes if each.kind == "label" and each.name])
    for each in found:
        within_limits(each)
    rest = [each for each in shapes if each.kind in ("line", "points")]
    return [each for each in found if each.geometry.area >= _LEAST_M2], rest, notes


def _has_drawn(shapes: list[Shape]) -> bool:
    return any(each.kind in ("area", "line") for each in shapes)


def _outline(shape: Shape) -> Outline:
    if shape.holes is not None or len(shape.paths) == 1:
        return mended(shape.paths, shape.holes or (False,), shape.name, shape.layer)
    rings = [mended([each], (False,), shape.name, shape.layer) for each in shape.paths]
    if not (parts := with_holes([each for each in rings if each.geometry.area], "holes")):
        return rings[0]
    check_untangled(parts)
    whole = shapely.union_all([valid(each.geometry) for each in parts])
    return Outline(whole, shape.name, shape.layer, {code for each in parts for code in each.repairs} - {"holes"})


def _label(outlines: list[Outline], labels: list[Shape]) -> None:
    """An outline takes the first text in it that starts with a letter, unless it is strewn with them."""
    labels = [each for each in labels if each.name[0].isalpha()]
    tree = shapely.STRtree([shapely.Point(each.paths[0][0, :2]) for each in labels])
    for outline in outlines:
        checkpoint()
        if 0 < len(inside := tree.query(outline.geometry, "contains")) <= 3:
            outline.name = labels[inside.min()].name
