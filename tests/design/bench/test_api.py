"""The three calculations over REST."""

import math
import random

import numpy as np
import pytest
from scipy import stats

from app.design.bench.examples import GEOMETRY, SANTENO, SEALED_LINE, VOLUMES
from tests.support import gomes
from tests.support.bench import BURIED, COMPENSATING, curve

pytestmark = pytest.mark.repeats


@pytest.fixture
def ask(client):
    return lambda route, request: client.post(f"/api/v1/bench/{route}", json=request).raise_for_status().json()


def codes(answer):
    return [each["subject"] or each["code"] for each in answer["warnings"]]


def line(*rows, **changes):
    names = "flow_lph", "head_loss_m", "bare_loss_m"
    return SEALED_LINE | {"points": [dict(zip(names, row, strict=False)) for row in rows]} | changes


def test_the_misprint_is_flagged_and_stays_in_until_it_is_left_out(ask):
    flagged = ask("emitter-curve", SANTENO)
    assert (flagged["outliers"], flagged["fitted_count"], codes(flagged)) == ([3], 7, ["outliers"])
    points = [each | {"leave_out": each["pressure"] == 4} for each in SANTENO["points"]]
    clean = ask("emitter-curve", SANTENO | {"points": points})
    kept = np.log([[each["pressure"], each["flow_lph"]] for each in points if not each["leave_out"]])
    theirs = stats.linregress(*kept.T)
    assert (clean["k"], clean["x"]) == pytest.approx((math.exp(theirs.intercept), theirs.slope))
    reach = stats.t.ppf(0.975, 4) * theirs.intercept_stderr
    assert list(clean["k_interval"].values()) == pytest.approx(np.exp(theirs.intercept + np.array([-reach, reach])))
    assert (codes(clean), clean["points"][2]["use"]) == ([], "left_out")
    assert clean["k_by_unit"]["bar"] == pytest.approx(clean["k"] * (100 / 9.80665) ** clean["x"])


def test_a_buried_fit_gives_back_thebaldis_figures_for_taldrip(ask):
    answer = ask("emitter-curve", BURIED)
    assert (answer["buried"], answer["k"], answer["x"]) == (True, pytest.approx(0.271), pytest.approx(0.394))


def test_a_compensating_emitter_is_fitted_within_its_range_unless_told_otherwise(ask):
    answer = ask("emitter-curve", COMPENSATING)
    assert (answer["compensating_from"], answer["compensating_from_kpa"], answer["last_uncompensated"]) == (
        0.5,
        50,
        0.25,
    )
    assert [each["use"] for each in answer["points"][:3]] == ["no_flow", "below_range", "fitted"]
    assert abs(answer["x"]) < 0.02
    assert ask("emitter-curve", COMPENSATING | {"fit_from": 0})["x"] > 0.1
    later = ask("emitter-curve", COMPENSATING | {"fit_from": 1})
    assert (later["fitted_from"], later["last_uncompensated"]) == (1, 0.25)


@pytest.mark.parametrize(
    ("route", "body", "code"),
    [
        ("emitter-curve", curve((50, 2), (100, 2), (200, 2)), "constant_flow"),
        ("emitter-curve", curve((50, 2), (100, 2), (200, 2)), "compensation_start_not_reached"),
        ("emitter-curve", curve((50, 1), (100, 1.4), (200, 2)), "outliers_not_checked"),
        ("emitter-curve", curve((50, 3), (100, 2), (200, 1)), "exponent_out_of_range"),
        ("emitter-curve", curve((100, 1), (105, 1.02), (110, 1.05)), "narrow_test"),
        ("emitter-curve", curve((10, 0.8), (25, 1.3), (50, 2), (100, 2)), "poor_fit"),
        ("emitter-curve", curve((50, 1.9), (100, 2.1), (200, 1.9), (300, 2.1)), "compensation_start_uncertain"),
        ("emitter-curve", COMPENSATING, "points_without_flow"),
        ("uniformity", {"values": [2.1] * 7}, "constant_values"),
        ("uniformity", {"values": [0, 98, 99, 100]}, "zero_values"),
        ("uniformity", {"values": [9.7, 98, 99, 100]}, "extreme_values"),
        ("local-loss", line((200, 0.3), (250, 0.45), (300, 0.62)), "slow_test"),
        ("local-loss", line((400, 0.5), (720, 2.99), (1200, 7.66)), "loss_below_friction"),
        ("local-loss", line((400, 3), (720, 3.5), (1200, 6)), "poor_loss_fit"),
        ("local-loss", line((400, 3), (720, 3.5), (1200, 6)), "loss_exponent_out_of_range"),
        ("local-loss", GEOMETRY | {"area_ratio": 0.4}, "area_ratio"),
    ],
)
def test_doubtful_data_get_an_answer_and_a_warning(ask, route, body, code):
    assert code in codes(ask(route, body))


