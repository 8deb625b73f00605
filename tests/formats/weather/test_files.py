"""Weather files in the shapes that their sources write. The figures are made up."""

import io
from datetime import date, datetime

import openpyxl
import pytest

from app.base.faults import Refusal
from app.base.voice import Voice
from app.formats.tables.faults import Question
from app.formats.tables.options import Options
from app.formats.weather.calendar import When
from app.formats.weather.reading import read_weather
from tests.support.water_need import days, inmet, sun

HIGH, LOW, ETO, RAIN, SUN, WIND = (
    "max_temperature_c",
    "min_temperature_c",
    "eto_mm",
    "rain_mm",
    "radiation_mj_per_m2",
    "wind_m_per_s",
)
POWER = """-BEGIN HEADER-
NASA/POWER CERES/MERRA2 Native Resolution Daily Data
Dates (month/day/year): 01/01/2023 through 01/31/2023
Location: Latitude  -9.39   Longitude -40.5
Elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 412.77 meters
The value for missing source data that cannot be computed or is outside of the sources availability range: -999
Parameter(s):
T2M_MAX               MERRA-2 Temperature at 2 Meters Maximum (C)
T2M_MIN               MERRA-2 Temperature at 2 Meters Minimum (C)
T2M                   MERRA-2 Temperature at 2 Meters (C)
RH2M                  MERRA-2 Relative Humidity at 2 Meters (%)
WS10M                 MERRA-2 Wind Speed at 10 Meters (m/s)
PRECTOTCORR           MERRA-2 Precipitation Corrected (mm/day)
ALLSKY_SFC_SW_DWN     CERES SYN1deg All Sky Surface Shortwave Downward Irradiance ({})
-END HEADER-
"""
MONTHS = "Jan Fev Mar Abr Mai Jun Jul Ago Set Out Nov Dez".split()  # noqa: SIM905


def read(*texts, date_order="", encoding="utf-8", **options):
    files = [(f"{at}.csv", each if isinstance(each, bytes) else each.encode(encoding)) for at, each in enumerate(texts)]
    return read_weather(files, Options(**options), date_order)


def said(remarks):
    return " ".join(each.message(Voice()) for each in remarks).replace("\xa0", " ")


def refusal_of(*texts, **options):
    with pytest.raises(Refusal) as caught:
        read(*texts, **options)
    return caught.value


def first(records):
    return next(iter(records.values()))


def test_inmet_s_hours_become_days_and_its_years_are_joined():
    station = read(inmet(days(2, date(2022, 12, 30))), inmet(days(21)), encoding="latin-1")
    assert (station.step, len(station.days), station.place) == ("hour", 23, (-18.6, 920.5, 10, "INMET"))
    expected = {HIGH: 28, LOW: 16, "dew_point_c": 14, WIND: 2.5, SUN: 20}
    humid = {"max_humidity_percent": 80, "min_humidity_percent": 40}
    assert first(station.days) == pytest.approx(expected | humid | {RAIN: 2.4}, abs=1e-3)
    assert station.months == {When(2023, 1): pytest.approx(expected | {RAIN: 2.4 * 21 / 31}, abs=1e-3)}
    assert "too little data: 1 (2022-12)" in said(station.notes)


def test_a_day_that_lacks_an_hour_of_sun_has_no_radiation_and_one_that_lacks_many_hours_is_a_gap():
    lines = inmet(days(3)).splitlines()
    noon = lines[9 + 15].split(";")
    lines[9 + 15] = ";".join([*noon[:4], "-9999", *noon[5:]])
    station = read("\n".join(lines[: 9 + 24 + 10] + lines[9 + 48 :]))
    assert [(SUN in each, HIGH in each) for each in station.days.values()] == [(0, 1), (0, 0), (1, 1)]
    assert "such as “-9999”: 1, for Solar radiation. Rows: 25." in said(station.notes)
    assert "Days with no data: 1 (2023-01-02)" in said(station.notes)


