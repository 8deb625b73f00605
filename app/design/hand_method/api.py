"""The hand method over REST."""

from typing import Annotated, Any

from fastapi import APIRouter

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.hand_method import service
from app.design.hand_method.schemas import HandRequest, HandResult
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/laterals", tags=["Laterals"], dependencies=[CALCULATE])

# The worked exercise of the lecture notes.
SPRINKLERS: dict[str, Any] = {
    "outlet_count": 15,
    "outlet_flow_lph": 2160,
    "spacing_m": 12,
    "first_outlet_m": 6,
    "riser_m": 0.8,
    "inner_diameter_mm": 75,
    "friction": {"model": "hazen_williams", "c": 135},
    "service_pressure_kpa": 294.2,
    "max_pressure_variation_percent": 20,
    "slope_percent": 0,
}


@router.post("/christiansen")
def hand_method(
    request: Annotated[HandRequest, body_with({"15 sprinklers": SPRINKLERS})], catalog: OpenCatalog, voice: Reader
) -> HandResult:
    """The hand method of Christiansen and Scaloppi, with its working and the stepwise answer beside it."""
    return service.calculate(request, catalog, voice)
