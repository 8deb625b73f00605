"""The smallest single changes that make a failing lateral pass. Each is proved by solving it.

With a `twin`, which is the same lateral with other values for its unknown figures, a change must make both pass.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache

from app.engine.findings import DesignError
from app.engine.pipes.criteria import Check, Criteria, check_lateral, passes
from app.engine.pipes.lateral import Lateral, Layout, Pipe
from app.engine.pipes.solution import Given, InletHead, LateralSolution, solve_lateral
from app.engine.water import GRAVITY

WIDEST_BORE_TRIED = 2
"""Times the present one."""


def would_pass(
    lateral: Lateral, outlet_count: int, given: Given, criteria: Criteria, twin: Lateral | None = None
) -> bool:
    """The twin is laid in the lateral's pipes."""
    both = [replace(twin, pipe=lateral.pipe, pipe_changes=lateral.pipe_changes), lateral] if twin else [lateral]
    try:
        return all(passes(solve_lateral(each, outlet_count, given), criteria) for each in both)
    except DesignError:
        return False


def nearest_passing(start: int, farthest: int, works: Callable[[int], bool]) -> int | None:
    """From a failing `start`, the nearest whole number found to work on the way to `farthest`.

    Strides grow by a quarter, so a narrow window far away can be missed; what is returned always works.
    """
    direction = 1 if farthest > start else -1
    failed, stride = start, max(abs(start) / 50, 1.0)
    while failed != farthest:
        tried = failed + direction * min(round(stride), abs(farthest - failed))
        if works(tried):
            while abs(tried - failed) > 1:
                middle = (tried + failed) // 2
                failed, tried = (failed, middle) if works(middle) else (middle, tried)
            return tried
        failed, stride = tried, 1.25 * stride
    return None


def nearest_pressure(checks_at: Callable[[int], Sequence[Check]], now: int, least: int, most: int) -> int | None:
    """The whole kPa nearest to `now` at which every check is found to pass.

    A limit on pressure is met all the way on one side of some inlet pressure. So the search goes to where the limits
    behind it are met, and on until it passes or breaks one ahead: no window between two limits is too narrow for it.
    """
    checks = cache(checks_at)

    def works(kpa: int) -> bool:
        return all(check.passes for check in checks(kpa))

    def toward(end: int) -> int | None:
        def breaks(kpa: int, *, ahead: bool) -> bool:
            ceilings = ahead == (end > now)
            return any(not each.passes and (each.is_ceiling if ceilings else each.is_floor) for each in checks(kpa))

        def go_until(start: int | None, arrived: Callable[[int], bool]) -> int | None:
            def stops(kpa: int) -> bool:
                return arrived(kpa) or breaks(kpa, ahead=True)

            return start if start is None or stops(start) else nearest_passing(start, end, stops)

        at = go_until(go_until(now, lambda kpa: not breaks(kpa, ahead=False)), works)
        return at if at is not None and works(at) else None

    found = [kpa for end in (min(least, now), max(most, now)) if (kpa := toward(end)) is not None]
    return min(found, key=lambda kpa: abs(kpa - now), default=None)


def fewer_outlets(
    lateral: Lateral, outlet_count: int, given: Given, criteria: Criteria, start: int, twin: Lateral | None = None
) -> int | None:
    """The count to shorten to, looking down from `start`."""

    def works(count: int) -> bool:
        return would_pass(lateral, count, given, criteria, twin)

    if (start := min(start, outlet_count - 1)) < 1:
        return None
    return start if works(start) else nearest_passing(start, 1, works)


def other_inlet_head(
    solution: LateralSolution, criteria: Criteria, within_kpa: tuple[int, int], twin: Lateral | None = None
) -> float | None:
    """The nearest inlet head that passes, in whole kPa."""
    count = solution.outlet_count
    layouts = [solution.layout, *([Layout(twin, count)] if twin else [])]
    networks = [(layout, layout.network(count)) for layout in layouts]

    def checks_at(kpa: int) -> list[Check]:
        solved = (LateralSolution(layout, network.solve(kpa / GRAVITY), count) for layout, network in networks)
        return [check for each in solved for check in check_lateral(each, criteria)]

    found = nearest_pressure(checks_at, max(round(solution.inlet_head_m * GRAVITY), 1), *within_kpa)
    return None if found is None else found / GRAVITY


def wider_bore(
    lateral: Lateral, outlet_count: int, given: Given, criteria: Criteria, twin: Lateral | None = None
) -> float | None:
    """The least bore of the first pipe that passes, in steps of 0.1 mm."""

    def works(tenths: int) -> bool:
        pipe = replace(lateral.pipe, inner_diameter_m=tenths / 1e4)
        return would_pass(replace(lateral, pipe=pipe), outlet_count, given, criteria, twin)

    now = math.floor(lateral.pipe.inner_diameter_m * 1e4 + 1e-6)
    found = nearest_passing(now, WIDEST_BORE_TRIED * now, works)
    return None if found is None else found / 1e4


def smallest_pipe(
    lateral: Lateral,
    outlet_count: int,
    given: Given,
    criteria: Criteria,
    pipes: Iterable[Pipe],
    twin_in: Callable[[Pipe], Lateral] | None = None,
) -> tuple[Pipe, LateralSolution] | None:
    """Of these pipes, the narrowest that passes when it makes up the whole lateral and keeps within its rating.

    Each is tried in turn: downhill, a pipe can be too wide as well as too narrow. `twin_in` gives the twin
    laid in a pipe, as what is cautious may depend on the bore.
    """
    for pipe in sorted(pipes, key=lambda pipe: pipe.inner_diameter_m):
        if isinstance(given, InletHead) and pipe.rated_head_m is not None and given.head_m > pipe.rated_head_m:
            continue
        try:
            solution = solve_lateral(replace(lateral, pipe=pipe, pipe_changes=()), outlet_count, given)
        except DesignError as error:
            if not error.code.endswith("out_of_reach"):
                raise
            continue
        if not passes(solution, criteria) or any(notice.code == "above_pipe_rating" for notice in solution.notices):
            continue
        if twin_in is None or would_pass(twin_in(pipe), outlet_count, given, criteria):
            return pipe, solution
    return None
