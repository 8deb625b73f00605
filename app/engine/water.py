"""Properties of water."""

import math

import numpy as np

GRAVITY = 9.80665
"""Standard gravity, m/s². One metre of water is as many kPa."""

_TEMPERATURES_C = np.arange(0.0, 61.0, 5.0)
_LOG_VISCOSITIES = np.log(
    1e-6
    * np.array([1.792, 1.5182, 1.3063, 1.1386, 1.0034, 0.8927, 0.8007, 0.7234, 0.6578, 0.6017, 0.5531, 0.5109, 0.474])
)


def kinematic_viscosity(temperature_c: float) -> float:
    """Kinematic viscosity of water at 1 atm, m²/s, from 0 to 60 °C.

    IAPWS values, as given by the `chemicals` library, interpolated between steps of 5 °C.

    >>> round(kinematic_viscosity(20) * 1e6, 3)
    1.003
    """
    if not 0 <= temperature_c <= 60:
        raise ValueError(f"temperature_c must be from 0 to 60, not {temperature_c}")
    return math.exp(np.interp(temperature_c, _TEMPERATURES_C, _LOG_VISCOSITIES))


def bore_area(diameter_m: float) -> float:
    """Cross-section of a full pipe, m²."""
    return math.pi / 4 * diameter_m**2


def reynolds_number(flow_m3_per_s: float, diameter_m: float, viscosity_m2_per_s: float) -> float:
    """Re = V·D/ν."""
    return flow_m3_per_s / bore_area(diameter_m) * diameter_m / viscosity_m2_per_s
