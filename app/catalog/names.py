"""What an entry is called."""

import math
import unicodedata
from fractions import Fraction

from app.base.languages import LANGUAGES
from app.base.units import DIAMETER, INCH_MM
from app.base.voice import Voice
from app.catalog.schemas import Figures
from app.catalog.starter_texts import STARTER_TEXTS


def catalog_text(text: str, voice: Voice) -> str:
    return voice.say(text) if text in STARTER_TEXTS else text


def entry_name(entry: Figures, voice: Voice) -> str:
    return entry.name_in(voice)


def is_measured_in_inches(size_mm: float) -> bool:
    """In whole thousandths of an inch, and not in whole tenths of a millimetre."""
    in_inches, in_mm = (abs(each - round(each)) < 1e-6 for each in (1000 * size_mm / INCH_MM, 10 * size_mm))
    return in_inches and not in_mm


def size_name(nominal_mm: float, voice: Voice) -> str:
    """A nominal size in the unit that it is sold in, whatever the reader's: nobody orders 2.953 in, or 50.8 mm.

    >>> [size_name(each, Voice()).replace("\\xa0", " ") for each in (75, 38.1, 15.875, 50.8, 17.78)]
    ['75 mm', '1 1/2 in', '5/8 in', '2 in', '0.700 in']
    """
    eighths = DIAMETER.unit("us").from_metric(nominal_mm) * 8
    if not math.isclose(eighths, round(eighths)):
        if is_measured_in_inches(nominal_mm):
            inches = Voice(voice.language, "us")
            return inches.with_unit(inches.number(nominal_mm, DIAMETER), DIAMETER)
        return Voice(voice.language).amount(nominal_mm, DIAMETER)
    whole, part = divmod(Fraction(round(eighths), 8), 1)
    return "\u00a0".join([*(str(each) for each in (whole, part) if each), "in"])


def folded(text: str) -> str:
    """Text without case, accents or the difference between decimal marks."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace(",", "."))
    return plain if plain.isascii() else "".join(char for char in plain if not unicodedata.combining(char))


def every_name(entry: Figures) -> list[str]:
    """The names that the entry is shown under, in any language and units."""
    return [entry_name(entry, Voice(language, units)) for language in LANGUAGES for units in ("metric", "us")]


def sort_key(entry: Figures) -> str:
    return folded(entry.sort_text())[:500]
