"""Solve a block, emitter by emitter, and read its results. Everything is in SI."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from app.engine.blocks.block import Block, BlockLayout, Manifold
from app.engine.compiled import Floats, Indices, kernel
from app.engine.emitters.local_loss import local_loss_notices
from app.engine.findings import Notice
from app.engine.pipes.friction import friction_notices
from app.engine.pipes.network import Flows
from app.engine.pipes.newton import Tree
from app.engine.pipes.notices import outlet_notices, pipe_notices, unused_pipe_notices
from app.engine.pipes.outlets import SolvedOutlets
from app.engine.pipes.solution import InletHead, MeanFlow, solve_for_mean_flow
from app.engine.water import reynolds_number


class ByLateral(NamedTuple):
    """One value per lateral. `inlet_head_m` is the manifold's pressure at its take-off."""

    inlet_head_m: Floats
    inlet_flow_m3_per_s: Floats
    min_head_m: Floats
    max_head_m: Floats
    end_head_m: Floats
    min_flow_m3_per_s: Floats
    max_flow_m3_per_s: Floats


@kernel
def _nearest_rating(
    tree: Tree, heads: Floats, inlet_head: float, of_manifold: Floats, along_laterals: Floats
) -> tuple[int, float, float]:
    """The node whose segment comes nearest its rating, or −1 if none has one; its greater end's head; that rating."""
    worst, peak, rating = -1, 0.0, math.inf
    for run in range(len(tree.parents)):
        start, before = tree.starts[run], inlet_head if tree.parents[run] < 0 else heads[tree.parents[run]]
        ratings = of_manifold[start:] if start < len(of_manifold) else along_laterals
        for step in range(tree.starts[run + 1] - start):
            if max(before, heads[start + step]) - ratings[step] > peak - rating:
                worst, peak, rating = start + step, max(before, heads[start + step]), ratings[step]
            before = heads[start + step]
    return worst, peak, rating


