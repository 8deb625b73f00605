"""A microtube as an emitter, by the three models that Alves et al. (2015) compare. Everything is in SI.

Heads, lengths and flows may be numbers or arrays, and all must be above zero.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from app.engine.compiled import Floats
from app.engine.findings import DesignError, Measure, Notice
from app.engine.pipes.friction import Blasius, friction_gradient
from app.engine.water import GRAVITY, bore_area, kinematic_viscosity, reynolds_number

Values = Floats | float
_LPH = 1 / 3.6e6
_SHORTEST_M = 0.01
LAMINAR_UP_TO = 2000.0
TESTED_HEADS_M, TESTED_LENGTHS_M = (1.3, 4.4), (0.25, 0.5)
"""Those of the measurements that Alves et al. compared the models with."""


class Limit(NamedTuple):
    """One edge of a model's range, with the figure that each tube has there."""

    subject: str
    measure: Measure
    values: Values
    low: Values = -math.inf
    high: Values = math.inf

    @property
    def excess(self) -> Floats:
        """How far each value lies outside, as a share of itself. Zero if inside."""
        share = np.abs(np.clip(self.values, self.low, self.high) / self.values - 1)
        return np.atleast_1d(np.where(share > 1e-9, share, 0.0))

    def notices(self, code: str) -> Iterator[Notice]:
        if (excess := self.excess).any():
            value, edge = (
                float(np.broadcast_to(each, excess.shape)[excess.argmax()])
                for each in (self.values, np.clip(self.values, self.low, self.high))
            )
            yield Notice(code, self.measure, value, edge, subject=self.subject)


@dataclass(frozen=True)
class Microtube(ABC):
    """Tubing of one bore, not yet cut to a length."""

    inner_diameter_m: float
    water_temperature_c: float = 20.0
    steps_m: ClassVar[tuple[float, ...]] = ()
    """The bores at which the model's coefficients jump."""

    def __post_init__(self) -> None:
        if not self.inner_diameter_m > 0:
            raise ValueError(f"a microtube's bore must be above zero, not {self.inner_diameter_m}")

    @abstractmethod
    def flow(self, head_m: Values, length_m: Values) -> Floats:
        """The flow of a length under a head."""

    @abstractmethod
    def length(self, head_m: Values, flow_m3_per_s: Values) -> Floats:
        """The length that gives a flow under a head. Zero or less where even the shortest tube gives too little."""

    @abstractmethod
    def head(self, flow_m3_per_s: Values, length_m: Values) -> Floats:
        """The head that drives a flow through a length."""

    @abstractmethod
    def limits(self, head_m: Values, length_m: Values, flow_m3_per_s: Values) -> list[Limit]:
        """The model's range, held against tubes that work like this."""

    @property
    def exponent(self) -> float:
        """The x of the q = k·h^x that stands for the tube in a network."""
        return 1.0

    @cached_property
    def viscosity_m2_per_s(self) -> float:
        return kinematic_viscosity(self.water_temperature_c)

    def reynolds(self, flow_m3_per_s: Values) -> Floats:
        return np.asarray(flow_m3_per_s * reynolds_number(1.0, self.inner_diameter_m, self.viscosity_m2_per_s))

    @property
    def laminar_resistance(self) -> float:
        """Hagen-Poiseuille's head per unit of flow and of length: 128·ν/(π·g·D⁴)."""
        return 128 * self.viscosity_m2_per_s / (math.pi * GRAVITY * self.inner_diameter_m**4)

    def length_to_cut(self, head_m: float, flow_m3_per_s: float) -> float:
        """As `length`, but raises `DesignError` if that is under a centimetre."""
        if (length := float(self.length(head_m, flow_m3_per_s))) < _SHORTEST_M * (1 - 1e-9):
            raise DesignError("tube_flow_out_of_reach", "flow", flow_m3_per_s, float(self.flow(head_m, _SHORTEST_M)))
        return length

    def holds(self, head_m: Values, length_m: Values, flow_m3_per_s: Values) -> np.typing.NDArray[np.bool_]:
        """Which of the tubes are within the model's range."""
        excesses = np.broadcast_arrays(*(limit.excess for limit in self.limits(head_m, length_m, flow_m3_per_s)))
        return np.asarray(np.max(excesses, axis=0) == 0)

    def notices(self, head_m: Values, length_m: Values, flow_m3_per_s: Values) -> list[Notice]:
        """Each limit that any of the tubes breaks, with the figure of the worst."""
        limits = self.limits(head_m, length_m, flow_m3_per_s)
        return [notice for limit in limits for notice in limit.notices("formula_out_of_range")]


