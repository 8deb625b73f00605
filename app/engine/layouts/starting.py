"""A first whole layout from the fields' lines: even blocks, even shifts, and mains that go round what is kept out."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from scipy.sparse.csgraph import dijkstra

from app.engine.compiled import Floats, kernel
from app.engine.layouts.brief import Brief, KeptBlock
from app.engine.layouts.geometry import along, on_line, on_map, rows_of, sight_lines
from app.engine.layouts.keeping import bore_at, in_rows, stops_of
from app.engine.layouts.records import JUNCTION, NODE, ON_KEPT_MAIN, SOURCE, VALVE, Records, Setting, State, state_of
from app.engine.layouts.setting import most_flow, resistance_of
from app.engine.layouts.taking import take_all
from app.engine.layouts.terrain import Terrain

_FROM_THE_SOURCE = 0.3  # how much a node's own distance from it counts: 0 gives the shortest tree, often one long chain
Node = dict[str, Any]


@kernel
def take(setting: Setting, state: State) -> None:
    take_all(setting, state)


def kept_by_line(brief: Brief, lines: Records) -> dict[int, int]:
    """The index of each kept block, by that of its line."""
    own = np.flatnonzero(lines["is_kept"] | lines["is_pinned"]).tolist()
    return dict(zip(own, sorted(range(len(own)), key=lambda at: brief.kept_blocks[at].field), strict=True))


def state_for(brief: Brief, setting: Setting, lines: Records, nodes: Records) -> State:
    """With the pipes of the manifolds that keep theirs."""
    state = state_of(setting, lines, nodes)
    for index, block in ((at, brief.kept_blocks[kept]) for at, kept in kept_by_line(brief, lines).items()):
        if block.bores:
            rows = in_rows(brief.plantings[block.field].rows[0], block.drawn.takeoffs)[1].round().astype(int)
            bores = [bore_at(block.bores, each) for each in block.drawn.rows_m.tolist()]
            state.takes["resistance"][index, rows] = [resistance_of(brief, each) for each in bores]
    return state


def _counts(lines: Records, flows: Floats, count: int) -> list[int]:
    """Of blocks on each line: what its pressures need, and more where they would be largest."""
    counts = np.where(lines["is_kept"], 1, np.maximum(lines["blocks"], 1))
    while counts.sum() < count and not lines["is_kept"].all():
        counts[np.argmax(flows / counts * (1 - lines["is_kept"]) - lines["is_kept"])] += 1
    return [int(each) for each in counts]


def _pin(node: Node, kept: KeptBlock, v: float) -> None:
    node |= {"setting": kept.set_head_m or 0.0}
    if kept.shift is not None:
        node |= {"shift": kept.shift, "is_shift_kept": 1}
    if kept.valve is not None:
        v = min(max(v, node["first"] - 0.99), node["last"] + 0.99)
        node |= {"is_pinned": 1, "v": v, "x": kept.valve[0], "y": kept.valve[1]}


def _blocks(brief: Brief, setting: Setting, lines: Records, count: int, is_paired: bool) -> Iterator[Node]:
    """With `is_paired`, their valves stand two and two."""
    take(setting, state := state_of(setting, lines, np.zeros(0, NODE)))
    plain, fields = lines.view(np.recarray), setting.fields.view(np.recarray)
    spans, kept = [rows_of(each) for each in plain], kept_by_line(brief, lines)
    drawn = [
        np.cumsum(state.takes["fed"][at, first : last + 1]) * fields[plain[at].field].flow
        for at, (first, last) in enumerate(spans)
    ]
    for index, parts in enumerate(_counts(lines, np.array([each[-1] for each in drawn]), count)):
        line, (first, last), field = plain[index], spans[index], fields[plain[index].field]
        cuts = np.searchsorted(drawn[index], drawn[index][-1] * np.arange(1, parts) / parts) + 1
        cuts, own = np.unique([0, *cuts, last - first + 1]), list[Node]()
        for at, (start, end) in enumerate(zip(cuts[:-1].tolist(), cuts[1:].tolist(), strict=True)):
            is_alone = not is_paired or (at % 2 == 0 and at + 2 == len(cuts))
            v = first + ((start + end) // 2 if is_alone else start if at % 2 else end) - 0.5
            x, y = on_map(field, along(line, field.spacing, on_line(line, v))[0], on_line(line, v))
            flow = drawn[index][end - 1] - (drawn[index][start - 1] if start else 0.0)
            own.append({"kind": VALVE, "line": index, "first": first + start, "last": first + end - 1, "v": v})
            own[-1] |= {"x": x, "y": y, "flow": flow, "run_h": field.run_h, "keenness": 1.0}
        if index in kept:
            block = brief.kept_blocks[kept[index]]
            place = block.drawn.takeoffs[0] if block.valve is None else block.valve
            v = float(in_rows(brief.plantings[block.field].rows[0], place)[1][0])
            _pin(min(own, key=lambda it: max(it["first"] - v, v - it["last"])), block, v)
        yield from own


def _into_shifts(blocks: Sequence[Node], count: int) -> None:
    """The longest runs first, and each where the flow is least among the shifts that it would not lengthen."""
    loads, hours = np.zeros(count), np.zeros(count)
    share, runs = sum(each["flow"] for each in blocks) / count, {each["run_h"] for each in blocks}
    for block in sorted(blocks, key=lambda it: ("shift" not in it, -round(it["run_h"], 1), -it["flow"])):
        longer = np.maximum(block["run_h"] - hours, 0) / block["run_h"]
        is_mixed = any(abs(each / block["run_h"] - 1) > 0.1 for each in runs)
        weights = np.maximum(loads + block["flow"] - share, 0) / share * 3 + longer if is_mixed else loads
        shift = block.setdefault("shift", int(np.argmin(weights)))
        loads[shift], hours[shift] = loads[shift] + block["flow"], max(hours[shift], block["run_h"])


def _into_a_tree(nodes: list[Node], terrain: Terrain) -> None:
    """Junctions are added where a main must turn."""
    count, places = len(nodes), np.vstack([[(each["x"], each["y"]) for each in nodes], terrain.turns])
    gaps, before = sight_lines(terrain.fences, places), None
    if np.isinf(gaps[:count, :count]).any():
        gaps, before = dijkstra(np.where(np.isinf(gaps), 0.0, gaps), indices=range(count), return_predecessors=True)
    gaps, mains = np.minimum(gaps[:count, :count], 1e9), np.array([each.get("main", -1) for each in nodes])
    for at in np.flatnonzero((mains[1:] == mains[:-1]) & (mains[1:] >= 0)).tolist():
        gaps[at, at + 1] = gaps[at + 1, at] = -1e9
    best, parents, reach = np.full(count, math.inf), np.zeros(count, int), np.zeros(count)
    waiting, at = np.arange(count) > 0, 0
    while waiting.any():
        closer = waiting & ((offered := gaps[at] + _FROM_THE_SOURCE * reach[at]) < best)
        best[closer], parents[closer] = offered[closer], at
        at = int(np.argmin(np.where(waiting, best, math.inf)))
        waiting[at], reach[at] = False, reach[parents[at]] + max(gaps[at, parents[at]], 0.0)
    for at, parent in enumerate(parents.tolist()[1:], 1):
        node, turn = nodes[at], at
        if gaps[at, parent] < 0:
            node |= nodes[min(at, parent)].get("pipe", {})
        while (
            gaps[at, parent] >= 0 and before is not None and (turn := int(before[parent, turn])) not in (parent, -9999)
        ):
            nodes.append({"kind": JUNCTION, "x": places[turn, 0], "y": places[turn, 1]})
            node["parent"], node = len(nodes) - 1, nodes[-1]
        node["parent"] = parent


def first_nodes(
    brief: Brief, terrain: Terrain, setting: Setting, lines: Records, count: int, is_paired: bool
) -> Records:
    """With about so many blocks, and room for more."""
    (x, y), blocks = brief.supply.place, list(_blocks(brief, setting, lines, count, is_paired))
    _into_shifts(blocks, int(setting.terms[0]["shifts"]))
    nodes: list[Node] = [{"kind": SOURCE, "x": x, "y": y, "level": brief.supply.level_m, "parent": -1}, *blocks]
    for main, (x, y), bore in stops_of(brief):
        pipe = {"resistance": resistance_of(brief, bore), "most_flow": most_flow(brief, bore)} if bore else {}
        nodes.append({"kind": ON_KEPT_MAIN, "main": main, "x": x, "y": y, "pipe": pipe})
    _into_a_tree(nodes, terrain)
    found = np.zeros(len(nodes) + 6 + min(len(blocks), 50), NODE)
    found["line"] = -1
    for record, node in zip(found, nodes, strict=False):
        for name in node.keys() - {"pipe"}:
            record[name] = node[name]
    return found
