"""The pressures that a farm might be run at, and the shifts that its day then holds.

Emitters that do not compensate give more at a higher pressure. That may fit another shift into the day, and a limit on
their flows' variation then allows a wider range of heads, so it can pay for its energy.
"""

import math
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats
from app.engine.layouts.brief import Brief, Planting, Wish
from app.engine.layouts.crops import flow_at, head_for, run_time_h, window_of
from app.engine.systems.pump import LeastHead

MOST_SHIFTS = 24  # our own figure, unless the source's flow needs more
_RAISED, _ALIKE = (1.6, 2.6), 1.1


class Level(NamedTuple):
    """By field, the mean head that its blocks are set for, or 0 for their floor. `flow` is that of all the fields.

    `energy` is the cost of those heads. It `is_enough` if water and hours suffice.
    """

    means: tuple[float, ...]
    shifts: tuple[int, ...]
    flow: float
    energy: float
    is_enough: bool


def _outlets(planting: Planting) -> float:
    return planting.rows[0].length_m * planting.laterals_per_row / planting.lateral.spacing_m


def volume_m3(brief: Brief) -> float:
    """A day."""
    return sum(it.rows[0].length_m * it.rows[0].spacing_m * it.need_m_per_day for it in brief.plantings)


def levels_of(brief: Brief, wish: Wish) -> list[Level]:
    """The lowest first. If any is enough, only those that are."""
    plantings, supply = brief.plantings, brief.supply
    windows, hours = [window_of(each, brief.margin, wish) for each in plantings], supply.hours * wish.hours
    given = [head_for(each, each.mean_flow) if each.mean_flow else 0.0 for each in plantings]
    usual = [window.around(mean)[0] for window, mean in zip(windows, given, strict=True)]

    def level(wanted: list[float]) -> Level:
        means = []
        for planting, window, mean, least, head in zip(plantings, windows, given, usual, wanted, strict=True):
            head = min(head, window.ceiling / (1 + 0.45 * (min(window.ratio, 2.0) - 1)))
            is_free = not planting.mean_flow and head_for(planting, flow_at(planting, least)) > 0
            means.append(head if is_free and head > 0.97 * least else mean)
        heads = [mean or least for mean, least in zip(means, usual, strict=True)]
        flows = [_outlets(it) * flow_at(it, head) for it, head in zip(plantings, heads, strict=True)]
        runs = [run_time_h(it, head) for it, head in zip(plantings, heads, strict=True)]
        fitting = math.floor(hours * 3600 * sum(flows) / volume_m3(brief) + 1e-6)
        fewest = max(math.ceil(sum(flows) / supply.most_flow - 1e-9), 1)
        most = max(min(fitting, max(MOST_SHIFTS, 2 * fewest), 100), 1)
        shifts = most, min(most - 1, round(0.75 * most)), most // 2
        kept = max((each.shift + 1 for each in brief.kept_blocks if each.shift is not None), default=1)
        counts = dict.fromkeys(max(each, kept) for each in shifts if each == most or each >= fewest)
        pumped = sum(flow * run * head for flow, run, head in zip(flows, runs, heads, strict=True))
        return Level(tuple(means), tuple(counts), sum(flows), brief.head_price(wish.energy) * pumped, fitting >= fewest)

    lowest = level([0.0] * len(plantings))
    shifts = hours * 3600 * lowest.flow / volume_m3(brief)
    found = [lowest]
    for count in math.floor(shifts), math.floor(shifts) + 1:
        gain = 1.005 * count / shifts
        if 0.97 < gain < 2:
            found.append(
                level([head_for(it, gain * flow_at(it, head)) for it, head in zip(plantings, usual, strict=True)])
            )
    for times in _RAISED:
        raised = level([times * each for each in usual])
        if all(raised.energy > _ALIKE * each.energy for each in found):
            found.append(raised)
    found = list(dict.fromkeys(found))
    return [each for each in found if each.is_enough] or found


def least_supply(brief: Brief) -> tuple[float | None, float] | None:
    """None if the source suffices. Otherwise the flow that would in its hours, if any, and the hours at its flow."""
    levels, volume, supply = levels_of(brief, Wish()), volume_m3(brief), brief.supply
    if any(each.is_enough for each in levels):
        return None
    runs = [(each.flow, volume / each.flow / 3600) for each in levels]
    flows = [flow / math.floor(supply.hours / run + 1e-6) for flow, run in runs if run <= supply.hours + 1e-6]
    return min(flows, default=None), min(run * max(math.ceil(flow / supply.most_flow), 1) for flow, run in runs)


def is_out_of_reach(brief: Brief) -> bool:
    """Whether, even with nothing lost, the source cannot give the highest emitters their floor."""
    supply = brief.supply
    if isinstance(supply.pump, LeastHead):
        return False
    most = supply.head_m + (supply.pump.greatest_head_m if supply.pump else 0.0)
    return any(np.percentile(_heights(brief, each), 95) + each.floor_m > most for each in brief.plantings)


def _heights(brief: Brief, planting: Planting) -> Floats:
    rows = planting.rows[0]
    return brief.land.elevation(rows.places(rows.rows.repeat(5), np.linspace(rows.starts_m, rows.ends_m, 5).T.ravel()))


def widest_m(planting: Planting) -> float:
    """The range of heads that a block may have, at the level that allows most."""
    window = window_of(planting, 0.0, Wish())
    usual = window.around(0.0)[0]
    return max(window.around(each)[1] for each in (0.0, *np.linspace(usual, _RAISED[-1] * usual, 9).tolist()))


def steepness(brief: Brief, planting: Planting) -> float:
    """Its relief, in such ranges."""
    return float(np.ptp(_heights(brief, planting))) / widest_m(planting)
