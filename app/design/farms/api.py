"""Farms over REST."""

from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.farms import examples, files, service
from app.design.farms.results import FarmResult
from app.design.farms.schemas import FarmRequest
from app.design.systems.schemas import MAX_SHIFTS
from app.formats.maps.kml_writer import KML_TYPE
from app.parts.lateral import epanet as exports
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/farms", tags=["Farms"], dependencies=[CALCULATE])
Farm = Annotated[FarmRequest, body_with(examples.SOLVE | examples.ON_THE_GLOBE)]
OnTheGlobe = Annotated[FarmRequest, body_with(examples.ON_THE_GLOBE)]
_GEOJSON = {"description": "Features, each with its `kind`.", "content": {"application/geo+json": {}}}


@router.post("/solve")
def solve_farm(
    request: Farm,
    catalog: OpenCatalog,
    voice: Reader,
    full: Annotated[bool, Query(description="Add the curves and the bad days, which take most of the time.")] = False,
) -> FarmResult:
    """Cut the rows, size what is left unsized, and solve every shift from the water to the last emitter."""
    return service.solve(request, catalog, voice, full=full)


@router.post("/geojson", response_class=Response, responses={200: _GEOJSON})
def farm_as_geojson(request: Farm, catalog: OpenCatalog, voice: Reader) -> Response:
    """Every lateral from its manifold outward, each size of each manifold and main, the valves and the outlines."""
    return files.geojson(request, catalog, voice, {})


@router.post("/kml", response_class=Response, responses={200: {"content": {KML_TYPE: {}}}})
def farm_as_kml(request: OnTheGlobe, catalog: OpenCatalog, voice: Reader) -> Response:
    """For Google Earth or a phone's map, in folders. A farm on a local plan is refused."""
    return files.kml(request, catalog, voice, {})


@router.post("/dxf", response_class=Response, responses={200: {"content": {files.DXF_TYPE: {}}}})
def farm_as_dxf(request: Farm, catalog: OpenCatalog, voice: Reader) -> Response:
    """In layers and in metres: a local plan's own, or those of the UTM zone that the drawing names."""
    return files.dxf(request, catalog, voice, {})


@router.post("/epanet", **exports.ROUTE)
def farm_for_epanet(
    request: Farm,
    catalog: OpenCatalog,
    voice: Reader,
    shift: Annotated[int, Query(ge=1, le=MAX_SHIFTS, description="Its number.")] = 1,
) -> Response:
    """One shift's .inp file. The header `Gotejo-Approximations` says what EPANET cannot express."""
    return files.for_epanet(request, catalog, voice, {"shift": str(shift)})
