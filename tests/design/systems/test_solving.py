"""A system's answers over REST. Expected figures are worked out in the tests."""

import math

import pytest

from tests.support.systems import block, curve, demand, main, system

pytestmark = pytest.mark.repeats
G = 9.80665
FILTER = {"kv_m3_per_h": 72}  # 25 kPa at 36 m³/h


def hazen(flow_m3_per_h, length, bore_mm):
    return 10.667 * length * (flow_m3_per_h / 3600 / 150) ** 1.852 / (bore_mm / 1000) ** 4.871


def uphill(pump=None, *, source=None, valve=None, pipe=None, **more):
    """36 m³/h is lifted from 98 m to 120 m through 400 m of 100 mm, where it needs 100 kPa after a valve of Kv 72."""
    source = {"water_level_m": 98, "pump": pump or {"model": "least_head"}, "head_unit": [FILTER]} | (source or {})
    pipes = [main("P", "A", 400, 100) | (pipe or {})]
    return system(source, {"P": 100, "A": 120}, pipes, [demand("V", "A", 36, kv_m3_per_h=72) | (valve or {})], **more)


HEAD = 22 + hazen(36, 400, 100) + (25 + 25 + 100) / G
PUMP = {"model": "curve", "curve": curve(36, 48)}


def codes(answer, severity="warning"):
    return [each["subject"] or each["code"] for each in answer["warnings"] if each["severity"] == severity]


def test_head_power_energy_and_where_the_head_goes(ask):
    request = uphill({"model": "least_head", "efficiency_percent": 75, "motor_efficiency_percent": 80})
    request["shifts"] = [{"id": "night", "valves": ["V"], "hours_per_year": 1000}]
    answer = ask("solve", request)
    (shift,), shaft = answer["shifts"], G * 0.01 * HEAD / 0.75
    expected = {"head_m": HEAD, "shaft_power_kw": shaft, "input_power_kw": shaft / 0.8}
    expected |= {"energy_kwh_per_year": 1000 * shaft / 0.8, "energy_kwh_per_m3": shaft / 0.8 / 36}
    assert {name: shift["pump"][name] for name in expected} == pytest.approx(expected)
    parts = {
        "lift_m": 22,
        "head_unit_m": 25 / G,
        "mains_m": hazen(36, 400, 100),
        "valve_m": 25 / G,
        "outlet_m": 100 / G,
    }
    assert {name: shift["head_budget"][name] for name in parts} == pytest.approx(parts)
    assert shift["valves"][0]["arrival_time_min"] == pytest.approx(400 * math.pi * 0.05**2 / 0.01 / 60)
    assert answer["pipes"][0]["sections"][0]["rest_pressure_kpa"] == pytest.approx((1.2 * HEAD - 2) * G)
    assert (answer["verdict"]["passes"], answer["verdict"]["caution"]) == (True, False)
    assert {"flow_m3_per_h": pytest.approx(36), "head_m": pytest.approx(HEAD)} in shift["system_curve"]


def test_a_block_behind_a_regulator_is_the_block_of_its_own_page(ask, client):
    fed = block(inlet_pressure_kpa=120, slopes=(1, -1))
    request = uphill(PUMP)
    request["valves"] = [{"id": "V", "node": "A", "block": fed, "set_pressure_kpa": 120}]
    (valve,) = ask("solve", request)["shifts"][0]["valves"]
    alone = client.post("/api/v1/blocks/solve", json=fed).json()["summary"]
    assert (valve["summary"], valve["state"]) == (alone, "regulating")
    assert valve["travel_time_min"] == pytest.approx(valve["arrival_time_min"] + alone["travel_time_min"])


@pytest.mark.parametrize("model", [{"model": "least_head"}, {"model": "curve", "curve": curve(36, 60)}])
def test_variable_speed_gives_each_shift_its_own_head(ask, model):
    def heads(**pump):
        request = uphill(model | pump, shifts=[["V"], ["W"]])
        request["valves"].append(demand("W", "A", 18, kv_m3_per_h=72))
        return [each["pump"]["head_m"] for each in ask("solve", request)["shifts"]]

    assert heads(variable_speed=True) == pytest.approx([HEAD, 22 + hazen(18, 400, 100) + 112.5 / G])
    assert heads(variable_speed=True, margin_percent=10, spare_head_m=3)[0] == pytest.approx(HEAD + 10 / G + 3)
    assert heads()[1] >= heads()[0] >= HEAD - 1e-6


