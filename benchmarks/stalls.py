"""Slow callers against a real server on loopback, under a 3 GB cap: `uv run python -m benchmarks.stalls`.

It needs Linux, and takes about three minutes. Exits with 1 if /healthz or a small solve ever takes a second, if work
goes on long after its callers have left, or if any answer is not the one expected.
"""

import argparse
import asyncio
import json
import os
import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from urllib.parse import urlencode

import httpx
import numpy as np

from app.design.blocks.examples import DRIP
from app.design.blocks.pages import BLOCK
from app.design.subsurface.api import UNEVEN
from benchmarks.timing import hardware, print_table
from tests.support.designs import lateral_request
from tests.support.server import Server, running_server

CALLERS, CAP_BYTES, MOST_ANSWER_S, MOST_LINGERING_S = 20, 3 * 10**9, 1.0, 5.0
_CAPPED = f"import resource as r, app.cli; r.setrlimit(r.RLIMIT_AS, ({CAP_BYTES},) * 2); app.cli.main(['serve'])"


class Call(NamedTuple):
    """With no body, it is a GET."""

    address: str
    body: bytes = b""
    status: int = 200

    def options(self) -> dict:
        headers = {"Content-Type": "application/json", "Accept-Encoding": "identity"}
        return {"method": "POST" if self.body else "GET", "url": self.address, "content": self.body, "headers": headers}


def rest(path: str, body: object, status: int = 200) -> Call:
    return Call(f"/api/v1/{path}", json.dumps(body, separators=(",", ":")).encode(), status)


def with_profile(points: list[dict]) -> dict:
    request = lateral_request()
    return request | {"lateral": request["lateral"] | {"terrain": {"profile": points}}}


THIN = {"emitter": {"k": 0.005, "x": 0.5, "pressure_unit": "kPa"}, "pipe": {"inner_diameter_mm": 50}, "spacing_m": 0.1}
LONGEST = {"lateral": THIN, "outlet_count": 20_000, "inlet_pressure_kpa": 150}
MILLION = {
    "lateral": THIN,
    "manifold": {"pipe": {"inner_diameter_mm": 300}, "lateral_count": 1000, "spacing_m": 1},
    "outlets_per_lateral": 1000,
    "inlet_pressure_kpa": 150,
    "criteria": DRIP["criteria"],
}
_MILLION_QUERY, *_PINNED = (
    BLOCK.form.address(BLOCK.form.from_request(MILLION | {"inlet_pressure_kpa": kpa})) for kpa in range(150, 155)
)
_PINS = urlencode({"pin": _PINNED}, doseq=True)
_TABLE = {"slopes_percent": [*range(-5, 6)], "vary": "inlet_pressure_kpa", "values": [*range(100, 180, 10)]}
_TABLED = {"lateral": THIN, "criteria": {"max_flow_variation_percent": 10}, "table": _TABLE}

_POINTS = [{"distance_m": i / 100, "elevation_m": i % 7 / 1000} for i in range(200_000)]

HEALTH, SMALL = Call("/healthz"), rest("laterals/solve", lateral_request())
MISTYPED = rest("laterals/solve", with_profile([{"distance": i, "elevation": 1} for i in range(190_000)]), 422)
BATCH = rest("laterals/batch?outlets=true", {"requests": [LONGEST] * 25})
SLOW = {
    "Monte Carlo, 10 million outlets": rest("subsurface/monte-carlo", UNEVEN | {"length_m": 300, "draws": 10_000}),
    "A million emitters, each listed": rest("blocks/solve?outlets=true", MILLION),
    "A million emitters, for EPANET": rest("blocks/epanet", MILLION),
    "A million emitters, on the page with 4 pins": Call(f"/block?{_MILLION_QUERY}&{_PINS}"),
    "Batch of 500,000 outlets": BATCH,
    "Run-length table": rest("laterals/run-length-table", _TABLED),
    "Profile of 200,000 points": rest("laterals/solve?outlets=false", with_profile(_POINTS)),
    "PDF report": rest("laterals/report", lateral_request()),
    "6 MB profile with mistyped keys": MISTYPED,
}
ALONE = {
    "6 MB profile with mistyped keys": MISTYPED,
    "Batch of 500,000 outlets": BATCH,
    "A million emitters, each listed": SLOW["A million emitters, each listed"],
    "A million emitters, for EPANET": SLOW["A million emitters, for EPANET"],
    "A million emitters, as CSV": Call(f"/block/outlets.csv?{_MILLION_QUERY}"),
}


@contextmanager
def capped_server() -> Iterator[Server]:
    """The cap is on its address space, which is stricter than one on the memory that it uses."""
    with TemporaryDirectory() as folder, running_server(folder, (sys.executable, "-c", _CAPPED)) as server:
        with server.client() as http:
            http.request(**SMALL.options()).raise_for_status()
        yield server


