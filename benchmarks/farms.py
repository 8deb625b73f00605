"""How fast farms are solved over HTTP, and in how much memory: `uv run python -m benchmarks.farms`.

Exits with 1 if a million emitters are solved under 5 times as fast as by EPANET's solver alone, if the flows disagree,
or if the server takes 2 GB. Memory is read on Linux only.
"""

import itertools
import json
import math
import random
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import httpx

from benchmarks.timing import hardware, median_seconds, print_table
from tests.support import farms
from tests.support.epanet import toolkit
from tests.support.server import running_server

LEAST_RATIO, MOST_BYTES = 5, 2 * 10**9
Body = dict[str, Any]
_WIDE_M, _LONG_M = 100, 200  # of a block of about 20,000 emitters
_ROUNDS = itertools.count(1)


def estate(across: int, along: int) -> Body:
    """Blocks on rolling ground, with bent manifolds and wavy edges so that no two are alike. Nothing is sized."""
    rng, east, north = random.Random(1), across * _WIDE_M, along * _LONG_M
    edges = [[(x, y + rng.uniform(-6, 6)) for x in range(0, east + 1, 50)] for y in (0, north)]
    blocks, mains = [], [farms.main("Trunk", (0, -20), (0, north - _LONG_M / 2))]
    for line in range(along):
        valves = [(x, (line + 0.5) * _LONG_M + rng.uniform(-8, 8) * (x > 0)) for x in range(0, east + 1, _WIDE_M)]
        mains.append(farms.main(f"M{line}", *valves[:-1]))
        for at, (start, end) in enumerate(itertools.pairwise(valves)):
            bend = start[0] + 50, start[1] + rng.uniform(-9, 9)
            blocks.append(farms.block(f"V{line}-{at}", start, bend, end))
    steps = [range(-40, size + 41, 20) for size in (east, north)]
    levels = [
        [round(100 + 0.004 * y + 0.4 * math.sin(x / 90) * math.cos(y / 130), 2) for x in steps[0]] for y in steps[1]
    ]
    ground = {"grid": {"origin": [-40, -40], "step": [20, 20], "elevations_m": levels}}
    wide = [farms.pipe(each) | {"price_per_m": each**2 / 900} for each in (570, 720, 900)]
    field = farms.field(edges[0] + edges[1][::-1])
    criteria = {"max_flow_variation_percent": 15, "min_pressure_kpa": 90}
    design = {"candidates": farms.CANDIDATES + wide}
    return farms.farm(
        [field], blocks, mains, (0, -20), {"hours_per_day": 21}, ground=ground, design=design, criteria=criteria
    )


def anew(farm: Body) -> Body:
    """On ground a micrometre higher at one corner, so that the server remembers nothing of it."""
    first, *rest = farm["ground"]["grid"]["elevations_m"]
    levels = [[first[0] + 1e-6 * next(_ROUNDS), *first[1:]], *rest]
    return farm | {"ground": {"grid": farm["ground"]["grid"] | {"elevations_m": levels}}}


def edited(farm: Body) -> Body:
    """With one regulator set a little higher."""
    first, *rest = farm["blocks"]
    return farm | {"blocks": [first | {"set_pressure_kpa": first["set_pressure_kpa"] + 0.01 * next(_ROUNDS)}, *rest]}


def solved(http: httpx.Client, farm: Body) -> Body:
    answer: Body = http.post("/api/v1/farms/solve", json=farm).raise_for_status().json()
    if not answer["verdict"]["passes"]:
        raise RuntimeError(answer["verdict"]["message"])
    return answer


def _by_epanet(http: httpx.Client, farm: Body, answer: Body, folder: Path) -> tuple[Callable[[], None], float]:
    """Its solver on every shift, with its own defaults; and its greatest difference from our flows."""
    en, projects, difference = toolkit(), [], 0.0
    for shift in answer["shifts"]:
        text = http.post("/api/v1/farms/epanet", params={"shift": shift["id"]}, json=farm).raise_for_status().content
        (path := folder / f"{shift['id']}.inp").write_bytes(text)
        en.open(project := en.createproject(), str(path), str(path.with_suffix(".rpt")), "")
        en.openH(project)
        en.initH(project, en.INITFLOW)
        en.runH(project)
        flow = -3.6 * en.getnodevalue(project, en.getcount(project, en.NODECOUNT), en.DEMAND)
        difference = max(difference, abs(flow / shift["flow_m3_per_h"] - 1))
        en.setoption(project, en.FLOWCHANGE, 0)
        en.setoption(project, en.MAXCHECK, 10)
        projects.append(project)

    def run() -> None:
        for each in projects:
            en.initH(each, en.INITFLOW)
            en.runH(each)

    return run, difference


