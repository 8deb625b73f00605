"""What is asked of people, and what is known of them."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, ConfigDict, Field, StringConstraints

from app.base.faults import invalid
from app.base.languages import N_
from app.base.schema import PLAIN, Name, Result, Schema

Role = Literal["designer", "staff", "admin"]
ROLES: dict[Role, str] = {"designer": N_("Designer"), "staff": N_("Staff"), "admin": N_("Admin")}
"""Each may do all that those before it may."""
MIN_PASSWORD = 10


def _an_address(text: str) -> str:
    if not re.fullmatch(r"[^@\s]+@[^@\s]+", text):
        raise invalid("not_an_email", N_("“{value}” is not an email address."), value=text)
    return text


Email = Annotated[
    str, StringConstraints(strip_whitespace=True, to_lower=True, max_length=254), PLAIN, AfterValidator(_an_address)
]
Password = Annotated[str, Field(min_length=MIN_PASSWORD, max_length=1000)]


class Account(Result):
    """Whoever is making a request."""

    model_config = ConfigDict(frozen=True, from_attributes=True)

    id: str
    email: str
    name: str
    role: Role

    def is_at_least(self, role: Role) -> bool:
        return list(ROLES).index(self.role) >= list(ROLES).index(role)


class NewRole(Schema):
    role: Role


class NewName(Schema):
    name: Name


class NewPassword(Schema):
    password: Password


class Invitation(NewRole):
    email: Email


class Welcome(NewName, NewPassword):
    pass


class FirstAdmin(Welcome):
    email: Email


class NewKey(NewName):
    read_only: bool = False
