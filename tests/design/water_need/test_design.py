"""Depths, shifts and what would fit. The expected figures are worked by hand."""

import random

import pytest

from tests.support.water_need import API, IN_FULL, PLAIN, TOO_DRY, codes, designed

pytestmark = pytest.mark.repeats
approx = pytest.approx
BY_MONTH = PLAIN | {"peak_eto_mm_per_day": None, "monthly_eto_mm_per_day": [2, 2, 3, 4, 5, 6, 7, 6, 5, 4, 3, 2]}


def test_a_peak_becomes_shifts(client):
    answer = designed(client, plant_spacing_m=1.5, irrigation_days=100)
    assert (answer["net_mm_per_day"], answer["gross_mm_per_day"]) == approx((5.4, 6))
    assert (answer["net_l_per_plant_per_day"], answer["gross_l_per_plant_per_day"]) == approx((16.2, 18))
    expected = {"run_time_h": 3, "shift_count": 6, "flow_m3_per_h": 40, "shift_area_ha": 2, "hours_per_year": 300}
    assert {name: answer["schedule"][name] for name in expected} == approx(expected)
    assert (answer["season"]["water_m3"], answer["season"]["pumping_h"]) == approx((72_000, 1800))
    assert (answer["passes"], answer["caution"], answer["fits"]) == (True, False, None)
    assert codes(answer) == {"efficiency_percent", "hours_per_day", "ground_cover_percent"}


@pytest.mark.parametrize(
    ("changes", "run_h", "count", "flow"),
    [
        ({"hours_per_day": 21}, 3, 7, 240 / 7),  # to the minute
        ({"interval_days": 3}, 9, 6, 40),
        ({"days_per_week": 6}, 3.5, 5, 48),
        ({"laterals_per_row": 2}, 1.5, 13, 480 / 13),
        ({"shift_count": 4}, 3, 4, 60),
        ({"dripline": {"flow_lph_per_m": 8, "spacing_m": 0.3}}, 1.5, 13, 480 / 13),
        ({"peak_margin_percent": 10}, 3.3, 6, 40),
        ({"crop": {"kc": 0.9, "max_ece_ds_per_m": 10}, "water_ec_ds_per_m": 4}, 3.75, 5, 48),
    ],
)
def test_run_time_shifts_and_flow(client, changes, run_h, count, flow):
    schedule = designed(client, **changes)["schedule"]
    assert (schedule["run_time_h"], schedule["shift_count"], schedule["flow_m3_per_h"]) == approx((run_h, count, flow))


def test_a_catalog_emitter_gives_its_nominal_flow_or_that_at_a_pressure(client):
    entry = client.get("/api/v1/catalog/emitters/naandan-naan-tif-3.6lph-1m").json()
    nominal, higher = (
        designed(client, dripline={"catalog_id": entry["id"], "pressure_kpa": each})["schedule"]["emitter_flow_lph"]
        for each in (None, 200)
    )
    assert (nominal, entry["pressure_unit"], higher) == (3.6, "m", approx(entry["k"] * (200 / 9.80665) ** entry["x"]))


def test_a_nominal_flow_that_no_block_could_average_is_no_green_pass(client):
    tape = IN_FULL["dripline"]  # rated at its greatest pressure
    assert [designed(client, dripline=each)["caution"] for each in (tape | {"pressure_kpa": None}, tape)] == [
        True,
        False,
    ]


def test_a_kc_that_allows_for_cover_is_not_reduced_twice(client):
    own = {"ground_cover_percent": 49}
    assert designed(client, crop={"catalog_id": "coffee"}, **own)["kr"] == approx(0.7)
    citrus = designed(client, crop={"catalog_id": "citrus"}, **own)
    assert (citrus["kr"], citrus["kc"], citrus["caution"], "kc_includes_cover" in codes(citrus)) == (
        1,
        0.7,
        False,
        True,
    )
    assert "denser_than_kc" in codes(designed(client, crop={"catalog_id": "citrus"}, ground_cover_percent=90))
    typed = designed(client, crop={"catalog_id": "citrus", "kc": 0.6}, **own)
    assert (typed["kr"], typed["kc"], "own_kc_and_cover" in codes(typed)) == (approx(0.7), 0.6, True)


