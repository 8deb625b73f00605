"""Solve a shift from the water to the last emitter. Everything is in SI.

The tree solver does all of it, at two levels. The mains are a tree whose outlets follow each block's curve of flow
against head, as far as that is known. Each block is then solved at the head that it got, which adds an exact point and
slope to its curve, until the heads stay put. Every curve only rises, so the mains always have one answer.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from app.engine.blocks.solution import BlockSolution
from app.engine.compiled import Floats
from app.engine.emitters.law import OPENING_BAND_M
from app.engine.findings import ConvergenceError, DesignError
from app.engine.pipes.network import MAX_INLET_HEAD_M, Flows, Network
from app.engine.pipes.newton import HEAD_TOLERANCE_M
from app.engine.systems.draws import BlockDraw, Demand, solve_blocks
from app.engine.systems.mains import SUCTION, MainsLayout, with_curves
from app.engine.systems.pump import LeastHead, Pump
from app.engine.systems.solution import ShiftSolution, ValveState
from app.engine.systems.system import Shift, System, Valve

_HEAD_TOLERANCE_M, _FLOW_TOLERANCE = 1e-5, 1e-6
_UNMOVED_M = _HEAD_TOLERANCE_M / 2  # a block that is known so near its head is not solved again
_TRICKLE_M3_PER_S = 1e-10
_PLAIN_ROUNDS, _EXACTING_ROUNDS, _MOST_ROUNDS = 4, 15, 80
_USUAL_HEAD_M = 10.0
_SURVEYED_SHARES = 0.08, 0.25, 0.55, 1.0, 1.7
AnyPump = Pump | LeastHead | None


def _usual_head(valve: Valve, draw: BlockDraw) -> float:
    if valve.set_head_m is not None:
        return valve.set_head_m
    return max(valve.needed_head_m or _USUAL_HEAD_M, draw.dry_below_m + 1)


def planned_flows(valves: Sequence[Valve]) -> Floats:
    """What each draws at its setting, or with the head that it needs."""
    blocks = [(each.feeds, _usual_head(each, each.feeds)) for each in valves if isinstance(each.feeds, BlockDraw)]
    solved = iter(solve_blocks(blocks))
    return np.array(
        [
            each.feeds.flow_m3_per_s if isinstance(each.feeds, Demand) else next(solved).inlet_flow_m3_per_s
            for each in valves
        ]
    )


def survey(valves: Sequence[Valve]) -> None:
    """Solve their blocks over a wide range of heads, after which a rough solution is within about a percent."""
    for valve in valves:
        if isinstance(draw := valve.feeds, BlockDraw):
            reach = _usual_head(valve, draw) - draw.dry_below_m
            shares = (each for each in _SURVEYED_SHARES if each < 1 or valve.set_head_m is None)
            for share in shares:
                draw.learn(draw.dry_below_m + share * reach)


class _Open:
    """The mains with a shift's valves open."""

    def __init__(self, layout: MainsLayout, shift: Shift) -> None:
        self.layout, self.shift, self.source = layout, shift, layout.system.source
        self.valves = [layout.system.valves[index] for index in shift.valves]
        outlets = [(each.node, each.resistance) for each in self.valves]
        self.tree = layout.tree([*outlets, (self.source.node, 0.0)] if self.source.drawn_m3_per_s else outlets)
        self.leaves = slice(layout.first, layout.first + len(self.valves))
        self.base = self.source.head_m - layout.datum
        self.heads: dict[int, float] = {}  # after each block's valve, in the last round
        self.blocks = {at: each.feeds for at, each in enumerate(self.valves) if isinstance(each.feeds, BlockDraw)}

    def network(self) -> Network:
        first = ((draw, self.valves[at]) for at, draw in self.blocks.items())
        solve_blocks(
            (draw, _usual_head(valve, draw))
            for draw, valve in first
            if not (draw.is_known if valve.set_head_m is None else draw.has(valve.set_head_m))
        )
        drawn = [Demand(self.source.drawn_m3_per_s).knots()] if self.source.drawn_m3_per_s else []
        return with_curves(
            self.tree,
            [*(each.feeds.knots(each.set_head_m, self.heads.get(at)) for at, each in enumerate(self.valves)), *drawn],
        )

    def _root(self, network: Network, excess: Callable[[Flows], float], guess: float) -> Flows:
        flows = network.solve_for(excess, guess)
        if flows.inlet_head >= MAX_INLET_HEAD_M:
            raise DesignError("head_too_high", "head", limit=MAX_INLET_HEAD_M)
        return flows

    def _least_head(self, network: Network) -> float:
        """That a pump must add for every valve and node to have what it needs, with the margin."""
        system, margin = self.layout.system, self.source.margin
        wanted = np.full(len(self.tree.length), -np.inf)
        wanted[np.delete(self.layout.nodes, self.source.node)] = system.least_head_m * (1 + margin)
        aims = (each.aim_m(margin) for each in self.valves)
        wanted[self.leaves] = [-np.inf if aim is None else max(aim, OPENING_BAND_M) for aim in aims]
        wanted += self.tree.elevation

        unpumped = self.base - self.source.spare_head_m

        def excess(flows: Flows) -> float:
            return min(float((flows.head - wanted).min()), flows.inlet_head - unpumped)

        return self._root(network, excess, max(float(wanted.max()), unpumped)).inlet_head - unpumped

    def _slowed(self, network: Network, pump: Pump) -> Pump:
        try:
            head = self._least_head(network)
        except DesignError as error:
            if error.code != "head_too_high":
                raise
            return pump
        return pump.slowed_to(float(network.solve(self.base + head).flow[SUCTION]), head)

    def balanced(self, pump: AnyPump) -> tuple[AnyPump, Flows]:
        """With the blocks' curves as they are known."""
        network = self.network()
        if isinstance(pump, LeastHead):
            pump = pump if pump.head_m is not None else replace(pump, head_m=self._least_head(network))
            return pump, network.solve(self.base + (pump.head_m or 0.0))
        if pump is None:
            return pump, network.solve(self.base)
        if pump.variable_speed:
            pump = self._slowed(network, pump)
        running = pump

        def excess(flows: Flows) -> float:
            return flows.inlet_head - self.base - running.head_at(float(flows.flow[SUCTION]))

        # From its head with no flow, as it starts: one whose curve has a hump may never get over that.
        return pump, self._root(network, excess, self.base + pump.head_at(0.0))

    def solution(self, pump: AnyPump, flows: Flows, blocks: dict[int, BlockSolution]) -> ShiftSolution:
        pressure, states = flows.head - self.tree.elevation, []
        for at, valve in enumerate(self.valves):
            leaf, block = self.layout.first + at, blocks.get(at)
            wide_open = float(pressure[leaf])
            after = wide_open if valve.set_head_m is None else min(wide_open, valve.set_head_m)
            flow = block.inlet_flow_m3_per_s if block else float(flows.flow[leaf])
            states.append(ValveState(valve, flow, float(pressure[self.tree.parents[leaf]]), wide_open, after, block))
        return ShiftSolution(self.layout, self.shift, pump, flows, tuple(states))

    def solve(self, pump: AnyPump) -> ShiftSolution:
        blocks: dict[int, BlockSolution] = {}
        for done in range(_MOST_ROUNDS):
            running, flows = self.balanced(pump)
            found = self.solution(running, flows, blocks)
            self.heads = heads = {at: found.valves[at].outlet_head_m for at in self.blocks}
            drawn = flows.flow[self.leaves]
            for at in () if done else self.blocks:
                if known := self.blocks[at].kept(heads[at], _UNMOVED_M):
                    blocks[at] = known
            if not (moved := [at for at in self.blocks if not _agrees(blocks.get(at), heads[at], drawn[at], done)]):
                return self.solution(running, flows, blocks)
            blocks = blocks | dict(zip(moved, solve_blocks((self.blocks[at], heads[at]) for at in moved), strict=True))
            if all(_agrees(blocks[at], heads[at], drawn[at], done) for at in moved):
                return self.solution(running, flows, blocks)
            for at in moved if done >= _PLAIN_ROUNDS else ():
                self.blocks[at].halve_around(heads[at])
        raise ConvergenceError("the blocks' flows did not settle")


