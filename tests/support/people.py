"""People who are already signed in, made straight in the database because that is quick."""

import secrets
from dataclasses import dataclass
from datetime import timedelta
from functools import cache

from fastapi import Request
from sqlalchemy.orm import Session

from app.accounts import keys
from app.accounts.hashing import digest, hash_password
from app.accounts.models import SignIn, User
from app.accounts.schemas import NewKey
from app.base.database import now
from app.web import cookies

PASSWORD = "a long enough password"
_hashed = cache(hash_password)


@dataclass
class Person:
    id: str
    email: str
    name: str
    cookie: str
    key: str
    read_only_key: str

    @property
    def browser_headers(self):
        cookie = f"{cookies.NAME}={self.cookie}"
        request = Request({"type": "http", "headers": [(b"cookie", cookie.encode())]})
        return {"Cookie": cookie, "X-CSRF-Token": cookies.csrf_token(request)}

    @property
    def key_headers(self):
        return {"Authorization": f"Bearer {self.key}"}


def add_person(database, role="designer"):
    name, cookie = f"{role}-{secrets.token_hex(4)}", secrets.token_hex(16)
    with Session(database) as session, session.begin():
        user = User(email=f"{name}@example.org", name=name, role=role, password_hash=_hashed(PASSWORD))
        session.add(user)
        session.flush()
        session.add(SignIn(secret_hash=digest(cookie), user_id=user.id, expires_at=now() + timedelta(days=1)))
        made = [keys.add(session, user.id, NewKey(name="Test", read_only=each)) for each in (False, True)]
        return Person(user.id, user.email, name, cookie, *made)
