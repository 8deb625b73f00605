"""ETo for the days or months of a request."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

import numpy as np

from app.base import units as U
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need import WORDS
from app.design.water_need.results import Agreement, DayEto, EtoResult, MonthEto
from app.design.water_need.weather_specs import EtoRequest, WeatherDay, WeatherFigures, WeatherMonth
from app.engine import Notice
from app.engine.compiled import Floats
from app.engine.crops.eto import Marks, Reference, Station, Weather, middle_day, monthly_soil_heat, reference_et

_SLACK = 0.5  # hours of sunshine, or MJ/m², that twilight and rounding can add


def figures_of(rows: Sequence[WeatherFigures], name: str) -> Floats:
    return np.array([getattr(each, name) for each in rows], float)


def _reference(station: Station, rows: Sequence[WeatherFigures], at: str, days: list[int], heat: Floats) -> Reference:
    weather = Weather(**{each.name: figures_of(rows, each.name) for each in fields(Weather)})
    found = reference_et(station, weather, np.array(days, float), heat)
    for index in np.flatnonzero(weather.sunshine_h > found.daylight_h + _SLACK)[:1]:
        text = N_("The sun shines for {value}, but the day lasts {limit}. Check the latitude: south is negative.")
        shown = float(weather.sunshine_h[index]), round(float(found.daylight_h[index]), 1)
        raise Refusal(Fault("impossible_weather", text, f"{at}.{index}.sunshine_h", *shown, U.HOURS))
    return found


def of_days(station: Station, days: Sequence[WeatherDay]) -> Reference:
    return _reference(station, days, "days", [each.date.timetuple().tm_yday for each in days], np.zeros(1))


def of_months(station: Station, months: Sequence[WeatherMonth]) -> Reference:
    means = (figures_of(months, "max_temperature_c") + figures_of(months, "min_temperature_c")) / 2

    def counted(month: WeatherMonth, step: int) -> int:
        return 12 * month.year + month.month + step if month.year else (month.month + step) % 12

    by_count = {counted(each, 0): mean for each, mean in zip(months, means, strict=True)}
    before, after = (np.array([by_count.get(counted(each, step)) for each in months], float) for step in (-1, 1))
    heat = monthly_soil_heat(before, means, after)
    return _reference(station, months, "months", [middle_day(each.month) for each in months], heat)


def notices_of(
    found: Reference, rows: Sequence[WeatherFigures], used: Marks, height_m: float | None
) -> Iterator[Notice]:
    """About the rows that are `used`."""
    lacks = {"humidity": found.lacks_humidity, "radiation": found.lacks_radiation, "wind": found.lacks_wind}
    for subject, marks in lacks.items():
        if count := int((marks & used).sum()):
            yield Notice("assumed_figure", outlet_count=count, subject=subject)
    if height_m is None and (used & ~found.lacks_wind).any():
        yield Notice("assumed_figure", "length", 2.0, subject="wind_height_m")
    is_over = figures_of(rows, "radiation_mj_per_m2") > found.top_radiation_mj_per_m2 + _SLACK
    if count := int((is_over & used).sum()):
        yield Notice("too_much_radiation", outlet_count=count)


def agreement(ours: Floats, given: Floats) -> Agreement | None:
    both = ~np.isnan(ours + given)
    if (total := given[both].sum()) < 1e-6:
        return None
    error = (ours - given)[both]
    return Agreement(
        count=len(error), bias_percent=100 * error.sum() / total, rmse_mm_per_day=np.sqrt(np.mean(error**2))
    )


def calculate(request: EtoRequest, voice: Voice) -> EtoResult:
    station = Station(
        latitude_deg=request.latitude_deg, elevation_m=request.elevation_m, wind_height_m=request.wind_height_m or 2
    )
    days, months = request.days or [], request.months or []
    found = of_days(station, days) if days else of_months(station, months)
    known, rows = ~np.isnan(found.eto_mm), days or months
    if not known.any():
        text = N_("No row has both the greatest and the least temperature.")
        raise Refusal(Fault("no_temperatures", text, "days" if days else "months"))
    values = [each if each == each else None for each in found.eto_mm.tolist()]
    notices = [*notices_of(found, rows, known, request.wind_height_m)]
    notices += [] if known.all() else [Notice("rows_without_eto", outlet_count=int((~known).sum()))]
    return EtoResult(
        days=[DayEto(date=day.date, eto_mm=eto) for day, eto in zip(days, values, strict=False)] or None,
        months=[
            MonthEto(year=each.year, month=each.month, eto_mm_per_day=eto)
            for each, eto in zip(months, values, strict=False)
        ]
        or None,
        agreement=agreement(found.eto_mm, figures_of(rows, "eto_mm" if days else "eto_mm_per_day")),
        warnings=WORDS.warnings_of(notices, voice),
    )
