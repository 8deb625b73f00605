"""The one solver for any tree of pipes and outlets. Everything is in SI, and pressures are metres of water."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats, Indices
from app.engine.emitters.backpressure import Backpressure
from app.engine.emitters.law import Emitter
from app.engine.emitters.local_loss import EquivalentLength, PowerLoss
from app.engine.findings import ConvergenceError, DesignError
from app.engine.pipes.friction import FrictionLaw, law_parameter
from app.engine.pipes.newton import NO_SOIL, Tree, inlet_gain, solve_tree
from app.engine.pipes.swelling import Bores
from app.engine.water import GRAVITY

MAX_INLET_HEAD_M = 5000 / GRAVITY
"""5,000 kPa: the search for an inlet pressure stops here, far above any irrigation pipe."""
# A solve borrows the last one's work space: fresh pages from the system cost a block a third of its time.
_spare: dict[str, Floats] = {}
_MOST_SPARE_BYTES = 48 * 2**20
_deadline = ContextVar("deadline", default=(math.inf, math.inf))


class Flows(NamedTuple):
    """A solved tree, node by node. `head` is the total head above the inlet's elevation."""

    inlet_head: float
    steps: int
    flow: Floats
    head: Floats
    outflow: Floats
    friction_loss: Floats
    local_loss: Floats
    diameter: Floats
    soil_resistance: Floats = NO_SOIL
    gain: float = math.nan  # the slope of the inlet's flow by its head, with the bores as they are, if it was asked for

    @property
    def velocity(self) -> Floats:
        return self.flow / (np.pi / 4 * self.diameter**2)


def law_row(
    friction: FrictionLaw, viscosity: float, emitter: Emitter, riser_m: float, backpressure: Backpressure | None = None
) -> list[float]:
    """One row of a tree's table of laws, in the order of the columns in `newton`."""
    loss = emitter.local_loss
    return [
        friction.code,
        law_parameter(friction),
        viscosity,
        loss.length_m if isinstance(loss, EquivalentLength) else 0.0,
        *((loss.a, loss.b) if isinstance(loss, PowerLoss) else (0.0, 1.0)),
        emitter.x,
        emitter.compensating_from_m,
        emitter.closing_head_m,
        riser_m,
        *((backpressure.head_m, backpressure.suction_m) if backpressure else (0.0, 0.0)),
    ]


@dataclass(frozen=True)
class Network:
    """A tree, and how much each segment's bore grows per metre of pressure head (None if all are rigid)."""

    tree: Tree
    swelling: Floats | None = None

    def solve(self, inlet_head: float, *, with_gain: bool = False, start: Floats | None = None) -> Flows:
        """Heads and flows for a pressure head at the inlet. Raises `ConvergenceError` rather than guess.

        A `start` of flows that are nearly right saves a step or two.
        """
        flows = _solve_rigid(self.tree, inlet_head, with_gain, start)
        return flows if self.swelling is None else self._swell(flows, self.swelling, with_gain)

    def solve_for(self, excess: Callable[[Flows], float], guess: float) -> Flows:
        """Find the inlet head at which `excess`, which must grow with it, reaches zero.

        If even `MAX_INLET_HEAD_M` falls short, the flows at that head are returned, for the caller to judge.
        """
        misses: dict[float, float] = {}
        best: list[Flows] = []  # the lowest that is enough, and no more: a large block's flows take much memory

        def miss(head: float) -> float:
            if head not in misses:
                flows = self.solve(head)
                misses[head] = excess(flows)
                if (misses[head] >= 0 or head == MAX_INLET_HEAD_M) and (not best or head < best[0].inlet_head):
                    best[:] = [flows]
            return misses[head]

        low = high = min(guess, MAX_INLET_HEAD_M)
        stride = max(0.25 * abs(low), 1.0)
        while miss(high) < 0:
            if high == MAX_INLET_HEAD_M:
                return best[0]
            low, high, stride = high, min(high + stride, MAX_INLET_HEAD_M), 3 * stride
        while miss(low) > 0:
            low, high, stride = low - stride, low, 3 * stride
        if low < high:
            brentq(miss, low, high, xtol=1e-7, maxiter=500)
        return best[0]

    def inlet_flow(self, flows: Flows) -> float:
        return float(flows.flow[self._from_inlet].sum())

    @cached_property
    def _from_inlet(self) -> Indices:
        return self.tree.starts[:-1][self.tree.parents < 0]

    def _swell(self, flows: Flows, swelling: Floats, with_gain: bool) -> Flows:
        """Solve again until each bore matches its segment's mean pressure."""
        search = Bores(self.tree, swelling, flows.inlet_head)
        for _ in range(300):
            if (bores := search.after(flows.diameter, flows.flow, flows.head)) is None:
                return flows
            flows = _solve_rigid(self.tree._replace(diameter=bores), flows.inlet_head, with_gain)
        raise ConvergenceError("the swollen bores did not settle")


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    """Inside this, no solve starts after so long: `DesignError` is raised instead."""
    token = _deadline.set((time.monotonic() + seconds, seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def _solve_rigid(tree: Tree, inlet_head: float, with_gain: bool, start: Floats | None = None) -> Flows:
    checkpoint(len(tree.length))
    if time.monotonic() > (deadline := _deadline.get())[0]:
        raise DesignError("time_limit", "number", limit=deadline[1])
    if not math.isfinite(inlet_head):  # the solver's stages would never end
        raise ConvergenceError(f"the inlet head is {inlet_head}")
    rows = np.empty((5, len(tree.length)))
    spare = _spare.pop("work", rows[0, :0])
    work = spare if len(spare) >= rows.size else np.empty(rows.size)
    borrowed = work[: rows.size].reshape(rows.shape)
    if start is not None:
        rows[0] = start
    steps = solve_tree(tree, float(inlet_head), rows, borrowed, start is not None)
    gain = inlet_gain(tree, borrowed) if with_gain else math.nan
    _spare["work"] = work if work.nbytes <= _MOST_SPARE_BYTES else spare
    if steps < 0:
        raise ConvergenceError("the heads did not settle")
    return Flows(
        inlet_head, steps, rows[0], rows[1], rows[2], rows[3], rows[4], tree.diameter, tree.soil_resistance, gain
    )
