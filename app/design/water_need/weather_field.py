"""The input that holds a station's months, and the route that fills it from files."""

import re
from dataclasses import dataclass, replace
from textwrap import shorten
from typing import Annotated, Any, ClassVar, Literal

from fastapi import APIRouter, Form, UploadFile

from app.accounts.access import CALCULATE
from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.numbers import readings
from app.base.voice import Voice
from app.design.water_need.importing import imported, month_rows
from app.formats.tables.cells import angle
from app.formats.tables.columns import Column
from app.formats.tables.faults import Remark
from app.formats.tables.options import Options
from app.formats.weather import columns as C
from app.formats.weather.reading import Station, read_weather
from app.web.fields import Number
from app.web.points import Points
from app.web.readers import drawn_voice
from app.web.uploads import PostedOptions
from app.workbench.points_routes import refused

router = APIRouter(include_in_schema=False, dependencies=[CALCULATE])
DateOrder = Annotated[Literal["", "day_first", "month_first"], Form(description="Settles dates such as 01/02/2024.")]
_HEADINGS = {
    C.HIGH: "Tmax",
    C.LOW: "Tmin",
    C.VAPOUR: "ea",
    C.DEW: "Tdew",
    C.WETTEST: N_("RH max"),
    C.DRIEST: N_("RH min"),
    C.HUMIDITY: N_("RH"),
    C.WIND: N_("Wind"),
    C.SUNSHINE: N_("Sunshine"),
}
MONTH_COLUMNS = (
    C.YEAR,
    Column("month", N_("Month"), quantity=U.COUNT),
    C.RATES[C.ETO],
    C.RAIN,
    *(replace(column, label=label) for column, label in _HEADINGS.items()),
    replace(C.RADIATION, label="Rs", quantity=U.RADIATION),
)
"""An address holds them by position, so a new one goes last."""


@dataclass(frozen=True, kw_only=True)
class WeatherTable(Points):
    """Hours and days are summed into months as they are read, as an address could not hold them."""

    read_at: ClassVar[str] = "/water-need/weather"

    def summary(self, text: str, voice: Voice) -> str:
        return voice.say("Months: {count}", count=text.count("~") + 1)

    def held(self, station: Station) -> str:
        if not station.months:
            raise Refusal(Remark("no_months", N_("No month has the 20 days of data that its means need.")))
        return self.text(month_rows(station))

    def read(self, typed: str, voice: Voice) -> str:
        files = [("", typed)]
        return self.held(read_weather(files, Options(), unit_of=voice.unit, page_mark=voice.typed_marks, typed=True))

    def show(self, text: str, voice: Voice) -> str:
        rows = self.value(text)
        used = [column for column in self.columns if any(column.name in row for row in rows)]

        def cell(value: float | None, quantity: U.Quantity) -> str:
            places = 3 if quantity in (U.DEPTH, U.VAPOUR_PRESSURE) else 4 if quantity is U.DAILY_DEPTH else 2
            return "" if value is None else voice.formula(f"{round(voice.convert(value, quantity), places):z.10g}")

        lines = ([cell(row.get(each.name), each.quantity) for each in used] for row in rows)
        return "\n".join("\t".join(line).rstrip("\t") for line in ([self._heading(it, voice) for it in used], *lines))


@dataclass(frozen=True)
class _Latitude(Number):
    """Also as 18,6° S or 22°42'S."""

    def read(self, typed: str, voice: Voice) -> str:
        found = {} if readings(typed) or re.search("[EWLO]", typed, re.I) else angle(" ".join(typed.split()))
        return self.text(found["."]) if found else super().read(typed, voice)


IN_WEATHER = {"climate": ("weather",)}
MONTHS = WeatherTable(
    "weather.months",
    N_("Weather"),
    N_("Hourly, daily or monthly: INMET, NASA POWER, CIMIS, CLIMWAT or any table. Choose several files to join them."),
    columns=MONTH_COLUMNS,
    when=IN_WEATHER,
    wide=True,
)
PLACE = (
    _Latitude(
        "weather.latitude_deg", N_("Latitude"), N_("South is negative, or add N or S."), U.LATITUDE, when=IN_WEATHER
    ),
    Number("weather.elevation_m", N_("Height above the sea"), N_("The station's."), U.LENGTH, when=IN_WEATHER),
    Number("weather.wind_height_m", N_("Wind measured at"), quantity=U.LENGTH, placeholder=2, when=IN_WEATHER),
)


@router.post(WeatherTable.read_at)
def read_files(
    file: list[UploadFile],
    options: PostedOptions,
    date_order: DateOrder = "",
    typed: Annotated[str, Form()] = "",
    pasted: Annotated[bool, Form()] = False,
) -> dict[str, Any]:
    """As the route for any points does. `inputs` has what the files say of the place."""
    voice = drawn_voice(typed)
    files = [
        (each.filename or "", each.file.read().decode(errors="replace") if pasted else each.file.read())
        for each in file
    ]
    try:
        station = read_weather(files, options, date_order, unit_of=voice.unit, page_mark=voice.typed_marks)
        shown, found = MONTHS.show(MONTHS.held(station), voice), imported(station, voice)
    except Refusal as refusal:
        return refused(refusal, voice)
    text = N_("Days read: {days}. Months: {count}.") if found.day_count else N_("Months read: {count}.")
    notes = [voice.say(text, days=voice.amount(found.day_count), count=found.month_count)]
    notes += [each.message for each in found.notes]
    given = list(zip(PLACE, station.place, strict=False))
    if unsaid := [f"“{voice.say(each.label)}”" for each, value in given if value is None]:
        notes.insert(1, voice.say("Not in the file, so left as typed: {names}.", names=voice.listed(unsaid)))
    if unused := ", ".join(dict.fromkeys(found.ignored_columns)):
        notes.append(voice.say("Columns not used: {names}.", names=shorten(unused, 200, placeholder=" …")))
    inputs = {each.name: each.show(each.text(value), voice) for each, value in given if value is not None}
    return {"shown": shown, "notes": notes, "read": found.read, "inputs": inputs}
