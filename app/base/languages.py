"""The language files, and the choice among them."""

import io
from functools import cache
from gettext import GNUTranslations, NullTranslations

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po

from app.base.resources import LOCALES

LANGUAGES = {"en": "English", "pt_BR": "Português", "es": "Español"}
WITH_EITHER_MARK = {"es"}
"""Written here with a decimal comma, though many of their readers, as in Mexico, write 1,500 for 1500."""


def N_(text: str) -> str:
    """Mark a text for the language files. It is translated later, when a `Voice` says it."""
    return text


@cache
def translations(language: str) -> NullTranslations:
    if language == "en":
        return NullTranslations()
    compiled = io.BytesIO()
    with (LOCALES / language / "messages.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return GNUTranslations(compiled)


def negotiate(accept_language: str) -> str:
    """The best of our languages for an Accept-Language header."""
    best, best_weight = "en", 0.0
    for part in accept_language.lower().split(","):
        tag, _, quality = part.partition(";")
        try:
            weight = float(quality.strip().removeprefix("q=") or 1)
        except ValueError:
            continue
        for language in LANGUAGES:
            if language[:2] == tag.strip().split("-")[0] and weight > best_weight:
                best, best_weight = language, weight
    return best
