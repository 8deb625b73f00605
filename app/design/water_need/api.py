"""Water need over REST."""

from typing import Annotated

from fastapi import APIRouter, File, UploadFile

from app.accounts.access import CALCULATE
from app.catalog.service import OpenCatalog
from app.design.water_need import eto, examples, service
from app.design.water_need.importing import ImportedWeather, imported
from app.design.water_need.results import EtoResult, WaterNeedResult
from app.design.water_need.schemas import WaterNeedRequest
from app.design.water_need.weather_field import DateOrder
from app.design.water_need.weather_specs import EtoRequest
from app.formats.weather.reading import read_weather
from app.web.openapi import body_with
from app.web.readers import Reader
from app.web.uploads import PostedOptions

router = APIRouter(prefix="/water-need", tags=["Water need"], dependencies=[CALCULATE])


@router.post("/design")
def design_water_need(
    request: Annotated[WaterNeedRequest, body_with(examples.DESIGN)], catalog: OpenCatalog, voice: Reader
) -> WaterNeedResult:
    """Depths, the longest interval and, with a dripline, run time, shifts and flow."""
    return service.design(request, catalog, voice)


@router.post("/eto")
def reference_evapotranspiration(request: Annotated[EtoRequest, body_with(examples.ETO)], voice: Reader) -> EtoResult:
    """By FAO-56 Penman-Monteith, with its stand-ins for humidity, radiation and wind."""
    return eto.calculate(request, voice)


@router.post("/weather/import")
def import_weather(
    file: Annotated[list[UploadFile], File(description="Text or a workbook. Repeat it to join a station's files.")],
    options: PostedOptions,
    voice: Reader,
    date_order: DateOrder = "",
) -> ImportedWeather:
    """Read hourly, daily or monthly weather. Nothing is stored, and nothing is fetched."""
    return imported(
        read_weather([(each.filename or "", each.file.read()) for each in file], options, date_order), voice
    )
