"""Making, finding, changing and deleting projects."""

from sqlalchemy import delete, func, select, update
from sqlalchemy.orm import Session

from app.accounts.models import Membership
from app.accounts.schemas import Account
from app.base.database import now
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.catalog.names import folded
from app.projects.access import Opened
from app.projects.models import Design, Project
from app.projects.schemas import NewProject, ProjectChanges, ProjectInList


def create(session: Session, me: Account, new: NewProject) -> Opened:
    project = Project(**new.model_dump(include=set(NewProject.model_fields)))
    session.add(project)
    session.flush()
    session.add(Membership(project_id=project.id, user_id=me.id, access="owner"))
    opened = Opened(session, me, project, "owner")
    touch(opened)
    index(opened)
    return opened


def touch(opened: Opened) -> None:
    """Mark the project as changed. Every change does this first, so that all take their locks in one order."""
    project = opened.project
    project.updated_at = now()
    opened.session.flush()
    opened.session.refresh(project)  # it is locked now, and may have changed since it was read
    copies = {"updated_at": project.updated_at, "deleted": project.deleted_at is not None}
    opened.session.execute(update(Membership).where(Membership.project_id == project.id).values(copies))


def index(opened: Opened) -> None:
    """Renew the words that the project is found by."""
    project, names = opened.project, (design.name for design in designs_of(opened.session, opened.project))
    words = folded(" ".join([project.name, project.client, project.site, project.notes, *names])).split()
    project.search_text = " ".join(dict.fromkeys(words))


def change(opened: Opened, changes: ProjectChanges) -> None:
    touch(opened)
    for name, value in changes.model_dump(exclude_none=True).items():
        setattr(opened.project, name, value)
    index(opened)


def set_deleted(opened: Opened, deleted: bool) -> None:
    opened.project.deleted_at = now() if deleted else None
    touch(opened)


def purge(opened: Opened) -> None:
    if opened.project.deleted_at is None:
        raise Refusal(Fault("not_deleted", N_("Only a project in the bin can be deleted for good.")), status=409)
    opened.session.execute(delete(Project).where(Project.id == opened.project.id))


def designs_of(session: Session, project: Project, *, deleted: bool = False) -> list[Design]:
    query = select(Design).where(Design.project_id == project.id, Design.deleted_at.is_not(None) == deleted)
    return list(session.scalars(query.order_by(Design.created_at, Design.id)))


def in_list(project: Project, access: str) -> ProjectInList:
    return ProjectInList.model_validate(
        {name: access if name == "access" else getattr(project, name) for name in ProjectInList.model_fields}
    )


def search(
    session: Session, me: Account, words: str, limit: int, offset: int = 0, *, deleted: bool = False
) -> tuple[list[ProjectInList], int]:
    """The latest changed first. Only its owner sees a project in the bin."""
    mine = [Membership.user_id == me.id, Membership.deleted == deleted, *[Membership.access == "owner"] * deleted]
    matching = [Project.search_text.contains(word, autoescape=True) for word in folded(words).split()]
    query = select(Project, Membership.access).join(Membership).where(*mine, *matching)
    newest = Membership.updated_at.desc(), Membership.project_id.desc()
    found = [in_list(*row) for row in session.execute(query.order_by(*newest).limit(limit).offset(offset))]
    if not offset and len(found) < limit:
        return found, len(found)
    count = select(func.count()).select_from(Membership).where(*mine)
    return found, session.scalar(count.join(Project).where(*matching) if matching else count) or 0