def untested_notices(head_m: Values, length_m: Values) -> list[Notice]:
    """Where tubes lie outside the heads and lengths at which the models were compared with measurements."""
    return [
        *Limit("tested_head", "water_head", head_m, *TESTED_HEADS_M).notices("beyond_tested_range"),
        *Limit("tested_length", "tube_length", length_m, *TESTED_LENGTHS_M).notices("beyond_tested_range"),
    ]


class VermeirenJobling(Microtube):
    """q = a·L^b·H^c·D^3.1, in L/h, m, m and mm, as given by Alves et al. (2015), equation 8 and Table 2.

    Empirical, for bores of 0.5 to 1.1 mm, and tested to 9 L/h. The coefficients are interpolated between the table's
    columns, and held at its ends. Temperature plays no part.

    >>> round(float(VermeirenJobling(0.001).flow(1, 1)) * 3.6e6, 2)
    1.28
    """

    BORES_MM = (0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1)
    _TABLE = (
        (0.86, 0.91, 1.02, 1.14, 1.16, 1.28, 1.38),
        (-0.78, -0.75, -0.72, -0.68, -0.65, -0.62, -0.58),
        (0.85, 0.82, 0.78, 0.75, 0.72, 0.69, 0.65),
    )
    MOST_FLOW = 9 * _LPH
    # No tube passes more than laminar friction alone allows. The fit does, by up to a tenth where it was tested.
    _OVER_LAMINAR = 1.1

    @cached_property
    def coefficients(self) -> tuple[float, ...]:
        """a, b and c."""
        return tuple(float(np.interp(1000 * self.inner_diameter_m, self.BORES_MM, row)) for row in self._TABLE)

    @property
    def exponent(self) -> float:
        return self.coefficients[2]

    def flow(self, head_m: Values, length_m: Values) -> Floats:
        a, b, c = self.coefficients
        return np.asarray(a * _LPH * (1000 * self.inner_diameter_m) ** 3.1 * length_m**b * head_m**c)

    def length(self, head_m: Values, flow_m3_per_s: Values) -> Floats:
        return (flow_m3_per_s / self.flow(head_m, 1.0)) ** (1 / self.coefficients[1])

    def head(self, flow_m3_per_s: Values, length_m: Values) -> Floats:
        return (flow_m3_per_s / self.flow(1.0, length_m)) ** (1 / self.exponent)

    def limits(self, head_m: Values, length_m: Values, flow_m3_per_s: Values) -> list[Limit]:
        over = flow_m3_per_s * self.laminar_resistance * length_m / head_m
        bores = self.BORES_MM[0] / 1000, self.BORES_MM[-1] / 1000
        return [
            Limit("vermeiren_jobling_bore", "tube_bore", self.inner_diameter_m, *bores),
            Limit("vermeiren_jobling_flow", "flow", flow_m3_per_s, high=self.MOST_FLOW),
            Limit("vermeiren_jobling_friction", "fraction", over, high=self._OVER_LAMINAR),
        ]


