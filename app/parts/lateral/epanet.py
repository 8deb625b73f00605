"""Answering with an .inp file."""

from typing import Any

import numpy as np
from fastapi import Response
from fastapi.responses import StreamingResponse

from app.base.voice import Voice
from app.engine import BlockSolution, LateralSolution
from app.engine.compiled import Floats
from app.formats.epanet.model import Model, model_of, shared_law
from app.formats.epanet.writer import INLET, inp_text
from app.views.pieces import Link
from app.web.downloads import attachment
from app.workbench.bench import Sheet

ROUTE: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"description": "An input file for EPANET 2.2 or later.", "content": {"text/plain": {}}}},
}


def epanet_link(sheet: Sheet[Any, Any]) -> Link:
    hint = sheet.voice.say("For EPANET 2.2 or later. Its first lines say what had to be approximated.")
    return Link(
        sheet.voice.say("EPANET file"), sheet.address(suffix="/files/epanet.inp"), "button", is_file=True, hint=hint
    )


def inp_answer(
    solution: LateralSolution | BlockSolution, names: list[str], places: Floats, kind: str, voice: Voice
) -> Response:
    layout = solution.layout
    model = model_of(solution, layout.tree, layout.inlet_elevation, shared_law(layout.tree))
    return model_answer(model, solution.inlet_head_m + layout.inlet_elevation, names, places, kind, voice)


def model_answer(
    model: Model, inlet_head_m: float, names: list[str], places: Floats, kind: str, voice: Voice
) -> Response:
    text = inp_text(model, inlet_head_m, [*names, INLET], places, voice)
    headers = attachment(f"gotejo-{kind}.inp") | {"Gotejo-Approximations": ", ".join(model.approximations) or "none"}
    return StreamingResponse(text, media_type="text/plain", headers=headers)


def node_names(outlet_k: Floats) -> list[str]:
    """E1, E2… for a lateral's outlets, and J1, J2… for the joints between its pipes."""
    is_outlet = outlet_k > 0
    numbers = np.where(is_outlet, np.cumsum(is_outlet), np.cumsum(~is_outlet))
    return [f"{'E' if outlet else 'J'}{number}" for outlet, number in zip(is_outlet, numbers.tolist(), strict=True)]


def of_lateral(solution: LateralSolution, voice: Voice) -> Response:
    x = np.append(solution.layout.distance, 0.0)
    return inp_answer(
        solution, node_names(solution.layout.tree.outlet_k), np.column_stack((x, 0 * x)), "lateral", voice
    )
