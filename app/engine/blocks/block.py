"""A block: what it is made of, and the tree that stands for it. Everything is in SI."""

import copy
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from app.engine.blocks.drawn import Drawn, spread_out
from app.engine.blocks.ground import Ground
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats, Indices, kernel
from app.engine.findings import DesignError
from app.engine.pipes.friction import FrictionLaw, SmoothPipe
from app.engine.pipes.lateral import Lateral, Layout, Pipe, PipeChange
from app.engine.pipes.network import Network, law_row
from app.engine.pipes.newton import NO_SOIL, Tree
from app.engine.pipes.swelling import piece_ends
from app.engine.pipes.terrain import MAX_RELIEF_M, Slope, Terrain

MAX_EMITTERS = 1_000_000
SAME_PLACE_M = 1e-6


@dataclass(frozen=True, kw_only=True)
class Manifold:
    """Every distance, those of `pipe_changes` and `terrain` too, runs from its start, wherever the valve is.

    `takeoff_k` is the loss where each lateral leaves it, in velocity heads of that lateral.
    """

    pipe: Pipe
    spacing_m: float
    first_lateral_m: float | None = None
    feed_at_m: float = 0.0
    pipe_changes: tuple[PipeChange, ...] = ()
    terrain: Terrain = field(default_factory=Slope)
    friction: FrictionLaw = field(default_factory=SmoothPipe)
    takeoff_k: float = 0.0

    @property
    def pipes(self) -> tuple[Pipe, ...]:
        return (self.pipe, *(change.pipe for change in self.pipe_changes))


@dataclass(frozen=True, kw_only=True)
class Block:
    """Each row's count of outlets on the right of the manifold and, if there are any, on its left. 0 is no lateral.

    The lateral's slope is that to the right, and the ground carries on to the left. `ground` replaces both terrains.
    Each count stands for `laterals_per_row` like laterals on the row's line, each with its own take-off.
    One that is `drawn` has its rows and its ground from a map, and the manifold's spacing is that across the rows.
    """

    lateral: Lateral
    manifold: Manifold
    right_counts: tuple[int, ...]
    left_counts: tuple[int, ...] = ()
    ground: Ground | None = None
    laterals_per_row: int = 1
    drawn: Drawn | None = None

    def __post_init__(self) -> None:
        if self.laterals_per_row < 1:
            raise ValueError("a row needs one lateral or more")
        if len(self.left_counts) not in (0, len(self.right_counts)) or min(self.right_counts + self.left_counts) < 0:
            raise ValueError("both sides need a count of zero or more for every row")
        if any(self.left_counts) and not (self.ground or isinstance(self.lateral.terrain, Slope)):
            raise ValueError("a profile describes one side only")

    @cached_property
    def rows_m(self) -> Floats:
        if self.drawn:
            return self.drawn.rows_m
        manifold = self.manifold
        first = manifold.spacing_m if manifold.first_lateral_m is None else manifold.first_lateral_m
        return first + manifold.spacing_m * np.arange(len(self.right_counts), dtype=float)

    @property
    def lateral_spacing_m(self) -> float:
        """The width of ground that one lateral waters: its share of its row's."""
        return self.manifold.spacing_m / self.laterals_per_row


def _laid_out(block: Block, outlet_count: int) -> Layout:
    return Layout(replace(block.lateral, lateral_spacing_m=block.lateral_spacing_m), outlet_count)


@kernel
def _repeated(first: Floats, values: Floats, sizes: Indices) -> Floats:
    """After the `first`, so many of the values for each size."""
    found, at = np.empty(len(first) + sizes.sum()), np.uint64(len(first))
    found[: len(first)] = first
    for size in sizes:
        for step in range(np.uint64(size)):
            found[at + np.uint64(step)] = values[step]
        at += np.uint64(size)
    return found


