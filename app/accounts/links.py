"""One-time links: for the first admin, for an invitation, and for a forgotten password."""

from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.hashing import digest, new_secret
from app.accounts.models import OneTimeLink, User
from app.base.database import now
from app.base.faults import Fault, Refusal
from app.base.languages import N_

LIFETIME = timedelta(days=7)


def _has_admin(session: Session) -> bool:
    return session.scalar(select(User.id).where(User.role == "admin", User.active).limit(1)) is not None


def _issue(session: Session, user_id: str | None) -> str:
    session.execute(delete(OneTimeLink).where(OneTimeLink.expires_at < now()))
    secret = new_secret()
    session.add(OneTimeLink(secret_hash=digest(secret), user_id=user_id, expires_at=now() + LIFETIME))
    return secret


def for_setup(session: Session) -> str | None:
    """Earlier ones stay good, since processes that start together each print their own."""
    return None if _has_admin(session) else _issue(session, None)


def for_user(session: Session, user: User) -> str:
    """Voids the user's earlier link."""
    session.execute(delete(OneTimeLink).where(OneTimeLink.user_id == user.id))
    return _issue(session, user.id)


def _spent() -> Refusal:
    text = N_("This link has been used or has expired. Ask an admin for a new one.")
    return Refusal(Fault("link_spent", text), status=404)


def holder(session: Session, secret: str) -> User | None:
    """Whose link it is, or None if it is the first admin's."""
    link = session.get(OneTimeLink, digest(secret))
    if link is None or link.expires_at < now() or (link.user_id is None and _has_admin(session)):
        raise _spent()
    return session.get(User, link.user_id) if link.user_id else None


def spend(session: Session, secret: str, user: User | None) -> None:
    """Of two requests that race with a link, only one gets past this."""
    theirs = OneTimeLink.user_id == (user.id if user else None)
    if (
        digest(secret)
        not in session.scalars(delete(OneTimeLink).where(theirs).returning(OneTimeLink.secret_hash)).all()
    ):
        raise _spent()
