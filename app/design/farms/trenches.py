"""The length of trench that a farm's pipes need."""

from collections.abc import Sequence

import numpy as np
import shapely

from app.engine.compiled import Floats

SHARED_WITHIN_M, _PARALLEL = 1.0, np.sin(np.radians(10))


def trench_m(lines: Sequence[Floats]) -> float:
    """On the map. Pipes that run side by side within a metre share one trench, and those that cross do not.

    >>> trench_m([np.array(it) for it in ([[0, 0], [100, 0]], [[40, 0.5], [130, 0.5]], [[50, -20], [50, 20]])])
    170.0
    """
    ends = np.concatenate([np.empty((0, 2, 2)), *(np.stack((it[:-1], it[1:]), axis=1) for it in lines)])
    lengths = np.hypot(*(ends[:, 1] - ends[:, 0]).T)
    ends, lengths = ends[lengths > 1e-6], lengths[lengths > 1e-6]
    if not len(ends):
        return 0.0
    headings, straights = (ends[:, 1] - ends[:, 0]) / lengths[:, None], shapely.linestrings(ends)
    later, earlier = shapely.STRtree(straights).query(straights, "dwithin", SHARED_WITHIN_M)
    sines = headings[later, 0] * headings[earlier, 1] - headings[later, 1] * headings[earlier, 0]
    beside = (earlier < later) & (np.abs(sines) < _PARALLEL)
    dug, left = shapely.buffer(straights, SHARED_WITHIN_M, cap_style="flat"), np.array(straights)
    for one, other in zip(later[beside], earlier[beside], strict=True):
        left[one] = left[one].difference(dug[other])
    return round(float(shapely.length(left).sum()), 6)
