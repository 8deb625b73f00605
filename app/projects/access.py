"""Who may do what with a project. To anyone who is not a member, it does not exist."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, cast, get_args

from fastapi import Depends
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.access import Me, forbidden
from app.accounts.models import Membership
from app.accounts.schemas import Account
from app.base.database import Db
from app.base.faults import not_found
from app.base.languages import N_
from app.base.schema import Identifier
from app.projects.models import Design, Project
from app.projects.schemas import Access

_TOO_LITTLE = {
    "editor": N_("This project is shared with you to view. Duplicate it to make changes."),
    "owner": N_("Only the project's owner can do this."),
}


@dataclass(frozen=True)
class Opened:
    """A project in the hands of one of its members."""

    session: Session
    me: Account
    project: Project
    access: Access

    def may(self, access: Access) -> bool:
        return get_args(Access).index(self.access) >= get_args(Access).index(access)

    def at(self, design: Design) -> "OpenedDesign":
        return OpenedDesign(self.session, self.me, self.project, self.access, design)

    def require(self, access: Access) -> None:
        if not self.may(access):
            raise forbidden("project_access", _TOO_LITTLE[access])


@dataclass(frozen=True)
class OpenedDesign(Opened):
    design: Design


def open_project(session: Session, me: Account, project_id: str, need: Access, *, deleted_too: bool = False) -> Opened:
    query = select(Project, Membership.access).join(Membership).where(Membership.user_id == me.id)
    found = session.execute(query.where(Project.id == project_id)).first() if project_id.isprintable() else None
    if found is None or (found[0].deleted_at and not (deleted_too and found[1] == "owner")):
        raise not_found()
    opened = Opened(session, me, found[0], cast(Access, found[1]))
    opened.require(need)
    return opened


def open_design(
    session: Session, me: Account, design_id: str, need: Access, *, deleted_too: bool = False
) -> OpenedDesign:
    design = session.get(Design, design_id) if design_id.isprintable() else None
    if design is None or (design.deleted_at and not deleted_too):
        raise not_found()
    return open_project(session, me, design.project_id, need).at(design)


def _project(need: Access, *, deleted_too: bool = False) -> Callable[..., Opened]:
    def find(project_id: Identifier, me: Me, session: Db) -> Opened:
        return open_project(session, me, project_id, need, deleted_too=deleted_too)

    return find


def _design(need: Access, *, deleted_too: bool = False) -> Callable[..., OpenedDesign]:
    def find(design_id: Identifier, me: Me, session: Db) -> OpenedDesign:
        return open_design(session, me, design_id, need, deleted_too=deleted_too)

    return find


ProjectToView = Annotated[Opened, Depends(_project("viewer"), scope="function")]
ProjectToEdit = Annotated[Opened, Depends(_project("editor"), scope="function")]
OwnProject = Annotated[Opened, Depends(_project("owner"), scope="function")]
OwnProjectEvenDeleted = Annotated[Opened, Depends(_project("owner", deleted_too=True), scope="function")]
DesignToView = Annotated[OpenedDesign, Depends(_design("viewer"), scope="function")]
DesignToEdit = Annotated[OpenedDesign, Depends(_design("editor"), scope="function")]
DesignEvenDeleted = Annotated[OpenedDesign, Depends(_design("editor", deleted_too=True), scope="function")]
