"""What rings that lie in others are, where a file does not say."""

import re
from collections import defaultdict

import numpy as np
import shapely

from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.formats.tables.columns import key
from app.formats.tables.faults import Question, Remark
from app.parts.site.repair import Outline, check_untangled, share_within
from app.parts.site.results import LikelyUse

_FIELD_LAYER = re.compile(r"field|block|parcel|plot|talh|gleba|quadra|lote|setor|sector|plantio|cultiv")
_FRAME_LAYER = re.compile(r"frame|border|sheet|title|moldura|margem|folha|carimbo|propert|propried|imovel")
_INSIDE = 0.99
"""The share of a ring that lies in another, for one that was snapped to its edge and strays a little."""


def _parents(rings: list[Outline]) -> list[int | None]:
    """Of each, the smallest that it lies in. They are given with the largest first."""
    shapes = np.array([each.geometry for each in rings], dtype=object)
    tree, areas, boxes = shapely.STRtree(shapes), shapely.area(shapes), shapely.bounds(shapes)
    shapely.prepare(shapes)
    parents = []
    for at, (shape, inner) in enumerate(zip(shapes, shapely.point_on_surface(shapes), strict=True)):
        checkpoint()
        near, slack = tree.query(inner), (1 - _INSIDE) * np.ptp(boxes[at].reshape(2, 2), axis=0).max()
        near = near[(areas[near] * _INSIDE > areas[at]) & ((boxes[near] - boxes[at]) * (1, 1, -1, -1) <= slack).all(1)]
        holding = (
            int(each)
            for each in np.sort(near)[::-1]
            if shapes[each].covers(inner)
            if shapes[each].contains_properly(shape) or share_within(shape, shapes[each]) >= _INSIDE
        )
        parents.append(next(holding, None))
    return parents


def _nested(rings: list[Outline]) -> list[tuple[int, int]]:
    """The index of each that lies in another, and of the smallest such. The largest come first."""
    order = sorted(range(len(rings)), key=lambda at: -rings[at].geometry.area)
    parents = _parents([rings[at] for at in order])
    return [(at, order[parent]) for at, parent in zip(order, parents, strict=True) if parent is not None]


def _is_doubtful(outer: Outline, inner: list[Outline]) -> bool:
    """Whether it is more like a farm's boundary or a sheet's frame, around fields, than a field with holes."""
    others = [key(each.layer) for each in inner if each.layer != outer.layer]
    is_named = bool(others) and bool(_FRAME_LAYER.search(key(outer.layer)) or any(map(_FIELD_LAYER.search, others)))
    return is_named or sum(each.geometry.area for each in inner) > outer.geometry.area / 2


def with_holes(rings: list[Outline], answer: str) -> list[Outline]:
    """In their own order. A ring in a hole is an outline again. With no `answer`, it asks where that is in doubt."""
    if answer == "fields" or len(rings) < 2:
        return rings
    holes: dict[int, list[Outline]] = defaultdict(list)
    cut: set[int] = set()
    for at, parent in _nested(rings):
        if parent not in cut:
            holes[parent].append(rings[at])
            cut.add(at)
    if not answer and any(_is_doubtful(rings[at], inner) for at, inner in holes.items()):
        text = N_("Some outlines lie inside another. Choose what they are.")
        choices = {
            "fields": Remark("", N_("Fields of their own, inside a boundary or a frame")),
            "holes": Remark("", N_("Holes, which are not planted")),
        }
        raise Question("nested", Remark("nested_outlines", text), choices)
    for at, inner in holes.items():
        check_untangled([rings[at], *inner])
        rings[at].geometry = rings[at].geometry.difference(shapely.union_all([each.geometry for each in inner]))
        rings[at].repairs |= {"holes"}.union(*(each.repairs for each in inner))
    return [each for at, each in enumerate(rings) if at not in cut]


def likely_uses(outlines: list[Outline]) -> list[LikelyUse]:
    """As a field, one that lies in another would be left with no ground."""
    within: dict[int, list[int]] = defaultdict(list)
    for at, parent in _nested(outlines):
        within[parent].append(at)
    uses: list[LikelyUse] = ["field"] * len(outlines)
    for at, held in within.items():  # each comes before those that lie in it
        outer, inner = outlines[at], [outlines[each] for each in held]
        is_named = _FRAME_LAYER.search(key(outer.name)) or any(_FIELD_LAYER.search(key(it.name)) for it in inner)
        if uses[at] == "field" and (is_named or _is_doubtful(outer, inner)):
            uses[at] = "boundary"
        else:
            for each in held:
                uses[each] = "keep_out"
    return uses
