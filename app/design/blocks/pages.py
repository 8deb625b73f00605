"""The block workbench."""

from functools import partial
from typing import Any

from fastapi import Response

from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.blocks import examples, service, us_examples
from app.design.blocks.epanet import of_block
from app.design.blocks.proposal_view import proposal
from app.design.blocks.results import BlockResult
from app.design.blocks.schemas import BlockRequest
from app.design.blocks.view import BlockSheet, outcome, row, view
from app.parts.block.counting import count_block
from app.parts.block.forms import BLOCK_FORM
from app.parts.ground.fields import carried_profile
from app.parts.lateral import hints
from app.parts.lateral.counting import Tally
from app.workbench.bench import Display, Editor, Workbench
from app.workbench.kinds import Calculation
from app.workbench.needs import Needs

_MOST_CARRIED_ROWS = 200


def _materials(sheet: BlockSheet) -> Needs:
    result = sheet.result
    tally = Tally(sheet.catalog, sheet.voice, 1e4 * result.summary.area_ha)
    count_block(tally, sheet.request, result.lateral, result.solution)
    tally.needs.flow_m3_per_h = result.summary.inlet_flow_lph / 1000
    return tally.needs


def _carried_rows(result: BlockResult) -> list[dict[str, float]] | None:
    """None for a block with so many rows that their table would weigh on every update."""
    if result.summary.row_count > _MOST_CARRIED_ROWS:
        return None
    lengths = {(line.row, line.side): line.length_m for line in result.laterals}
    rows = range(1, result.summary.row_count + 1)
    pairs = [(lengths.get((row, "right"), 0), lengths.get((row, "left"), 0)) for row in rows]
    if result.solution.block.left_counts and any(right != left for right, left in pairs):
        return [{"length_m": right, "other_side_length_m": left} for right, left in pairs]
    return [{"length_m": right} for right, _ in pairs]


def _carried(result: BlockResult, voice: Voice) -> dict[str, Any]:
    summary = result.summary
    lines = [line for line in result.laterals if line.side == "right"] or result.laterals
    left = [line.length_m for line in result.laterals if line.side == "left"]
    is_uneven = left and (left[0], left[-1]) != (lines[0].length_m, lines[-1].length_m)
    return hints.carried_lateral(result.lateral, lines[0].length_m, voice) | {
        "other_side_length_m": left[0] if is_uneven else None,
        "other_side_last_length_m": left[-1] if is_uneven else None,
        "lateral_length_m": lines[0].length_m,
        "last_lateral_length_m": lines[-1].length_m,
        "outlets_per_lateral": lines[0].outlet_count,
        "rows": _carried_rows(result),
        "manifold.lateral_count": summary.row_count,
        "manifold.pipe.inner_diameter_mm": result.manifold.pipe.inner_diameter_mm,
        "manifold.terrain.profile": carried_profile(result.manifold.terrain, result.sections[-1].to_m, voice),
        **hints.carried_duty(summary),
    }


def _without_flushing(request: BlockRequest, catalog: Catalog, voice: Voice) -> BlockResult:
    return service.solve(request.model_copy(update={"flush": None}), catalog, voice, profile=True)


def _for_epanet(sheet: BlockSheet) -> Response:
    return of_block(sheet.result.solution, sheet.request.survey, sheet.voice)


BLOCK = Workbench(
    "block",
    "/block",
    N_("Block"),
    N_("A valve, a manifold and its laterals, with every emitter solved."),
    Calculation(
        "/blocks",
        BlockRequest,
        examples.DRIP,
        partial(service.solve, profile=True, curve=True),
        _without_flushing,
        us_example=us_examples.TAPE_BLOCK,
        study_for=("farm",),
    ),
    Editor(BLOCK_FORM, _carried, hints.catalog_hints),
    Display(
        outcome, view, _materials, {"epanet.inp": _for_epanet}, {"row": row, "proposal": proposal}, ("proposal", "plan")
    ),
)
