"""The terms of a search, and of a name. A figure with its unit or its label is one term, however it is written."""

import re
from typing import NamedTuple

from app.catalog.names import folded

_UNITS = {
    "gpm": r"gpm(?: ?(?:/|per|por) ?100(?: ?(?:ft|feet|pes|pies|'))?)?",
    "gph": "gph",
    "l/h/m": r"(?:l/h|lph) ?(?:/|per|por|\.) ?m(?:etre|eter|etro)?",
    "l/h": "l/h|lph",
    "mil": "mils?",
    "mm": "mm",
    "cm": "cm",
    "mca": "mca",
    "m": "m",
    "in": r"""in|inch|inches|pol|polegadas?|pulg|pulgadas?|["”]|''|′′""",
    "psi": "psi",
    "kpa": "kpa",
    "bar": "bar",
}
_LABELS = {"class": "class|classe|clase|cl", "sch": "sch|schedule|cedula", "sdr": "sdr", "pn": "pn", "mm": "dn"}
_UNIT = rf"(?:{'|'.join(_UNITS.values())})(?![a-z])"
_NUMBER = r"(?:\d{1,6}(?:\.\d{1,6})?|\.\d{1,6})(?!\.?\d)"
_FIGURE = re.compile(
    rf"(?<![a-z])(?P<label>{'|'.join(_LABELS.values())})(?:[ -]|\. )?(?P<labelled>{_NUMBER})"
    rf"(?:(?<=\d) ?mm\b|(?! ?{_UNIT}|/))"
    rf"|(?<![a-wyz\d./])(?:(?:(?P<whole>\d)[ .-])?(?P<over>[1357])/(?P<under>[248])(?![\d/])|(?P<number>{_NUMBER}))"
    rf"(?:[ -]?(?P<unit>{_UNIT})|(?(number)(?!)))",
    re.ASCII,
)


class Figure(NamedTuple):
    """`step` is the worth of the last digit that was typed."""

    value: float
    unit: str
    step: float

    @property
    def key(self) -> str:
        """As an entry's search text holds it, set off so that it is never found inside another."""
        return f"|{self.unit}{self.value:g}|"


def _named(text: str, spellings: dict[str, str]) -> str:
    return next(name for name, pattern in spellings.items() if re.fullmatch(pattern, text))


def _figure(found: re.Match[str]) -> Figure:
    unit = _named(found["label"], _LABELS) if found["label"] else _named(found["unit"] or "in", _UNITS)
    if number := found["labelled"] or found["number"]:
        return Figure(float(number), unit, 10.0 ** -len(number.partition(".")[2]))
    return Figure(int(found["whole"] or 0) + int(found["over"]) / int(found["under"]), unit, 1 / int(found["under"]))


def terms_of(text: str) -> tuple[list[str], list[Figure]]:
    """The plain words, and the figures. A fraction alone is in inches, and a DN in millimetres.

    >>> words, figures = terms_of('Fita 5/8, 8mil 1,6 L/h PN 40 DN50 1.1/2"')
    >>> words, [each.key for each in figures]
    (['fita'], ['|in0.625|', '|mil8|', '|l/h1.6|', '|pn40|', '|mm50|', '|in1.5|'])
    """
    apart = re.sub(r"(?<=[^\d\s]),|,(?!\d)|(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text)
    plain = " ".join(folded(apart).replace("⁄", "/").split())
    return _FIGURE.sub(" ", plain).replace("·", " ").split(), [_figure(each) for each in _FIGURE.finditer(plain)]
