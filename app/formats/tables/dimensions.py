"""Units as people spell them, in files and in inputs."""

import re
import unicodedata
from functools import lru_cache

from app.base import units as U
from app.base.units import KPA_PER_UNIT, Unit

_FOOT, _GALLON = U.LENGTH.unit("us").size, U.OUTLET_FLOW.unit("us").size
SURVEY_FOOT = 1200 / 3937
_INCH, _HEAD = _FOOT / 12, KPA_PER_UNIT["m"]
_METRES = "m mt mts meter meters metre metres metro metros"
_FEET = "ft foot feet pe pes pie pies '"
_CURRENCY = re.compile(r"(?:\b[A-Z]{1,2})?\$|[€£]|\b(?:BRL|USD|EUR|GBP|MXN|ARS|CLP|COP|PEN|AUD|CAD|reais)\b", re.I)
_DATUM = re.compile(
    r"(?<=\w)[ ,]+(?:navd ?(?:88)?|ngvd ?(?:29)?|ahd|aod|a?msl|asl|gauge|(?:above|from|along|acima|sobre|desde) .*)$"
)


def _sizes(spellings: dict[str, float]) -> dict[str, float]:
    return {spelling: size for group, size in spellings.items() for spelling in group.split()}


def _per(above: dict[str, float], below: dict[str, float]) -> dict[str, float]:
    return {f"{top}/{bottom}": a / b for top, a in above.items() for bottom, b in below.items()}


