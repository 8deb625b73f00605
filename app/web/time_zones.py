"""What day it is for the reader, who may be a day ahead of the server or behind it."""

import datetime
from functools import cache
from typing import Annotated
from urllib.parse import unquote
from zoneinfo import ZoneInfo, available_timezones

from fastapi import Request
from pydantic import AfterValidator

from app.base.database import now
from app.base.faults import invalid
from app.base.languages import N_
from app.base.schema import Identifier

_names = cache(available_timezones)


def _known(name: str) -> str:
    if name not in _names():
        raise invalid("time_zone", N_("“{value}” is not a time zone's name, such as America/Sao_Paulo."), value=name)
    return name


TimeZone = Annotated[Identifier, AfterValidator(_known)]


def zone_of(request: Request) -> str | None:
    """The browser's, which `static/js/site.js` keeps in a cookie."""
    name = unquote(request.cookies.get("time_zone", ""))
    return name if name in _names() else None


def today(zone: str | None) -> datetime.date:
    """In the server's own zone if none is known."""
    return now().astimezone(ZoneInfo(zone) if zone else None).date()
