"""How evenly a whole farm is watered. Every figure is a fraction."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats, kernel

_BINS, _PER_UNIT = 20_000, 10_000  # to twice the need, in steps that move no figure by 0.01 points


class Watered(NamedTuple):
    """A block's flows, what turns one into a share of the need, and the area that each waters."""

    flows: Floats
    share_per_flow: float
    area_m2: float


class Evenness(NamedTuple):
    cuc: float
    du: float


@kernel
def _count(flows: Floats, scale: float, area: float, bins: Floats) -> None:
    for flow in flows:
        at = min(max(int(flow * scale * _PER_UNIT), 0), _BINS - 1)
        bins[at, 0] += area
        bins[at, 1] += area * flow * scale


def evenness(blocks: Iterable[Watered]) -> Evenness | None:
    """Christiansen's and the low quarter's, by area. They are counted in bins, as sorting millions takes long.

    >>> [round(each, 4) for each in evenness([Watered(np.array([9.0, 11]), 0.1, 3), Watered(np.ones(2), 1.0, 1)])]
    [0.925, 0.9]
    """
    bins = np.zeros((_BINS, 2))
    for each in blocks:
        _count(np.ascontiguousarray(each.flows), float(each.share_per_flow), float(each.area_m2), bins)
    areas, waters = bins[bins[:, 0] > 0].T
    if not (water := waters.sum()) > 0:
        return None
    lowest = np.interp(areas.sum() / 4, np.append(0, np.cumsum(areas)), np.append(0, np.cumsum(waters)))
    return Evenness(float(1 - np.abs(waters - areas * water / areas.sum()).sum() / water), float(4 * lowest / water))
