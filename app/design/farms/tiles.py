"""The backgrounds that the farm's map may fetch from other servers, once its user turns one on."""

from typing import NamedTuple
from urllib.parse import urlsplit

from fastapi import Request

from app.settings import Settings


class Tiles(NamedTuple):
    name: str
    url: str
    attribution: str
    attribution_url: str | None
    max_zoom: int


_STREETS = Tiles(
    "streets",
    "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    "© OpenStreetMap contributors",
    "https://www.openstreetmap.org/copyright",
    19,
)


def offer_tiles(request: Request) -> None:
    """Call it before the map's page is rendered. That page alone may then load images from their servers."""
    settings: Settings = request.app.state.settings
    offered = [_STREETS]
    if settings.tiles_url:
        offered.append(Tiles("imagery", settings.tiles_url, settings.tiles_attribution, None, settings.tiles_max_zoom))
    request.state.tiles = [each._asdict() for each in offered]
    request.state.image_origins = ["{}://{}".format(*urlsplit(each.url)[:2]) for each in offered]
