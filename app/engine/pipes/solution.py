"""Solve a lateral, and read the results that a designer asks for. Everything is in SI."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.engine.compiled import Floats
from app.engine.emitters.local_loss import local_loss_notices
from app.engine.findings import ConvergenceError, DesignError, Notice
from app.engine.pipes.friction import friction_notices
from app.engine.pipes.lateral import Lateral, Layout
from app.engine.pipes.network import Flows, Network
from app.engine.pipes.notices import outlet_notices, pipe_notices, unused_pipe_notices
from app.engine.pipes.outlets import SolvedOutlets
from app.engine.water import reynolds_number


@dataclass(frozen=True)
class InletHead:
    """The pressure head in the pipe at the inlet."""

    head_m: float


@dataclass(frozen=True)
class EndHead:
    """The pressure head at the last outlet."""

    head_m: float


@dataclass(frozen=True)
class MeanFlow:
    """The mean flow of the outlets. Where many inlet heads give it, the lowest is taken."""

    flow_m3_per_s: float

    def __post_init__(self) -> None:
        if not self.flow_m3_per_s > 0:
            raise ValueError(f"a mean flow must be above zero, not {self.flow_m3_per_s}")


Given = InletHead | EndHead | MeanFlow


class LateralSolution(SolvedOutlets):
    """A solved lateral. Arrays hold one value per outlet; pipe figures are those just upstream of it."""

    def __init__(self, layout: Layout, flows: Flows, outlet_count: int) -> None:
        self.layout, self.flows = layout, flows
        self.lateral, self.outlet_count = layout.lateral, outlet_count
        self._nodes = nodes = layout.outlets[:outlet_count]
        self.inlet_head_m = flows.inlet_head
        self.inlet_flow_m3_per_s = float(flows.flow[0])
        self.length_m = self.lateral.length_m(outlet_count)
        self.head_m = flows.head[nodes] - layout.elevation[nodes] - self.lateral.riser_m
        self.flow_m3_per_s = flows.outflow[nodes]

    @property
    def distance_m(self) -> Floats:
        return self.layout.distance[self._nodes]

    @property
    def elevation_m(self) -> Floats:
        return self.layout.elevation[self._nodes] + self.layout.inlet_elevation

    @property
    def pipe_flow_m3_per_s(self) -> Floats:
        return self.flows.flow[self._nodes]

    @property
    def velocity_m_per_s(self) -> Floats:
        return self.flows.velocity[self._nodes]

    @property
    def friction_loss_m(self) -> Floats:
        """Summed from the inlet."""
        return np.cumsum(self.flows.friction_loss)[self._nodes]

    @property
    def local_loss_m(self) -> Floats:
        """Summed from the inlet."""
        return np.cumsum(self.flows.local_loss)[self._nodes]

    def at_outlets(self, by_node: Floats) -> Floats:
        return by_node[self._nodes]

    def place_of(self, outlet: int) -> tuple[float, int | None]:
        return float(self.layout.distance[self._nodes[outlet]]), None

    def rating_margin(self) -> tuple[float, float, float] | None:
        return self.layout.rating_margin(self.flows)

    @property
    def travel_time_s(self) -> float | None:
        """Time for water at the mean velocity to reach the last outlet. None if that outlet is dry."""
        velocity = self.flows.velocity
        if self.is_dry[-1] or velocity[-1] <= 0:
            return None
        return float(np.sum(np.diff(self.layout.distance[: len(velocity)], prepend=0) / velocity))

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(_notices(self))


def solve_for_mean_flow(network: Network, given: MeanFlow, outlet_count: int) -> Flows:
    # A hair under, so that a compensating line asked for its own rated flow has a root. The worst outlet alone goes
    # short by it, so it must be too little to show in that outlet's pressure.
    wanted = given.flow_m3_per_s * outlet_count * (1 - max(1e-7 / outlet_count, 1e-12))
    flows = network.solve_for(lambda tried: network.inlet_flow(tried) / wanted - 1, guess=10.0)
    if (reached := network.inlet_flow(flows)) < wanted:
        raise DesignError("mean_flow_out_of_reach", "flow", given.flow_m3_per_s, reached / outlet_count)
    return flows


def solve_lateral(lateral: Lateral, outlet_count: int, given: Given) -> LateralSolution:
    """Solve a lateral outlet by outlet. Raises `DesignError` if no inlet head gives what was asked for."""
    layout = Layout(lateral, outlet_count)
    network = layout.network()
    if isinstance(given, InletHead):
        flows = network.solve(given.head_m)
    elif isinstance(given, EndHead):
        lift = float(layout.elevation[-1]) + lateral.riser_m
        flows = network.solve_for(lambda tried: tried.head[-1] - lift - given.head_m, guess=given.head_m + lift)
        if (reached := float(flows.head[-1]) - lift) < given.head_m:
            raise DesignError("end_pressure_out_of_reach", "head", given.head_m, max(reached, 0.0))
        if reached > given.head_m + 0.1:  # in swelling pipe, down a fall of hundreds of metres
            raise ConvergenceError("the end pressure leaps with the least change at the inlet")
    else:
        flows = solve_for_mean_flow(network, given, outlet_count)
    return LateralSolution(layout, flows, outlet_count)


def _notices(solution: LateralSolution) -> Iterator[Notice]:
    yield from outlet_notices(solution)
    places, heads = solution.layout.pipe_heads(solution.flows)
    lowest = int(np.argmin(heads))
    yield from pipe_notices(float(heads[lowest]), (float(places[lowest]), None), solution.rating_margin())
    lateral, flows = solution.lateral, solution.flows
    fastest = int(np.argmax(flows.flow / flows.diameter))
    state = float(flows.flow[fastest]), float(flows.diameter[fastest]), lateral.viscosity_m2_per_s
    yield from friction_notices(lateral.friction, *state)
    yield from local_loss_notices(lateral.emitter.local_loss, reynolds_number(*state))
    yield from unused_pipe_notices(lateral.pipe_changes, lateral.length_m(solution.outlet_count))
