"""The tables of jobs."""

from datetime import datetime
from typing import Any, Literal

from sqlalchemy import JSON, ForeignKey, LargeBinary, String, Text, exists
from sqlalchemy.orm import Mapped, column_property, mapped_column

from app.base.database import Base, new_id, now

Status = Literal["queued", "running", "done", "failed", "cancelled"]
UNDER_WAY = "queued", "running"


class Keeping(Base):
    """A job kept in a project. Nothing cascades from the job, so one cannot be deleted just as it is being kept."""

    __tablename__ = "kept_jobs"

    job_id: Mapped[str] = mapped_column(ForeignKey("jobs.id"), primary_key=True)
    project_id: Mapped[str] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), primary_key=True, index=True)


class Job(Base):
    """`starter` is whose limits it counts against. `claim` names the one attempt that may write to it.

    `beats` is a count and not a time, so that the clocks of different machines need not agree.
    Until it is done, `packed_result` holds any interim result.
    The long columns come last, where SQLite need not read through them.
    """

    __tablename__ = "jobs"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    kind: Mapped[str] = mapped_column(String(50))
    user_id: Mapped[str | None] = mapped_column(ForeignKey("users.id"))
    starter: Mapped[str] = mapped_column(String(64))
    status: Mapped[Status] = mapped_column(String(10), default="queued", index=True)
    progress: Mapped[float] = mapped_column(default=0.0)
    attempts: Mapped[int] = mapped_column(default=0)
    claim: Mapped[str | None] = mapped_column(String(32))
    beats: Mapped[int] = mapped_column(default=0)
    size_bytes: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(default=now)
    unkept_until: Mapped[datetime]
    faults: Mapped[str | None] = mapped_column(Text)
    payload: Mapped[dict[str, Any]] = mapped_column(JSON)
    packed_result: Mapped[bytes | None] = mapped_column(LargeBinary, deferred=True)

    kept: Mapped[bool] = column_property(exists().where(Keeping.job_id == id).correlate_except(Keeping))

    @property
    def expires_at(self) -> datetime | None:
        return None if self.kept else self.unkept_until
