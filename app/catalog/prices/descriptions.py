"""What a description such as "TUBO PVC PN40 DN50 6M" says: its figures, its other numbers and its words."""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from app.base import units as U
from app.catalog.names import folded
from app.catalog.prices.vocabulary import SAME_WORDS, SORT_ORDER, SORTS

_GALLON_L, _GPM_PER_100_FT = U.OUTLET_FLOW.unit("us").size, U.TAPE_FLOW.unit("us").size
_LONGEST = 300
_SIGNS = str.maketrans(
    {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅝": " 5/8", "⅞": " 7/8", "×": " x ", "º": " ", "°": " "}
    | dict.fromkeys("”“″", '"')
    | dict.fromkeys("’′´", "'")
    | dict.fromkeys("Øø⌀", " dn ")
)
_N = r"(?<![\d.])(\d{1,9}(?:\.\d{1,6})?|\.\d{1,6})"
_END = r"(?![a-wyz])"
_INCH = rf'(?:"|(?:in|inch|pol|polegadas?|pulg|plg|pulgadas?){_END})'
_METRE, _FOOT = r"(?:m|mts?|metros?|meters?|metres?)(?![a-wyz23/])", rf"(?:'|(?:ft|feet|foot|pes|pies){_END})"
_PER_HOUR = r"(?:l|lts?|litros?) ?[/p]? ?(?:h|hr|hora)"
_PACK = "(?:pct|pacote|paquete|cx|caixa|caja|saco|bag|box|pack|case)"
_FRACTION = re.compile(rf"(?<![\d./])(?:(\d)[ .-]?)?([1357])/([248])(?![\d/])(?! ?(?:cv|hp)\b)(?: ?{_INCH})?")
_SMALL_POWER = re.compile(r"(?<![\d./])(?:(\d)[ .-])?([13])/([234])(?= ?(?:cv|hp)\b)")
_THOUSANDS = re.compile(rf"(?<![\d.])([1-9]\d?)\.(\d{{3}}) ?({_METRE}|{_FOOT}|(?:un|pcs?)\b)")
_ONE_WORD = re.compile(r"(?<=\btake)[ -](?=off)|(?<=\blay)[ -](?=flat)")
# Each takes its text from those after it. The factor leads to the metric unit.
_FIGURES = [
    (name, re.compile(pattern), factor)
    for name, pattern, factor in (
        ("tape", rf"{_N} ?gpm(?: ?(?:/|per) ?100 ?{_FOOT}?)?", _GPM_PER_100_FT),
        ("tape", rf"{_N} ?gph ?(?:/|per) ?100 ?{_FOOT}?", _GPM_PER_100_FT / 60),
        ("tape", rf"{_N} ?{_PER_HOUR} ?(?:/|por|per) ?100 ?m\b", 0.01),
        ("tape", rf"{_N} ?{_PER_HOUR} ?(?:/|por|per)? ?m(?:etro)?\b", 1),
        ("flow", rf"{_N} ?{_PER_HOUR}{_END}", 1),
        ("flow", r"(?<![\d.])(\d{1,3}\.\d{1,3}) ?l\b", 1),
        ("flow", rf"{_N} ?gph", _GALLON_L),
        ("pn", rf"(?<![a-z])pn[ -]?{_N}", 1),
        ("sdr", rf"\b(?:s?dr|rde?)[ -]?{_N}", 1),
        ("class", rf"\b(?:cl|cls|class|classe|clase)[ -]?{_N}", 1),
        ("schedule", rf"\b(?:sch|sched|schedule|ced|cedula)[ -]?{_N}", 1),
        ("grade", r"\bpe(?:[ -](?=80|100))?(32|40|63|80|100)\b(?! ?m)", 1),
        ("rating", rf"{_N} ?(?:psi\b|#)", U.KPA_PER_UNIT["psi"]),
        ("rating", rf"{_N} ?(?:mca|m c a)\b", U.KPA_PER_UNIT["m"]),
        ("rating", rf"{_N} ?bar\b", U.KPA_PER_UNIT["bar"]),
        ("wall", rf"{_N} ?mils?\b", U.TAPE_WALL.unit("us").size),
        ("power", rf"{_N} ?(?:cv|hp)\b", 1),
        ("mesh", rf"{_N} ?mesh\b", 1),
        ("per", rf"(?:/|\bper|\bpor) ?(100|1000) ?(?:{_FOOT}|{_METRE})", 1),
        ("metres", rf"{_N} ?cm{_END}", 0.01),
        ("metres", rf"{_N} ?{_METRE}", 1),
        ("metres", rf"{_N} ?{_FOOT}", U.FOOT_M),
        ("mm", rf"(?<![\d.a-wyz])(\d{{1,4}})(?= ?x ?[\d.]+ ?mm{_END})", 1),
        ("mm", rf"(?:\b(?:dn|de|od) ?)?{_N} ?mm{_END}", 1),
        ("inch", r'(?<![\d.a-wyz-])(\d{1,2})(?= ?x ?[\d.]+ ?")', 1),
        ("inch", rf"(?:\bdn ?)?{_N}[ -]?{_INCH}", 1),
        ("mm", r"(?:(?<=dn\d\dx)|(?<=dn\d\d\dx))(\d{2,3})\b", 1),
        ("mm", rf"\b(?:dn ?|de|od ?){_N}", 1),
        (
            "count",
            rf"{_N} ?(?:(?:un|und|unid|unidades|pcs?|pecas|pzas?|piezas|pk|ct)\b|/ ?(?:bag|box|pk|pack|case)\b)",
            1,
        ),
        ("count", rf"\b(?:c ?/|{_PACK}(?: com| con| de| of)?) ?(\d{{1,6}})\b(?!\.)", 1),
    )
]
# Words that say what comes with a thing, or what kind of valve it is, and so not what it is.
_OF_VALVE = "reducing|reducao|reduccion|solenoide?|diaphragm|diafragma|pilot"
_ASIDE = re.compile(
    rf"\b(?:[cw] ?/|com |con |with ) ?[a-z]+|\bpressure[ -]reducing\b|\breduc(?:ao|cion) de pres[a-z]+"
    rf"|\b(?:{_OF_VALVE})(?=(?:[ -](?:operated|control))* (?:valve|vlv)\b)"
    rf"|(?:(?<=valvula )|(?<=valvula de )|(?<=valv ))(?:{_OF_VALVE})\b"
)


class Description(NamedTuple):
    figures: Mapping[str, tuple[float, ...]]
    """By what they measure. What "metres" and "inch" are of depends on the goods."""
    numbers: frozenset[float]
    """Those with no unit, such as a model's."""
    words: tuple[str, ...]
    sort: str
    """What it is, as the vocabulary names it, if it says."""


def _decimal(found: re.Match[str], unit: str) -> str:
    return f" {int(found[1] or 0) + int(found[2]) / int(found[3]):g}{unit} "


def _ungrouped(found: re.Match[str]) -> str:
    """6,000 m may be six metres, so that it gives both lengths."""
    is_either = found[2] == "000" and found[3].startswith("m") and int(found[1]) >= 4
    return f"{found[1]}{found[2]} {found[3]}" + f" {found[1]} m" * is_either


def plain(text: str) -> str:
    """Without what differs between two typings of one text."""
    text = folded(text[:_LONGEST].translate(_SIGNS)).replace("''", '"')
    return " ".join(re.sub(r"(?<=[a-z])\.|\.(?!\d)", " ", text).split())


@lru_cache(maxsize=2**14)
def described(text: str) -> Description:
    text = _SMALL_POWER.sub(lambda found: _decimal(found, ""), plain(text))
    text = _THOUSANDS.sub(_ungrouped, _FRACTION.sub(lambda found: _decimal(found, '"'), text))
    text = _ONE_WORD.sub("", " ".join(text.split()))
    figures: dict[str, tuple[float, ...]] = defaultdict(tuple)
    for name, pattern, factor in _FIGURES:
        if found := pattern.findall(text):
            figures[name] += tuple(float(each) * factor for each in found)
            text = pattern.sub(" pe " if name == "grade" else " ", text)
    sorts = [SORTS[word] for word in re.findall(r"[a-z]+", _ASIDE.sub(" ", text)) if word in SORTS]
    return Description(
        dict(figures),
        frozenset(map(float, re.findall(_N, text))),
        tuple(SAME_WORDS.get(word, word) for word in re.findall(r"[^\W\d_]+", text)),
        min(sorts, key=SORT_ORDER.index, default=""),
    )
