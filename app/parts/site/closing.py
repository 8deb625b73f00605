"""Outlines from lines and points: a walked track, a boundary drawn side by side, a waypoint at each corner."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import shapely

from app.base import units as U
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.contents import Shape, path_of
from app.formats.tables.faults import Question, Remark
from app.parts.site.repair import SAME_M, gap_of, hull_of, is_tangled, length_of, mended

_SMALL_GAP = 0.05
"""As a share of a line's length. One with a wider gap may be a main."""
_LEAST_PLUMPNESS = 0.002
"""Area over the square of the length, under which a line goes there and back. A strip of 120 to 1 has this."""
_MOST_CORNERS, _MOST_TRIED = 500, 200


def _encloses(path: Floats) -> bool:
    checkpoint()
    if len(path) < 3:
        return False
    return bool(hull_of(path).area > _LEAST_PLUMPNESS * (length_of(path) + gap_of(path)) ** 2)


def _is_loop(line: Shape) -> bool:
    checkpoint()
    path = line.paths[0]
    if len(path) < 4 or (gap := gap_of(path)) > max(SAME_M, _SMALL_GAP * length_of(path)):
        return False
    return gap <= SAME_M or _encloses(path)


def _joined(lines: list[Shape]) -> list[Shape]:
    """A layer's unnamed lines, joined where two of them meet end to end."""
    layers = defaultdict(list)
    for line in lines:
        if not line.name:
            layers[line.layer].append(line.paths[0])
    found = [each for each in lines if each.name]
    for layer, paths in layers.items():
        checkpoint(len(paths))
        ends: dict[tuple[int, int], Floats] = {}
        flat = [each[:, :2].copy() for each in paths]
        for end in (path[at] for path in flat for at in (0, -1)):
            x, y = (int(each // SAME_M) for each in end)
            near = (ends.get((x + east, y + north)) for east in (0, -1, 1) for north in (0, -1, 1))
            end[:] = ends[x, y] = next((each for each in near if each is not None), end)
        merged = shapely.get_parts(
            shapely.line_merge(shapely.multilinestrings([shapely.LineString(each) for each in flat]))
        )
        found += [Shape("line", [path_of(shapely.get_coordinates(each))], "", layer) for each in merged]
    return found


def with_loops_closed(shapes: list[Shape], answer: str) -> list[Shape]:
    """A line that ends where it began, or nearly, is an outline. If there is none at all, it asks about the rest."""
    shapes = [each for each in shapes if each.kind != "line" or len(each.paths[0]) > 1]
    if answer == "no":
        return shapes
    shapes = [replace(each, kind="area") if each.kind == "line" and _is_loop(each) else each for each in shapes]
    rest = [each for each in shapes if each.kind != "line"]
    lines = _joined([each for each in shapes if each.kind == "line"])
    shapes = [*rest, *(replace(each, kind="area") if _is_loop(each) else each for each in lines)]
    if not answer and any(each.kind == "area" for each in shapes):
        return shapes
    closed = _all_closed(shapes)
    if answer or not (rings := [each.paths for each in closed if each.kind == "area"]):
        return closed
    if len(rings) > _MOST_TRIED or any(map(is_tangled, rings)):
        return shapes
    area_ha = sum(mended(each, (False,)).geometry.area for each in rings) / 1e4
    choices = {
        "yes": Remark("", N_("Close them, which encloses {value}"), value=round(area_ha, 2), quantity=U.AREA),
        "no": Remark("", N_("Keep them as lines and points")),
    }
    text = N_("The file has no closed outline, only open lines or points. Choose what to do with them.")
    raise Question("close", Remark("open_outline", text), choices)


def _all_closed(shapes: list[Shape]) -> list[Shape]:
    """Every line that encloses something or, failing those, the points in their order."""
    closed = [
        replace(each, kind="area") if each.kind == "line" and _encloses(each.paths[0]) else each for each in shapes
    ]
    points = [each for each in shapes if each.kind == "points"]
    if not points or any(each.kind == "area" for each in closed):
        return closed
    corners = np.concatenate([each.paths[0] for each in points])
    if len(corners) > _MOST_CORNERS or not _encloses(corners):
        return closed
    return [*closed, Shape("area", [corners], "", points[0].layer)]
