"""How fast blocks are solved and served: `uv run python -m benchmarks.blocks [EMITTERS...]`.

Exits with 1 if, at 100,000 emitters, the solver is under 25 times as fast as EPANET's or the HTTP call under 10 times;
if the heads disagree; or if a million emitters take over 500 MB.
"""

import sys
import tempfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.blocks import service
from app.design.blocks.schemas import BlockRequest
from benchmarks.timing import hardware, median_seconds, print_table
from tests.support.epanet import ALLOWED_HEAD_M, EpanetModel
from tests.support.server import running_server

# Rows, outlets on each, and the manifold's bore in mm, which keeps its velocity near 2 m/s.
SIZES = {10_000: (25, 400, 55), 100_000: (250, 400, 160), 1_000_000: (2500, 400, 560)}
LAWS = {
    "Hazen-Williams": {"model": "hazen_williams", "c": 140},
    "Darcy-Weisbach": {"model": "swamee_jain", "roughness_mm": 0.0015},
}
LEAST_RATIOS, MOST_MB = (25, 10), 500


def block_request(emitters: int, law: str = "Hazen-Williams") -> dict[str, Any]:
    rows, outlets, bore = SIZES[emitters]
    emitter = {"k": 0.555, "x": 0.46, "pressure_unit": "m", "local_loss": {"model": "coefficient", "k": 0.15}}
    lateral = {"pipe": {"inner_diameter_mm": 15.8}, "emitter": emitter, "spacing_m": 0.3}
    manifold = {"pipe": {"inner_diameter_mm": bore}, "lateral_count": rows, "spacing_m": 1.5}
    return {
        "lateral": lateral | {"friction": LAWS[law], "terrain": {"slope_percent": 0.5}},
        "manifold": manifold | {"friction": LAWS[law], "terrain": {"slope_percent": -0.2}},
        "outlets_per_lateral": outlets,
        "inlet_pressure_kpa": 140,
        "criteria": {"max_flow_variation_percent": 25},
    }


def _post(http: Any, route: str, body: dict[str, Any]) -> Any:
    return http.post(f"/api/v1/blocks/{route}", json=body, timeout=120).raise_for_status()


def against_epanet(http: Any, sizes: list[int]) -> bool:
    rows, met = [], True
    for emitters, law in ((emitters, law) for law in LAWS for emitters in sizes):
        body = block_request(emitters, law)
        solution = service.solve_only(BlockRequest.model_validate(body), Catalog(None), Voice()).solution
        solve = partial(solution.layout.network.solve, solution.inlet_head_m)
        with EpanetModel(solution.layout.tree, solution.inlet_head_m) as model:
            call, rounds = partial(_post, http, "solve", body), 3 if emitters > 500_000 else 15
            ours, served, theirs = median_seconds(solve, call, model.solve, rounds=rounds)
            difference = np.abs(solve().head - model.results()[0]).max()
        met &= bool(difference <= ALLOWED_HEAD_M[law])
        met &= emitters != 100_000 or (theirs / ours >= LEAST_RATIOS[0] and theirs / served >= LEAST_RATIOS[1])
        times = (f"{1000 * each:,.1f} ms" for each in (theirs, ours, served))
        ratios = f"{theirs / ours:.0f}", f"{theirs / served:.0f}"
        rows.append([law, f"{emitters:,}", *times, *ratios, f"{1000 * difference:.2f} mm"])
    headings = "EPANET", "Solver", "HTTP call", "Solver's ratio", "HTTP call's ratio", "Largest head difference"
    print_table(("Friction", "Emitters", *headings), rows)
    return met


def _memory_mb(pid: int, name: str) -> float:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(name)) / 1024


def memory(http: Any, pid: int, sizes: list[int]) -> bool:
    """Of a fresh server, as the sizes grow."""
    rows = [["At rest", f"{_memory_mb(pid, 'VmRSS'):.0f} MB"]]
    for emitters in sizes:
        _post(http, "solve", block_request(emitters))
        rows.append([f"{emitters:,} emitters", f"{_memory_mb(pid, 'VmHWM'):.0f} MB"])
    print_table(("The whole server", "Peak memory"), rows)
    return _memory_mb(pid, "VmHWM") < MOST_MB


def designing(http: Any) -> None:
    rows = []
    for emitters in 10_000, 100_000:
        body = block_request(emitters) | {"design": {"pipe_standard": "ISO 1452 PVC-U"}}
        if not _post(http, "design", body).json()["proposal"]:
            raise RuntimeError("nothing was proposed")
        (seconds,) = median_seconds(partial(_post, http, "design", body), rounds=3)
        rows.append([f"{emitters:,} emitters in {SIZES[emitters][0]} rows", f"{seconds:.2f} s"])
    print_table(("Design it for me", "Time"), rows)


if __name__ == "__main__":
    print(hardware())
    wanted = [int(each) for each in sys.argv[1:]] or list(SIZES)
    with tempfile.TemporaryDirectory() as folder, running_server(Path(folder)) as server, server.client() as client:
        holds = memory(client, server.process.pid, wanted) & against_epanet(client, wanted)
        designing(client)
    sys.exit(0 if holds else "A target was missed: see this file's first lines.")
