"""The pressure that builds up in the soil around a buried emitter. Everything is in SI."""

import math
from dataclasses import dataclass
from typing import ClassVar

from app.engine.findings import Notice
from app.engine.water import GRAVITY

PLAUSIBLE_RADII_M = (0.0025, 0.007)
"""The cavity radii that have been measured, as given by Thebaldi (2014). His own lay from 4.0 to 5.6 mm."""
HIGHEST_MEASURED_M = 80 / GRAVITY
"""Shani et al. (1996), in the field, as given by Thebaldi."""


@dataclass(frozen=True)
class FixedBackpressure:
    """The same head at every outlet, whatever its flow."""

    head_m: float
    resistance: ClassVar[float] = 0.0
    suction_m: ClassVar[float] = 0.0


@dataclass(frozen=True, kw_only=True)
class PhilipBackpressure:
    """hs = (2 − α·r0)/(8π·Ks·r0)·q − 1/α, never below 0 (Philip 1992, as given by Thebaldi 2014).

    It is for steady flow from a spherical cavity into uniform soil, with no way out to the surface.
    """

    ks_m_per_s: float
    gardner_alpha_per_m: float
    cavity_radius_m: float
    head_m: ClassVar[float] = 0.0

    def __post_init__(self) -> None:
        if not (self.ks_m_per_s > 0 and self.gardner_alpha_per_m > 0 and self.cavity_radius_m > 0):
            raise ValueError("Ks, Gardner's α and the cavity radius must be above zero")

    @property
    def resistance(self) -> float:
        """Metres of backpressure for each m³/s more."""
        radius = self.cavity_radius_m
        return max(2 - self.gardner_alpha_per_m * radius, 0.0) / (8 * math.pi * self.ks_m_per_s * radius)

    @property
    def suction_m(self) -> float:
        return 1 / self.gardner_alpha_per_m


Backpressure = FixedBackpressure | PhilipBackpressure
"""Either is head_m + max(resistance·q − suction_m, 0)."""


def cavity_radius(ks_m_per_s: float, gardner_alpha_per_m: float, flow_m3_per_s: float, backpressure_m: float) -> float:
    """Philip's formula turned round: r0 = 2q/(8π·Ks·(hs + 1/α) + α·q).

    >>> round(1000 * cavity_radius(1.78 / 360_000, 2.8, 4.37 / 3.6e6, 30.72 / GRAVITY), 1)
    5.6
    """
    soil = 8 * math.pi * ks_m_per_s * (backpressure_m + 1 / gardner_alpha_per_m)
    return 2 * flow_m3_per_s / (soil + gardner_alpha_per_m * flow_m3_per_s)


def backpressure_notices(model: Backpressure | None, highest_m: float) -> list[Notice]:
    if isinstance(model, PhilipBackpressure) and highest_m > HIGHEST_MEASURED_M:
        return [Notice("formula_out_of_range", "head", highest_m, HIGHEST_MEASURED_M, subject="philip")]
    return []
