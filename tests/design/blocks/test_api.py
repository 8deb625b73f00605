"""Blocks over REST."""

import math

import pytest

from app.design.blocks import examples
from tests.support.blocks import DRIPPER, block_request, solve
from tests.support.catalog import add_entry
from tests.support.designs import TIF

pytestmark = pytest.mark.repeats
CONSTANT = {"k": 2, "x": 0, "pressure_unit": "m"}
TALDRIP = "naandanjain-taldrip-1.7lph-0.3m"
CRITERIA = {"max_flow_variation_percent": 10}


def design(client, request):
    return client.post("/api/v1/blocks/design", json=request).raise_for_status().json()


def lengths(answer, side):
    return [line["length_m"] for line in answer["laterals"] if line["side"] == side]


def test_area_rate_run_time_and_travel_time_by_hand(client):
    """600 outlets of 2 L/h, each on 0.5 m × 2 m: 600 m², 2 mm/h, and 2.5 h for 5 mm.

    Water takes volume/flow in each stretch. The last lateral has 100 stretches of 0.5 m that carry 200, 198… 2 L/h,
    and the manifold has six of 2 m that carry 1,200, 1,000… 200 L/h.
    """
    summary = solve(client, block_request({"emitter": CONSTANT}, depth_mm=5))["summary"]
    hours = sum(math.pi / 4 * 13.6**2 * 0.5 / 1000 / (2 * n) for n in range(1, 101))
    hours += sum(math.pi / 4 * 28**2 * 2 / 1000 / (200 * n) for n in range(1, 7))
    names = "area_ha", "application_rate_mm_per_h", "run_time_h", "travel_time_min", "inlet_flow_lph"
    assert [summary[name] for name in names] == pytest.approx([0.06, 2, 2.5, 60 * hours, 1200])
    assert summary["max_manifold_velocity_m_per_s"] == pytest.approx(1200 / 3.6e6 / (math.pi / 4 * 0.028**2))
    assert summary["min_pressure_at"] == {"row": 6, "side": "right", "distance_m": 50}


def test_rows_taper_or_follow_a_table_on_either_side(client):
    tapered = solve(client, block_request(sides="both", last_lateral_length_m=25, other_side_length_m=10))
    assert (lengths(tapered, "right"), lengths(tapered, "left")) == ([50, 45, 40, 35, 30, 25], [10] * 6)
    mirrored = solve(client, block_request(sides="both", last_lateral_length_m=0))
    assert lengths(mirrored, "right") == lengths(mirrored, "left") == [50, 40, 30, 20, 10]
    rows = [{"length_m": 20.2}, {"length_m": 0, "other_side_length_m": 7}]
    table = solve(client, block_request(None, {"lateral_count": None}, sides="both", rows=rows, lateral_length_m=None))
    assert (lengths(table, "right"), lengths(table, "left")) == ([20], [20, 7])


def test_outlets_come_only_on_request_and_add_up(client):
    request = block_request({"terrain": {"slope_percent": 2}}, sides="both")
    assert {line["outlets"] for line in solve(client, request)["laterals"]} == {None}
    assert [line["row"] for line in solve(client, request, "row=3")["laterals"] if line["outlets"]] == [3, 3]
    for line in solve(client, request, "outlets=true")["laterals"]:
        assert sum(line["outlets"]["flow_lph"]) == pytest.approx(line["inlet_flow_lph"])
        assert min(line["outlets"]["pressure_kpa"]) == pytest.approx(line["min_pressure_kpa"])
        assert line["outlets"]["elevation_m"][-1] == pytest.approx(1 if line["side"] == "right" else -1)
    assert client.post("/api/v1/blocks/solve?row=7", json=request).json()["errors"][0]["limit"] == 6


def test_a_mean_flow_and_the_curve_lead_back_to_their_pressures(client):
    answer = solve(client, block_request(inlet_pressure_kpa=None, mean_flow_lph=1.8), "curve=true")
    assert answer["summary"]["mean_flow_lph"] == pytest.approx(1.8)
    for point in answer["curve"]:
        again = solve(client, block_request(inlet_pressure_kpa=point["inlet_pressure_kpa"]))
        assert again["summary"]["inlet_flow_lph"] == pytest.approx(point["inlet_flow_lph"])


