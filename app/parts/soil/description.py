"""A soil's parameters and curves, as every answer gives them."""

import numpy as np

from app import engine
from app.base.schema import Result
from app.base.units import CM_PER_H_PER_M_PER_S
from app.parts.soil.specs import SoilSpec

_SUCTIONS_KPA = np.geomspace(0.01, 1500, 63)


class SoilPoint(Result):
    suction_kpa: float
    theta: float
    conductivity_cm_per_h: float


class SoilDescription(Result):
    theta_r: float
    theta_s: float
    alpha_per_cm: float
    n: float
    ks_cm_per_h: float
    gardner_alpha_per_m: float
    """Ks over the integral of the conductivity over all suctions."""
    theta_at_33_kpa: float
    theta_at_1500_kpa: float
    curves: list[SoilPoint]


def description(spec: SoilSpec) -> SoilDescription:
    """Of a resolved spec."""
    soil, heads = spec.written_out(), _SUCTIONS_KPA / engine.GRAVITY
    points = zip(_SUCTIONS_KPA, soil.water_content(heads), soil.conductivity(heads) * CM_PER_H_PER_M_PER_S, strict=True)
    return SoilDescription(
        **spec.model_dump(include=set(SoilDescription.model_fields)),
        gardner_alpha_per_m=soil.gardner_alpha_per_m,
        theta_at_33_kpa=float(soil.water_content(33 / engine.GRAVITY)),
        theta_at_1500_kpa=float(soil.water_content(1500 / engine.GRAVITY)),
        curves=[SoilPoint(suction_kpa=kpa, theta=theta, conductivity_cm_per_h=k) for kpa, theta, k in points],
    )