@pytest.mark.parametrize(
    ("route", "body", "field", "words"),
    [
        ("emitter-curve", curve(), "points", "Too few points"),
        ("emitter-curve", curve((50, 1), (100, 1.4)), "points", "at least 3 with a flow, and there are 2"),
        ("emitter-curve", curve((50, 1), (50, 1.1), (50, 1.2)), "points", "same pressure"),
        ("emitter-curve", curve((50, 1), (-100, 1.4), (200, 2)), "points.1.pressure", "negative"),
        ("emitter-curve", curve((50, 1), (100, 1.4), (200, -2)), "points.2.flow_lph", "negative"),
        ("emitter-curve", curve((50, 1, 50), (100, 1.4, 5), (200, 2, 5)), "points.0.pressure", "no pressure is left"),
        ("emitter-curve", curve((50, 1, 5), (100, 1.4), (200, 2, 5)), "points.1.backpressure", "leaves blank"),
        ("emitter-curve", curve((50, 1), (51, 4), (52, 9)), "points", "which no emitter has"),
        ("emitter-curve", curve((50, 1), (100, 1.4), (200, 2), unit="bar"), "points.1.pressure", "Check the unit"),
        ("emitter-curve", SANTENO | {"fit_from": 7}, "fit_from", "Too few points"),
        ("emitter-curve", SANTENO | {"emitter": {"catalog_id": "no"}}, "emitter.catalog_id", "no entry"),
        ("uniformity", {"values": [1, 2, 3]}, "values", "Too few values"),
        ("uniformity", {"values": [0, 0, 0, 0]}, "values", "Every value is zero"),
        ("uniformity", {"values": [1, 2, -3, 4]}, "values.2", "negative"),
        ("uniformity", VOLUMES | {"du_limits_percent": [60, 70, 80, 90]}, "du_limits_percent", "best to worst"),
        ("local-loss", line((400, 1), (800, 3)), "points", "Too few points"),
        ("local-loss", line((400, 1), (400, 2), (400, 3)), "points", "same flow"),
        ("local-loss", line((400, 9), (600, 9), (800, 9)), "points", "same head loss"),
        ("local-loss", line((400, 1), (600, -2), (800, 3)), "points.1.head_loss_m", "negative"),
        ("local-loss", SEALED_LINE | {"length_m": 30}, "points", "leaves none for the emitters"),
        ("local-loss", SEALED_LINE | {"length_m": None}, "length_m", "required"),
        ("local-loss", SEALED_LINE | GEOMETRY, "points", "only one"),
        ("local-loss", GEOMETRY | {"mounting": None}, "mounting", "required"),
    ],
)
def test_a_refusal_names_its_cause(client, route, body, field, words):
    answer = client.post(f"/api/v1/bench/{route}", json=body)
    (error,) = answer.json()["errors"]
    assert (answer.status_code, error["field"]) == (422, field)
    assert words in error["message"]


