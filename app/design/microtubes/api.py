"""Microtubes over REST."""

from typing import Annotated

from fastapi import APIRouter

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.microtubes import comparison, cut_list, examples, single
from app.design.microtubes.comparison import MicrotubeComparisonRequest, MicrotubeComparisonResult
from app.design.microtubes.cut_schemas import CutListRequest, CutListResult
from app.design.microtubes.single import (
    MicrotubeBoreRequest,
    MicrotubeFlowRequest,
    MicrotubeLengthRequest,
    MicrotubeRequest,
    MicrotubeResult,
)
from app.web.openapi import body_with
from app.web.readers import Reader

router = APIRouter(prefix="/microtubes", tags=["Microtubes"], dependencies=[CALCULATE])
_FLOW = body_with({"Half a metre": {"inner_diameter_mm": 0.9, "length_m": 0.5, "pressure_kpa": 33.3}})
_LENGTH = body_with(
    {"Under a tank": {"model": "souza_botrel", "inner_diameter_mm": 0.835, "flow_lph": 2.5, "head_m": 3}}
)
_BORE = body_with({"A new batch": {"length_m": 0.5, "flow_lph": 3, "head_m": 3.4}})


@router.post("/flow")
def microtube_flow(request: Annotated[MicrotubeFlowRequest, _FLOW], voice: Reader) -> MicrotubeResult:
    """The flow of a length of microtube, by the model asked for and by each of the three."""
    return single.calculate(MicrotubeRequest(find="flow", **dict(request)), voice)


@router.post("/length")
def microtube_length(request: Annotated[MicrotubeLengthRequest, _LENGTH], voice: Reader) -> MicrotubeResult:
    """The length that gives a flow."""
    return single.calculate(MicrotubeRequest(find="length", **dict(request)), voice)


@router.post("/bore")
def microtube_bore(request: Annotated[MicrotubeBoreRequest, _BORE], voice: Reader) -> MicrotubeResult:
    """The bore that a measured flow implies."""
    return single.calculate(MicrotubeRequest(find="bore", **dict(request)), voice)


@router.post("/cut-list")
def microtube_cut_list(
    request: Annotated[CutListRequest, body_with({"Downhill from a tank": examples.CUT_LIST})],
    catalog: OpenCatalog,
    voice: Reader,
) -> CutListResult:
    """The length to cut at each outlet of a lateral, and the uniformity that it gives beside that of equal lengths."""
    return cut_list.calculate(request, catalog, voice)


@router.post("/compare")
def compare_microtube_models(
    request: Annotated[MicrotubeComparisonRequest, body_with({"Made-up rows": examples.COMPARE})], voice: Reader
) -> MicrotubeComparisonResult:
    """The three models against measured flows, by Willmott's d and RMSE."""
    return comparison.compare(request, voice)
