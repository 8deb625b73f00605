"""Deleting the jobs that no project keeps."""

from collections import Counter, defaultdict, deque

from sqlalchemy import Connection, Engine, delete, func, select

from app.base.database import at_once, now
from app.jobs.models import UNDER_WAY, Job

_BATCH = 50  # so that the write lock is never held for long


def tidy(database: Engine, most_bytes: int) -> None:
    """Deletes what has expired, and then enough to fit in `most_bytes`. It writes nothing if there is no need."""
    with database.connect() as connection:
        expired = connection.scalars(select(Job.id).where(~Job.kept, Job.unkept_until <= now())).all()
    _delete(database, list(expired))
    with database.connect() as connection:
        surplus = _surplus(connection, most_bytes)
    _delete(database, surplus)


def _surplus(connection: Connection, most_bytes: int) -> list[str]:
    """The oldest jobs of whoever takes the most room, so that one busy caller cannot push out everyone else's."""
    unsaved = ~Job.kept & Job.status.not_in(UNDER_WAY)
    excess = (connection.scalar(select(func.sum(Job.size_bytes)).where(unsaved)) or 0) - most_bytes
    if excess <= 0:
        return []
    room: Counter[str] = Counter()
    jobs: defaultdict[str, deque[tuple[str, int]]] = defaultdict(deque)
    oldest_first = select(Job.starter, Job.id, Job.size_bytes).where(unsaved).order_by(Job.created_at)
    for starter, job_id, size in connection.execute(oldest_first):
        room[starter] += size
        jobs[starter].append((job_id, size))
    surplus, excess = [], room.total() - most_bytes
    while excess > 0:
        starter = room.most_common(1)[0][0]
        job_id, size = jobs[starter].popleft()
        surplus.append(job_id)
        room[starter] -= size
        excess -= size
    return surplus


def _delete(database: Engine, job_ids: list[str]) -> None:
    for start in range(0, len(job_ids), _BATCH):
        with at_once(database) as connection:
            connection.execute(delete(Job).where(Job.id.in_(job_ids[start : start + _BATCH]), ~Job.kept))
