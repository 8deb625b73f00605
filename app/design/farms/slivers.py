"""Ridding sized mains of stretches too short to be worth a change of pipe."""

import math
from collections import Counter
from itertools import groupby

from app.design.systems.costing import Offer
from app.engine.systems.system import System

_SHORTEST_M = 30.0  # our own figure
Pieces = list[tuple[Offer, float]]


def without_slivers(system: System, mains: list[Pieces]) -> list[Pieces]:
    """The system's pipes are sized apart, though a crew lays straight through most of their nodes.

    A short stretch takes the pipe before it or after it, where that is as wide and as strong, so no head is lost.
    """
    ways = Counter([*(each.upstream for each in system.mains), *(each.node for each in system.valves)])
    runs, ending = list[list[tuple[int, int]]](), dict[int, list[tuple[int, int]]]()
    for index in (each for each in system.walk.order if mains[each]):
        main = system.mains[index]
        if ways[main.upstream] > 1 or (run := ending.get(main.upstream)) is None:
            runs.append(run := [])
        run += [(index, at) for at in range(len(mains[index]))]
        ending[main.downstream] = run
    found = [list(each) for each in mains]
    for run in runs:
        stretches = [(offer, list(each)) for offer, each in groupby(run, key=lambda it: mains[it[0]][it[1]][0])]
        for number, (offer, places) in enumerate(stretches):
            if sum(mains[index][at][1] for index, at in places) < _SHORTEST_M:
                beside = (each for each, _ in stretches[max(number - 1, 0) : number + 2] if each is not offer)
                stretches[number] = (offer := next((it for it in beside if _covers(it, offer)), offer)), places
                for index, at in places:
                    found[index][at] = offer, mains[index][at][1]
    return [
        [(offer, sum(it[1] for it in each)) for offer, each in groupby(main, key=lambda it: it[0])] for main in found
    ]


def _covers(one: Offer, other: Offer) -> bool:
    ours, theirs = one.pipe.size, other.pipe.size
    is_as_strong = (ours.rated_head_m or math.inf) >= (theirs.rated_head_m or math.inf)
    return is_as_strong and ours.inner_diameter_m >= theirs.inner_diameter_m
