"""Finding the jobs that nobody is working on."""

import logging
from time import monotonic
from typing import Any

from sqlalchemy import Engine, select, update

from app.base.database import at_once
from app.base.faults import Fault
from app.base.languages import N_
from app.jobs import packing
from app.jobs.models import UNDER_WAY, Job
from app.jobs.queue import Queue

MOST_ATTEMPTS = 3
_GIVEN_UP = N_(
    "The calculation was started {limit} times, and each time its worker stopped without finishing it. "
    "The server may be short of memory."
)
_log = logging.getLogger(__name__)


class Rescuer:
    """Every worker has one. It writes nothing unless a job needs it."""

    def __init__(self, database: Engine, queue: Queue, patience_s: float) -> None:
        self._database, self._queue, self._patience_s = database, queue, patience_s
        self._first_seen: dict[Any, float] = {}

    def look(self) -> None:
        query = select(Job.id, Job.status, Job.claim, Job.beats, Job.attempts, Job.created_at)
        with self._database.connect() as connection:
            jobs = connection.execute(query.where(Job.status.in_(UNDER_WAY))).all()
        moment = monotonic()
        self._first_seen = {job: self._first_seen.get(job, moment) for job in jobs}
        waiting = self._queue.waiting() if jobs else set()
        for job, since in self._first_seen.items():
            if job.status == "queued" and job.id not in waiting:
                self._queue.send(job.id, job.created_at)
            elif job.status == "running" and moment - since >= self._patience_s:
                self._take_back(job)

    def _take_back(self, job: Any) -> None:
        silent = update(Job).where(Job.id == job.id, Job.claim == job.claim, Job.beats == job.beats).values(claim=None)
        again = job.attempts < MOST_ATTEMPTS
        if again:
            silent = silent.values(status="queued", progress=0.0)
        else:
            fault = Fault("job_abandoned", _GIVEN_UP, limit=MOST_ATTEMPTS)
            silent = silent.values(status="failed", faults=packing.pack_faults([fault]))
        with at_once(self._database) as connection:
            taken = connection.execute(silent).rowcount
        if taken:
            _log.warning("Job %s lost its worker, and %s", job.id, "is queued again" if again else "is given up")
            if again:
                self._queue.send(job.id, job.created_at)