def test_an_unknown_tolerance_of_salt_is_no_green_pass(client):
    answer = designed(client, crop={"catalog_id": "coffee"}, water_ec_ds_per_m=2)
    assert (answer["leaching_percent"], answer["caution"], "salt_tolerance_unknown" in codes(answer)) == (0, True, True)


def test_a_season_follows_its_kc_and_its_rain(client):
    crop = {"kc_initial": 0.4, "kc": 1, "kc_end": 0.6, "initial_days": 15, "development_days": 31}
    crop |= {"middle_days": 30, "late_days": 10}
    rain = [0, 0, 0, 200, 50, 0, 0, 0, 0, 0, 0, 0]
    answer = designed(client, BY_MONTH, crop=crop, season={"start_month": 4, "start_day": 16}, monthly_rain_mm=rain)
    months = [[each[name] for name in ("month", "days", "kc", "crop_use_mm", "net_mm")] for each in answer["months"]]
    by_hand = [4, 15, 0.4, 24, 0], [5, 31, 0.7, 108.5, 62.5], [6, 30, 1, 180, 180], [7, 10, 0.8, 56, 56]
    assert months == [approx(each) for each in by_hand]
    assert "effective_rain" in codes(answer)
    assert (answer["peak_month"], answer["net_mm_per_day"]) == (7, approx(7 * 0.98))  # July's first day
    assert (answer["season"]["gross_mm"], answer["schedule"]["hours_per_year"]) == approx((298.5 / 0.9, 298.5 / 1.8))


def test_a_season_of_two_years_gives_one_year_s_hours(client):
    long = designed(client, BY_MONTH, crop={"kc": 0.9, "middle_days": 730}, season={"start_month": 1})
    assert len(long["months"]) == 24
    assert long["schedule"]["hours_per_year"] == approx(designed(client, BY_MONTH)["schedule"]["hours_per_year"])


def years(etos, rains):
    months = [
        {"year": 2000 + at, "month": 6, "eto_mm_per_day": eto, "rain_mm": rain}
        for at, (eto, rain) in enumerate(zip(etos, rains, strict=True))
    ]
    own = {"crop": {"kc": 1, "middle_days": 30}, "season": {"start_month": 6}, "effective_rain_percent": 100}
    return PLAIN | own | {"peak_eto_mm_per_day": None, "weather": {"months": months}}


@pytest.mark.parametrize(("chance", "eto", "rain"), [(50, 5, 30), (25, 5.2, 10), (12.5, 5.3, 0), (5, 5.3, 0)])
def test_several_years_are_designed_for_at_a_chance(client, chance, eto, rain):
    request = years([5.1, 4.7, 5.3, 5, 4.8, 5.2, 4.9], [40, 0, 600, 20, 10, 30, 50])
    answer = designed(client, request, exceedance_percent=chance)
    assert (answer["peak_eto_mm_per_day"], answer["season"]["net_mm"]) == approx((eto, 30 * eto - rain))
    assert answer["mean_season"]["net_mm"] == approx((30 * (35 - 5.3) - 150) / 7)  # the flood waters no other year
    assert ("few_years" in codes(answer)) == (chance == 5)


def test_a_month_with_no_climate_is_no_green_pass(client):
    answer = designed(client, years([5], [0]), season=None)
    assert (answer["caution"], answer["season"], answer["schedule"]["hours_per_year"]) == (True, None, None)


def test_days_off_count_against_the_longest_interval(client):
    soil = {"available_water_mm_per_m": 90, "wetted_area_percent": 40}  # 0.4 × 0.4 × 90 × 0.6/5.4 = 1.6 days
    daily, rested = designed(client, **soil), designed(client, **soil, days_per_week=6)
    assert (daily["max_interval_days"], daily["caution"], rested["caution"]) == (approx(1.6), False, True)
    assert rested["warnings"][0]["value"] == 2