def test_a_survey_is_turned_to_the_manifolds_bearing(client):
    """The ground rises 2% to the east and 1% to the north. Heading east, the right is south."""
    points = [
        {"x_m": 500_000 + x, "y_m": 7_600_000 + y, "elevation_m": 800 + 0.02 * x + 0.01 * y}
        for x in (-100, 100)
        for y in (-100, 100)
    ]
    survey = {"points": points, "origin_x_m": 500_000, "origin_y_m": 7_600_000, "bearing_deg": 90}
    sloped = block_request({"terrain": {"slope_percent": -1}}, {"terrain": {"slope_percent": 2}})
    ends = [
        [line["end_pressure_kpa"] for line in solve(client, each)["laterals"]]
        for each in (block_request(survey=survey), sloped)
    ]
    assert ends[0] == pytest.approx(ends[1])
    lost = client.post("/api/v1/blocks/solve", json=block_request(survey={"points": points}))
    assert lost.json()["errors"][0]["code"] == "outside_survey"


def test_flushing_one_row_is_flushing_a_lateral_and_more_take_more(client):
    one_row = block_request(None, {"lateral_count": 1, "first_lateral_m": 0}, flush={"velocity_m_per_s": 0.5})
    lone = {"lateral": one_row["lateral"], "length_m": 50, "inlet_pressure_kpa": 120, "flush": one_row["flush"]}
    expected = client.post("/api/v1/laterals/solve", json=lone).json()["flush"]
    assert {name: solve(client, one_row)["flush"][name] for name in expected} == pytest.approx(expected, rel=1e-5)
    one, four = (solve(client, block_request(flush={"lateral_count": count}))["flush"] for count in (1, 4))
    assert (one["rows"], four["rows"]) == ([6], [3, 4, 5, 6])
    assert four["end_flow_lph"] == pytest.approx(4 * 0.3 * math.pi / 4 * 0.0136**2 * 3.6e6)
    assert four["inlet_pressure_kpa"] > one["inlet_pressure_kpa"]


def test_a_fixed_backpressure_is_that_much_less_pressure(client):
    buried = solve(client, block_request({"backpressure": {"model": "fixed", "pressure_kpa": 20}}))
    lower, surface = (solve(client, block_request(inlet_pressure_kpa=each))["summary"] for each in (100, 120))
    assert buried["summary"]["inlet_flow_lph"] == pytest.approx(lower["inlet_flow_lph"])
    assert buried["buried"]["surface"] == surface


def test_a_warning_names_the_row(client):
    answer = solve(client, block_request(None, {"terrain": {"slope_percent": 10}}, inlet_pressure_kpa=9))
    dry = next(each for each in answer["warnings"] if each["code"] == "dry_outlets")
    assert dry["row"] == 5
    assert "0.5\u00a0m along row 5" in dry["message"]


@pytest.mark.parametrize(
    ("request_", "field", "code"),
    [
        (block_request(None, {"lateral_count": 10_001}), "lateral_length_m", "emitter_count"),
        (block_request(lateral_length_m=0.1), "lateral_length_m", "emitter_count"),
        (block_request(lateral_length_m=20_000), "lateral_length_m", "outlet_count"),
        (block_request(None, {"feed_at_m": 13}), "manifold.feed_at_m", "feed_beyond_manifold"),
        (block_request(None, {"lateral_count": None}), "manifold.lateral_count", "missing"),
        (block_request(other_side_length_m=10), "other_side_length_m", "conflict"),
        (block_request(rows=[{"length_m": 5}], lateral_length_m=None), "manifold.lateral_count", "conflict"),
        (block_request({"lateral_spacing_m": 3}), "lateral.lateral_spacing_m", "conflict"),
        (block_request(None, {"pipe": {}}), "manifold.pipe.inner_diameter_mm", "missing"),
        (
            block_request(survey={"points": [{"x_m": n, "y_m": n, "elevation_m": 0} for n in range(3)]}),
            "survey.points",
            "survey_on_a_line",
        ),
    ],
)
def test_a_refusal_names_its_field(client, request_, field, code):
    (error,) = client.post("/api/v1/blocks/solve", json=request_).json()["errors"]
    assert (error["field"], error["code"]) == (field, code)


def test_the_proposal_is_a_request_that_gives_its_figures_and_passes(client):
    answer = design(client, examples.DRIP)
    solved = solve(client, answer["request"])
    assert solved["summary"] == answer["proposal"]["summary"]
    assert solved["verdict"]["passes"]
    assert solved["summary"]["max_manifold_velocity_m_per_s"] <= 1.5
    assert answer["cost_basis"] == "material"
    assert answer["present"]["cost"] == pytest.approx(80 * math.pi / 4 * (75**2 - 70.4**2) / 1000)
    assert answer["proposal"]["cost"] < answer["present"]["cost"] / 2
    lower = answer["request"] | {"inlet_pressure_kpa": answer["request"]["inlet_pressure_kpa"] - 1}
    assert not solve(client, lower)["verdict"]["passes"]


