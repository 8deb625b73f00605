"""Bad input gets one format of answer, which names the field, the value and the limit."""

import json
from random import Random

import pytest

from tests.support.designs import TIF, lateral_request
from tests.whole.extremes import Extremes

SOLVE = "/api/v1/laterals/solve"


def on_lateral(**fields):
    return lateral_request(lateral={"emitter": {"catalog_id": TIF}} | fields)


def profile(*points):
    return on_lateral(terrain={"profile": [{"distance_m": at, "elevation_m": level} for at, level in points]})


def send(client, text):
    return client.post(SOLVE, content=text, headers={"Content-Type": "application/json"})


@pytest.mark.parametrize(
    ("request_", "field", "value", "limit"),
    [
        (on_lateral(spacing_m=0), "lateral.spacing_m", 0, 0.01),
        (on_lateral(spacing=1), "lateral.spacing", 1, None),
        (on_lateral(riser_m=float("nan")), "lateral.riser_m", "nan", None),
        (on_lateral(riser_m=True), "lateral.riser_m", True, None),
        (on_lateral(friction={"model": "hazen_williams", "c": 900}), "lateral.friction.c", 900, 170),
        (on_lateral(emitter={"catalog_id": "nothing"}), "lateral.emitter.catalog_id", "nothing", None),
        (on_lateral(emitter={"k": 1, "x": 0.5}), "lateral.emitter.pressure_unit", None, None),
        (profile((0, 0), (50, 1)), "lateral.terrain.profile", 100, 50),
        (profile((0, 0), (60, 1), (50, 1)), "lateral.terrain.profile.2.distance_m", 50, 60),
        (lateral_request(length_m=None, outlet_count=20_001), "outlet_count", 20_001, 20_000),
        (lateral_request(length_m=1_000_000), "length_m", 1_000_000, 20_000),
        (lateral_request(outlet_count=5), "length_m", 100, "outlet_count, length_m"),
    ],
)
def test_a_refusal_names_the_field_the_value_and_the_limit(client, request_, field, value, limit):
    answer = send(client, json.dumps(request_))
    assert (answer.status_code, answer.headers["content-type"]) == (422, "application/problem+json")
    problem = answer.json()
    (error,) = problem["errors"]
    assert (error["field"], error["value"], error["limit"]) == (field, value, limit)
    assert problem["status"] == 422
    assert problem["detail"] == f"{field}: {error['message']}"


@pytest.mark.parametrize(
    "text", ["", "{", "[]", "null", '{"lateral": 1e999}', '{"\\ud800": "\\ud800"}', "[" * 100_000, b"\xff\xfe{"]
)
def test_a_body_that_is_no_request_is_a_problem_too(client, text):
    answer = send(client, text)
    assert answer.status_code in (400, 422)
    assert answer.json()["errors"][0]["message"]


@pytest.mark.parametrize(("path", "status"), [("/api/v1/nothing", 404), (SOLVE, 405)])
def test_other_errors_have_the_same_format(client, path, status):
    answer = client.get(path)
    assert (answer.json()["status"], answer.headers["content-type"]) == (status, "application/problem+json")


def test_a_huge_body_is_refused(client):
    assert send(client, b" " * 22 * 2**20).status_code == 413


def test_a_flow_out_of_reach_says_what_can_be_had(client):
    (error,) = client.post(SOLVE, json=lateral_request(inlet_pressure_kpa=None, mean_flow_lph=500)).json()["errors"]
    assert error["field"] == "mean_flow_lph"
    reachable = lateral_request(inlet_pressure_kpa=None, mean_flow_lph=0.99 * error["limit"])
    assert client.post(SOLVE, json=reachable).status_code == 200


@pytest.mark.parametrize(
    ("route", "schema"),
    [("solve", "SolveRequest"), ("max-length", "MaxLengthRequest"), ("christiansen", "HandRequest")],
)
@pytest.mark.repeats
def test_figures_on_their_limits_are_solved_or_refused(client, route, schema):
    schemas = client.get("/api/v1/openapi.json").json()["components"]["schemas"]
    extremes, solved = Extremes(schemas, Random(7)), 0
    for _ in range(80):
        request = extremes.request(schema)
        answer = client.post(f"/api/v1/laterals/{route}?outlets=false", json=request)
        assert answer.status_code in (200, 422), request
        assert "no_convergence" not in answer.text, request
        solved += answer.status_code == 200
    assert solved >= 15