_LENGTH = _sizes(
    {
        f"{_METRES} masl mamsl msnm snm": 1,
        "mm millimeter millimeters millimetre millimetres milimetro milimetros": 0.001,
        "cm centimeter centimeters centimetre centimetres centimetro centimetros": 0.01,
        "km kilometer kilometers kilometre kilometres quilometro quilometros kilometro kilometros": 1000,
        f"{_FEET} ftasl ftamsl": _FOOT,
        "usft ftus us-ft sft usfeet usfoot feetus footus ussurveyft ussurveyfeet ussurveyfoot surveyfeet": SURVEY_FOOT,
        "ift intlft intfeet internationalfeet internationalfoot": _FOOT,
        "mi mile miles milha milhas milla millas": 5280 * _FOOT,
        "in inch inches pol polegada polegadas pulg pulgada pulgadas \" ''": _INCH,
        "yd yard yards": 3 * _FOOT,
    }
)
# Only where millimetres are wanted: "2 mil" is also two thousand, and "8 mi" is then a slip.
_THICKNESS = {name: size for name, size in _LENGTH.items() if size <= 1} | _sizes(
    {"mil mils thou": _INCH / 1000, "μm um micron microns micra micras micrometro micrometros": 1e-6}
)
_RUN = _LENGTH | {
    f"{count}{name}": count * _LENGTH[name] for count in (100, 1000) for name in f"{_METRES} {_FEET}".split()
}
_TIME = _sizes(
    {
        "h hr hrs hour hours hora horas h:mm hh:mm h:min": 1,
        "min mins minute minutes minuto minutos": 1 / 60,
        "s sec secs seg segs second seconds segundo segundos mm:ss min:s min:sec min:seg hh:mm:ss h:mm:ss": 1 / 3600,
        "d day days dia dias": 24,
    }
)
_VOLUME = _sizes(
    {
        "l lt liter liters litre litres litro litros dm3": 1,
        "ml cm3 cc milliliter milliliters millilitre millilitres mililitro mililitros": 0.001,
        "m3": 1000,
        "gal gallon gallons galon galones usgal": _GALLON,
        "floz": _GALLON / 128,
        "acre-ft ac-ft": 1000 * U.LARGE_VOLUME.unit("us").size,
    }
)
_PRESSURE = _sizes(
    {
        "kpa cbar": 1,
        "pa": 0.001,
        "hpa mbar mbars mb": 0.1,
        "mpa": 1000,
        "bar bars bares": 100,
        "atm": 101.325,
        "kgf/cm2 kg/cm2 kgf": 98.0665,
        "psi psig lb/in2 lbf/in2 lb/pol2 lbf/pol2 libras": KPA_PER_UNIT["psi"],
        f"{_METRES} mca mcda mh2o mwc mofwater mdeagua metresofwater metersofwater metrosdeagua": _HEAD,
        "cm cmca cmh2o": _HEAD / 100,
        "mmca mmh2o": _HEAD / 1000,
        f"{_FEET} fth2o ftofwater feetofwater ftofhead feetofhead": _HEAD * _FOOT,
        "inh2o inwc": _HEAD * _INCH,
        "mmhg": 101.325 / 760,
        "inhg": 25.4 * 101.325 / 760,
    }
)
_FLOW = _per(_VOLUME, _TIME) | _sizes({"lph lh": 1, "lpm": 60, "lps": 3600, "gph": _GALLON, "gpm": 60 * _GALLON})
# As in flow_l_min.
_FLOW |= {each.replace("/", ""): _FLOW[each] for each in _FLOW if re.fullmatch("(l|ml|m3|gal)/(s|min|h|hr)", each)}
_SMALL_FLOWS = "l/h l/hr l/hora litro/hora litros/hora lph lh l/min lpm gph gpm gal/h gal/hr gal/min m3/h"
_TAPE_FLOW = _per({name: _FLOW[name] for name in _SMALL_FLOWS.split()}, _RUN)
_TAPE_FLOW |= _sizes({"l/hm l/h·m l/(h·m l/(hm l/m/h lh-1/m": 1})  # as `_normal` leaves L/(h·m) and L h⁻¹ m⁻¹
_RATIO = {"": 1.0} | _sizes(
    {
        "- adim adimensional dimensionless fraction fracao fraccion decimal m3/m3 cm3/cm3 m/m ft/ft v/v": 1,
        "% percent pct percentage porcento /cento porcentagem porcentaje porciento /ciento %vol vol% %v/v": 0.01,
        "m/100m ft/100ft cm/m": 0.01,
        "‰ m/km": 0.001,
    }
)
_PER_LENGTH = _per({"": 1, "1": 1}, _RUN)
_ANGLE = _sizes({"deg degree degrees grau graus grado grados dd dms gms decimaldegrees wgs84": 1})
_SWELLING = _sizes({"%/100kpa %/bar": 1, "%/10psi": U.SWELLING.unit("us").size, "%/10mh2o %/10mca": 10 / _HEAD})
_AREA = _sizes(
    {
        "ha hectare hectares hectarea hectareas": 1,
        "m2": 1e-4,
        "acre acres": U.AREA.unit("us").size,
        "ft2 sqft": _FOOT**2 / 1e4,
    }
)
_DENSITY = _sizes(
    {"kg/m3 g/l": 1, "mg/l ppm": 0.001, "g/cm3 kg/dm3 t/m3 kg/l": 1000, "lb/ft3": U.DENSITY.unit("us").size}
)
_DENSITY |= _sizes({"lb/gal lbs/gal": U.CONCENTRATION.unit("us").size})
_DOSE = _sizes({"kg/ha": 1, "g/m2": 10, "lb/acre lbs/acre lb/ac lbs/ac": U.DOSE.unit("us").size})
_SALINITY = _sizes({"ds/m ms/cm mmho/cm mmhos/cm": 1, "μs/cm us/cm": 0.001})
_SPEED = _per(_LENGTH, _TIME) | _sizes({"mph": 5280 * _FOOT, "kph kmh": 1000, "knot knots kts": 1852})
# Sunlight on the ground, in MJ/m². As `_normal` leaves them, MJ m⁻² is mjm-2.
_ENERGY = _sizes({"mj": 1, "kj": 0.001, "kwh kw-hr": 3.6, "wh": 0.0036})
_SUNLIGHT = {name + area: size for name, size in _ENERGY.items() for area in ("/m2", "m-2", "/sqm")}
_SUNLIGHT |= _sizes({"ly langley langleys cal/cm2": 0.04184, "j/cm2": 0.01})
_IRRADIANCE = _per(_SUNLIGHT, _TIME) | _sizes({"w/m2 wm-2 w/sqm": 0.0036, "mj/hr": 1, "mj/m2d mj/m2dia": 1 / 24})
_DEPTH_PER_DEPTH = {"mm/m": 1, "mm/cm": 100, "cm/m": 10, "in/ft": 1000 / 12, "in/in": 1000}
_POWER = _sizes({"kw": 1, "w watt watts": 0.001, "hp": U.POWER.unit("us").size, "cv": 0.7355})
_FLOW_COEFFICIENT = _sizes({"kv kvs": 1, "cv": U.FLOW_COEFFICIENT.unit("us").size})
_NAMES_TOO = {"cv", "kv", "kvs", "w"}  # alone in a cell, these head a column
# A column's own unit is looked up in this order, so one in metres is a length, not a head.
_DIMENSIONS: tuple[dict[str, float], ...] = (
    _RATIO,
    _LENGTH,
    _PRESSURE,
    _FLOW,
    _VOLUME,
    _TIME,
    _SPEED,
    _PER_LENGTH,
    _SWELLING,
)
_DIMENSIONS += (
    _THICKNESS,
    _TAPE_FLOW,
    _AREA,
    _per({"": 1}, _AREA),
    _DENSITY,
    _DOSE,
    _SALINITY,
    _SUNLIGHT,
    _IRRADIANCE,
    _DEPTH_PER_DEPTH,
    _POWER,
    _FLOW_COEFFICIENT,
    {"kwh/m3": 1, "kwh/1000gal": 1 / _GALLON},
)
_TEMPERATURE = {
    **dict.fromkeys(("c", "oc", "degc", "celsius"), U.TEMPERATURE.metric),
    **dict.fromkeys(("f", "of", "degf", "fahrenheit"), U.TEMPERATURE.unit("us")),
}


