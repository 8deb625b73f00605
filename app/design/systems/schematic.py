"""A system drawn as a tree, from the source on the left. It is not to scale."""

import math
from collections import defaultdict

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.names import size_name
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.results import SystemResult
from app.engine.systems.system import System
from app.views.charts import Axis, Series, Style
from app.views.diagrams import Label, Sketch
from app.views.records import Cell

Place = tuple[float, float]
_VALVE_ACROSS, _VALVE_DOWN, _BETWEEN_LINES = 0.14, 0.75, 1.25
_LONGEST_NAME = 14


def places(system: System) -> tuple[dict[int, Place], list[Place]]:
    """Of the nodes and of the valves. The deepest branch goes straight on, and the valves hang under their node."""
    onward, depth, valves_at = defaultdict[int, list[int]](list), defaultdict[int, int](int), defaultdict(list)
    for main in (system.mains[index] for index in reversed(system.walk.order)):
        onward[main.upstream].insert(0, main.downstream)
        depth[main.upstream] = max(depth[main.upstream], depth[main.downstream] + 1)
    for index, valve in enumerate(system.valves):
        valves_at[valve.node].append(index)
    nodes, valves, y = dict[int, Place](), [(0.0, 0.0)] * len(system.valves), 0.0
    waiting = [(system.source.node, 0)]
    while waiting:  # the last branch of a line is drawn first, so that none crosses another
        (node, x), hanging = waiting.pop(), 0
        while True:
            nodes[node], hanging = (x, y), max(hanging, len(valves_at[node]))
            for number, index in enumerate(valves_at[node], 1):
                valves[index] = x + _VALVE_ACROSS, y - number * _VALVE_DOWN
            if not onward[node]:
                break
            node, *others = sorted(onward[node], key=lambda each: -depth[each])
            waiting += [(each, x + 1) for each in reversed(others)]
            x += 1
        y -= hanging * _VALVE_DOWN + _BETWEEN_LINES
    return nodes, valves


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"


def _size(pipe: ResolvedPipe, voice: Voice) -> str:
    if pipe.spec is None:
        return "?"
    nominal = pipe.entry and pipe.entry.nominal_mm
    return size_name(nominal, voice) if nominal else voice.amount(pipe.bore_mm, U.DIAMETER)


def _series(name: str, points: list[Place], colour: int, style: Style) -> Series:
    return Series(name, [x for x, _ in points], [y for _, y in points], colour, style)


def schematic(result: SystemResult, voice: Voice) -> Sketch:
    prepared, say, gap = result.prepared, voice.say, (math.nan, math.nan)
    system, request = prepared.system, prepared.request
    nodes, valves = places(system)
    lines: list[Place] = []
    labels = [
        Label(*nodes[at], f"{_short(each.id)}\n{voice.amount(each.elevation_m, U.LENGTH)}", "above")
        for at, each in enumerate(request.nodes)
    ]
    table: list[list[Cell]] = [[say("Pipe"), say("From"), say("To"), voice.heading(N_("Length"), U.LENGTH)]]
    for main, pieces in zip(system.mains, prepared.pieces, strict=True):
        (x, top), end = nodes[main.upstream], nodes[main.downstream]
        lines += (x, top), (x, end[1]), end, gap
        *wider, last = (_size(pipe, voice) for pipe, _ in pieces)
        sizes = "›".join([*(each.removesuffix(last.split()[-1]).strip() or each for each in wider), last])
        labels.append(Label(x + 0.5, end[1], f"{voice.amount(main.length_m, U.LENGTH)}\n{sizes}", "above"))
        ends = (request.nodes[each].id for each in (main.upstream, main.downstream))
        table.append([main.id, *ends, voice.convert(main.length_m, U.LENGTH)])
    shifts, failing = defaultdict(list), set()
    for shift in result.shifts:
        for each in shift.valves:
            shifts[each.id].append(_short(shift.id))
            failing |= set() if each.passes else {each.id}
    for valve, (x, y) in zip(system.valves, valves, strict=True):
        lines += nodes[valve.node], (x, nodes[valve.node][1] - _VALVE_DOWN / 2), (x, y), gap
        text = say("{valve}, shift {shift}", valve=_short(valve.id), shift=_short(", ".join(shifts[valve.id])))
        labels.append(Label(x, y, text, "right"))
    aired = {each.node for each in result.air_valves}
    pairs = list(zip(system.valves, valves, strict=True))
    series = [
        _series("", lines, 0, "pipe"),
        _series("", [nodes[at] for at, each in enumerate(request.nodes) if each.id not in aired], 0, "points"),
        _series(say("Air valve"), [nodes[at] for at, each in enumerate(request.nodes) if each.id in aired], 1, "peak"),
        _series(say("Valve"), [place for each, place in pairs if each.id not in failing], 2, "valve"),
        _series(say("Valve that fails"), [place for each, place in pairs if each.id in failing], 0, "mark"),
    ]
    columns, count = max(x for x, _ in nodes.values()) + 1.3, 1.3 - min(y for _, y in (*nodes.values(), *valves))
    none = Axis("", U.NUMBER)
    return Sketch(
        "schematic",
        N_("Schematic, not to scale"),
        none,
        none,
        [each for each in series if len(each.x)],
        height_mm=min(14 + 11 * count, 200),
        labels=labels,
        columns=columns,
        lines=count,
        table=table,
    )
