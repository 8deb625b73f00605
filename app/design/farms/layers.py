"""A farm's features as the layers of a KML or a DXF, with their figures in words."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import cards
from app.design.farms.commissioning import valve_model
from app.design.farms.contours import levels_of
from app.design.farms.features import Feature, features_of
from app.design.farms.patches import patches_of
from app.design.farms.plan import shift_name
from app.design.farms.results import FarmResult
from app.design.farms.runs import changes, runs_of
from app.design.farms.service import solved_of
from app.design.farms.solving import SolvedFarm
from app.design.systems.cards import REASONS
from app.engine.compiled import Floats
from app.formats.maps.layers import Geometry, Layer, Shape
from app.views.plans import tint_of
from app.views.records import Columns, only

Placing = Callable[[Floats], Floats]
"""From rows of the site's metres to the file's coordinates."""
# Colours that show on a photograph, on white and on black.
_LOOKS: dict[str, tuple[str, str, float]] = {
    "source": (N_("Water source"), "#00a2e8", 5),
    "valve": (N_("Valves"), "#e6007e", 4),
    "unreached_valve": (N_("Valves that no main reaches"), "#9aa5b1", 4),
    "air_valve": (N_("Air valves"), "#d55e00", 2.5),
    "joint": (N_("Change of size"), "#8a1fb0", 2),
    "main": (N_("Mains"), "#1e78ff", 5),
    "unreached_main": (N_("Pipes that carry no water"), "#9aa5b1", 3),
    "manifold": (N_("Manifolds"), "#ff8c00", 3.5),
    "lateral": (N_("Laterals"), "#35b779", 1),
    "unfed_row": (N_("Rows that nothing feeds"), "#9aa5b1", 1),
    "block": (N_("Blocks"), "#00b7b7", 1.5),
    "field": (N_("Fields"), "#c9b400", 2.5),
    "keep_out": (N_("Keep out"), "#e03127", 2),
    "contour": (N_("Contours"), "#b08850", 1),
}
_HEAVY = "lateral", "unfed_row", "contour"
_UNLABELLED = "lateral", "unfed_row", "air_valve", "joint"
_FACTS: Columns = {
    **cards.FIELD,
    **only(cards.BLOCK, "set_pressure_kpa", "run_time_h", "elevation_m"),
    "flow_m3_per_h": (N_("Flow"), U.MAIN_FLOW),
}


def _shape(feature: Feature, result: FarmResult, voice: Voice) -> Shape:
    own: dict[str, Any] = feature.properties
    facts = [
        f"{voice.say(label)}: {voice.amount(own[name], unit)}"
        for name, (label, unit) in _FACTS.items()
        if own.get(name) is not None
    ]
    name, note = own.get("id") or own.get("name", ""), ""
    match feature.kind:
        case "valve":
            block, setting = next(each for each in result.blocks if each.id == name), own["set_pressure_kpa"]
            name, facts = (
                f"{name} · {shift_name(own['shift'], voice)}",
                [valve_model(solved_of(result), block, voice), *facts],
            )
            note = voice.say("Fully open") if setting is None else voice.amount(setting, U.PRESSURE)
        case "air_valve":
            name, facts = voice.say("Air valve"), [voice.say(REASONS[own["reason"]])]
        case "source":
            name = voice.say("Water source")
    return Shape(feature.parts, name, facts, note=note)


def _pipes(farm: SolvedFarm, voice: Voice) -> Iterator[tuple[str, Shape]]:
    runs, say = runs_of(farm, voice)[0], voice.say
    for run in runs:
        start, end, length = (voice.amount(each, U.LENGTH) for each in (run.from_m, run.to_m, run.length_m))
        facts = run.kind.name, f"{say('Length')}: {length}", f"{say('From')}: {start}", f"{say('To')}: {end}"
        yield run.part, Shape([run.points], f"{run.id} · {run.kind.brief}", facts, note=length)
    for before, after in changes(runs):
        yield "joint", Shape([after.points[:1]], f"{after.id} · {before.kind.brief} → {after.kind.brief}")


def _shapes(result: FarmResult, voice: Voice) -> Iterator[tuple[str, Shape]]:
    """A block's laterals are one shape, as a phone's map bears only a few thousand."""
    farm, rows = solved_of(result), defaultdict[tuple[str, str], list[Floats]](list)
    for each in features_of(result):
        if each.kind in ("lateral", "unfed_row"):
            rows[each.kind, each.properties.get("block") or each.properties["field"]] += each.parts
        elif each.kind not in ("main", "manifold"):
            yield each.kind, _shape(each, result, voice)
    yield from _pipes(farm, voice)
    for patch in patches_of(farm):
        name = f"{patch.id} · {shift_name(patch.shift, voice)}"
        yield from (("block", Shape(rings, name, colour=tint_of(patch.shift))) for rings in patch.polygons)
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
        Layer(voice.say(name), _geometry(kind), colour, weight, found[kind], kind not in _UNLABELLED, kind in _HEAVY)
        for kind, (name, colour, weight) in _LOOKS.items()
        if found[kind]
    ]


def _geometry(kind: str) -> Geometry:
    return (
        "Point"
        if kind.endswith(("source", "valve", "joint"))
        else "Polygon"
        if kind in ("block", "field", "keep_out")
        else "LineString"
    )
