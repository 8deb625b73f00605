"""How long a wetting simulation takes: `uv run python -m benchmarks.wetting`."""

from functools import partial
from typing import Any

from fastapi.testclient import TestClient

from app import engine
from app.design.wetting.preparing import irrigation_of
from app.design.wetting.schemas import WettingRequest
from benchmarks.timing import fresh_app, hardware, median_seconds, print_table
from tests.support.cases import CASES
from tests.support.wetting import QUICK, simulated


def first_case(client: TestClient) -> None:
    request = next(case.request for case in CASES if case.file == "wetting")
    solve = partial(engine.simulate_wetting, irrigation_of(WettingRequest.model_validate(request)))
    times = median_seconds(solve, partial(simulated, client, request), rounds=7)
    names = "The solver, one run", "From the POST to the result, with the runs for backpressure and spacing"
    print_table(
        ("TalDrip at 0.20 m in Yolo loam for 3 h", "Time"),
        [[name, f"{time:.2f} s"] for name, time in zip(names, times, strict=True)],
    )


def textures(client: TestClient) -> None:
    rows = []
    for soil in client.get("/api/v1/catalog/soils").json()["items"]:
        if soil["id"].startswith("yolo"):
            continue
        layer = {name: soil[name] for name in ("theta_r", "theta_s", "alpha_per_cm", "n", "ks_cm_per_h")}
        runs = []
        for suction, flow, depth in (1500, 8, 0), (1500, 8, 0.2), (10, 0.5, 0), (10, 0.5, 0.2):
            request: dict[str, Any] = QUICK | {
                "layers": [layer],
                "irrigation_h": 6,
                "duration_h": 24,
                "grid_refinement": 1,
            }
            request |= {"initial_suction_kpa": suction, "depth_m": depth, "cavity_radius_mm": 4.8}
            request["emitter"] = {"k": flow / 10, "x": 0.5, "pressure_unit": "kPa"}
            runs.append(partial(engine.simulate_wetting, irrigation_of(WettingRequest.model_validate(request))))
        rows.append([soil["name"], *(f"{time:.2f} s" for time in median_seconds(*runs, rounds=1))])
    print_table(
        ("Soil", "Dry, 8 L/h, surface", "Dry, 8 L/h, buried", "Wet, 0.5 L/h, surface", "Wet, 0.5 L/h, buried"), rows
    )


if __name__ == "__main__":
    print(hardware())
    with fresh_app() as app:
        first_case(app)
        textures(app)
