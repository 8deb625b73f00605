"""What the lateral routes answer, beyond the published cases."""

import pytest

from app.engine import GRAVITY
from tests.accounts.test_route_rules import RULE_OF
from tests.support.designs import TIF, lateral_request

pytestmark = pytest.mark.repeats
SOLVE, LONGEST = "/api/v1/laterals/solve", "/api/v1/laterals/max-length"


def answer(client, route, request, **params):
    return client.post(route, json=request, params=params).raise_for_status().json()


def subjects(result):
    return {warning["subject"] or warning["code"] for warning in result["warnings"]}


ELSEWHERE = "/cancel", "/report", "/workbook"  # the tests of reports send those examples


def test_every_calculation_has_an_example_and_each_one_works(client):
    tried = 0
    for path, methods in client.get("/api/v1/openapi.json").json()["paths"].items():
        if RULE_OF.get(("POST", path)) == ("visitor", False) and "/import" not in path and not path.endswith(ELSEWHERE):
            for example in methods["post"]["requestBody"]["content"]["application/json"]["examples"].values():
                assert client.post(path, json=example["value"]).is_success, (path, example["summary"])
                tried += 1
    assert tried >= 7


def test_a_catalog_entry_gives_what_its_figures_give_inline(client):
    by_id = answer(client, SOLVE, lateral_request())
    inline = answer(client, SOLVE, lateral_request(lateral=by_id["lateral"]))
    assert inline["outlets"] == by_id["outlets"]
    assert [(each["catalog_id"], each["source"]) for each in by_id["sources"]] == [(TIF, "Gomes (2009), measured")]
    assert inline["sources"] == []


@pytest.mark.parametrize(("unit", "kpa"), [("m", GRAVITY), ("bar", 100), ("psi", 6.894757)])
def test_k_is_converted_with_its_unit_raised_to_x(client, unit, kpa):
    lateral = {"emitter": {"k": 2, "x": 0.4, "pressure_unit": unit}, "pipe": {"inner_diameter_mm": 500}, "spacing_m": 1}
    (outlet,) = answer(client, SOLVE, lateral_request(lateral=lateral, length_m=1))["outlets"]
    assert outlet["flow_lph"] == pytest.approx(2 * (150 / kpa) ** 0.4, rel=1e-6)


def test_the_summary_follows_from_the_outlets(client):
    lateral = {"emitter": {"catalog_id": TIF}, "terrain": {"slope_percent": -2}, "riser_m": 0.5, "lateral_spacing_m": 2}
    result = answer(client, SOLVE, lateral_request(lateral=lateral))
    summary, flows = result["summary"], [outlet["flow_lph"] for outlet in result["outlets"]]
    assert summary["inlet_flow_lph"] == pytest.approx(sum(flows))
    assert summary["flow_variation_percent"] == pytest.approx(100 * (1 - min(flows) / max(flows)))
    assert summary["application_rate_mm_per_h"] == pytest.approx(sum(flows) / (100 * 2))
    lost = summary["friction_loss_m"] + summary["local_loss_m"]
    assert summary["end_pressure_kpa"] == pytest.approx(150 + (2 - 0.5 - lost) * GRAVITY)


def test_unknown_figures_are_said_to_be_assumed_and_known_ones_are_not(client):
    assert "cv_percent" in subjects(answer(client, SOLVE, lateral_request()))
    known = lateral_request(lateral={"emitter": {"catalog_id": TIF, "cv_percent": 3}})
    assert not {"cv_percent", "local_loss"} & subjects(answer(client, SOLVE, known))


def test_the_longest_lateral_passes_and_one_more_outlet_fails_on_the_criterion_named(client):
    criteria = {"max_flow_variation_percent": 15, "min_pressure_kpa": 125}
    longest = answer(client, LONGEST, lateral_request(length_m=None, criteria=criteria))
    count = longest["outlet_count"]
    fits, over = (
        answer(client, SOLVE, lateral_request(length_m=None, outlet_count=n, criteria=criteria))["verdict"]
        for n in (count, count + 1)
    )
    assert (fits["passes"], over["passes"]) == (True, False)
    assert over["binding_criterion"] == longest["binding_criterion"] == "min_pressure_kpa"
    assert longest["without_local_loss"]["outlet_count"] > count