@pytest.mark.parametrize(
    ("given", "need_from", "figure", "value"),
    [
        ({"inlet_pressure_kpa": 130}, "inlet_pressure", "inlet_pressure_kpa", 130),
        ({"mean_flow_lph": 4.5}, "mean_flow", "mean_flow_lph", 4.5),
        ({"criteria": {"min_pressure_kpa": 70}}, "least_pressure", "min_pressure_kpa", 70),
        ({}, "working_range", "min_pressure_kpa", 20),
    ],
)
def test_the_least_head_gives_a_block_what_it_needs(ask, given, need_from, figure, value):
    request = uphill() | {"valves": [{"id": "V", "node": "A", "block": block(slopes=(2, 1), **given)}]}
    (valve,) = ask("solve", request)["shifts"][0]["valves"]
    assert (valve["need_from"], valve["summary"][figure], valve["passes"]) == (need_from, pytest.approx(value), True)


def test_a_need_that_is_unknown_is_never_green_and_gives_no_least_head(ask):
    fed = block()
    del fed["lateral"]["emitter"]["min_pressure_kpa"]
    valves = {"valves": [{"id": "V", "node": "A", "block": fed}]}
    assert ask("solve", uphill(PUMP) | valves)["verdict"]["caution"]
    assert ask("solve", uphill() | valves, 422)["errors"][0]["code"] == "need_unknown"


def test_npsh_of_the_worked_example(ask):
    """14.7 psia, 60 °F, 20 ft of lift and 2.4 ft of loss leave 11 ft."""
    loss_k = 2.4 * 0.3048 * 2 * G / (0.01 / (math.pi * 0.05**2)) ** 2
    suction = {"length_m": 0.01, "pipe": {"inner_diameter_mm": 100}, "minor_loss_k": loss_k}
    source = {"water_level_m": 100 - 20 * 0.3048, "suction": suction, "altitude_m": 0}
    answer = ask("solve", uphill(source=source, water_temperature_c=15.56))
    assert answer["shifts"][0]["pump"]["npsh_available_m"] / 0.3048 == pytest.approx(11, abs=0.15)
    assert codes(answer) == ["npsh_in_doubt"]


def test_surge_and_the_closing_time_that_avoids_it(ask):
    pipe = {"inner_diameter_mm": 100, "wall_mm": 6.25, "material": "pvc", "rated_pressure_kpa": 600}
    request = system(
        {"water_level_m": 130}, {"T": 120, "A": 100}, [main("T", "A", 400) | {"pipe": pipe}], [demand("V", "A", 36)]
    )
    speed, wave = 0.01 / (math.pi * 0.05**2), math.sqrt(2.07e6 / (1 + 0.75 * 16))
    closing = 2 * 400 * speed / (600 - 30 * G)
    expected = {"pressure_kpa": wave * speed, "critical_time_s": 800 / wave, "closing_time_s": closing}
    assert ask("solve", request)["shifts"][0]["valves"][0]["surge"] == pytest.approx(expected)
    verdicts = []
    for time in None, 0.99 * closing, 1.01 * closing:
        request["mains"]["closing_time_s"] = time
        verdicts.append([ask("solve", request)["verdict"][name] for name in ("passes", "caution")])
    assert verdicts == [[True, True], [False, False], [True, False]]


@pytest.mark.parametrize(
    ("request_", "criterion", "words"),
    [
        (uphill(pipe={"pipe": None}), "unsized_pipes", "P-A has no pipe"),
        (uphill(source={"max_flow_m3_per_h": 30}), "source_flow_m3_per_h", "draws 36\xa0m³/h"),
        (
            uphill(PUMP | {"curve": curve(17, 20)}, source={"water_level_m": 150}),
            "pump_flow_m3_per_h",
            "curve ends at 32.3",
        ),
        (uphill(PUMP | {"curve": curve(36, 48, npsh_m=7.6)}), "npsh_m", "at least 8.1"),
        (uphill(source={"water_level_m": 89}), "npsh_m", "submersible"),
        (uphill(PUMP | {"efficiency_percent": 70, "motor_kw": 5}), "shaft_power_kw", f"takes {G * 0.48 / 0.7:.2f}"),
        (
            uphill(PUMP | {"curve": curve(36, 40)}),
            "valve_pressure_kpa",
            f"gives {HEAD - 40:.1f}\xa0mH₂O too little at 36",
        ),
        (uphill(valve={"set_pressure_kpa": 90}), "valve_pressure_kpa", "set too low"),
        (uphill(PUMP, pipe=main("P", "A", 400, 100, 500)), "main_rating_kpa", f"bears {62 * G:.0f}"),
        (
            system(
                {"water_level_m": 110},
                {"T": 100, "H": 112, "A": 60},
                [main("T", "H", 50, 100), main("H", "A", 90, 100)],
                [demand("V", "A", 9)],
            ),
            "main_pressure_kpa",
            "under suction at H",
        ),
        (
            uphill(PUMP, criteria={"max_flow_variation_percent": 1})
            | {"valves": [{"id": "V", "node": "A", "block": block(slopes=(5, 0))}]},
            "max_flow_variation_percent",
            "at V in shift 1, the flow variation",
        ),
    ],
)
def test_each_failure_is_named(ask, request_, criterion, words):
    verdict = ask("solve", request_)["verdict"]
    assert (verdict["passes"], verdict["binding_criterion"]) == (False, criterion)
    assert words in verdict["message"]


