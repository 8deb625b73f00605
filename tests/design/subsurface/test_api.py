"""Buried drip over REST, beyond the published cases."""

import pytest
from scipy.stats import binomtest

from app.design.subsurface.api import EMITTER, UNEVEN
from app.design.subsurface.uneven import wilson_interval
from app.parts.lateral.examples import BURIED, TALDRIP, YOLO_LOAM
from tests.support.designs import TIF, lateral_request

pytestmark = pytest.mark.repeats
TEXTURE = {"sand_percent": 40, "silt_percent": 40, "clay_percent": 20}


def answer(client, route, request):
    given = {name: value for name, value in request.items() if value is not None}
    return client.post(f"/api/v1/{route}", json=given).json()


def subjects(result):
    return {warning["subject"] or warning["code"] for warning in result["warnings"]}


def test_the_catalogs_buried_curve_is_used_in_the_soil_and_its_absence_is_told(client):
    fixed = {"model": "fixed", "pressure_kpa": 15}
    known = answer(client, "laterals/solve", lateral_request(lateral={"emitter": TALDRIP, "backpressure": fixed}))
    for outlet, on_top in zip(known["outlets"], known["buried"]["surface_outlets"], strict=True):
        assert outlet["flow_lph"] == pytest.approx(0.271 * (outlet["pressure_kpa"] - 15) ** 0.394)
        assert on_top["flow_lph"] == pytest.approx(0.247 * on_top["pressure_kpa"] ** 0.4154)
    assert "buried_curve" not in subjects(known)
    for emitter in {"catalog_id": TIF}, TALDRIP | {"k": 1, "x": 0.1, "pressure_unit": "m"}:
        request = lateral_request(lateral={"emitter": emitter, "backpressure": fixed})
        assert "buried_curve" in subjects(answer(client, "laterals/solve", request))


def test_the_extra_run_time_applies_the_water_of_the_surface_lateral(client):
    buried, surface = (
        answer(client, "laterals/solve", lateral_request(lateral=each)) for each in (BURIED, {"emitter": TALDRIP})
    )
    assert buried["buried"]["surface"] == surface["summary"]
    water = buried["summary"]["inlet_flow_lph"] * (1 + buried["buried"]["extra_run_time_percent"] / 100)
    assert water == pytest.approx(surface["summary"]["inlet_flow_lph"])
    assert answer(client, "laterals/solve", lateral_request(lateral=buried["lateral"]))["outlets"] == buried["outlets"]


@pytest.mark.parametrize("method", ["stepwise", "anyoji_wu"])
def test_both_longest_laterals_stand_beside_that_on_the_surface(client, method):
    request = lateral_request(length_m=None, method=method, criteria={"max_flow_cv_percent": 5})
    buried, surface = (
        answer(client, "laterals/max-length", request | {"lateral": each}) for each in (BURIED, {"emitter": TALDRIP})
    )
    assert buried["on_the_surface"]["length_m"] == surface["length_m"] < buried["length_m"]


def test_a_measured_ks_replaces_the_estimate_and_the_warning(client):
    estimated, measured = (answer(client, "soils/estimate", TEXTURE | {"ks_cm_per_h": ks}) for ks in (None, 3))
    assert (subjects(estimated), subjects(measured), measured["ks_cm_per_h"]) == ({"estimated_ks"}, set(), 3)
    assert measured["gardner_alpha_per_m"] == pytest.approx(estimated["gardner_alpha_per_m"])
    assert measured["curves"][0]["theta"] == pytest.approx(measured["theta_s"], abs=1e-3)


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("texture", [(100, 0, 0), (0, 100, 0), (0, 0, 100), (33, 33, 33)])
def test_any_texture_gives_a_soil(client, texture, version):
    for density in None, 500, 2000:
        soil = dict(zip(TEXTURE, texture, strict=True), rosetta_version=version, bulk_density_kg_per_m3=density)
        assert answer(client, "soils/estimate", soil)["gardner_alpha_per_m"] > 0


