"""A lateral: what it is made of, and the tree that stands for it. Everything is in SI."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from app.engine.compiled import Floats, Indices
from app.engine.emitters.backpressure import Backpressure
from app.engine.emitters.law import Emitter
from app.engine.emitters.local_loss import loss_coefficient
from app.engine.findings import DesignError
from app.engine.pipes.friction import FrictionLaw, SmoothPipe
from app.engine.pipes.network import Flows, Network, law_row
from app.engine.pipes.newton import NO_SOIL, Tree
from app.engine.pipes.swelling import piece_ends
from app.engine.pipes.terrain import Slope, Terrain
from app.engine.water import kinematic_viscosity

MAX_OUTLETS = 20_000
_SAME_PLACE_M = 1e-6
_LAST_FIGURE = 5e-7  # the share of a length that writing it to seven figures can lose
_Length = TypeVar("_Length", float, Floats)


def _reach_m(length_m: _Length) -> _Length:
    """The furthest place that a length may stand for, once it has been written in another unit and read back."""
    return length_m * (1 + _LAST_FIGURE) + _SAME_PLACE_M


@dataclass(frozen=True, kw_only=True)
class Pipe:
    """`swelling_per_m` is the bore's relative growth per metre of pressure head."""

    inner_diameter_m: float
    rated_head_m: float | None = None
    swelling_per_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class PipeChange:
    """From this distance on, the lateral is made of this pipe."""

    from_m: float
    pipe: Pipe


@dataclass(frozen=True, kw_only=True)
class Lateral:
    """Everything about a lateral except its length and its pressure. With a `backpressure`, it is buried."""

    pipe: Pipe
    emitter: Emitter
    spacing_m: float
    first_outlet_m: float | None = None
    pipe_changes: tuple[PipeChange, ...] = ()
    riser_m: float = 0.0
    terrain: Terrain = field(default_factory=Slope)
    friction: FrictionLaw = field(default_factory=SmoothPipe)
    water_temperature_c: float = 20.0
    lateral_spacing_m: float | None = None
    emitters_per_plant: float = 1.0
    backpressure: Backpressure | None = None

    def __post_init__(self) -> None:
        if not (self.spacing_m > 0 and self.first_m >= 0 and all(pipe.inner_diameter_m > 0 for pipe in self.pipes)):
            raise ValueError("spacing and diameters must be above zero, and the first outlet not before the inlet")
        if not np.all(np.diff([0, *(change.from_m for change in self.pipe_changes)]) > 0):
            raise ValueError("pipe changes must come at increasing distances")

    @property
    def first_m(self) -> float:
        return self.spacing_m if self.first_outlet_m is None else self.first_outlet_m

    @property
    def pipes(self) -> tuple[Pipe, ...]:
        return (self.pipe, *(change.pipe for change in self.pipe_changes))

    @cached_property
    def viscosity_m2_per_s(self) -> float:
        return kinematic_viscosity(self.water_temperature_c)

    def length_m(self, outlet_count: int) -> float:
        """Distance to the last outlet."""
        return self.first_m + (outlet_count - 1) * self.spacing_m

    def outlets_within(self, length_m: float) -> int:
        """How many outlets fit in a length. One that only rounding puts beyond it is counted."""
        return max(math.floor((_reach_m(length_m) - self.first_m) / self.spacing_m) + 1, 0)

    def outlets_within_each(self, lengths_m: Floats) -> Indices:
        """As `outlets_within`, but a length of 0 has none."""
        counts = np.floor((_reach_m(lengths_m) - self.first_m) / self.spacing_m).astype(np.int64) + 1
        return np.asarray(np.maximum(counts, 0) * (lengths_m > 0))


