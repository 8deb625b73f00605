"""The addresses at which a project shows a design: on a workbench, or on its kind's own page."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Path
from sqlalchemy.orm import Session

from app.base.database import Db
from app.base.faults import not_found
from app.base.schema import Identifier
from app.base.voice import Voice
from app.catalog.service import Catalog, OpenCatalog
from app.design.kinds import OWN_PAGES, WORKBENCHES
from app.projects import designs, sharing
from app.projects.access import DesignToView, OpenedDesign, ProjectToEdit
from app.projects.kept import KeptCatalog, describe_change
from app.projects.models import Design, Project, Revision
from app.web.forms import Values
from app.web.readers import Reader
from app.workbench.bench import Place, Workbench
from app.workbench.documents import Document
from app.workbench.kinds import Case

NEW_DESIGN = "/projects/{project_id}/new/{kind}"
REVISION = "/designs/{design_id}/revisions/{number}"
SHARED = "/shared/{secret}/designs/{design_id}"
Number = Annotated[int, Path(ge=1, le=10**9)]


@dataclass(kw_only=True)
class InProject(Place):
    project: Project


@dataclass(kw_only=True)
class SavedDesign(InProject):
    """`opened` is None behind a read-only link."""

    design: Design
    revision: Revision
    opened: OpenedDesign | None
    project_path: str

    def catalog_for(self, values: Values) -> Catalog:
        return KeptCatalog(
            self.catalog, self.revision.catalog, as_saved=self.is_saved(values), project_id=self.project.id
        )

    def newer(self, voice: Voice) -> list[str]:
        return _newer(self.design, self.revision, self.catalog, voice)


@dataclass(kw_only=True)
class DocumentInProject(Document):
    project: Project
    project_path: str


@dataclass(kw_only=True)
class SavedDocument(DocumentInProject):
    """`opened` is None behind a read-only link."""

    design: Design
    revision: Revision
    opened: OpenedDesign | None

    def newer(self, voice: Voice) -> list[str]:
        return _newer(self.design, self.revision, Catalog(self.catalog.session, self.catalog.account), voice)


def _newer(design: Design, revision: Revision, live: Catalog, voice: Voice) -> list[str]:
    return [describe_change(each, live, voice) for each in designs.newer_in(design, revision, live)]


def _workbench(kind: str) -> Workbench[Any, Any]:
    if kind not in WORKBENCHES:
        raise not_found()
    return WORKBENCHES[kind]


def saved_design(
    session: Session, project: Project, design: Design, number: int | None, opened: OpenedDesign | None, link: str = ""
) -> SavedDesign | SavedDocument:
    revision, live = designs.revision_of(session, design, number), Catalog(session, opened.me if opened else None)
    where: dict[str, Any] = {
        "path": f"{link}/designs/{design.id}" if link else REVISION.format(design_id=design.id, number=revision.number),
        "read_only": opened is None,
        "project": project,
        "project_path": link or f"/projects/{project.id}",
        "design": design,
        "revision": revision,
        "opened": opened,
    }
    if page := OWN_PAGES.get(design.kind):
        return SavedDocument(
            page=page, catalog=designs.catalog_of(design, revision, live), saved=lambda: revision.inputs, **where
        )
    bench = _workbench(design.kind)
    saved = bench.form.from_request(revision.inputs)
    return SavedDesign(bench=bench, catalog=live, head="projects/head.html", saved=saved, **where)


def revision_place(opened: DesignToView, number: Number) -> SavedDesign | SavedDocument:
    return saved_design(opened.session, opened.project, opened.design, number, opened)


def new_design_place(opened: ProjectToEdit, kind: str, catalog: OpenCatalog) -> InProject | DocumentInProject:
    path = NEW_DESIGN.format(project_id=opened.project.id, kind=kind)
    if page := OWN_PAGES.get(kind):
        project_path = f"/projects/{opened.project.id}"
        return DocumentInProject(
            page=page, path=path, catalog=catalog, project=opened.project, project_path=project_path
        )
    return InProject(bench=_workbench(kind), path=path, catalog=catalog, project=opened.project)


def _behind_link(session: Session, secret: str, design_id: str) -> tuple[Project, Design]:
    project, design = sharing.behind_link(session, secret), session.get(Design, design_id)
    if design is None or design.project_id != project.id or design.deleted_at:
        raise not_found()
    return project, design


def shared_place(secret: Identifier, design_id: Identifier, session: Db) -> SavedDesign | SavedDocument:
    return saved_design(session, *_behind_link(session, secret, design_id), None, None, f"/shared/{secret}")


def revision_in_brief(opened: DesignToView, number: Number, voice: Reader) -> Case:
    revision = designs.revision_of(opened.session, opened.design, number)
    return designs.case_of(opened.design, revision, Catalog(opened.session, opened.me), voice, briefly=True)


def shared_in_brief(secret: Identifier, design_id: Identifier, session: Db, voice: Reader) -> Case:
    design = _behind_link(session, secret, design_id)[1]
    return designs.case_of(design, designs.revision_of(session, design), Catalog(session), voice, briefly=True)