def test_the_night_after_the_last_pulse_counts_too(client):
    answer = designed(client, available_water_mm_per_m=30, wetted_area_percent=40, pulse_count=3, hours_per_day=12)
    assert (answer["warnings"][0]["code"], answer["warnings"][0]["value"]) == ("interval_too_long", approx(16 / 24))


def test_a_slip_of_unit_or_of_hemisphere_is_no_green_pass(client):
    assert "unusual_eto" in codes(designed(client, peak_eto_mm_per_day=None, monthly_eto_mm=[6] * 12))
    months = [{"month": at, "max_temperature_c": high, "min_temperature_c": 15} for at, high in ((1, 30), (7, 25))]
    for latitude, is_wrong in (-18.6, False), (18.6, True), (5, False):
        weather = {"latitude_deg": latitude, "elevation_m": 900, "months": months}
        assert ("other_hemisphere" in codes(designed(client, peak_eto_mm_per_day=None, weather=weather))) == is_wrong


def test_a_small_source_says_what_would_fit(client):
    answer = designed(client, TOO_DRY)
    fits = answer["fits"]
    assert (answer["passes"], answer["least_flow_m3_per_h"]) == (False, approx(36))
    assert (fits["area_ha"], fits["hours_per_day"], fits["reservoir_m3"]) == approx((11.1, 21, 54))
    assert (fits["min_emitter_flow_lph"], fits["max_emitter_flow_lph"]) == approx((2.1, 37 * 7 / 120))
    without = designed(client, dripline=None, source_flow_m3_per_h=18)
    assert (without["passes"], without["fits"]["area_ha"], without["fits"]["hours_per_day"]) == (False, approx(6), None)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_is_said_to_fit_does(client, seed):
    draw = random.Random(seed)
    request = PLAIN | {"row_spacing_m": draw.uniform(1, 6), "interval_days": draw.randint(1, 3)}
    request |= {"days_per_week": 5, "area_ha": 12 * 5 / 7} if seed % 5 == 2 else {}
    request |= {"source_flow_m3_per_h": draw.uniform(30, 37)} if seed % 3 else {"hours_per_day": draw.uniform(0.5, 1.4)}
    request |= {"shift_count": draw.choice([2, 30])} if seed % 4 == 1 else {}
    fits = designed(client, request)["fits"]
    changes = [
        {name: fits[name]} for name in ("area_ha", "hours_per_day", "shift_count", "days_per_week", "laterals_per_row")
    ]
    changes = [each for each in changes if None not in each.values()]
    changes += [{"dripline": {"catalog_id": each["catalog_id"]}} for each in fits["driplines"]]
    flows = filter(None, (fits["min_emitter_flow_lph"], fits["max_emitter_flow_lph"]))
    changes += [{"dripline": {"flow_lph": each, "spacing_m": 0.5}} for each in flows]
    assert changes or fits["best_area_ha"] == approx(request["area_ha"] * request["source_flow_m3_per_h"] / 36)
    assert [each for each in changes if not designed(client, request | each)["passes"]] == []


def test_sand_loses_water_that_pulses_save(client):
    answer = designed(client, IN_FULL)
    check = answer["soil_check"]
    assert check["below_roots_percent"] > check["allowed_loss_percent"]
    assert "lost_below_roots" in codes(answer)
    assert answer["wetted_area_percent"] == check["wetted_area_percent"] < check["table_wetted_area_percent"]
    pulsed = designed(client, IN_FULL, pulse_count=check["proposed_pulse_count"])
    promised = next(each for each in check["pulses"] if each["pulse_count"] == check["proposed_pulse_count"])
    assert pulsed["soil_check"]["below_roots_percent"] == promised["below_roots_percent"]
    assert ("lost_below_roots" in codes(pulsed), pulsed["soil_check"]["proposed_pulse_count"]) == (False, None)