class Layout:
    """A lateral's nodes: its outlets, and bare nodes where the pipe changes and along long stretches that swell."""

    def __init__(self, lateral: Lateral, outlet_count: int) -> None:
        if not 1 <= outlet_count <= MAX_OUTLETS:
            raise DesignError("outlet_count", "number", outlet_count, MAX_OUTLETS)
        length = lateral.length_m(outlet_count)
        if length > _reach_m(lateral.terrain.end_m):
            code = "too_much_relief" if isinstance(lateral.terrain, Slope) else "beyond_terrain"
            raise DesignError(code, "length", length, lateral.terrain.end_m)
        self.lateral = lateral
        outlets = lateral.first_m + lateral.spacing_m * np.arange(outlet_count, dtype=float)
        changes = [change.from_m for change in lateral.pipe_changes]
        joints = [at for at in changes if at < length and np.abs(outlets - at).min() > _SAME_PLACE_M]
        if swells := any(pipe.swelling_per_m for pipe in lateral.pipes):
            joints += piece_ends(np.concatenate(([0.0], outlets, joints)))
        self.distance: Floats = np.sort(np.concatenate((outlets, joints))) if joints else outlets
        self.outlets: Indices = np.searchsorted(self.distance, outlets) if joints else np.arange(outlet_count)
        self.pipe_index: Indices = np.searchsorted(changes, self.distance - 2 * _SAME_PLACE_M)

        places = np.concatenate(([0.0], self.distance))
        ground = lateral.terrain.elevation(places)
        self.inlet_elevation = float(ground[0])
        is_outlet = np.zeros(len(self.distance))
        is_outlet[self.outlets] = 1
        soil = lateral.backpressure
        self.tree = Tree(
            starts=np.array([0, len(self.distance)]),
            parents=np.array([-1]),
            law_rows=np.array([0]),
            end_flows=np.zeros(1),
            laws=np.array(
                [law_row(lateral.friction, lateral.viscosity_m2_per_s, lateral.emitter, lateral.riser_m, soil)]
            ),
            length=places[1:] - places[:-1],
            diameter=self.by_pipe([pipe.inner_diameter_m for pipe in lateral.pipes]),
            elevation=ground[1:] - ground[0],
            loss_k=is_outlet * loss_coefficient(lateral.emitter.local_loss),
            outlet_k=is_outlet * lateral.emitter.k,
            soil_resistance=is_outlet * soil.resistance if soil and soil.resistance else NO_SOIL,
        )
        self.swelling = self.by_pipe([pipe.swelling_per_m for pipe in lateral.pipes]) if swells else None
        self.elevation = self.tree.elevation

    def by_pipe(self, figures: list[float]) -> Floats:
        """Spread one figure per pipe over the nodes."""
        return np.array(figures, dtype=float)[self.pipe_index]

    def pipe_heads(self, flows: Flows) -> tuple[Floats, Floats]:
        """Distances, and the pressure heads in the pipe there: at the inlet, the nodes and the ground's corners."""
        nodes = np.concatenate(([0.0], self.distance[: len(flows.head)]))
        terrain = self.lateral.terrain
        extra = terrain.corners_m[terrain.corners_m < nodes[-1]]
        places = np.union1d(nodes, extra) if len(extra) else nodes
        total = np.interp(places, nodes, np.concatenate(([flows.inlet_head], flows.head)))
        return places, total - (terrain.elevation(places) - self.inlet_elevation)

    def rating_margin(self, flows: Flows) -> tuple[float, float, float] | None:
        """Head, rating and distance where a pipe comes nearest its rating. None if no rating is known."""
        lateral, worst = self.lateral, None
        if all(pipe.rated_head_m is None for pipe in lateral.pipes):
            return None
        places, heads = self.pipe_heads(flows)
        ends = [0.0, *(change.from_m for change in lateral.pipe_changes), math.inf]
        for pipe, start, end in zip(lateral.pipes, ends, ends[1:], strict=False):
            if pipe.rated_head_m is not None and (start == 0 or start < places[-1]):
                inside = np.flatnonzero((places >= start - _SAME_PLACE_M) & (places <= end + _SAME_PLACE_M))
                peak = inside[np.argmax(heads[inside])]
                if worst is None or heads[peak] - pipe.rated_head_m > worst[0] - worst[1]:
                    worst = float(heads[peak]), pipe.rated_head_m, float(places[peak])
        return worst

    def network(self, outlet_count: int | None = None, end_flow: float = 0.0) -> Network:
        """The lateral, or its first outlets alone, with `end_flow` leaving its far end."""
        nodes = len(self.distance) if outlet_count is None else int(self.outlets[outlet_count - 1]) + 1
        tree = self.tree
        return Network(
            Tree(
                np.array([0, nodes]),
                tree.parents,
                tree.law_rows,
                np.array([float(end_flow)]),
                tree.laws,
                tree.length[:nodes],
                tree.diameter[:nodes],
                tree.elevation[:nodes],
                tree.loss_k[:nodes],
                tree.outlet_k[:nodes],
                tree.soil_resistance[:nodes],
            ),
            None if self.swelling is None else self.swelling[:nodes],
        )
