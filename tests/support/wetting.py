"""Simulations that tests wait for."""

import time

from app.design.wetting.pages import WETTING

SIMULATIONS = "/api/v1/wetting/simulations"
QUICK = {
    "layers": [{"catalog_id": "loam"}],
    "initial_suction_kpa": 100,
    "emitter": {"k": 2, "x": 0, "pressure_unit": "kPa"},
    "inlet_pressure_kpa": 100,
    "irrigation_h": 1,
    "grid_refinement": 0.5,
}


def ended(client, address):
    deadline = time.monotonic() + 200
    while (job := client.get(address).raise_for_status().json())["status"] in ("queued", "running"):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return job


def simulated(client, request):
    answer = client.post(SIMULATIONS, json=request)
    assert answer.status_code == 202, answer.text
    return ended(client, answer.headers["location"])


def opening_address(client, bench):
    """A workbench's example, once it has an answer."""
    if bench is not WETTING:
        return bench.path
    values = bench.form.from_request(
        {**bench.calculation.example, "simulation_id": simulated(client, bench.calculation.example)["id"]}
    )
    return f"{bench.path}?{bench.form.address(values)}"
