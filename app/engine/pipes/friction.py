"""Friction laws: the head J lost per metre of bare pipe. Everything is in SI."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from app.engine.compiled import Floats, inlined, kernel
from app.engine.findings import Notice
from app.engine.vector_math import log, power
from app.engine.water import GRAVITY, reynolds_number

LAMINAR_BELOW = 2000.0
TURBULENT_ABOVE = 4000.0
BLASIUS_UP_TO = 1e5
BLASIUS, COLEBROOK_WHITE, SWAMEE_JAIN, HAZEN_WILLIAMS, FLAMANT, SMOOTH_PIPE = range(6)
_TWO_OVER_LN10 = 2 / math.log(10)
_COLEBROOK_WHERE_BLASIUS_ENDS = 0.01798977308427384  # f of a smooth pipe


@dataclass(frozen=True)
class Blasius:
    """Darcy-Weisbach with f = c/Re^0.25. Smooth pipe, Re from 4000 to 100,000 (as given by Gomes 2009)."""

    c: float = 0.3164
    code: ClassVar[int] = BLASIUS
    flow_exponent: ClassVar[float] = 1.75


@dataclass(frozen=True)
class SmoothPipe(Blasius):
    """Blasius's law up to Re 100,000 and Colebrook-White's with ε = 0 above, so that neither leaves its range.

    The step between their losses, 1% with the usual c, is carried on as a constant so that the law has no jump.
    """

    code: ClassVar[int] = SMOOTH_PIPE


@dataclass(frozen=True)
class ColebrookWhite:
    """Darcy-Weisbach with 1/√f = −2·log10(ε/3.71D + 2.51/(Re·√f)). ε/D up to 0.05 (as given by Gomes 2009)."""

    roughness_m: float = 0.0
    code: ClassVar[int] = COLEBROOK_WHITE
    flow_exponent: ClassVar[float] = 2.0


@dataclass(frozen=True)
class SwameeJain:
    """Darcy-Weisbach with f = 0.25/log10(ε/3.7D + 5.74/Re^0.9)². ε/D up to 0.05 (as given by `fluids`)."""

    roughness_m: float = 0.0
    code: ClassVar[int] = SWAMEE_JAIN
    flow_exponent: ClassVar[float] = 2.0


@dataclass(frozen=True)
class HazenWilliams:
    """J = 10.667·(Q/C)^1.852/D^4.871. Empirical, for turbulent flow; blind to temperature."""

    c: float
    code: ClassVar[int] = HAZEN_WILLIAMS
    flow_exponent: ClassVar[float] = 1.852


@dataclass(frozen=True)
class Flamant:
    """J = 6.107·b·Q^1.75/D^4.75. Empirical, for turbulent flow; the default b is the usual one for plastic."""

    b: float = 0.000135
    code: ClassVar[int] = FLAMANT
    flow_exponent: ClassVar[float] = 1.75


FrictionLaw = Blasius | ColebrookWhite | SwameeJain | HazenWilliams | Flamant


def law_parameter(law: FrictionLaw) -> float:
    """The one figure that each law takes."""
    if isinstance(law, Blasius | HazenWilliams):
        return law.c
    return law.b if isinstance(law, Flamant) else law.roughness_m


@inlined
def resistance(code: int, parameter: float, diameter: float) -> float:
    """The factor of J that does not depend on the flow."""
    if code == HAZEN_WILLIAMS:
        return 10.667 / (math.pow(parameter, 1.852) * math.pow(diameter, 4.871))
    if code == FLAMANT:
        return 6.107 * parameter / math.pow(diameter, 4.75)
    return 8 / (GRAVITY * math.pi**2 * diameter**5)


@inlined
def _colebrook_step(root: float, relative_roughness: float, reynolds: float) -> tuple[float, float]:
    inside = relative_roughness / 3.71 + 2.51 * root / reynolds
    pull = _TWO_OVER_LN10 * 2.51 / (reynolds * inside)
    root -= (root + _TWO_OVER_LN10 * log(inside)) / (1 + pull)
    return root, root * pull / (1 + pull)


@inlined
def _turbulent_factor(code: int, parameter: float, diameter: float, reynolds: float) -> tuple[float, float]:
    """Darcy's f and Re·df/dRe."""
    if code == BLASIUS or (code == SMOOTH_PIPE and reynolds <= BLASIUS_UP_TO):
        factor = parameter / math.sqrt(math.sqrt(reynolds))
        return factor, -0.25 * factor
    roughness, step = parameter, 0.0
    if code == SMOOTH_PIPE:
        roughness = 0.0
        step = (parameter / BLASIUS_UP_TO**0.25 - _COLEBROOK_WHERE_BLASIUS_ENDS) * (BLASIUS_UP_TO / reynolds) ** 2
    smooth = 5.74 * power(reynolds, -0.9)
    inside = roughness / (3.7 * diameter) + smooth
    root = -_TWO_OVER_LN10 * log(inside)  # 1/√f
    growth = 0.9 * _TWO_OVER_LN10 * smooth / inside  # Re·d(root)/dRe
    if code != SWAMEE_JAIN:
        # Swamee-Jain is within 3%, so three Newton steps reach rounding error. A loop would not vectorise.
        root, growth = _colebrook_step(root, roughness / diameter, reynolds)
        root, growth = _colebrook_step(root, roughness / diameter, reynolds)
        root, growth = _colebrook_step(root, roughness / diameter, reynolds)
    factor = 1 / (root * root)
    return factor + step, -2 * (factor * growth / root + step)


