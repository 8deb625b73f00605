"""Real processes that share a database, and one that is killed."""

import itertools
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx
import pytest

from app.base.resources import PACKAGE
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project
from tests.support.server import GOTEJO, running_server, starting_server

# Imports take seconds and vary, so these wait for one another just before they open the database.
SERVE_WHEN_TOLD = """
import os, time
from pathlib import Path
from app.cli import main
Path(f"ready-{os.getpid()}").touch()
while len(list(Path().glob("ready-*"))) < 2:
    time.sleep(0.001)
main(["serve"])
"""


def save(http, design, base, length_m):
    body = {"base_revision": base, "inputs": lateral_request(length_m=length_m)}
    return http.post(f"/api/v1/designs/{design}/revisions", json=body)


def test_servers_that_start_together_on_an_empty_database_share_it(new_settings):
    settings, command = new_settings(), (sys.executable, "-c", SERVE_WHEN_TOLD)
    with ExitStack() as stack, ThreadPoolExecutor() as pool:
        servers = [
            stack.enter_context(starting_server(settings.data_dir, command, database_url=settings.database_url))
            for _ in range(2)
        ]
        for server in servers:
            server.wait_until_healthy()
        person = servers[0].add_person()
        one, other = (stack.enter_context(server.client(person.browser_headers)) for server in servers)
        soils = "/api/v1/catalog/soils"
        starter = (PACKAGE / "catalog" / "starter" / "soils.csv").read_text(encoding="utf-8").splitlines()[1:]
        assert one.get(soils).json() == other.get(soils).json()
        assert sorted(each["id"] for each in one.get(soils).json()["items"]) == sorted(
            line.split(",")[0] for line in starter
        )
        design = new_design(other, new_project(one))
        for base in range(1, 6):  # each time, exactly one of two rival saves wins
            answers = pool.map(save, (one, other), [design] * 2, [base] * 2, (10 + base, 50 + base))
            assert sorted(answer.status_code for answer in answers) == [201, 409]


def test_one_command_runs_several_workers(tmp_path):
    with running_server(tmp_path, (*GOTEJO, "serve", "--workers", "2")) as server:
        deadline = time.monotonic() + 120
        while server.log.read_text().count("startup complete") < 2 and time.monotonic() < deadline:
            time.sleep(0.05)
        log = server.log.read_text()
        assert len(set(re.findall(r"Started server process \[(\d+)\]", log))) == log.count("startup complete") == 2
    assert server.log.read_text().count("Finished server process") == 2


@pytest.mark.repeats
def test_every_acknowledged_save_outlasts_a_kill(new_settings):
    settings, acknowledged = new_settings(), []

    def keep_saving(http, design):
        with suppress(httpx.TransportError):
            for base in itertools.count(1):
                answer = save(http, design, base, 10 + base).raise_for_status().json()
                acknowledged.append((design, answer["revision"], 10 + base))

    with running_server(settings.data_dir, database_url=settings.database_url) as server:
        key = server.add_person().key_headers
        with server.client(key) as http, ThreadPoolExecutor(6) as pool:
            designs = [new_design(http, new_project(http)) for _ in range(6)]
            streams = [pool.submit(keep_saving, http, design) for design in designs]
            while len(acknowledged) < 60 and not any(stream.done() for stream in streams):
                time.sleep(0.002)
            server.process.kill()
        assert [stream.result() for stream in streams] == [None] * 6
        assert server.process.wait() != 0
    assert len(acknowledged) >= 60

    with running_server(settings.data_dir, database_url=settings.database_url) as server, server.client(key) as http:
        for design, number, length_m in acknowledged:
            stored = http.get(f"/api/v1/designs/{design}/revisions/{number}").raise_for_status().json()
            assert stored["inputs"] == lateral_request(length_m=length_m)
        for design in {design for design, *_ in acknowledged}:  # a save that was cut short is whole or absent
            latest = http.get(f"/api/v1/designs/{design}").raise_for_status().json()["revision"]
            assert save(http, design, latest, 5).status_code == 201
