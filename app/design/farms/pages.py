"""The farm's page, and the requests that it makes under its own address."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import JSONResponse

from app.accounts.access import CALCULATE, LINK_HOLDER
from app.base.faults import Refusal, not_found, validated
from app.base.voice import Voice
from app.catalog.service import Catalog, OpenCatalog
from app.design.farms import live
from app.design.farms.designing import pages as designing
from app.design.farms.examples import EXAMPLE, US_EXAMPLE
from app.design.farms.handed import handed_need
from app.design.farms.live_schemas import LiveRequest
from app.design.farms.overview import html_of
from app.design.farms.panel.parts import PARTS
from app.design.farms.panel.reading import PartRequest, read_part, read_saved_part
from app.design.farms.picking import DetailRequest
from app.design.farms.starters import STARTERS
from app.design.farms.tiles import offer_tiles
from app.design.farms.topics import detail_html
from app.design.farms.worked.farms import WORKED
from app.parts.site.api import import_fields, import_ground
from app.web.problems import MEDIA_TYPE, problem_of
from app.web.readers import Reader
from app.web.templating import render
from app.workbench.documents import Sent

PATH = "/farm"


@dataclass(frozen=True, kw_only=True)
class FarmPlace:
    """Where a farm's page lives. A saved farm's catalog keeps the figures that it was saved with."""

    path: str
    catalog: Catalog
    read_only: bool = False


def farm_page(
    request: Request,
    voice: Voice,
    *,
    farm: dict[str, Any] | None,
    path: str,
    read_only: bool = False,
    head: str = "design/farms/head.html",
    **context: Any,
) -> Response:
    """With no `farm`, it opens on the worked farm that the address names, or else on the reader's example."""
    offer_tiles(request)
    worked = request.query_params.get("example", "")
    example = WORKED.get(worked, US_EXAMPLE if voice.units == "us" else EXAMPLE)
    need = handed_need(text) if (text := request.query_params.get("need")) and not read_only else {}
    starters = {name: each | need.get(name, {}) for name, each in STARTERS[voice.units].items()}
    context |= {"farm": example if farm is None else farm, "is_example": farm is None}
    context |= {"worked": worked if farm is None and worked in WORKED else ""}
    context |= {"starters": starters, "need": need, "parts": PARTS}
    return render(request, "design/farms/page.html", path=path, read_only=read_only, head=head, **context)


def refused(refusal: Refusal, voice: Voice) -> Response:
    """As the API refuses, but in the reader's units."""
    return Response(problem_of(refusal, voice).model_dump_json(), refusal.status, refusal.headers, MEDIA_TYPE)


def farm_router(prefix: str, find_place: Callable[..., FarmPlace], rule: Any) -> APIRouter:
    """What an open page asks for. It stores nothing but a search's job. The page itself is the caller's to serve."""
    router = APIRouter(prefix=prefix, include_in_schema=False, dependencies=[rule])
    here = Depends(find_place, scope="function")

    @router.post("/live")
    def solve_live(sent: Sent, voice: Reader, place: FarmPlace = here) -> Response:
        try:
            answer = live.answer(validated(LiveRequest, sent), place.catalog, voice)
        except Refusal as refusal:
            return refused(refusal, voice)
        answer.html.update(html_of(answer.result, voice))
        return Response(answer.model_dump_json(), media_type="application/json")

    @router.post("/detail")
    def detail(sent: Sent, voice: Reader, place: FarmPlace = here) -> Response:
        try:
            return Response(detail_html(validated(DetailRequest, sent), place.catalog, voice), media_type="text/html")
        except Refusal as refusal:
            return refused(refusal, voice)

    @router.post("/inputs/{part}")
    def inputs(part: str, sent: Sent, voice: Reader, place: FarmPlace = here) -> dict[str, Any]:
        if part not in PARTS:
            raise not_found()
        asked = validated(PartRequest, {name: each for name, each in sent.items() if name != "farm"})
        if place.read_only:
            return read_saved_part(PARTS[part], asked.value, sent.get("farm"), place.catalog, voice)
        return read_part(PARTS[part], asked, place.catalog, voice)

    if rule is not LINK_HOLDER:

        @router.post("/design")
        def design(sent: Sent, request: Request, voice: Reader, place: FarmPlace = here) -> designing.Shown:
            return designing.start(sent, place.catalog, request, voice)

    return router


def _own_place(catalog: OpenCatalog) -> FarmPlace:
    return FarmPlace(path=PATH, catalog=catalog)


def _for_the_page(route: Callable[..., Any]) -> Callable[..., Any]:
    """A route of the API that speaks in the reader's units, and whose questions are answers like any other."""

    @wraps(route)
    def answering(**given: Any) -> Any:
        try:
            return route(**given)
        except Refusal as refusal:
            return JSONResponse(problem_of(refusal, given["voice"]).model_dump())

    return answering


router = farm_router(PATH, _own_place, CALCULATE)
router.post("/fields/import")(_for_the_page(import_fields))
router.post("/ground/import")(_for_the_page(import_ground))


@router.get("")
def page(request: Request, voice: Reader) -> Response:
    return farm_page(request, voice, farm=None, path=PATH)
