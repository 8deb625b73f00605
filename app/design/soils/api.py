"""Soils over REST."""

from typing import Annotated, Any

from fastapi import APIRouter

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.soils import service
from app.parts.soil.specs import SoilSpec
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/soils", tags=["Buried drip"], dependencies=[CALCULATE])

# Yolo loam, as given by Thebaldi (2014, chapter 3).
YOLO_TEXTURE: dict[str, Any] = {
    "sand_percent": 28,
    "silt_percent": 49,
    "clay_percent": 23,
    "bulk_density_kg_per_m3": 1436,
}
_EXAMPLES = {
    "From its texture": YOLO_TEXTURE,
    "From the catalog, with a measured Ks": {"catalog_id": "loam", "ks_cm_per_h": 2},
}


@router.post("/estimate")
def describe_soil(
    spec: Annotated[SoilSpec, body_with(_EXAMPLES)], catalog: OpenCatalog, voice: Reader
) -> service.SoilResult:
    """Van Genuchten's parameters, Gardner's α, and the retention and conductivity curves."""
    return service.describe(spec, catalog, voice)
