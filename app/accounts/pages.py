"""One's own account: name, password and keys."""

from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.accounts import keys, people, sign_ins
from app.accounts.access import MEMBER, Me
from app.accounts.models import User
from app.accounts.schemas import Account, NewKey, NewName, NewPassword
from app.base.database import Db
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.schema import Identifier
from app.web.addresses import redirect
from app.web.posted import Posted, filled, refused
from app.web.templating import render

router = APIRouter(prefix="/account", include_in_schema=False, dependencies=[MEMBER])


def _page(request: Request, session: Session, me: Account, **values: Any) -> Response:
    return render(request, "accounts/account.html", keys=keys.of_user(session, me.id), **values)


@router.get("")
def account_page(request: Request, session: Db, me: Me) -> Response:
    return _page(request, session, me)


@router.post("/name")
def change_name(request: Request, typed: Posted, session: Db, me: Me) -> Response:
    try:
        session.get_one(User, me.id).name = filled(NewName, typed).name
    except Refusal as refusal:
        return _page(request, session, me, **refused(request, refusal, typed))
    return redirect("/account", done="name")


@router.post("/password")
def change_password(request: Request, typed: Posted, session: Db, me: Me) -> Response:
    try:
        new = filled(NewPassword, typed)
        if (user := sign_ins.checked(session, request, me.email, typed.get("present", ""))) is None:
            raise Refusal(Fault("wrong_password", N_("This is not your present password."), "present"))
    except Refusal as refusal:
        return _page(request, session, me, **refused(request, refusal, typed))
    people.set_password(session, user, new.password)
    return sign_ins.begin(session, request, redirect("/account", done="password"), user)


@router.post("/keys")
def add_key(request: Request, typed: Posted, session: Db, me: Me) -> Response:
    try:
        secret = keys.add(session, me.id, filled(NewKey, typed))
    except Refusal as refusal:
        return _page(request, session, me, **refused(request, refusal, typed))
    return _page(request, session, me, new_key=secret)


@router.post("/keys/{key_id}/revoke")
def revoke_key(key_id: Identifier, session: Db, me: Me) -> Response:
    keys.revoke(session, me.id, key_id)
    return redirect("/account", done="revoked")
