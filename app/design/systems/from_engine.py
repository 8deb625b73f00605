"""A solved system in the API's units."""

import math
from collections.abc import Iterator

import numpy as np

from app.base.units import scaled
from app.design.systems import results
from app.design.systems.blocks import FedBlock
from app.design.systems.preparing import Prepared
from app.design.systems.schemas import SystemDoseSpec
from app.engine import GRAVITY
from app.engine.systems.air import air_valves
from app.engine.systems.pump import Pump
from app.engine.systems.solution import ShiftSolution, ValveState, head_at_rest
from app.engine.systems.solving import system_curve
from app.engine.systems.suction import npsh_available
from app.engine.systems.surge import Surge, surges
from app.parts.block.summary import block_summary
from app.parts.fertigation.specs import Injection, injection_of

_CURVE_POINTS = 25


def valve_passes(state: ValveState, block: FedBlock | None) -> bool:
    checks = block.checks(state.block) if block and state.block else ()
    return not state.is_short and all(each.passes for each in checks)


def npsh_of(prepared: Prepared, solution: ShiftSolution) -> float | None:
    if prepared.pump is None or prepared.pump.is_submersible:
        return None
    spec, level = prepared.request.source, solution.layout.datum
    altitude, lift = level if spec.altitude_m is None else spec.altitude_m, level - solution.system.source.head_m
    return npsh_available(altitude, prepared.request.water_temperature_c, lift, solution.suction_loss_m)


def _pump(prepared: Prepared, solution: ShiftSolution, hours: float | None) -> results.PumpDuty | None:
    if prepared.pump is None or solution.duty is None:
        return None
    duty = prepared.pump.completed(solution.duty)
    power, flow = prepared.pump.power(duty), 3600 * duty.flow_m3_per_s
    drawn = power and power.input / 1000
    return results.PumpDuty(
        head_m=duty.head_m,
        speed_percent=scaled(duty.speed, 100),
        efficiency_percent=scaled(duty.efficiency, 100),
        shaft_power_kw=power and power.shaft / 1000,
        input_power_kw=drawn,
        is_power_a_bound=bool(power and power.is_bound),
        energy_kwh_per_m3=scaled(drawn, 1 / flow) if flow > 1e-6 else None,
        energy_kwh_per_year=None if hours is None else scaled(drawn, hours),
        npsh_available_m=npsh_of(prepared, solution),
        npsh_required_m=duty.npsh_needed_m,
    )


def _valve(state: ValveState, block: FedBlock | None, arrival_s: float, surge: Surge) -> results.ValveDuty:
    summary = block_summary(state.block, block.spec.depth_mm) if block and state.block else None
    arrival = arrival_s / 60 if math.isfinite(arrival_s) and state.flow_m3_per_s else None
    within = summary.travel_time_min if summary else 0.0
    setting = None if state.valve.set_head_m is None else "setting"
    return results.ValveDuty.model_validate(
        {
            "id": state.valve.id,
            "flow_m3_per_h": 3600 * state.flow_m3_per_s,
            "inlet_pressure_kpa": state.inlet_head_m * GRAVITY,
            "outlet_pressure_kpa": round(state.outlet_head_m * GRAVITY, 10),
            "state": _state(state),
            "needed_pressure_kpa": None if state.needed_head_m is None else round(state.needed_head_m * GRAVITY, 10),
            "need_from": block.need_from or setting if block else "demand",
            "spare_pressure_kpa": scaled(state.spare_head_m, GRAVITY),
            "passes": valve_passes(state, block),
            "summary": summary,
            "arrival_time_min": arrival,
            "travel_time_min": None if arrival is None or within is None else arrival + within,
            "surge": results.ValveSurge(
                pressure_kpa=surge.head_m * GRAVITY,
                critical_time_s=surge.critical_time_s,
                closing_time_s=surge.closing_time_s,
            ),
        }
    )


def _state(state: ValveState) -> str:
    if not state.flow_m3_per_s:
        return "no_flow"
    return "open" if state.valve.set_head_m is None else "starved" if state.is_starved else "regulating"


def _points(flows: list[float], heads: list[float]) -> list[results.HeadAtFlow]:
    return [results.HeadAtFlow(flow_m3_per_h=3600 * flow, head_m=head) for flow, head in zip(flows, heads, strict=True)]


def _system_curve(solution: ShiftSolution, head_m: float) -> list[results.HeadAtFlow]:
    """From where the first water flows to a little over the pump's greatest head, through the duty point."""
    system, pump = solution.system, solution.pump
    opening = (system.elevations_m[each.valve.node] + each.valve.feeds.knots()[0][0] for each in solution.valves)
    top = max(pump.greatest_head_m if isinstance(pump, Pump) else 0.0, 1.2 * head_m, 1.0)
    heads = sorted(
        {*np.linspace(min(min(opening) - system.source.head_m, head_m), top, _CURVE_POINTS).tolist(), head_m}
    )
    return _points(system_curve(solution.layout, solution.shift, heads), heads)


def _pump_curve(pump: Pump) -> list[results.HeadAtFlow]:
    flows = np.linspace(*pump.flow_range, _CURVE_POINTS).tolist()
    return _points(flows, [pump.head_at(each) for each in flows])


def _mains(solution: ShiftSolution) -> Iterator[results.MainState]:
    flows, speeds = solution.flows.flow.tolist(), solution.velocity_m_per_s.tolist()
    losses = (solution.flows.friction_loss + solution.flows.local_loss).tolist()
    for main, at in zip(solution.system.mains, solution.layout.segments, strict=True):
        fastest, loss = max(speeds[at.start : at.stop]), sum(losses[at.start : at.stop])
        yield results.MainState(
            id=main.id, flow_m3_per_h=3600 * flows[at.start], max_velocity_m_per_s=fastest, loss_m=loss
        )


