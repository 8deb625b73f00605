"""Backing up and restoring an SQLite database, through SQLite's own backup API so that a server may be running."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from tempfile import TemporaryDirectory
from urllib.parse import quote

from sqlalchemy import URL

from app.base.database import SQLITE_PATIENCE_S, DatabaseRefusal, connect_to, database_url, now, require_recent_sqlite
from app.settings import Settings
from app.startup import bring_up_to_date

_TABLES_OF_EVERY_RELEASE = {"alembic_version", "emitters", "pipes", "soils"}
_DAMAGE = "SQLITE_NOTADB", "SQLITE_CORRUPT"


def back_up(settings: Settings, target: Path) -> None:
    """The database is not upgraded first, so the release that wrote it can restore the copy."""
    live = _live_file(settings, "pg_dump")
    if not live.is_file():
        raise DatabaseRefusal(f"there is no database at {live}. Check GOTEJO_DATA_DIR.")
    if target.exists():
        raise DatabaseRefusal(f"{target} already exists. Give the name of a new file.")
    if not (target.parent.is_dir() and os.access(target.parent, os.W_OK)):
        raise DatabaseRefusal(f"{target.parent} is not a folder that you can write to.")
    with _checked_copy(live, target.parent) as copy:
        copy.replace(target)  # so that a backup that is cut short leaves no file of that name


def restore(settings: Settings, source: Path) -> Path | None:
    """Returns where the database that was replaced is kept, if there was one."""
    live = _live_file(settings, "pg_restore")
    if not source.is_file():
        raise DatabaseRefusal(f"there is no file {source}.")
    kept = live.with_name(f"{live.stem}-replaced-{now():%Y%m%d-%H%M%S-%f}{live.suffix}")
    with _checked_copy(source, live.parent) as copy:
        _upgrade(copy)  # beforehand, so that a running server never meets older tables
        if not live.exists():
            _overwrite(live, copy, None)
            return None
        try:
            _overwrite(live, copy, kept)
        except sqlite3.DatabaseError as error:
            if not error.sqlite_errorname.startswith(_DAMAGE):
                raise
            _move_aside(live, kept)
            _overwrite(live, copy, None)
    return kept


def _live_file(settings: Settings, instead: str) -> Path:
    url = database_url(settings)
    if url.get_backend_name() != "sqlite":
        raise DatabaseRefusal(f"GOTEJO_DATABASE_URL names a PostgreSQL database. Use {instead} for it.")
    require_recent_sqlite()  # or an older one might take a sound database for damaged
    return Path(url.database or "")


def sqlite_uri(file: PurePath, mode: str) -> str:
    """`Path.as_uri` would make the server of a Windows share into the URI's authority, which SQLite refuses."""
    path = file.as_posix()
    return f"file://{'' if path.startswith('/') else '/'}{quote(os.fsencode(path), safe='/:')}?mode={mode}"


def _open(file: Path, mode: str = "rwc") -> "closing[sqlite3.Connection]":
    return closing(sqlite3.connect(sqlite_uri(file.resolve(), mode), timeout=SQLITE_PATIENCE_S, uri=True))


def _copy(source: Path, target: Path) -> None:
    """As it is at one moment, in a single file that only its owner can read."""
    target.touch(0o600)
    with _open(source, "ro") as original, _open(target) as copy:
        original.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE")


@contextmanager
def _checked_copy(source: Path, folder: Path) -> Iterator[Path]:
    with TemporaryDirectory(prefix=".gotejo-", dir=folder) as scratch:
        copy = Path(scratch) / "copy.sqlite3"
        try:
            _copy(source, copy)
            with _open(copy) as connection:
                tables = {name for (name,) in connection.execute("SELECT name FROM sqlite_master")}
                sound = connection.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
        except sqlite3.DatabaseError as error:
            if not error.sqlite_errorname.startswith(_DAMAGE):
                raise DatabaseRefusal(f"{source} could not be copied: {error}.") from None
            tables, sound = set(), error.sqlite_errorname == "SQLITE_NOTADB"
        if not sound:
            raise DatabaseRefusal(f"{source} is damaged or incomplete.")
        if not tables >= _TABLES_OF_EVERY_RELEASE:
            raise DatabaseRefusal(f"{source} is not a Gotejo database.")
        yield copy


def _upgrade(file: Path) -> None:
    database = connect_to(URL.create("sqlite", database=str(file)))
    try:
        bring_up_to_date(database)
    finally:
        database.dispose()


def _overwrite(live: Path, copy: Path, kept: Path | None) -> None:
    """One transaction. The old contents are kept once it has the write lock, so no save can fall between the two."""

    def after_each_page(status: int, _remaining: int, _total: int) -> None:
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            raise DatabaseRefusal(f"another program keeps {live} locked. Nothing was restored.")
        if status == sqlite3.SQLITE_OK and kept and not kept.exists():
            _copy(live, kept)

    with _open(copy, "ro") as source, _open(live) as target:
        source.backup(target, pages=1, progress=after_each_page)


def _move_aside(live: Path, kept: Path) -> None:
    """For a database too damaged for SQLite to read. Its log goes with it."""
    for ending in "", "-wal", "-shm":
        if (file := live.with_name(live.name + ending)).exists():
            file.replace(kept.with_name(kept.name + ending))
