"""One shift's .inp file, from the water to the emitters, with true elevations."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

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


class Plan(NamedTuple):
    """x and y of the system's nodes and valves, and of the nodes of each open valve's block. `step` is a short way."""

    nodes: Floats
    valves: Floats
    blocks: list[Floats | None]
    step: float


def _schematic(solution: ShiftSolution) -> Plan:
    """With room for the blocks."""
    plans = [None if each.block is None else block_places(each.block.layout) for each in solution.valves]
    step = 3 * max((float(np.ptp(each, axis=0).max()) for each in plans if each is not None), default=_LEAST_STEP_M)
    of_nodes, of_valves = places(solution.system)
    nodes = step * np.array([of_nodes[at] for at in range(len(solution.system.elevations_m))], dtype=float)
    valves = step * np.array([of_valves[each] for each in solution.shift.valves], dtype=float)
    blocks = [None if it is None else (it[:-1] - it[-1]) * (1, -1) + at for it, at in zip(plans, valves, strict=True)]
    return Plan(nodes, valves, blocks, 0.1 * step)


def names_and_places(
    result: SystemResult, solution: ShiftSolution, plan: Plan | None = None
) -> tuple[list[str], Floats]:
    """In the model's order, and then the inlet's place. With no `plan`, the map is the schematic."""
    request, system, layout = result.prepared.request, solution.system, solution.layout
    plain = _plain([*(each.id for each in request.nodes), *(each.valve.id for each in solution.valves)])
    plan = plan or _schematic(solution)
    names, at = [*_FIRST, *[""] * (layout.first - 1)], np.tile(plan.nodes[system.source.node], (layout.first + 2, 1))
    names[DISCHARGE + 1] = plain[system.source.node]
    at[[-1, 0, 1], 0] -= plan.step * np.array([3, 2, 1])
    for main, segments in zip(system.mains, layout.segments, strict=True):
        start, end = plan.nodes[[main.upstream, main.downstream]]
        for number, segment in enumerate(segments, 1):
            names[segment + 1] = plain[main.downstream] + f"_J{number}" * (number < len(segments))
            at[segment + 1] = start + (end - start) * number / len(segments)
    valves = plain[len(request.nodes) :]
    names, parts = names + valves, [at[:-1], plan.valves]
    for name, state, block in zip(valves, solution.valves, plan.blocks, strict=True):
        if state.block and block is not None:
            names += [f"{name}_{each}" for each in block_names(state.block.layout)]
            parts.append(block)
    return names, np.concatenate((*parts, at[-1:]))


def shift_answer(
    result: SystemResult, solution: ShiftSolution, name: str, voice: Voice, plan: Plan | None = None
) -> Response:
    model, inlet_head = shift_model(solution)
    return model_answer(model, inlet_head, *names_and_places(result, solution, plan), name, voice)


def of_shift(result: SystemResult, number: int, voice: Voice) -> Response:
    """Shifts count from 1."""
    if number > len(result.solutions):
        raise Refusal(Fault("less_than_equal", AT_MOST, "shift", number, len(result.solutions)))
    return shift_answer(result, result.solutions[number - 1], f"shift-{number}", voice)