def test_bdmep():
    station = read(
        "Nome: EXEMPLO\nCodigo Estacao: 83000\nLatitude: -31.78333333\nLongitude: -52.41\nAltitude: 13\n\n"
        "Data Medicao;EVAPORACAO DO PICHE, DIARIA(mm);INSOLACAO TOTAL, DIARIO(h);PRECIPITACAO TOTAL, DIARIO(mm);"
        "TEMPERATURA MAXIMA, DIARIA(°C);TEMPERATURA MEDIA COMPENSADA, DIARIA(°C);TEMPERATURA MINIMA, DIARIA(°C);"
        "UMIDADE RELATIVA DO AR, MEDIA DIARIA(%);VENTO, VELOCIDADE MEDIA DIARIA(m/s);\n"
        "2020-01-01;4,5;9,1;null;30,2;24;18,6;74;2,666667;\n2020-01-02;4,9;,5;0;29;23;17,4;63,5;3;\n"
    )
    assert station.place[:3] == pytest.approx((-31.78333333, 13, 10))
    assert first(station.days) == {
        HIGH: 30.2,
        LOW: 18.6,
        "mean_humidity_percent": 74,
        WIND: 2.666667,
        "sunshine_h": 9.1,
    }


@pytest.mark.parametrize(("unit", "figure"), [("MJ/m^2/day", 21.6), ("kW-hr/m^2/day", 6), ("W/m^2", 250)])
def test_nasa_power_by_day(unit, figure):
    rows = [
        f"2023,{day},33.1,21.4,55.2,3.9,1.5,{-999 if day in (4, 5) else figure}" for day in range(1, 32) if day != 9
    ]
    header = "YEAR,DOY,T2M_MAX,T2M_MIN,RH2M,WS10M,PRECTOTCORR,ALLSKY_SFC_SW_DWN\n"
    station = read(POWER.format(unit) + header + "\n".join(rows))
    assert (station.place[:3], station.missing_count) == ((-9.39, 412.77, 10), 1)
    assert (first(station.months)[SUN], first(station.days)[RAIN]) == pytest.approx((21.6, 1.5))
    assert "such as “-999”: 2, for Solar radiation. Rows: 20, 21." in said(station.notes)
    assert "Other days with no Solar radiation: 2 (2023-01-04 … 2023-01-05)" in said(station.notes)


def test_nasa_power_by_hour_turns_rates_into_totals():
    rows = [f"2023,1,1,{hour},{20 + hour / 2},60,4.8,{5000 * sun(hour):.2f}" for hour in range(24)]
    header = "YEAR,MO,DY,HR,T2M,RH2M,PRECTOTCORR,ALLSKY_SFC_SW_DWN\n"
    day = first(read(POWER.format("Wh/m^2") + header + "\n".join(rows)).days)
    assert (day[HIGH], day[LOW], day[RAIN], day[SUN]) == pytest.approx((31.5, 20, 4.8, 18), abs=1e-3)


def test_nasa_power_by_month_has_its_months_across_and_its_rain_by_the_day():
    figures = {"PRECTOTCORR": 2.5, "T2M_MAX": 36.2, "T2M_MIN": 19.5}
    rows = [f"{name},{year}{f',{value}' * 13}" for name, value in figures.items() for year in (2021, 2022)]
    header = "PARAMETER,YEAR,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN\n"
    station = read(POWER.format("MJ/m^2/day") + header + "\n".join(rows))
    assert (len(station.months), station.months[When(2022, 2)]) == (24, {RAIN: 2.5, HIGH: 36.2, LOW: 19.5})
    assert "the month's extremes" in said(station.notes)


