"""Fewer points for the same ground, so that a farm can hold them."""

import numpy as np
from scipy.spatial import KDTree

from app.base import units as U
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.engine.farms.surface import through
from app.formats.tables.faults import Remark
from app.parts.ground.thinning import TOLERANCE_M
from app.parts.site.specs import MAX_GROUND_POINTS

_THINNED_TO = 20_000
_SAME_PLACE = N_("Some places have two heights, up to {value} apart. Their mean was taken.")
_THINNED = N_("The {limit} points were thinned to {value}. No elevation moved by more than {most}.")


def each_place_once(points: Floats) -> tuple[Floats, list[Remark]]:
    """In the order in which they come."""
    checkpoint(len(points))
    places = points[:, 0].round(2) + 1j * points[:, 1].round(2)
    _, first, which, counts = np.unique(places, return_index=True, return_inverse=True, return_counts=True)
    means = np.bincount(which, points[:, 2]) / counts
    spread = 2 * float(np.abs(points[:, 2] - means[which]).max())
    notes = [Remark("same_place", _SAME_PLACE, value=round(spread, 2), quantity=U.HEAD)] if spread > 0.05 else []
    return np.column_stack([points[first, :2], means])[np.argsort(first)], notes


def thinned(points: Floats) -> tuple[Floats, list[Remark]]:
    """From the outermost on, the worst-fitted point by each kept one is added in turn.

    The fit is that of the farm's own surface. SciPy's interpolation is 20 times slower where BLAS has threads.
    """
    if len(points) <= MAX_GROUND_POINTS:
        return points, []
    strips = (points[:, 1] - points[:, 1].min()) * 200 // (np.ptp(points[:, 1]) + 1)
    points = points[np.lexsort((points[:, 0], strips))]  # a triangle is found by walking from the last one
    x, y = points[:, :2].T
    kept = np.unique([np.argmax(x * np.cos(each) + y * np.sin(each)) for each in np.radians(range(0, 360, 3))])
    while True:
        checkpoint()
        gaps = np.abs(through(points[kept]).elevation(points[:, :2]) - points[:, 2])
        gaps[kept] = 0
        if gaps.max() <= TOLERANCE_M or len(kept) >= _THINNED_TO:
            break
        worst = np.argsort(-gaps)[: min(np.count_nonzero(gaps > TOLERANCE_M), 5 * _THINNED_TO)]
        apart = np.sort(np.unique(KDTree(points[kept, :2]).query(points[worst, :2])[1], return_index=True)[1])
        added = worst[apart] if len(apart) > len(kept) // 20 else worst[: len(kept) // 20 + 1]
        kept = np.union1d(kept, added[: min(len(kept) // 2 + 1, _THINNED_TO - len(kept))])
    most = {"most": U.HEAD.of(float(gaps.max()))}
    return points[kept], [
        Remark("thinned", _THINNED, value=len(kept), limit=len(points), quantity=U.COUNT, details=most)
    ]
