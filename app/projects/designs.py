"""Saving designs, and their revisions."""

from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session, defer

from app.base.database import now
from app.base.faults import Fault, Refusal, not_found, validated
from app.base.languages import N_
from app.base.resources import VERSION
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS
from app.projects import service
from app.projects.access import Opened, OpenedDesign
from app.projects.contents import as_stored, calculated
from app.projects.kept import KeptCatalog, newer_figures, only_missing
from app.projects.models import Design, Revision
from app.projects.schemas import NewDesign, NewerFigure, NewRevision
from app.workbench.kinds import Calculation, Case, Stock


def revision_of(session: Session, design: Design, number: int | None = None) -> Revision:
    if (revision := session.get(Revision, (design.id, number or design.revision))) is None:
        raise not_found()
    return revision


def revisions_of(session: Session, design: Design, limit: int, offset: int = 0) -> list[Revision]:
    """The latest first."""
    query = (
        select(Revision)
        .where(Revision.design_id == design.id)
        .options(defer(Revision.own_inputs), defer(Revision.catalog))
    )
    return list(session.scalars(query.order_by(Revision.number.desc()).limit(limit).offset(offset)))


def stock_of(design: Design, revision: Revision) -> Stock | None:
    return DESIGN_KINDS[design.kind].calculation.stock_of(revision.own_inputs)


def catalog_of(design: Design, revision: Revision, live: Catalog) -> Catalog:
    stock = stock_of(design, revision)
    return KeptCatalog(live, revision.catalog, as_saved=True, project_id=design.project_id, stock=stock)


def result_of(design: Design, revision: Revision, live: Catalog, voice: Voice) -> BaseModel:
    calculation: Calculation[Any, BaseModel] = DESIGN_KINDS[design.kind].calculation
    return calculation.run(validated(calculation.schema, revision.inputs), catalog_of(design, revision, live), voice)


def case_of(design: Design, revision: Revision, live: Catalog, voice: Voice, *, briefly: bool = False) -> Case:
    return DESIGN_KINDS[design.kind].open(revision.inputs, catalog_of(design, revision, live), voice, briefly=briefly)


def newer_in(design: Design, revision: Revision, live: Catalog) -> list[NewerFigure]:
    return newer_figures(revision.catalog, live, stock_of(design, revision))


def _content_of(revision: Revision) -> dict[str, Any]:
    return {"format_version": revision.format_version, "inputs": revision.inputs, "catalog": revision.catalog}


def keep_jobs(opened: Opened, kind: str, inputs: dict[str, Any]) -> None:
    if background := DESIGN_KINDS[kind].calculation.background:
        background.keep(inputs, Catalog(opened.session, opened.me), opened.project.id)


def _append(
    opened: Opened,
    design: Design,
    content: dict[str, Any],
    note: str,
    earlier: Iterable[Revision] = (),
    restored_from: int | None = None,
) -> None:
    stored = as_stored(design.kind, content["inputs"], earlier)
    kept = {"format_version": content["format_version"], "catalog": content["catalog"]}
    design.revision, design.updated_at = design.revision + 1, now()
    keep_jobs(opened, design.kind, content["inputs"])
    signed = {"author": opened.me.name, "engine_version": VERSION, "note": note, "restored_from": restored_from}
    opened.session.add(Revision(design_id=design.id, number=design.revision, **kept, **stored, **signed))


def add(opened: Opened, name: str, kind: str, content: dict[str, Any], note: str = "") -> OpenedDesign:
    service.touch(opened)
    design = Design(project_id=opened.project.id, name=name, kind=kind, revision=0)
    opened.session.add(design)
    opened.session.flush()
    _append(opened, design, content, note)
    service.index(opened)
    return opened.at(design)


def create(opened: Opened, new: NewDesign) -> OpenedDesign:
    content = calculated(Catalog(opened.session, opened.me), new.kind, new.inputs, {}, as_saved=False)
    return add(opened, new.name, new.kind, content, new.note)


def duplicate(source: OpenedDesign, into: Opened, name: str) -> OpenedDesign:
    return add(into, name, source.design.kind, _content_of(revision_of(source.session, source.design)))


def _lock(opened: OpenedDesign) -> Design:
    service.touch(opened)
    opened.session.refresh(opened.design)
    return opened.design


def conflict(latest: Revision, base_revision: int) -> Refusal:
    text = N_("{author} saved revision {limit} while you were working from revision {value}. Yours is not saved yet.")
    fault = Fault("conflict", text, "base_revision", base_revision, latest.number, details={"author": latest.author})
    return Refusal(fault, status=409)


def save(opened: OpenedDesign, new: NewRevision, started_from: Revision | None = None) -> None:
    """Adds a revision. `started_from` gives the kept figures, where that is not the base revision."""
    session, design = opened.session, opened.design
    start = started_from or revision_of(session, design, min(new.base_revision, design.revision))
    inputs, kept = start.inputs if new.inputs is None else new.inputs, start.catalog
    if new.use_newer_figures:
        kept = only_missing(kept, Catalog(session, opened.me))
    as_saved = inputs == start.inputs and kept == start.catalog
    stocked = None if new.use_newer_figures else stock_of(design, start)
    content = calculated(Catalog(session, opened.me), design.kind, inputs, kept, as_saved=as_saved, stocked=stocked)
    latest = revision_of(session, _lock(opened))
    if latest.number != new.base_revision:
        if (_content_of(latest), latest.note, latest.author) == (content, new.note, opened.me.name):
            return  # the same save, sent twice
        raise conflict(latest, new.base_revision)
    _append(opened, design, content, new.note, (latest, start))


def restore_revision(opened: OpenedDesign, number: int) -> None:
    """As a new revision, so the later ones stay."""
    design = _lock(opened)
    restored = revision_of(opened.session, design, number)
    _append(opened, design, _content_of(restored), "", [restored], number)


def rename(opened: OpenedDesign, name: str) -> None:
    _lock(opened).name = name
    service.index(opened)


def set_deleted(opened: OpenedDesign, deleted: bool) -> None:
    _lock(opened).deleted_at = now() if deleted else None
    service.index(opened)


def copy_name(name: str, voice: Voice) -> str:
    return voice.say("{name} (copy)", name=name[:180])