@pytest.mark.parametrize("emitter", [DRIPPER, {"k": 1.8, "x": 0, "pressure_unit": "m", "compensating_from_kpa": 50}])
def test_a_wanted_mean_flow_is_kept(client, emitter):
    request = block_request({"emitter": emitter}, inlet_pressure_kpa=None, mean_flow_lph=1.8, criteria=CRITERIA)
    assert 1.8 * (1 - 1e-6) <= design(client, request)["proposal"]["summary"]["mean_flow_lph"] <= 1.81


def test_prices_decide_where_there_are_any(signed_in):
    user = signed_in()
    for bore, price in (20, 9), (30, 2), (40, 3):
        figures = {"inner_diameter_mm": bore, "outer_diameter_mm": bore + 4, "wall_mm": 2, "price_per_m": price}
        add_entry(user, "pipes", private=True, standard="Ours", **figures)
    answer = design(user, block_request(criteria=CRITERIA))
    assert (answer["cost_basis"], answer["proposal"]["cost"]) == ("price", pytest.approx(2 * 10))
    assert [each["inner_diameter_mm"] for each in answer["proposal"]["sections"]] == [30]
    assert "unpriced_pipes" in [each["code"] for each in answer["warnings"]]


@pytest.mark.parametrize(
    ("changes", "criterion"),
    [
        ({"lateral_length_m": 300}, "max_flow_variation_percent"),
        ({"manifold": {"lateral_count": 200, "max_velocity_m_per_s": 0.1}}, "manifold_velocity_m_per_s"),
    ],
)
def test_when_nothing_passes_the_obstacle_is_named(client, changes, criterion):
    answer = design(client, block_request(criteria=CRITERIA, design={"pipe_standard": "ISO 8779:2001"}, **changes))
    assert (answer["proposal"], answer["obstacle"]["criterion"]) == (None, criterion)
    assert answer["message"].startswith("No manifold was found that passes")


def test_a_search_that_runs_out_of_time_says_so(client, monkeypatch):
    monkeypatch.setattr("app.design.blocks.design.MOST_SECONDS", -1)
    assert client.post("/api/v1/blocks/design", json=examples.DRIP).json()["errors"][0]["code"] == "time_limit"


def tape(emitter="netafim-streamline-x-16080-1.6lph-0.3m", manifold=None, **changes):
    pipe = {"pipe": {"catalog_id": "iso-1452-pvc-u-pn6-75mm"}, "lateral_count": 40, "spacing_m": 1.5}
    request = {
        "lateral": {"emitter": {"catalog_id": emitter}},
        "manifold": pipe | (manifold or {}),
        "lateral_length_m": 60,
    }
    return (
        request | {"criteria": CRITERIA | {"within_ratings": True}, "design": {"pipe_standard": examples.PVC}} | changes
    )


@pytest.mark.parametrize(
    "request_",
    [
        tape(inlet_pressure_kpa=88, criteria=CRITERIA | {"max_pressure_kpa": 90}),
        tape(inlet_pressure_kpa=400),
        tape(TIF, inlet_pressure_kpa=1.5),
        tape(TIF, {"lateral_count": 60, "spacing_m": 2, "terrain": {"slope_percent": -5}}, inlet_pressure_kpa=150),
        tape(TALDRIP, inlet_pressure_kpa=200, criteria=CRITERIA | {"max_pressure_kpa": 150}),
        tape(TIF, {"lateral_count": 1}, inlet_pressure_kpa=150),
    ],
    ids=["near a ceiling", "far too high", "bar for kPa", "steeply downhill", "over a ceiling", "one row"],
)
def test_a_manifold_is_found_and_asking_again_finds_none_cheaper(client, request_):
    first = design(client, request_)
    assert first["proposal"]["verdict"]["passes"]
    assert first["proposal"]["sections"][0]["inner_diameter_mm"] < 100
    assert design(client, first["request"])["proposal"]["cost"] >= 0.99 * first["proposal"]["cost"]


def test_with_no_floor_known_the_pressure_is_left_alone(client):
    answer = design(client, block_request({"emitter": CONSTANT}, criteria=CRITERIA))
    assert answer["request"]["inlet_pressure_kpa"] == 120


def test_a_compensating_block_passes_at_its_rated_flow(client):
    assert solve(client, tape("netafim-uniram-as-16010-1.6lph-0.5m", mean_flow_lph=1.6))["verdict"]["passes"]


def test_a_pipe_change_beyond_the_manifold_is_pointed_out(client):
    answer = solve(client, block_request(None, {"pipe_changes": [{"from_m": 200, "pipe": {"inner_diameter_mm": 20}}]}))
    assert "pipe_change_beyond_end" in [each["code"] for each in answer["warnings"]]