def test_no_pulses_are_proposed_against_a_loss_that_the_gross_depth_allows_for(client):
    check = designed(client, IN_FULL, crop={"catalog_id": "lettuce"})["soil_check"]
    assert (2 < check["below_roots_percent"] < check["allowed_loss_percent"], check["pulses"]) == (True, [])


def test_a_wide_simulated_bulb_does_not_lengthen_the_interval(client):
    plain, checked = (
        designed(client, soil={"catalog_id": "clay"}, row_spacing_m=4, check_soil=each) for each in (False, True)
    )
    assert checked["soil_check"]["wetted_area_percent"] > checked["wetted_area_percent"] == approx(27.5)
    assert checked["max_interval_days"] == plain["max_interval_days"]


def test_fertigation(client):
    dose = {"dose_kg_per_ha": 10, "concentration_g_per_l": 200}
    answer = designed(client, fertigation=dose | {"travel_time_min": 50})
    expected = {"tank_l": 100, "total_tank_l": 600, "injection_h": 2, "injection_lph": 50, "in_the_water_mg_per_l": 250}
    assert ({name: answer["fertigation"][name] for name in expected}, answer["caution"]) == (approx(expected), False)
    for late in {"injection_h": 2.1, "travel_time_min": 50}, {"travel_time_min": 175}:
        assert "no_time_to_flush" in codes(designed(client, fertigation=dose | late))
    assert "pulsed_fertigation" in codes(designed(client, fertigation=dose, pulse_count=2))
    assert "travel_time_unknown" in codes(designed(client, fertigation=dose))


def test_clear_water_is_a_lateral_s_solved_travel_time(client):
    dose = {"dose_kg_per_ha": 10, "concentration_g_per_l": 200, "lateral_length_m": 50}
    answer = designed(client, fertigation=dose, dripline=PLAIN["dripline"] | {"inner_diameter_mm": 16})
    litres_between = 0.5 * 3.14159 * 8**2 / 1000
    assert answer["fertigation"]["clear_water_min"] == approx(
        sum(30 * litres_between / n for n in range(1, 101)), rel=1e-4
    )
    assert (answer["caution"], "lateral_travel_only" in codes(answer)) == (True, True)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"monthly_eto_mm": [100] * 12}, "monthly_eto_mm"),
        ({"peak_eto_mm_per_day": None, "monthly_eto_mm": [100] * 11}, "monthly_eto_mm"),
        ({"peak_eto_mm_per_day": None, "monthly_eto_mm": [0] * 12}, "monthly_eto_mm"),
        ({"crop": {}}, "crop.kc"),
        ({"crop": {"catalog_id": "moss"}}, "crop.catalog_id"),
        ({"season": {"start_month": 3}}, "crop.middle_days"),
        ({"season": {"start_month": 2, "start_day": 30}}, "season.start_day"),
        ({"row_spacing_m": None}, "row_spacing_m"),
        ({"dripline": {"catalog_id": "netafim-pcj-4lph"}}, "dripline.spacing_m"),
        ({"check_soil": True}, "check_soil"),
        ({"crop": {"catalog_id": "strawberry"}, "water_ec_ds_per_m": 5}, "water_ec_ds_per_m"),
        (
            IN_FULL | {"peak_eto_mm_per_day": None, "weather": IN_FULL["weather"] | {"latitude_deg": None}},
            "weather.latitude_deg",
        ),
    ],
)
def test_a_refusal_names_its_field(client, changes, field):
    response = client.post(f"{API}/design", json=PLAIN | changes)
    assert (response.status_code, [each["field"] for each in response.json()["errors"]]) == (422, [field])


def test_a_dripline_that_is_barely_buried_is_told_the_least_depth(client):
    response = client.post(f"{API}/design", json=PLAIN | {"dripline": PLAIN["dripline"] | {"depth_m": 0.01}})
    [error] = response.json()["errors"]
    assert (response.status_code, error["field"]) == (422, "dripline.depth_m")
    assert "Must be at least 0.02" in error["message"]
