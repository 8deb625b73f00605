"""Taking one design into another: a saved one as a row of a table, and a water need's timetable into a saved one."""

import json
from collections.abc import Iterable
from itertools import groupby
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Query, Request, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.access import MEMBER, Me
from app.accounts.models import Membership
from app.accounts.schemas import Account
from app.base.database import Db
from app.base.faults import not_found, validated
from app.base.schema import Identifier
from app.design.kinds import WORKBENCHES
from app.parts.timetable import FILLS, Timetable
from app.projects import designs
from app.projects.access import DesignToView
from app.projects.models import Design, Project
from app.projects.places import REVISION
from app.web.addresses import redirect
from app.web.readers import Reader
from app.web.records import Records, row_name
from app.web.templating import render

router = APIRouter(include_in_schema=False, dependencies=[MEMBER])
_MOST_LISTED = 300
AsJson = Annotated[str, Query(max_length=1000)]


def _saved(session: Session, me: Account, kinds: Iterable[str], project_id: str | None) -> list[dict[str, Any]]:
    """Of one's own projects: that one first, and then the latest changed."""
    query = select(Project.id, Project.name, Design.id, Design.name, Design.kind)
    query = query.join_from(Design, Project).join(Membership).where(Membership.user_id == me.id, Design.kind.in_(kinds))
    query = query.where(Design.deleted_at.is_(None), Project.deleted_at.is_(None))
    order = Project.id != (project_id or ""), Membership.updated_at.desc(), Project.id, Design.created_at
    rows = session.execute(query.order_by(*order).limit(_MOST_LISTED))
    return [
        {"name": name, "designs": [{"id": each[2], "name": each[3], "kind": each[4]} for each in found]}
        for (_, name), found in groupby(rows, key=lambda each: (each[0], each[1]))
    ]


@router.get("/saved/{kind}")
def saved(kind: Identifier, session: Db, me: Me, project_id: Identifier | None = None) -> list[dict[str, Any]]:
    return _saved(session, me, [kind], project_id)


@router.get("/designs/{design_id}/row/{into}/{name}")
def as_row(opened: DesignToView, into: str, name: str, voice: Reader) -> dict[str, str]:
    """As it is typed, and as an address holds it."""
    table, design = WORKBENCHES[into].form.fields.get(name) if into in WORKBENCHES else None, opened.design
    if not isinstance(table, Records) or table.takes != design.kind:
        raise not_found()
    exact = table.text([{"id": row_name(design.name), design.kind: designs.revision_of(opened.session, design).inputs}])
    return {"line": table.line(exact, voice), "exact": exact}


def _timetable(text: str) -> Timetable:
    try:
        return validated(Timetable, json.loads(text))
    except (ValueError, RecursionError):
        raise not_found() from None


@router.get("/fill")
def choose_what_to_fill(
    request: Request, session: Db, me: Me, timetable: AsJson, project_id: Identifier | None = None
) -> Response:
    table, projects = _timetable(timetable), _saved(session, me, FILLS, project_id)
    return render(request, "projects/fill.html", table=table, timetable=timetable, projects=projects)


@router.get("/designs/{design_id}/fill")
def fill(opened: DesignToView, timetable: AsJson) -> Response:
    """Opens it with those inputs changed. Nothing is saved."""
    if (design := opened.design).kind not in FILLS:
        raise not_found()
    table, form = _timetable(timetable), WORKBENCHES[design.kind].form
    handed = FILLS[design.kind](designs.revision_of(opened.session, design).inputs, table)
    said: dict[str, object] = {"stand_ins": ",".join(handed.names), "filled": 1}
    if shifts := handed.request.get("shifts"):
        said |= {"need_ha": table.area_ha or 0, "need_shifts": table.shift_count * (len(shifts) < table.shift_count)}
    path = REVISION.format(design_id=design.id, number=design.revision)
    return redirect(f"{path}?{form.address(form.from_request(handed.request))}&{urlencode(said)}")
