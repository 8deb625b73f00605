"""Systems over REST."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.systems import examples, service
from app.design.systems.design import design
from app.design.systems.epanet import of_shift
from app.design.systems.results import SystemDesign, SystemResult
from app.design.systems.schemas import MAX_SHIFTS, SystemRequest
from app.parts.lateral import epanet as exports
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/systems", tags=["Systems"], dependencies=[CALCULATE])
System = Annotated[SystemRequest, body_with(examples.SOLVE)]
Brief = Annotated[bool, Query(description="Leave out the curves and the bad days, which take most of the time.")]


@router.post("/solve")
def solve_system(request: System, catalog: OpenCatalog, voice: Reader, brief: Brief = False) -> SystemResult:
    """Every shift, from the water to the last emitter."""
    return service.solve(request, catalog, voice, brief=brief)


@router.post("/design")
def design_system(
    request: Annotated[SystemRequest, body_with(examples.DESIGN)],
    catalog: OpenCatalog,
    voice: Reader,
    brief: Brief = False,
) -> SystemDesign:
    """The least-cost mains, with regulators, shifts, valves, filters and pumps. If no sizes will do, 422 says why."""
    return design(request, catalog, voice, brief=brief)


@router.post("/epanet", **exports.ROUTE)
def system_for_epanet(
    request: System,
    catalog: OpenCatalog,
    voice: Reader,
    shift: Annotated[int, Query(ge=1, le=MAX_SHIFTS, description="Its place in `shifts`, from 1.")] = 1,
) -> Response:
    """One shift's .inp file. The header `Gotejo-Approximations` says what EPANET cannot express."""
    return of_shift(service.solve(request, catalog, voice, brief=True), shift, voice)
