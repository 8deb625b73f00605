"""Sharing a project: with colleagues, and with anyone who has its read-only link."""

from fastapi import Request
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts import people
from app.accounts.hashing import new_secret
from app.accounts.models import Membership, User
from app.base.faults import Fault, Refusal, not_found
from app.base.languages import N_
from app.projects.access import Opened
from app.projects.models import Project
from app.projects.schemas import Member, NewMember
from app.projects.service import touch
from app.web.addresses import absolute


def members(opened: Opened) -> list[Member]:
    query = select(User, Membership.access).join(Membership).where(Membership.project_id == opened.project.id)
    return [
        Member.model_validate({"user_id": user.id, "name": user.name, "email": user.email, "access": access})
        for user, access in opened.session.execute(query.order_by(Membership.access != "owner", User.email))
    ]


def _not_the_owner(opened: Opened, user_id: str, field: str = "") -> None:
    if opened.access == "owner" and user_id == opened.me.id:
        raise Refusal(Fault("owner", N_("You own this project."), field), status=409)


def add_member(opened: Opened, new: NewMember) -> None:
    """Adding someone again changes their access."""
    user = people.by_email(opened.session, new.email)
    if user is None or not user.active:
        text = N_("Nobody here has the email {value}. An admin can invite them, or you can send a read-only link.")
        raise Refusal(Fault("no_such_person", text, "email", new.email))
    _not_the_owner(opened, user.id, "email")
    touch(opened)
    opened.session.merge(Membership(project_id=opened.project.id, user_id=user.id, access=new.access))


def remove_member(opened: Opened, user_id: str) -> None:
    """The owner removes anyone, and anyone can leave."""
    if user_id != opened.me.id:
        opened.require("owner")
    _not_the_owner(opened, user_id)
    touch(opened)
    opened.session.execute(delete(Membership).filter_by(project_id=opened.project.id, user_id=user_id))


def make_link(opened: Opened) -> None:
    opened.project.link_secret = opened.project.link_secret or new_secret()


def revoke_link(opened: Opened) -> None:
    opened.project.link_secret = None


def link(opened: Opened, request: Request) -> str | None:
    """Not for a read-only key, whose holder could pass the link on, and use it after the key is revoked."""
    secret, may_share = opened.project.link_secret, opened.may("owner") and not request.state.has_read_only_key
    return absolute(request, f"/shared/{secret}") if secret and may_share else None


def behind_link(session: Session, secret: str) -> Project:
    """A deactivated owner could not revoke a link, so it stops working."""
    query = select(Project).join(Membership).join(User).where(Membership.access == "owner", User.active)
    if project := session.scalar(query.where(Project.link_secret == secret, Project.deleted_at.is_(None))):
        return project
    raise not_found()
