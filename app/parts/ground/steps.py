"""Profiles that were sampled from a raster more finely than its cells, and so jump from one level to the next."""

from itertools import groupby, pairwise

Point = tuple[float, float, int]
"""A distance, a level and the row that they came from."""
_NOISE_M = 0.1
_CELL_STEP_M = 1.0  # many rasters hold whole metres


def _excess(before: Point, after: Point) -> float:
    """The rise or fall, where it is more than the run."""
    rise = abs(after[1] - before[1])
    return rise if rise > after[0] - before[0] else 0


def without_steps(points: list[Point]) -> list[Point]:
    """The ground through the middle of each step. Empty unless steps, and no slip, make it too steep to be true."""
    treads = [list(run) for _, run in groupby(points, lambda point: point[1])]
    is_raster = 2 * sum(len(run) for run in treads if run[2:]) > len(points)
    risers = [(rise, bool(a[1:] and b[1:])) for a, b in pairwise(treads) if (rise := _excess(a[-1], b[0]))]
    if not risers or not all(
        rise <= _NOISE_M or (is_raster and (is_between_levels or rise <= _CELL_STEP_M))
        for rise, is_between_levels in risers
    ):
        return []
    steep = [False, *(bool(_excess(a[-1], b[0])) for a, b in pairwise(treads)), False]
    kept = points[:1]
    for run, (is_after_riser, is_before_riser) in zip(treads, pairwise(steep), strict=True):
        middle = round((run[0][0] + run[-1][0]) / 2, 9), run[0][1], run[0][2]
        ends = [run[0]] * (not is_after_riser) + [run[-1]] * (not is_before_riser)
        for point in ends or [middle]:
            if point not in (kept[-1], points[-1]) and not 0 < _excess(kept[-1], point) <= _CELL_STEP_M:
                kept.append(point)
    if kept[1:] and 0 < _excess(kept[-1], points[-1]) <= _CELL_STEP_M:
        kept.pop()
    return [*kept, points[-1]]
