"""20 clients at once against a real server on loopback: `uv run python -m benchmarks.load`.

It runs on PostgreSQL too if GOTEJO_TEST_POSTGRES_URL is set. Exits with 1 if any request fails.
"""

import argparse
import random
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import httpx
import numpy as np

from app.design.laterals.pages import LATERAL
from benchmarks.installations import database_names, fresh_settings
from benchmarks.timing import hardware, print_table
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project
from tests.support.server import Server, running_server

CLIENTS = 20


class Client:
    """A person with a project of their own, who sends the next request as soon as the last is answered."""

    def __init__(self, server: Server, seed: int) -> None:
        self.person, self.http, self.random = server.add_person(), server.client(), random.Random(seed)
        self.http.headers.update(self.person.key_headers | self.person.browser_headers)
        self.design, self.revision = new_design(self.http, new_project(self.http)), 1
        self.times: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []

    def length_m(self) -> int:
        return self.random.randint(40, 120)

    def solve(self) -> httpx.Response:
        return self.http.post("/api/v1/laterals/solve", json=lateral_request(length_m=self.length_m()))

    def update(self) -> httpx.Response:
        form = LATERAL.form.from_request({**LATERAL.calculation.example, "length_m": self.length_m()})
        return self.http.post("/lateral", data=form, headers={"HX-Request": "true"})

    def list_projects(self) -> httpx.Response:
        return self.http.get("/projects")

    def list_emitters(self) -> httpx.Response:
        return self.http.get("/api/v1/catalog/emitters?limit=50")

    def save(self) -> httpx.Response:
        body = {"base_revision": self.revision, "inputs": lateral_request(length_m=self.length_m())}
        answer = self.http.post(f"/api/v1/designs/{self.design}/revisions", json=body)
        self.revision += answer.is_success
        return answer

    def run(self, until: float) -> None:
        while (start := time.perf_counter()) < until:
            name, send, proof = self.random.choice(REQUESTS)
            try:
                if proof not in send(self).raise_for_status().text:
                    self.errors.append(f"{name}: the answer lacks {proof}")
            except httpx.HTTPError as error:
                self.errors.append(f"{name}: {error!r}")
            self.times[name].append(time.perf_counter() - start)

    def check_saves(self) -> None:
        if (stored := self.http.get(f"/api/v1/designs/{self.design}").json()["revision"]) != self.revision:
            self.errors.append(f"{self.revision} saves were acknowledged, and {stored} are stored")
        self.http.close()


# The last of each is text that only a real answer holds.
REQUESTS: list[tuple[str, Callable[[Client], httpx.Response], str]] = [
    ("Solve over REST", Client.solve, '"outlets"'),
    ("Workbench update", Client.update, "outlets.csv"),
    ("Projects page", Client.list_projects, "North field"),
    ("50 emitters over REST", Client.list_emitters, '"maker"'),
    ("Save", Client.save, '"revision"'),
]


def measure(database: str, seconds: float, workers: int) -> list[str]:
    with (
        fresh_settings(database) as settings,
        running_server(settings.data_dir, database_url=settings.database_url, workers=workers) as server,
        ThreadPoolExecutor(CLIENTS) as pool,
    ):
        while server.log.read_text().count("startup complete") < workers:
            time.sleep(0.1)
        clients = [Client(server, seed) for seed in range(CLIENTS)]
        start = time.perf_counter()
        list(pool.map(Client.run, clients, [start + seconds] * CLIENTS))
        taken = time.perf_counter() - start
        list(pool.map(Client.check_saves, clients))
    times = {name: [each for client in clients for each in client.times[name]] for name, *_ in REQUESTS}
    times["All"] = [each for of_one_kind in times.values() for each in of_one_kind]
    errors = [error for client in clients for error in client.errors]
    print(f"\n{database}, --workers {workers}: {len(times['All']) / taken:.0f} requests/s, {len(errors)} errors")
    rows = [
        [name, len(each), *(f"{1000 * value:.0f} ms" for value in np.percentile(each, (50, 99)))]
        for name, each in times.items()
    ]
    print_table(("Request", "Count", "50th percentile", "99th percentile"), rows)
    return errors


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    print(hardware())
    failed = [error for name in database_names() for error in measure(name, options.seconds, options.workers)]
    sys.exit("\n".join(failed[:20]) or 0)
