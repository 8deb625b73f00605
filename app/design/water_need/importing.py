"""A weather file as a request takes it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from statistics import fmean
from typing import Any

import numpy as np

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.design.water_need import eto
from app.design.water_need.weather_specs import MOST_DAYS, MOST_MONTHS, WeatherDay, WeatherMonth
from app.engine.crops.eto import Station as Site
from app.formats.tables.faults import Remark
from app.formats.tables.shown import as_read
from app.formats.weather import columns as C
from app.formats.weather.reading import Station, Step
from app.formats.weather.summing import days_in
from app.parts.imported import Imported, ImportNote

_WEEK, _WHOLE_YEAR = 7, 330


class ImportedWeather(Imported):
    step: Step
    """That of the file's rows."""
    day_count: int
    """The days that it has a row for. 0 for a monthly file."""
    month_count: int
    missing_count: int
    """The days, or in a monthly file the months, that have no figure at all."""
    latitude_deg: float | None
    """Null where the file does not say, as are the next two."""
    elevation_m: float | None
    wind_height_m: float | None
    days: list[WeatherDay]
    """Ready for `/eto`."""
    months: list[WeatherMonth]
    """Ready for `/eto`, or to be a design's `weather.months`."""


def month_rows(station: Station) -> list[dict[str, Any]]:
    """The latest that a design can hold, in no more digits than a station has."""
    rows = []
    for when, record in list(station.months.items())[-MOST_MONTHS:]:
        row: dict[str, Any] = {"year": when.year, "month": when.month} if when.year else {"month": when.month}
        for column in C.FIGURES:
            if (value := record.get(column.name)) is not None:
                value *= days_in(when) if column is C.RAIN else 1
                digits = 3 if column in (C.VAPOUR, C.ETO) else 2
                row[C.RATES[C.ETO].name if column is C.ETO else column.name] = round(value, digits)
        rows.append(row)
    return rows


def _days(station: Station) -> list[WeatherDay]:
    found = []
    for (year, month, day, _), record in list(station.days.items())[-MOST_DAYS:]:
        figures: dict[str, Any] = {name: round(value, 5) for name, value in record.items()}
        found.append(WeatherDay.model_construct(date=date(year or 1, month, day or 1), **figures))
    return found


def _hot_week(station: Station, days: list[WeatherDay]) -> float | None:
    """How far a year's hottest week is above its hottest month, on average."""
    daily, (latitude, elevation, height, _) = eto.figures_of(days, "eto_mm"), station.place
    if np.isnan(daily).all() and days and latitude is not None:
        site = Site(latitude_deg=latitude, elevation_m=elevation or 0, wind_height_m=height or 2)
        try:
            daily = eto.of_days(site, days).eto_mm
        except Refusal:  # the design will say why
            return None
    years: dict[int, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for day, value in zip(days, daily.tolist(), strict=True):
        years[day.date.year][day.date.month] += [value] if value == value else []
    ratios = []
    for months in years.values():
        if len(year := np.concatenate([*months.values()])) >= _WHOLE_YEAR and year.any():
            ratios.append(
                np.convolve(year, np.ones(_WEEK) / _WEEK).max() / max(map(fmean, filter(None, months.values())))
            )
    return fmean(ratios) - 1 if ratios else None


def _remarks(station: Station, days: list[WeatherDay]) -> Iterator[Remark]:
    yield from station.notes
    if station.place.network:
        text = N_("The wind was taken as measured at {value}, which is usual at {limit}'s stations.")
        yield Remark("wind_height", text, "file", station.place.wind_height_m, station.place.network, U.LENGTH)
    if len(station.months) > MOST_MONTHS:
        yield Remark("latest_months", N_("Only the latest {limit} months are kept."), limit=MOST_MONTHS)
    if (above := _hot_week(station, days)) is not None:
        text = N_(
            "A year's hottest week has {value} more ETo than its hottest month. The peak's margin can allow for it."
        )
        yield Remark("hot_week", text, value=round(100 * above), quantity=U.PERCENT)


def imported(station: Station, voice: Voice) -> ImportedWeather:
    days, months = _days(station), [WeatherMonth.model_construct(**row) for row in month_rows(station)]
    return ImportedWeather.model_construct(
        notes=[ImportNote(code=each.code, message=each.message(voice)) for each in _remarks(station, days)],
        ignored_columns=list(station.table.ignored),
        read=as_read(station.table, C.COLUMNS, voice),
        step=station.step,
        day_count=len(station.days),
        month_count=len(months),
        missing_count=station.missing_count,
        latitude_deg=station.place.latitude_deg,
        elevation_m=station.place.elevation_m,
        wind_height_m=station.place.wind_height_m,
        days=days,
        months=months,
    )
