"""The warnings that a solved system earns, and those of its blocks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from app.base.voice import Voice
from app.design.systems import WORDS
from app.design.systems.judging import npsh_wanted
from app.design.systems.preparing import Prepared
from app.design.systems.results import ShiftResult, SystemWarning
from app.engine import GRAVITY, Notice
from app.engine.pipes.friction import friction_notices
from app.engine.systems.pump import Pump
from app.engine.systems.solution import SHORT_M, ShiftSolution
from app.parts.fertigation.specs import notices_of

CAUTIOUS_NPSH_M = 5.0
"""Our own figure, for a pump whose need is unknown."""
# As given by OpenCADIrrigation and RiegoLibre.
_GOOD_SHARES, _MOTOR_SPARE = (0.7, 1.2), 0.1
_MOST_NAMED = 4
Solved = list[tuple[ShiftSolution, ShiftResult]]


def _worst(notices: Iterable[Notice]) -> Iterator[Notice]:
    """One of each kind: the furthest from its limit, with a count of the places that have it."""
    kinds = defaultdict(list)
    for each in notices:
        kinds[each.code, each.subject].append(each)
    for like in kinds.values():
        worst = max(like, key=lambda each: abs((each.value or 0) - (each.limit or 0)))
        yield replace(worst, outlet_count=len({each.place for each in like}))


def _of_mains(prepared: Prepared, solution: ShiftSolution, shift: ShiftResult) -> Iterator[Notice]:
    limits, system = prepared.request.mains, prepared.system
    for main, state in zip(system.mains, shift.pipes, strict=True):
        if (speed := state.max_velocity_m_per_s) > limits.max_velocity_m_per_s * (1 + 1e-6):
            yield Notice("main_velocity", "velocity", speed, limits.max_velocity_m_per_s, place=main.id, shift=shift.id)
        node = shift.nodes[main.downstream]
        if (head := node.pressure_kpa / GRAVITY) < system.least_head_m - SHORT_M:
            yield Notice("low_main_pressure", "head", head, system.least_head_m, place=node.id, shift=shift.id)


def _of_friction(prepared: Prepared, shifts: list[ShiftResult]) -> Iterator[Notice]:
    """At each main's greatest flow, as it loses little at any other."""
    for at, main in enumerate(prepared.system.mains):
        flow = max(each.pipes[at].flow_m3_per_h for each in shifts) / 3600
        bore = min(each.size.inner_diameter_m for each in main.sections)
        found = friction_notices(main.friction, flow, bore, prepared.system.viscosity_m2_per_s)
        yield from (replace(each, place=main.id) for each in found if each.code != "law_changed")


def _of_valves(prepared: Prepared, solution: ShiftSolution, shift: ShiftResult) -> Iterator[Notice]:
    for index, state, valve in zip(solution.shift.valves, solution.valves, shift.valves, strict=True):
        name, when, entry = valve.id, shift.id, prepared.valve_entries[index]
        if state.is_starved:
            yield Notice(
                "regulator_starved", "head", state.outlet_head_m, state.valve.set_head_m, place=name, shift=when
            )
        if entry and entry.max_flow_m3_per_h and valve.flow_m3_per_h > entry.max_flow_m3_per_h:
            most = entry.max_flow_m3_per_h / 3600
            yield Notice("device_flow", "main_flow", state.flow_m3_per_s, most, place=name, shift=when)
        if prepared.request.mains.closing_time_s is None and (time := valve.surge.closing_time_s):
            yield Notice("surge", "seconds", time, place=name, shift=when, field="mains.closing_time_s")
        if valve.need_from == "working_range":
            yield Notice("assumed_figure", "head", state.needed_head_m, subject="need", place=name)
        if valve.need_from is None and any(each.aim_m(0) is not None for each in prepared.system.valves):
            yield Notice("need_unknown", place=name)
    for device in prepared.devices:
        most = ((device.entry and device.entry.max_flow_m3_per_h) or 0) * device.spec.count / 3600
        if 0 < most < solution.flow_m3_per_s:
            yield Notice("device_flow", "main_flow", solution.flow_m3_per_s, most, place=device.name, shift=shift.id)


