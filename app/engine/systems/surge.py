"""The rise in pressure when a valve shuts, and how slowly it must shut. Everything is in SI."""

import math
from typing import NamedTuple

import numpy as np

from app.engine.systems.pump import WATER_DENSITY
from app.engine.systems.solution import ShiftSolution
from app.engine.water import GRAVITY

WATER_MODULUS_PA = 2.07e9
PVC_MODULUS_PA, PE_MODULUS_PA = 2.76e9, 0.79e9


def wave_speed(bore_over_wall: float, modulus_pa: float) -> float:
    """a = √(K/ρ)/√(1 + (K/E)·D/e). For DR 18 PVC, Moser & Folkman's Example 4.2 has 1,311 ft/s, with ρ at 998.

    >>> round(wave_speed(16, PVC_MODULUS_PA) / 0.3048)
    1309
    """
    return math.sqrt(WATER_MODULUS_PA / WATER_DENSITY / (1 + WATER_MODULUS_PA / modulus_pa * bore_over_wall))


class Surge(NamedTuple):
    """Of one valve, taking all the flow on its way from the source to stop with it, as when a shift ends.

    It comes in full within `critical_time_s`, 2L/a. `closing_time_s` keeps every pipe on that way within its rating:
    0 if even a sudden stop does, and None if a rating is unknown or leaves no room.
    """

    head_m: float
    critical_time_s: float
    closing_time_s: float | None


def surges(solution: ShiftSolution, at_rest_m: float) -> list[Surge]:
    """For each valve. A sudden stop gives a·V/g, and a steady one over a time t gives 2·Σ(L·V)/(g·t).

    It rides on the pressure at rest, to which the mains are then rising.
    """
    system, speeds = solution.system, solution.velocity_m_per_s.tolist()
    peaks = np.maximum(solution.peak_m, solution.layout.pressure_at_rest(at_rest_m)).tolist()
    reached = {system.source.node: (0.0, 0.0, 0.0, math.inf)}
    for index in system.walk.order:
        main = system.mains[index]
        rise, time, momentum, room = reached[main.upstream]
        for each, at in zip(main.sections, solution.layout.segments[index], strict=True):
            wave, rating = each.size.wave_speed_m_per_s, each.size.rated_head_m
            rise, time = max(rise, wave * speeds[at] / GRAVITY), time + 2 * each.length_m / wave
            momentum, room = momentum + each.length_m * speeds[at], min(room, (rating or -math.inf) - peaks[at])
        reached[main.downstream] = rise, time, momentum, room

    def surge(rise: float, time: float, momentum: float, room: float) -> Surge:
        if room <= 0:
            return Surge(rise, time, None)
        return Surge(rise, time, 0.0 if rise <= room else max(time, 2 * momentum / (GRAVITY * room)))

    return [surge(*reached[each.valve.node]) for each in solution.valves]
