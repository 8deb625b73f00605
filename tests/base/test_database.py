import shutil
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import func, inspect, select, text
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.accounts import people
from app.accounts.models import ApiKey, User
from app.base import database
from app.base.database import Base, DatabaseRefusal, connect
from app.base.resources import MIGRATIONS
from app.catalog.models import SoilRow
from app.jobs.queue import TABLE_PREFIX
from app.projects.models import Design, Project
from app.settings import Settings
from app.startup import bring_up_to_date, open_database


def test_migrations_match_the_models(client):
    def is_ours(name, kind, _):
        return not (kind == "table" and name.startswith(f"{TABLE_PREFIX}_"))

    with client.app.state.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_ours})
        assert compare_metadata(context, Base.metadata) == []


def test_the_tests_run_on_the_database_that_was_asked_for(client, server, request):
    wanted = request.config.option.postgres
    assert client.app.state.engine.name == ("postgresql" if wanted else "sqlite")
    assert (server.log.parent / "gotejo.sqlite3").exists() != wanted


@pytest.fixture
def empty(new_settings):
    engine = connect(new_settings())
    yield engine
    engine.dispose()


@pytest.fixture
def next_release(tmp_path, monkeypatch):
    """Adds a migration of these lines after the real ones."""

    def add(*lines):
        shutil.copytree(MIGRATIONS, tmp_path / "migrations")
        head = ScriptDirectory(str(MIGRATIONS)).get_current_head()
        opening = f"import sqlalchemy as sa\nfrom alembic import op\nrevision, down_revision = 'next', {head!r}\n"
        (tmp_path / "migrations/versions/next.py").write_text("\n    ".join([f"{opening}def upgrade():", *lines]))
        monkeypatch.setattr(database, "MIGRATIONS", tmp_path / "migrations")

    return add


def add_a_design(engine):
    with Session(engine) as session, session.begin():
        session.add(Project(id="p", name="North field", client="", site="", notes=""))
        session.flush()
        session.add(Design(project_id="p", name="Row 1", kind="lateral", revision=0))


def count(engine, row):
    with engine.connect() as connection:
        return connection.scalar(select(func.count()).select_from(row))


def test_a_migration_that_fails_leaves_nothing_behind(empty, next_release):
    next_release("op.create_table('half_done', sa.Column('id', sa.Integer))", "1 / 0")
    with pytest.raises(ZeroDivisionError):
        bring_up_to_date(empty)
    assert inspect(empty).get_table_names() == []


def test_altering_a_table_keeps_the_rows_that_refer_to_it(empty, next_release):
    bring_up_to_date(empty)
    add_a_design(empty)
    next_release("with op.batch_alter_table('projects') as batch: batch.alter_column('site', nullable=True)")
    bring_up_to_date(empty)
    assert count(empty, Design) == 1
    with pytest.raises(IntegrityError), Session(empty) as session, session.begin():  # foreign keys hold again
        session.add(ApiKey(user_id="nobody", secret_hash="x", ending="x", name="x", read_only=True))


def test_a_migration_that_would_orphan_rows_is_undone(empty, next_release):
    bring_up_to_date(empty)
    add_a_design(empty)
    next_release("op.execute(\"UPDATE projects SET id = 'q'\")")
    with pytest.raises((DatabaseRefusal, IntegrityError), match="designs"):
        bring_up_to_date(empty)
    with empty.connect() as connection:
        assert connection.scalar(text("SELECT id FROM projects")) == "p"


def test_connections_that_open_a_new_file_together_all_get_in(tmp_path):
    def open_it(settings, together):
        engine = connect(settings)
        together.wait()
        with engine.connect() as connection:
            mode = connection.scalar(text("PRAGMA journal_mode"))
        engine.dispose()
        return mode

    with ThreadPoolExecutor(4) as pool:
        for attempt in range(25):
            settings = Settings(data_dir=tmp_path / str(attempt), database_url=None)
            assert set(pool.map(open_it, [settings] * 4, [Barrier(4)] * 4)) == {"wal"}


def test_lists_are_in_the_same_order_on_either_database(new_settings):
    emails, engine = ["a-z@x.org", "a.b@x.org", "a1@x.org", "a@x.org", "a_a@x.org"], open_database(new_settings())
    with Session(engine) as session:
        session.add_all(User(email=email, name="A", role="designer") for email in emails)
        assert [user.email for user in people.search(session, "", 10, 0)[0]] == sorted(emails)
        for soil, email in zip(session.scalars(select(SoilRow)).all(), emails, strict=False):
            soil.sort_key = email
        keys = session.scalars(select(SoilRow.sort_key).order_by(SoilRow.sort_key)).all()
        assert keys == sorted(keys)
    engine.dispose()