def test_flushing_warns_of_a_wide_stretch_that_stays_slow(client):
    """0.3 m/s in the last 6 mm is 30.5 L/h. With the few emitters after it, that is under 0.1 m/s in 13.6 mm."""
    narrowed = {"pipe_changes": [{"from_m": 48, "pipe": {"inner_diameter_mm": 6}}]}
    warnings = solve(client, block_request(narrowed, flush={"lateral_count": 1}))["warnings"]
    slow = next(each for each in warnings if each["code"] == "flush_too_slow")
    assert (slow["row"], slow["limit"]) == (6, 0.3)
    assert slow["value"] < 0.1
    plain = solve(client, block_request(flush={"lateral_count": 1}))["warnings"]
    assert "flush_too_slow" not in [each["code"] for each in plain]


def test_the_hardest_to_flush_is_the_long_low_row_and_not_the_short_high_one(client):
    manifold = {"pipe": {"inner_diameter_mm": 70}, "terrain": {"slope_percent": 20}, "first_lateral_m": 0}
    flush = {"velocity_m_per_s": 0.5}
    request = block_request(None, manifold, lateral_length_m=100, last_lateral_length_m=20, flush=flush)
    answer = solve(client, request)
    lone = {"lateral": request["lateral"], "length_m": 100, "inlet_pressure_kpa": 120, "flush": flush}
    alone = client.post("/api/v1/laterals/solve", json=lone).json()["flush"]["inlet_pressure_kpa"]
    assert answer["summary"]["min_pressure_at"]["row"] != 1
    assert (answer["flush"]["rows"], answer["flush"]["inlet_pressure_kpa"]) == ([1], pytest.approx(alone, rel=1e-3))


def catalog_block(emitter, kpa, criteria, rows=40, length=70, slope=0, manifold=None, **more):
    pipe = {"catalog_id": "iso-1452-pvc-u-pn6-75mm"}
    return {
        "lateral": {"emitter": {"catalog_id": emitter}, "terrain": {"slope_percent": slope}},
        "manifold": {"pipe": pipe, "lateral_count": rows, "spacing_m": 1.5} | (manifold or {}),
        "lateral_length_m": length,
        "inlet_pressure_kpa": kpa,
        "criteria": criteria,
        **more,
    }


def designed(client, request):
    return client.post("/api/v1/blocks/design", json=request).raise_for_status().json()


def test_a_proposal_keeps_to_the_emitters_range_unasked(client):
    low = catalog_block("netafim-streamline-x-16060-0.75lph-0.2m", 100, {"max_flow_variation_percent": 15})
    assert 40 <= designed(client, low)["proposal"]["summary"]["min_pressure_kpa"] < 42
    tape = "rivulis-t-tape-508-30-340-1lph-0.3m"
    for kpa in 30, 65, 150:  # only about 160 kPa would pass, and the tape's range ends at 83
        steep = catalog_block(tape, kpa, {"max_flow_variation_percent": 10}, slope=-2, sides="both")
        assert designed(client, steep)["proposal"] is None


def test_a_higher_pressure_is_found_that_needs_a_wider_manifold(client):
    sloping = {"terrain": {"slope_percent": -1}}
    request = catalog_block("naandanjain-jardiline-3.6lph-0.33m", 60, {"min_eu_percent": 90}, 25, 40, -4, sloping)
    proposal = designed(client, request | {"sides": "both"})["proposal"]
    assert proposal["verdict"]["passes"]
    assert proposal["summary"]["max_manifold_velocity_m_per_s"] <= 1.5


def test_a_valve_kept_at_the_last_row_gets_no_pipe_of_no_length(client):
    kept = {"criteria": {"max_flow_variation_percent": 10}, "design": {"keep_feed": True}}
    sections = designed(client, block_request(None, {"feed_at_m": 12}, **kept))["proposal"]["sections"]
    assert min(each["to_m"] - each["from_m"] for each in sections) >= 2


def test_a_single_row_is_fed_where_it_lies(client):
    request = block_request(None, {"lateral_count": 1}, criteria={"max_flow_variation_percent": 10})
    assert designed(client, request)["proposal"]["feed_at_m"] == 2


def test_a_proposal_is_judged_as_it_will_be_once_it_is_accepted(client):
    soil = {"model": "fixed", "pressure_kpa": 60}
    request = block_request(criteria={"max_flow_variation_percent": 20})
    request["lateral"] = request["lateral"] | {"backpressure": soil}
    found = client.post("/api/v1/blocks/design", json=request).raise_for_status().json()
    accepted = client.post("/api/v1/blocks/solve", json=found["request"]).json()
    assert "large_flow_drop" in [each["code"] for each in found["warnings"]]
    assert found["proposal"]["verdict"] == accepted["verdict"]
    assert accepted["verdict"]["caution"]
