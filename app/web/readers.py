"""Which language and units a request's reader wants."""

from typing import Annotated

from fastapi import Depends, Request

from app.base.languages import LANGUAGES, negotiate
from app.base.voice import Voice


def voice_of(request: Request) -> Voice:
    """Pages follow the reader's choices, kept in cookies. The API is always metric.

    A piece of an open page follows that page, as another tab may since have changed the cookies.
    """
    language = negotiate(request.headers.get("accept-language", ""))
    if request.url.path.startswith("/api/"):
        return Voice(language)
    if drawn := request.headers.get("x-drawn-in"):
        return drawn_voice(drawn)
    chosen = request.cookies.get("language", "")
    return Voice(
        chosen if chosen in LANGUAGES else language, "us" if request.cookies.get("units") == "us" else "metric"
    )


def drawn_voice(typed: str) -> Voice:
    """The units and language that a form was drawn in, which it posts as "units:language"."""
    units, _, language = typed.partition(":")
    return Voice(language if language in LANGUAGES else "en", "us" if units == "us" else "metric")


async def _voice(request: Request) -> Voice:
    return voice_of(request)


Reader = Annotated[Voice, Depends(_voice)]