def _normal(spelling: str) -> str:
    """One form for "L/h", "l per h", "L h⁻¹" and "L.h-1"."""
    text = unicodedata.normalize("NFKD", spelling[:60].replace("″", '"')).casefold()
    text = text.translate(str.maketrans("−–′’”_", "--''\" ")).strip().strip("()[]")
    text = _DATUM.sub("", text)
    text = re.sub(r"\b(per|por)\b", "/", text)
    text = re.sub(r"(?:^|[ .·*]+)([a-z]+)\^?-([13])$", lambda found: f"/{found[1]}{found[2].strip('1')}", text)
    return re.sub(r"[\s.^°\u0300-\u036f]", "", text)


@lru_cache(maxsize=1024)
def unit_in(spelling: str, target: str) -> Unit | None:
    """The unit with this spelling, sized in the target unit, if both measure the same thing."""
    given, wanted = _normal(spelling), _normal(target)
    if target == "°":
        return Unit(target, 0) if given in _ANGLE or spelling.strip() in ("°", "º") else None
    if wanted == "c":
        return _TEMPERATURE.get(given)
    sizes = _THICKNESS if wanted == "mm" else next((sizes for sizes in _DIMENSIONS if wanted in sizes), {wanted: 1})
    return Unit(spelling, 0, sizes[given] / sizes[wanted]) if given and given in sizes else None


@lru_cache(maxsize=1024)
def is_unit(spelling: str, *, after_number: bool = False) -> bool:
    if (given := _normal(spelling)) in _NAMES_TOO:
        return after_number and given != "w"  # 48.1 W is a longitude
    return bool(given) and (given in _TEMPERATURE or any(given in sizes for sizes in _DIMENSIONS))


def without_currency(text: str) -> str:
    return _CURRENCY.sub("", text).strip()
