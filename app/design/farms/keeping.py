"""The farm's page as projects show it: at a saved design's address, or behind a read-only link."""

from collections.abc import Callable
from typing import Any

from fastapi import APIRouter, Depends, Request, Response

from app.base.voice import Voice
from app.catalog.schemas import PRICES
from app.design.farms.kind import FARM
from app.design.farms.pages import FarmPlace, farm_page, farm_router
from app.workbench.documents import Document, OwnPage
from app.workbench.routes import only

_HEAD = "design/farms/head.html"


def _unpriced(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _unpriced(each) for name, each in value.items() if name not in PRICES}
    return [*map(_unpriced, value)] if isinstance(value, list) and value and isinstance(value[0], dict) else value


def _show(request: Request, voice: Voice, document: Document) -> Response:
    farm = dict(document.saved()) if document.saved else None
    return farm_page(
        request,
        voice,
        farm=_unpriced(farm) if document.read_only else farm,
        path=document.path,
        read_only=document.read_only,
        head=_HEAD,
        document=document,
        design=getattr(document, "design", None),
    )


def _router(prefix: str, find: Callable[..., Any], rule: Any) -> APIRouter:
    here = Depends(only(Document, find), scope="function")

    async def posted(request: Request) -> object:
        """The very object that the route gets."""
        try:
            return await request.json()
        except (ValueError, RecursionError):
            return None

    body = Depends(posted)

    def place(document: Document = here, sent: object = body) -> FarmPlace:
        if document.read_only and document.saved and isinstance(sent, dict):  # whatever farm was sent, on every route
            sent.update(farm={name: each for name, each in document.saved().items() if name != "backdrop"})
            sent.pop("ground_stamp", None)
        return FarmPlace(path=document.path, catalog=document.catalog, read_only=document.read_only)

    return farm_router(prefix, place, rule)


FARM_PAGE = OwnPage(FARM, _show, _HEAD, _router, FARM.files)
