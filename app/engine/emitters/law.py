"""The flow of one outlet at a given head. Everything is in SI."""

import math
from dataclasses import dataclass

import numpy as np

from app.engine.compiled import Floats, inlined, kernel
from app.engine.emitters.backpressure import Backpressure
from app.engine.emitters.local_loss import LocalLoss
from app.engine.vector_math import power

OPENING_BAND_M = 1e-3
"""Flow rises in a straight line over this much head above closing, so that the law has no jump."""


@dataclass(frozen=True, kw_only=True)
class Emitter:
    """A dripper, tape outlet, micro-sprinkler or sprinkler: q = k·h^x, in m³/s and metres of water.

    A compensating emitter follows the law from `compensating_from_m` up; below that, its flow falls with √h.
    A non-drain emitter gives nothing below `closing_head_m`. `cv` is the manufacturing CV, as a fraction.
    """

    k: float
    x: float
    compensating_from_m: float = 0.0
    closing_head_m: float = 0.0
    min_head_m: float | None = None
    max_head_m: float | None = None
    cv: float = 0.0
    local_loss: LocalLoss | None = None

    def __post_init__(self) -> None:
        if not (self.k > 0 and 0 <= self.x <= 1):
            raise ValueError(f"an emitter needs k > 0 and x from 0 to 1, not k = {self.k}, x = {self.x}")

    @property
    def working_from_m(self) -> float | None:
        """The least head at which the emitter works as rated, where that is known."""
        return max(self.min_head_m or 0.0, self.compensating_from_m, self.closing_head_m) or None

    def flow(self, head_m: float) -> float:
        """Flow at a head, m³/s.

        >>> Emitter(k=2.0, x=0, compensating_from_m=8).flow(2)
        1.0
        """
        shape = float(self.x), float(self.compensating_from_m), float(self.closing_head_m)
        return self.k * unit_flow(float(head_m), *shape, OPENING_BAND_M)[0]

    def flows(self, heads_m: Floats, backpressure: Backpressure | None = None) -> Floats:
        """Flows at several heads, m³/s, each solved together with any backpressure."""
        shape = float(self.x), float(self.compensating_from_m), float(self.closing_head_m)
        if backpressure is None:
            return self.k * _unit_flows(np.asarray(heads_m, dtype=float), *shape, 0.0, 0.0)
        soil = float(self.k * backpressure.resistance), float(backpressure.suction_m)
        return self.k * _unit_flows(np.asarray(heads_m, dtype=float) - backpressure.head_m, *shape, *soil)


@inlined
def unit_flow(head: float, x: float, compensating_from: float, closing: float, band: float) -> tuple[float, float]:
    """q/k and its derivative by head."""
    if head <= closing:
        return 0.0, 0.0
    open_head = max(head, closing + band)
    flow = power(max(open_head, compensating_from), x)
    exponent = x
    if open_head < compensating_from:
        flow *= math.sqrt(open_head / compensating_from)
        exponent = 0.5
    if head < open_head:
        return flow * (head - closing) / band, flow / band
    return flow, exponent * flow / head


@kernel
def buried_unit_flow(
    head: float, x: float, compensating_from: float, closing: float, band: float, resistance: float, suction: float
) -> tuple[float, float]:
    """As `unit_flow`, against a backpressure of max(resistance·q/k − suction, 0)."""
    net, low, high = head, closing, head
    flow, slope = unit_flow(net, x, compensating_from, closing, band)
    if resistance * flow <= suction:
        return flow, slope
    for _ in range(100):  # Newton's method on the net head, kept inside a bracket
        excess = net + resistance * flow - suction - head
        step = excess / (1 + resistance * slope)
        if abs(step) <= 1e-11 * (1 + net):
            return flow - slope * step, slope / (1 + resistance * slope)
        low, high = (low, net) if excess > 0 else (net, high)
        net -= step
        if not low < net < high:  # the root may be inside the opening band, where one step finds it
            net = closing + band / 2 if low == closing and closing + band / 2 < high else (low + high) / 2
        flow, slope = unit_flow(net, x, compensating_from, closing, band)
    return math.nan, math.nan


@kernel
def _unit_flows(
    heads: Floats, x: float, compensating_from: float, closing: float, resistance: float, suction: float
) -> Floats:
    flows = np.empty(len(heads))
    for i in range(len(heads)):
        flows[i] = buried_unit_flow(heads[i], x, compensating_from, closing, OPENING_BAND_M, resistance, suction)[0]
    return flows
