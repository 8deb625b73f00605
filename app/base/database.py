"""The connection to the database, and its migrations."""

import errno
import secrets
import sqlite3
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Annotated, Any

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from fastapi import Depends, Request
from fastapi.concurrency import run_in_threadpool
from sqlalchemy import (
    URL,
    Connection,
    DateTime,
    Dialect,
    Engine,
    Executable,
    MetaData,
    Result,
    String,
    TypeDecorator,
    create_engine,
    event,
    func,
    make_url,
    select,
)
from sqlalchemy.exc import ArgumentError, OperationalError
from sqlalchemy.orm import DeclarativeBase, ORMExecuteState, Session

from app.base.resources import MIGRATIONS, VERSION
from app.settings import Settings

CONNECTIONS = 16
"""Enough for all the requests that the gate lets work at once, by default."""
LEAST_SQLITE = 3, 35  # for RETURNING
SQLITE_PATIENCE_S = 60
_UPGRADE_LOCK = int.from_bytes(b"gotejo")


class DatabaseRefusal(Exception):
    """Why a database or a backup cannot be used, in one line for whoever runs Gotejo."""


def now() -> datetime:
    return datetime.now(UTC)


def new_id() -> str:
    """Random, so that an id tells nothing of the others."""
    return secrets.token_hex(12)


class Moment(TypeDecorator[datetime]):
    """A time in UTC. SQLite would drop the zone, so none is stored."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


def ordered_text(length: int) -> String:
    """For a column that lists are sorted by. PostgreSQL would follow its locale, and so differ from SQLite."""
    return String(length).with_variant(String(length, collation="C"), "postgresql")


class Base(DeclarativeBase):
    type_annotation_map = {datetime: Moment}  # noqa: RUF012
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )


def database_url(settings: Settings) -> URL:
    if not settings.database_url:
        settings.data_dir.mkdir(parents=True, exist_ok=True)
        return URL.create("sqlite", database=str(settings.data_dir / "gotejo.sqlite3"))
    try:
        url = make_url(settings.database_url)
    except (ArgumentError, ValueError):
        url = URL.create("unreadable")
    if url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url
    raise DatabaseRefusal("GOTEJO_DATABASE_URL must be postgresql://USER:PASSWORD@HOST/NAME or sqlite:///PATH.")


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Of two processes that switch a new file at once, SQLite refuses one without waiting."""
    deadline = time.monotonic() + SQLITE_PATIENCE_S
    while True:
        try:
            connection.execute("PRAGMA journal_mode = WAL")
            return
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith("SQLITE_BUSY") or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def require_recent_sqlite() -> None:
    if sqlite3.sqlite_version_info < LEAST_SQLITE:
        found, least = (".".join(map(str, each)) for each in (sqlite3.sqlite_version_info, LEAST_SQLITE))
        raise DatabaseRefusal(
            f"this Python has SQLite {found}, and Gotejo needs {least} or later. "
            "Use a newer Python, such as one from `uv python install`, or set GOTEJO_DATABASE_URL to use PostgreSQL."
        )


def cause_code(error: BaseException) -> str:
    """SQLite's name for an error, or PostgreSQL's state. Empty for any other error."""
    cause = getattr(error, "orig", error)
    return getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""


def is_disk_full(error: BaseException) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    # The second is how SQLite says that its log's index could not grow.
    return cause_code(error) in ("SQLITE_FULL", "SQLITE_IOERR_SHMSIZE", "53100")


def connect(settings: Settings) -> Engine:
    return connect_to(database_url(settings))


def connect_to(url: URL) -> Engine:
    if url.get_backend_name() != "sqlite":
        return create_engine(url, pool_size=CONNECTIONS, pool_pre_ping=True)
    require_recent_sqlite()
    engine = create_engine(url, pool_size=CONNECTIONS, connect_args={"timeout": SQLITE_PATIENCE_S})

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: object) -> None:
        _use_write_ahead_log(connection)
        connection.execute("PRAGMA synchronous = FULL")  # an acknowledged save outlasts a power cut
        connection.execute("PRAGMA foreign_keys = ON")

    return engine


def at_once(engine: Engine) -> Connection:
    """Each statement commits by itself, so that a process that freezes leaves no lock in PostgreSQL."""
    return engine.connect().execution_options(isolation_level="AUTOCOMMIT")


@contextmanager
def upgrading(engine: Engine) -> Iterator[Connection]:
    """One transaction, tables included, that only one process at a time can be in."""
    with engine.connect() as connection:
        connection.detach()  # it is closed afterwards, so no request gets it with its foreign keys off
        if engine.name == "sqlite":
            # Altering a table drops and remakes it, which would delete the rows that cascade from it.
            connection.exec_driver_sql("PRAGMA foreign_keys = OFF")
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        else:
            connection.execute(select(func.pg_advisory_xact_lock(_UPGRADE_LOCK)))
        yield connection
        connection.commit()


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def migrate(connection: Connection) -> None:
    config = alembic_config(connection)
    scripts, stored = ScriptDirectory.from_config(config), MigrationContext.configure(connection).get_current_revision()
    if stored == scripts.get_current_head():
        return
    if stored and stored not in {script.revision for script in scripts.walk_revisions()}:
        raise DatabaseRefusal(f"the database is from a newer release than {VERSION}. Upgrade Gotejo to open it.")
    command.upgrade(config, "head")
    if connection.engine.name == "sqlite" and (lost := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
        raise DatabaseRefusal(f"the upgrade was undone, as rows of {lost[0]} would refer to missing {lost[2]}.")


class RequestSession(Session):
    """Has a connection only for each read, until it first changes or locks something. So calculating holds none."""


@event.listens_for(RequestSession, "do_orm_execute")
def _read_and_let_go(state: ORMExecuteState) -> Result[Any] | None:
    is_read = state.is_select and state.is_orm_statement and getattr(state.statement, "_for_update_arg", None) is None
    if not is_read or state.session.in_transaction():
        return None
    with state.session.begin():
        rows = state.invoke_statement().freeze()
    return rows()


def write_if_possible(session: Session, statement: Executable) -> None:
    """For a note that may be lost, such as to a full disk or a restore. It hardly waits for a lock, and leaves none."""
    with suppress(OperationalError), session.get_bind().engine.connect() as connection:
        is_sqlite = connection.engine.name == "sqlite"
        connection.exec_driver_sql("PRAGMA busy_timeout = 50" if is_sqlite else "SET LOCAL lock_timeout = 50")
        try:
            connection.execute(statement)
            connection.commit()
        finally:
            if is_sqlite:
                connection.rollback()
                connection.exec_driver_sql(f"PRAGMA busy_timeout = {1000 * SQLITE_PATIENCE_S}")


async def _session(request: Request) -> AsyncIterator[Session]:
    session = RequestSession(request.app.state.engine, expire_on_commit=False)
    try:
        yield session
        if session.in_transaction():
            await run_in_threadpool(session.commit)
    finally:
        if session.in_transaction():
            await run_in_threadpool(session.close)


# With the function scope, the commit comes before the answer is sent, so a failed one cannot answer 200.
Db = Annotated[Session, Depends(_session, scope="function")]
