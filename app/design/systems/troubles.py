"""Bad days: which valves fail first when something goes wrong."""

from collections import defaultdict

from app.base.units import scaled
from app.design.systems.from_engine import npsh_of, valve_passes
from app.design.systems.judging import npsh_wanted
from app.design.systems.preparing import Prepared
from app.design.systems.results import BadDayResult, StrickenValve
from app.engine import GRAVITY
from app.engine.systems.bad_days import BadDay, Trouble, Troubles, bad_days
from app.engine.systems.pump import Pump
from app.engine.systems.solution import ShiftSolution


def _stricken(prepared: Prepared, day: BadDay, usual: ShiftSolution) -> list[StrickenValve]:
    """The valve that is one too many is not itself judged."""
    extra = day.solution.valves[-1].valve.id if day.trouble == "extra_valve" else None
    return [
        StrickenValve(
            id=state.valve.id,
            shift=usual.shift.id,
            passes=valve_passes(state, prepared.fed[index]),
            outlet_pressure_kpa=state.outlet_head_m * GRAVITY,
            spare_pressure_kpa=scaled(state.spare_head_m, GRAVITY),
            flow_percent=100 * state.flow_m3_per_s / before.flow_m3_per_s if before.flow_m3_per_s else None,
            extra_valve=extra,
        )
        for index, state, before in zip(usual.shift.valves, day.solution.valves, usual.valves, strict=False)
    ]


def _failing_first(valve: StrickenValve) -> tuple[bool, bool, float, float]:
    spare = valve.spare_pressure_kpa
    return valve.passes, spare is None, spare or 0.0, valve.flow_percent or 0.0


def _at_the_source(prepared: Prepared, solution: ShiftSolution) -> dict[str, bool]:
    flow, most, duty = solution.flow_m3_per_s, prepared.request.source.max_flow_m3_per_h, solution.duty
    available, pump, is_real = npsh_of(prepared, solution), solution.pump, isinstance(prepared.system.source.pump, Pump)
    return {
        "is_beyond_pump_curve": is_real and isinstance(pump, Pump) and flow > pump.flow_range[1] * (1 + 1e-6),
        "is_beyond_source": most is not None and 3600 * flow > most * (1 + 1e-6),
        "cavitates": available is not None and available < npsh_wanted(duty.npsh_needed_m if duty else None),
    }


def bad_days_of(prepared: Prepared, solutions: list[ShiftSolution]) -> list[BadDayResult]:
    spec, usual = prepared.request.bad_days, {each.shift.id: each for each in solutions}
    troubles = Troubles(
        dirt=prepared.dirt,
        backwash_share=spec.backwash_percent / 100,
        water_drop_m=spec.water_drop_m,
        wear_share=spec.wear_percent / 100,
    )
    valves: dict[Trouble, list[StrickenValve]] = defaultdict(list)
    flags: dict[Trouble, dict[str, bool]] = defaultdict(dict)
    for day in bad_days(prepared.system, solutions, troubles):
        valves[day.trouble] += _stricken(prepared, day, usual[day.solution.shift.id])
        for name, holds in _at_the_source(prepared, day.solution).items():
            flags[day.trouble][name] = holds or flags[day.trouble].get(name, False)
    found = []
    for trouble, stricken in valves.items():
        worst: dict[str, StrickenValve] = {}
        for each in sorted(stricken, key=_failing_first):
            worst.setdefault(each.id, each)
        passes = all(each.passes for each in stricken) and not any(flags[trouble].values())
        found.append(BadDayResult(trouble=trouble, passes=passes, valves=list(worst.values()), **flags[trouble]))
    return found
