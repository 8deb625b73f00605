"""What a valve feeds, as the mains see it: a flow that grows with the head after the valve. Everything is in SI."""

import bisect
import copy
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from app.engine.blocks.block import BlockLayout
from app.engine.blocks.solution import BlockSolution
from app.engine.checkpoints import checkpoint
from app.engine.cores import on_all_cores
from app.engine.emitters.law import OPENING_BAND_M
from app.engine.pipes import newton
from app.engine.pipes.network import Flows

Knot = tuple[float, float, float]
"""A head, the flow there, and its slope."""
_CLOSEST_M = 1e-9
_SPREAD_KNOTS, _KNOTS_BESIDE = 24, 6
_NEAR = 0.5


def _level_after(knots: Sequence[Knot]) -> list[Knot]:
    head, flow, _ = knots[-1]
    return [*knots, (head + _CLOSEST_M, flow, 0.0)]


def _room(block: BlockSolution) -> float:
    """How far its weakest emitter is from the corner where it opens, near which a start is of no use."""
    return block.min_net_head_m - block.lateral.emitter.closing_head_m - OPENING_BAND_M


@dataclass(frozen=True)
class Demand:
    """A fixed flow, above zero. Like any outlet, it gives nothing without pressure."""

    flow_m3_per_s: float

    def knots(self, ceiling: float | None = None, near: float | None = None) -> list[Knot]:
        flow = self.flow_m3_per_s
        return _level_after([(0.0, 0.0, 0.0), (OPENING_BAND_M, flow, flow / OPENING_BAND_M)])


class BlockDraw:
    """A block's flow at every inlet head at which it has been solved. Valves with like blocks may share one."""

    def __init__(self, layout: BlockLayout) -> None:
        self.layout, tree = layout, layout.tree
        law = tree.laws[-1]
        opening = law[newton.RISER] + law[newton.BACKPRESSURE] + law[newton.CLOSING]
        levels, outlets = tree.elevation[layout.first :], tree.outlet_k[layout.first :]
        lowest = levels.min() if len(levels) == layout.counts.sum() else levels.min(where=outlets > 0, initial=math.inf)
        self.dry_below_m = float(lowest + opening)
        self._knots: list[Knot] = []
        self._kept: dict[float, BlockSolution] = {}
        self.room = 2
        """How many of its solutions are kept."""

    @property
    def is_known(self) -> bool:
        return bool(self._knots)

    def _count_to(self, head: float) -> int:
        return bisect.bisect(self._knots, (head + _CLOSEST_M, math.inf, math.inf))

    def knots(self, ceiling: float | None = None, near: float | None = None) -> list[Knot]:
        """Behind a regulator the flow grows no more from `ceiling` on, at which it must have been solved.

        Of the many that like blocks gather, it gives some over the whole range, and all those beside the head `near`.
        """
        count = len(self._knots) if ceiling is None else self._count_to(ceiling)
        middle = count if near is None else self._count_to(near)
        beside = range(max(middle - _KNOTS_BESIDE, 0), min(middle + _KNOTS_BESIDE, count))
        found = [(self.dry_below_m, 0.0, 0.0)]
        for at in sorted({*range(count - 1, -1, -1 - count // _SPREAD_KNOTS), *beside}):
            head, flow, slope = self._knots[at]
            found.append((head, max(flow, found[-1][1]), slope))
        return found if ceiling is None or len(found) == 1 else _level_after(found)

    def has(self, head: float) -> bool:
        """Whether its flow there is known exactly."""
        count = self._count_to(head)
        return head <= self.dry_below_m or (count > 0 and self._knots[count - 1][0] >= head - _CLOSEST_M)

    def kept(self, head: float, within: float = 0.0) -> BlockSolution | None:
        return self._kept.get(head) or next((it for at, it in self._kept.items() if abs(at - head) < within), None)

    def fork(self, *solutions: BlockSolution) -> "BlockDraw":
        """One that knows this curve and keeps only these, and from now on learns apart from this."""
        other = copy.copy(self)
        other._knots, other._kept = self._knots.copy(), {each.inlet_head_m: each for each in solutions}
        for each in solutions:
            other._add(each)
        return other

    def _add(self, solution: BlockSolution) -> None:
        head = solution.inlet_head_m
        if solution.inlet_flow_m3_per_s > 0 and not self.has(head):
            bisect.insort(self._knots, (head, solution.inlet_flow_m3_per_s, solution.flows.gain))
        elif not solution.inlet_flow_m3_per_s and not any(each[0] <= head for each in self._knots):
            self.dry_below_m = max(self.dry_below_m, head)

    def note(self, flows: Flows) -> BlockSolution:
        self._kept[flows.inlet_head] = solution = BlockSolution(self.layout, flows)
        self._add(solution)
        if len(self._kept) > self.room:
            del self._kept[next(iter(self._kept))]
        return solution

    def solve(self, head: float) -> Flows:
        """From the nearest solution that is kept, if that is near. It changes nothing, so any thread may call it."""
        near, start = min(self._kept.values(), key=lambda each: abs(each.inlet_head_m - head), default=None), None
        if near and near.inlet_flow_m3_per_s and abs(rise := head - near.inlet_head_m) < _NEAR * _room(near):
            start = near.flows.flow * (1 + near.flows.gain * rise / near.inlet_flow_m3_per_s)
        return self.layout.network.solve(head, with_gain=True, start=start)

    def learn(self, head: float) -> None:
        """Add a knot, and keep no solution."""
        if not self.has(head):
            self._add(BlockSolution(self.layout, self.solve(head)))

    def halve_around(self, head: float) -> None:
        """A corner between two knots would otherwise be crept up to."""
        heads = [each[0] for each in self.knots(near=head)]
        below, above = (each for each in heads if each < head), (each for each in heads if each > head)
        for other in max(below, default=head), min(above, default=head):
            self.learn((head + other) / 2)


def solve_blocks(asked: Iterable[tuple[BlockDraw, float]]) -> list[BlockSolution]:
    """Each at its inlet head, on all the cores."""
    asked = list(asked)
    found = {each: solution for each in asked if (solution := each[0].kept(each[1]))}
    jobs = list(dict.fromkeys(each for each in asked if each not in found))
    sizes = [len(draw.layout.tree.length) for draw, _ in jobs]
    checkpoint(sum(sizes))
    solved = on_all_cores(lambda job: job[0].solve(job[1]), jobs, sizes)
    found |= {job: job[0].note(flows) for job, flows in zip(jobs, solved, strict=True)}
    return [found[each] for each in asked]
