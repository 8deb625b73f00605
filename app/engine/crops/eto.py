"""Reference evapotranspiration by FAO-56's Penman-Monteith equation, with its stand-ins for what was not measured."""

import math
from dataclasses import dataclass

import numpy as np
from refet import calcs

from app.engine.compiled import Floats

Marks = np.typing.NDArray[np.bool_]
ASSUMED_WIND_M_PER_S = 2.0
_INLAND = 0.16  # of Rs = k·√(Tmax − Tmin)·Ra
_HEAT_PER_DEGREE = 0.14  # MJ/m² a day, for each °C that a month is warmer than the last


@dataclass(frozen=True, kw_only=True)
class Station:
    latitude_deg: float
    elevation_m: float
    wind_height_m: float = 2.0


@dataclass(frozen=True, kw_only=True)
class Weather:
    """A value for each day, or for each month's mean day. NaN is one that was not measured."""

    max_temperature_c: Floats
    min_temperature_c: Floats
    vapour_pressure_kpa: Floats
    dew_point_c: Floats
    max_humidity_percent: Floats
    min_humidity_percent: Floats
    mean_humidity_percent: Floats
    wind_m_per_s: Floats
    radiation_mj_per_m2: Floats
    sunshine_h: Floats


@dataclass(frozen=True)
class Reference:
    """NaN where a temperature is. The marks tell where a stand-in was used."""

    eto_mm: Floats
    top_radiation_mj_per_m2: Floats
    daylight_h: Floats
    lacks_humidity: Marks
    lacks_radiation: Marks
    lacks_wind: Marks


def middle_day(month: int) -> int:
    """
    >>> middle_day(1), middle_day(4), middle_day(12)
    (15, 106, 349)
    """
    return int(30.4 * month - 15)


def monthly_soil_heat(before_c: Floats, mean_c: Floats, after_c: Floats) -> Floats:
    """G = 0.14·ΔT, from the months on both sides, or else from the one that is known. With neither it is 0."""
    change = _first_known((after_c - before_c) / 2, mean_c - before_c, after_c - mean_c)
    return _HEAT_PER_DEGREE * np.nan_to_num(change)


def _first_known(*choices: Floats) -> Floats:
    found = choices[0]
    for choice in choices[1:]:
        found = np.where(np.isnan(found), choice, found)
    return found


def reference_et(
    station: Station, weather: Weather, day_of_year: Floats, soil_heat_mj_per_m2: Floats | float = 0.0
) -> Reference:
    """ETo = (0.408·Δ·(Rn − G) + γ·900/(T + 273)·u₂·(es − ea))/(Δ + γ·(1 + 0.34·u₂)), in mm a day and never below 0."""
    high, low, latitude = weather.max_temperature_c, weather.min_temperature_c, math.radians(station.latitude_deg)
    at_high, at_low = calcs.sat_vapor_pressure(high), calcs.sat_vapor_pressure(low)
    saturated = (at_high + at_low) / 2
    humidity = _first_known(
        weather.vapour_pressure_kpa,
        calcs.sat_vapor_pressure(weather.dew_point_c),
        (at_low * weather.max_humidity_percent + at_high * weather.min_humidity_percent) / 200,
        saturated * weather.mean_humidity_percent / 100,
        at_low * weather.max_humidity_percent / 100,
        at_high * weather.min_humidity_percent / 100,
    )
    vapour = _first_known(humidity, at_low)

    top = calcs.ra_daily(latitude, day_of_year)
    daylight = 24 / math.pi * calcs.sunset_hour_angle(latitude, calcs.declination(day_of_year))
    clear = np.maximum(calcs.rso_simple(top, station.elevation_m), 1e-9)  # the polar night has none
    sunny = np.minimum(weather.sunshine_h / np.maximum(daylight, 1e-9), 1)
    radiation = _first_known(weather.radiation_mj_per_m2, (0.25 + 0.5 * sunny) * top)
    sun = _first_known(radiation, np.minimum(_INLAND * np.sqrt(high - low) * top, clear))
    net = calcs.rn_daily(sun, calcs.rnl_daily(high, low, vapour, calcs.fcd_daily(sun, clear)))

    wind = calcs.wind_height_adjust(weather.wind_m_per_s, station.wind_height_m)
    mean = (high + low) / 2
    eto = calcs.etsz(
        rn=net,
        g=soil_heat_mj_per_m2,
        tmean=mean,
        u2=np.where(np.isnan(wind), ASSUMED_WIND_M_PER_S, wind),
        vpd=calcs.vpd(saturated, vapour),
        es_slope=calcs.es_slope(mean),
        psy=0.000665 * calcs.air_pressure(station.elevation_m),
        cn=900,
        cd=0.34,
    )
    return Reference(np.maximum(eto, 0), top, daylight, np.isnan(humidity), np.isnan(radiation), np.isnan(wind))
