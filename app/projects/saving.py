"""What the forms for saving say, on a workbench and on a kind's own page alike."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy.orm import Session

from app.accounts.schemas import Account
from app.base.faults import validated, within
from app.projects import designs, service
from app.projects.access import Opened, OpenedDesign, open_project
from app.projects.models import Revision
from app.projects.schemas import NewProject, NewRevision, Noted
from app.web.posted import filled

_RECENT_PROJECTS = 200


def project_choices(session: Session, me: Account) -> dict[str, str]:
    recent = service.search(session, me, "", _RECENT_PROJECTS)[0]
    return {each.id: " · ".join(filter(None, (each.name, each.client))) for each in recent if each.access != "viewer"}


def chosen_project(session: Session, me: Account, typed: Mapping[str, str]) -> Opened:
    if project_id := typed.get("project_id"):
        return open_project(session, me, project_id, "editor")
    with within("project"):
        return service.create(session, me, filled(NewProject, {"name": typed.get("project.name", "")}))


def as_revision(
    opened: OpenedDesign, start: Revision, inputs: dict[str, Any], typed: Mapping[str, str]
) -> OpenedDesign:
    opened.require("editor")
    base = typed.get("base_revision", start.number)
    choices = {"base_revision": base, "use_newer_figures": "use_newer_figures" in typed, **dict(filled(Noted, typed))}
    designs.save(opened, validated(NewRevision, choices | {"inputs": inputs}, strict=False), start)
    return opened
