"""The tree that stands for a system's mains, with an outlet for each open valve. Everything is in SI."""

import math
from collections.abc import Sequence

import numpy as np

from app.engine.compiled import Floats, Indices
from app.engine.emitters.law import Emitter
from app.engine.pipes.friction import FrictionLaw, SmoothPipe
from app.engine.pipes.network import Network, law_row
from app.engine.pipes.newton import VELOCITY_HEAD, Tree
from app.engine.systems.draws import Knot
from app.engine.systems.system import Line, Section, Size, System

_NO_EMITTER = Emitter(k=1.0, x=1.0)
DEVICE_BORE_M = 1.0
"""A device is a segment of this bore and no length, with the K that gives its loss."""
_NO_PIPE = Line(sections=(Section(Size(inner_diameter_m=DEVICE_BORE_M), 0.0),))
SUCTION, HEAD_UNIT = 0, 1


class MainsLayout:
    """Its segments are the suction pipe, the head unit, and then each main's sections from the source outward.

    The pump's head is put before the suction pipe, which leaves every head from the head unit on as it is.
    Elevations and heads are above the source's node.
    """

    def __init__(self, system: System) -> None:
        self.system, self.datum = system, system.elevations_m[system.source.node]
        levels, laws = np.array(system.elevations_m) - self.datum, dict[FrictionLaw, int]({SmoothPipe(): 0})
        rows: list[tuple[float, ...]] = []

        def add(line: Line, parent: int, start: float, end: float) -> int:
            whole, reached = line.length_m or 1.0, 0.0
            for each in line.sections:
                reached += each.length_m
                law, level = laws.setdefault(line.friction, len(laws)), start + (end - start) * reached / whole
                length, loss_k = each.length_m * (1 + line.fittings_share), line.loss_k * each.length_m / whole
                rows.append((parent, law, length, each.size.inner_diameter_m, level, loss_k))
                parent = len(rows) - 1
            return parent

        add(system.source.suction or _NO_PIPE, -1, 0.0, 0.0)
        rows.append((SUCTION, 0, 0.0, DEVICE_BORE_M, 0.0, system.source.resistance / VELOCITY_HEAD))
        self.nodes: Indices = np.full(len(levels), HEAD_UNIT)  # the segment that ends at each
        self.segments = [range(0)] * len(system.mains)
        for index in system.walk.order:
            main, first = system.mains[index], len(rows)
            self.nodes[main.downstream] = add(
                main, self.nodes[main.upstream], *levels[[main.upstream, main.downstream]]
            )
            self.segments[index] = range(first, len(rows))
        self.first = len(rows)
        self._table: Floats = np.array(rows, dtype=float)
        self._laws = np.array([law_row(law, system.viscosity_m2_per_s, _NO_EMITTER, 0.0) for law in laws], dtype=float)

    @property
    def parents(self) -> Indices:
        return self._table[:, 0].astype(np.int64)

    @property
    def elevation(self) -> Floats:
        return self._table[:, 4]

    def pressure_at_rest(self, head_m: float) -> Floats:
        """At the lower end of each segment, with the water standing at this elevation."""
        return np.asarray(head_m - self.datum - np.minimum(self.elevation, self.elevation[np.maximum(self.parents, 0)]))

    def tree(self, outlets: Sequence[tuple[int, float]]) -> Tree:
        """Each outlet is a node of the system and the resistance of a valve there. They come last."""
        at = self.nodes[[node for node, _ in outlets]]
        leaves = np.zeros((len(outlets), 6))
        leaves[:, 0], leaves[:, 3], leaves[:, 4] = at, DEVICE_BORE_M, self._table[at, 4]
        leaves[:, 5] = [resistance / VELOCITY_HEAD for _, resistance in outlets]
        parents, laws, length, diameter, elevation, loss_k = np.concatenate((self._table, leaves)).T.copy()
        none = np.zeros(len(length))
        runs = np.arange(len(length) + 1), parents.astype(np.int64), laws.astype(np.int64)
        return Tree(*runs, none, self._laws, length, diameter, elevation, loss_k, none)


def with_curves(tree: Tree, curves: Sequence[Sequence[Knot]]) -> Network:
    """The curves are those of its last nodes."""
    table = np.full((len(tree.length), 3, max(map(len, curves)) + 1), math.inf)
    for node, knots in enumerate(curves, len(table) - len(curves)):
        table[node].T[: len(knots)] = knots
    return Network(tree._replace(curves=table))