class BlockLayout:
    """A block's tree: the manifold's one or two branches, then the laterals row by row, the right before the left.

    Laterals that share a row and a side follow one another, and each is a run of its own.
    `like` is a layout that differs only in the manifold's pipes and feed, whose laterals are then taken over.
    """

    def __init__(self, block: Block, like: "BlockLayout | None" = None) -> None:
        self.block, manifold, lateral = block, block.manifold, block.lateral
        by_side = np.column_stack((block.right_counts, block.left_counts or np.zeros(len(block.right_counts), int)))
        counts = np.repeat(by_side, block.laterals_per_row)
        if not 1 <= counts.sum() <= MAX_EMITTERS:
            raise DesignError("emitter_count", "number", int(counts.sum()), MAX_EMITTERS)
        checkpoint(int(counts.sum()))  # before its memory is taken
        present = np.flatnonzero(counts)
        rows, sides, in_row = np.unravel_index(present, (*by_side.shape, block.laterals_per_row))
        self.rows: Indices = rows
        self.sides: Indices = 1 - 2 * sides  # 1 on the right
        self.in_row: Indices = in_row  # from 0, among those of its row and side
        self.counts: Indices = counts[present]
        self.longest: Layout = like.longest if like else _laid_out(block, int(counts.max()))
        self.sizes: Indices = self.longest.outlets[self.counts - 1] + 1  # in nodes
        self.leads_m: Floats = block.drawn.leads_of(rows, self.sides) if block.drawn else np.zeros(len(rows))

        branches = self._branches()
        self.first = sum(map(len, branches))
        self.places: Floats = np.concatenate(branches)  # of the manifold's nodes
        upstream = np.concatenate([[manifold.feed_at_m, *branch[:-1]] for branch in branches])
        changes = [change.from_m for change in manifold.pipe_changes]
        self.pipe_index: Indices = np.searchsorted(changes, (self.places + upstream) / 2, side="right")
        order = np.argsort(self.places)
        self.row_nodes: Indices = order[np.searchsorted(self.places[order], block.rows_m)]
        self.starts: Indices = self.first + np.concatenate(([0], np.cumsum(self.sizes)))  # of the laterals

        levels, self.outside_survey_m = self.levels_along_manifold(np.append(self.places, manifold.feed_at_m))
        self.inlet_elevation = float(levels[-1])
        own, blank = self.longest.tree, np.zeros(self.first)

        def joined(of_manifold: Floats, name: str) -> Floats:
            if like:
                return np.concatenate((of_manifold, getattr(like.tree, name)[like.first :]))
            return self._after(of_manifold, getattr(own, name))

        of_manifold = law_row(manifold.friction, lateral.viscosity_m2_per_s, lateral.emitter, lateral.riser_m)
        self.tree: Tree = Tree(
            starts=np.concatenate(([0, len(branches[0])][: len(branches)], self.starts)),
            parents=np.concatenate(([-1] * len(branches), self.row_nodes[self.rows])),
            law_rows=np.repeat([0, 1], [len(branches), len(present)]),
            end_flows=np.zeros(len(branches) + len(present)),
            laws=np.array([of_manifold, own.laws[0]]),
            length=joined(np.abs(self.places - upstream), "length"),
            diameter=joined(self.by_pipe([pipe.inner_diameter_m for pipe in manifold.pipes]), "diameter"),
            elevation=joined(levels[:-1] - levels[-1], "elevation"),
            loss_k=joined(blank, "loss_k"),
            outlet_k=joined(blank, "outlet_k"),
            soil_resistance=joined(blank, "soil_resistance") if len(own.soil_resistance) else NO_SOIL,
        )
        if like:
            self.tree.elevation[self.first :] += like.inlet_elevation - self.inlet_elevation
            self.outside_survey_m = like.outside_survey_m
        else:
            self.tree.loss_k[self.starts[:-1]] += manifold.takeoff_k
            self.tree.length[self.starts[:-1]] += self.leads_m
            self._lay_laterals_on_the_ground()
        swelling = None
        if any(pipe.swelling_per_m for pipe in (*manifold.pipes, *lateral.pipes)):
            of_laterals = self.longest.by_pipe([pipe.swelling_per_m for pipe in lateral.pipes])
            swelling = self._after(self.by_pipe([pipe.swelling_per_m for pipe in manifold.pipes]), of_laterals)
        self.network = Network(self.tree, swelling)

    def refitted(self, lateral: Lateral, takeoff_k: float) -> "BlockLayout":
        """With a lateral that differs only in its emitter or its soil. The other arrays are shared."""
        other, manifold = copy.copy(self), replace(self.block.manifold, takeoff_k=takeoff_k)
        other.block = replace(self.block, lateral=lateral, manifold=manifold)
        other.longest = _laid_out(other.block, len(self.longest.outlets))
        own, blank = other.longest.tree, np.zeros(self.first)
        loss_k = self._after(blank, own.loss_k)
        loss_k[self.starts[:-1]] += takeoff_k
        soil = self._after(blank, own.soil_resistance) if len(own.soil_resistance) else NO_SOIL
        laws, outlet_k = np.array([self.tree.laws[0], own.laws[0]]), self.tree.outlet_k
        if not np.array_equal(own.outlet_k, self.longest.tree.outlet_k):
            outlet_k = self._after(blank, own.outlet_k)
        other.tree = self.tree._replace(laws=laws, loss_k=loss_k, outlet_k=outlet_k, soil_resistance=soil)
        other.network = replace(self.network, tree=other.tree)
        return other

    def by_pipe(self, figures: list[float]) -> Floats:
        """Spread one figure per pipe of the manifold over its nodes."""
        return np.array(figures, dtype=float)[self.pipe_index]

    @property
    def lengths_m(self) -> Floats:
        """Of the laterals, to their last outlets."""
        return self.leads_m + self.longest.distance[self.sizes - 1]

    def sections(self) -> list[tuple[int, float, float]]:
        """Each of the manifold's pipes that is used: its index, and where it starts and ends."""
        places = np.append(self.places, self.block.manifold.feed_at_m)
        ends = np.clip(
            [0, *(change.from_m for change in self.block.manifold.pipe_changes), np.inf], places.min(), places.max()
        )
        return [(index, float(ends[index]), float(ends[index + 1])) for index in np.unique(self.pipe_index).tolist()]

    def _after(self, of_manifold: Floats, along_longest: Floats) -> Floats:
        return _repeated(
            np.ascontiguousarray(of_manifold, float), np.ascontiguousarray(along_longest, float), self.sizes
        )

    def along_laterals(self, along_longest: Floats) -> Floats:
        """Spread one figure per node of the longest lateral over the nodes of them all."""
        return self._after(np.empty(0), along_longest)

    def _branches(self) -> list[Floats]:
        """Where each branch has its nodes, from the valve outward: at the rows, and where the pipe changes between."""
        rows, feed = self.block.rows_m, self.block.manifold.feed_at_m
        end = self.block.drawn.path.length_m if self.block.drawn else float(rows[-1])
        if not 0 <= feed <= end + SAME_PLACE_M:
            raise DesignError("feed_beyond_manifold", "length", feed, end)
        fixed = np.append(rows, feed)
        changes = (change.from_m for change in self.block.manifold.pipe_changes)
        joints = [at for at in changes if fixed.min() < at < fixed.max() and np.abs(fixed - at).min() > SAME_PLACE_M]
        if any(pipe.swelling_per_m for pipe in self.block.manifold.pipes):
            joints += piece_ends(np.concatenate((fixed, joints)))
        places = np.sort(np.concatenate((rows, joints)))
        onward = places >= feed - SAME_PLACE_M
        return [branch for branch in (places[onward], places[~onward][::-1]) if len(branch)]

    def levels_along_manifold(self, places: Floats) -> tuple[Floats, float]:
        if drawn := self.block.drawn:
            return drawn.surface.elevation(drawn.path.at(places)), 0.0
        if self.block.ground:
            return self.block.ground.elevation(np.zeros(len(places)), places)
        terrain = self.block.manifold.terrain
        if places.max() > terrain.end_m + SAME_PLACE_M:
            raise DesignError("manifold_beyond_terrain", "length", float(places.max()), terrain.end_m)
        return terrain.elevation(places), 0.0

    def plan(self) -> tuple[Floats, Floats]:
        """x and y of the laterals' nodes."""
        x = self.along_laterals(self.longest.distance) * np.repeat(self.sides, self.sizes)
        return x, np.repeat(self.block.rows_m[self.rows], self.sizes)

    def on_the_map(self, drawn: Drawn) -> Floats:
        """A row of x and y for each of the laterals' nodes."""
        return spread_out(*drawn.starts_of(self.rows, self.sides), self.sizes, self.longest.distance)

    def _lay_laterals_on_the_ground(self) -> None:
        elevation = self.tree.elevation[self.first :]
        if drawn := self.block.drawn:
            np.subtract(drawn.surface.elevation(self.on_the_map(drawn)), self.inlet_elevation, out=elevation)
        elif ground := self.block.ground:
            elevation[:], outside = ground.elevation(*self.plan())
            elevation -= self.inlet_elevation
            self.outside_survey_m = max(self.outside_survey_m, outside)
            if self.outside_survey_m > (most := max(self.block.rows_m[-1], self.longest.distance[-1]) / 2):
                raise DesignError("outside_survey", "length", self.outside_survey_m, float(most))
        else:
            if self.sides.min() < 0:
                elevation *= np.repeat(self.sides, self.sizes)
            elevation += np.repeat(self.tree.elevation[self.row_nodes[self.rows]], self.sizes)
        if (relief := float(np.ptp(self.tree.elevation))) > MAX_RELIEF_M:
            raise DesignError("block_relief", "length", relief, MAX_RELIEF_M)
