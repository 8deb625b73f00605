"""Starting, finding, cancelling and keeping jobs, within a request's transaction."""

import json
from datetime import timedelta
from typing import Any

from fastapi import Request
from sqlalchemy import event, select, update
from sqlalchemy.orm import Session, defer

from app.accounts.access import forbidden
from app.accounts.models import Membership
from app.accounts.schemas import Account
from app.base.database import now
from app.base.faults import Refusal
from app.base.languages import N_
from app.jobs import limits, packing
from app.jobs.models import UNDER_WAY, Job, Keeping

_ROW_BYTES = 10_000  # more than a row takes, so that the bound on the disk also bounds the number of rows


def submit(session: Session, request: Request, account: Account | None, kind: str, payload: dict[str, Any]) -> Job:
    """Workers hear of the job when the session commits. Other submissions wait until then."""
    settings, queue = request.app.state.settings, request.app.state.job_queue
    starter = limits.starter_of(request, account)
    limits.admit(session, settings, account, starter)
    job = Job(
        kind=kind,
        user_id=account.id if account else None,
        starter=starter,
        payload=payload,
        size_bytes=_ROW_BYTES + len(json.dumps(payload)),
        unkept_until=now() + timedelta(days=settings.job_expiry_days),
    )
    session.add(job)
    session.flush()
    session.refresh(job)
    message = job.id, job.created_at
    event.listen(session, "after_commit", lambda _: queue.send(*message), once=True)
    return job


def find(session: Session, account: Account | None, job_id: str, project_id: str | None = None) -> Job | None:
    """`project_id` is a project that the caller is already known to be allowed to read."""
    lightly = [defer(Job.payload)]  # it may hold a farm's whole ground, and a job is asked after often
    job = session.get(Job, job_id, options=lightly, populate_existing=True) if job_id.isprintable() else None
    if job is None or (job.expires_at and job.expires_at <= now()):
        return None
    if _is_theirs(account, job) or (project_id and session.get(Keeping, (job.id, project_id))):
        return job
    return job if _access_through_projects(session, account, job) else None


def cancel(session: Session, account: Account | None, job: Job) -> None:
    if not (_is_theirs(account, job) or _access_through_projects(session, account, job) & {"editor", "owner"}):
        text = N_("Only whoever started this calculation, or an editor of its project, can cancel it.")
        raise forbidden("job_access", text)
    under_way = update(Job).where(Job.id == job.id, Job.status.in_(UNDER_WAY))
    session.connection().execute(under_way.values(status="cancelled", claim=None))
    session.refresh(job)


def keep(session: Session, account: Account | None, job_id: str, project_id: str) -> None:
    """The caller has checked that `account` may change the project. A job that they cannot see is passed over."""
    if (job := find(session, account, job_id)) is None:
        return
    locked = session.connection().execute(update(Job).where(Job.id == job.id).values(beats=Job.beats)).rowcount
    if locked and session.get(Keeping, (job.id, project_id)) is None:
        session.add(Keeping(job_id=job.id, project_id=project_id))
        session.flush()
        session.refresh(job)


def result_of(job: Job) -> dict[str, Any] | None:
    """Reads the result only now, so the job's session must still be open."""
    return packing.unpack_result(job.packed_result) if job.status == "done" and job.packed_result else None


def interim_of(session: Session, job: Job) -> dict[str, Any] | None:
    """What one that is not done has found so far."""
    # One statement, as the job may have ended since its status was read, and the column then holds its result.
    query = select(Job.packed_result).where(Job.id == job.id, Job.status != "done")
    packed = session.scalar(query)
    return packing.unpack_result(packed) if packed else None


def refusal_of(job: Job) -> Refusal | None:
    return Refusal(*packing.unpack_faults(job.faults)) if job.faults else None


def _is_theirs(account: Account | None, job: Job) -> bool:
    """An anonymous job belongs to whoever has its id, until a project keeps it."""
    return not job.kept if job.user_id is None else account is not None and account.id == job.user_id


def _access_through_projects(session: Session, account: Account | None, job: Job) -> set[str]:
    if account is None or not job.kept:
        return set()
    query = select(Membership.access).join(Keeping, Keeping.project_id == Membership.project_id)
    return set(
        session.scalars(query.where(Keeping.job_id == job.id, Membership.user_id == account.id, ~Membership.deleted))
    )
