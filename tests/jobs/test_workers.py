"""`gotejo worker` in processes of its own, which are killed, frozen and raced."""

import os
import re
import signal

import pytest
from fastapi.testclient import TestClient

from app.base.voice import Voice
from app.commands import backups
from app.jobs import service
from app.jobs.rescue import MOST_ATTEMPTS
from app.main import create_app
from app.settings import Settings
from tests.support.jobs import Jobs, runs_in, until


def test_a_killed_workers_job_completes(jobs, start_worker, tmp_path):
    job, doomed = jobs.submit(folder=tmp_path), start_worker(jobs.settings)
    until(lambda: runs_in(tmp_path))
    doomed.kill()
    doomed.join()
    assert jobs.row(job).status == "running"
    (tmp_path / "go").touch()
    heir = start_worker(jobs.settings)
    assert (jobs.ended(job).status, jobs.row(job).attempts) == ("done", 2)
    assert (runs_in(tmp_path), jobs.result(job)["process"]) == ([doomed.pid, heir.pid], heir.pid)


def test_a_job_that_kills_every_worker_is_given_up(jobs, start_worker):
    job, workers = jobs.submit(then="die"), [start_worker(jobs.settings) for _ in range(MOST_ATTEMPTS + 1)]
    job = jobs.ended(job)
    assert (job.status, job.attempts) == ("failed", MOST_ATTEMPTS)
    assert "started 3 times" in service.refusal_of(job).faults[0].message(Voice())
    (survivor,) = (each for each in workers if each.is_alive())
    assert jobs.result(jobs.ended(jobs.submit()).id)["process"] == survivor.pid


def test_a_worker_that_is_told_to_stop_hands_its_job_back(jobs, start_worker, tmp_path):
    job, worker = jobs.submit(folder=tmp_path), start_worker(jobs.settings)
    until(lambda: runs_in(tmp_path) and "Waiting for jobs" in worker.log.read_text())
    worker.terminate()
    worker.join()
    assert (worker.exitcode, jobs.row(job).status, jobs.row(job).attempts) == (0, "queued", 0)


def test_the_jobs_under_way_in_a_backup_finish_after_a_restore(tmp_path):
    first, second = (Settings(data_dir=tmp_path / name, database_url=None, job_patience_s=1) for name in "ab")
    with TestClient(create_app(first)) as client:
        jobs = Jobs(client.app)
        under_way = jobs.submit(folder=tmp_path), jobs.submit()
        until(lambda: runs_in(tmp_path))
        backups.back_up(first, tmp_path / "backup")
    (tmp_path / "go").touch()
    with TestClient(create_app(second)) as client:
        backups.restore(second, tmp_path / "backup")
        ended = map(Jobs(client.app).ended, under_way)
        assert [(job.status, job.attempts) for job in ended] == [("done", 2), ("done", 1)]


@pytest.fixture
def on_postgres(postgres_url, tmp_path):
    settings = Settings(data_dir=tmp_path, database_url=postgres_url, job_threads=0, job_patience_s=1, jobs_per_user=99)
    with TestClient(create_app(settings)) as client:
        yield Jobs(client.app)


def finished_by(*workers):
    return sorted(job for each in workers for job in re.findall(r"Job (\w+) ended as done", each.log.read_text()))


def test_two_workers_on_postgresql_run_each_job_once(on_postgres, start_worker, tmp_path):
    jobs, queue = on_postgres, on_postgres.app.state.job_queue
    submitted = sorted(jobs.submit(folder=tmp_path) for _ in range(30))
    for job in submitted:  # each is in the queue twice running, so that both workers reach for it
        queue.send(job, jobs.row(job).created_at)
    workers = [start_worker(jobs.settings.model_copy(update={"job_patience_s": 30})) for _ in range(2)]
    until(lambda: len(runs_in(tmp_path)) == 2)
    (tmp_path / "go").touch()
    until(lambda: not queue.waiting() and len(finished_by(*workers)) >= 30)
    assert finished_by(*workers) == submitted
    assert {(job.status, job.attempts) for job in map(jobs.row, submitted)} == {("done", 1)}
    assert (len(runs_in(tmp_path)), set(runs_in(tmp_path))) == (30, {each.pid for each in workers})


def test_a_worker_starts_on_postgresql_while_another_is_frozen_in_sending_a_job(on_postgres, start_worker):
    with on_postgres.database.begin() as frozen:
        frozen.exec_driver_sql("LOCK TABLE huey_task IN ROW EXCLUSIVE MODE")  # as an insert does, until its commit
        job, worker = on_postgres.submit(), start_worker(on_postgres.settings)
        assert on_postgres.result(on_postgres.ended(job).id)["process"] == worker.pid


@pytest.mark.parametrize("wakes", ["while the other runs it", "after the other has finished it"])
def test_a_frozen_worker_on_postgresql_cannot_finish_a_job_that_it_lost(on_postgres, start_worker, tmp_path, wakes):
    jobs = on_postgres
    job, frozen = jobs.submit(folder=tmp_path, silent=True), start_worker(jobs.settings)
    until(lambda: runs_in(tmp_path))
    os.kill(frozen.pid, signal.SIGSTOP)
    other = start_worker(jobs.settings)
    until(lambda: runs_in(tmp_path) == [frozen.pid, other.pid])
    if wakes.startswith("after"):
        (tmp_path / "go").touch()
        jobs.ended(job)
    (tmp_path / str(frozen.pid)).touch()  # it never calls `progress`, so it does reach the final write
    os.kill(frozen.pid, signal.SIGCONT)
    until(lambda: re.search("dropped|ended as", frozen.log.read_text()))
    assert jobs.row(job).status == ("done" if wakes.startswith("after") else "running")
    (tmp_path / "go").touch()
    assert until(lambda: finished_by(other)) == [job]
    assert (finished_by(frozen), jobs.result(job)["process"]) == ([], other.pid)
