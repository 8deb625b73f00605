"""A file's shapes in metres around the site, whatever they came in."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.units import COUNT
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.contents import Drawing, Shape
from app.formats.maps.options import EVERY_LAYER, MapOptions
from app.formats.maps.placing import Placement, placements
from app.formats.tables.faults import Question, Remark
from app.parts.site.frame import Frame

_MOST_NAMED, _MOST_LAYERS = 5, 50
_STRAYS = N_("Shapes that lie outside the coordinate system were left out: {value}.")


def named(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(each[:30] or "–" for each in names[:_MOST_NAMED]) + "…" * (len(names) > _MOST_NAMED)


def counted(code: str, text: str, count: int) -> list[Remark]:
    return [Remark(code, text, value=count, quantity=COUNT)] if count else []


def which_layer(fault: Remark, layers: Sequence[str]) -> Question:
    return Question("layer", fault, {each: each for each in list(dict.fromkeys(filter(None, layers)))[:_MOST_LAYERS]})


def no_such_layer(wanted: str, layers: Sequence[str]) -> Question:
    return which_layer(Remark("unknown_layer", N_("There is no layer “{value}”. Choose one."), value=wanted), layers)


def on_layer(drawings: list[Drawing], wanted: str) -> list[Drawing]:
    """Those that have shapes, on that layer if one is named."""
    if wanted not in ("", EVERY_LAYER):
        layers = [shape.layer for each in drawings for shape in each.shapes]
        if wanted not in layers:
            raise no_such_layer(wanted, layers)
        drawings = [
            replace(each, shapes=[shape for shape in each.shapes if shape.layer == wanted or shape.kind == "label"])
            for each in drawings
        ]
    why = [note for each in drawings for note in each.notes]
    if found := [each for each in drawings if any(shape.kind != "label" for shape in each.shapes)]:
        return found
    raise Refusal(Remark("no_shapes", N_("The file has no outlines, lines or points.")), *why)


@dataclass
class Placed:
    frame: Frame
    drawings: list[tuple[Drawing, Placement]] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)

    @classmethod
    def of(cls, drawings: list[Drawing], options: MapOptions) -> "Placed":
        found = placements(drawings, options)
        places = [each.forward(drawing.vertices()) for drawing, each in zip(drawings, found, strict=True)]
        middle = np.nanpercentile(places[0], 50, axis=0, method="nearest")
        placed, strays = cls(Frame.around(found[0].coordinates, middle.tolist())), 0
        for drawing, placement, own in zip(drawings, found, places, strict=True):
            checkpoint(len(own))
            shapes = list(_moved(drawing, placed.frame.to_metres(own)))
            strays += len(drawing.shapes) - len(shapes)
            placed.drawings.append((replace(drawing, shapes=shapes), placement))
            placed.notes += placement.notes
        if not any(drawing.shapes for drawing, _ in placed.drawings):
            text = N_("Every shape has a vertex outside the coordinate system. Check the file for a mistyped number.")
            raise Refusal(Remark("no_shapes", text))
        placed.notes += counted("strays", _STRAYS, strays)
        return placed


def _moved(drawing: Drawing, metres: Floats) -> Iterator[Shape]:
    vertices, at = np.column_stack([metres, drawing.vertices()[:, 2]]), 0
    lost = np.concatenate([[0], np.cumsum(np.isnan(metres).any(axis=1))]).tolist()
    for shape in drawing.shapes:
        start, paths = at, []
        for path in shape.paths:
            paths.append(vertices[at : (at := at + len(path))])
        if lost[at] == lost[start]:
            yield Shape(shape.kind, paths, shape.name, shape.layer, shape.holes)
