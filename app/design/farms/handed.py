"""The figures that another design gives a farm to start with, in the page's address."""

from typing import Annotated, Any

from pydantic import Field, Json

from app.base.faults import validated
from app.base.schema import WHOLE, Schema
from app.design.farms.schemas import PlantSpacing
from app.design.systems.source_specs import MainFlow
from app.parts.lateral.specs import LateralSpec


class _Rows(Schema):
    gross_need_mm_per_day: Annotated[float, Field(gt=0, le=100)]
    row_spacing_m: Annotated[float, Field(ge=0.2, le=200)]
    plant_spacing_m: PlantSpacing | None = None
    laterals_per_row: Annotated[int, Field(ge=1, le=8), WHOLE]
    lateral: LateralSpec


class _Supply(Schema):
    max_flow_m3_per_h: MainFlow | None = None
    hours_per_day: Annotated[float, Field(gt=0, le=24)] | None = None


class _Need(Schema):
    field: _Rows
    source: _Supply


class _Query(Schema):
    need: Json[_Need]


def handed_need(text: str) -> dict[str, Any]:
    """What a `field` and the `source` are to have."""
    return validated(_Query, {"need": text}).need.model_dump(exclude_unset=True, exclude_none=True)