def _agrees(block: BlockSolution | None, head: float, flow: float, rounds: int) -> bool:
    """On the brink of opening, a block is so steep that its tolerance in head hides more flow than is asked here."""
    if block is None or abs(block.inlet_head_m - head) > _HEAD_TOLERANCE_M:
        return False
    hidden = block.flows.gain * HEAD_TOLERANCE_M * (rounds >= _EXACTING_ROUNDS)
    return abs(block.inlet_flow_m3_per_s - flow) <= _FLOW_TOLERANCE * flow + _TRICKLE_M3_PER_S + hidden


def solve_shift(layout: MainsLayout, shift: Shift, pump: AnyPump) -> ShiftSolution:
    return _Open(layout, shift).solve(pump)


def rough_shift(layout: MainsLayout, shift: Shift, pump: AnyPump) -> ShiftSolution:
    """On the blocks' curves alone, for choosing among many cases. No valve has its `block`."""
    opened = _Open(layout, shift)
    return opened.solution(*opened.balanced(pump), {})


def system_curve(layout: MainsLayout, shift: Shift, heads_m: Sequence[float]) -> list[float]:
    """The flow that the shift draws with each head added at the source, on the blocks' curves alone."""
    opened = _Open(layout, shift)
    network = opened.network()
    return [float(network.solve(opened.base + head).flow[SUCTION]) for head in heads_m]


def solve_system(system: System) -> list[ShiftSolution]:
    """Every shift, with every emitter. Raises `ConvergenceError` rather than guess."""
    layout, pump = MainsLayout(system), system.source.pump
    found = [solve_shift(layout, shift, pump) for shift in system.shifts]
    if isinstance(pump, LeastHead) and not pump.variable_speed:
        for_all = max((each.pump for each in found if isinstance(each.pump, LeastHead)), key=lambda it: it.head_m or 0)
        for index, shift in enumerate(system.shifts):
            found[index] = found[index] if found[index].pump == for_all else solve_shift(layout, shift, for_all)
    return found
