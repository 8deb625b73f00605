"""The farm as a kind of design, for projects and reports."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import TypeAdapter

from app.base.faults import Refusal, validated
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import examples, service
from app.design.farms.case import FarmCase
from app.design.farms.files import FILES
from app.design.farms.results import FarmResult
from app.design.farms.schemas import FarmRequest
from app.design.farms.stock import BULKY, stock_of
from app.parts.site.specs import OutlineSpec
from app.workbench.kinds import Calculation, Case, Kind

_OUTLINE = TypeAdapter[Any](OutlineSpec)


@dataclass(frozen=True)
class FarmKind(Kind[FarmRequest, FarmResult]):
    files: Mapping[str, Any] = field(default_factory=lambda: FILES)

    @property
    def has_materials(self) -> bool:
        return True

    @property
    def has_drawings(self) -> bool:
        return True

    def open(self, inputs: Mapping[str, Any], catalog: Catalog, voice: Voice, *, briefly: bool = False) -> Case:
        try:
            request = validated(FarmRequest, inputs)
            return FarmCase(service.solve(request, catalog, voice), catalog, voice, briefly)
        except Refusal as refusal:
            if not briefly:
                raise
            return FarmCase(refusal, catalog, voice)


def _outlines(farm: Mapping[str, Any]) -> set[str]:
    return {str(_OUTLINE.validate_python(each["outline"])) for each in farm.get("fields", ())}


FARM = FarmKind(
    "farm",
    "/farm",
    N_("Farm"),
    N_("Fields, ground, blocks, mains and pump on one map, with every emitter solved."),
    Calculation(
        "/farms",
        FarmRequest,
        examples.EXAMPLE,
        service.solve,
        us_example=examples.US_EXAMPLE,
        covers=_outlines,
        stock=stock_of,
        bulky=BULKY,
    ),
)