def test_each_cell_of_a_table_is_the_longest_lateral_asked_alone(client):
    table = {"slopes_percent": [-3, 2], "values": [100, 200]}
    rows = answer(client, "/api/v1/laterals/run-length-table", lateral_request(length_m=None, table=table))["rows"]
    assert [row["slope_percent"] for row in rows] == [-3, 2]
    for row in rows:
        for pressure, cell in zip(table["values"], row["cells"], strict=True):
            lateral = {"emitter": {"catalog_id": TIF}, "terrain": {"slope_percent": row["slope_percent"]}}
            request = lateral_request(lateral=lateral, length_m=None, inlet_pressure_kpa=pressure)
            assert cell["length_m"] == answer(client, LONGEST, request)["length_m"]


def test_the_smallest_pipe_passes_and_no_narrower_one_does(client):
    standard, request = "ISO 8779:2001", lateral_request(length_m=200)
    found = answer(client, "/api/v1/laterals/smallest-pipe", request | {"pipe_standard": standard})["pipe"]
    up_to = {"standard": standard, "max_inner_diameter_mm": found["inner_diameter_mm"]}
    passing = set()
    for pipe in client.get("/api/v1/catalog/pipes", params=up_to).json()["items"]:
        lateral = request["lateral"] | {"pipe": {"catalog_id": pipe["id"]}}
        if answer(client, SOLVE, request | {"lateral": lateral}, outlets=False)["verdict"]["passes"]:
            passing.add(pipe["inner_diameter_mm"])
    assert passing == {found["inner_diameter_mm"]}


def test_the_hand_method_gives_the_daily_depth_of_the_sugar_cane_exercise(client):
    request = {"outlet_count": 1000, "outlet_flow_lph": 0.54, "spacing_m": 0.4, "inner_diameter_mm": 16.2}
    daily = {"lateral_spacing_m": 1.8, "hours_per_day": 4, "efficiency_percent": 95}
    assert answer(client, "/api/v1/laterals/christiansen", request | daily)["daily_depth_mm"] == pytest.approx(2.85)


def test_messages_follow_the_language_and_numbers_do_not(client):
    english = answer(client, SOLVE, lateral_request())
    portuguese = client.post(SOLVE, json=lateral_request(), headers={"Accept-Language": "pt-BR,en;q=0.5"}).json()
    assert portuguese["summary"] == english["summary"]
    assert portuguese["verdict"]["message"] != english["verdict"]["message"]


def test_the_hand_method_does_not_pass_what_fails_between_its_two_ends(client):
    sprinklers = {"outlet_count": 15, "outlet_flow_lph": 2160, "spacing_m": 12, "service_pressure_kpa": 294.2}
    level, steep = (
        answer(client, "/api/v1/laterals/christiansen", sprinklers | {"slope_percent": each}) for each in (0, -20)
    )
    pressures = [outlet["pressure_kpa"] for outlet in steep["stepwise"]["outlets"]]
    warning = next(each for each in steep["warnings"] if each["code"] == "hand_method_optimistic")
    assert abs(steep["pressure_variation_percent"]) <= 20 < warning["value"]
    assert warning["value"] == pytest.approx(100 * (max(pressures) - min(pressures)) / 294.2)
    assert (level["passes"], steep["passes"]) == (True, False)
    assert steep["message"].startswith("Fails outlet by outlet")
    assert "next commercial size" not in steep["message"]


def test_a_pipe_that_starts_after_the_last_outlet_is_warned_of(client):
    for start, expected in (500, [500]), (25, []):
        request = lateral_request(length_m=50)
        request["lateral"] = request["lateral"] | {
            "pipe_changes": [{"from_m": start, "pipe": {"inner_diameter_mm": 10}}]
        }
        warnings = answer(client, SOLVE, request)["warnings"]
        assert [each["value"] for each in warnings if each["code"] == "pipe_change_beyond_end"] == expected
