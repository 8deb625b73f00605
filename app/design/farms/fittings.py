"""What only a map tells of a farm's materials, and what its head unit needs besides the parts that are solved."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms.solving import Laid, SolvedFarm
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.results import SystemResult
from app.engine.blocks.drawn import Path
from app.engine.compiled import Floats
from app.parts.lateral.counting import Tally
from app.workbench.needs import Item, Part, duty

_SAME_PLACE_M = 1e-3


def _pipe_at(laid: Laid, distance_m: float) -> ResolvedPipe:
    """The wider, where two meet."""
    near = (pipe for start, end, pipe in laid if start - _SAME_PLACE_M <= distance_m <= end + _SAME_PLACE_M)
    return max(near, key=lambda pipe: pipe.bore_mm, default=laid[-1][2])


def _turn(tally: Tally, pipe: ResolvedPipe, before: Floats, after: Floats) -> None:
    """To the nearest 45°. The pipe's own bending takes the rest."""
    angle = math.atan2(before[0] * after[1] - before[1] * after[0], float(before @ after))
    squares, halves = divmod(math.floor(abs(angle) / (math.pi / 4) + 0.5), 2)
    if pipe.spec:
        tally.fittings.add("elbow_90", squares, pipe.bore_mm)
        tally.fittings.add("elbow_45", halves, pipe.bore_mm)


def _along(tally: Tally, path: Path, laid: Laid, start_m: float, end_m: float) -> Floats:
    """Counts the bends between the two places, and gives its straights."""
    steps = np.diff(path.between(start_m, end_m), axis=0)
    steps = steps[np.hypot(*steps.T) > _SAME_PLACE_M]
    for at, before, after in zip(start_m + np.cumsum(np.hypot(*steps.T)), steps, steps[1:], strict=False):
        _turn(tally, _pipe_at(laid, at), before, after)
    return np.asarray(steps)


def _ends(tally: Tally, farm: SolvedFarm) -> dict[int, list[tuple[ResolvedPipe, Floats]]]:
    """Counts the mains' bends between nodes, and gives each node's pipes with their ways out of it."""
    found = defaultdict(list)
    for each in farm.piping.stretches if farm.piping and farm.system else ():
        laid = farm.mains[each.main]
        if len(steps := _along(tally, farm.routes[each.main].path, laid, each.from_m, each.to_m)):
            found[each.from_node].append((_pipe_at(laid, each.from_m), steps[0]))
            found[each.to_node].append((_pipe_at(laid, each.to_m), -steps[-1]))
    return found


def count_joints(tally: Tally, farm: SolvedFarm) -> None:
    """Bends, and what joins each valve to its pipes. A tee makes its own turn."""
    ends, valves = _ends(tally, farm), farm.piping.valve_nodes if farm.piping else {}
    with_tees, prepared = {0, *valves.values()}, farm.system.prepared if farm.system else None
    models = (
        dict(zip((it.id for it in prepared.request.valves), prepared.valve_entries, strict=True)) if prepared else {}
    )
    for node, pipes in ends.items():
        if len(pipes) == 2 and node not in with_tees:
            _turn(tally, max((pipe for pipe, _ in pipes), key=lambda it: it.bore_mm), -pipes[0][1], pipes[1][1])
    for block in farm.blocks.values():
        beside = [[pipe for pipe, _ in ends.get(valves.get(block.id, -1), ())]]
        if laid := farm.manifold_of(block):
            _along(tally, block.plot.path, laid, laid[0][0], laid[-1][1])
            beside.append([_pipe_at(laid, block.plot.feed_at_m)])
        for bore in (max(pipe.bore_mm for pipe in pipes) for pipes in beside if pipes and pipes[0].spec):
            tally.fittings.add("adapter", 1, bore, to=models.get(block.id))
    tally.needs.add(Item("gauge", tally.voice.say("Pressure test point"), sort="test_point"), 2 * len(farm.blocks))


def flush_places(farm: SolvedFarm) -> Iterator[Floats]:
    """Each manifold's far ends, and each main's."""
    for block in farm.blocks.values():
        ends = (laid[0][0], laid[-1][1]) if (laid := farm.manifold_of(block)) else ()
        yield from (block.plot.path.at([at]) for at in ends if abs(at - block.plot.feed_at_m) > 1e-6)
    if farm.piping and farm.system:
        feeding, places = {it.upstream_node for it in farm.system.pipes}, {it.name: it.at for it in farm.piping.nodes}
        yield from (places[it.downstream_node][None] for it in farm.system.pipes if it.downstream_node not in feeding)


def _to_the_water(lift_m: float, is_submersible: bool, by_flow: str, voice: Voice) -> Item:
    text = N_("Suction pipe with its foot valve, for a lift of {lift}")
    if is_submersible:
        text = N_("Riser pipe and cable, for water {lift} down")
    elif lift_m < 0.05:
        text = N_("Suction pipe with its foot valve")
    sort = f"{'riser' if is_submersible else 'suction'}-{duty(max(lift_m, 0))}-{by_flow}"
    return Item("other", voice.say(text, lift=U.LENGTH.of(lift_m)), sort=sort)


def _lacking(farm: SolvedFarm, system: SystemResult) -> Iterator[tuple[Item, int]]:
    say, prepared, head = farm.voice.say, system.prepared, system.summary.max_pump_head_m or 0
    flow, by_flow = U.MAIN_FLOW.of(system.summary.max_flow_m3_per_h), duty(system.summary.max_flow_m3_per_h)
    usual: dict[Part, str] = {"filter": N_("Filter"), "meter": N_("Water meter")}
    for kind, label in usual.items():
        if all(each.spec.kind != kind for each in prepared.devices):
            note = say("{item} is not in the head unit, so its loss is not in the calculation.", item=say(label))
            yield Item(kind, say("{name}, for {flow} in all", name=say(label), flow=flow), note=note, sort=by_flow), 1
    yield Item("gauge", say("Pressure gauge")), 2
    if (pump := prepared.pump) and head >= 0.005:
        starter = Item("other", say("Motor starter and wiring"), sort=f"starter-{duty(head)}-{by_flow}")
        yield starter, getattr(pump.spec, "count", 1)
        if not prepared.suction and (level := prepared.request.source.water_level_m) is not None and farm.piping:
            yield _to_the_water(farm.piping.nodes[0].elevation_m - level, pump.is_submersible, by_flow, farm.voice), 1


def count_head_unit(tally: Tally, farm: SolvedFarm) -> None:
    for item, count in _lacking(farm, farm.system) if farm.system else ():
        tally.needs.add(item, count)
