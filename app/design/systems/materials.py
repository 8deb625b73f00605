"""What a system is built of: its blocks, its mains with their fittings, its valves, its head unit and its pump."""

from collections import Counter, defaultdict
from itertools import pairwise
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.catalog.kind import Kind
from app.catalog.kinds import PUMPS, VALVES
from app.catalog.names import entry_name
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.results import SystemResult
from app.design.systems.sources import DEVICE_KINDS, DEVICE_NAMES
from app.parts.block.counting import count_block
from app.parts.lateral.counting import Tally
from app.workbench.needs import Item, Needs, Part, Running, duty


def _goods(tally: Tally, part: Part, label: str, kind: Kind[Any], entry: Any) -> Item:
    today, name = tally.catalog.today(kind, entry), f"{tally.voice.say(label)}: {entry_name(entry, tally.voice)}"
    return Item(part, name, entry.id, today.price_each, supplier_code=today.supplier_code)


def pipe_item(tally: Tally, pipe: ResolvedPipe | None) -> Item:
    if pipe is None or pipe.spec is None:
        return Item("pipe", tally.voice.say("Pipe: not sized yet"), sold_as="length", sort="unsized")
    return tally.pipe(pipe.entry and pipe.entry.id, pipe.bore_mm, "length")


def valve_item(tally: Tally, entry: Any, *, regulates: bool) -> Item:
    unlisted = Item(
        "valve",
        tally.voice.say("Regulating valve") if regulates else tally.voice.say("Valve"),
        sort="" if regulates else "plain",
    )
    return _goods(tally, "valve", N_("Valve"), VALVES, entry) if entry else unlisted


def _mains(tally: Tally, result: SystemResult) -> None:
    """A node has a tee for each way out after the first, and a reducer for each pipe of another size."""
    prepared, leaving = result.prepared, defaultdict(list)
    system, arriving = prepared.system, dict[int, ResolvedPipe]()
    for main, pieces in zip(system.mains, prepared.pieces, strict=True):
        for pipe, length in pieces:
            tally.needs.add(pipe_item(tally, pipe), length)
        leaving[main.upstream].append(pieces[0][0])
        arriving[main.downstream] = pieces[-1][0]
    joints = [pair for pieces in prepared.pieces for pair in pairwise(pipe for pipe, _ in pieces)]
    valves = Counter(each.node for each in system.valves)
    for node in range(len(system.elevations_m)):
        feed = arriving.get(node) or max(leaving[node], key=lambda each: each.bore_mm, default=None)
        if feed and feed.spec:
            is_flushed = tally.as_built and node in arriving and not leaving[node]
            ways = len(leaving[node]) + valves[node] + is_flushed
            tally.fittings.add("flush_valve", is_flushed, feed.bore_mm)
            tally.fittings.add("tee" if ways else "end_closure", abs(ways - 1), feed.bore_mm, in_main=bool(ways))
            joints += [(feed, each) for each in leaving[node] if each.spec]
    for one, other in joints:
        if not (one.entry and other.entry and one.entry.nominal_mm and one.entry.nominal_mm == other.entry.nominal_mm):
            tally.fittings.reducers(one.bore_mm, other.bore_mm, 1)
    if prepared.suction and prepared.request.source.suction:
        tally.needs.add(pipe_item(tally, prepared.suction), prepared.request.source.suction.length_m)
    tally.fittings.air_valves(len(result.air_valves))


def _source(tally: Tally, result: SystemResult) -> None:
    prepared, summary, say = result.prepared, result.summary, tally.voice.say
    flow, by_flow = U.MAIN_FLOW.of(summary.max_flow_m3_per_h), duty(summary.max_flow_m3_per_h)
    for each in prepared.devices:
        kind, sort = each.spec.kind, "-".join(filter(None, (each.spec.name, by_flow)))
        unlisted = Item(kind, say("{name}, for {flow} in all", name=each.name, flow=flow), sort=sort)
        item = _goods(tally, kind, DEVICE_NAMES[kind], DEVICE_KINDS[kind], each.entry) if each.entry else unlisted
        tally.needs.add(item, each.spec.count)
    if (pump := prepared.pump) is None or (summary.max_pump_head_m or 0) < 0.005:
        return
    name = say("Pump, for {head} at {flow} in all", head=U.PUMP_HEAD.of(summary.max_pump_head_m), flow=flow)
    count, by_duty = getattr(pump.spec, "count", 1), duty(summary.max_pump_head_m, summary.max_flow_m3_per_h)
    unlisted = Item("pump", name, sort=by_duty)
    tally.needs.add(_goods(tally, "pump", N_("Pump"), PUMPS, pump.entry) if pump.entry else unlisted, count)
    tally.needs.add(Item("other", say("Check valve"), sort=f"check_valve-{by_flow}"), count)
    if prepared.suction and not pump.is_submersible:
        tally.needs.add(Item("other", say("Foot valve and strainer"), sort=f"foot_valve-{by_flow}"), 1)
    if pump.spec.variable_speed:
        tally.needs.add(Item("other", say("Variable-speed drive"), sort=f"drive-{by_duty}"), count)


def running_of(result: SystemResult) -> Running:
    design = result.prepared.request.design
    return Running(
        kwh_per_day=None if result.prepared.pump else 0.0,
        kwh_per_year=result.summary.energy_kwh_per_year,
        energy_price_per_kwh=design.economics.energy_price_per_kwh if design and design.economics else None,
        is_energy_a_bound=any(each.pump and each.pump.is_power_a_bound for each in result.shifts),
    )


def needs_of(result: SystemResult, tally: Tally) -> Needs:
    prepared = result.prepared
    blocks = {each.valve.id: each.block for shift in result.solutions for each in shift.valves}
    for valve, fed, entry in zip(prepared.request.valves, prepared.fed, prepared.valve_entries, strict=True):
        if fed and (solution := blocks[valve.id]):
            count_block(tally, fed.spec, fed.lateral, solution)
        tally.needs.add(valve_item(tally, entry, regulates=valve.set_pressure_kpa is not None), 1)
    _mains(tally, result)
    _source(tally, result)
    tally.needs.flow_m3_per_h, tally.needs.running = result.summary.max_flow_m3_per_h, running_of(result)
    return tally.needs
