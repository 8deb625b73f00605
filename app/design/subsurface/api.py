"""Buried emitters over REST. A buried lateral is a lateral with a `backpressure`."""

from typing import Annotated, Any

from fastapi import APIRouter

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.subsurface import emitter, schemas, uneven
from app.parts.lateral.examples import BURIED, TALDRIP, YOLO_LOAM
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/subsurface", tags=["Buried drip"], dependencies=[CALCULATE])

EMITTER: dict[str, Any] = {"soil": YOLO_LOAM, "emitter": TALDRIP, "inlet_pressure_kpa": 145, "cavity_radius_mm": 4.63}
UNEVEN: dict[str, Any] = {
    "lateral": BURIED,
    "length_m": 90,
    "inlet_pressure_kpa": 145,
    "ks_cv_percent": 50,
    "criteria": {"min_eu_percent": 95},
}
_CAVITIES: dict[str, dict[str, Any]] = {
    "Both measured": {"soil": YOLO_LOAM, "flow_lph": 4.37, "backpressure_kpa": 30.72},
    "The flow alone": {"soil": YOLO_LOAM, "flow_lph": 1.844, "emitter": TALDRIP, "inlet_pressure_kpa": 145},
}


@router.post("/emitter")
def buried_emitter(
    request: Annotated[schemas.BuriedEmitterRequest, body_with({"TalDrip in Yolo loam": EMITTER})],
    catalog: OpenCatalog,
    voice: Reader,
) -> schemas.BuriedEmitterResult:
    """Backpressure and drop in flow, their range over cavity radii, and the largest emitter for an allowed drop."""
    return emitter.buried_emitter(request, catalog, voice)


@router.post("/cavity")
def cavity_radius(
    request: Annotated[schemas.CavityRequest, body_with(_CAVITIES)], catalog: OpenCatalog, voice: Reader
) -> schemas.CavityResult:
    """The cavity radius that a measurement implies."""
    return emitter.cavity(request, catalog, voice)


@router.post("/monte-carlo")
def uneven_soil_and_emitters(
    request: Annotated[schemas.UnevenRequest, body_with({"Ks with a CV of 50%": UNEVEN})],
    catalog: OpenCatalog,
    voice: Reader,
) -> schemas.UnevenResult:
    """The spread of uniformity and the chance of meeting the criteria. The same seed gives the same answer."""
    return uneven.simulate(request, catalog, voice)