class SouzaBotrel(Microtube):
    """H = 128·ν·L·Q/(πgD⁴) + 8Q²/(π²gD⁴) + (a·ln Re + b)·Q²/D⁴, as given by Alves et al. (2015), equation 7.

    For laminar flow, with a and b of the nearest bore in their Table 1, which runs from 0.726 to 1.009 mm.

    >>> round(float(SouzaBotrel(0.000835).flow(3.4, 0.5)) * 3.6e6, 2)
    2.65
    """

    BORES_MM = (0.726, 0.738, 0.835, 1.009)
    _TABLE = ((1.401, -9.062), (1.533, -9.926), (1.154, -7.959), (1.007, -7.584))
    steps_m = tuple(np.convolve(BORES_MM, [0.0005, 0.0005], "valid").tolist())
    _VELOCITY_HEAD = 8 / (math.pi**2 * GRAVITY)

    @cached_property
    def coefficients(self) -> tuple[float, ...]:
        """a and b."""
        return self._TABLE[int(np.searchsorted(self.steps_m, self.inner_diameter_m))]

    @property
    def folds_below_m(self) -> float:
        """In a shorter tube the equation's head does not always rise with the flow, at heads of a few centimetres."""
        a, b = self.coefficients
        flow = math.exp(-(b + self._VELOCITY_HEAD) / a - 1.5) / float(self.reynolds(1.0))
        return 2 * a * flow / (self.inner_diameter_m**4 * self.laminar_resistance)

    def _end_losses(self, flow: Values) -> Floats:
        a, b = self.coefficients
        factor = self._VELOCITY_HEAD + a * np.log(self.reynolds(flow)) + b
        return np.asarray(factor * flow**2 / self.inner_diameter_m**4)

    def flow(self, head_m: Values, length_m: Values) -> Floats:
        # Bisection on ln Q, which cannot leave its bracket where the curve folds.
        log_flow, stride = np.full(np.broadcast(head_m, length_m).shape, -20.0), 10.0
        for _ in range(46):
            log_flow = log_flow + np.where(self.head(np.exp(log_flow), length_m) < head_m, stride, -stride)
            stride /= 2
        return np.asarray(np.exp(log_flow))

    def length(self, head_m: Values, flow_m3_per_s: Values) -> Floats:
        return (head_m - self._end_losses(flow_m3_per_s)) / (self.laminar_resistance * flow_m3_per_s)

    def head(self, flow_m3_per_s: Values, length_m: Values) -> Floats:
        return self.laminar_resistance * length_m * flow_m3_per_s + self._end_losses(flow_m3_per_s)

    def limits(self, head_m: Values, length_m: Values, flow_m3_per_s: Values) -> list[Limit]:
        (a, b), reynolds = self.coefficients, self.reynolds(flow_m3_per_s)
        bores = self.BORES_MM[0] / 1000, self.BORES_MM[-1] / 1000
        return [
            Limit("souza_botrel_bore", "tube_bore", self.inner_diameter_m, *bores),
            Limit("souza_botrel_laminar", "number", reynolds, high=LAMINAR_UP_TO),
            Limit("souza_botrel_entry", "number", reynolds, low=math.exp(-b / a)),
        ]


class DarcyWeisbachTube(Microtube):
    """H = f·L·V²/(2gD), with no loss at the entry or the exit: Alves et al. (2015), equations 1 to 4.

    f is that of any smooth pipe here, which is 64/Re in laminar flow. They found it good up to 1.5 L/h.

    >>> round(float(DarcyWeisbachTube(0.000888).flow(1.3, 0.5)) * 3.6e6, 2)
    1.4
    """

    MOST_FLOW = 1.5 * _LPH

    @cached_property
    def _curve(self) -> tuple[Floats, Floats]:
        """ln Q and ln J."""
        flows, gradients = _unit_friction_curve()
        bore, viscosity = self.inner_diameter_m, self.viscosity_m2_per_s
        return flows + math.log(bore * viscosity), gradients + math.log(viscosity**2 / bore**3)

    def _gradient(self, flow: Values) -> Floats:
        return np.asarray(np.exp(np.interp(np.log(flow), *self._curve)))

    def flow(self, head_m: Values, length_m: Values) -> Floats:
        return np.asarray(np.exp(np.interp(np.log(head_m / length_m), *self._curve[::-1])))

    def length(self, head_m: Values, flow_m3_per_s: Values) -> Floats:
        return head_m / self._gradient(flow_m3_per_s)

    def head(self, flow_m3_per_s: Values, length_m: Values) -> Floats:
        return length_m * self._gradient(flow_m3_per_s)

    def limits(self, head_m: Values, length_m: Values, flow_m3_per_s: Values) -> list[Limit]:
        return [Limit("darcy_weisbach_flow", "flow", flow_m3_per_s, high=self.MOST_FLOW)]


@cache
def _unit_friction_curve() -> tuple[Floats, Floats]:
    """ln Q and ln J for a bore and a viscosity of 1. Only between Re 2000 and 4000 is it not a straight line."""
    flows = np.array([1e-12, *np.linspace(LAMINAR_UP_TO, 4000, 401), 1e14]) * bore_area(1.0)
    return np.log(flows), np.log([friction_gradient(Blasius(), flow, 1.0, 1.0) for flow in flows])
