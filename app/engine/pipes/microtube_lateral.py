"""A lateral of microtubes, each cut so that all give the same flow. Everything is in SI.

Of the lateral's own emitter only the manufacturing CV and the local loss are used, and it is not buried.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import brentq

from app.engine.compiled import Floats
from app.engine.emitters.law import OPENING_BAND_M, Emitter
from app.engine.findings import SLACK_M, ConvergenceError, DesignError, Notice
from app.engine.pipes.lateral import Lateral, Layout
from app.engine.pipes.microtube import Microtube, SouzaBotrel, untested_notices
from app.engine.pipes.microtube_rounding import Cutting, rounded_lengths
from app.engine.pipes.network import MAX_INLET_HEAD_M, Flows
from app.engine.pipes.solution import LateralSolution

_FLOW_TOLERANCE = 1e-7
_OFF_TARGET = 0.05
_DEEP_M = 5000.0


@dataclass(frozen=True, kw_only=True, eq=False)
class CutList:
    """Arrays hold one value per outlet. Design heads are those that hold when every outlet gives the wanted flow."""

    tube: Microtube
    flow_m3_per_s: float
    design_head_m: Floats
    ideal_length_m: Floats
    """NaN where no length at all gives the flow."""
    length_m: Floats
    solution: LateralSolution
    """With the lengths as cut."""
    equal_length_m: float
    equal_solution: LateralSolution
    head_range_m: tuple[float, float]
    """The heads under which the shortest and the longest tube give the flow."""
    inlet_range_m: tuple[float, float]
    """The least inlet head that leaves no outlet too little, and the most that gives none too much. They can cross."""

    @property
    def has_too_little(self) -> np.typing.NDArray[np.bool_]:
        return self.design_head_m < self.head_range_m[0] - SLACK_M

    @property
    def has_too_much(self) -> np.typing.NDArray[np.bool_]:
        return self.design_head_m > self.head_range_m[1] + SLACK_M

    @cached_property
    def notices(self) -> tuple[Notice, ...]:
        return (*self._design_notices(), *self.solution.notices, *self._model_notices())

    def _design_notices(self) -> Iterator[Notice]:
        heads, (least, most) = self.design_head_m, self.head_range_m
        for code, outlets, head, limit in (
            ("too_little_head", self.has_too_little, heads.min(), least),
            ("too_much_head", self.has_too_much, heads.max(), most),
        ):
            if outlets.any():
                first = float(self.solution.distance_m[outlets][0])
                yield Notice(code, "water_head", float(head), limit, first, int(outlets.sum()))
        mean, explained = self.solution.uniformity.mean, (self.has_too_little | self.has_too_much).any()
        if abs(mean / self.flow_m3_per_s - 1) > _OFF_TARGET and not explained:
            yield Notice("mean_flow_off_target", "flow", mean, self.flow_m3_per_s)

    def _model_notices(self) -> Iterator[Notice]:
        if (wet := ~self.solution.is_dry).any():
            heads, lengths = self.solution.head_m[wet], self.length_m[wet]
            yield from self.tube.notices(heads, lengths, self.solution.flow_m3_per_s[wet])
            yield from untested_notices(heads, lengths)


def _with_outlets(lateral: Lateral, k: float, x: float) -> Lateral:
    emitter = Emitter(k=k, x=x, cv=lateral.emitter.cv, local_loss=lateral.emitter.local_loss)
    return replace(lateral, emitter=emitter, backpressure=None)


def solve_microtubes(lateral: Lateral, tube: Microtube, lengths_m: Floats, inlet_head_m: float) -> LateralSolution:
    """Solve a lateral that has one of these lengths at each outlet.

    Each tube stands in the tree as q = k·h^x. Its k is renewed from the model at the head last found, relaxed by
    Aitken's method, until the two agree at every outlet. Raises `ConvergenceError` rather than guess.
    """
    layout = Layout(_with_outlets(lateral, 1.0, tube.exponent), len(lengths_m))
    network, relaxation, previous = layout.network(), 1.0, None
    heads = np.maximum(inlet_head_m - layout.elevation[layout.outlets] - lateral.riser_m, OPENING_BAND_M)
    k = tube.flow(heads, lengths_m) / heads**tube.exponent
    for _ in range(300):
        outlet_k = np.zeros(len(layout.distance))
        outlet_k[layout.outlets] = k
        flows = replace(network, tree=network.tree._replace(outlet_k=outlet_k)).solve(inlet_head_m)
        solution = LateralSolution(layout, flows, len(lengths_m))
        heads = np.maximum(solution.head_m, OPENING_BAND_M)
        miss = np.log(tube.flow(heads, lengths_m) / (k * heads**tube.exponent))
        if np.max(np.abs(miss) * solution.flow_m3_per_s) <= _FLOW_TOLERANCE * solution.flow_m3_per_s.max():
            return solution
        if previous is not None and (turn := float(np.sum((miss - previous) ** 2))) > 0:
            relaxation = min(max(-relaxation * float(previous @ (miss - previous)) / turn, 0.05), 1.0)
        previous, k = miss, k * np.exp(relaxation * miss)
    if isinstance(tube, SouzaBotrel) and lengths_m.min() < tube.folds_below_m:
        raise DesignError("tube_too_short", "tube_length", float(lengths_m.min()), tube.folds_below_m)
    raise ConvergenceError("the microtubes' flows did not settle")


def cut_microtubes(
    lateral: Lateral,
    outlet_count: int,
    tube: Microtube,
    flow_m3_per_s: float,
    cutting: Cutting,
    inlet_head_m: float | None = None,
) -> CutList:
    """The lengths that give one flow at every outlet, and the lateral solved again with them as they are cut.

    With no inlet head, the least that is enough is taken, to the centimetre above. An outlet at which no length in
    the range gives the flow gets the one that comes nearest.
    """
    # Outlets hung far below the pipe give their flow whatever its pressure, even where that is below zero.
    layout = Layout(replace(_with_outlets(lateral, flow_m3_per_s, 0.0), riser_m=-_DEEP_M), outlet_count)
    network = layout.network()

    def heads_of(flows: Flows) -> Floats:
        return (flows.head - layout.elevation)[layout.outlets] - lateral.riser_m

    least, most = (max(float(tube.head(flow_m3_per_s, length)), OPENING_BAND_M) for length in cutting.range_m)
    lowest = network.solve_for(lambda flows: heads_of(flows).min() - least, least)
    if heads_of(lowest).min() < least:
        raise DesignError("tube_flow_needs_too_much", "head", None, MAX_INLET_HEAD_M)
    highest = network.solve_for(lambda flows: heads_of(flows).max() - most, most)
    if inlet_head_m is None:
        inlet_head_m = max(math.ceil(100 * lowest.inlet_head) / 100, 0.0)
    design = heads_of(network.solve(inlet_head_m))
    heads = np.maximum(design, OPENING_BAND_M)
    ideal = tube.length(heads, flow_m3_per_s)
    lengths = rounded_lengths(tube, heads, ideal, cutting).round(9)
    equal = _equal_length(tube, heads, flow_m3_per_s, cutting)
    return CutList(
        tube=tube,
        flow_m3_per_s=flow_m3_per_s,
        design_head_m=design,
        ideal_length_m=np.where((design > 0) & (ideal > 0), ideal, np.nan),
        length_m=lengths,
        solution=solve_microtubes(lateral, tube, lengths, inlet_head_m),
        equal_length_m=equal,
        equal_solution=solve_microtubes(lateral, tube, np.full(outlet_count, equal), inlet_head_m),
        head_range_m=(least, most),
        inlet_range_m=(lowest.inlet_head, highest.inlet_head),
    )


def _equal_length(tube: Microtube, heads: Floats, flow: float, cutting: Cutting) -> float:
    """The one length that can be cut whose mean flow, under the design heads, is nearest to the wanted one."""

    def excess(steps: float) -> float:
        return float(tube.flow(heads, steps * cutting.step_m).mean()) / flow - 1

    tried = cutting.steps
    if excess(tried[0]) > 0 > excess(tried[1]):
        root = brentq(excess, *tried, xtol=1e-3)
        tried = math.floor(root), math.ceil(root)
    return round(min(tried, key=lambda steps: abs(excess(steps))) * cutting.step_m, 9)
