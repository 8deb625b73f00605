"""A cheap kind of job that does as its payload says, and `gotejo worker` processes that know it."""

import multiprocessing
import os
import random
import signal
import time
from contextlib import contextmanager
from pathlib import Path

from fastapi import Request
from sqlalchemy.orm import Session

from app import cli
from app.base.faults import AT_MOST, Fault, Refusal
from app.base.units import Quantity, Unit
from app.jobs import service
from app.jobs.models import Job
from app.startup import JOBS
from tests.support.server import environment_for

TOO_DEEP = Fault("too_deep", AT_MOST, "depth_m", 7.5, 3.0, Quantity(Unit("m", 1), Unit("ft", 1, 0.3048)))


def scripted(payload, progress):
    """With a `folder`, it notes its process in `runs`, and waits for a file named `go` or named after its process."""
    if "folder" in payload:
        folder = Path(payload["folder"])
        with (folder / "runs").open("a") as runs:
            print(os.getpid(), file=runs)
        try:
            while not ((folder / "go").exists() or (folder / str(os.getpid())).exists()):
                if not payload.get("silent"):
                    progress(0.4)
                time.sleep(0.005)
        finally:
            (folder / "left").touch()
    if payload.get("then") == "die":
        os.kill(os.getpid(), signal.SIGKILL)
    if payload.get("then") == "refuse":
        raise Refusal(TOO_DEEP)
    if payload.get("then") == "crash":
        raise RuntimeError("a detail for the log alone")
    noise = random.Random(1).randbytes(payload.get("noise_bytes", 0)).hex()
    return {"process": os.getpid(), "echo": payload.get("echo"), "noise": noise}


def runs_in(folder):
    """The process of each run so far."""
    file = folder / "runs"
    return [int(line) for line in file.read_text().split()] if file.exists() else []


def until(condition, patience_s=60):
    deadline = time.monotonic() + patience_s
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "It did not happen."
        time.sleep(0.01)
    return outcome


class Jobs:
    """Calls the service as a request would, with a transaction for each call."""

    def __init__(self, app):
        self.app, self.database, self.settings = app, app.state.engine, app.state.settings

    @contextmanager
    def session(self):
        with Session(self.database, expire_on_commit=False) as session, session.begin():
            yield session

    def request(self, address="192.0.2.1"):
        return Request({"type": "http", "app": self.app, "client": (address, 1)})

    def submit(self, account=None, address="192.0.2.1", folder=None, **payload):
        payload |= {"folder": str(folder)} if folder else {}
        with self.session() as session:
            return service.submit(session, self.request(address), account, "scripted", payload).id

    def find(self, account, job_id, project_id=None):
        with self.session() as session:
            return service.find(session, account, job_id, project_id)

    def keep(self, account, job_id, project_id):
        with self.session() as session:
            service.keep(session, account, job_id, project_id)

    def cancel(self, account, job_id):
        with self.session() as session:
            service.cancel(session, account, job := session.get(Job, job_id))
            return job

    def row(self, job_id):
        with self.session() as session:
            return session.get(Job, job_id)

    def result(self, job_id):
        with self.session() as session:
            return service.result_of(session.get(Job, job_id))

    def ended(self, job_id):
        return until(lambda: (job := self.row(job_id)).status not in ("queued", "running") and job)


def _work(environment, log):
    os.environ.clear()
    os.environ.update(environment)
    with log.open("a") as output:
        os.dup2(output.fileno(), 1)
        os.dup2(output.fileno(), 2)
    JOBS["scripted"] = scripted
    cli.main(["worker"])


@contextmanager
def worker_process(settings, log):
    """Forked from a process that has done the imports, which take seconds. It has `log`, and may still be starting."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["app.cli", "httpx"])
    environment = environment_for(settings.data_dir, **settings.model_dump(exclude={"data_dir"}))
    log.touch()
    process = context.Process(target=_work, args=(environment, log))
    process.log = log
    process.start()
    try:
        yield process
    finally:
        process.kill()
        process.join()
