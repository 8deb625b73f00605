"""A solved shift. Everything is in SI."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.engine.blocks.solution import BlockSolution
from app.engine.compiled import Floats
from app.engine.pipes.network import Flows
from app.engine.systems.draws import Demand
from app.engine.systems.mains import HEAD_UNIT, SUCTION, MainsLayout
from app.engine.systems.pump import Duty, LeastHead, Pump, duty_of
from app.engine.systems.system import Shift, System, Valve

SHORT_M = 1e-4
"""A head within this of what is needed is enough."""


class ValveState(NamedTuple):
    """`open_head_m` is what would be left after it if it were wide open. `block` is None for a demand."""

    valve: Valve
    flow_m3_per_s: float
    inlet_head_m: float
    open_head_m: float
    outlet_head_m: float
    block: BlockSolution | None

    @property
    def is_starved(self) -> bool:
        return self.valve.set_head_m is not None and self.open_head_m < self.valve.set_head_m - SHORT_M

    @property
    def needed_head_m(self) -> float | None:
        """Where nothing else tells, a regulator's setting."""
        return self.valve.set_head_m if self.valve.needed_head_m is None else self.valve.needed_head_m

    @property
    def spare_head_m(self) -> float | None:
        """What its inlet could lose before it is short."""
        return None if self.needed_head_m is None else self.open_head_m - self.needed_head_m

    @property
    def is_short(self) -> bool:
        if isinstance(feeds := self.valve.feeds, Demand) and self.flow_m3_per_s < 0.999 * feeds.flow_m3_per_s:
            return True
        return self.needed_head_m is not None and self.outlet_head_m < self.needed_head_m - SHORT_M


class Budget(NamedTuple):
    """Where the source's head goes, on the way to a valve's weakest emitter or its demand. The parts add up to it."""

    lift: float
    suction: float
    head_unit: float
    mains: float
    valve: float
    regulator: float
    manifold: float
    lateral: float
    outlet: float


@dataclass(frozen=True)
class ShiftSolution:
    """`pump` is the source's, at the speed or the head that it has in this shift."""

    layout: MainsLayout
    shift: Shift
    pump: Pump | LeastHead | None
    flows: Flows
    valves: tuple[ValveState, ...]

    @property
    def system(self) -> System:
        return self.layout.system

    @property
    def flow_m3_per_s(self) -> float:
        return float(self.flows.flow[SUCTION])

    @property
    def duty(self) -> Duty | None:
        head = self.flows.inlet_head + self.layout.datum - self.system.source.head_m
        return duty_of(self.pump, self.flow_m3_per_s, head) if self.pump else None

    @property
    def suction_loss_m(self) -> float:
        return float(self.flows.inlet_head - self.flows.head[SUCTION])

    @property
    def head_unit_loss_m(self) -> float:
        return float(self.flows.head[SUCTION] - self.flows.head[HEAD_UNIT])

    @cached_property
    def pressure_m(self) -> Floats:
        """At the end of each of the layout's segments."""
        return self.flows.head[: self.layout.first] - self.layout.elevation

    @property
    def node_pressure_m(self) -> Floats:
        return self.pressure_m[self.layout.nodes]

    @cached_property
    def peak_m(self) -> Floats:
        """The greater of the pressures at each segment's two ends."""
        return np.maximum(self.pressure_m, self.pressure_m[np.maximum(self.layout.parents, 0)])

    @cached_property
    def velocity_m_per_s(self) -> Floats:
        return self.flows.velocity[: self.layout.first]

    @cached_property
    def travel_time_s(self) -> Floats:
        """From the head unit to each node, at the mean velocity. Infinite where nothing flows."""
        speeds, by_main = self.velocity_m_per_s.tolist(), []
        for main, segments in zip(self.system.mains, self.layout.segments, strict=True):
            pairs = zip(main.sections, segments, strict=True)
            by_main.append(sum(each.length_m / speeds[at] if speeds[at] > 0 else np.inf for each, at in pairs))
        return self.system.along(np.array(by_main))

    @property
    def weakest(self) -> ValveState:
        """The valve with the least to spare or, if no need is known, the least pressure."""
        return min(self.valves, key=lambda each: (each.spare_head_m is None, each.spare_head_m or 0, each.open_head_m))

    def budget(self, state: ValveState, start_m: float) -> Budget:
        """`start_m` is the elevation that the lift is counted from."""
        level = self.system.elevations_m[state.valve.node]
        mains = float(self.flows.head[HEAD_UNIT]) + self.layout.datum - level - state.inlet_head_m
        rise, manifold, lateral, outlet = 0.0, 0.0, 0.0, state.outlet_head_m
        if block := state.block:
            weakest = int(block.head_m.argmin())
            takeoff = block.flows.head[block.layout.row_nodes[block.layout.rows[block.lateral_of(weakest)]]]
            head, outlet = float(block.at_outlets(block.flows.head)[weakest]), block.min_head_m
            rise, manifold, lateral = head - outlet, block.inlet_head_m - float(takeoff), float(takeoff) - head
        valve = state.inlet_head_m - state.open_head_m, state.open_head_m - state.outlet_head_m
        losses = self.suction_loss_m, self.head_unit_loss_m, mains, *valve
        return Budget(level + rise - start_m, *losses, manifold, lateral, outlet)


def head_at_rest(system: System, shifts: list[ShiftSolution]) -> float:
    """The elevation that the water would rise to with every valve shut. A drive is taken at its top speed."""
    if isinstance(pump := system.source.pump, LeastHead):
        return system.source.head_m + pump.shut_off * max(each.duty.head_m for each in shifts if each.duty)
    return system.source.head_m + (pump.greatest_head_m if pump else 0.0)
