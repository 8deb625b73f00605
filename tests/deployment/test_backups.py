import sqlite3
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path, PureWindowsPath
from threading import Event

import pytest
from alembic import command as alembic
from sqlalchemy import insert, select

from app.base.database import alembic_config, connect
from app.commands.backups import sqlite_uri
from app.projects.models import Project
from app.settings import Settings
from app.startup import open_database
from tests.support.databases import postgres_database


def installation(folder):
    return Settings(data_dir=folder, database_url=None)


def add_project(database, name):
    with database.begin() as connection:
        connection.execute(insert(Project).values(name=name, client="", site="", notes=""))


def names(database):
    with database.connect() as connection:
        return set(connection.scalars(select(Project.name)))


def sql(file, statement):
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        return {row[0] for row in connection.execute(statement)}


@pytest.fixture
def site(tmp_path):
    return installation(tmp_path / "os dados #1")


@pytest.fixture
def live(site):
    """Stays connected, as a server does, so its latest saves are only in the write-ahead log."""
    database = open_database(site)
    add_project(database, "Before")
    yield database
    database.dispose()


@pytest.fixture
def backup(site, live, command, tmp_path):
    assert command(site, "backup", tmp_path / "cópia 100%?.db").error is None
    return tmp_path / "cópia 100%?.db"


def test_a_backup_is_one_private_file_that_restores_on_another_machine(backup, command, tmp_path):
    assert [file for file in tmp_path.iterdir() if file.name != "os dados #1"] == [backup]
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert command(installation(tmp_path / "new"), "restore", backup).error is None
    assert sql(tmp_path / "new/gotejo.sqlite3", "SELECT name FROM projects") == {"Before"}


def test_a_windows_share_is_named_as_sqlite_needs(backup):
    assert sqlite_uri(PureWindowsPath(r"\\nas\obras\a #1.db"), "ro") == "file:////nas/obras/a%20%231.db?mode=ro"
    assert sqlite_uri(PureWindowsPath(r"C:\obras\100%.db"), "ro") == "file:///C:/obras/100%25.db?mode=ro"
    share = PureWindowsPath(f"/{backup}")  # elsewhere, //tmp/a is /tmp/a
    with pytest.raises(sqlite3.OperationalError, match="authority"):
        sqlite3.connect(share.as_uri(), uri=True)
    with closing(sqlite3.connect(sqlite_uri(share, "ro"), uri=True)) as connection:
        assert connection.execute("SELECT name FROM projects").fetchall() == [("Before",)]


def test_no_save_is_lost_to_a_backup_and_a_restore_made_while_others_save(site, live, command, tmp_path):
    saved, started, enough = [], Event(), Event()

    def keep_saving():
        while not enough.wait(0.001):
            add_project(live, str(len(saved)))
            saved.append(str(len(saved)))
            started.set()

    with ThreadPoolExecutor() as pool:
        saving = pool.submit(keep_saving)
        try:
            assert started.wait(60)
            earlier = set(saved)
            assert command(site, "backup", tmp_path / "backup").error is None
            kept = command(site, "restore", tmp_path / "backup").printed.strip().partition("kept as ")[2]
        finally:
            enough.set()
        saving.result()
    backed_up, replaced = (sql(file, "SELECT name FROM projects") for file in (tmp_path / "backup", kept))
    assert earlier <= backed_up < replaced
    assert names(live) & replaced == backed_up
    assert names(live) | replaced == {"Before", *saved}


@pytest.mark.parametrize("ruin", [lambda whole: b"x" * len(whole), lambda whole: whole[: len(whole) // 2]])
def test_a_ruined_database_is_restored_and_kept(site, live, backup, command, ruin):
    live.dispose()
    file = Path(live.url.database)
    file.write_bytes(ruined := ruin(file.read_bytes()))
    assert "gotejo.sqlite3 is" in command(site, "backup", backup.with_name("of the ruin")).error
    kept = command(site, "restore", backup).printed.strip().partition("kept as ")[2]
    assert names(live) == {"Before"}
    assert Path(kept).read_bytes() == ruined


def test_an_older_database_is_backed_up_as_it_is_and_upgraded_when_restored(site, live, command, tmp_path):
    old = connect(installation(tmp_path / "old"))
    with old.begin() as connection:
        alembic.upgrade(alembic_config(connection), "0002")
    add_project(old, "Old")
    old.dispose()
    command(installation(tmp_path / "old"), "backup", tmp_path / "backup")
    current = sql(live.url.database, "SELECT * FROM alembic_version")
    assert command(site, "restore", tmp_path / "backup").error is None
    assert (names(live), sql(live.url.database, "SELECT * FROM alembic_version")) == ({"Old"}, current)
    assert sql(tmp_path / "backup", "SELECT * FROM alembic_version") == {"0002"}


def test_a_file_that_is_no_good_backup_changes_nothing(site, live, backup, command, tmp_path):
    add_project(live, "After")
    whole = backup.read_bytes()
    sql(backup, "UPDATE alembic_version SET version_num = '9999'")
    sql(tmp_path / "other", "CREATE TABLE recipes (name)")
    files = [
        (b"", "not a Gotejo database"),
        (b"name,client\n" * 100, "not a Gotejo database"),
        ((tmp_path / "other").read_bytes(), "not a Gotejo database"),
        (whole[: len(whole) // 2], "damaged"),
        (whole[:-8192] + b"\xff" * 8192, "damaged"),
        (backup.read_bytes(), "newer release"),
    ]
    for content, said in files:
        backup.write_bytes(content)
        assert said in command(site, "restore", backup).error
    assert "no file" in command(site, "restore", tmp_path / "missing").error
    assert names(live) == {"Before", "After"}
    assert [file for file in site.data_dir.iterdir() if not file.name.startswith("gotejo.sqlite3")] == []


def test_a_refused_backup_says_why(site, backup, command, tmp_path):
    before, postgres = backup.read_bytes(), Settings(database_url="postgresql://gotejo@database.invalid/gotejo")
    assert "already exists" in command(site, "backup", backup).error
    assert "not a folder" in command(site, "backup", tmp_path / "missing/backup").error
    assert "no database" in command(installation(tmp_path / "unused"), "backup", tmp_path / "new").error
    assert "pg_dump" in command(postgres, "backup", tmp_path / "new").error
    assert "pg_restore" in command(postgres, "restore", backup).error
    assert backup.read_bytes() == before
    assert not (tmp_path / "new").exists()


def test_the_documented_dump_of_postgresql_restores(postgres_url, tmp_path):
    manual = (Path(__file__).parents[2] / "docs/operator/running.md").read_text().splitlines()
    dump, restore = (next(line for line in manual if line.startswith(tool)) for tool in ("pg_dump ", "pg_restore "))
    original = open_database(Settings(database_url=postgres_url))
    add_project(original, "Talhão 7")
    original.dispose()
    with postgres_database() as new_url:
        for line, url in (dump, postgres_url), (restore, new_url):
            subprocess.run(line.replace("$GOTEJO_DATABASE_URL", url), shell=True, cwd=tmp_path, check=True)
        restored = open_database(Settings(database_url=new_url))
        assert names(restored) == {"Talhão 7"}
        restored.dispose()
