"""The admin's page: inviting, deactivating and resetting people."""

from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.accounts import links, people
from app.accounts.access import ADMIN, Me
from app.accounts.models import User
from app.accounts.schemas import ROLES, Invitation, NewRole
from app.base.database import Db
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.schema import Identifier
from app.web.addresses import absolute, redirect
from app.web.paging import PAGE_SIZE, PageNumber, Words
from app.web.posted import Posted, filled, refused
from app.web.templating import render

router = APIRouter(prefix="/people", include_in_schema=False, dependencies=[ADMIN])


def _page(request: Request, session: Session, q: str = "", page: int = 1, **values: Any) -> Response:
    users, total = people.search(session, q, PAGE_SIZE, (page - 1) * PAGE_SIZE)
    listing: dict[str, Any] = {
        "users": users,
        "total": total,
        "q": q,
        "page": page,
        "page_size": PAGE_SIZE,
        "ROLES": ROLES,
    }
    return render(request, "accounts/people.html", **listing, **values)


def _with_link(request: Request, session: Session, user: User) -> Response:
    link = absolute(request, f"/welcome/{links.for_user(session, user)}")
    return _page(request, session, link=link, link_for=user.email, link_days=links.LIFETIME.days)


@router.get("")
def people_page(request: Request, session: Db, q: Words = "", page: PageNumber = 1) -> Response:
    return _page(request, session, q, page)


@router.post("")
def invite(request: Request, typed: Posted, session: Db) -> Response:
    try:
        user = people.add(session, filled(Invitation, typed))
    except Refusal as refusal:
        return _page(request, session, **refused(request, refusal, typed))
    return _with_link(request, session, user)


@router.post("/{user_id}/reset")
def reset(user_id: Identifier, request: Request, session: Db, me: Me) -> Response:
    user = people.someone_else(session, me, user_id)
    if not user.active:
        raise Refusal(Fault("deactivated", N_("Reactivate this person first.")), status=409)
    user.password_hash = None
    people.shut_out(session, user)
    return _with_link(request, session, user)


@router.post("/{user_id}/role")
def change_role(user_id: Identifier, typed: Posted, session: Db, me: Me) -> Response:
    people.someone_else(session, me, user_id).role = filled(NewRole, typed).role
    return redirect("/people")


@router.post("/{user_id}/deactivate")
def deactivate(user_id: Identifier, session: Db, me: Me) -> Response:
    people.set_active(session, people.someone_else(session, me, user_id), False)
    return redirect("/people")


@router.post("/{user_id}/reactivate")
def reactivate(user_id: Identifier, session: Db, me: Me) -> Response:
    people.set_active(session, people.someone_else(session, me, user_id), True)
    return redirect("/people")
