"""What keeps water from boiling at a pump's inlet. Everything is in SI."""

import math

from app.engine.water import GRAVITY


def atmospheric_head(altitude_m: float) -> float:
    """101.3·((293 − 0.0065·z)/293)^5.26 kPa, in metres of water."""
    return 101.3 * math.pow((293 - 0.0065 * altitude_m) / 293, 5.26) / GRAVITY


def vapour_head(temperature_c: float) -> float:
    """0.6108·exp(17.27·T/(T + 237.3)) kPa, in metres of water (Tetens's formula)."""
    return 0.6108 * math.exp(17.27 * temperature_c / (temperature_c + 237.3)) / GRAVITY


def npsh_available(altitude_m: float, temperature_c: float, lift_m: float, suction_loss_m: float) -> float:
    """At sea level and 60 °F, 20 ft of lift and 2.4 ft of loss leave 11 ft.

    >>> round(npsh_available(0, 15.56, 20 * 0.3048, 2.4 * 0.3048) / 0.3048)
    11
    """
    return atmospheric_head(altitude_m) - vapour_head(temperature_c) - lift_m - suction_loss_m