def against_epanet(folder: Path) -> bool:
    with running_server(folder) as server, server.client() as http:
        http.timeout, blank = httpx.Timeout(120), estate(5, 10)
        answer = solved(http, sized := farms.with_all_kept(blank, solved(http, blank)))
        theirs, difference = _by_epanet(http, sized, answer, folder)
        cases = {
            "Every size and setting given": lambda: solved(http, anew(sized)),
            "Sizes, settings and shifts all chosen for you": lambda: solved(http, anew(blank)),
        }
        times = median_seconds(theirs, *cases.values(), rounds=7)
        times += median_seconds(lambda: solved(http, edited(sized)), rounds=7)
    rows = [
        [name, f"{1000 * each:,.0f} ms", f"{times[0] / each:.1f}"]
        for name, each in zip(["EPANET's solver alone", *cases, "After one block is edited"], times, strict=True)
    ]
    counts = answer["summary"]["outlet_count"], len(answer["blocks"]), len(answer["shifts"])
    print_table(("{:,} emitters, {} blocks, {} shifts".format(*counts), "Time", "Ratio"), rows)
    print(f"\nThe shifts' flows differ from EPANET's by up to {100 * difference:.4f}%.")
    return times[0] / times[1] >= LEAST_RATIO and difference < 1e-3


def with_open_valves(folder: Path) -> bool:
    """EPANET then needs fewer trials, and each block is solved more often."""
    with running_server(folder) as server, server.client() as http:
        blank = estate(5, 10)
        blank["blocks"] = [each | {"regulating": False} for each in blank["blocks"]]
        answer = solved(http, sized := farms.with_all_kept(blank, solved(http, blank)))
        theirs, difference = _by_epanet(http, sized, answer, folder)
        times = median_seconds(theirs, lambda: solved(http, anew(sized)), rounds=7)
    row = [*(f"{1000 * each:,.0f} ms" for each in times), f"{times[0] / times[1]:.1f}", f"{100 * difference:.4f}%"]
    print_table(("With no regulators: EPANET", "Every size given", "Ratio", "Difference in flow"), [row])
    return times[0] / times[1] >= LEAST_RATIO and difference < 1e-3


def _peak_bytes(pid: int) -> int:
    status = Path(f"/proc/{pid}/status")
    lines = status.read_text().splitlines() if status.exists() else []
    return next((1024 * int(each.split()[1]) for each in lines if each.startswith("VmHWM")), 0)


def growth(folder: Path) -> bool:
    """Each size in a server of its own, as a peak of memory cannot be reset."""
    rows, peak = [], 0
    for across, along in (2, 3), (5, 10), (10, 12), (13, 19):
        with running_server(folder) as server, server.client() as http:
            http.timeout, blank = httpx.Timeout(120), estate(across, along)
            answer = solved(http, blank)
            sized, count = farms.with_all_kept(blank, answer), answer["summary"]["outlet_count"]
            times = median_seconds(
                *(lambda it=it, http=http: solved(http, anew(it)) for it in (sized, blank)), rounds=3
            )
            peak = _peak_bytes(server.process.pid)
            shown = (f"{each:.2f} s, {1e9 * each / count:.0f} ns each" for each in times)
            rows.append([f"{count:,}", *shown, f"{peak / 1e6:,.0f} MB"])
            if across == 13:
                body, start = json.dumps(estate(20, 20)), time.perf_counter()
                refusal = http.post("/api/v1/farms/solve", content=body, headers={"Content-Type": "application/json"})
                rows.append(
                    [
                        f"{refusal.json()['errors'][0]['value']:,}",
                        f"Refused in {time.perf_counter() - start:.2f} s",
                        "",
                        "",
                    ]
                )
    print_table(("Emitters", "All given", "All chosen for you", "The server's peak memory"), rows)
    return peak < MOST_BYTES


if __name__ == "__main__":
    print(hardware())
    with tempfile.TemporaryDirectory() as scratch:
        holds = against_epanet(Path(scratch)), with_open_valves(Path(scratch)), growth(Path(scratch))
    sys.exit(0 if all(holds) else "A target was missed: see this file's first lines.")
