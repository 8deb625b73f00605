"""Keys for partner tools. A key acts as the user who made it."""

from datetime import timedelta

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.accounts.hashing import digest, new_secret
from app.accounts.models import ApiKey, User
from app.accounts.schemas import NewKey
from app.base.database import now, write_if_possible
from app.base.faults import not_found

_NOTE_USE_EVERY = timedelta(minutes=10)  # a write on every call would slow them all


def add(session: Session, user_id: str, new: NewKey) -> str:
    """The key itself, which cannot be had again."""
    secret = f"gotejo_{new_secret()}"
    session.add(ApiKey(user_id=user_id, secret_hash=digest(secret), ending=secret[-4:], **new.model_dump()))
    return secret


def of_user(session: Session, user_id: str) -> list[ApiKey]:
    return list(session.scalars(select(ApiKey).where(ApiKey.user_id == user_id).order_by(ApiKey.created_at)))


def revoke(session: Session, user_id: str, key_id: str) -> None:
    if (key := session.get(ApiKey, key_id)) is None or key.user_id != user_id:
        raise not_found()
    session.delete(key)


def use(session: Session, secret: str) -> tuple[ApiKey, User] | None:
    query = select(ApiKey, User).join(User).where(ApiKey.secret_hash == digest(secret), User.active)
    if (found := session.execute(query).first()) is None:
        return None
    key, user = found
    if key.last_used_at is None or key.last_used_at < now() - _NOTE_USE_EVERY:
        write_if_possible(session, update(ApiKey).where(ApiKey.id == key.id).values(last_used_at=now()))
    return key, user