def test_cimis_by_day():
    station = read(
        "Stn Id,Stn Name,CIMIS Region,Date,Jul,ETo (in),qc,Precip (in),qc,Sol Rad (Ly/day),qc,Avg Vap Pres (mBars),qc,"
        "Max Air Temp (F),qc,Min Air Temp (F),qc,Avg Air Temp (F),qc,Avg Wind Speed (mph),qc,Wind Run (miles),qc,"
        "Avg Soil Temp (F),qc\n"
        "99,Example,San Joaquin Valley,7/13/2020,195,0.25, ,0.1, ,700, ,15.0, ,95.0,Y,59.0, ,77, ,5.0, ,120, ,70, \n"
    )
    expected = {ETO: 6.35, RAIN: 2.54, SUN: 29.288, "vapour_pressure_kpa": 1.5, HIGH: 35, LOW: 15, WIND: 2.2352}
    assert station.days == {When(2020, 7, 13): pytest.approx(expected)}
    assert station.place.wind_height_m == 2


def test_cimis_by_hour_ends_its_day_at_2400():
    rows = [
        f"99,7/13/2020,{hour:02}00,{0.24 * sun(hour):.4f},{24 * 700 * sun(hour):.0f},{59 + hour}"
        for hour in range(1, 25)
    ]
    station = read("Stn Id,Date,Hour (PST),ETo (in),Sol Rad (Ly/day),Air Temp (F)\n" + "\n".join(rows))
    assert first(station.days) == pytest.approx({ETO: 6.096, SUN: 29.288, HIGH: 28.333, LOW: 15.556}, rel=1e-3)


def test_cimis_by_month():
    station = read("Stn Id,Month Year,Total ETo (in),Total Precip (in)\n99,Jun 2020,7.5,0.3\n99,Aug 2020,6.2,0\n")
    assert station.months[When(2020, 6)] == pytest.approx({ETO: 6.35, RAIN: 0.254})
    assert "Months with no data: 1 (2020-07)" in said(station.notes)


def test_figures_with_no_units_are_told_by_their_size_and_named():
    rows = [f"7/{day}/2020,0.25,0.1,700,15,95,59,5" for day in range(1, 15)]
    station = read(",eto,precip,rs,ea,tmax,tmin,uz\n" + "\n".join(rows))
    assert first(station.days) == pytest.approx(
        {ETO: 6.35, RAIN: 2.54, SUN: 29.288, "vapour_pressure_kpa": 1.5, HIGH: 35, LOW: 15, WIND: 2.2352}
    )
    assert "tmax (°F), tmin (°F), uz (mph), eto (in)" in said(station.notes)


def test_climwat_s_pair():
    pen = (
        '"Location 1","EXAMPLE",350,12.50,"S.L.",30.10," 01"\r\n'
        + "   30.0   18.0   60.0  172.8  8.00  20.00  4.50\r\n" * 12
    )
    cli = '"EXAMPLE",""," 4",0,0,0,0,0,0,0\r\n' + "      4.50\t     62.00\t     55.85\r\n" * 12
    station = read(pen, cli)
    assert station.place[:3] == (-12.5, 350, 2)
    rest = {"mean_humidity_percent": 60, "sunshine_h": 8, SUN: 20, ETO: 4.5, RAIN: 2}
    assert first(station.months) == pytest.approx({HIGH: 30, LOW: 18, WIND: 2} | rest)


@pytest.mark.parametrize(
    "text",
    [
        "Mês;ETo (mm/dia);Chuva (mm)\n" + "".join(f"{each};4,5;62\n" for each in MONTHS) + "Total;54;744\n",
        "Mês;ETo (mm/mês);Precipitação\n" + "".join(f"{each};139,5;62\n" for each in MONTHS),
        "month,eto,rain\nunit,mm,mm\n" + "".join(f"{each}.0,139.5,62\n" for each in range(1, 13)),
        "ETo\tRain\n" + "4.5\t62\n" * 12,
        f";{';'.join(MONTHS)};Ano\nETo (mm/dia){';4,5' * 13}\nChuva (mm){';62' * 12};744\n",
        "Date,ETo,Rain\n"
        + "".join(f"01/{month:02}/{year},4.5,62\n" for year in (2020, 2021) for month in range(1, 13)),
    ],
    ids=["by the day", "by the month", "units below", "no months", "across", "as dates"],
)
def test_anyone_s_twelve_months(text):
    months = read(text).months
    assert ({when.month for when in months}, first(months)) == ({*range(1, 13)}, pytest.approx({ETO: 4.5, RAIN: 2}))


