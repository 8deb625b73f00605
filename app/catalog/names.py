"""What an entry is called: for people, for sorting and for searching."""

import re
import unicodedata

from app.base.languages import LANGUAGES, N_
from app.base.units import DIAMETER, OUTLET_FLOW, SPACING
from app.base.voice import Voice
from app.catalog.schemas import EmitterFigures, Figures, PipeFigures, SoilFigures

# The starter catalog's own words are translated. What staff type is shown as typed.
_STARTER_TEXTS = {
    N_("Gomes (2009), measured"),
    N_("Thebaldi (2014), measured"),
    N_("Thebaldi (2014), measured; buried k and x recovered from its tables"),
    N_("Thebaldi (2014), measured; buried k recovered from its tables"),
    N_("Thebaldi (2014), chapter 3"),
    N_("Maker's data as listed by OpenCADIrrigation (CC0); not checked against the data sheet"),
    N_("As given by the fluids library; the standard was not opened"),
    N_(
        "As given by OpenCADIrrigation and makers' catalogs; the standard was not opened; "
        "rating read from the class name"
    ),
    N_("Carsel & Parrish (1988) class average, as given by the pedon library"),
    N_("Sand"),
    N_("Loamy sand"),
    N_("Sandy loam"),
    N_("Loam"),
    N_("Silt"),
    N_("Silt loam"),
    N_("Sandy clay loam"),
    N_("Clay loam"),
    N_("Silty clay loam"),
    N_("Sandy clay"),
    N_("Silty clay"),
    N_("Clay"),
    N_("Yolo loam, 0–0.30 m"),
    N_("Yolo loam, 0.30–0.60 m"),
}


def catalog_text(text: str, voice: Voice) -> str:
    return voice.say(text) if text in _STARTER_TEXTS else text


def entry_name(entry: Figures, voice: Voice) -> str:
    if isinstance(entry, EmitterFigures):
        figures = (entry.nominal_flow_lph, OUTLET_FLOW), (entry.spacing_m, SPACING)
        return " · ".join([f"{entry.maker} {entry.product}", *(voice.amount(*each) for each in figures if each[0])])
    if isinstance(entry, PipeFigures):
        sold_in = voice if entry.pressure_class.endswith(" in") else Voice(voice.language)  # nobody orders Ø 2.953 in
        return f"{entry.standard} {entry.pressure_class} · Ø {sold_in.amount(entry.outer_diameter_mm, DIAMETER)}"
    assert isinstance(entry, SoilFigures)
    return catalog_text(entry.name, voice)


def folded(text: str) -> str:
    """Text without case, accents or the difference between decimal marks."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace(",", "."))
    return plain if plain.isascii() else "".join(char for char in plain if not unicodedata.combining(char))


def search_words(typed: str) -> list[str]:
    """With sizes spelled as names have them: 32mm as 32 mm, and 1 1/2" as 1.5 in."""

    def decimal(found: re.Match[str]) -> str:
        return f"{int(found[1] or 0) + int(found[2]) / int(found[3]):g}"

    text = re.sub(r"(?<![\d./])(?:(\d)[ -])?([1357])/([248])(?![\d/])", decimal, folded(typed))
    text = re.sub(r'(?<=\d) ?["”]', " in", text)
    return re.sub(r"(?<=\d)(?=(?:mm|m|in|l/h|gph)\b)", " ", text).split()


def every_name(entry: Figures) -> list[str]:
    """The names that the entry is shown under, in any language and units."""
    return [entry_name(entry, Voice(language, units)) for language in LANGUAGES for units in ("metric", "us")]


def search_text(entry: Figures) -> str:
    extra = [entry.material or ""] if isinstance(entry, PipeFigures) else []
    return " ".join(dict.fromkeys(folded(" ".join([*every_name(entry), *extra])).split()))


def sort_key(entry: Figures) -> str:
    if isinstance(entry, EmitterFigures):
        key = f"{entry.maker} {entry.product} {entry.nominal_flow_lph or 0:010.3f} {entry.spacing_m or 0:07.3f}"
    elif isinstance(entry, PipeFigures):
        key = f"{entry.standard} {entry.outer_diameter_mm:07.2f} {entry.inner_diameter_mm:07.2f}"
    else:
        key = entry_name(entry, Voice())
    return folded(key)[:500]
