"""How many jobs may be under way."""

from fastapi import Request
from sqlalchemy import false, func, select, update
from sqlalchemy.orm import Session

from app.accounts.hashing import digest
from app.accounts.schemas import Account
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.jobs.models import UNDER_WAY, Job
from app.settings import Settings
from app.web.addresses import network_of

_ADMISSION_LOCK = int.from_bytes(b"jobs")
_RETRY_AFTER_S = 5
_YOURS = N_("You can have at most {limit} long calculations queued or running. Wait for one to end, or cancel one.")
_ADDRESS = N_(
    "Without an account, one network address can have at most {limit} long calculations queued or running. "
    "Wait for one to end, or sign in."
)
_FULL = N_("The queue is full: this server takes at most {limit} long calculations at a time. Try again shortly.")


def starter_of(request: Request, account: Account | None) -> str:
    return account.id if account else digest(network_of(request))


def admit(session: Session, settings: Settings, account: Account | None, starter: str) -> None:
    """Refuses, or else keeps others from being admitted until the commit, so that requests sent together all count."""
    if session.get_bind().engine.name == "sqlite":
        session.connection().execute(update(Job).where(false()).values(beats=0))  # takes the write lock
    else:
        session.execute(select(func.pg_advisory_xact_lock(_ADMISSION_LOCK)))
    starters = session.scalars(select(Job.starter).where(Job.status.in_(UNDER_WAY))).all()
    for code, text, count, limit in (
        ("too_many_jobs", _YOURS if account else _ADDRESS, starters.count(starter), settings.jobs_per_user),
        ("queue_full", _FULL, len(starters), settings.job_queue_limit),
    ):
        if count >= limit:
            fault = Fault(code, text, value=count + 1, limit=limit)
            raise Refusal(fault, status=429, headers={"Retry-After": str(_RETRY_AFTER_S)})
