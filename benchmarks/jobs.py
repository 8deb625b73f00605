"""The workbench's response time while a simulation runs: `uv run python -m benchmarks.jobs`.

It runs on PostgreSQL too if GOTEJO_TEST_POSTGRES_URL is set. Exits with 1 if a request or a simulation fails.
"""

import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

import httpx
import numpy as np

from app.design.laterals.pages import LATERAL
from benchmarks.installations import database_names, fresh_settings
from benchmarks.timing import hardware, print_table
from tests.support.server import GOTEJO, Server, running_server

CASE = json.loads((Path(__file__).parents[1] / "tests/cases/wetting.json").read_text(encoding="utf-8"))[0]
FORM = LATERAL.form.from_request(LATERAL.calculation.example)
SAMPLES = 200


@contextmanager
def separate_worker(server: Server) -> Iterator[None]:
    with (
        server.log.open("a") as log,
        subprocess.Popen([*GOTEJO, "worker"], env=server.environment, stdout=log, stderr=log) as process,
    ):
        try:
            yield
        finally:
            process.terminate()


def update_s(http: httpx.Client) -> float:
    start = time.perf_counter()
    answer = http.post("/lateral", data=FORM, headers={"HX-Request": "true"})
    taken = time.perf_counter() - start
    if "outlets.csv" not in answer.raise_for_status().text:
        raise SystemExit("The workbench's answer holds no result.")
    return taken


def during_a_simulation(http: httpx.Client) -> tuple[float, list[float]]:
    """How long it was queued, and the time of each update that both began and ended while it ran."""
    address = http.post(CASE["route"], json=CASE["request"]).raise_for_status().headers["Location"]
    accepted = time.perf_counter()

    def state() -> dict[str, object]:
        return dict(http.get(address).raise_for_status().json())

    while state()["status"] == "queued":
        time.sleep(0.005)
    queued_s, times = time.perf_counter() - accepted, []
    while True:
        taken, after = update_s(http), state()
        if after["status"] == "done":
            return queued_s, times
        if after["status"] != "running":
            raise SystemExit(f"The simulation did not finish: {after}")
        times.append(taken)


def measure(database: str, *, separate: bool) -> list[str]:
    with (
        fresh_settings(database) as settings,
        running_server(settings.data_dir, database_url=settings.database_url, job_threads=int(not separate)) as server,
        separate_worker(server) if separate else nullcontext(),
        server.client() as http,
    ):
        during_a_simulation(http)  # loads the kernels
        idle, busy, waits = [], [], []
        while len(busy) < SAMPLES:
            idle += [update_s(http) for _ in range(10)]
            queued_s, times = during_a_simulation(http)
            waits.append(queued_s)
            busy += times
    return [
        database,
        "`gotejo worker`" if separate else "The server's own",
        *(", ".join(f"{1000 * value:.0f} ms" for value in np.percentile(each, (50, 95))) for each in (idle, busy)),
        f"{np.median(busy) / np.median(idle):.2f}",
        f"{1000 * np.median(waits):.0f} ms",
    ]


if __name__ == "__main__":
    print(hardware())
    print_table(
        ("Database", "Worker", "Idle: 50th, 95th", "Simulating: 50th, 95th", "Ratio of medians", "Wait to start"),
        [measure(name, separate=separate) for name in database_names() for separate in (False, True)],
    )
