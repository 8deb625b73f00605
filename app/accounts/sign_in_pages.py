"""Signing in and out, and the page behind a one-time link."""

from fastapi import APIRouter, Request, Response

from app.accounts import links, people, sign_ins
from app.accounts.access import PUBLIC, Visitor
from app.accounts.schemas import FirstAdmin, Invitation, Welcome
from app.base.database import Db
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.web import cookies
from app.web.addresses import local, redirect
from app.web.posted import Posted, filled, refused
from app.web.templating import render

router = APIRouter(include_in_schema=False, dependencies=[PUBLIC])
_HOME = "/projects"


@router.get("/sign-in")
def sign_in_page(request: Request, visitor: Visitor, next: str = "") -> Response:
    if visitor:
        return redirect(local(next, _HOME))
    return render(request, "accounts/sign_in.html", typed={"next": next})


@router.post("/sign-in")
def sign_in(request: Request, typed: Posted, session: Db) -> Response:
    try:
        if (user := sign_ins.checked(session, request, typed.get("email", ""), typed.get("password", ""))) is None:
            raise Refusal(Fault("wrong_password", N_("The email or the password is wrong.")))
    except Refusal as refusal:
        response = render(request, "accounts/sign_in.html", **refused(request, refusal, typed))
        response.headers.update(refusal.headers or {})
        return response
    return sign_ins.begin(session, request, redirect(local(typed.get("next", ""), _HOME)), user)


@router.post("/sign-out")
def sign_out(request: Request, session: Db) -> Response:
    sign_ins.end(session, request)
    response = redirect("/")
    response.delete_cookie(cookies.NAME)
    return response


@router.get("/welcome/{secret}")
def welcome_page(secret: str, request: Request, session: Db) -> Response:
    user = links.holder(session, secret)
    return render(request, "accounts/welcome.html", user=user, typed={"name": user.name if user else ""})


@router.post("/welcome/{secret}")
def welcome(secret: str, request: Request, typed: Posted, session: Db) -> Response:
    user = links.holder(session, secret)
    try:
        given = filled(Welcome if user else FirstAdmin, typed)
        links.spend(session, secret, user)
        user = user or people.add(session, filled(Invitation, typed | {"role": "admin"}))
    except Refusal as refusal:
        return render(request, "accounts/welcome.html", user=user, **refused(request, refusal, typed))
    user.name = given.name
    people.set_password(session, user, given.password)
    return sign_ins.begin(session, request, redirect(_HOME), user)
