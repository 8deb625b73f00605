"""The unit of each column of a weather file: as it is stated, or as the size of its figures shows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from statistics import fmean

from app.base.languages import N_
from app.base.units import TEMPERATURE
from app.formats.tables.columns import Column
from app.formats.tables.faults import Question, Remark
from app.formats.tables.options import Sender
from app.formats.weather import columns as C

_MONTHLY = re.compile(r" ?(?:/|per |por ) ?(?:month|mo|m[eê]s)$", re.I)
_BREAK = re.compile(r"[\s_,:]+")
_METRIC = dict.fromkeys(C.TEMPERATURES, "°C") | {C.ETO: "mm", C.RAIN: "mm", C.WIND: "m/s"}
_US = dict.fromkeys(C.TEMPERATURES, "°F") | {C.ETO: "in", C.RAIN: "in", C.WIND: "mph"}
_NEVER_CELSIUS, _SELDOM_CELSIUS = 57, 48


def in_unit(column: Column, spelling: str) -> tuple[Column, str] | None:
    """The column, or its twin for a rate, with a spelling that it knows."""
    column, spelling = C.TOTALS.get(column, column), _MONTHLY.sub("", spelling.strip())
    if column is C.SUNSHINE:
        spelling = re.sub(r"(?i) ?/ ?(d|day|dia)$", "", spelling)
    ways = (column, spelling), (C.RATES.get(column, column), spelling), (column, f"{spelling}/d")  # a wind's run
    return next(((each, text) for each, text in ways[: 2 + (column is C.WIND)] if each.unit(text)), None)


def stated_unit(column: Column, header: str, *elsewhere: str) -> tuple[Column, str] | None:
    """In brackets or at the end of the header, or in the texts that explain it."""

    def spellings(text: str) -> Iterator[str]:
        yield from reversed(re.findall(r"[(\[]([^()\[\]]*)[)\]]", text))
        starts = [each.end() for each in _BREAK.finditer(text)][-6:]
        if column is not C.WIND:
            yield from (text[start:] for start in starts)
            yield from re.findall(r"[°º] ?[CF]\b|%", text)
        else:  # the m of "wind at 2 m" is no run
            yield from (text[start:] for start in starts if column.unit(text[start:]))

    tried = (*spellings(header), *(each for text in elsewhere for each in (*spellings(text), text)))
    found = (in_unit(column, each.replace("º", "°")) for each in tried if each not in ("-", "", "min"))
    return next(filter(None, found), None)


def _by_size(column: Column, figures: Sequence[float], step: str) -> list[str]:
    """The units that so large figures could be in, for a column that has no usual one."""
    top = sorted(figures)[int(0.98 * len(figures))] if figures else 0  # a faulty sensor aside
    if column is C.VAPOUR:
        return ["mbar"] if top > 5 else ["kPa"]
    if column is not C.RADIATION:
        return ["h" if column is C.SUNSHINE else "%"]
    if step == "hour":
        return ["MJ/m²"] if top < 6 else ["kJ/m²"] if top > 1500 else ["W/m²", "kJ/m²"]
    if top > 45:
        return ["kJ/m²/d"] if top > 3500 else ["Ly/d"] if 480 < top < 950 and step == "day" else ["Ly/d", "W/m²"]
    return ["MJ/m²/d"] if top > 11 else ["MJ/m²/d", "kWh/m²/d"]


def _systems(
    figures: Mapping[Column, Sequence[float]], stated: Sequence[str], sender: Sender
) -> list[dict[Column, str]]:
    """One, unless it is in doubt."""
    warmest = max((each for column in C.TEMPERATURES for each in figures.get(column, ())), default=None)
    is_us_page = sender.unit_of(TEMPERATURE) != TEMPERATURE.metric
    is_us = {bool(re.match(r"(?i)[°(]? ?(deg ?)?f|in|mph|mi\b|mile", each)) for each in stated}
    if sender.way == "typed":
        return [_US if is_us_page else _METRIC]
    if warmest is not None and warmest > _NEVER_CELSIUS:
        return [_US]
    if len(is_us) == 1 and (warmest is None or is_us == {False}):
        return [_US if True in is_us else _METRIC]
    if is_us_page or True in is_us or (warmest or 0) > _SELDOM_CELSIUS:
        return [_US, _METRIC]
    return [_METRIC]


def likely_units(
    figures: Mapping[Column, Sequence[float]], stated: Sequence[str], step: str, option: str, sender: Sender
) -> dict[Column, str]:
    """For the columns that state none, given the units of those that do. Raises a `Question` where it is in doubt."""

    def question(column: Column, ways: list[dict[Column, str]]) -> Question:
        choices = {
            ",".join(filter(None, (option, *(f"{each.name}={unit}" for each, unit in way.items())))): ", ".join(
                dict.fromkeys(way.values())
            )
            for way in ways
        }
        text = N_("{label} states no unit. Choose it.")
        return Question("column_units", Remark("ambiguous_unit", text, label=column.label), choices)

    systems = [{each: units[each] for each in figures if each in units} for units in _systems(figures, stated, sender)]
    if systems[0] and systems[1:]:
        raise question(next(iter(systems[0])), systems)
    found = systems[0]
    for column, own in figures.items():
        ways = [found[column]] if column in found else _by_size(column, own, step)
        if column is C.WIND and own and sender.way != "typed":
            daily, mean = "km/d" if ways == ["m/s"] else "mi/d", fmean(own)
            ways = [daily] if mean > 30 else ["km/h", "m/s"] if mean > 5 and ways == ["m/s"] else ways
        if column in C.HUMIDITIES and own and max(own) <= 1:
            ways = ["fraction"]
        if ways[1:]:
            raise question(column, [{column: each} for each in ways])
        found[column] = ways[0]
    return found
