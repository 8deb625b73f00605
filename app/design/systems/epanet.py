"""One shift's .inp file, from the water to the emitters, with true elevations."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np
from fastapi import Response

from app.base.faults import AT_MOST, Fault, Refusal
from app.base.voice import Voice
from app.design.systems.results import SystemResult
from app.design.systems.schematic import places
from app.engine.compiled import Floats
from app.engine.systems.solution import ShiftSolution
from app.formats.epanet.systems import DISCHARGE, shift_model
from app.formats.epanet.writer import INLET
from app.parts.block.epanet import block_names, block_places
from app.parts.lateral.epanet import model_answer

_LONGEST, _LEAST_STEP_M = 11, 20.0  # EPANET's names have 31 characters, and a block's own take up to 16
_FIRST = "Suction", "Discharge"


def _plain(ids: Iterable[str]) -> list[str]:
    """As EPANET can take them, and all different. An underscore is kept for what is named after them."""
    taken, found = {each.casefold() for each in (INLET, *_FIRST)}, []
    for each in ids:
        plain = unicodedata.normalize("NFKD", each).encode("ascii", "ignore").decode()
        name = stem = re.sub(r"[^A-Za-z0-9.]+", "-", plain).strip("-")[:_LONGEST] or "N"
        count = 1
        while name.casefold() in taken:
            name = f"{stem[: _LONGEST - 5]}-{(count := count + 1)}"
        taken.add(name.casefold())
        found.append(name)
    return found


def names_and_places(result: SystemResult, solution: ShiftSolution) -> tuple[list[str], Floats]:
    """In the model's order, and then the inlet's place. The map is the schematic, with room for the blocks."""
    request, system, layout = result.prepared.request, solution.system, solution.layout
    plain = _plain([*(each.id for each in request.nodes), *(each.valve.id for each in solution.valves)])
    plans = [None if each.block is None else block_places(each.block.layout) for each in solution.valves]
    step = 3 * max((float(np.ptp(each, axis=0).max()) for each in plans if each is not None), default=_LEAST_STEP_M)
    of_nodes, of_valves = places(system)
    names, at = [*_FIRST, *[""] * (layout.first - 1)], np.zeros((layout.first + 1, 2))
    names[DISCHARGE + 1], at[:2, 0] = plain[system.source.node], (-0.2, -0.1)
    for main, segments in zip(system.mains, layout.segments, strict=True):
        start, end = np.array([of_nodes[main.upstream], of_nodes[main.downstream]])
        for number, segment in enumerate(segments, 1):
            names[segment + 1] = plain[main.downstream] + f"_J{number}" * (number < len(segments))
            at[segment + 1] = start + (end - start) * number / len(segments)
    valves, valve_at = plain[len(request.nodes) :], step * np.array([of_valves[each] for each in solution.shift.valves])
    names, parts = names + valves, [step * at, valve_at]
    for name, place, state, plan in zip(valves, valve_at, solution.valves, plans, strict=True):
        if state.block and plan is not None:
            names += [f"{name}_{each}" for each in block_names(state.block.layout)]
            parts.append((plan[:-1] - plan[-1]) * (1, -1) + place)
    return names, np.concatenate((*parts, [(-0.3 * step, 0.0)]))


def of_shift(result: SystemResult, number: int, voice: Voice) -> Response:
    """Shifts count from 1."""
    if number > len(result.solutions):
        raise Refusal(Fault("less_than_equal", AT_MOST, "shift", number, len(result.solutions)))
    solution = result.solutions[number - 1]
    model, inlet_head = shift_model(solution)
    return model_answer(model, inlet_head, *names_and_places(result, solution), f"shift-{number}", voice)
