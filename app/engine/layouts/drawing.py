"""From the search's tables to manifolds, valves and mains on the map."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from app.engine.blocks.drawn import Path
from app.engine.compiled import Floats
from app.engine.farms.joints import Stretch, join
from app.engine.farms.manifolds import Sizes, telescoped
from app.engine.layouts.brief import Brief, DraftBlock
from app.engine.layouts.geometry import along, on_line, on_map, rows_of
from app.engine.layouts.keeping import in_rows
from app.engine.layouts.piping import BY_OWN_LINE, FLOW, STRAIGHT, is_kept_main
from app.engine.layouts.records import FAR_M, OVERHANG, UNUSED, VALVE, Record, Records, Setting, State
from app.engine.layouts.starting import kept_by_line

_NO_LEG_M = 0.3


class Drawing:
    """The state has been estimated with a station for each row."""

    def __init__(self, brief: Brief, setting: Setting, state: State) -> None:
        self.brief, self.setting, self.state, self.kept = brief, setting, state, kept_by_line(brief, state.lines)
        self.lines, self.nodes = state.lines.view(np.recarray), state.nodes.copy().view(np.recarray)
        self.fields = setting.fields.view(np.recarray)
        self.blocks = [self._block(self.nodes[at]) for at in self._outward(0) if self.nodes[at].kind == VALVE]

    def _outward(self, at: int) -> list[int]:
        """Each node, then what it feeds, the nearest first."""
        found, waiting, nodes = [], [at], self.nodes
        while waiting:
            found.append(at := waiting.pop())
            fed = np.flatnonzero((nodes.kind != UNUSED) & (nodes.parent == at)).tolist()
            waiting += sorted(fed, key=lambda each: -nodes.length[each])
        return found

    def _trench(self, index: int, start: float, end: float) -> Floats:
        line = self.lines[index]
        field, bends = self.fields[line.field], line.v[1 : line.count - 1]
        bends = bends[(bends > min(start, end) + 1e-6) & (bends < max(start, end) - 1e-6)][:: 1 if start < end else -1]
        return np.array([on_map(field, along(line, field.spacing, v)[0], v) for v in (start, *bends, end)])

    def _sizes(self, node: Record, rows: Floats, rows_m: Floats, feed_m: float) -> Sizes:
        steps = self.state.takes["size"][node.line, np.clip(rows.round().astype(int), node.first, node.last)]
        sizes = self.setting.manifold_sizes
        return telescoped(rows_m, feed_m, lambda branch: steps[branch], sizes["choice"], sizes["cost"])

    def _block(self, node: Record) -> DraftBlock:
        line, kept = self.lines[node.line], self.kept.get(node.line)
        field, valve = self.fields[line.field], np.array([node.x, node.y])
        if kept is not None and line.is_kept:
            block = self.brief.kept_blocks[kept]
            path, reach, rows_m = block.drawn.path, block.reach_m, block.drawn.rows_m
            rows = in_rows(self.brief.plantings[line.field].rows[0], block.drawn.takeoffs)[1]
            node.x, node.y = valve = path.at([path.nearest(valve)])[0]
        else:
            v, kept = node.v if node.is_pinned else on_line(line, node.v), kept if node.is_pinned else None
            start, end = min(v, node.first - OVERHANG), max(v, node.last + OVERHANG)
            path, rows = Path(self._trench(node.line, start, end)), np.arange(node.first, node.last + 1.0)
            rows_m = np.array([along(line, field.spacing, each)[1] for each in (start, *rows)])
            rows_m = rows_m[1:] - rows_m[0]
            left, right = (math.inf if each >= FAR_M else float(each) for each in (line.forward, line.back))
            reach = right, left
        sizes = self._sizes(node, rows, rows_m, path.nearest(valve))
        choice = int(self.setting.valve_sizes[node.valve]["choice"])
        return DraftBlock(int(line.field), path.points, valve, reach, int(node.shift), sizes, choice, kept)

    def _legs(self) -> Iterator[Floats]:
        """Each straight one, those that carry most first."""
        flows = self.state.by_shift[:, :, FLOW].sum(axis=1)
        for at in sorted(self._outward(0)[1:], key=lambda each: -flows[each]):
            node, parent = self.nodes[at], self.nodes[self.nodes[at].parent]
            if is_kept_main(node, parent):
                continue
            points = np.empty((0, 2))
            if node.way != STRAIGHT:
                own = node if node.way == BY_OWN_LINE else parent
                points = self._trench(own.line, on_line(self.lines[own.line], own.v), node.turn_v)
                points = points[::-1] if own is node else points
            for leg in pairwise(_plain(np.vstack(([parent.x, parent.y], points, [node.x, node.y])))):
                if math.dist(*leg) > _NO_LEG_M:
                    yield np.array(leg)

    def mains(self) -> list[Floats]:
        kept, valves = [each.path for each in self.brief.kept_mains], np.array([each.valve for each in self.blocks])
        found = list(self._legs())
        for _ in range(3):
            found, had_loops = _as_a_tree(kept, found, self.brief.supply.place, valves)
            if not had_loops:
                break
        return found


def _plain(points: Floats) -> Floats:
    return shapely.get_coordinates(shapely.LineString(points).simplify(0.05))


def _as_a_tree(
    kept: Sequence[Path], new: Sequence[Floats], source: Floats, valves: Floats
) -> tuple[list[Floats], bool]:
    """The new mains less what would close a loop or lead nowhere. Each runs on wherever it has most valves ahead.

    Pipes that share a trench meet at each other's ends, so all but one of them close a loop.
    """
    paths = [*kept, *map(Path, new)]
    joined, around = join(paths, [[] for _ in paths], source, valves), defaultdict[int, list[Stretch]](list)
    for each in joined.stretches:
        around[each.from_node].append(each)
        around[each.to_node].append(Stretch(each.main, each.to_m, each.from_m, each.to_node, each.from_node))
    order, onward = [(0, -1)], dict[int, list[Stretch]]()
    for node, before in order:
        onward[node] = [each for each in around[node] if each.to_node != before]
        order += [(each.to_node, node) for each in onward[node]]
    ahead = {node: joined.valve_nodes.count(node) for node in onward}
    for node, before in order[:0:-1]:
        ahead[before] += ahead[node]
    places = dict(zip(joined.valve_nodes, valves, strict=True)) | {0: source}
    mains, ending = list[list[Floats]](), dict[int, list[Floats]]()
    for node, _ in order:
        for each in sorted(onward[node], key=lambda it: -ahead[it.to_node]):
            points = paths[each.main].between(*sorted(each[1:3]))[:: 1 if each.from_m < each.to_m else -1]
            start, end = places.setdefault(node, points[0]), places.setdefault(each.to_node, points[-1])
            if each.main >= len(kept) and ahead[each.to_node]:
                if (main := ending.pop(node, None)) is None:
                    mains.append(main := [start])
                main += [*points[1:-1], end]
                ending[each.to_node] = main
    found = [_plain(np.array(each)) for each in mains]
    return [each for each in found if Path(each).length_m > _NO_LEG_M], bool(joined.loops)


def longest_block(lines: Records) -> int:
    """In rows."""
    return max(last - first + 1 for first, last in map(rows_of, lines.view(np.recarray)))
