"""A search for a design as a job: starting it, running it and reading it, for the page and the API alike."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Any

from fastapi import Depends, Request
from sqlalchemy.orm import Session

from app.accounts.models import User
from app.accounts.schemas import Account
from app.base.database import RequestSession
from app.base.faults import not_found, validated
from app.base.schema import Identifier, Result
from app.base.voice import Voice
from app.catalog.service import Catalog, OpenCatalog
from app.design.farms.designing import service
from app.design.farms.designing.results import Alternative, DesignProgress, FarmDesign
from app.design.farms.designing.schemas import FarmDesignRequest
from app.jobs import service as jobs
from app.jobs.attempt import Progress
from app.jobs.models import Job, Status
from app.web.problems import Problem, problem_of
from app.web.readers import drawn_in, drawn_voice

KIND = "farm_design"
WithOverlay = Callable[[Catalog, dict[str, Any]], Catalog]
"""Lays a `Catalog.overlay` over the live catalog again."""


class FarmDesignJob(Result):
    id: str
    status: Status
    progress: float
    """From 0 to 1."""
    stage: str | None
    """What is being done, in words, while it runs."""
    best: Alternative | None
    """The best design so far. It stays if the job is cancelled or runs out of time."""
    expires_at: datetime | None
    result: FarmDesign | None
    error: Problem | None


def start(question: FarmDesignRequest, catalog: Catalog, request: Request, voice: Voice) -> Job:
    service.check(question, catalog, voice)
    payload = {
        "request": question.model_dump(mode="json", exclude_unset=True),
        "voice": drawn_in(voice),
        "user_id": catalog.account and catalog.account.id,
        "overlay": catalog.overlay,
    }
    return jobs.submit(catalog.session, request, catalog.account, KIND, payload)


def run(with_overlay: WithOverlay, payload: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """With the catalog as its starter sees it. Its session holds a connection only for each read."""
    with RequestSession(progress.database, expire_on_commit=False) as session:
        user = payload["user_id"] and session.get(User, payload["user_id"])
        catalog = Catalog(session, Account.model_validate(user) if user else None)
        catalog = with_overlay(catalog, payload["overlay"]) if payload["overlay"] else catalog
        question = validated(FarmDesignRequest, payload["request"])
        return service.design(question, catalog, drawn_voice(payload["voice"]), progress).model_dump()


def state_of(session: Session, job: Job, voice: Voice) -> FarmDesignJob:
    result, stage, best, refusal = None, None, None, jobs.refusal_of(job)
    if stored := jobs.result_of(job):
        result = FarmDesign.model_validate(stored)
        best = next(iter(result.alternatives), None)
    elif stored := jobs.interim_of(session, job):
        interim = DesignProgress.model_validate(stored)
        stage, best = interim.stage if job.status == "running" else None, interim.best
    state = {name: getattr(job, name) for name in ("id", "status", "progress", "expires_at")}
    error = problem_of(refusal, voice) if refusal else None
    return FarmDesignJob(**state, stage=stage, best=best, result=result, error=error)


def _job(job_id: Identifier, catalog: OpenCatalog) -> Job:
    job = jobs.find(catalog.session, catalog.account, job_id)
    if job is None or job.kind != KIND:
        raise not_found()
    return job


Found = Annotated[Job, Depends(_job, scope="function")]