@pytest.mark.parametrize(
    ("request_", "code"),
    [
        (uphill(pipe={"pipe": {"inner_diameter_mm": 100}}), "unrated_main"),
        (uphill(mains={"max_velocity_m_per_s": 1.2}), "main_velocity"),
        (uphill(PUMP, mains={"min_pressure_kpa": 300}), "low_main_pressure"),
        (uphill(PUMP, valve={"set_pressure_kpa": 300}), "regulator_starved"),
        (uphill(PUMP | {"efficiency_percent": 70, "motor_kw": 6}), "motor_overloaded"),
        (uphill(PUMP | {"curve": curve(90, 48)[2:]}), "before_pump_curve"),
        (uphill(valve={"set_pressure_kpa": 100, "catalog_id": "bermad-ir-105-3-in"}), "not_a_regulator"),
    ],
)
def test_each_doubt_turns_a_pass_amber(ask, request_, code):
    answer = ask("solve", request_)
    assert (answer["verdict"]["passes"], answer["verdict"]["caution"], codes(answer)) == (True, True, [code])


def test_the_verdict_quotes_an_overload_before_it_asks_for_a_closing_time(ask):
    pump = PUMP | {"efficiency_percent": 70, "motor_kw": 6}
    answer = ask("solve", uphill(pump, pipe=main("P", "A", 400, 100, 650), mains={"closing_time_s": None}))
    assert codes(answer) == ["motor_overloaded", "surge"]
    assert "from a motor of 6" in answer["verdict"]["message"]


def test_a_shift_with_no_hours_runs_for_the_designs(ask):
    summary = ask("solve", uphill(design={"hours_per_year": 1200}))["summary"]
    assert summary["energy_kwh_per_year"] == pytest.approx(1200 * G * 0.01 * HEAD / 0.7 / 0.9, rel=1e-3)


def test_a_blocks_pass_that_rests_on_an_unknown_figure_is_amber(ask):
    fed = block(inlet_pressure_kpa=100, criteria={"min_eu_percent": 97})
    del fed["lateral"]["emitter"]["cv_percent"]
    answer = ask("solve", uphill() | {"valves": [{"id": "V", "node": "A", "block": fed}]})
    assert [(each["code"], each["place"]) for each in answer["warnings"][:1]] == [("depends_on_unknown", "V")]
    assert answer["verdict"]["caution"]


def test_what_is_unknown_of_a_pump_and_a_filter_does_not_flatter(ask):
    pump = {"model": "curve", "catalog_id": "schneider-bc-22-r-f-2-15-cv", "speed_percent": 95}
    answer = ask("solve", uphill(pump, source={"head_unit": [{"name": "Sand"}]}, pipe={"minor_loss_k": None}))
    (shift,) = answer["shifts"]
    assert (shift["pump"]["efficiency_percent"], shift["pump"]["is_power_a_bound"]) == (None, True)
    assert shift["pump"]["shaft_power_kw"] == pytest.approx(11.03 * 0.95**3)
    assert shift["head_unit_loss_kpa"] == pytest.approx(1.5 * G)
    assert shift["pipes"][0]["loss_m"] == pytest.approx(1.1 * hazen(36, 400, 100))
    assert {"motor_power", "filter_loss", "fittings", "npsh"} <= set(codes(answer, "note"))


def test_bad_days_say_which_valves_fail_first(ask):
    request = uphill(
        PUMP | {"curve": curve(36, 46)},
        shifts=[["V", "W"], ["X", "Y"]],
        bad_days={"water_drop_m": 1, "backwash_percent": 10},
    )
    request["valves"] = [demand("V", "A", 18, 80), demand("W", "A", 18, 130), demand("X", "A", 2), demand("Y", "A", 9)]
    answer = ask("solve", request)
    days = {each["trouble"]: each for each in answer["bad_days"]}

    def spare(flow, pumped=None, head=1.0, lost=0.0):
        pumped = pumped or flow
        given = head * 46 * (4 - (pumped / 36) ** 2) / 3 - lost
        return pytest.approx((given - 22 - hazen(flow, 400, 100)) * G - 100 * (pumped / 72) ** 2 - 130, abs=0.5)

    first = {name: (each["valves"][0]["id"], each["valves"][0]["spare_pressure_kpa"]) for name, each in days.items()}
    assert first == {
        "dirty_filter": ("W", spare(36, lost=5)),
        "backwash": ("W", spare(36, 39.6, lost=5 * 1.1**2)),
        "low_water": ("W", spare(36, lost=1)),
        "worn_pump": ("W", spare(36, head=0.9)),
        "extra_valve": ("W", spare(45)),
    }
    assert answer["verdict"]["passes"]
    assert [name for name, each in days.items() if each["passes"]] == ["low_water"]
    assert days["extra_valve"]["valves"][0]["extra_valve"] == "Y"
    assert [each["id"] for each in days["dirty_filter"]["valves"] if not each["passes"]] == ["W"]


