"""Laterals over REST."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.laterals import batch, longest, service
from app.design.laterals.results import MaxLengthResult, RunLengthResult, SmallestPipe, SolveResult
from app.design.laterals.schemas import MaxLengthRequest, RunLengthRequest, SolveRequest
from app.parts.lateral import epanet as exports
from app.parts.lateral.examples import DRIPLINE, LATERAL_PIPES, OWN_FIGURES, SOLVE, TEN_PERCENT, Example
from app.parts.lateral.solving import solve_only
from app.web.openapi import body_with
from app.web.readers import Reader
from app.web.streaming import json_stream

router = APIRouter(prefix="/laterals", tags=["Laterals"], dependencies=[CALCULATE])
BATCH: dict[str, Example] = {"Three laterals": {"requests": list(SOLVE.values())}}
MAX_LENGTH: dict[str, Example] = {
    "Stepwise": {"lateral": DRIPLINE, "inlet_pressure_kpa": 150, "criteria": TEN_PERCENT},
    "Anyoji & Wu": {
        "lateral": OWN_FIGURES,
        "inlet_pressure_kpa": 145,
        "method": "anyoji_wu",
        "criteria": {"max_flow_cv_percent": 5},
    },
}
RUN_LENGTH: dict[str, Example] = {
    "Slopes by inlet pressures": {
        "lateral": DRIPLINE,
        "criteria": TEN_PERCENT,
        "table": {"slopes_percent": [-2, -1, 0, 1, 2], "values": [100, 125, 150, 175, 200]},
    }
}
SMALLEST_PIPE: dict[str, Example] = {
    "Micro-sprinklers": {
        "lateral": {"emitter": {"rated_flow_lph": 70, "rated_pressure_kpa": 200, "x": 0.5}, "spacing_m": 4},
        "outlet_count": 25,
        "mean_flow_lph": 70,
        "criteria": {"max_pressure_variation_percent": 20},
        "pipe_standard": LATERAL_PIPES,
    }
}
WithOutlets = Annotated[bool, Query(description="List every outlet.")]


@router.post("/solve")
def solve_lateral(
    request: Annotated[SolveRequest, body_with(SOLVE)],
    catalog: OpenCatalog,
    voice: Reader,
    outlets: WithOutlets = True,
    advice: Annotated[bool, Query(description="Add the longest lateral, remedies and the smallest pipe.")] = False,
) -> SolveResult:
    """Pressure and flow at every outlet, uniformity, flushing, and a verdict if there are criteria."""
    return service.solve(request, catalog, voice, outlets=outlets, advice=advice)


@router.post("/batch", response_model=batch.BatchResult)
def solve_many(
    request: Annotated[batch.BatchRequest, body_with(BATCH)],
    catalog: OpenCatalog,
    voice: Reader,
    outlets: WithOutlets = False,
) -> Response:
    """Up to 1,000 laterals. Each gets its own result or error, in the order sent."""
    items = batch.solve_all(request, catalog, voice, outlets=outlets)
    return json_stream(batch.BatchResult(results=[]), "results", items)


@router.post("/max-length")
def longest_lateral(
    request: Annotated[MaxLengthRequest, body_with(MAX_LENGTH)],
    catalog: OpenCatalog,
    voice: Reader,
    outlets: WithOutlets = False,
) -> MaxLengthResult:
    """The longest lateral for which it and every shorter one meet the criteria."""
    return longest.max_length(request, catalog, voice, outlets=outlets)


@router.post("/run-length-table")
def run_length_table(
    request: Annotated[RunLengthRequest, body_with(RUN_LENGTH)], catalog: OpenCatalog, voice: Reader
) -> RunLengthResult:
    """The longest lateral over slopes × inlet pressures, or slopes × values of one criterion."""
    return longest.run_length_table(request, catalog, voice)


@router.post("/epanet", **exports.ROUTE)
def lateral_for_epanet(
    request: Annotated[SolveRequest, body_with(SOLVE)], catalog: OpenCatalog, voice: Reader
) -> Response:
    """An .inp file. Its first comments, and the header `Gotejo-Approximations`, say what EPANET cannot express."""
    return exports.of_lateral(solve_only(request, catalog, voice).solution, voice)


@router.post("/smallest-pipe")
def smallest_pipe(
    request: Annotated[SolveRequest, body_with(SMALLEST_PIPE)], catalog: OpenCatalog, voice: Reader
) -> SmallestPipe:
    """The narrowest catalog pipe that meets the criteria within its rating. The lateral's own pipe is ignored."""
    return service.smallest_pipe(request, catalog, voice)