def _injection(dose: SystemDoseSpec | None, valves: list[results.ValveDuty]) -> Injection | None:
    areas = [each.summary.area_ha for each in valves if each.summary]
    travel = _greatest([each.travel_time_min for each in valves])
    if dose is None or travel is None or len(areas) < len(valves):
        return None
    return injection_of(dose, sum(areas), sum(each.flow_m3_per_h for each in valves), dose.run_time_h, travel)


def shift(
    prepared: Prepared, solution: ShiftSolution, hours: float | None, at_rest_m: float, *, brief: bool
) -> results.ShiftResult:
    request, source, weakest, duty = prepared.request, prepared.system.source, solution.weakest, solution.duty
    start = solution.layout.datum if request.source.water_level_m is None else source.head_m
    budget = {f"{name}_m": head for name, head in solution.budget(weakest, start)._asdict().items()}
    valves = zip(solution.shift.valves, solution.valves, surges(solution, at_rest_m), strict=True)
    duties = [
        _valve(state, prepared.fed[index], float(solution.travel_time_s[state.valve.node]), surge)
        for index, state, surge in valves
    ]
    return results.ShiftResult(
        id=solution.shift.id,
        flow_m3_per_h=3600 * solution.flow_m3_per_s,
        pump=_pump(prepared, solution, hours),
        head_unit_loss_kpa=solution.head_unit_loss_m * GRAVITY,
        valves=duties,
        fertigation=_injection(request.fertigation, duties),
        nodes=[
            results.NodeState(id=node.id, pressure_kpa=head * GRAVITY, head_m=head + node.elevation_m)
            for node, head in zip(request.nodes, solution.node_pressure_m.tolist(), strict=True)
        ],
        pipes=list(_mains(solution)),
        head_budget=results.HeadBudget(valve=weakest.valve.id, **budget),
        system_curve=_system_curve(solution, duty.head_m) if duty and not brief else None,
        pump_curve=_pump_curve(solution.pump) if isinstance(solution.pump, Pump) and not brief else None,
    )


def mains(prepared: Prepared, solutions: list[ShiftSolution]) -> Iterator[results.MainResult]:
    layout, nodes, system = solutions[0].layout, prepared.request.nodes, prepared.system
    speeds = np.max([each.velocity_m_per_s for each in solutions], axis=0).tolist()
    peaks = np.max([each.peak_m for each in solutions], axis=0).tolist()
    at_rest = layout.pressure_at_rest(head_at_rest(system, solutions)).tolist()
    for main, pieces, segments in zip(system.mains, prepared.pieces, layout.segments, strict=True):
        sections, start = [], 0.0
        for (pipe, length), at in zip(pieces, segments, strict=True):
            rating = pipe.size.rated_head_m
            section = results.MainSection(
                from_m=round(start, 9),
                to_m=round(start := start + length, 9),
                catalog_id=pipe.entry and pipe.entry.id,
                name=pipe.name(prepared.voice),
                inner_diameter_mm=pipe.bore_mm,
                max_velocity_m_per_s=speeds[at],
                max_pressure_kpa=peaks[at] * GRAVITY,
                rest_pressure_kpa=at_rest[at] * GRAVITY,
                rated_pressure_kpa=rating and round(rating * GRAVITY, 9),
                wave_speed_m_per_s=pipe.size.wave_speed_m_per_s,
                surge_kpa=pipe.size.wave_speed_m_per_s * speeds[at],
            )
            sections.append(section)
        ends = {"upstream_node": nodes[main.upstream].id, "downstream_node": nodes[main.downstream].id}
        yield results.MainResult(id=main.id, sections=sections, **ends)


def air(prepared: Prepared) -> Iterator[results.AirValvePlace]:
    request = prepared.request
    for reason, node, main, distance in air_valves(prepared.system, request.mains.air_valve_spacing_m):
        yield results.AirValvePlace(
            reason=reason,
            node=None if node is None else request.nodes[node].id,
            pipe=None if main is None else request.pipes[main].name,
            distance_m=distance,
        )


def _greatest(figures: list[float | None]) -> float | None:
    known = [each for each in figures if each is not None]
    return max(known) if known and len(known) == len(figures) else None


def summary(shifts: list[results.ShiftResult], price_per_kwh: float | None) -> results.SystemSummary:
    pumps, valves = [each.pump for each in shifts], [valve for each in shifts for valve in each.valves]
    blocks = {each.id: each.summary for each in valves if each.summary}.values()
    energy = [each and each.energy_kwh_per_year for each in pumps]
    return results.SystemSummary(
        max_flow_m3_per_h=max(each.flow_m3_per_h for each in shifts),
        max_pump_head_m=_greatest([each and each.head_m for each in pumps]),
        max_input_power_kw=_greatest([each and each.input_power_kw for each in pumps]),
        energy_kwh_per_year=(in_all := None if None in energy else sum(filter(None, energy))),
        energy_cost_per_year=None if price_per_kwh is None else scaled(in_all, price_per_kwh),
        area_ha=sum(each.area_ha for each in blocks) or None,
        outlet_count=sum(each.outlet_count for each in blocks),
        closing_time_s=_greatest([each.surge.closing_time_s for each in valves]),
        travel_time_min=_greatest([each.travel_time_min for each in valves]),
    )