@pytest.mark.parametrize(
    ("route", "request_", "field", "words"),
    [
        ("soils/estimate", TEXTURE | {"clay_percent": 30}, "clay_percent", "must sum to 100, not 110"),
        ("soils/estimate", TEXTURE | {"sand_percent": -1}, "sand_percent", "at least 0"),
        ("soils/estimate", TEXTURE | YOLO_LOAM, "sand_percent", "only one of"),
        ("soils/estimate", {"catalog_id": "cheese"}, "catalog_id", "no entry"),
        ("subsurface/cavity", {"soil": YOLO_LOAM, "flow_lph": 2}, "emitter", "unless both"),
        (
            "subsurface/emitter",
            EMITTER | {"cavity_radius_mm": None, "measured_flow_lph": 3},
            "measured_flow_lph",
            "must be less",
        ),
        ("subsurface/monte-carlo", UNEVEN | {"ks_cv_percent": None}, "ks_cv_percent", "required"),
        ("subsurface/monte-carlo", UNEVEN | {"length_m": 5000}, "draws", "at most 600 times"),
    ],
)
def test_a_refusal_names_its_cause(client, route, request_, field, words):
    (error,) = answer(client, route, request_)["errors"]
    assert (error["field"], words in error["message"]) == (field, True)


def test_either_measurement_gives_back_the_cavity(client):
    found = answer(client, "subsurface/emitter", EMITTER)
    for name in "flow_lph", "backpressure_kpa":
        open_ = EMITTER | {"cavity_radius_mm": None}
        assert answer(client, "subsurface/cavity", open_ | {name: found[name]})["cavity_radius_mm"] == pytest.approx(
            4.63
        )
        assert answer(client, "subsurface/emitter", open_ | {f"measured_{name}": found[name]})[
            "cavity_radius_mm"
        ] == pytest.approx(4.63)
    small, *_, large = found["by_radius"]
    assert (small["cavity_radius_mm"], large["cavity_radius_mm"]) == (2.5, 7)
    assert small["backpressure_kpa"] > found["backpressure_kpa"] > large["backpressure_kpa"]


def test_the_largest_emitter_drops_by_just_the_limit(client):
    found = answer(client, "subsurface/emitter", EMITTER)
    size = found["largest_flow_lph"] / found["surface_flow_lph"]
    larger = found["emitter"] | {name: size * found["emitter"][name] for name in ("k", "buried_k")}
    assert answer(client, "subsurface/emitter", EMITTER | {"emitter": larger})["flow_drop_percent"] == pytest.approx(10)


def test_a_tight_soil_warns_of_lost_compensation_and_of_the_formulas_range(client):
    request = EMITTER | {"soil": {"catalog_id": "clay"}, "emitter": {"catalog_id": "amanco-drip-ac-4lph-0.9m"}}
    assert {"backpressure_below_range", "philip"} <= subjects(answer(client, "subsurface/emitter", request))


def test_more_uneven_soil_lowers_the_chance_and_a_seed_repeats(client):
    mild, again, rough = (
        answer(client, "subsurface/monte-carlo", UNEVEN | {"draws": 100, "ks_cv_percent": cv}) for cv in (10, 10, 150)
    )
    assert mild == again
    assert mild["chance_percent"] > rough["chance_percent"]
    assert mild["du_percent"]["even"] > mild["du_percent"]["p95"] > rough["du_percent"]["p95"]


@pytest.mark.parametrize("successes", [0, 37, 200])
def test_the_interval_is_wilsons(successes):
    low, high = binomtest(successes, 200).proportion_ci(method="wilson")
    assert wilson_interval(successes, 200) == pytest.approx((100 * low, 100 * high), abs=1e-5)


@pytest.mark.parametrize(("soil", "warned"), [("sand", False), ("clay", True)])
def test_a_lateral_that_loses_much_of_its_flow_to_the_soil_is_warned_of(client, soil, warned):
    lateral = {"emitter": TALDRIP, "backpressure": {"model": "philip", "soil": {"catalog_id": soil}}}
    result = answer(client, "laterals/solve", {"lateral": lateral, "length_m": 100, "inlet_pressure_kpa": 100})
    assert ("large_flow_drop" in subjects(result), result["buried"]["flow_drop_percent"] > 10) == (warned, warned)


def test_more_flow_in_the_soil_than_on_the_surface_is_explained(client):
    emitter = {"catalog_id": "john-deere-water-d5000-2lph-0.75m"}
    request = {"emitter": emitter, "soil": {"catalog_id": "sand"}, "inlet_pressure_kpa": 300}
    result = answer(client, "subsurface/emitter", request)
    assert result["flow_drop_percent"] < 0
    assert "curves_cross" in subjects(result)
