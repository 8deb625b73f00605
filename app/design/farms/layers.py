"""A farm's features as the layers of a KML or a DXF, with their figures in words."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import cards
from app.design.farms.contours import levels_of
from app.design.farms.features import Feature, features_of
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.systems.cards import REASONS
from app.engine.compiled import Floats
from app.formats.maps.layers import Geometry, Layer, Shape
from app.views.records import Columns, only

Placing = Callable[[Floats], Floats]
"""From rows of the site's metres to the file's coordinates."""
# Colours that show on a photograph, on white and on black.
_LOOKS: dict[str, tuple[str, str, float]] = {
    "source": (N_("Water source"), "#00a2e8", 5),
    "valve": (N_("Valves"), "#e6007e", 4),
    "unreached_valve": (N_("Valves that no main reaches"), "#9aa5b1", 4),
    "air_valve": (N_("Air valves"), "#d55e00", 2.5),
    "main": (N_("Mains"), "#1e78ff", 5),
    "unreached_main": (N_("Pipes that carry no water"), "#9aa5b1", 3),
    "manifold": (N_("Manifolds"), "#ff8c00", 3.5),
    "lateral": (N_("Laterals"), "#35b779", 1),
    "unfed_row": (N_("Rows that nothing feeds"), "#9aa5b1", 1),
    "field": (N_("Fields"), "#c9b400", 2.5),
    "keep_out": (N_("Keep out"), "#e03127", 2),
    "contour": (N_("Contours"), "#b08850", 1),
}
_UNLABELLED = "lateral", "unfed_row", "air_valve"
_FACTS: Columns = {
    **cards.FIELD,
    **only(cards.BLOCK, "set_pressure_kpa", "run_time_h", "elevation_m"),
    "flow_m3_per_h": (N_("Flow"), U.MAIN_FLOW),
    "inner_diameter_mm": (N_("Bore"), U.DIAMETER),
    **cards.SPAN,
}


def _shape(feature: Feature, voice: Voice) -> Shape:
    own: dict[str, Any] = feature.properties
    facts = [
        f"{voice.say(label)}: {voice.amount(own[name], unit)}"
        for name, (label, unit) in _FACTS.items()
        if own.get(name) is not None
    ]
    name = own.get("id") or own.get("block") or own.get("name", "")
    match feature.kind:
        case "main" | "manifold":
            name, facts = f"{name} · {own['label']}", [own["name"], *facts]
        case "valve":
            name = f"{name} · {voice.say('Shift {shift}', shift=own['shift'])}"
        case "air_valve":
            name, facts = voice.say("Air valve"), [voice.say(REASONS[own["reason"]])]
        case "source":
            name = voice.say("Water source")
    return Shape(feature.parts, name, facts)


def _shapes(result: FarmResult, voice: Voice) -> Iterator[tuple[str, Shape]]:
    """A block's laterals are one shape, as a phone's map bears only a few thousand."""
    farm, rows = solved_of(result), defaultdict[tuple[str, str], list[Floats]](list)
    for each in features_of(result):
        if each.kind in ("lateral", "unfed_row"):
            rows[each.kind, each.properties.get("block") or each.properties["field"]] += each.parts
        else:
            yield each.kind, _shape(each, voice)
    yield from ((kind, Shape(lines, name)) for (kind, name), lines in rows.items())
    yield from (("unreached_main", Shape([each.path.points], each.spec.id)) for each in farm.plots if not each.drawn)
    for level in levels_of(farm):
        yield "contour", Shape(level.lines, voice.amount(level.elevation_m, U.HEAD), elevation_m=level.elevation_m)


def layers_of(result: FarmResult, placing: Placing, voice: Voice) -> list[Layer]:
    """Those that have anything, from the top of the map down."""
    found: dict[str, list[Shape]] = {kind: [] for kind in _LOOKS}
    for kind, shape in _shapes(result, voice):
        parts = np.split(placing(np.concatenate(shape.parts)), np.cumsum([len(each) for each in shape.parts])[:-1])
        found[kind].append(shape._replace(parts=parts))
    return [
        Layer(voice.say(name), _geometry(kind), colour, weight, found[kind], kind not in _UNLABELLED)
        for kind, (name, colour, weight) in _LOOKS.items()
        if found[kind]
    ]


def _geometry(kind: str) -> Geometry:
    return (
        "Point" if kind.endswith(("source", "valve")) else "Polygon" if kind in ("field", "keep_out") else "LineString"
    )
