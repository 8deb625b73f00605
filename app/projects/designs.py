"""Saving designs, and their revisions."""

from typing import Any, Final

from pydantic import BaseModel
from sqlalchemy import select
from sqlalchemy.orm import Session, defer

from app.base.database import now
from app.base.faults import Fault, Refusal, not_found, validated, within
from app.base.languages import N_
from app.base.resources import VERSION
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.kinds import DESIGN_KINDS
from app.projects import service
from app.projects.access import Opened, OpenedDesign
from app.projects.kept import Kept, KeptCatalog, only_missing
from app.projects.models import Design, Revision
from app.projects.schemas import NewDesign, NewRevision
from app.workbench.kinds import Calculation, Case

FORMAT_VERSION: Final = 1


def revision_of(session: Session, design: Design, number: int | None = None) -> Revision:
    if (revision := session.get(Revision, (design.id, number or design.revision))) is None:
        raise not_found()
    return revision


def revisions_of(session: Session, design: Design, limit: int, offset: int = 0) -> list[Revision]:
    """The latest first."""
    query = select(Revision).where(Revision.design_id == design.id).options(defer(Revision.inputs))
    return list(session.scalars(query.order_by(Revision.number.desc()).limit(limit).offset(offset)))


def _as_saved(design: Design, revision: Revision, live: Catalog) -> Catalog:
    return KeptCatalog(live, revision.catalog, as_saved=True, project_id=design.project_id)


def result_of(design: Design, revision: Revision, live: Catalog, voice: Voice) -> BaseModel:
    calculation: Calculation[Any, BaseModel] = DESIGN_KINDS[design.kind].calculation
    return calculation.run(validated(calculation.schema, revision.inputs), _as_saved(design, revision, live), voice)


def case_of(design: Design, revision: Revision, live: Catalog, voice: Voice, *, briefly: bool = False) -> Case:
    return DESIGN_KINDS[design.kind].open(revision.inputs, _as_saved(design, revision, live), voice, briefly=briefly)


def calculated(live: Catalog, kind: str, inputs: dict[str, Any], kept: Kept, *, as_saved: bool) -> dict[str, Any]:
    """Calculates the design, which proves that it has an answer and finds the entries that it uses.

    This comes before any write, or every other save would wait for the calculation.
    """
    calculation, catalog = DESIGN_KINDS[kind].calculation, KeptCatalog(live, kept, as_saved=as_saved)
    with within("inputs"):
        request = validated(calculation.schema, inputs)
        (calculation.quick or calculation.run)(request, catalog, Voice())
    inputs = request.model_dump(mode="json", exclude_unset=True)
    return {"format_version": FORMAT_VERSION, "inputs": inputs, "catalog": catalog.used}


def _content_of(revision: Revision) -> dict[str, Any]:
    return {"format_version": revision.format_version, "inputs": revision.inputs, "catalog": revision.catalog}


def keep_jobs(opened: Opened, kind: str, inputs: dict[str, Any]) -> None:
    if background := DESIGN_KINDS[kind].calculation.background:
        background.keep(inputs, Catalog(opened.session, opened.me), opened.project.id)


def _append(
    opened: Opened, design: Design, content: dict[str, Any], note: str, restored_from: int | None = None
) -> None:
    design.revision, design.updated_at = design.revision + 1, now()
    keep_jobs(opened, design.kind, content["inputs"])
    signed = {"author": opened.me.name, "engine_version": VERSION, "note": note, "restored_from": restored_from}
    opened.session.add(Revision(design_id=design.id, number=design.revision, **content, **signed))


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
    content = calculated(Catalog(session, opened.me), design.kind, inputs, kept, as_saved=as_saved)
    latest = revision_of(session, _lock(opened))
    if latest.number != new.base_revision:
        if (_content_of(latest), latest.note, latest.author) == (content, new.note, opened.me.name):
            return  # the same save, sent twice
        raise conflict(latest, new.base_revision)
    _append(opened, design, content, new.note)


def restore_revision(opened: OpenedDesign, number: int) -> None:
    """As a new revision, so the later ones stay."""
    _append(opened, _lock(opened), _content_of(revision_of(opened.session, opened.design, number)), "", number)


def rename(opened: OpenedDesign, name: str) -> None:
    _lock(opened).name = name
    service.index(opened)


def set_deleted(opened: OpenedDesign, deleted: bool) -> None:
    _lock(opened).deleted_at = now() if deleted else None
    service.index(opened)


def copy_name(name: str, voice: Voice) -> str:
    return voice.say("{name} (copy)", name=name[:180])
