"""A real server on a free loopback port."""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import httpx

from app.base.database import connect
from app.settings import Settings
from tests.support.people import add_person

GOTEJO = (sys.executable, "-m", "app")


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path
    environment: dict

    def add_person(self, role="designer"):
        url = self.environment.get("GOTEJO_DATABASE_URL")
        database = connect(Settings(data_dir=self.environment["GOTEJO_DATA_DIR"], database_url=url))
        try:
            return add_person(database, role)
        finally:
            database.dispose()

    def client(self, headers=None):
        return httpx.Client(base_url=self.url, headers=headers, trust_env=False, timeout=120)

    def wait_until_healthy(self):
        deadline = time.monotonic() + 240
        with self.client() as http:
            while self.process.poll() is None and time.monotonic() < deadline:
                with suppress(httpx.TransportError):
                    if http.get("/healthz").status_code == 200:
                        return
                time.sleep(0.05)
        raise AssertionError(f"The server did not start:\n{self.log.read_text()}")


def environment_for(folder, **settings):
    """This machine's variables, less any GOTEJO_* of the person running the tests."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("GOTEJO_")}
    ours = {f"GOTEJO_{name.upper()}": str(value) for name, value in settings.items() if value is not None}
    return kept | {"GOTEJO_DATA_DIR": str(folder)} | ours


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def gotejo(settings, *arguments, stdin=""):
    """Runs a command on an installation, in a process of its own."""
    environment = environment_for(settings.data_dir, database_url=settings.database_url)
    command = [*GOTEJO, *map(str, arguments)]
    return subprocess.run(command, env=environment, input=stdin, capture_output=True, text=True, timeout=240)


@contextmanager
def starting_server(folder, command=(*GOTEJO, "serve"), variables=None, **settings):
    """Does not wait for it to answer. `variables` are set on top of the settings."""
    port = free_port()
    environment = environment_for(folder, port=port, **settings) | (variables or {})
    log = Path(folder) / f"server-{port}.log"
    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT)
    try:
        yield Server(f"http://127.0.0.1:{port}", process, log, environment)
    finally:
        process.terminate()
        try:
            process.wait(15)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def running_server(*arguments, **options):
    with starting_server(*arguments, **options) as server:
        server.wait_until_healthy()
        yield server
