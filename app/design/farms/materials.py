"""What a farm is built of: its system, the tube that leads to its rows, its trench, and what no water reaches yet."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from app.base import units as U
from app.catalog.kinds import VALVES
from app.design.farms.blocks import FarmBlock
from app.design.farms.fittings import count_head_unit, count_joints
from app.design.farms.schemas import FarmEconomicsSpec
from app.design.farms.solving import SolvedFarm
from app.design.farms.trenches import trench_m
from app.design.systems import materials
from app.design.systems.pipes import ResolvedPipe
from app.engine.farms.joints import JOINS_WITHIN_M
from app.parts.block.counting import count_block
from app.parts.lateral.counting import Tally
from app.workbench.needs import Item, Needs, Running

_MOST_NAMED = 12


def _named(names: list[str]) -> str:
    return ", ".join(names[:_MOST_NAMED]) + "…" * (len(names) > _MOST_NAMED)


def _unreached(tally: Tally, item: Item, note: str) -> Item:
    name = tally.voice.say("{item} (not reached)", item=item.name)
    return replace(item, name=name, note=note, sort=f"{item.sort or item.catalog_id or ''}-unreached")


def _leads(tally: Tally, block: FarmBlock) -> None:
    """They are solved as the lateral's first pipe, with no emitters."""
    first, bore = block.crop.spec.lateral.pipes[0], block.fed.lateral.pipes[0].inner_diameter_mm
    name = tally.voice.say("Plain tube from the manifolds to the rows, {bore} bore", bore=U.DIAMETER.of(bore))
    item = (
        tally.pipe(first.catalog_id, bore, "roll")
        if first.catalog_id
        else Item("pipe", name, sort=f"lead{bore or 0:g}", is_loose=True)
    )
    leads = block.solution.layout.leads_m
    tally.needs.add(item, round(float(leads.sum()), 6))
    tally.fittings.add("coupling", 0 if first.catalog_id else int((leads > 1e-6).sum()), bore)


def _unreached_blocks(tally: Tally, farm: SolvedFarm) -> None:
    """Their rows and manifolds are known. Their valves may not be."""
    blocks = [each for each in farm.blocks.values() if each.id not in farm.shift_of]
    note = tally.voice.say(
        "These blocks are counted, though no main reaches them: {names}.", names=_named([it.id for it in blocks])
    )
    for block in blocks:
        count_block(tally, block.fed.spec, block.fed.lateral, block.solution)
        spec = block.plot.spec
        chosen = spec.valve_catalog_id or (None if spec.kv_m3_per_h else farm.request.design.valve.catalog_id)
        entry = tally.catalog.get(VALVES, chosen) if chosen else None
        valve = materials.valve_item(tally, entry, regulates=spec.regulating)
        tally.needs.add(_unreached(tally, _priced(tally, farm, valve), note), 1)


def _dry(farm: SolvedFarm) -> Iterator[tuple[str, ResolvedPipe | None, float]]:
    """Each stretch that is drawn but is in no system: its name, its pipe if it has one, and its length."""
    wet: list[list[float]] = [[] for _ in farm.routes]
    for each in farm.piping.stretches if farm.piping and farm.system else ():
        wet[each.main] += each.from_m, each.to_m
    for route, own in zip(farm.routes, wet, strict=True):
        stops, changes = [0.0, *own, route.path.length_m], [start for start, _ in route.given[1:]]
        pipes: list[ResolvedPipe | None] = [pipe for _, pipe in route.given] or [None]
        for start, end in zip(stops[::2], stops[1::2], strict=True):
            for pipe, low, high in zip(pipes, [start, *changes], [*changes, end], strict=True):
                if (
                    end - start > JOINS_WITHIN_M
                    and (length := route.laid_to(min(high, end)) - route.laid_to(max(low, start))) > 0
                ):
                    yield route.spec.id, pipe, length
    yield from ((each.spec.id, None, each.path.length_m) for each in farm.plots if each.drawn is None)


def _dry_pipes(tally: Tally, farm: SolvedFarm) -> None:
    found, say = list(_dry(farm)), tally.voice.say
    note = say(
        "These pipes are counted, though they carry no water: {names}.", names=_named(list({it[0]: 0 for it in found}))
    )
    for _, pipe, length in found:
        item = _priced(tally, farm, materials.pipe_item(tally, pipe))
        tally.needs.add(_unreached(tally, item, note), length)


def _priced(tally: Tally, farm: SolvedFarm, item: Item) -> Item:
    """What is in no catalog may have a price in the farm's own inputs."""
    design = farm.request.design
    if item.catalog_id or item.part not in ("pipe", "valve"):
        return item
    if item.part == "valve":
        return replace(item, price=design.valve.price_each)
    for each in design.candidates or ():
        if not each.catalog_id and item == tally.pipe(None, each.inner_diameter_mm, "length"):
            return replace(item, price=each.price_per_m, sold_length_m=each.stock_length_m)
    return item


def _trench(tally: Tally, farm: SolvedFarm) -> None:
    lines = [each.path.points for each in farm.routes] + [it.path.points for it in farm.plots if it.drawn is None]
    for block in farm.blocks.values():
        if laid := farm.manifold_of(block):
            lines.append(block.plot.path.between(laid[0][0], laid[-1][1]))
    item = Item("trench", tally.voice.say("Trench"), price=farm.request.design.laying_price_per_m, is_loose=True)
    tally.needs.add(item, trench_m(lines))


def running_of(farm: SolvedFarm) -> Running:
    """A day at the fields' needs. Each valve is taken as open for the whole of its shift."""
    if farm.system is None:
        return Running()
    economics = farm.request.design.economics or FarmEconomicsSpec()
    shifts = [(each, farm.shift_hours[int(each.id)] or 0.0) for each in farm.system.shifts]
    energies = [U.scaled(each.pump.input_power_kw, hours) if each.pump else 0.0 for each, hours in shifts]
    return materials.running_of(farm.system)._replace(
        kwh_per_day=None if None in energies else sum(filter(None, energies), 0.0),
        m3_per_day=sum(each.flow_m3_per_h * hours for each, hours in shifts),
        days_per_year=economics.days_per_year,
        energy_price_per_kwh=economics.energy_price_per_kwh,
    )


def needs_of(farm: SolvedFarm) -> Needs:
    """The area is that of the blocks."""
    tally = Tally(farm.catalog, farm.voice, sum(each.solution.area_m2 for each in farm.blocks.values()), as_built=True)
    if farm.system:
        materials.needs_of(farm.system, tally)
    _unreached_blocks(tally, farm)
    for block in farm.blocks.values():
        _leads(tally, block)
    _dry_pipes(tally, farm)
    count_joints(tally, farm)
    count_head_unit(tally, farm)
    _trench(tally, farm)
    found = replace(tally.needs, amounts=defaultdict(float), running=running_of(farm))
    for item, amount in sorted(tally.needs.amounts.items(), key=lambda each: (each[0].size_mm, each[0].key)):
        found.add(_priced(tally, farm, item), amount)
    return found
