"""From the climate to the depth that a crop needs."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

CoverMethod = Literal["keller_bliesner", "keller_karmeli", "decroix", "freeman_garzoli", "none"]
DAYS_IN_MONTH = 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31


def cover_factor(cover: float, method: CoverMethod) -> float:
    """Kr, for the share of the ground that is shaded. As given by OpenCADIrrigation from the FAO's manual, module 9.

    >>> [round(cover_factor(0.7, each), 2) for each in ("keller_karmeli", "freeman_garzoli", "decroix")]
    [0.82, 0.85, 0.8]
    """
    factors = {
        "keller_bliesner": math.sqrt(cover),
        "keller_karmeli": cover / 0.85,
        "decroix": 0.1 + cover,
        "freeman_garzoli": cover + (1 - cover) / 2 if cover >= 0.5 else cover,
        "none": 1.0,
    }
    return min(factors[method], 1.0)


def leaching_share(water_ds_per_m: float, no_yield_ds_per_m: float) -> float:
    """LR = ECw/(2·ECe at zero yield), for frequent drip.

    >>> leaching_share(2, 8)
    0.125
    """
    return water_ds_per_m / (2 * no_yield_ds_per_m)


def effective_rain_mm(rain_mm: float) -> float:
    """Of a month's rain, by the USDA Soil Conservation Service's formula as CROPWAT has it.

    >>> round(effective_rain_mm(122), 2), effective_rain_mm(300)
    (98.19, 155.0)
    """
    return rain_mm * (125 - 0.2 * rain_mm) / 125 if rain_mm <= 250 else 125 + 0.1 * rain_mm


def exceeded(values: Sequence[float], chance: float) -> float:
    """The value that a year exceeds with this chance. The kth greatest of n has k/(n + 1), and none lies beyond them.

    >>> exceeded([5, 6, 7], 0.25), exceeded([5, 6, 7], 0.5), exceeded([5, 6, 7], 0.1)
    (7.0, 6.0, 7.0)
    """
    return float(np.quantile(values, 1 - chance, method="weibull"))


def years_needed(chance: float) -> int:
    """
    >>> years_needed(0.25), years_needed(0.1)
    (3, 9)
    """
    return math.ceil(1 / min(chance, 1 - chance) - 1 - 1e-9)


class CropMonth(NamedTuple):
    month: int  # from 1
    days: int  # that are in the season
    mean_kc: float
    greatest_kc: float


def crop_months(month: int, day: int, stage_days: Sequence[int], kcs: Sequence[float]) -> Iterator[CropMonth]:
    """FAO-56's curve from that date: level at the first Kc, straight to the second, level, and straight to the third.

    >>> [(each.month, each.days, each.mean_kc) for each in crop_months(12, 22, (10, 0, 31, 2), (0.5, 1, 0.5))]
    [(12, 10, 0.5), (1, 31, 1.0), (2, 2, 0.75)]
    """
    ends = np.cumsum([0, *stage_days])
    daily = np.interp(np.arange(ends[-1]) + 0.5, ends, [kcs[0], kcs[0], kcs[1], kcs[1], kcs[2]])
    while daily.size:
        own, daily = np.split(daily, [DAYS_IN_MONTH[month - 1] - day + 1])
        yield CropMonth(month, len(own), float(own.mean()), float(own.max()))
        month, day = month % 12 + 1, 1
