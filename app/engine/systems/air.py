"""Where air gathers in the mains, or must get in. Everything is in SI."""

import math
from collections import defaultdict
from typing import Literal, NamedTuple

from app.engine.systems.system import System

Reason = Literal["source", "high_point", "line_end", "long_run"]


class AirValve(NamedTuple):
    """At a node, or along a main from its upstream end."""

    reason: Reason
    node: int | None = None
    main: int | None = None
    distance_m: float | None = None


def air_valves(system: System, spacing_m: float) -> list[AirValve]:
    """After the head unit, at each line's end, where the ground stops rising and falls, and so that none is further
    than `spacing_m` from the last.
    """
    levels, onward = system.elevations_m, defaultdict(list)
    for main in system.mains:
        onward[main.upstream].append(main.downstream)
    found = [AirValve("source", system.source.node)]
    since, climbed = {system.source.node: 0.0}, {system.source.node: False}
    for index in system.walk.order:
        main = system.mains[index]
        node, run = main.downstream, since[main.upstream] + main.length_m
        rise = levels[node] - levels[main.upstream]
        climbed[node] = rise > 0 or (rise == 0 and climbed[main.upstream])
        is_high = climbed[node] and any(levels[each] < levels[node] for each in onward[node])
        has_own = is_high or not onward[node]
        count = math.ceil(run / spacing_m - 1e-9) - 1
        # Up to one that is needed anyway, they are spread evenly, as far as the last main's length allows.
        step = max(run / (count + 1), since[main.upstream]) if has_own else spacing_m
        places = [number * step - since[main.upstream] for number in range(1, count + 1)]
        found += [AirValve("long_run", main=index, distance_m=at) for at in places]
        if has_own:
            found.append(AirValve("high_point" if is_high else "line_end", node))
        since[node] = 0.0 if has_own else run - count * step
    return found
