"""“Design it for me” over REST."""

import pytest
from fastapi.testclient import TestClient

from app.design.systems.examples import POND
from app.main import create_app
from tests.support.catalog import add_entry
from tests.support.people import add_person
from tests.support.systems import block, curve, demand, main, random_system, system

pytestmark = pytest.mark.repeats
SIZES = [
    {"inner_diameter_mm": bore, "rated_pressure_kpa": 1000, "price_per_m": bore**2 / 1000}
    for bore in (40, 50, 63, 80, 100, 125, 160)
]
ECONOMICS = {"interest_percent": 10, "years": 10, "energy_price_per_kwh": 0.2}
RECOVERY = 0.162745


def branched(source=None, shifts=(), **design):
    """Two valves on a hill and two in a hollow."""
    levels = {"P": 100, "A": 105, "H": 130, "L": 95}
    pipes = [main("P", "A", 300), main("H", "A", 250), main("A", "L", 200)]
    valves = [demand(f"{node}{number}", node, 15, 120, kv_m3_per_h=50) for node in "HL" for number in (1, 2)]
    source = source or {"water_level_m": 98, "pump": {"model": "least_head"}}
    return system(source, levels, pipes, valves, shifts, design={"candidates": SIZES, "skip_pumps": True} | design)


def subjects(answer):
    return {each["subject"] or each["code"] for each in answer["warnings"]}