def _of_suction(prepared: Prepared, shifts: list[ShiftResult]) -> Iterator[Notice]:
    pumps = [(each.pump, each.id) for each in shifts if each.pump and each.pump.npsh_available_m is not None]
    if prepared.pump and prepared.pump.is_submersible and prepared.suction is None:
        yield Notice("assumed_figure", subject="no_column")
    if not pumps:
        return
    if unknown := [(pump.npsh_available_m or 0.0, shift) for pump, shift in pumps if pump.npsh_required_m is None]:
        (available, shift), wanted = min(unknown), npsh_wanted(CAUTIOUS_NPSH_M)
        if available < wanted:
            yield Notice("npsh_in_doubt", "pump_head", available, wanted, shift=shift)
        else:
            yield Notice("assumed_figure", "pump_head", available, subject="npsh", shift=shift)
    source = prepared.request.source
    if source.suction is None and source.water_level_m is not None:
        yield Notice("assumed_figure", subject="no_suction")
    if source.altitude_m is None:
        level = prepared.system.elevations_m[prepared.system.source.node]
        yield Notice("assumed_figure", "length", level, subject="altitude")


def _of_pump(prepared: Prepared, solution: ShiftSolution, shift: ShiftResult) -> Iterator[Notice]:
    pump, duty, flow = solution.pump, shift.pump, solution.flow_m3_per_s
    if not isinstance(pump, Pump) or prepared.pump is None or duty is None:
        return
    if flow < (least := pump.flow_range[0]) * (1 - 1e-6):
        yield Notice("before_pump_curve", "main_flow", flow, least, shift=shift.id)
    if pump.flow_range[0] > 0:
        yield Notice("assumed_figure", "pump_head", pump.greatest_head_m, subject="curve_start")
    if (best := pump.best_flow) and not _GOOD_SHARES[0] <= flow / best <= _GOOD_SHARES[1]:
        yield Notice("far_from_best_flow", "fraction", flow / best, 1.0, shift=shift.id)
    shaft, motor = 1000 * (duty.shaft_power_kw or 0), prepared.pump.motor_w
    if duty.is_power_a_bound or duty.shaft_power_kw is None:
        yield Notice("assumed_figure", subject="motor_power" if duty.is_power_a_bound else "no_power")
    elif motor and shaft * (1 + _MOTOR_SPARE) > motor:
        yield Notice(
            "motor_overloaded" if shaft > motor else "motor_nearly_full", "power", shaft, motor, shift=shift.id
        )


def said(notices: Iterable[Notice], voice: Voice) -> list[SystemWarning]:
    return [
        SystemWarning(**dict(WORDS.warning_of(each, voice)), place=each.place, shift=each.shift)
        for each in dict.fromkeys(notices)
    ]


def _of_blocks(prepared: Prepared, solved: Solved) -> Iterator[SystemWarning]:
    """Valves whose blocks say the same are named together. A block's inputs are elsewhere, so it asks for none.

    One that is short of pressure has only its notes, as its warnings would blame its laterals for the supply.
    """
    voice, alike, seen = prepared.voice, defaultdict(list), set()
    for solution, shift in solved:
        for index, state in zip(solution.shift.valves, solution.valves, strict=True):
            block = prepared.fed[index]
            for notice in block.notices(state.block) if block and state.block else ():
                if (index, notice.code, notice.subject) not in seen:
                    seen.add((index, notice.code, notice.subject))
                    if (warning := WORDS.warning_of(notice, voice)).severity == "note" or not state.is_short:
                        alike[warning.on_paper].append((warning, state.valve.id, shift.id))
    for text, found in alike.items():
        names = ", ".join(name for _, name, _ in found[:_MOST_NAMED]) + "…" * (len(found) > _MOST_NAMED)
        (warning, name, when), message = found[0], f"{names}: {text}"
        yield SystemWarning(
            **dict(warning) | {"message": message, "on_paper": message, "field": None}, place=name, shift=when
        )


def warnings_of(prepared: Prepared, solved: Solved) -> list[SystemWarning]:
    """Warnings before notes. The verdict quotes the first, so those that only ask for a figure follow the others."""
    notices: list[Notice] = []
    for solution, shift in solved:
        for find in _of_valves, _of_mains, _of_pump:
            notices += find(prepared, solution, shift)
        if (dose := prepared.request.fertigation) and shift.fertigation:
            notices += notices_of(shift.fertigation, dose.run_time_h, shift.id)
    shifts = [shift for _, shift in solved]
    notices += *_of_suction(prepared, shifts), *_of_friction(prepared, shifts)
    found = [*said([*_worst(notices), *prepared.resolver.assumed], prepared.voice), *_of_blocks(prepared, solved)]
    return sorted(found, key=lambda each: (each.severity == "note", each.code == "surge"))
