"""ETo over REST, and a file's way to it. The published cases are in tests/cases."""

import pytest

from tests.support.water_need import API, PLAIN, codes, days, designed, inmet

pytestmark = pytest.mark.repeats
SITE = {"latitude_deg": 30, "elevation_m": 600, "wind_height_m": 2}
APRIL = {"month": 4, "max_temperature_c": 32, "min_temperature_c": 18, "mean_humidity_percent": 45}
APRIL |= {"wind_m_per_s": 2.5, "sunshine_h": 9}


def eto(client, status=200, **request):
    response = client.post(f"{API}/eto", json=SITE | request)
    assert response.status_code == status, response.text
    return response.json()


def month(number, mean):
    return {"month": number, "max_temperature_c": mean + 7, "min_temperature_c": mean - 7}


@pytest.mark.parametrize(
    ("others", "expected"), [([], 6.075), ([month(3, 21), month(5, 27)], 5.969), ([month(3, 22)], 5.969)]
)
def test_a_warming_month_loses_heat_to_the_soil(client, others, expected):
    """By pyet 1.5.0, with G = 0 and G = 0.42 MJ/m²."""
    assert eto(client, months=[APRIL, *others])["months"][0]["eto_mm_per_day"] == pytest.approx(expected, abs=0.005)


def test_stand_ins_and_gaps_are_counted(client):
    full = {name: value for name, value in APRIL.items() if name != "month"} | {"eto_mm": 6}
    rows = [full, full | {"wind_m_per_s": None}, full | {"min_temperature_c": None}]
    answer = eto(client, days=[each | {"date": "2021-04-16"} for each in rows])
    assert {(each["subject"] or each["code"], each["outlet_count"]) for each in answer["warnings"]} == {
        ("wind", 1),
        ("rows_without_eto", 1),
    }
    first, calmer, gap = (each["eto_mm"] for each in answer["days"])
    assert (calmer < first, gap) == (True, None)
    assert answer["agreement"]["bias_percent"] == pytest.approx(100 * (first + calmer) / 12 - 100)


def test_the_polar_night_has_no_negative_eto(client):
    (day,) = eto(
        client, latitude_deg=85, days=[{"date": "2021-12-21", "max_temperature_c": -20, "min_temperature_c": -20}]
    )["days"]
    assert day["eto_mm"] == 0


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"min_temperature_c": 33}, "days.1.min_temperature_c"),
        ({"max_humidity_percent": 50, "min_humidity_percent": 60}, "days.1.min_humidity_percent"),
        ({"max_humidity_percent": 0.9}, "days.1.max_humidity_percent"),
        ({"sunshine_h": 12}, "days.1.sunshine_h"),
        ({"date": "2021-02-30"}, "days.1.date"),
    ],
)
def test_impossible_weather_is_refused_by_row(client, change, field):
    day = {"date": "2021-12-21", "max_temperature_c": 20, "min_temperature_c": 8}
    assert [each["field"] for each in eto(client, 422, days=[day, day | change])["errors"]] == [field]


def test_what_is_imported_is_ready_for_eto_and_for_a_design(client):
    files = [("file", (f"{at}.CSV", inmet(days(31)[at::2]).encode("latin-1"))) for at in range(2)]
    read = client.post(f"{API}/weather/import", files=files).raise_for_status().json()
    assert (read["day_count"], read["month_count"], read["missing_count"]) == (31, 1, 0)
    place = {name: read[name] for name in SITE}
    daily = [each["eto_mm"] for each in eto(client, **place, days=read["days"])["days"]]
    answer = designed(client, PLAIN, peak_eto_mm_per_day=None, weather=place | {"months": read["months"]})
    assert answer["peak_eto_mm_per_day"] == pytest.approx(sum(daily) / 31, abs=0.01)
    assert (answer["months"][0]["rain_mm"], "months_missing" in codes(answer)) == (74.4, True)
