"""The home page, and the API's. They calculate nothing, so they need no account."""

from typing import Any

from fastapi import APIRouter, Request, Response

from app.accounts.access import PUBLIC
from app.home.examples import EXAMPLES, FARMS
from app.web.openapi import OPENAPI_URL
from app.web.templating import render

router = APIRouter(include_in_schema=False, dependencies=[PUBLIC])


@router.get("/")
def home(request: Request) -> Response:
    return render(request, "home/page.html", examples=(*FARMS, *EXAMPLES))


@router.get("/docs")
@router.get("/api/v1/docs")
def api_docs(request: Request) -> Response:
    return render(request, "home/api_docs.html", openapi_url=OPENAPI_URL)


@router.get("/openapi.json")
def openapi_at_the_usual_address(request: Request) -> Any:
    return request.app.openapi()
