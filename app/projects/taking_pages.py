"""What a table asks for, to take one saved design into another as a row."""

from itertools import groupby
from typing import Any

from fastapi import APIRouter
from sqlalchemy import select

from app.accounts.access import MEMBER, Me
from app.accounts.models import Membership
from app.base.database import Db
from app.base.faults import not_found
from app.base.schema import Identifier
from app.design.kinds import WORKBENCHES
from app.projects import designs
from app.projects.access import DesignToView
from app.projects.models import Design, Project
from app.web.readers import Reader
from app.web.records import Records, row_name

router = APIRouter(include_in_schema=False, dependencies=[MEMBER])
_MOST_LISTED = 300


@router.get("/saved/{kind}")
def saved(kind: Identifier, session: Db, me: Me, project_id: Identifier | None = None) -> list[dict[str, Any]]:
    """Of one's own projects: that one first, and then the latest changed."""
    query = select(Project.id, Project.name, Design.id, Design.name).join_from(Design, Project).join(Membership)
    query = query.where(Membership.user_id == me.id, Design.kind == kind)
    query = query.where(Design.deleted_at.is_(None), Project.deleted_at.is_(None))
    order = Project.id != (project_id or ""), Membership.updated_at.desc(), Project.id, Design.created_at
    rows = session.execute(query.order_by(*order).limit(_MOST_LISTED))
    return [
        {"name": name, "designs": [{"id": each[2], "name": each[3]} for each in found]}
        for (_, name), found in groupby(rows, key=lambda each: (each[0], each[1]))
    ]


@router.get("/designs/{design_id}/row/{into}/{name}")
def as_row(opened: DesignToView, into: str, name: str, voice: Reader) -> dict[str, str]:
    """As it is typed, and as an address holds it."""
    table, design = WORKBENCHES[into].form.fields.get(name) if into in WORKBENCHES else None, opened.design
    if not isinstance(table, Records) or table.takes != design.kind:
        raise not_found()
    exact = table.text([{"id": row_name(design.name), design.kind: designs.revision_of(opened.session, design).inputs}])
    return {"line": table.line(exact, voice), "exact": exact}
