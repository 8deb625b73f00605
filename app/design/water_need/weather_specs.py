"""How a request describes the weather."""

from datetime import date as Date
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from app.base.faults import REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Schema
from app.formats.tables.columns import Column
from app.formats.weather import columns as C
from app.formats.weather.calendar import FIRST_YEAR, LAST_YEAR
from app.formats.weather.checks import RANGES, out_of_order

MOST_DAYS, MOST_MONTHS = 40_000, 480


def _range(column: Column) -> Any:
    return Field(ge=RANGES[column][0], le=RANGES[column][1])


def _date(value: object) -> object:
    try:
        return Date.fromisoformat(value) if isinstance(value, str) else value
    except ValueError:
        raise invalid("not_a_date", N_("“{value}” is not a date. Write it as 2024-01-31."), value=value) from None


AirTemperature = Annotated[float, _range(C.HIGH)]
Humidity = Annotated[float, _range(C.HUMIDITY)]
DailyEto = Annotated[float, _range(C.ETO)]
MonthlyRain = Annotated[float, Field(ge=0, le=10_000)]
MonthNumber = Annotated[int, Field(ge=1, le=12), WHOLE]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Altitude = Annotated[float, Field(ge=-450, le=6000)]
WindHeight = Annotated[float, Field(ge=0.5, le=100)]


class WeatherFigures(Schema):
    """Of the humidities, the first that is given is used, and radiation comes before sunshine."""

    max_temperature_c: AirTemperature | None = None
    min_temperature_c: AirTemperature | None = None
    vapour_pressure_kpa: Annotated[float, _range(C.VAPOUR)] | None = None
    dew_point_c: AirTemperature | None = None
    max_humidity_percent: Humidity | None = None
    min_humidity_percent: Humidity | None = None
    mean_humidity_percent: Humidity | None = None
    wind_m_per_s: Annotated[float, _range(C.WIND)] | None = None
    radiation_mj_per_m2: Annotated[float, _range(C.RADIATION)] | None = None
    """Solar, in a day."""
    sunshine_h: Annotated[float, _range(C.SUNSHINE)] | None = None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if fault := out_of_order(vars(self)):
            raise invalid(fault.code, fault.text, fault.field, fault.value, fault.limit)
        for name in "max_humidity_percent", "mean_humidity_percent":
            if 0 < (value := getattr(self, name) or 0) < 1:
                raise invalid(
                    "impossible_weather", N_("{value} looks like a fraction. Give it in percent."), name, value
                )
        return self

    def require_temperatures(self) -> None:
        for name in "max_temperature_c", "min_temperature_c":
            if getattr(self, name) is None:
                raise invalid("missing", REQUIRED, name)


class WeatherDay(WeatherFigures):
    """One that lacks a temperature is a gap."""

    date: Annotated[Date, BeforeValidator(_date)]
    eto_mm: DailyEto | None = None
    """The station's own, to compare with."""
    rain_mm: Annotated[float, _range(C.RAIN)] | None = None


class WeatherMonth(WeatherFigures):
    """The means of its days. It needs ETo, or both temperatures."""

    year: Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR), WHOLE] | None = None
    """Left out of normals."""
    month: MonthNumber
    eto_mm_per_day: DailyEto | None = None
    rain_mm: MonthlyRain | None = None
    """The month's total."""

    @model_validator(mode="after")
    def _gives_eto(self) -> Self:
        if self.eto_mm_per_day is None:
            self.require_temperatures()
        return self


Months = Annotated[list[WeatherMonth], Field(min_length=1, max_length=MOST_MONTHS)]


def _require_once(months: list[WeatherMonth]) -> None:
    seen = set()
    for index, each in enumerate(months):
        if (each.year, each.month) in seen or (each.year is None) != (months[0].year is None):
            text = N_("Each month may come once, and either all have a year or none has.")
            raise invalid("repeated_date", text, f"months.{index}.month")
        seen.add((each.year, each.month))


class EtoRequest(Schema):
    """Give `days` or `months`."""

    latitude_deg: Latitude
    """South is negative."""
    elevation_m: Altitude
    wind_height_m: WindHeight | None = None
    """2 m if left out."""
    days: Annotated[list[WeatherDay], Field(min_length=1, max_length=MOST_DAYS)] | None = None
    months: Months | None = None

    @model_validator(mode="after")
    def _has_weather(self) -> Self:
        self.require_one("days", "months")
        _require_once(self.months or [])
        return self


class WeatherSpec(Schema):
    """As `/weather/import` answers. The place is needed only where ETo is worked out."""

    latitude_deg: Latitude | None = None
    elevation_m: Altitude | None = None
    wind_height_m: WindHeight | None = None
    months: Months
    eto_from: Literal["given", "weather"] = "given"
    """Which comes first, for a month that has both its ETo and its weather."""

    @model_validator(mode="after")
    def _has_each_month_once(self) -> Self:
        _require_once(self.months)
        return self
