"""The tables of projects. What is deleted stays, with a `deleted_at`, so that it can be brought back."""

from datetime import datetime
from functools import cached_property
from typing import Any

from sqlalchemy import JSON, ForeignKey, LargeBinary, String, Text
from sqlalchemy.orm import Mapped, mapped_column, object_session

from app.base.database import Base, new_id, now


class Project(Base):
    __tablename__ = "projects"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    name: Mapped[str] = mapped_column(String(200))
    client: Mapped[str] = mapped_column(String(200))
    site: Mapped[str] = mapped_column(String(200))
    notes: Mapped[str] = mapped_column(Text)
    search_text: Mapped[str] = mapped_column(Text, default="")
    link_secret: Mapped[str | None] = mapped_column(String(64), unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)
    deleted_at: Mapped[datetime | None]


class Design(Base):
    __tablename__ = "designs"

    id: Mapped[str] = mapped_column(String(32), primary_key=True, default=new_id)
    project_id: Mapped[str] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), index=True)
    name: Mapped[str] = mapped_column(String(200))
    kind: Mapped[str] = mapped_column(String(50))
    revision: Mapped[int]
    report_settings: Mapped[dict[str, Any]] = mapped_column(JSON, default=dict, server_default="{}")
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)
    deleted_at: Mapped[datetime | None]


class Revision(Base):
    """Never changed once written. `inputs` is the kind's request, and `catalog` the entries that it used.

    A bulky input that has not changed is left out of `own_inputs`, and `same_as` has the revision that holds it.
    """

    __tablename__ = "revisions"

    design_id: Mapped[str] = mapped_column(ForeignKey("designs.id", ondelete="CASCADE"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    format_version: Mapped[int]
    own_inputs: Mapped[dict[str, Any]] = mapped_column("inputs", JSON)
    same_as: Mapped[dict[str, int]] = mapped_column(JSON, server_default="{}")
    catalog: Mapped[dict[str, Any]] = mapped_column(JSON)
    note: Mapped[str] = mapped_column(String(200))
    restored_from: Mapped[int | None]
    author: Mapped[str] = mapped_column(String(100))
    engine_version: Mapped[str] = mapped_column(String(50))
    saved_at: Mapped[datetime] = mapped_column(default=now)

    @cached_property
    def inputs(self) -> dict[str, Any]:
        session = object_session(self)
        assert session is not None
        holders = {at: session.get_one(Revision, (self.design_id, at)) for at in set(self.same_as.values())}
        return self.own_inputs | {name: holders[at].own_inputs[name] for name, at in self.same_as.items()}


class ReportSettings(Base):
    """A project's working quote and its reports' options. `version` also counts changes to its designs' own."""

    __tablename__ = "report_settings"

    project_id: Mapped[str] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), primary_key=True)
    version: Mapped[int]
    content: Mapped[dict[str, Any]] = mapped_column(JSON)
    user_id: Mapped[str | None] = mapped_column(ForeignKey("users.id", ondelete="SET NULL"), index=True)
    updated_at: Mapped[datetime] = mapped_column(default=now)


class IssuedQuote(Base):
    """Never changed once written. `pdf` is the client's copy, as it was sent."""

    __tablename__ = "issued_quotes"

    project_id: Mapped[str] = mapped_column(ForeignKey("projects.id", ondelete="CASCADE"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    title: Mapped[str] = mapped_column(String(200))
    author: Mapped[str] = mapped_column(String(100))
    issued_at: Mapped[datetime] = mapped_column(default=now)
    quote: Mapped[dict[str, Any]] = mapped_column(JSON)
    pdf: Mapped[bytes] = mapped_column(LargeBinary, deferred=True)
