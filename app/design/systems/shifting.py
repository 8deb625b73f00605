"""Grouping a system's valves into shifts: of a few ways with even flows, the one whose mains and energy cost least."""

import math

import numpy as np

from app.base import units as U
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.design.systems.costing import HOURS_PER_SHIFT
from app.design.systems.designer import Designer
from app.design.systems.equipping import Body
from app.design.systems.preparing import Prepared, in_shifts
from app.design.systems.schemas import MAX_SHIFTS
from app.engine.systems.grouping import Groups, groupings


def _ways(prepared: Prepared) -> list[Groups]:
    request, system, flows = prepared.request, prepared.system, np.maximum(prepared.flows, 1e-9)
    most = (request.source.max_flow_m3_per_h or math.inf) / 3600
    count = request.design.shift_count or (len(prepared.shift_specs) if most == math.inf else None)
    if count and count > len(flows):
        text = N_("There are only {limit} valves for {value} shifts.")
        raise Refusal(Fault("less_than_equal", text, "design.shift_count", count, len(flows)))
    if flows.max() > most * (1 + 1e-9):
        text, name = (
            N_("{name} alone draws {value}, and the source gives {limit}. Split it."),
            system.valves[flows.argmax()].id,
        )
        shown = 3600 * float(flows.max()), 3600 * most, U.MAIN_FLOW
        raise Refusal(Fault("too_little_water", text, "source.max_flow_m3_per_h", *shown, {"name": name}))
    heads = np.array([system.elevations_m[each.node] + (each.aim_m(0) or 0) for each in system.valves])
    reached = {system.mains[index].downstream: place for place, index in enumerate(system.walk.order)}
    order = sorted(range(len(flows)), key=lambda index: reached.get(system.valves[index].node, -1))
    if (found := groupings(flows, heads, order, count, most)) and len(found[0]) <= MAX_SHIFTS:
        return found
    text = N_("No way was found to keep {value} shifts within the source's flow. It takes {limit}.")
    fewest = len(groupings(flows, heads, order, None, most)[0])
    raise Refusal(Fault("too_little_water", text, "design.shift_count", count or MAX_SHIFTS, fewest))


def _hours(prepared: Prepared, valves: tuple[int, ...]) -> float | None:
    """As long as the longest that any of its valves ran."""
    known: dict[int, float] = {}
    for spec, shift in zip(prepared.shift_specs, prepared.system.shifts, strict=True):
        if spec.hours_per_year is not None:
            known |= {index: known.get(index, 0.0) + spec.hours_per_year for index in shift.valves}
    return max((min(known[index], 8784.0) for index in valves if index in known), default=None)


def grouped(body: Body, designer: Designer) -> Body:
    prepared = designer.prepared(body)

    def cost(groups: Groups) -> float:
        hours = [HOURS_PER_SHIFT if (found := _hours(prepared, each)) is None else found for each in groups]
        try:
            return designer.sized(prepared, in_shifts(prepared.flows, list(groups)), hours).cost
        except Refusal:
            return math.inf

    ways, shifts = _ways(prepared), []
    for number, valves in enumerate(min(ways, key=cost) if len(ways) > 1 else ways[0], 1):
        shift: Body = {"id": str(number), "valves": [prepared.system.valves[index].id for index in valves]}
        hours = _hours(prepared, valves)  # left out if they are the design's, so that the shift still follows those
        is_own = hours not in (None, prepared.request.design.hours_per_year)
        shifts.append(shift | {"hours_per_year": hours} if is_own else shift)
    return body | {"shifts": shifts}
