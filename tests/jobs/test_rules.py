"""Limits, who sees and cancels what, and expiry."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import select, update

from app.accounts.models import User
from app.accounts.schemas import Account
from app.base.database import now
from app.base.faults import Refusal
from app.base.voice import Voice
from app.jobs import expiry
from app.jobs.models import Job
from tests.support.jobs import until
from tests.support.people import add_person
from tests.support.projects import new_project, share


@pytest.fixture
def someone(jobs, app_with_no_worker):
    def make(role="designer"):
        person = add_person(jobs.database, role)
        client = TestClient(jobs.app, headers=person.key_headers)
        client.person, client.portal = person, app_with_no_worker.portal
        with jobs.session() as session:
            client.account = Account.model_validate(session.get(User, person.id))
        return client

    return make


def refusal_from(call, *arguments, **options):
    with pytest.raises(Refusal) as raised:
        call(*arguments, **options)
    return raised.value


def stored(jobs):
    with jobs.session() as session:
        return set(session.scalars(select(Job.id)))


def age(jobs):
    with jobs.session() as session:
        session.execute(update(Job).values(unkept_until=now() - timedelta(seconds=1)))


def test_each_user_has_a_limit_wherever_they_call_from(jobs, someone):
    me, other = someone().account, someone().account
    mine = [jobs.submit(me, f"192.0.2.{number}") for number in range(5)]
    refusal = refusal_from(jobs.submit, me, "192.0.2.9")
    assert (refusal.status, refusal.headers, refusal.faults[0].code) == (429, {"Retry-After": "5"}, "too_many_jobs")
    assert "at most 5 " in refusal.faults[0].message(Voice())
    later = {jobs.submit(other), jobs.submit(None)}
    jobs.cancel(me, mine[0])
    later.add(jobs.submit(me))
    assert stored(jobs) == {*mine, *later}


@pytest.mark.parametrize(
    ("address", "same", "another"),
    [("192.0.2.1", "::ffff:192.0.2.1", "192.0.2.2"), ("2001:db8::1", "2001:db8::ffff:2", "2001:db8:0:1::1")],
)
def test_visitors_are_limited_by_address(jobs, address, same, another):
    for _ in range(5):
        jobs.submit(address=address)
    assert "sign in" in refusal_from(jobs.submit, address=same).faults[0].message(Voice())
    assert jobs.row(jobs.submit(address=another)).status == "queued"


def test_the_whole_queue_has_a_limit(jobs, monkeypatch):
    monkeypatch.setattr(jobs.settings, "job_queue_limit", 2)
    jobs.submit(address="192.0.2.1"), jobs.submit(address="192.0.2.2")
    refusal = refusal_from(jobs.submit, address="192.0.2.3")
    assert (refusal.status, refusal.faults[0].code, refusal.faults[0].limit) == (429, "queue_full", 2)


def test_requests_sent_together_all_count(jobs):
    together = Barrier(12)

    def submit(_):
        together.wait()
        try:
            return jobs.submit()
        except Refusal:
            return None

    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(submit, range(12))).count(None) == 7
    assert len(stored(jobs)) == 5


def test_a_job_is_its_starters_until_a_project_keeps_it(jobs, someone):
    owner, viewer, admin = someone(), someone(), someone("admin")
    project, elsewhere, job = new_project(owner), new_project(admin), jobs.submit(owner.account)
    share(owner, project, viewer, "viewer")

    def seen():
        return [bool(jobs.find(who, job)) for who in (owner.account, viewer.account, admin.account, None)]

    jobs.keep(admin.account, job, elsewhere)  # cannot see it, so nothing happens
    assert (seen(), jobs.find(None, job, project)) == ([True, False, False, False], None)
    jobs.keep(owner.account, job, project)
    jobs.keep(owner.account, job, project)
    assert seen() == [True, True, False, False]
    assert (jobs.find(None, job, project).id, jobs.find(None, job, elsewhere)) == (job, None)
    owner.delete(f"/api/v1/projects/{project}").raise_for_status()
    assert seen() == [True, False, False, False]
    owner.post(f"/api/v1/projects/{project}/restore").raise_for_status()
    assert seen() == [True, True, False, False]
    owner.delete(f"/api/v1/projects/{project}/members/{viewer.person.id}").raise_for_status()
    assert seen() == [True, False, False, False]


def test_an_anonymous_job_is_reached_by_its_id_until_a_project_keeps_it(jobs, someone):
    owner, stranger, job = someone(), someone(), jobs.submit()
    assert jobs.find(None, job).id == jobs.find(stranger.account, job).id == job
    assert [jobs.find(None, wrong) for wrong in (job[:-1], "", "\0")] == [None] * 3
    jobs.keep(owner.account, job, new_project(owner))
    assert [bool(jobs.find(who, job)) for who in (owner.account, stranger.account, None)] == [True, False, False]
    assert refusal_from(jobs.cancel, None, job).status == 403


def test_an_editor_can_cancel_and_a_viewer_cannot(jobs, someone):
    owner, editor, viewer = someone(), someone(), someone()
    project, job = new_project(owner), jobs.submit(owner.account)
    share(owner, project, editor)
    share(owner, project, viewer, "viewer")
    assert refusal_from(jobs.cancel, editor.account, job).status == 403
    jobs.keep(owner.account, job, project)
    assert [refusal_from(jobs.cancel, who, job).status for who in (viewer.account, None)] == [403, 403]
    assert jobs.cancel(editor.account, job).status == "cancelled"


def test_an_unsaved_job_expires_and_a_worker_deletes_it(jobs, worker):
    old = jobs.find(None, jobs.submit())
    assert abs(old.expires_at - old.created_at - timedelta(days=7)) < timedelta(minutes=1)
    age(jobs)
    assert jobs.find(None, old.id) is None
    fresh = jobs.submit()
    with worker():
        until(lambda: stored(jobs) == {fresh})


def test_a_kept_job_lasts_until_its_last_project_is_deleted_for_good(jobs, someone):
    owner = someone()
    projects, job = [new_project(owner), new_project(owner)], jobs.submit(owner.account)
    for project in projects:
        jobs.keep(owner.account, job, project)
    age(jobs)
    for project in projects:
        owner.delete(f"/api/v1/projects/{project}").raise_for_status()
        expiry.tidy(jobs.database, most_bytes=0)
        assert jobs.find(owner.account, job).expires_at is None
        owner.delete(f"/api/v1/projects/{project}?for_good=true").raise_for_status()
    assert jobs.find(owner.account, job) is None
    expiry.tidy(jobs.database, most_bytes=10**9)
    assert stored(jobs) == set()


def test_over_the_disk_bound_the_heaviest_user_loses_their_oldest_unsaved_results(jobs, someone, worker):
    heavy = someone()
    light = jobs.submit(noise_bytes=250_000)  # about 0.3 MB each, so three fit
    kept, *unsaved = (jobs.submit(heavy.account, noise_bytes=250_000) for _ in range(5))
    jobs.keep(heavy.account, kept, new_project(heavy))
    with worker(job_unsaved_mb=1):
        jobs.ended(unsaved[-1])
        until(lambda: len(stored(jobs)) <= 4)
    assert stored(jobs) == {light, kept, *unsaved[2:]}
