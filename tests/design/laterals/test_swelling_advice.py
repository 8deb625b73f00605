"""Advice needs the longest lateral, which in swelling pipe on a steep fall is the hardest to find."""

import pytest


@pytest.mark.parametrize("closing_kpa", [None, 20])
def test_a_failing_lateral_below_a_steep_lead_in_gets_its_advice(client, closing_kpa):
    lateral = {
        "pipe": {"inner_diameter_mm": 14, "swelling_percent_per_100_kpa": 5},
        "emitter": {"k": 2, "x": 0, "pressure_unit": "kPa", "closing_pressure_kpa": closing_kpa},
        "spacing_m": 0.5,
        "first_outlet_m": 300,
        "terrain": {"slope_percent": -30},
    }
    request = {"lateral": lateral, "outlet_count": 700, "inlet_pressure_kpa": 100}
    request["criteria"] = {"max_flow_variation_percent": 10}
    answer = client.post("/api/v1/laterals/solve?advice=true", json=request)
    assert answer.status_code == 200, answer.text
    count = answer.json()["advice"]["longest"]["outlet_count"]
    verdicts = [
        client.post("/api/v1/laterals/solve", json=request | {"outlet_count": each}).json()["verdict"]["passes"]
        for each in (count, count + 1)
    ]
    assert verdicts == [True, False]
