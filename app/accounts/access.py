"""Who is asking, and whether they may. Every route names one of the rules at the end of this file."""

from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from sqlalchemy.orm import Session

from app.accounts import keys, sign_ins
from app.accounts.schemas import Account, Role
from app.base.database import Db
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.web import cookies
from app.web.posted import posted

_BEARER = HTTPBearer(auto_error=False, scheme_name="Key", description="A key from your account page.")
_ROLE_TEXTS = {"staff": N_("Only staff can do this."), "admin": N_("Only an admin can do this.")}


@dataclass(frozen=True)
class _Caller:
    account: Account | None = None
    by_key: bool = False
    read_only: bool = False
    csrf_token: str = ""


def _unknown(code: str, text: str) -> Refusal:
    return Refusal(Fault(code, text), status=401, headers={"WWW-Authenticate": "Bearer"})


def forbidden(code: str, text: str) -> Refusal:
    return Refusal(Fault(code, text), status=403)


def _needs_account() -> Refusal:
    return _unknown("needs_account", N_("This needs an account. Send a key as “Authorization: Bearer KEY”."))


async def _csrf_token(request: Request) -> str:
    if request.method == "GET" or request.url.path.startswith("/api/"):
        return request.headers.get("x-csrf-token", "")
    typed = await posted(request)
    request.state.form_page = typed.get("form_page", "")
    return request.headers.get("x-csrf-token") or typed.get("csrf_token", "")


def _by_key(request: Request, session: Session, secret: str) -> _Caller:
    if (found := keys.use(session, secret)) is None:
        raise _unknown("bad_key", N_("This key is not known. It may have been revoked."))
    if not getattr(request.state, "is_counted", False):  # the gate may run a request again
        request.app.state.rate_limit.count(found[0].id)
        request.state.is_counted = True
    return _Caller(Account.model_validate(found[1]), by_key=True, read_only=found[0].read_only)


async def _caller(
    request: Request,
    token: Annotated[str, Depends(_csrf_token)],
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)],
    session: Db,
) -> _Caller:
    """Keys open the API alone, so a leaked one cannot make more keys or change a password."""
    caller = _Caller(csrf_token=token)
    if bearer and request.url.path.startswith("/api/"):
        caller = await run_in_threadpool(_by_key, request, session, bearer.credentials)
    elif cookies.NAME in request.cookies and (user := await run_in_threadpool(sign_ins.signed_in, session, request)):
        caller = _Caller(Account.model_validate(user), csrf_token=token)
    request.state.account, request.state.has_read_only_key = caller.account, caller.read_only
    return caller


_Asking = Annotated[_Caller, Depends(_caller, scope="function")]


async def _no_read_only_key(caller: _Asking) -> None:
    if caller.read_only:
        raise forbidden("read_only_key", N_("This key is read-only."))


@dataclass(frozen=True)
class Rule:
    """A route that `stores` nothing is open to read-only keys and needs no CSRF token, whatever its method."""

    role: Role | None
    anonymous_if_allowed: bool = False
    stores: bool = True

    async def __call__(self, request: Request, caller: _Asking) -> None:
        if caller.account is None:
            if self.role and not (self.anonymous_if_allowed and request.app.state.settings.allow_anonymous):
                raise _needs_account()
        elif self.role and not caller.account.is_at_least(self.role):
            raise forbidden("role", _ROLE_TEXTS[self.role])
        if not self.stores or request.method == "GET":
            return
        await _no_read_only_key(caller)
        if not caller.by_key and not cookies.is_our_form(request, caller.csrf_token):
            raise forbidden("csrf", N_("This form has expired. Go back, reload the page and try again."))


async def _visitor(caller: _Asking) -> Account | None:
    return caller.account


async def _me(caller: _Asking) -> Account:
    if caller.account is None:
        raise _needs_account()
    return caller.account


Visitor = Annotated[Account | None, Depends(_visitor, scope="function")]
Me = Annotated[Account, Depends(_me, scope="function")]

PUBLIC = Depends(Rule(None), scope="function")
LINK_HOLDER = Depends(Rule(None, stores=False), scope="function")
CALCULATE = Depends(Rule("designer", anonymous_if_allowed=True, stores=False), scope="function")
READER = Depends(Rule("designer", stores=False), scope="function")
MEMBER = Depends(Rule("designer"), scope="function")
STAFF = Depends(Rule("staff"), scope="function")
ADMIN = Depends(Rule("admin"), scope="function")
NO_READ_ONLY_KEY = Depends(_no_read_only_key, scope="function")
"""Beside a rule that stores nothing, for a route that still undoes someone's work."""
