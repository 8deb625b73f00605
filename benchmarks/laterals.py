"""How fast laterals are solved and served: `uv run python -m benchmarks.laterals`.

Exits with 1 if the solver is under ten times as fast as EPANET's, or disagrees with it.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from fastapi.testclient import TestClient

from app.design.laterals.api import MAX_LENGTH, RUN_LENGTH
from app.design.laterals.pages import LATERAL
from app.design.subsurface.api import UNEVEN
from app.engine.pipes.network import Network
from benchmarks.timing import fresh_app, hardware, median_seconds, print_table
from tests.support.epanet import ALLOWED_HEAD_M, FRICTION_LAWS, EpanetModel, comparisons

LEAST_RATIO = 10


def against_epanet() -> bool:
    rows, met = [], True
    for law, friction in FRICTION_LAWS.items():
        level = comparisons(friction)[0]
        network = Network(level.tree)
        solve = partial(network.solve, level.inlet_head_m)
        with EpanetModel(network.tree, level.inlet_head_m) as model:
            ours, theirs = median_seconds(solve, model.solve, rounds=300, batch=10)
            difference = np.abs(solve().head - model.results()[0]).max()
        met &= bool(theirs / ours >= LEAST_RATIO and difference <= ALLOWED_HEAD_M[law])
        times = f"{1e6 * ours:.0f} µs", f"{1e6 * theirs:.0f} µs", f"{theirs / ours:.1f}"
        rows.append([law, level.outlet_count, *times, f"{1000 * difference:.2f} mm"])
    print_table(("Friction", "Outlets", "Gotejo", "EPANET", "Ratio", "Largest head difference"), rows)
    return met


def _request(client: TestClient, path: str, proof: str, **options: Any) -> Callable[[], None]:
    """`proof` is text that only a real answer holds, so that a quick refusal is never what is timed."""

    def send() -> None:
        response = client.post(path, **options)
        if response.status_code != 200 or proof not in response.text:
            raise RuntimeError(f"{path} answered {response.status_code}: {response.text[:300]}")

    return send


def on_the_server(client: TestClient) -> None:
    def update(**changes: Any) -> Callable[[], None]:
        form = LATERAL.form.from_request({**LATERAL.calculation.example, **changes})
        return _request(client, "/lateral", "outlets.csv", data=form, headers={"HX-Request": "true"})

    longest = _request(client, "/api/v1/laterals/max-length", '"binding', json=MAX_LENGTH["Stepwise"])
    (table_request,) = RUN_LENGTH.values()
    table = _request(client, "/api/v1/laterals/run-length-table", '"length_m"', json=table_request)
    draws = _request(client, "/api/v1/subsurface/monte-carlo", '"draws":1000', json=UNEVEN | {"length_m": 120})
    jobs = [
        ("Workbench update, the opening example (100 m)", update(), 50),
        ("Workbench update, the same at 400 m: fails, so remedies are sought", update(length_m=400), 50),
        ("Longest lateral", longest, 50),
        ("Run-length table, 5 slopes × 5 pressures", table, 1000),
        ("Monte Carlo, 1,000 draws of 400 buried outlets", draws, 1000),
    ]
    times = median_seconds(*(job for _, job, _ in jobs), rounds=25)
    rows = [[name, f"{1000 * time:.0f} ms", f"{aim:,} ms"] for (name, _, aim), time in zip(jobs, times, strict=True)]
    print_table(("Request", "Time", "Aim"), rows)


if __name__ == "__main__":
    print(hardware())
    fast_enough = against_epanet()
    with fresh_app() as app:
        on_the_server(app)
    sys.exit(0 if fast_enough else f"The solver must agree with EPANET's and be {LEAST_RATIO} times as fast.")
