"""`gotejo user` and `gotejo key`."""

import argparse
import getpass
import sys
from collections.abc import Callable
from functools import partial

from sqlalchemy.orm import Session

from app.accounts import keys, people
from app.accounts.models import User
from app.accounts.schemas import ROLES, Invitation, NewKey, NewName, NewPassword
from app.base.faults import Refusal, validated
from app.base.voice import Voice
from app.settings import Settings
from app.startup import open_database


def _password(options: argparse.Namespace) -> str:
    if options.password_stdin:
        password = sys.stdin.readline().rstrip("\r\n")
    elif not sys.stdin.isatty():
        sys.exit("gotejo: there is no terminal to ask for a password on. Use --password-stdin.")
    elif (password := getpass.getpass()) != getpass.getpass("Again: "):
        sys.exit("gotejo: the two passwords differ.")
    return validated(NewPassword, {"password": password}).password


def _user(session: Session, email: str) -> User:
    if (user := people.by_email(session, email)) is None or not user.active:
        sys.exit(f"gotejo: {email} has no active account.")
    return user


def _add_user(session: Session, options: argparse.Namespace) -> str:
    invitation = validated(Invitation, {"email": options.email, "role": options.role})
    name = options.name and validated(NewName, {"name": options.name}).name
    password = _password(options)
    people.set_password(session, people.add(session, invitation, name), password)
    return f"Added {invitation.email} as {invitation.role}."


def _set_password(session: Session, options: argparse.Namespace) -> str:
    user = _user(session, options.email)
    people.set_password(session, user, _password(options))
    return f"Changed the password of {user.email}, who is now signed out everywhere."


def _add_key(session: Session, options: argparse.Namespace) -> str:
    new = validated(NewKey, {"name": options.name, "read_only": options.read_only})
    return f"Keep this key now. It cannot be shown again:\n{keys.add(session, _user(session, options.email).id, new)}"


def _run(
    command: Callable[[Session, argparse.Namespace], str], settings: Settings, options: argparse.Namespace
) -> None:
    database = open_database(settings)
    try:
        with Session(database) as session:
            said = command(session, options)
            session.commit()
    except Refusal as refusal:
        sys.exit("\n".join(f"gotejo: {fault.field}: {fault.message(Voice())}" for fault in refusal.faults))
    finally:
        database.dispose()
    print(said)


def add_to(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    user = commands.add_parser("user", help="add a person, or set a password").add_subparsers(required=True)
    add = user.add_parser("add", help="add a person")
    add.add_argument("--role", choices=ROLES, default="designer")
    add.add_argument("--name", help="default: the first part of the email")
    password = user.add_parser("password", help="set a password")
    key = commands.add_parser("key", help="make a key for the API").add_subparsers(required=True)
    add_key = key.add_parser("add", help="make a key, and print it as the last line")
    add_key.add_argument("--name", default="Command line", help="what the key is for")
    add_key.add_argument("--read-only", action="store_true", help="it can calculate and read, but change nothing")
    for parser, command in (add, _add_user), (password, _set_password), (add_key, _add_key):
        parser.add_argument("email", metavar="EMAIL")
        parser.set_defaults(run=partial(_run, command))
    for parser in add, password:
        parser.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