class BlockSolution(SolvedOutlets):
    """The outlets come lateral by lateral, in the layout's order; those of lateral i start at `starts[i]`."""

    def __init__(self, layout: BlockLayout, flows: Flows) -> None:
        self.layout, self.flows, self.block, self.lateral = layout, flows, layout.block, layout.longest.lateral
        self.starts: Indices = np.concatenate(([0], np.cumsum(layout.counts)))
        self.outlet_count, self.inlet_head_m = int(self.starts[-1]), flows.inlet_head
        self.inlet_flow_m3_per_s = layout.network.inlet_flow(flows)
        all_outlets = self.outlet_count == len(flows.head) - layout.first
        self._nodes = slice(layout.first, None) if all_outlets else np.flatnonzero(layout.tree.outlet_k)
        self.pipe_head_m: Floats = flows.head - layout.tree.elevation  # by node
        self.head_m = self.at_outlets(self.pipe_head_m)
        if self.lateral.riser_m:
            self.head_m = self.head_m - self.lateral.riser_m
        self.flow_m3_per_s = self.at_outlets(flows.outflow)

    def at_outlets(self, by_node: Floats) -> Floats:
        return by_node[self._nodes]

    def lateral_of(self, outlet: int) -> int:
        return int(np.searchsorted(self.starts, outlet, side="right")) - 1

    def place_of(self, outlet: int) -> tuple[float, int | None]:
        lateral = self.lateral_of(outlet)
        distance = self.lateral.length_m(outlet - int(self.starts[lateral]) + 1) + float(self.layout.leads_m[lateral])
        return distance, int(self.layout.rows[lateral]) + 1

    def place_of_node(self, node: int) -> tuple[float, int]:
        layout = self.layout
        if node < layout.first:
            return float(layout.places[node]), 0
        lateral = int(np.searchsorted(layout.starts, node, side="right")) - 1
        distance = layout.leads_m[lateral] + layout.longest.distance[node - layout.starts[lateral]]
        return float(distance), int(layout.rows[lateral]) + 1

    @cached_property
    def by_lateral(self) -> ByLateral:
        layout, starts = self.layout, self.starts[:-1]
        return ByLateral(
            self.pipe_head_m[layout.row_nodes[layout.rows]],
            self.flows.flow[layout.starts[:-1]],
            np.minimum.reduceat(self.head_m, starts),
            np.maximum.reduceat(self.head_m, starts),
            self.head_m[self.starts[1:] - 1],
            np.minimum.reduceat(self.flow_m3_per_s, starts),
            np.maximum.reduceat(self.flow_m3_per_s, starts),
        )

    @property
    def manifold_velocity_m_per_s(self) -> Floats:
        """Just upstream of each of the manifold's nodes."""
        first = self.layout.first
        return self.flows.flow[:first] / (np.pi / 4 * self.flows.diameter[:first] ** 2)

    @property
    def area_m2(self) -> float:
        return self.outlet_count * self.lateral.spacing_m * self.block.lateral_spacing_m

    @cached_property
    def travel_time_s(self) -> float | None:
        """Time for water at the mean velocity to reach the last outlet of all. None if any lateral's end is dry."""
        layout, tree, flows = self.layout, self.layout.tree, self.flows
        if self.dry_outlets and self.is_dry[self.starts[1:] - 1].any():
            return None
        times = np.pi / 4 * tree.length
        with np.errstate(divide="ignore", invalid="ignore"):  # in place, as this is a large block's peak of memory
            times *= flows.diameter
            times *= flows.diameter
            times /= flows.flow
        branches = np.split(times[: layout.first], tree.starts[1:][tree.parents < 0][:-1])
        to_rows = np.concatenate([np.cumsum(branch) for branch in branches])[layout.row_nodes[layout.rows]]
        longest = float((to_rows + np.add.reduceat(times, layout.starts[:-1])).max())
        return longest if math.isfinite(longest) else None

    @cached_property
    def _rated(self) -> tuple[tuple[float, float, float], int] | None:
        layout, tree = self.layout, self.layout.tree
        pipes = self.block.manifold.pipes, self.lateral.pipes
        of_manifold, of_laterals = (
            [math.inf if each.rated_head_m is None else each.rated_head_m for each in side] for side in pipes
        )
        along = layout.longest.by_pipe(of_laterals)
        worst, peak, rating = _nearest_rating(
            tree, self.pipe_head_m, float(self.inlet_head_m), layout.by_pipe(of_manifold), along
        )
        if worst < 0:
            return None
        distance, row = self.place_of_node(worst)
        return (peak, rating, distance), row

    def rating_margin(self) -> tuple[float, float, float] | None:
        return self._rated[0] if self._rated else None

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(self._notices())

    def _notices(self) -> Iterator[Notice]:
        layout, flows, viscosity = self.layout, self.flows, self.lateral.viscosity_m2_per_s
        yield from outlet_notices(self)
        lowest = int(self.pipe_head_m.argmin())
        yield from pipe_notices(
            float(self.pipe_head_m[lowest]), self.place_of_node(lowest), *(self._rated or (None, None))
        )
        for law, nodes in (
            (self.block.manifold.friction, np.arange(layout.first)),
            (self.lateral.friction, layout.starts[:-1]),
        ):
            fastest = nodes[np.argmax(flows.flow[nodes] / flows.diameter[nodes])]
            state = float(flows.flow[fastest]), float(flows.diameter[fastest]), viscosity
            yield from friction_notices(law, *state)
        yield from local_loss_notices(self.lateral.emitter.local_loss, reynolds_number(*state))
        end = max(float(self.block.rows_m[-1]), self.block.manifold.feed_at_m)
        yield from unused_pipe_notices(self.block.manifold.pipe_changes, end, manifold=True)
        yield from unused_pipe_notices(self.lateral.pipe_changes, self.lateral.length_m(int(layout.counts.max())))
        if layout.outside_survey_m > self.block.manifold.spacing_m:
            yield Notice("beyond_survey", "length", layout.outside_survey_m)


def solve_layout(layout: BlockLayout, given: InletHead | MeanFlow) -> BlockSolution:
    if isinstance(given, InletHead):
        return BlockSolution(layout, layout.network.solve(given.head_m))
    return BlockSolution(layout, solve_for_mean_flow(layout.network, given, int(layout.counts.sum())))


def with_manifold(layout: BlockLayout, manifold: Manifold, inlet_head_m: float) -> BlockSolution:
    """The same laterals on other pipes, or fed elsewhere."""
    return solve_layout(BlockLayout(replace(layout.block, manifold=manifold), like=layout), InletHead(inlet_head_m))


def solve_block(block: Block, given: InletHead | MeanFlow) -> BlockSolution:
    """The inlet is the manifold's side of the valve. `check_lateral` holds the result against criteria too."""
    return solve_layout(BlockLayout(block), given)
