"""Adding people and changing what they may do."""

from sqlalchemy import delete, func, or_, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.accounts.hashing import hash_password
from app.accounts.models import OneTimeLink, SignIn, User
from app.accounts.schemas import Account, Invitation
from app.accounts.throttle import forgive
from app.base.faults import Fault, Refusal, not_found
from app.base.languages import N_


def by_email(session: Session, email: str) -> User | None:
    email = email.strip().lower()
    return session.scalar(select(User).where(User.email == email)) if email.isprintable() else None


def add(session: Session, invitation: Invitation, name: str | None = None) -> User:
    """The new user cannot sign in until a password is set."""
    user = User(email=invitation.email, role=invitation.role, name=name or invitation.email.partition("@")[0][:100])
    session.add(user)
    try:
        session.flush()
    except IntegrityError:
        session.rollback()
        fault = Fault("taken", N_("{value} already has an account."), "email", invitation.email)
        raise Refusal(fault, status=409) from None
    return user


def shut_out(session: Session, user: User) -> None:
    """End every sign-in, and void every link."""
    session.execute(delete(SignIn).where(SignIn.user_id == user.id))
    session.execute(delete(OneTimeLink).where(OneTimeLink.user_id == user.id))


def set_password(session: Session, user: User, password: str) -> None:
    user.password_hash = hash_password(password)
    shut_out(session, user)
    forgive(session, user.email)


def set_active(session: Session, user: User, active: bool) -> None:
    """Keys and projects are kept, and work again if the user is brought back."""
    user.active = active
    if not active:
        shut_out(session, user)


def someone_else(session: Session, admin: Account, user_id: str) -> User:
    """Admins cannot demote or deactivate themselves, so there is always one left."""
    if (user := session.get(User, user_id)) is None:
        raise not_found()
    if user.id == admin.id:
        raise Refusal(Fault("own_account", N_("Only another admin can do this to your account.")), status=409)
    return user


def search(session: Session, words: str, limit: int, offset: int) -> tuple[list[User], int]:
    where = [
        or_(User.email.contains(word.lower(), autoescape=True), User.name.icontains(word, autoescape=True))
        for word in words.split()
    ]
    users = list(session.scalars(select(User).where(*where).order_by(User.email).limit(limit).offset(offset)))
    if not offset and len(users) < limit:
        return users, len(users)
    return users, session.scalar(select(func.count()).select_from(User).where(*where)) or 0
