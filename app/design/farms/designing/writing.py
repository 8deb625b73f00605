"""A draft, written out as an ordinary farm. Whatever is locked keeps its name and its lock."""

import math
from collections.abc import Iterator, Sequence
from itertools import count

from app.design.farms.designing.briefing import Briefing
from app.design.systems.equipping import Body
from app.design.systems.pipes import ResolvedPipe
from app.engine.layouts.brief import Draft, DraftBlock

_OF_A_PLACE = {"id", "manifold", "field", "left_reach_m", "right_reach_m", "locked"}
_SIZES = {"pipe", "pipe_changes"}


def _names(letter: str, taken: Sequence[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{letter}{number}") not in taken)


def pipes_of(pieces: Sequence[tuple[float, ResolvedPipe]]) -> Body:
    """From each distance on."""
    first, *rest = (pipe.spec and pipe.spec.model_dump(exclude_none=True) for _, pipe in pieces)
    changes = [{"from_m": round(start, 3), "pipe": each} for (start, _), each in zip(pieces[1:], rest, strict=True)]
    return {"pipe": first} | ({"pipe_changes": changes} if changes else {})


def _block(briefing: Briefing, draft: DraftBlock, names: Iterator[str], shift: int) -> Body:
    frame, prices = briefing.site.frame, briefing.prices
    reaches = zip(("right_reach_m", "left_reach_m"), draft.reach_m, strict=True)
    chosen = {"valve": frame.to_place(draft.valve), "shift": shift}
    chosen |= pipes_of([(start, prices.offers[at].pipe) for start, at in draft.sizes])
    if entry := prices.valves[draft.valve_choice].entry:
        chosen["valve_catalog_id"] = entry.id
    place = {"manifold": frame.to_places(draft.manifold).tolist(), "field": briefing.crops[draft.field].spec.name}
    place |= {name: each for name, each in reaches if math.isfinite(each)}
    if draft.kept is None:
        return {"id": next(names)} | place | chosen
    plot = briefing.plots[draft.kept]
    spec, given = plot.spec, plot.spec.model_dump(exclude_none=True, exclude_unset=True)
    if spec.locked != "manifold":
        chosen["valve"] = frame.to_place(plot.valve)
    if spec.locked == "all":
        replaced = (_SIZES if spec.pipe else set()) | ({"valve_catalog_id"} if spec.kv_m3_per_h else set())
        return {name: each for name, each in chosen.items() if name not in replaced} | given
    is_moved = draft.manifold is not plot.path.points
    kept = {name: each for name, each in given.items() if name in (("id", "locked") if is_moved else _OF_A_PLACE)}
    return (place if is_moved else {}) | kept | chosen


def layout_of(briefing: Briefing, body: Body, draft: Draft) -> Body:
    """With its new mains unsized. The shifts are numbered as the mains come to them, but for any that are locked."""
    kept = {each.shift for each in briefing.kept_blocks if each.shift is not None}
    free = (each for each in count(1) if each - 1 not in kept)
    numbers = {it: it + 1 if it in kept else next(free) for it in dict.fromkeys(each.shift for each in draft.blocks)}
    names = _names("V", [each.spec.id for each in briefing.plots])
    blocks = [_block(briefing, each, names, numbers[each.shift]) for each in draft.blocks]
    mains = [
        each.model_dump(exclude_none=True, exclude_unset=True, exclude=set() if each.locked == "all" else _SIZES)
        for _, each in briefing.mains
    ]
    names = _names("M", [each["id"] for each in mains])
    mains += [{"id": next(names), "path": briefing.site.frame.to_places(each).tolist()} for each in draft.mains]
    fields = [
        field | ({"row_bearing_deg": bearings[option]} if field.get("row_bearing_deg") is None else {})
        for field, bearings, option in zip(body["fields"], briefing.bearings, draft.rows, strict=True)
    ]
    return body | {"fields": fields, "blocks": blocks, "mains": mains}
