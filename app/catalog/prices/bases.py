"""What a price buys: a piece or a hundred, a metre or a foot, a length or a roll. What cannot be told is asked."""

import math
import re
from functools import lru_cache
from typing import Literal, NamedTuple

from app.base import units as U
from app.base.voice import Voice
from app.catalog.kinds.emitters.figures import EmitterData
from app.catalog.prices.descriptions import described, plain
from app.catalog.prices.likeness import WIDEST_SPACING_M
from app.catalog.schemas import Entry

Per = Literal["each", "distance", "length", "roll"]
_SHORTEST_ROLL_M, _LONGEST_LENGTH_M = 10, 13


class Basis(NamedTuple):
    per: Per
    quantity: float | None
    """The pieces, or else the metres, that the price buys. None where a roll or a box is of no stated size."""

    def words(self, voice: Voice) -> str:
        if self.per == "each":
            count = voice.amount(self.quantity)
            return voice.say("each") if self.quantity == 1 else voice.say("per {count} pieces", count=count)
        length = _as_sold(self.quantity or 0, voice)
        if self.per == "distance":
            return voice.say("per {length}", length=length.removeprefix("1\u00a0"))
        if self.per == "roll":
            return voice.say("per roll of {length}", length=length)
        return voice.say("per length of {length}", length=length)


EACH, METRE, FOOT = Basis("each", 1), Basis("distance", 1), Basis("distance", U.FOOT_M)
_UNITS = {
    spelling: basis
    for basis, group in {
        EACH: "un und unid unidade unidad u pc pca peca pcs pz pza ea each unit piece cada cj conj jg kit "
        "pieza piezas c/u",
        Basis("each", 100): "cento cto ciento",
        Basis("each", 1000): "mil milheiro mlh millar",
        Basis("each", None): "cx caixa caja pct pacote paquete sc saco emb box bx bag bg pk pack pkg case cs carton",
        METRE: "m mt mts mtr ml metro metros meter metre",
        FOOT: "ft foot feet lf pie pies '",
        Basis("distance", 100 * U.FOOT_M): "cft clf hft",
        Basis("distance", 1000 * U.FOOT_M): "mft mlf",
        Basis("distance", 1000): "km",
        Basis("length", None): "br bar barra vara vr tramo tira tb tubo length len lgth lg stick joint jt",
        Basis("roll", None): "rl rol rolo rollo bob bobina bb roll coil reel",
    }.items()
    for spelling in group.split()
}
_UNIT = r"((?:\d[\d.]* ?)?[a-z']+(?: (?:de |of |c/ ?)?\d[\d.]* ?[a-z']+)?|1000?\b)"
_PER = re.compile(rf"(?:(?<!\b[csw])/|\b(?:per|por)) ?{_UNIT}")
_IN_HEADER = re.compile(
    r"\b(?:\d[\d.]* ?)?(?:m|mt|metro|ft|foot|rolo|rollo|bobina|roll|coil|barra|cento|milheiro|each)\b.*"
)
_PRICED_PER = re.compile(
    r"(?:\b(?:precos?|precios?|prices?|priced|valor(?:es)?|vendid[oa]s?|sold)(?: [a-z$]+){0,3}? ?|\$ ?|\(|- )"
    rf"(?:/|(?:per|por|by the)\b) ?{_UNIT}"
)
_FLOW_PER = re.compile(r"(?:gp[mh]|lph|l/h)\W{1,3}(?:per|por)\b")
_UNCLEAR = ("c", "100", "1000", "kg", "lb")  # units all the same, so that what they buy is asked


def _as_sold(metres: float, voice: Voice) -> str:
    """In the unit that it is the rounder number in, whatever the reader's: 7,500 ft is also just 2,286 m."""
    digits = [len(f"{each:.9g}".replace(".", "").strip("0")) for each in (metres, metres / U.FOOT_M)]
    return Voice(voice.language, "us" if digits[1] < digits[0] else "metric").amount(metres, U.LENGTH, extra=1)


@lru_cache(maxsize=1024)
def unit_basis(unit: str) -> Basis | None:
    """Of a unit such as "BR", "100 ft" or "rolo c/ 400 m"."""
    text = re.sub(r"^(?:/|per |por |o |a )|\blinea[rl]\b|\blin\b", "", plain(unit).strip("()[] ")).strip()
    said = described(text)
    metres, counts = set(said.figures.get("metres", ())), {*said.figures.get("count", ()), *said.numbers}
    words = [word for word in said.words if word not in ("c", "com", "con", "de", "of", "x")]
    named = _UNITS.get(" ".join(words) or text)
    if (words and not named) or len(metres | counts) > 1 or 0 in metres | counts:
        return None
    if metres:
        return Basis(named.per if named and named.per in ("length", "roll") else "distance", metres.pop())
    if counts:  # of a roll, they may be metres or feet
        if named and named.per != "each":
            return named if named.quantity is None else None
        return Basis("each", counts.pop()) if named or said.figures else None
    return named


