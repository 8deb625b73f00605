"""How fast systems are solved and sized: `uv run python -m benchmarks.systems`.

Exits with 1 if a shift of 200,000 emitters is solved under 15 times as fast as by EPANET, or if the heads disagree.
"""

import random
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from app.engine.systems.draws import BlockDraw
from app.engine.systems.solving import solve_system
from app.engine.systems.system import System
from benchmarks.timing import fresh_app, hardware, median_seconds, print_table
from tests.support.epanet import toolkit
from tests.support.systems import ALLOWED_HEAD_M, block, curve, demand, main, solved, system, write_inp

LEAST_RATIO = 15
# Of the 20 valves: how many regulate, and the pump's head in m. The least of these starves some regulators.
SHIFTS = {
    "All regulators hold": (20, 52),
    "Some are starved": (20, 35),
    "Half are open valves": (10, 35),
    "All open": (0, 35),
}


def large_shift(regulators: int, head_m: float) -> dict[str, Any]:
    """Twenty blocks of 10,000 emitters, no two alike, so that none is solved for another."""
    rng, levels, pipes, valves = random.Random(1), {"P": 100.0}, [], []
    for number in range(20):
        node, feeder = f"N{number}", f"N{number - 2}" if number > 1 else "P"
        levels[node] = 100 + rng.uniform(0, 14)
        pipes.append(main(feeder, node, 130, 230 - 14 * (number // 2), minor_loss_k=1))
        fed = block(40, 250, 1.6, (rng.uniform(-1, 1), rng.uniform(-1, 1)), inlet_pressure_kpa=130)
        setting = {"set_pressure_kpa": 130} if number < regulators else {}
        valves.append({"id": f"V{number}", "node": node, "block": fed, "kv_m3_per_h": 50} | setting)
    pump = {"model": "curve", "curve": curve(340, head_m)}
    return system({"water_level_m": 98, "pump": pump, "head_unit": [{"kv_m3_per_h": 700}]}, levels, pipes, valves)


def from_cold(known: System) -> object:
    """With nothing known of any block."""
    fresh = (replace(each, feeds=BlockDraw(each.feeds.layout)) for each in known.valves)
    return solve_system(replace(known, valves=tuple(fresh)))


def _cores_used(job: Any) -> float:
    start, used = time.perf_counter(), time.process_time()
    for _ in range(20):
        job()
    return (time.process_time() - used) / (time.perf_counter() - start)


def against_epanet(client: Any, folder: Path) -> bool:
    rows, met, en = [], True, toolkit()
    for name, figures in SHIFTS.items():
        result = solved(body := large_shift(*figures))
        names, ours, _ = write_inp(result, result.solutions[0], folder / "shift.inp")
        en.open(project := en.createproject(), str(folder / "shift.inp"), str(folder / "shift.rpt"), "")
        en.openH(project)

        def theirs(project: Any = project) -> None:
            en.initH(project, en.INITFLOW)
            en.runH(project)

        theirs()
        heads = [en.getnodevalue(project, en.getnodeindex(project, each), en.PRESSURE) for each in names]
        en.setoption(project, en.FLOWCHANGE, 0)  # it is timed with its own defaults, which stop sooner than the file's
        en.setoption(project, en.MAXCHECK, 10)
        solve = partial(from_cold, result.prepared.system)
        calls = (partial(client.post, f"/api/v1/systems/solve?brief={each}", json=body) for each in (True, False))
        times = median_seconds(theirs, solve, *calls, rounds=7)
        difference, trials = np.abs(ours - heads).max(), en.getstatistic(project, en.ITERATIONS)
        en.deleteproject(project)
        met &= bool(times[0] / times[1] >= LEAST_RATIO and difference <= ALLOWED_HEAD_M)
        shown, starved = (
            [f"{1000 * each:,.0f} ms" for each in times],
            sum(it.is_starved for it in result.solutions[0].valves),
        )
        ratio, cores = f"{times[0] / times[1]:.0f}", f"{_cores_used(solve):.1f}"
        rows.append(
            [
                name,
                starved,
                f"{shown[0]}, {trials:.0f} trials",
                shown[1],
                ratio,
                cores,
                *shown[2:],
                f"{1000 * difference:.1f} mm",
            ]
        )
    headings = (
        "Starved",
        "EPANET",
        "Solver",
        "Ratio",
        "Cores used",
        "Request, brief",
        "With bad days",
        "Largest head difference",
    )
    print_table(("Valves", *headings), rows)
    return met


def many_pipes(**design: Any) -> dict[str, Any]:
    """200 mains on rolling ground, with a demand at every other node, in 10 shifts."""
    rng, levels, pipes = random.Random(2), {"N0": 100.0}, []
    for number in range(1, 201):
        feeder = f"N{rng.randrange(max(number - 12, 0), number)}"
        levels[f"N{number}"] = min(max(levels[feeder] + rng.uniform(-3, 3), 85), 120)
        pipes.append(main(feeder, f"N{number}", round(rng.uniform(40, 160))))
    valves = [demand(f"V{at}", f"N{at}", rng.uniform(4, 12), 130, kv_m3_per_h=50) for at in range(2, 201, 2)]
    shifts = [[each["id"] for each in valves[first::10]] for first in range(10)]
    design = {
        "pipe_standard": "ISO 1452 PVC-U",
        "economics": {"energy_price_per_kwh": 0.15},
        "skip_pumps": True,
    } | design
    pump = {"model": "least_head", "variable_speed": True}
    return system({"water_level_m": 98, "pump": pump}, levels, pipes, valves, shifts, design=design)


def sizing(client: Any) -> None:
    rows = []
    for name, design in (
        ("One standard, 66 sizes and classes", {}),
        ("The cheapest of the catalog's standards", {"pipe_standard": None}),
        ("One standard, and the shifts grouped anew", {"regroup": True}),
        ("One standard, and the pumps ranked", {"skip_pumps": False}),
    ):
        call = partial(client.post, "/api/v1/systems/design?brief=true", json=many_pipes(**design))
        answer, (seconds,) = call().raise_for_status().json(), median_seconds(call, rounds=3)
        if not answer["verdict"]["passes"]:
            raise RuntimeError(answer["message"])
        rows.append([name, f"{seconds:.2f} s", f"{answer['cost']['over_least_percent']:.2f}%"])
    print_table(("200 pipes in 10 shifts", "Time", "Over the least cost, at most"), rows)


if __name__ == "__main__":
    print(hardware())
    with tempfile.TemporaryDirectory() as scratch, fresh_app() as app:
        holds = against_epanet(app, Path(scratch))
        sizing(app)
    sys.exit(0 if holds else "A target was missed: see this file's first lines.")
