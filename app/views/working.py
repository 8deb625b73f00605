"""“Show the working”: equations, catalog entries, and the works that they are from."""

from collections.abc import Sequence
from typing import NamedTuple

from app.base.languages import N_
from app.base.schema import Result
from app.base.voice import Voice
from app.views.pieces import Note, Piece

GOMES = N_("As given by Gomes (2009)")
LECTURE_NOTES = N_("As given by the lecture notes on pipes with equally spaced outlets")
THEBALDI = N_("As given by Thebaldi (2014)")
DEFINITION = N_("Usual definition; no compliance with a standard is claimed")
REFERENCES = {
    "Alves": "Alves et al. (2015). Análise dos modelos matemáticos utilizados no dimensionamento de emissores do tipo "
    "microtubos na microirrigação. Irriga, p. 21–29.",
    "Gomes": "Gomes, A. W. A. (2009). Perda localizada de carga em gotejadores integrados em tubos de polietileno. "
    "ESALQ, Universidade de São Paulo.",
    "Thebaldi": "Thebaldi, M. S. (2014). Efeitos da contrapressão na hidráulica de emissores em gotejamento "
    "subsuperficial. Universidade Federal de Lavras.",
}
LECTURE_TITLE = "Perda de carga em tubulações com múltiplas saídas eqüidistantes"


class Equation(NamedTuple):
    """All four are in the reader's language."""

    title: str
    formula: str
    figures: str
    source: str


def equation(voice: Voice, title: str, formula: str, figures: str = "", source: str = "") -> Equation:
    return Equation(voice.say(title), voice.formula(formula), figures, voice.say(source))


class Source(Result):
    field: str
    catalog_id: str
    name: str
    source: str


class Working(NamedTuple):
    """`limits` are those of the method, untranslated, for a report."""

    equations: Sequence[Equation] = ()
    sources: Sequence[Source] = ()
    limits: Sequence[str] = ()


def chapter(title: str, voice: Voice) -> Note:
    """In a report, it heads the cards and plots that follow it."""
    return Note(voice.say(title), "heading", "chapter")


def is_chapter(piece: Piece) -> bool:
    return isinstance(piece, Note) and piece.id == "chapter"
