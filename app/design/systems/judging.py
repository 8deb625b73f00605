"""What a system must meet, and its verdict in words."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from app.base import units as U
from app.base.languages import N_
from app.base.warnings import serious, with_caution
from app.catalog.kinds.pumps import MOST_OVERLOAD
from app.design.systems.preparing import Prepared
from app.design.systems.results import MainResult, ShiftResult, SystemCheck, SystemVerdict, SystemWarning
from app.engine import GRAVITY
from app.engine.systems.mains import MainsLayout
from app.engine.systems.pump import LeastHead, Pump
from app.engine.systems.solution import SHORT_M, ShiftSolution, head_at_rest
from app.engine.systems.solving import solve_shift
from app.parts.criteria.verdicts import CRITERIA, public_check
from app.parts.lateral.cautious import NO_ANSWER

NPSH_SPARE_M = 0.5
"""As given by OpenCADIrrigation and RiegoLibre, who keep 0.5 to 1 m."""


class Rule(NamedTuple):
    label: str
    quantity: U.Quantity
    is_minimum: bool
    failure: str


# A failure that explains those after it comes first. The blocks' own criteria follow these.
RULES = {
    "unsized_pipes": Rule(
        N_("Pipes that are not sized"),
        U.COUNT,
        False,
        N_("Not sized yet: {name} has no pipe. Choose one, or have the mains designed."),
    ),
    "source_flow_m3_per_h": Rule(
        N_("Flow from the source"),
        U.MAIN_FLOW,
        False,
        N_("Fails: shift {shift} draws {value}, and the source gives {limit}. Open fewer valves at a time."),
    ),
    "pump_flow_m3_per_h": Rule(
        N_("Flow within the pump's curve"),
        U.MAIN_FLOW,
        False,
        N_(
            "Fails: shift {shift} would draw {value}, and the pump's curve ends at {limit}, so its figures are a "
            "guess. Open fewer valves at a time, or choose a larger pump."
        ),
    ),
    "shaft_power_kw": Rule(
        N_("Shaft power"),
        U.POWER,
        False,
        N_("Fails: the pump takes {value} in shift {shift}, far over its motor's {limit}. Choose a larger motor."),
    ),
    "npsh_m": Rule(
        N_("NPSH available"),
        U.PUMP_HEAD,
        True,
        N_(
            "Fails: the pump has an NPSH of {value} in shift {shift}, and needs at least {limit}. "
            "Set it nearer the water, widen its suction pipe or use a submersible one."
        ),
    ),
    "main_pressure_kpa": Rule(
        N_("Least pressure in a flowing main"),
        U.PRESSURE,
        True,
        N_("Fails: the main is under suction at {name}, with {value} in shift {shift}, and flows only as a siphon."),
    ),
    "valve_pressure_kpa": Rule(
        N_("Pressure after a valve"),
        U.PRESSURE,
        True,
        N_("Fails: {name} gives {value} in shift {shift}, and {limit} is needed."),
    ),
    "main_rating_kpa": Rule(
        N_("Pressure in a main, at rest too"),
        U.PRESSURE,
        False,
        N_("Fails: {name} bears {value} with the valves shut, over its rating of {limit}. Choose a heavier class."),
    ),
    "device_rating_kpa": Rule(
        N_("Pressure on a valve or filter"),
        U.PRESSURE,
        False,
        N_("Fails: {name} bears {value} with the valves shut, over its rating of {limit}. Choose a stronger one."),
    ),
    "closing_time_s": Rule(
        N_("Closing time"),
        U.SECONDS,
        True,
        N_("Fails: shutting {name} in {value} sends a surge over the mains' rating. It must take {limit} or more."),
    ),
}
_IN_A_BLOCK = N_("Fails: at {name} in shift {shift}, {what} is {value}, against a limit of {limit}.")
_OF_HEAD = "valve_pressure_kpa", "main_pressure_kpa"
_SLACK = {U.PRESSURE: SHORT_M * GRAVITY, U.MAIN_FLOW: 1e-4}


def label_of(criterion: str) -> tuple[str, U.Quantity]:
    rule = RULES.get(criterion) or CRITERIA[criterion]
    return rule.label, rule.quantity


def _check(name: str, value: float, limit: float, place: str | None = None, shift: str | None = None) -> SystemCheck:
    rule = RULES[name]
    passes = (value - limit if rule.is_minimum else limit - value) >= -_SLACK.get(rule.quantity, 0.0)
    return SystemCheck(
        criterion=name, value=value, limit=limit, is_minimum=rule.is_minimum, passes=passes, place=place, shift=shift
    )


def npsh_wanted(required_m: float | None) -> float:
    """One that is unknown is taken as none here, and earns a warning where a usual one would fail."""
    return (required_m or 0.0) + NPSH_SPARE_M


def _of_shift(prepared: Prepared, solution: ShiftSolution, shift: ShiftResult) -> Iterator[SystemCheck]:
    request, flow = prepared.request, shift.flow_m3_per_h
    if most := request.source.max_flow_m3_per_h:
        yield _check("source_flow_m3_per_h", flow, most, shift=shift.id)
    if isinstance(solution.pump, Pump):
        yield _check("pump_flow_m3_per_h", flow, 3600 * solution.pump.flow_range[1], shift=shift.id)
    if shift.pump and prepared.pump and (motor := prepared.pump.motor_w):
        shaft = 0.0 if shift.pump.is_power_a_bound else shift.pump.shaft_power_kw or 0.0
        if 1000 * shaft > MOST_OVERLOAD * motor:  # a lesser overload is a warning
            yield _check("shaft_power_kw", shaft, motor / 1000, shift=shift.id)
    if shift.pump and shift.pump.npsh_available_m is not None:
        yield _check("npsh_m", shift.pump.npsh_available_m, npsh_wanted(shift.pump.npsh_required_m), shift=shift.id)
    flowing = [
        shift.nodes[main.downstream]
        for main, each in zip(solution.system.mains, shift.pipes, strict=True)
        if each.flow_m3_per_h
    ]
    if lowest := min(flowing, key=lambda each: each.pressure_kpa, default=None):
        yield _check("main_pressure_kpa", lowest.pressure_kpa, 0.0, lowest.id, shift.id)
    for index, state, valve in zip(solution.shift.valves, solution.valves, shift.valves, strict=True):
        if valve.needed_pressure_kpa is not None:
            check = _check(
                "valve_pressure_kpa", valve.outlet_pressure_kpa, valve.needed_pressure_kpa, valve.id, shift.id
            )
            yield check.model_copy(update={"passes": not state.is_short})
        if (closing := request.mains.closing_time_s) is not None and valve.surge.closing_time_s is not None:
            yield _check("closing_time_s", closing, valve.surge.closing_time_s, valve.id, shift.id)
        if state.block and (block := prepared.fed[index]):
            for each in block.checks(state.block):
                yield SystemCheck(**dict(public_check(each)), place=valve.id, shift=shift.id)


def _at_rest(prepared: Prepared, solutions: list[ShiftSolution], mains: list[MainResult]) -> Iterator[SystemCheck]:
    system = prepared.system
    if unsized := [each.name for each in prepared.request.pipes if each.pipe is None]:
        yield _check("unsized_pipes", len(unsized), 0, unsized[0])
    for main in mains:
        for each in main.sections:
            if each.rated_pressure_kpa is not None:
                greatest = max(each.rest_pressure_kpa, each.max_pressure_kpa)
                yield _check("main_rating_kpa", greatest, each.rated_pressure_kpa, main.id)
    rest = head_at_rest(system, solutions)
    devices = [(each.name, system.source.node, each.entry) for each in prepared.devices]
    valves = [(each.id, each.node, entry) for each, entry in zip(system.valves, prepared.valve_entries, strict=True)]
    for name, node, entry in *devices, *valves:
        if entry and entry.rated_pressure_kpa:
            yield _check(
                "device_rating_kpa", (rest - system.elevations_m[node]) * GRAVITY, entry.rated_pressure_kpa, name
            )


def _room(check: SystemCheck) -> tuple[bool, float]:
    if check.value is None:
        return False, -1e9
    room = check.value - check.limit if check.is_minimum else check.limit - check.value
    return check.passes, room / (abs(check.limit) or 1.0)


def checks_of(
    prepared: Prepared, solutions: list[ShiftSolution], shifts: list[ShiftResult], mains: list[MainResult]
) -> list[SystemCheck]:
    every = [*_at_rest(prepared, solutions, mains)]
    for solution, shift in zip(solutions, shifts, strict=True):
        every += _of_shift(prepared, solution, shift)
    worst: dict[str, SystemCheck] = {}
    for check in sorted(every, key=_room):
        worst.setdefault(check.criterion, check)
    return [worst[name] for name in dict.fromkeys((*RULES, "dry_outlets", *CRITERIA)) if name in worst]


def _lacking_head(prepared: Prepared, solution: ShiftSolution) -> tuple[float, float]:
    """The flow that the shift draws when it is satisfied, and how much more head the source must give at that flow."""
    system, pump = prepared.system, prepared.system.source.pump
    bare = replace(system, source=replace(system.source, margin=0.0, spare_head_m=0.0))
    duty = solve_shift(MainsLayout(bare), solution.shift, LeastHead(efficiency=1.0)).duty
    assert duty is not None
    return duty.flow_m3_per_s, duty.head_m - (pump.head_at(duty.flow_m3_per_s) if isinstance(pump, Pump) else 0.0)


def _way_out(check: SystemCheck, prepared: Prepared, solutions: list[ShiftSolution]) -> str:
    say, solution = prepared.voice.say, next(each for each in solutions if each.shift.id == check.shift)
    named = (each for each in solution.valves if each.valve.id == check.place)
    state = next(named) if check.criterion == "valve_pressure_kpa" else None
    if state and state.valve.set_head_m is not None and state.valve.set_head_m < (state.needed_head_m or 0) - SHORT_M:
        return say("Its regulator is set too low.")
    with suppress(*NO_ANSWER):
        flow, head = _lacking_head(prepared, solution)
        if head > 0:
            text = N_("That shift needs {head} more at {flow}, or mains that lose less.")
            text = N_("The pump gives {head} too little at {flow}.") if prepared.pump else text
            return say(
                text, head=prepared.voice.amount(head, U.PUMP_HEAD, extra=head < 0.1), flow=U.MAIN_FLOW.of(3600 * flow)
            )
    return ""


def _failure(check: SystemCheck, prepared: Prepared, solutions: list[ShiftSolution]) -> str:
    voice, rule = prepared.voice, RULES.get(check.criterion)
    shown = voice.contrast(check.value, check.limit, label_of(check.criterion)[1])
    what = "" if rule else voice.say(CRITERIA[check.criterion].in_a_sentence)
    said = voice.say(rule.failure if rule else _IN_A_BLOCK, name=check.place, shift=check.shift, what=what, **shown)
    return f"{said} {_way_out(check, prepared, solutions)}".strip() if check.criterion in _OF_HEAD else said


def passing(prepared: Prepared, shifts: list[ShiftResult]) -> str | None:
    """None if nothing tells what any valve needs."""
    say = prepared.voice.say
    if isinstance(prepared.system.source.pump, LeastHead):
        head, flow = max((each.pump.head_m if each.pump else 0.0, each.flow_m3_per_h) for each in shifts)
        if head < 0.005:
            return say("Passes with no pump: the source gives enough head by itself.")
        if not prepared.system.source.pump.variable_speed:
            flow = max(each.flow_m3_per_h for each in shifts)
        text = N_("Passes with a pump that gives {head} at {flow}, which is yet to be chosen.")
        return say(text, head=U.PUMP_HEAD.of(head), flow=U.MAIN_FLOW.of(flow))
    spares = [
        (it.spare_pressure_kpa, it.id, each.id)
        for each in shifts
        for it in each.valves
        if it.spare_pressure_kpa is not None
    ]
    if not spares:
        return None
    spare, name, shift = min(spares)
    text = N_(
        "Passes: every valve has the pressure that it needs. {name} has the least to spare, {spare} in shift {shift}."
    )
    return say(text, name=name, shift=shift, spare=U.PRESSURE.of(max(spare, 0.0)))


def verdict(
    checks: list[SystemCheck],
    warnings: list[SystemWarning],
    prepared: Prepared,
    solutions: list[ShiftSolution],
    shifts: list[ShiftResult],
) -> SystemVerdict:
    if failed := next((each for each in checks if not each.passes), None):
        message = _failure(failed, prepared, solutions)
        return SystemVerdict(
            passes=False, binding_criterion=failed.criterion, message=message, checks=checks, caution=False
        )
    passed, voice = passing(prepared, shifts), prepared.voice
    said = passed or voice.say("Passes, but nothing tells what pressure the blocks need, so that was not checked.")
    return SystemVerdict(
        passes=True,
        binding_criterion="valve_pressure_kpa" if passed else None,
        message=with_caution(said, warnings, voice),
        checks=checks,
        caution=not passed or bool(serious(warnings)),
    )
