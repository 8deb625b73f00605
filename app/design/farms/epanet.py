"""One shift's .inp file, from the water to the emitters, with true elevations and each node where it lies."""

import numpy as np
from fastapi import Response

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.design.farms.solving import SolvedFarm
from app.design.systems.epanet import Plan, shift_answer
from app.engine.compiled import Floats
from app.engine.systems.solution import ShiftSolution

_STEP_M = 2.0


def plan_of(farm: SolvedFarm, solution: ShiftSolution) -> Plan:
    """In metres: those of a local plan, or east and north of a round place nearby."""
    assert farm.piping is not None
    frame, blocks = farm.site.frame, [farm.blocks[each.valve.id] for each in solution.valves]
    origin, places = np.array(frame.origin) * (frame.coordinates == "plan"), list[Floats | None]()
    for block in blocks:
        layout, drawn = block.solution.layout, block.plot.drawn
        assert drawn is not None
        places.append(np.concatenate((drawn.path.at(layout.places), layout.on_the_map(drawn))) + origin)
    nodes, valves = np.array([each.at for each in farm.piping.nodes]), np.array([each.plot.valve for each in blocks])
    return Plan(nodes + origin, valves + origin, places, _STEP_M)


def of_shift(farm: SolvedFarm, number: int) -> Response:
    if farm.system is None:
        raise Refusal(Fault("no_shift", N_("No main reaches a valve yet, so there is no shift to export."), "mains"))
    solutions = {each.shift.id: each for each in farm.system.solutions}
    if (solution := solutions.get(str(number))) is None:
        text = N_("There is no shift {value}. The farm has: {limit}.")
        raise Refusal(Fault("no_shift", text, "shift", number, ", ".join(solutions)))
    return shift_answer(farm.system, solution, f"shift-{number}", farm.voice, plan_of(farm, solution))
