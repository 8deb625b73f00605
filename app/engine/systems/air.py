"""Where air gathers in the mains, or must get in. Everything is in SI."""

import math
from collections import defaultdict
from typing import Literal, NamedTuple

from app.engine.systems.system import System

Reason = Literal["source", "high_point", "steeper_fall", "line_end", "long_run"]
_STEEPER = 0.05  # our own rule: by this much more fall per metre, the water can draw away from what is behind it


class AirValve(NamedTuple):
    """At a node, or along a main from its upstream end."""

    reason: Reason
    node: int | None = None
    main: int | None = None
    distance_m: float | None = None


def air_valves(system: System, spacing_m: float) -> list[AirValve]:
    """At the source and each line's end, where the ground stops rising and falls or its fall steepens, and so that
    none is further than `spacing_m` from the last.
    """
    levels, onward = system.elevations_m, defaultdict(list)
    for main in system.mains:
        onward[main.upstream].append((levels[main.downstream] - levels[main.upstream]) / main.length_m)
    found = [AirValve("source", system.source.node)]
    since, climbed = {system.source.node: 0.0}, {system.source.node: False}
    for index in system.walk.order:
        main = system.mains[index]
        node, run = main.downstream, since[main.upstream] + main.length_m
        rise = levels[node] - levels[main.upstream]
        climbed[node] = rise > 0 or (rise == 0 and climbed[main.upstream])
        least = min(onward[node], default=0.0)  # of the slopes
        reason: Reason | None = "steeper_fall" if least < min(rise / main.length_m, 0) - _STEEPER else None
        reason = "line_end" if not onward[node] else "high_point" if climbed[node] and least < 0 else reason
        count = math.ceil(run / spacing_m - 1e-9) - 1
        # Up to one that is needed anyway, they are spread evenly, as far as the last main's length allows.
        step = max(run / (count + 1), since[main.upstream]) if reason else spacing_m
        places = [number * step - since[main.upstream] for number in range(1, count + 1)]
        found += [
            AirValve("long_run", main=index, distance_m=at) if at > 1e-6 else AirValve("long_run", main.upstream)
            for at in places
        ]
        if reason:
            found.append(AirValve(reason, node))
        since[node] = 0.0 if reason else run - count * step
    return found
