"""Injecting one dose into one shift."""

import math
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Dosing:
    """A run is clear water for `lead_h`, the injection, and clear water for at least the travel time.

    With no `chosen_h`, the injection takes the time that is left. Eisenhauer et al. (2021), Example 15.3, second-hand:

    >>> in_us_units = Dosing(dose_kg_per_ha=15, concentration_kg_per_l=3, area_ha=78, run_h=25, lead_h=0, travel_h=1)
    >>> in_us_units.rate_lph
    16.25
    """

    dose_kg_per_ha: float
    concentration_kg_per_l: float
    area_ha: float
    run_h: float
    lead_h: float
    travel_h: float
    chosen_h: float | None = None

    @property
    def tank_l(self) -> float:
        return self.dose_kg_per_ha * self.area_ha / self.concentration_kg_per_l

    @property
    def injection_h(self) -> float | None:
        """None if the run leaves no time for it."""
        minutes = math.floor(60 * (self.run_h - self.lead_h - self.travel_h) + 1e-9)  # whole, as a controller is set
        return self.chosen_h or (minutes / 60 if minutes > 0 else None)

    @property
    def rate_lph(self) -> float | None:
        return self.injection_h and self.tank_l / self.injection_h

    @property
    def needed_h(self) -> float:
        return self.lead_h + (self.injection_h or 0) + self.travel_h

    @property
    def fits(self) -> bool:
        return self.injection_h is not None and self.needed_h <= self.run_h + 1e-9
