"""What a weather file's header names. There are too many spellings to list, so it is read by its words."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.formats.tables.columns import Column, words
from app.formats.weather import columns as C

_LONGEST = 120
_CODES = {
    "t2m": "temp",
    "t2mdew": "dew",
    "t2mwet": "wet",
    "rh2m": "rh",
    "prectotcorr": "rain",
    "prectot": "rain",
    "ws2m": "wind 2 m",
    "ws10m": "wind 10 m",
    "ws50m": "wind 50 m",
    "u2": "wind 2 m",
    "u10": "wind 10 m",
    "uz": "wind",
    "tx": "temp max",
    "tn": "temp min",
    "tasmax": "temp max",
    "tasmin": "temp min",
    "dwn": "radiation",
}
_GLUED = re.compile(r"(t|temp|rh|ur|hr)(max|min|avg|mean|med|media)|(max|min|avg|mean)(t|temp|rh)")
_MAX, _MIN = (
    {"max", "maxima", "maximo", "maximum", "high", "highest"},
    {"min", "minima", "minimo", "minimum", "low", "lowest"},
)


def _any(spellings: str) -> frozenset[str]:
    return frozenset(spellings.split())


_OTHER_THINGS = _any(
    "soil solo suelo wet umido humedo gust gusts rajada raj racha dir direction direcao direccion piche pan tanque "
    "eff effective efetiva efectiva qc flag attributes numero number clrsky toa clear rso net liquida neta alfalfa etr "
    "snow neve par uv lw diff dni range amplitude specific deficit vpd saturation saturacao absolute absoluta abs "
    "extraterrestrial apparent sensacao chill relva grass10 stn station probability"
)
_TIMES = {
    C.DAY_OF_YEAR: re.compile(r"doy|jul|jul date|julian( day| date)?|dia juliano|day of (the )?year|dia do ano|yday"),
    C.DATE: re.compile(
        r"(\w+ )?(date|datetime|timestamp|data|fecha|yyyymmdd)( .*)?|month year|year month|mes ano|ano mes|periodo?"
    ),
    C.YEAR: re.compile(r"year|yr|yyyy|ano"),
    C.MONTH: re.compile(r"months?|mo|mon|mm|mes|meses"),
    C.DAY: re.compile(r"day|dy|dd|dia"),
    C.HOUR: re.compile(r"(hour|hr|hh|hora|horario|time)( (utc|gmt|[pmce]st|lst|local|medicao|h))*"),
}
_SUNSHINE = _any("sun sunshine insolacao insolacion insol brilho heliofania")
_KINDS = (
    (C.ETO, _any("eto et0 etp pet et evapotranspiration evapotranspiracao evapotranspiracion")),
    (C.DEW, _any("dew dewpoint tdew orvalho rocio")),
    (C.VAPOUR, _any("ea vap vapor vapour vp")),
    (C.HUMIDITY, _any("rh ur hr hum humidity umi umid umidade humedad")),
    (C.WIND, _any("wind windspeed vento viento ws vv")),
    (C.RADIATION, _any("rs rad radiation radiacao radiacion srad solar irradiance ghi")),
    (C.SUNSHINE, _SUNSHINE),
    (C.RAIN, _any("rain rainfall precip precipitation prcp ppt prec chuva precipitacao lluvia precipitacion")),
    (C.MEAN, _any("t ta tair tar temp temperature temperatura")),
)
_EXTREMES = {C.MEAN: (C.HIGH, C.LOW), C.HUMIDITY: (C.WETTEST, C.DRIEST)}
_HEIGHT = re.compile(r"\b(\d\d?) ?m\b(?! (?:per )?s)")


class Heading(NamedTuple):
    """Of several for one column, that of least `rank` is read."""

    column: Column
    rank: float = 0
    height_m: float | None = None


def _said(header: str) -> list[str]:
    apart = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", header[:_LONGEST])
    found: list[str] = []
    for word in words(apart):
        glued = _GLUED.fullmatch(word)
        found += filter(None, glued.groups()) if glued else _CODES.get(word, word).split()
    return found


@lru_cache(maxsize=4096)
def heading_of(header: str) -> Heading | None:
    whole = " ".join(_said(header))
    name = _said(re.sub(r"[(\[][^)\]]*[)\]]", " ", header))
    said = set(name)
    if "%" not in header:
        for column, pattern in _TIMES.items():
            if pattern.fullmatch(" ".join(name)) and not any(said & kind - {"hr"} for _, kind in _KINDS):
                return Heading(column)
    # A unit such as mm/hr is no humidity.
    kinds = (column for column, kind in _KINDS if said & kind - ({"hr"} if name[:1] != ["hr"] else set()))
    if (kind := next(kinds, None)) is None or said & _OTHER_THINGS or len(name) > 14:
        return None
    if kind is C.RADIATION and said & _SUNSHINE:  # "brilho solar"
        kind = C.SUNSHINE
    if (said & _MAX or said & _MIN) and kind is not C.SUNSHINE:
        # NASA's mean of the daily maxima comes before its monthly maximum.
        return Heading(_EXTREMES[kind][not said & _MAX], -("avg" in said)) if kind in _EXTREMES else None
    if kind is C.WIND:
        height = float(found[1]) if (found := _HEIGHT.search(whole)) and int(found[1]) else None
        return Heading(kind, 100 * ("run" in said) + (height or 0), height)
    return Heading(kind, bool(said & {"sum", "pm", "pet", "etp", "et"}))