def test_a_workbook_s_dates_and_numbers():
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in ["Latitude: 22°42'S"], ["Fecha", "T máx", "T mín", "Viento (km/h)"], [datetime(2024, 2, 1), 30.5, 18, 9]:
        book.active.append(row)
    book.save(content)
    station = read(content.getvalue())
    assert (station.days, station.place.latitude_deg) == ({When(2024, 2, 1): {HIGH: 30.5, LOW: 18, WIND: 2.5}}, -22.7)


@pytest.mark.parametrize(
    ("text", "option", "answer", "expected"),
    [
        ("Date,Tmax,Tmin\n01/02/2024,30,18\n", "date_order", "day_first", {When(2024, 2, 1): {HIGH: 30, LOW: 18}}),
        (
            "Date,Tmax,Tmin\n2024-01-02,50,32\n",
            "column_units",
            "max_temperature_c=°F,min_temperature_c=°F",
            {When(2024, 1, 2): {HIGH: 10, LOW: 0}},
        ),
        ("Date,ETo A,ETo B\n2024-01-02,4,5\n", "columns", "eto_mm=C", {When(2024, 1, 2): {ETO: 5}}),
        ("Date,Tmax,Tmin\n2024-01-02,9,2\n2024-01-03,9,12\n", "skip_rows", "3", {When(2024, 1, 2): {HIGH: 9, LOW: 2}}),
    ],
)
def test_a_doubt_is_asked_about_and_its_answer_settles_it(text, option, answer, expected):
    question = refusal_of(text)
    assert isinstance(question, Question)
    assert (question.option, answer in question.choices) == (option, True)
    assert read(text, **{option: answer}).days == expected


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2024-01-03,20,25,80,40", "Row 3, Min. temperature: The least temperature, 25 °C, is above the greatest, 20"),
        ("2024-01-03,30,18,40,80", "Row 3, Min. humidity: The least humidity, 80%, is above the greatest, 40%"),
        ("2024-01-03,30,18,140,40", "Row 3, Max. humidity: Must be at most 100%, not 140%"),
        ("2024-01-03,hot,18,80,40", "Row 3, Max. temperature: “hot” is not a number"),
        ("2024-02-30,30,18,80,40", "Row 3: “2024-02-30” is not a date"),
        (",30,18,80,40", "Row 3: It has no date"),
        ("2024-01-02,31,18,80,40", "Row 3: 2024-01-02 is here twice"),
    ],
)
def test_impossible_weather_is_refused_by_row(row, words):
    assert words in said(refusal_of(f"Date,Tmax (C),Tmin (C),RHmax,RHmin\n2024-01-02,30,18,103,40\n{row}\n").faults)


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["distance,elevation\n0,100\n10,101\n"], "No weather was found"),
        ([inmet([])], "There are no rows to read"),
        (["Date,Rain\n2024-01-02,4\n"], "ETo is unknown"),
        (["Date,Hour,Temp\n2024-01-02,0,20\n2024-01-02,12,25\n"], "too few readings in a day"),
        ([inmet(days(1)), inmet(days(1, date(2024, 1, 1)), "-22,7")], "different places"),
        ([inmet(days(1)), "Date,Tmax,Tmin\n2024-01-02,10,18\n"], "1.csv: Row 2"),
    ],
    ids=["other", "no rows", "rain alone", "twice a day", "two stations", "which file"],
)
def test_what_cannot_be_used_says_why(texts, words):
    assert words in said(refusal_of(*texts).faults)
