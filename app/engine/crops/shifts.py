"""Run time and shifts."""

import math
from dataclasses import dataclass

MOST_SHIFTS = 100
M3_PER_MM_HA = 10.0
_HAIR = 1e-9


@dataclass(frozen=True, kw_only=True)
class Rotation:
    """Equal shifts that each apply `depth_mm` once in `interval_days`. An unknown area is 0, and no limit infinite."""

    depth_mm: float
    rate_mm_per_h: float
    interval_days: int
    hours_per_day: float
    area_ha: float = 0.0
    source_m3_per_h: float = math.inf
    chosen_count: int | None = None

    @property
    def run_time_h(self) -> float:
        return self.depth_mm / self.rate_mm_per_h

    @property
    def available_h(self) -> float:
        return self.interval_days * self.hours_per_day

    @property
    def span_days(self) -> float:
        """From the start of the interval's first working hour to the end of its last."""
        return self.interval_days - 1 + self.hours_per_day / 24

    @property
    def most_count(self) -> int:
        """The whole run times in the hours available. It may be 0."""
        return math.floor(min(self.available_h / self.run_time_h + _HAIR, MOST_SHIFTS))

    @property
    def count(self) -> int:
        return self.chosen_count or max(self.most_count, 1)

    @property
    def hours_used_per_day(self) -> float:
        return self.count * self.run_time_h / self.interval_days

    @property
    def flow_m3_per_h(self) -> float:
        return M3_PER_MM_HA * self.rate_mm_per_h * self.area_ha / self.count

    @property
    def fits_the_day(self) -> bool:
        return self.count <= self.most_count

    @property
    def fits_the_source(self) -> bool:
        return self.flow_m3_per_h <= self.source_m3_per_h * (1 + _HAIR)

    @property
    def fits(self) -> bool:
        return self.fits_the_day and self.fits_the_source

    @property
    def fewest_count(self) -> int:
        """That the source can feed."""
        return max(math.ceil(self.flow_m3_per_h * self.count / self.source_m3_per_h - _HAIR), 1)

    def rates_that_fit(self) -> tuple[float, float] | None:
        """The range of application rates that is nearest to its own. None if the source is too small for any.

        With n shifts, a rate must be high enough for n runs to fit in the hours, and low enough for the source.
        """
        least = self.depth_mm / self.available_h
        most = self.source_m3_per_h / (M3_PER_MM_HA * self.area_ha) if self.area_ha else math.inf
        if most < least:
            return None
        counts = [self.chosen_count] if self.chosen_count else range(1, MOST_SHIFTS + 1)
        rate = self.rate_mm_per_h
        count = min(counts, key=lambda each: max(each * least / rate, rate / (each * most), 1))
        return count * least, count * most
