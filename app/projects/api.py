"""Projects over REST."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from pydantic import SkipValidation

from app.accounts.access import MEMBER, Me
from app.base.database import Db
from app.base.schema import Identifier
from app.parts.lateral.examples import SOLVE
from app.projects import designs, exports, schemas, service, sharing
from app.projects.access import Opened, OwnProject, OwnProjectEvenDeleted, ProjectToEdit, ProjectToView
from app.web.openapi import body_with
from app.web.paging import Page, PageQuery
from app.web.readers import Reader

router = APIRouter(prefix="/projects", tags=["Projects"], dependencies=[MEMBER])
_PROJECT = {"name": "North field", "client": "Boa Vista farm", "site": "Lavras"}
_REVISION = {
    "inputs": SOLVE["Figures of your own"],
    "author": "Example",
    "engine_version": "0.1.0",
    "saved_at": "2026-01-15T12:00:00Z",
}
_EXPORT = {
    "format": exports.FORMAT,
    "format_version": 1,
    "project": _PROJECT | {"designs": [{"name": "Row 1", "kind": "lateral", "revisions": [_REVISION]}]},
}


class ProjectQuery(PageQuery):
    deleted: bool = False
    """List the bin instead."""


def detail(opened: Opened, request: Request) -> schemas.ProjectDetail:
    live, deleted = (
        [*map(schemas.DesignInList.model_validate, service.designs_of(opened.session, opened.project, deleted=each))]
        for each in (False, True)
    )
    return schemas.ProjectDetail(
        **dict(service.in_list(opened.project, opened.access)),
        notes=opened.project.notes,
        designs=live,
        deleted_designs=deleted,
        members=sharing.members(opened),
        link=sharing.link(opened, request),
    )


def _created(opened: Opened, request: Request, response: Response) -> schemas.ProjectDetail:
    response.headers["Location"] = f"/api/v1/projects/{opened.project.id}"
    return detail(opened, request)


@router.get("")
def list_projects(session: Db, me: Me, query: Annotated[ProjectQuery, Query()]) -> Page[schemas.ProjectInList]:
    """Your own and those shared with you, the latest changed first. `q` also searches notes and designs' names."""
    items, total = service.search(session, me, query.q, query.limit, query.offset, deleted=query.deleted)
    return Page(items=items, total=total, limit=query.limit, offset=query.offset)


@router.post("", status_code=201)
def create_project(
    new: Annotated[schemas.NewProject, body_with({"A project": _PROJECT})],
    request: Request,
    response: Response,
    session: Db,
    me: Me,
) -> schemas.ProjectDetail:
    return _created(service.create(session, me, new), request, response)


@router.post("/import", status_code=201)
def import_project(
    export: Annotated[SkipValidation[exports.Export], body_with({"One lateral": _EXPORT})],
    request: Request,
    response: Response,
    session: Db,
    me: Me,
) -> schemas.ProjectDetail:
    """Makes a new project from an export."""
    return _created(exports.imported(session, me, exports.read(export)), request, response)


@router.get("/{project_id}")
def get_project(opened: ProjectToView, request: Request) -> schemas.ProjectDetail:
    return detail(opened, request)


@router.patch("/{project_id}")
def change_project(
    opened: ProjectToEdit,
    changes: Annotated[schemas.ProjectChanges, body_with({"Rename": {"name": "South field"}})],
    request: Request,
) -> schemas.ProjectDetail:
    service.change(opened, changes)
    return detail(opened, request)


@router.delete("/{project_id}", status_code=204)
def delete_project(
    opened: OwnProjectEvenDeleted,
    for_good: Annotated[bool, Query(description="Erase a project that is already in the bin.")] = False,
) -> None:
    """Puts it in the bin, from where it can be restored."""
    if for_good:
        service.purge(opened)
    else:
        service.set_deleted(opened, True)


@router.post("/{project_id}/restore")
def restore_project(opened: OwnProjectEvenDeleted, request: Request) -> schemas.ProjectDetail:
    service.set_deleted(opened, False)
    return detail(opened, request)


@router.post("/{project_id}/duplicate", status_code=201)
def duplicate_project(
    opened: ProjectToView,
    request: Request,
    response: Response,
    voice: Reader,
    copying: Annotated[schemas.Copying | None, body_with({"Named": {"name": "Next season"}})] = None,
) -> schemas.ProjectDetail:
    """A copy of your own, with every revision."""
    name = (copying and copying.name) or designs.copy_name(opened.project.name, voice)
    return _created(
        exports.imported(opened.session, opened.me, exports.exported(opened, as_a_copy=True), name), request, response
    )


@router.get("/{project_id}/export")
def export_project(opened: ProjectToView) -> exports.Export:
    return exports.exported(opened)


@router.post("/{project_id}/members")
def share_with_a_colleague(
    opened: OwnProject,
    new: Annotated[schemas.NewMember, body_with({"To view": {"email": "colleague@example.org", "access": "viewer"}})],
    request: Request,
) -> schemas.ProjectDetail:
    sharing.add_member(opened, new)
    return detail(opened, request)


@router.delete("/{project_id}/members/{user_id}", status_code=204)
def remove_member(opened: ProjectToView, user_id: Identifier) -> None:
    """The owner removes anyone, and anyone can leave."""
    sharing.remove_member(opened, user_id)


@router.post("/{project_id}/link")
def make_read_only_link(opened: OwnProject, request: Request) -> schemas.ProjectDetail:
    """Anyone who has the answer's `link` can view the project, with no account."""
    sharing.make_link(opened)
    return detail(opened, request)


@router.delete("/{project_id}/link", status_code=204)
def revoke_read_only_link(opened: OwnProject) -> None:
    sharing.revoke_link(opened)
