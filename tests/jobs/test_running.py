import json
import os
import time

import pytest
from sqlalchemy import event, func, inspect, select

from app.base.voice import Voice
from app.jobs import service
from app.jobs.models import Job
from app.jobs.rescue import Rescuer
from tests.support.jobs import TOO_DEEP, Jobs, runs_in, until


def test_the_app_runs_jobs_by_itself(client):
    jobs = Jobs(client.app)
    job = jobs.ended(jobs.submit(address="192.0.2.77", echo=["ação", 0.1 + 0.2, None]))
    assert (job.status, job.progress, job.attempts, service.refusal_of(job)) == ("done", 1, 1, None)
    assert jobs.result(job.id)["echo"] == ["ação", 0.1 + 0.2, None]


def test_workers_hear_of_a_job_at_the_commit_and_never_after_a_rollback(jobs):
    queue = jobs.app.state.job_queue
    with jobs.session() as session:
        service.submit(session, jobs.request(), None, "scripted", {})
        session.rollback()
    with jobs.session() as session:
        job = service.submit(session, jobs.request(), None, "scripted", {})
        assert (job.status, job.progress, queue.waiting()) == ("queued", 0, set())
    assert queue.waiting() == {job.id}
    with jobs.session() as session:
        assert session.scalars(select(Job.id)).all() == [job.id]


def test_a_result_is_compressed_and_not_read_with_the_status(jobs, worker):
    rows = [[0.25] * 100] * 1000
    with worker():
        job = jobs.ended(jobs.submit(echo=rows))
    assert "packed_result" in inspect(jobs.find(None, job.id)).unloaded
    with jobs.session() as session:
        assert session.scalar(select(func.length(Job.packed_result))) < len(json.dumps(rows)) / 20
    assert jobs.result(job.id)["echo"] == rows


def test_a_refusal_is_kept_as_data_for_any_reader(jobs, worker):
    with worker():
        job = jobs.ended(jobs.submit(then="refuse"))
    (fault,) = service.refusal_of(job).faults
    assert (job.status, fault, jobs.result(job.id)) == ("failed", TOO_DEEP, None)
    assert "no máximo 9,8" in fault.message(Voice("pt_BR", "us"))


def test_an_error_is_logged_and_not_shown_and_the_worker_goes_on(jobs, worker, caplog):
    broken, sound = jobs.submit(then="crash"), jobs.submit()
    with worker():
        assert jobs.ended(sound).status == "done"
    job = jobs.row(broken)
    assert (job.status, job.attempts, service.refusal_of(job).faults[0].code) == ("failed", 1, "job_error")
    assert "a detail" in caplog.text
    assert "a detail" not in job.faults


def test_a_job_cancelled_while_queued_never_runs(jobs, worker, tmp_path):
    first, second = jobs.submit(folder=tmp_path), jobs.submit()
    assert jobs.cancel(None, first).status == "cancelled"
    with worker():
        jobs.ended(second)
    assert (jobs.row(first).status, runs_in(tmp_path)) == ("cancelled", [])
    assert jobs.cancel(None, second).status == "done"


def test_a_running_job_shows_its_progress_and_stops_when_cancelled(jobs, worker, tmp_path):
    job = jobs.submit(folder=tmp_path)
    with worker():
        until(lambda: jobs.row(job).progress == 0.4)
        assert jobs.row(job).status == "running"
        jobs.cancel(None, job)
        until((tmp_path / "left").exists)
        assert jobs.ended(jobs.submit()).status == "done"
    assert (jobs.row(job).status, jobs.result(job)) == ("cancelled", None)


@pytest.mark.parametrize("silent", [False, True])
def test_a_job_fails_at_the_time_limit_and_its_late_result_is_dropped(jobs, worker, tmp_path, silent):
    job = jobs.submit(folder=tmp_path, silent=silent)
    with worker(job_time_limit_s=0.2):
        (fault,) = service.refusal_of(jobs.ended(job)).faults
        if silent:
            (tmp_path / "go").touch()
        until((tmp_path / "left").exists)
    assert (fault.code, jobs.row(job).status, jobs.result(job)) == ("job_time_limit", "failed", None)
    assert "limit of 0.2 s" in fault.message(Voice())


def test_a_job_that_is_long_in_a_kernel_keeps_its_worker(jobs, worker, tmp_path):
    job = jobs.submit(folder=tmp_path, silent=True)
    with worker(job_threads=2):
        until(lambda: jobs.row(job).beats >= 7)  # well past the patience of 1 s
        (tmp_path / "go").touch()
        assert jobs.ended(job).attempts == 1
    assert runs_in(tmp_path) == [os.getpid()]


def test_a_clean_stop_hands_the_job_back_to_the_front_of_the_queue(jobs, worker, tmp_path):
    first, second = jobs.submit(folder=tmp_path), jobs.submit()
    with worker():
        until(lambda: runs_in(tmp_path))
    job = jobs.row(first)
    assert (job.status, job.attempts, job.progress) == ("queued", 0, 0)
    messages = [task.args[0] for task in jobs.app.state.job_queue.huey.pending()]
    assert (messages[0], messages[-1]) == (first, second)


def test_a_lost_message_is_sent_again_and_a_waiting_one_is_not(jobs, worker):
    queue, lost = jobs.app.state.job_queue, jobs.submit()
    queue.huey.flush()
    waiting = jobs.submit()
    Rescuer(jobs.database, queue, patience_s=1).look()
    assert [task.args[0] for task in queue.huey.pending()] == [lost, waiting]
    queue.huey.flush()
    with worker():
        assert (jobs.ended(lost).status, jobs.ended(waiting).status) == ("done", "done")


def test_an_idle_worker_only_reads(jobs, worker):
    verbs = []

    def note(_connection, _cursor, statement, *_):
        verbs.append(statement.split()[0])

    event.listen(jobs.database, "before_cursor_execute", note)
    with worker():
        time.sleep(0.6)
    event.remove(jobs.database, "before_cursor_execute", note)
    assert set(verbs) == {"SELECT"}
