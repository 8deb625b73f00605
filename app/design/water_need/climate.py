"""The twelve months that a design is for."""

from statistics import fmean

import numpy as np

from app.base.faults import Fault, Refusal, within
from app.base.languages import N_
from app.design.water_need import eto
from app.design.water_need.results import Agreement, Climate, ClimateMonth
from app.design.water_need.schemas import WaterNeedRequest
from app.design.water_need.weather_specs import WeatherMonth, WeatherSpec
from app.engine import Notice
from app.engine.crops.eto import Station
from app.engine.crops.need import DAYS_IN_MONTH, exceeded, years_needed


def _is_upside_down(months: list[WeatherMonth], latitude_deg: float) -> bool:
    """Whether its winter is plainly the warmer season. Near the equator, either may be."""
    warmth = eto.figures_of(months, "max_temperature_c") + eto.figures_of(months, "min_temperature_c")
    june, december = (
        [it / 2 for each, it in zip(months, warmth, strict=True) if each.month in season and it == it]
        for season in ((6, 7, 8), (12, 1, 2))
    )
    return bool(
        june and december and abs(latitude_deg) > 12 and np.sign(latitude_deg) * (fmean(december) - fmean(june)) > 1.5
    )


def _eto_of(weather: WeatherSpec, notices: list[Notice]) -> tuple[list[float], int, Agreement | None]:
    """That of each month of the record, how many of those were worked out, and how ours agrees with those given."""
    months, given = weather.months, eto.figures_of(weather.months, "eto_mm_per_day")
    has_weather = ~np.isnan(eto.figures_of(months, "max_temperature_c") + eto.figures_of(months, "min_temperature_c"))
    used = has_weather & (np.isnan(given) | (weather.eto_from == "weather"))
    if weather.latitude_deg is None or weather.elevation_m is None:
        if used.any():
            text = N_("This is needed to work out ETo from the weather.")
            lacking = (name for name in ("latitude_deg", "elevation_m") if getattr(weather, name) is None)
            raise Refusal(*(Fault("missing", text, name) for name in lacking))
        return given.tolist(), 0, None
    station = Station(
        latitude_deg=weather.latitude_deg, elevation_m=weather.elevation_m, wind_height_m=weather.wind_height_m or 2
    )
    found = eto.of_months(station, months)
    notices += [Notice("other_hemisphere")] if used.any() and _is_upside_down(months, weather.latitude_deg) else []
    notices += eto.notices_of(found, months, used, weather.wind_height_m)
    return np.where(used, found.eto_mm, given).tolist(), int(used.sum()), eto.agreement(found.eto_mm, given)


def _typed(request: WaterNeedRequest) -> WeatherSpec:
    totals = zip(request.monthly_eto_mm or (), DAYS_IN_MONTH, strict=False)
    daily = request.monthly_eto_mm_per_day or [total / days for total, days in totals]
    return WeatherSpec(months=[WeatherMonth(month=at, eto_mm_per_day=each) for at, each in enumerate(daily, 1)])


def climate_of(request: WaterNeedRequest, notices: list[Notice]) -> Climate | None:
    """None for a peak alone."""
    if request.peak_eto_mm_per_day:
        return None
    weather, chance = request.weather or _typed(request), request.exceedance_percent / 100
    with within("weather"):
        values, worked_out, agreement = _eto_of(weather, notices)
    months = []
    for number in sorted({each.month for each in weather.months}):
        years = [
            (value, request.monthly_rain_mm[number - 1] if request.monthly_rain_mm else each.rain_mm)
            for each, value in zip(weather.months, values, strict=True)
            if each.month == number
        ]
        etos, rains = [value for value, _ in years], [rain for _, rain in years if rain is not None]
        month = ClimateMonth(
            month=number,
            year_count=len(etos),
            eto_mm_per_day=exceeded(etos, chance),
            rain_mm=exceeded(rains, 1 - chance) if rains else None,
            mean_eto_mm_per_day=fmean(etos),
            mean_rain_mm=fmean(rains) if rains else None,
        )
        month._years = [each for each in years if each[1] is not None] or years
        months.append(month)
    if weather.months[0].year and (fewest := min(each.year_count for each in months)) < years_needed(chance):
        notices.append(Notice("few_years", value=fewest, limit=years_needed(chance)))
    return Climate(months=months, worked_out_count=worked_out, agreement=agreement)
