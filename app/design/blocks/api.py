"""Blocks over REST."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.blocks import examples, from_engine, service
from app.design.blocks.design import design
from app.design.blocks.epanet import of_block
from app.design.blocks.results import BlockResult, DesignResult
from app.design.blocks.schemas import BlockRequest
from app.parts.block.specs import MAX_ROWS
from app.parts.lateral import epanet as exports
from app.web.openapi import body_with
from app.web.readers import Reader
from app.web.streaming import json_stream

router = APIRouter(prefix="/blocks", tags=["Blocks"], dependencies=[CALCULATE])
Block = Annotated[BlockRequest, body_with(examples.SOLVE)]


@router.post("/solve", response_model=BlockResult)
def solve_block(
    request: Block,
    catalog: OpenCatalog,
    voice: Reader,
    outlets: Annotated[bool, Query(description="List every outlet of every lateral.")] = False,
    row: Annotated[int | None, Query(ge=1, le=MAX_ROWS, description="List the outlets of this row alone.")] = None,
    profile: Annotated[bool, Query(description="Add the manifold's profile.")] = False,
    curve: Annotated[bool, Query(description="Add the block's pressure-flow curve.")] = False,
) -> BlockResult | Response:
    """Every emitter is solved. The answer is the summary and one line per lateral."""
    result = service.solve(request, catalog, voice, profile=profile, curve=curve)
    if row:
        service.add_outlets(result, row)
    elif outlets:
        lines = (
            line.model_copy(update={"outlets": from_engine.outlets(result.solution, index)})
            for index, line in enumerate(result.laterals)
        )
        return json_stream(result, "laterals", lines)
    return result


@router.post("/design")
def design_block(
    request: Annotated[BlockRequest, body_with(examples.DESIGN)], catalog: OpenCatalog, voice: Reader
) -> DesignResult:
    """The least-cost catalog manifold, its feed position and the lowest inlet pressure, beside the present ones."""
    return design(request, catalog, voice)


@router.post("/epanet", **exports.ROUTE)
def block_for_epanet(request: Block, catalog: OpenCatalog, voice: Reader) -> Response:
    """An .inp file. Its first comments, and the header `Gotejo-Approximations`, say what EPANET cannot express."""
    return of_block(service.solve_only(request, catalog, voice).solution, request.survey, voice)