def test_gravity_has_no_worn_pump_and_a_brief_answer_no_bad_days(ask):
    request = system({"water_level_m": 130}, {"T": 100}, [], [demand("V", "T", 5)])
    assert [each["trouble"] for each in ask("solve", request)["bad_days"]] == ["low_water"]
    assert ask("solve", request, brief=True)["bad_days"] is None


def changed(**parts):
    request = uphill()
    return request | {name: request[name] + more for name, more in parts.items()}


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        (changed(pipes=[main("A", "P", 500, 50)]), "pipes.1", "loop: P-A, A-P"),
        (changed(pipes=[main("A", "A", 500, 50)]), "pipes.1", "loop: A-A"),
        (changed(nodes=[{"id": "Z", "elevation_m": 90}]), "nodes.2", "to: Z"),
        (changed(nodes=[{"id": "A", "elevation_m": 120}]), "nodes.2.id", "“A” is here twice"),
        (changed(pipes=[main("A", "Q", 5)]), "pipes.1.to_node", "no node “Q”"),
        (changed(valves=[demand("W", "A", 1)], shifts=[{"id": "1", "valves": ["V"]}]), "shifts", "in no shift: W"),
        (changed(valves=[{"id": "W", "node": "A", "block_id": "B"}]), "valves.1.block_id", "no block “B”"),
        (changed(valves=[{"id": "W", "node": "A"}]), "valves.1.block_id", "either a block or a demand"),
        (
            changed(valves=[{"id": "W", "node": "A", "block": block(20_000, 20_000)}]),
            "valves.1.block.outlets_per_lateral",
            "outlets",
        ),
        (uphill(pipe={"length_m": 4}), "pipes.0.length_m", "20 apart in height"),
        (uphill(pipe=main("P", "A", 400, 20)), "source", "Check the bores"),
        (uphill(source={"pressure_kpa": 300}), "source.pressure_kpa", "only one"),
        (uphill(PUMP | {"curve": curve(36, 48) * 2}), "source.pump.curve", "same flow"),
        (uphill(PUMP | {"curve": curve(36, 48, efficiency_percent=0.7)}), "source.pump.curve", "not fractions"),
    ],
)
def test_what_cannot_be_solved_is_named(ask, request_, field, words):
    (error,) = ask("solve", request_, 422)["errors"]
    assert error["field"] == field
    assert words in error["message"]


def test_a_pump_that_cannot_pass_a_crest_is_blamed_and_not_the_laterals(ask):
    valves = [{"id": "V", "node": "A", "block": block(slopes=(5, 0), inlet_pressure_kpa=100)}]
    source = {"water_level_m": 98, "pump": {"model": "curve", "curve": curve(5, 15)}}
    request = system(
        source, {"P": 100, "Crest": 122, "A": 116}, [main("P", "Crest", 99, 80), main("Crest", "A", 50, 80)], valves
    )
    answer = ask("solve", request)
    assert "under suction at Crest" in answer["verdict"]["message"]
    assert "The pump gives" in answer["verdict"]["message"]
    assert answer["shifts"][0]["valves"][0]["summary"]["min_pressure_kpa"] < 20  # where its range starts
    assert "below_working_range" not in codes(answer)


def test_the_valves_may_shut_with_a_drive_at_its_top_speed(ask):
    answer = ask("solve", uphill({"model": "curve", "curve": curve(36, 60), "variable_speed": True}))
    assert answer["shifts"][0]["pump"]["speed_percent"] < 90
    assert answer["pipes"][0]["sections"][0]["rest_pressure_kpa"] == pytest.approx((80 - 2) * G)


@pytest.mark.parametrize("flow", [1e3, 1e5])
def test_a_demand_in_the_wrong_unit_is_starved_and_not_refused(ask, flow):
    pump = {"model": "curve", "curve": curve(36, 48), "variable_speed": True}
    for source in {"pump": pump}, {"pump": None, "water_level_m": 230}:
        answer = ask("solve", uphill(source=source) | {"valves": [demand("V", "A", flow, 0)]})
        assert (answer["verdict"]["passes"], answer["shifts"][0]["flow_m3_per_h"] < 200) == (False, True)


def test_head_in_hand_asks_no_pump_of_a_source_that_has_it(ask):
    answer = ask("solve", uphill({"model": "least_head", "spare_head_m": 5}, source={"water_level_m": 150}))
    assert answer["verdict"]["message"].startswith("Passes with no pump")
