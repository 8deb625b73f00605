"""Pumps: their curves, at any speed and side by side. Everything is in SI."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from app.engine.water import GRAVITY

WATER_DENSITY = 1000.0
SLOWEST = 0.3
"""The share of its full speed below which no pump is run."""


@dataclass(frozen=True)
class Curve:
    """A monotone cubic through points at rising flows. Beyond them it keeps its end's value."""

    flows: tuple[float, ...]
    values: tuple[float, ...]

    @cached_property
    def _cubic(self) -> PchipInterpolator:
        return PchipInterpolator(self.flows, self.values)

    def at(self, flow: float) -> float:
        inside = self.flows[0] < flow < self.flows[-1]
        return float(self._cubic(flow)) if inside else self.values[0 if flow <= self.flows[0] else -1]

    def covers(self, flow: float) -> bool:
        return self.flows[0] * (1 - 1e-6) <= flow <= self.flows[-1] * (1 + 1e-6)


@dataclass(frozen=True, kw_only=True)
class Pump:
    """The curves are those of one pump at full speed. At a speed s, H(Q) = s²·H₁(Q/s) and η(Q) = η₁(Q/s).

    With `variable_speed`, each shift runs at the least speed that satisfies it, up to `speed`.
    `worn` is the share of its head that it has lost.

    >>> pump = Pump(head=Curve((0.0, 0.01, 0.02), (40.0, 36.0, 24.0)), speed=0.5, count=2)
    >>> pump.head_at(0.01)
    9.0
    """

    head: Curve
    efficiency: Curve | None = None
    npsh: Curve | None = None
    speed: float = 1.0
    count: int = 1
    variable_speed: bool = False
    worn: float = 0.0

    def on_curve(self, flow: float) -> float:
        """The flow of one pump at full speed that corresponds to this of them all."""
        return flow / (self.count * self.speed)

    @property
    def flow_range(self) -> tuple[float, float]:
        return self.head.flows[0] * self.count * self.speed, self.head.flows[-1] * self.count * self.speed

    def head_at(self, flow: float) -> float:
        """Past its last point it goes on falling in a straight line, only so that there is an answer to fail."""
        (*_, before, last), heads, one = self.head.flows, self.head.values, self.on_curve(flow)
        fall = max((heads[-2] - heads[-1]) / (last - before), (heads[0] - heads[-1]) / last)
        return (self.head.at(one) - fall * max(one - last, 0.0)) * self.speed**2 * (1 - self.worn)

    @property
    def greatest_head_m(self) -> float:
        """Where the curve does not start at zero flow, its first stretch is carried back, which errs high."""
        (first, second, *_), heads = self.head.flows, self.head.values
        shut_off = heads[0] + max(heads[0] - heads[1], 0.0) * first / (second - first)
        return max(shut_off, *heads) * self.speed**2

    def slowed_to(self, flow: float, head_m: float) -> "Pump":
        """At the least speed that gives this duty within its curve, or at its own if that is not enough."""

        def spare(speed: float) -> float:
            return replace(self, speed=speed).head_at(flow) - head_m

        least = min(max(SLOWEST, flow / (self.count * self.head.flows[-1])), self.speed)
        if spare(self.speed) <= 0:
            return self
        return replace(self, speed=least if spare(least) >= 0 else brentq(spare, least, self.speed, xtol=1e-10) + 1e-9)

    @property
    def best_flow(self) -> float | None:
        """Where it is most efficient. Unknown unless the efficiency is seen to fall on both sides."""
        if self.efficiency is None or (best := int(np.argmax(self.efficiency.values))) in (
            0,
            len(self.efficiency.flows) - 1,
        ):
            return None
        return self.efficiency.flows[best] * self.count * self.speed


@dataclass(frozen=True, kw_only=True)
class LeastHead:
    """A pump yet to be chosen, which gives the least head that satisfies the shifts, or `head_m` once that is found.

    `shut_off` is its head with the valves shut, as a multiple of the greatest that it works at.
    """

    efficiency: float
    variable_speed: bool = False
    shut_off: float = 1.0
    head_m: float | None = None


class Duty(NamedTuple):
    """Of all the pumps together. What their curves do not tell is None."""

    flow_m3_per_s: float
    head_m: float
    speed: float | None
    efficiency: float | None
    npsh_needed_m: float | None

    @property
    def shaft_power_w(self) -> float | None:
        """ρgQH/η.

        >>> round(Duty(0.01, 40.0, None, 0.8, None).shaft_power_w)
        4903
        """
        if not self.efficiency or self.head_m < 0:
            return None
        return WATER_DENSITY * GRAVITY * self.flow_m3_per_s * self.head_m / self.efficiency


def duty_of(pump: Pump | LeastHead, flow: float, head_m: float) -> Duty:
    if isinstance(pump, LeastHead):
        return Duty(flow, head_m, None, pump.efficiency, None)
    one = pump.on_curve(flow)
    efficiency, npsh = (each.at(one) if each and each.covers(one) else None for each in (pump.efficiency, pump.npsh))
    return Duty(flow, head_m, pump.speed, efficiency, npsh and npsh * pump.speed**2)
