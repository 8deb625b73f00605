"""Signing in and out."""

from datetime import timedelta

from fastapi import Request, Response
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts import people, throttle
from app.accounts.hashing import digest, new_secret, password_matches
from app.accounts.models import SignIn, User
from app.base.database import now
from app.web import cookies


def checked(session: Session, request: Request, email: str, password: str) -> User | None:
    """The active user with this email and password. Refuses once there have been too many wrong ones."""
    throttle.count_attempt(session, email, request.client.host if request.client else "")
    user = people.by_email(session, email)
    if not password_matches(password, user.password_hash if user and user.active else None):
        return None
    throttle.forgive(session, email)
    return user


def begin(session: Session, request: Request, response: Response, user: User) -> Response:
    end(session, request)
    secret = new_secret()
    expires_at = now() + timedelta(seconds=cookies.LIFETIME_S)
    session.add(SignIn(secret_hash=digest(secret), user_id=user.id, expires_at=expires_at))
    cookies.set_secret(request, response, secret)
    return response


def end(session: Session, request: Request) -> None:
    """End this browser's sign-in, and clear away any that have expired."""
    ours = SignIn.secret_hash == digest(request.cookies.get(cookies.NAME, ""))
    session.execute(delete(SignIn).where(ours | (SignIn.expires_at < now())))


def signed_in(session: Session, request: Request) -> User | None:
    if not (secret := request.cookies.get(cookies.NAME)):
        return None
    query = (
        select(User).join(SignIn).where(SignIn.secret_hash == digest(secret), SignIn.expires_at > now(), User.active)
    )
    return session.scalar(query)