def test_uniformity_is_numpys_and_its_classes_follow_the_limits(ask):
    values, answer = np.array(VOLUMES["values"]), ask("uniformity", VOLUMES)
    assert answer["cv_percent"] == pytest.approx(100 * stats.variation(values, ddof=1))
    assert answer["du_percent"] == pytest.approx(100 * np.sort(values)[:4].mean() / values.mean())
    assert answer["cuc_percent"] == pytest.approx(100 - 100 * np.abs(values - values.mean()).mean() / values.mean())
    assert (answer["cv_class"], answer["scales"]["cv"]["name"][:15]) == ("average", "Commonly quoted")
    own = ask("uniformity", VOLUMES | {"cv_limits_percent": [1, 2, 3, 4], "du_limits_percent": [99, 95, 90, 80]})
    assert (own["cv_class"], own["du_class"], own["cuc_class"]) == ("unacceptable", "fair", "excellent")
    assert own["scales"]["cv"]["name"] == "Your limits"


def test_a_cv_may_be_on_its_limit_but_cuc_must_be_over(ask):
    assert ask("uniformity", {"values": [95, 95, 100, 105, 105]})["cv_class"] == "excellent"
    assert ask("uniformity", {"values": [90, 90, 110, 110]})["cuc_class"] == "good"
    assert "CV 5.01% (average)" in ask("uniformity", {"values": [94.99, 94.99, 100, 105.01, 105.01]})["message"]


@pytest.mark.parametrize("tested", gomes.LINES, ids=lambda each: each.name)
def test_a_sealed_line_gives_back_the_k_that_made_it(ask, tested):
    bore = tested.bore_mm / 1000

    def losses(flow_lph):
        speed = flow_lph / 3.6e6 / (math.pi * bore**2 / 4)
        head, f = speed**2 / 2 / 9.80665, 0.296 / (speed * bore / 1.0034e-6) ** 0.25
        return f * tested.length_m / bore * head, tested.k * head, tested.k * bore / f

    rows = [(flow, losses(flow)[0] + 11 * losses(flow)[1], losses(flow)[0]) for flow in (400, 720, 1000, 1600)]
    rig = {"inner_diameter_mm": tested.bore_mm, "length_m": tested.length_m, "reference_flow_lph": 720}
    rig |= {"friction": {"model": "blasius", "c": 0.296}}
    answer = ask("local-loss", line(*(row[:2] for row in rows), **rig))
    assert (answer["k"], answer["power"]["b"]) == pytest.approx((tested.k, 2))
    assert answer["power"]["a"] * 720**2 == pytest.approx(answer["emitter_loss_m"]) == losses(720)[1]
    assert answer["equivalent_length_m"] == pytest.approx(losses(720)[2])
    wider = ask("local-loss", line(*(row[:2] for row in rows), **rig | {"inner_diameter_mm": 1.01 * tested.bore_mm}))
    assert answer["k_if_bore_wider"] == pytest.approx(wider["k"])
    measured = ask("local-loss", line(*rows, **rig | {"friction": {"model": "hazen_williams", "c": 100}}))
    assert measured["k"] == pytest.approx(tested.k)


def test_k_from_geometry_follows_bagarellos_formula(ask):
    answer = ask("local-loss", GEOMETRY | {"mounting": "online", "area_ratio": 0.8})
    assert (answer["k"], answer["k_interval"]) == (pytest.approx(1.68 * 0.25**1.29), None)


def test_wild_readings_get_an_answer_or_a_refusal(client):
    chance = random.Random(4)

    def reading(most):
        return chance.choice([0, 1e-300, 2e-9, 2e-6, 0.01, 1, 1.0101, most, chance.uniform(0, most), most / 2])

    statuses = set()
    for _ in range(60):
        count = chance.randint(3, 9)
        for route, body in {
            "emitter-curve": curve(*((reading(5000) or 1, reading(200_000)) for _ in range(count))),
            "uniformity": {"values": [reading(1e9) for _ in range(count)]},
            "local-loss": line(*((max(reading(1e6), 0.01), reading(500), 0) for _ in range(count))),
        }.items():
            statuses.add((route, client.post(f"/api/v1/bench/{route}", json=body).status_code))
    assert {status for _, status in statuses} == {200, 422}
    assert len(statuses) == 6
