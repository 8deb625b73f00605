"""A solved shift again, with one thing gone wrong. Everything is in SI."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from app.engine.systems.mains import MainsLayout
from app.engine.systems.pump import Curve, LeastHead, Pump
from app.engine.systems.solution import ShiftSolution
from app.engine.systems.solving import AnyPump, rough_shift, solve_shift
from app.engine.systems.system import Shift, System

Trouble = Literal["dirty_filter", "backwash", "low_water", "worn_pump", "extra_valve"]
_MOST_TRIED, _PARABOLA_POINTS = 8, 41


@dataclass(frozen=True, kw_only=True)
class Troubles:
    """`dirt` is the resistance that dirt adds to the head unit, or None with no filter. The shares are of the
    shift's flow, and of the pump's head.
    """

    dirt: float | None
    backwash_share: float
    water_drop_m: float
    wear_share: float


class BadDay(NamedTuple):
    """With `extra_valve`, the shift's last valve is the one too many."""

    trouble: Trouble
    solution: ShiftSolution


def _pump_as_left(usual: ShiftSolution) -> AnyPump:
    """A drive speeds a real pump up, as far as it can. One yet to be chosen gets a parabola from its shut-off head."""
    own, duty = usual.system.source.pump, usual.duty
    if not isinstance(own, LeastHead) or duty is None:
        return own
    if own.shut_off == 1 or duty.head_m < 1e-3 or duty.flow_m3_per_s < 1e-9:
        return usual.pump
    shares = np.arange(_PARABOLA_POINTS) / 10  # of its flow, with 1 among them
    heads = duty.head_m * (own.shut_off - (own.shut_off - 1) * shares**2)
    return Pump(head=Curve(tuple((duty.flow_m3_per_s * shares).tolist()), tuple(heads.tolist())))


def _worn(pump: Pump | LeastHead, share: float) -> Pump | LeastHead:
    return (
        replace(pump, worn=share) if isinstance(pump, Pump) else replace(pump, head_m=(pump.head_m or 0) * (1 - share))
    )


def _one_too_many(usual: ShiftSolution, flows: list[float], pump: AnyPump) -> Shift | None:
    """The worst of those that would load most the pipes to the shift's weakest valve, and of the largest."""
    system, shift = usual.system, usual.shift
    if not (others := sorted(set(range(len(system.valves))) - set(shift.valves))):
        return None
    losses = usual.flows.friction_loss + usual.flows.local_loss
    shared = np.zeros(len(system.mains))
    for index in system.walk.path_to(usual.weakest.valve.node):
        shared[index] = losses[usual.layout.segments[index]].sum()
    on_the_way = system.along(shared)
    loading = sorted(others, key=lambda each: -flows[each] * on_the_way[system.valves[each].node])
    tried = dict.fromkeys([*loading[: _MOST_TRIED // 2], *sorted(others, key=lambda each: -flows[each])][:_MOST_TRIED])

    def least_left(more: Shift) -> float:
        states = rough_shift(usual.layout, more, pump).valves[:-1]
        return min(each.open_head_m - (each.needed_head_m or 0.0) for each in states)

    return min((Shift(shift.id, (*shift.valves, each)) for each in tried), key=least_left)


def bad_days(system: System, shifts: list[ShiftSolution], troubles: Troubles) -> Iterator[BadDay]:
    """Each trouble that can befall this system, in each shift. Every emitter is solved."""
    source, flows = system.source, [0.0] * len(system.valves)
    for usual in shifts:
        for index, state in zip(usual.shift.valves, usual.valves, strict=True):
            flows[index] = state.flow_m3_per_s
    dirty = replace(source, resistance=source.resistance + (troubles.dirt or 0.0))
    low = replace(source, head_m=source.head_m - troubles.water_drop_m)
    when_dirty, when_low = (MainsLayout(replace(system, source=each)) for each in (dirty, low))
    for usual in shifts:
        shift, pump = usual.shift, _pump_as_left(usual)
        if troubles.dirt is not None:
            yield BadDay("dirty_filter", solve_shift(when_dirty, shift, pump))
            washing = replace(dirty, drawn_m3_per_s=troubles.backwash_share * usual.flow_m3_per_s)
            yield BadDay("backwash", solve_shift(MainsLayout(replace(system, source=washing)), shift, pump))
        yield BadDay("low_water", solve_shift(when_low, shift, pump))
        if pump:
            yield BadDay("worn_pump", solve_shift(usual.layout, shift, _worn(pump, troubles.wear_share)))
        if more := _one_too_many(usual, flows, pump):
            yield BadDay("extra_valve", solve_shift(usual.layout, more, pump))