def is_price_unit(text: str) -> bool:
    return bool(unit_basis(text)) or re.sub(r"^(?:/|per |por ) ?", "", plain(text)) in _UNCLEAR


def _first_unit(found: list[str]) -> str:
    units = (each for text in found for each in (text, text.split()[0].strip("()")))
    return next((each for each in units if is_price_unit(each)), "")


def unit_of_header(header: str) -> str:
    """Of "Preço (R$/m)" or "Roll price"."""
    named = _IN_HEADER.findall(text := plain(header))
    return _first_unit([*_PER.findall(text), *(re.sub(r"r?\$|[()]", " ", each).strip() for each in named)])


def unit_stated(text: str) -> str:
    """Of "Prices per 100 ft" or "Vala (por metro)", and not of "3 drippers per metre" or "400 m per roll"."""
    text = plain(re.sub(r"[,;] ", " - ", text))  # which `plain` keeps
    return _first_unit(_PRICED_PER.findall(_FLOW_PER.sub("", text)))


def ways_sold(entry: Entry) -> tuple[bool, bool]:
    """Whether it may have a price each, and whether one by length."""
    values = vars(entry)
    if "price_each" not in values or "price_per_m" not in values:
        return "price_each" in values, "price_per_m" in values
    if isinstance(entry, EmitterData):
        is_line = bool(entry.inner_diameter_mm) or entry.emitter_type in ("dripline", "tape")
        is_line |= bool(entry.price_per_m and not entry.price_each)
        return not is_line, is_line
    return not values["price_per_m"], not values["price_each"]


def suits(basis: Basis, entry: Entry) -> bool:
    return bool(basis.quantity) and ways_sold(entry)[basis.per != "each"]


def packs_described(description: str, entry: Entry) -> list[Basis]:
    """The lengths, rolls or boxes that a description names."""
    said, (each, by_length) = described(description), ways_sold(entry)
    found = [Basis("each", count) for count in said.figures.get("count", ()) if each and count > 1]
    least = _SHORTEST_ROLL_M if isinstance(entry, EmitterData) else WIDEST_SPACING_M
    metres = (*said.figures.get("metres", ()), *(mm / 1000 for mm in said.figures.get("mm", ())))
    found += [pack_of(length) for length in metres if by_length and length >= least]
    return list(dict.fromkeys(found))


def pack_of(metres: float) -> Basis:
    return Basis("length" if metres <= _LONGEST_LENGTH_M else "roll", float(f"{metres:.12g}"))


def _meaning(unit: str, entry: Entry, trade: str) -> Basis | None:
    """In the US, C and M are a hundred and a thousand, and CT is a count or a carton. In Brazil it is a hundred."""
    text, by_length = plain(unit).lstrip("/ ").removeprefix("per "), ways_sold(entry)[1]
    is_distance = by_length and (unit_basis(unit) or EACH).per == "distance"
    if text and text == plain(vars(entry).get("unit") or "") and not is_distance:
        return EACH
    if trade == "us" and text in ("c", "m"):
        return None if text == "m" else Basis("distance", 100 * U.FOOT_M) if by_length else Basis("each", 100)
    return Basis("each", 100) if (text, trade) == ("ct", "brazil") else unit_basis(unit)


def told(units: tuple[str, ...], description: str, entry: Entry, trade: str) -> Basis | None:
    """The basis that a row's units and description leave no doubt of. An entry's own roll may not be the supplier's."""
    meanings = {_meaning(unit, entry, trade) for unit in units}
    sized = {each.per for each in meanings if each and each.quantity}
    meanings = {each for each in meanings if not each or each.quantity or each.per not in sized}
    packs, by_length = packs_described(description, entry), ways_sold(entry)[1]
    if not meanings:
        return None if by_length or packs else EACH
    if len(meanings) > 1 or (basis := meanings.pop()) is None:
        return None
    if basis.quantity is None or (basis == EACH and not ways_sold(entry)[0]):
        is_box = basis == Basis("each", None)
        fitting = [each for each in packs if (each.per == "each") == is_box]
        if len(fitting) != 1:
            return None
        basis = fitting[0] if basis.per == "each" else Basis(basis.per, fitting[0].quantity)
    elif (basis == EACH or basis.per in ("length", "roll")) and any(
        not math.isclose(each.quantity or 0, basis.quantity) for each in packs
    ):
        return None  # one piece, or one bag of them
    return basis if suits(basis, entry) else None