@inlined
def gradient_per_flow(
    code: int, parameter: float, viscosity: float, diameter: float, factor: float, flow: float
) -> tuple[float, float]:
    """J/Q and dJ/dQ at a flow of zero or more. `factor` is the pipe's `resistance`."""
    if code == HAZEN_WILLIAMS:
        secant = factor * power(flow, 0.852) if flow > 0 else 0.0
        return secant, 1.852 * secant
    if code == FLAMANT:
        root = math.sqrt(flow)
        secant = factor * root * math.sqrt(root)
        return secant, 1.75 * secant
    flow_per_reynolds = math.pi / 4 * diameter * viscosity
    reynolds = flow / flow_per_reynolds
    if reynolds <= LAMINAR_BELOW:
        secant = factor * 64 * flow_per_reynolds
        return secant, secant
    darcy, growth = _turbulent_factor(code, parameter, diameter, max(reynolds, TURBULENT_ABOVE))
    if reynolds < TURBULENT_ABOVE:
        rise = (darcy - 64 / LAMINAR_BELOW) / (TURBULENT_ABOVE - LAMINAR_BELOW)
        darcy, growth = 64 / LAMINAR_BELOW + rise * (reynolds - LAMINAR_BELOW), rise * reynolds
    return factor * darcy * flow, factor * (2 * darcy + growth) * flow


def friction_gradient(law: FrictionLaw, flow_m3_per_s: float, diameter_m: float, viscosity_m2_per_s: float) -> float:
    """Head lost per metre of bare pipe.

    Darcy-Weisbach laws take f = 64/Re below Re 2000, and are linear in Re from there to 4000.

    >>> round(friction_gradient(HazenWilliams(135), 0.009, 0.075, 1e-6), 4)
    0.0594
    """
    parameter, diameter, flow = float(law_parameter(law)), float(diameter_m), float(flow_m3_per_s)
    factor = resistance(law.code, parameter, diameter)
    return flow * gradient_per_flow(law.code, parameter, viscosity_m2_per_s, diameter, factor, flow)[0]


@kernel
def friction_gradients(code: int, parameter: float, viscosity: float, flows: Floats, diameters: Floats) -> Floats:
    """J, with a row for each flow and a column for each bore."""
    found = np.empty((len(flows), len(diameters)))
    for j, diameter in enumerate(diameters):
        factor = resistance(code, parameter, diameter)
        for i, flow in enumerate(flows):
            found[i, j] = flow * gradient_per_flow(code, parameter, viscosity, diameter, factor, flow)[0]
    return found


def friction_notices(law: FrictionLaw, flow: float, diameter: float, viscosity: float) -> list[Notice]:
    """Warn when a pipe's greatest flow lies outside the range of its friction law."""
    reynolds = reynolds_number(flow, diameter, viscosity)
    code = "formula_out_of_range"
    if isinstance(law, SmoothPipe):
        return [Notice("law_changed", value=reynolds, limit=BLASIUS_UP_TO)] if reynolds > BLASIUS_UP_TO else []
    if isinstance(law, Blasius) and reynolds > BLASIUS_UP_TO:
        return [Notice(code, value=reynolds, limit=BLASIUS_UP_TO, subject="blasius")]
    if isinstance(law, HazenWilliams | Flamant) and 0 < reynolds < TURBULENT_ABOVE:
        return [Notice(code, value=reynolds, limit=TURBULENT_ABOVE, subject="turbulent_friction")]
    if isinstance(law, ColebrookWhite | SwameeJain) and law.roughness_m > 0.05 * diameter:
        return [Notice(code, value=law.roughness_m / diameter, limit=0.05, subject="relative_roughness")]
    return []
