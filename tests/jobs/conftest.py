from contextlib import ExitStack
from itertools import count

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import delete

from app.jobs.models import Job, Keeping
from app.jobs.worker import working
from app.main import create_app
from app.startup import JOBS
from tests.support.jobs import Jobs, scripted, worker_process


@pytest.fixture(autouse=True)
def scripted_kind(monkeypatch):
    monkeypatch.setitem(JOBS, "scripted", scripted)


@pytest.fixture(scope="session")
def app_with_no_worker(new_settings):
    with TestClient(create_app(new_settings().model_copy(update={"job_threads": 0, "job_patience_s": 1}))) as client:
        yield client


@pytest.fixture
def jobs(app_with_no_worker):
    """An installation with no jobs, and no worker until the test starts one."""
    jobs = Jobs(app_with_no_worker.app)
    with jobs.session() as session:
        session.execute(delete(Keeping))
        session.execute(delete(Job))
    jobs.app.state.job_queue.huey.flush()
    return jobs


@pytest.fixture
def worker(jobs):
    """`with worker(**settings)` runs one in this process."""
    return lambda **changes: working(jobs.database, jobs.settings.model_copy(update={"job_threads": 1} | changes), JOBS)


@pytest.fixture
def start_worker(tmp_path):
    """Starts `gotejo worker` in a process of its own."""
    numbers = count()
    with ExitStack() as processes:
        yield lambda settings: processes.enter_context(worker_process(settings, tmp_path / f"{next(numbers)}.log"))
