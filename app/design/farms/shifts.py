"""Giving a shift to each block that has none."""

import math
from collections import Counter

import numpy as np

from app.design.farms.blocks import FarmBlock
from app.design.farms.schemas import FarmSourceSpec
from app.design.systems.schemas import MAX_SHIFTS
from app.engine.systems.grouping import Groups, groupings

_NEARLY = 1.05  # of the least flow that the pump could be for


def _hours(blocks: list[FarmBlock], groups: Groups) -> float:
    return sum(max(blocks[at].run_time_h or 0.0 for at in each) for each in groups)


def _count(blocks: list[FarmBlock], source: FarmSourceSpec) -> int:
    """As many as the day holds, which takes the smallest pump and mains."""
    longest = max(each.run_time_h or 0.0 for each in blocks)
    return max(min(math.floor(source.hours_per_day / max(longest, 1e-9) + 1e-9), len(blocks), MAX_SHIFTS), 1)


def _all_anew(blocks: list[FarmBlock], source: FarmSourceSpec, most: float) -> Groups:
    flows = np.array([max(each.solution.inlet_flow_m3_per_s, 1e-9) for each in blocks])
    # Blocks of a like run time go together first, and among those the ones that need a like head.
    times = np.round([each.run_time_h or 0.0 for each in blocks], 0)
    heads = 1000 * times + [each.solution.layout.inlet_elevation + each.solution.inlet_head_m for each in blocks]
    most, order, count = max(most, float(flows.max())), range(len(blocks)), _count(blocks, source)
    ways = groupings(flows, heads, order, count, most) or groupings(flows, heads, order, None, most)
    if len(ways[0]) > MAX_SHIFTS:
        ways = groupings(flows, heads, order, MAX_SHIFTS, math.inf)
    # Where one large block sets the flow anyway, fewer shifts are more even, and take less of the day.
    peak = min(_NEARLY * min(max(flows[list(each)].sum() for each in way) for way in ways), most)
    if math.ceil(flows.sum() / peak) < len(ways[0]):
        fewer = groupings(flows, heads, order, None, peak)
        ways = fewer if fewer and len(fewer[0]) < len(ways[0]) else ways
    fitting = (each for each in ways if _hours(blocks, each) <= source.hours_per_day)
    return next(fitting, min(ways, key=lambda each: _hours(blocks, each)))


def shifts_of(blocks: list[FarmBlock], source: FarmSourceSpec) -> dict[str, int]:
    """By id. Among blocks that have their shifts, the others go where the flow is least, or into a new shift."""
    most = (source.max_flow_m3_per_h or math.inf) / 3600
    found = {each.id: each.plot.spec.shift for each in blocks if each.plot.spec.shift}
    if not found:
        groups = _all_anew(blocks, source, most)
        return {blocks[at].id: number for number, each in enumerate(groups, 1) for at in each}
    loads, count = Counter[int](), _count(blocks, source)
    flows = {each.id: round(1e9 * each.solution.inlet_flow_m3_per_s) for each in blocks}
    for name, number in found.items():
        loads[number] += flows[name]
    for name in sorted(flows.keys() - found.keys(), key=lambda each: (-flows[each], each)):
        number = min(loads, key=lambda each: (loads[each], each))
        if len(loads) < MAX_SHIFTS and (len(loads) < count or loads[number] + flows[name] > 1e9 * most):
            number = next(each for each in range(1, MAX_SHIFTS + 1) if each not in loads)
        found[name] = number
        loads[number] += flows[name]
    return found