@pytest.mark.parametrize("keep_settings", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_a_proposal_passes_and_is_what_its_request_gives(ask, client, seed, keep_settings):
    request = random_system(seed) | {"design": {"candidates": SIZES, "economics": ECONOMICS, "skip_pumps": True}}
    request["design"]["keep_settings"] = keep_settings
    for each in request["valves"]:
        each.pop("set_pressure_kpa", None)
    request["source"]["suction"] = None
    answer = ask("design", request, brief=True)
    assert answer["verdict"]["passes"], answer["verdict"]
    assert not {"main_velocity", "low_main_pressure", "regulator_starved"} & subjects(answer)
    spares = [valve["spare_pressure_kpa"] for shift in answer["shifts"] for valve in shift["valves"]]
    assert min(spares) >= 10 - 1e-3
    again = ask("solve", answer["request"], brief=True)
    assert [each["flow_m3_per_h"] for each in again["shifts"]] == pytest.approx(
        [each["flow_m3_per_h"] for each in answer["shifts"]]
    )
    for each in answer["pipes"]:
        bores = [section["inner_diameter_mm"] for section in each["sections"]]
        assert bores == sorted(bores, reverse=True)
        assert [round(section["to_m"], 6) % 6 for section in each["sections"][:-1]] == [0] * (len(bores) - 1)


def test_the_cost_is_that_of_the_pipes_and_the_energy(ask):
    request = branched(shifts=[["H1", "L1"], ["H2", "L2"]], economics=ECONOMICS)
    for each in request["shifts"]:
        each["hours_per_year"] = 1500
    answer = ask("design", request)
    sections = [section for each in answer["pipes"] for section in each["sections"]]
    pipes = sum((each["to_m"] - each["from_m"]) * each["inner_diameter_mm"] ** 2 / 1000 for each in sections)
    energy = sum(1500 * each["pump"]["input_power_kw"] for each in answer["shifts"])
    assert [answer["cost"][name] for name in ("pipes", "per_year")] == pytest.approx(
        [pipes, RECOVERY * pipes + 0.2 * energy], rel=1e-5
    )
    request["design"]["economics"] = ECONOMICS | {"energy_price_per_kwh": 2}
    dearer = ask("design", request)
    assert dearer["cost"]["pipes"] > 1.2 * pipes
    assert dearer["duty"]["head_m"] < answer["duty"]["head_m"]


def test_a_locked_main_and_a_reversed_one(ask):
    request = branched({"water_level_m": 152}, [["H1", "H2"], ["L1", "L2"]])
    request["pipes"][0] = main("P", "A", 300, 125, locked=True)
    answer = ask("design", request)
    assert answer["request"]["pipes"][0] == request["pipes"][0]
    uphill, asked = answer["pipes"][1], answer["request"]["pipes"][1]
    assert (uphill["upstream_node"], len(uphill["sections"])) == ("A", 2)
    assert asked["pipe_changes"][0]["from_m"] == pytest.approx(250 - uphill["sections"][0]["to_m"])
    assert asked["pipe"]["inner_diameter_mm"] < asked["pipe_changes"][0]["pipe"]["inner_diameter_mm"]


@pytest.mark.parametrize(("is_variable", "together"), [(True, "H2"), (False, "L")])
def test_shifts_keep_within_the_source_and_follow_what_is_cheapest(ask, is_variable, together):
    """With a drive, the hill runs alone so that the hollow needs less head. Without, sharing them out saves pipe."""
    source = {
        "water_level_m": 98,
        "max_flow_m3_per_h": 35,
        "pump": {"model": "least_head", "variable_speed": is_variable},
    }
    shifts = ask("design", branched(source, economics=ECONOMICS | {"energy_price_per_kwh": 0.5}))["request"]["shifts"]
    assert [len(each["valves"]) for each in shifts] == [2, 2]
    assert shifts[0]["valves"][1].startswith(together)


@pytest.mark.parametrize(
    ("request_", "code", "words"),
    [
        (
            branched({"water_level_m": 140}),
            "too_little_head",
            "shift 1 lacks 5.8\xa0",
        ),  # 143.5 m is needed, and 2.3 m is lost
        (branched({"water_level_m": 200}), "no_pipe_for_rating", "P-A"),
        (branched(max_velocity_m_per_s=0.5), "no_pipe_for_velocity", "0.83\xa0m/s in P-A"),
        (branched({"water_level_m": 160, "max_flow_m3_per_h": 10}), "too_little_water", "H1 alone draws 15"),
        (branched({"water_level_m": 160, "max_flow_m3_per_h": 20}, shift_count=3), "too_little_water", "It takes 4"),
        (branched(candidates=None, pipe_standard="Drip tubing"), "no_rated_pipe", "has a rating"),
    ],
)
def test_where_nothing_will_do_it_says_why(ask, request_, code, words):
    (error,) = ask("design", request_, 422)["errors"]
    assert error["code"] == code
    assert words in error["message"]


def test_a_pump_that_is_too_weak_is_said_to_be(ask):
    answer = ask("design", branched({"water_level_m": 98, "pump": {"model": "curve", "curve": curve(60, 30)}}))
    assert answer["message"].startswith("Your pump will not do")
    assert (answer["request"]["source"]["pump"]["model"], answer["verdict"]["passes"]) == ("least_head", True)


def test_with_no_prices_and_no_pump_that_fits(ask):
    request = branched(candidates=None, skip_pumps=False, economics={})
    request["nodes"][2]["elevation_m"] = 190
    answer = ask("design", request)
    assert (answer["pumps"], answer["cost"]["basis"], answer["cost"]["per_year"]) == ([], "material", None)
    assert f"Ask a supplier for {answer['duty']['head_m']:.1f}\xa0mH₂O at 60\xa0m³/h" in answer["message"]
    assert {"litre_of_plastic", "hours"} <= subjects(answer)
    assert len({section["name"].split()[1] for each in answer["pipes"] for section in each["sections"]}) == 1


def test_head_is_kept_in_hand_for_a_dirty_filter(ask):
    def dirty_day(allow):
        request = POND | {"source": POND["source"] | {"pump": {"model": "least_head"}}}
        answer = ask("design", request | {"design": {"allow_for_dirt": allow, "skip_pumps": True}})
        return answer["bad_days"][0]["passes"]

    assert (dirty_day(False), dirty_day(True)) == (False, True)


def test_valves_filters_and_pumps_are_chosen_from_the_catalog(new_settings):
    with TestClient(create_app(new_settings())) as staff:
        staff.headers.update(add_person(staff.app.state.engine, "staff").key_headers)

        def add(kind, model, price, **figures):
            return add_entry(staff, kind, model=model, price_each=price, **figures)["id"]

        add("valves", "Weak", 50, rated_pressure_kpa=200)
        add("valves", "Narrow", 60, kv_m3_per_h=10, nominal_diameter_mm=25)
        valve = add("valves", "Right", 300, rated_pressure_kpa=1000)
        add("filters", "Large", 900, max_flow_m3_per_h=40)
        small = add("filters", "Small", 400, max_flow_m3_per_h=12)
        add("pumps", "Too weak", 100, curve=curve(40, 20, efficiency_percent=80), motor_kw=15)
        pumps = [
            add("pumps", name, price, curve=curve(20, 52, efficiency_percent=efficiency, npsh_m=2), motor_kw=15)
            for name, price, efficiency in (("Thrifty", 3000, 75), ("Cheap", 1000, 40))
        ]
        request = branched(shifts=[["H", "L"]], keep_devices=False, skip_pumps=False, economics=ECONOMICS)
        fed = block(25, 100, bores=(15.8, 72.5), inlet_pressure_kpa=100)
        request["valves"] = [{"id": node, "node": node, "block": fed} for node in "HL"]
        request["shifts"][0]["hours_per_year"] = 3000
        answer = staff.post("/api/v1/systems/design", json=request).raise_for_status().json()
        chosen = answer["request"]
        assert [(each["catalog_id"], each["set_pressure_kpa"]) for each in chosen["valves"]] == [(valve, 100)] * 2
        assert chosen["source"]["head_unit"] == [{"kind": "filter", "catalog_id": small, "count": 2}]
        assert [each["catalog_id"] for each in answer["pumps"][:2]] == pumps
        assert {each["price"] for each in answer["pumps"][2:]} == {None}
        best = answer["pumps"][0]
        solved = staff.post("/api/v1/systems/solve", json=best["fixed_speed"]["request"]).json()
        sections = [section for each in solved["pipes"] for section in each["sections"]]
        pipes = sum((each["to_m"] - each["from_m"]) * each["inner_diameter_mm"] ** 2 / 1000 for each in sections)
        yearly = RECOVERY * (pipes + 3000) + 0.2 * solved["summary"]["energy_kwh_per_year"]
        assert (solved["verdict"]["passes"], best["fixed_speed"]["per_year"]) == (True, pytest.approx(yearly, rel=1e-5))
        saved = yearly - best["variable_speed"]["per_year"]
        assert 0 < saved / RECOVERY == pytest.approx(best["drive_pays_below"], rel=1e-3)


@pytest.mark.parametrize("level", [116, 117, 118.5, 121, 124])
def test_of_equal_designs_the_one_that_narrows_outward_is_proposed(ask, level):
    pipes = [main("A", "B", 200), main("C", "D", 200), main("B", "C", 200), main("T", "A", 200)]
    request = system({"water_level_m": level}, dict.fromkeys("TABCD", 100), pipes, [demand("V", "D", 20)])
    first, last, third, top = ask("design", request | {"design": {"candidates": SIZES}})["pipes"]
    bores = [section["inner_diameter_mm"] for each in (top, first, third, last) for section in each["sections"]]
    assert (bores, len(set(bores))) == (sorted(bores, reverse=True), 2)


def test_the_duty_is_that_of_the_mains_proposed_and_the_margin_stays(ask):
    source = {"water_level_m": 98, "pump": {"model": "curve", "curve": curve(60, 62, efficiency_percent=70)}}
    answer = ask("design", branched(source, economics=ECONOMICS, hours_per_year=4000))
    request = answer["request"]
    assert (request["design"]["hours_per_year"], "hours_per_year" in request["shifts"][0]) == (4000, False)
    assert answer["cost"]["energy_kwh_per_year"] == pytest.approx(4000 * answer["summary"]["max_input_power_kw"])
    request["source"]["pump"] = {"model": "least_head", "margin_percent": request["source"]["pump"]["margin_percent"]}
    assert answer["duty"]["head_m"] == pytest.approx(ask("solve", request)["summary"]["max_pump_head_m"])


def test_a_new_shift_runs_as_long_as_a_valve_that_had_the_designs_hours(ask):
    request = branched({"water_level_m": 98, "pump": {"model": "least_head"}}, hours_per_year=1200, shift_count=1)
    first, *others = (each["id"] for each in request["valves"])
    request["shifts"] = [{"id": "1", "valves": [first], "hours_per_year": 500}, {"id": "2", "valves": others}]
    summary = ask("design", request)["summary"]
    assert summary["energy_kwh_per_year"] == pytest.approx(1200 * summary["max_input_power_kw"])


def test_no_pump_is_ranked_on_pipe_that_has_no_price(ask):
    """The larger pumps' shut-off heads would need the heavier pipe."""
    sizes = [each | {"rated_pressure_kpa": 850} for each in SIZES]
    sizes += [{"inner_diameter_mm": each["inner_diameter_mm"], "rated_pressure_kpa": 1600} for each in SIZES]
    request = branched(shifts=[["H1", "L1"], ["H2", "L2"]], candidates=sizes, skip_pumps=False, economics=ECONOMICS)
    pumps = ask("design", request)["pumps"]
    drives = [drive for each in pumps for drive in (each["fixed_speed"], each["variable_speed"]) if drive]
    assert {pipe["pipe"]["rated_pressure_kpa"] for each in drives for pipe in each["request"]["pipes"]} == {850}
    assert {each["drive_pays_below"] for each in pumps} == {None}  # their efficiency is unknown