def megabytes(server: Server, name: str) -> float:
    lines = Path(f"/proc/{server.process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(name)) * 1024 / 1e6


def seconds_until_idle(server: Server) -> float:
    def cpu_s() -> float:
        fields = Path(f"/proc/{server.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    start = time.perf_counter()
    while (waited := time.perf_counter() - start) < 2 * MOST_LINGERING_S:
        before = cpu_s()
        time.sleep(0.2)
        if cpu_s() - before < 0.025:
            break
    return waited


async def send(http: httpx.AsyncClient, call: Call) -> tuple[httpx.Response, int]:
    async with http.stream(**call.options()) as answer:
        return answer, sum([len(piece) async for piece in answer.aiter_raw()])


def client(server: Server, address: str = "127.0.0.1") -> httpx.AsyncClient:
    transport = httpx.AsyncHTTPTransport(local_address=address, verify=False)
    return httpx.AsyncClient(base_url=server.url, transport=transport, trust_env=False, timeout=120)


async def crowd(server: Server, call: Call, seconds: float) -> tuple[list[list[float]], Counter]:
    """The slow callers start together, half of them from the address of the small requests, and leave together."""
    statuses: Counter = Counter()

    async def slow_caller(number: int) -> None:
        async with client(server, f"127.0.0.{number + 1 if number % 2 else 1}") as http:
            while True:
                answer, _ = await send(http, call)
                statuses[answer.status_code] += 1
                await asyncio.sleep(float(answer.headers.get("Retry-After", 0)))

    def small_caller(small: Call) -> list[float]:
        times, end = [], time.perf_counter() + seconds
        with server.client() as http:
            while (start := time.perf_counter()) < end:
                http.request(**small.options()).raise_for_status()
                times.append(time.perf_counter() - start)
                time.sleep(0.05)
        return times

    callers = [asyncio.create_task(slow_caller(number)) for number in range(CALLERS)]
    times = await asyncio.gather(*(asyncio.to_thread(small_caller, each) for each in (HEALTH, SMALL)))
    for caller in callers:
        caller.cancel()
    ends = await asyncio.gather(*callers, return_exceptions=True)
    statuses.update(repr(end) for end in ends if not isinstance(end, asyncio.CancelledError))
    return times, statuses


def measure_crowd(name: str, call: Call, seconds: float, failures: list[str]) -> list[object]:
    with capped_server() as server:
        times, statuses = asyncio.run(crowd(server, call, seconds))
        lingered_s, peak = seconds_until_idle(server), megabytes(server, "VmHWM")
        if "Traceback" in (log := server.log.read_text()):
            failures.append(f"{name}: {log[log.rindex('Traceback') :][-1500:]}")
    if (worst := max(map(max, times))) >= MOST_ANSWER_S:
        failures.append(f"{name}: a small request took {worst:.2f} s")
    if lingered_s >= MOST_LINGERING_S:
        failures.append(f"{name}: the server worked on for {lingered_s:.1f} s")
    if unexpected := statuses.keys() - {call.status, 429, 503}:
        failures.append(f"{name}: answered {unexpected}")
    shown = [f"{1000 * np.median(each):.0f}, {1000 * max(each):.0f} ms" for each in times]
    return [name, *shown, statuses[call.status], statuses[429] + statuses[503], f"{peak:.0f} MB", f"{lingered_s:.1f} s"]


def measure_alone(name: str, call: Call, failures: list[str]) -> list[object]:
    async def once() -> tuple[httpx.Response, int]:
        async with client(server) as http:
            return await send(http, call)

    with capped_server() as server:
        before, start = megabytes(server, "VmRSS"), time.perf_counter()
        answer, size = asyncio.run(once())
        taken, peak = time.perf_counter() - start, megabytes(server, "VmHWM")
    if answer.status_code != call.status:
        failures.append(f"{name}: answered {answer.status_code}")
    return [name, f"{size / 1e6:.2f} MB", f"{taken:.2f} s", f"{peak:.0f} MB", f"{peak - before:.0f} MB"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=10, help="how long each crowd stays")
    parser.add_argument("--only", default="", help="measure only the requests with these words in their names")
    options = parser.parse_args()
    failed: list[str] = []
    print(hardware())
    print_table(
        ("20 callers ask for", "/healthz", "Small solve", "Answered", "Told to wait", "Peak memory", "Idle after"),
        [measure_crowd(name, call, options.seconds, failed) for name, call in SLOW.items() if options.only in name],
    )
    print_table(
        ("One request", "Answer", "Time", "Peak memory", "Above idle"),
        [measure_alone(name, call, failed) for name, call in ALONE.items() if options.only in name],
    )
    sys.exit("\n".join(failed) or 0)
