"""A full disk, a locked database and a restore, as the real databases report them."""

import errno
import sqlite3
from contextlib import closing, contextmanager

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import event

from app.base.database import Base
from app.commands import backups
from app.engine.pipes import network
from app.main import create_app
from app.settings import Settings
from app.web import cookies
from tests.support.designs import TIF, lateral_request
from tests.support.people import PASSWORD, add_person
from tests.support.projects import new_design, new_project
from tests.support.wetting import QUICK, SIMULATIONS

SOLVE = "/api/v1/laterals/solve"
SAVE = f"/lateral/save?length_m=80&inlet_pressure_kpa=150&lateral.emitter.catalog_id={TIF}"


@contextmanager
def member_of(settings):
    with TestClient(create_app(settings.model_copy(update={"job_threads": 0})), follow_redirects=False) as browser:
        browser.person = add_person(browser.app.state.engine)
        browser.headers.update(browser.person.browser_headers)
        browser.cookies.set(cookies.NAME, browser.person.cookie)
        yield browser


def fill_the_disk(database):
    """From now on, the database refuses every write with its own error for a full disk."""
    writes = [(table, verb) for table in Base.metadata.tables for verb in ("INSERT", "UPDATE", "DELETE")]
    with database.begin() as connection:
        run = connection.exec_driver_sql
        if database.name == "sqlite":
            run("CREATE TABLE ballast (weight)")
            action = "BEGIN INSERT INTO ballast VALUES (zeroblob(10000000)); END"
        else:
            raising = "BEGIN RAISE 'could not extend file' USING ERRCODE = 'disk_full'; END"
            run(f"CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ {raising} $$")
            action = "EXECUTE FUNCTION no_room()"
        for table, verb in writes:
            run(f"CREATE TRIGGER {table}_{verb} BEFORE {verb} ON {table} FOR EACH ROW {action}")
    if database.name == "sqlite":
        event.listen(database, "checkout", lambda connection, *_: connection.execute("PRAGMA max_page_count = 1"))


@pytest.fixture(scope="module")
def full(new_settings):
    with member_of(new_settings()) as browser:
        browser.project = new_project(browser)
        browser.design = new_design(browser, browser.project)
        fill_the_disk(browser.app.state.engine)
        yield browser


def test_a_full_disk_stops_no_calculation(full, monkeypatch):
    def no_room(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("tempfile.TemporaryFile", no_room)
    for headers in {}, full.person.key_headers:  # a key's first use would be noted
        assert full.post(SOLVE, json=lateral_request(), headers=headers).json()["summary"]["outlet_count"] == 100
    assert full.get(f"/designs/{full.design}/revisions/1").status_code == 200
    assert full.get("/healthz").status_code == 200
    survey = "distance (m),elevation (m),note\n" + "".join(f"{at},1,{'x' * 3000}\n" for at in range(500))
    assert full.post("/api/v1/terrain/import", files={"file": survey}).status_code == 200


def test_a_save_over_rest_says_that_the_disk_is_full(full):
    for address, body in [
        ("/api/v1/projects", {"name": "More"}),
        (f"/api/v1/designs/{full.design}/revisions", {"base_revision": 1, "inputs": lateral_request(length_m=50)}),
        (f"/api/v1/projects/{full.project}/link", None),  # whose only write comes with the commit
        (SIMULATIONS, QUICK),
    ]:
        answer = full.post(address, json=body, headers=full.person.key_headers)
        assert (answer.status_code, answer.json()["errors"][0]["code"]) == (507, "disk_full"), address


def test_a_save_from_a_page_says_so_too_and_keeps_what_was_typed(full):
    answer = full.post(SAVE, data={"form": "design", "name": "By the well", "project_id": full.project})
    assert (answer.status_code, "disk is full" in answer.text, 'value="By the well"' in answer.text) == (
        507,
        True,
        True,
    )
    for address, form in [
        ("/projects", {"name": "More"}),
        ("/sign-in", {"email": full.person.email, "password": PASSWORD}),
    ]:
        answer = full.post(address, data=form)
        assert (answer.status_code, "disk is full" in answer.text) == (507, True)
    inputs = {"layers.0.catalog_id": "loam", "initial_suction_kpa": "100", "emitter.catalog_id": TIF}
    inputs |= {"inlet_pressure_kpa": "100", "irrigation_h": "1"}
    assert "disk is full" in full.post("/wetting/start", data=inputs).json()["error"]


def test_a_file_that_needs_scratch_space_says_that_there_is_none(full, monkeypatch):
    def no_room(report):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("app.reports.files.workbook_bytes", no_room)
    assert full.post("/api/v1/laterals/workbook", json=lateral_request()).status_code == 507


@pytest.mark.parametrize("route", ["new design", "revision", "page"])
def test_a_save_that_a_restore_overtakes_says_so(tmp_path, monkeypatch, route):
    settings = Settings(data_dir=tmp_path, database_url=None)
    with member_of(settings) as browser:
        backups.back_up(settings, tmp_path / "backup")
        design, solve = new_design(browser, project := new_project(browser)), network.solve_tree

        def restoring_meanwhile(*arguments):
            monkeypatch.undo()
            backups.restore(settings, tmp_path / "backup")
            return solve(*arguments)

        monkeypatch.setattr(network, "solve_tree", restoring_meanwhile)
        if route == "new design":
            body = {"name": "Late", "kind": "lateral", "inputs": lateral_request()}
            answer = browser.post(f"/api/v1/projects/{project}/designs", json=body)
        elif route == "revision":
            answer = browser.post(f"/api/v1/designs/{design}/revisions", json={"base_revision": 1})
        else:
            address = SAVE.replace("/lateral", f"/designs/{design}/revisions/1", 1)
            answer = browser.post(address, data={"form": "revision"})
            assert 'href="/lateral?length_m=80' in answer.text
        assert (answer.status_code, "perhaps by a restore" in answer.text) == (409, True)
        assert browser.post("/api/v1/projects", json={"name": "After"}).status_code == 201


def test_while_the_database_is_locked_calculating_goes_on_and_a_save_is_told_to_wait(tmp_path, monkeypatch):
    monkeypatch.setattr("app.base.database.SQLITE_PATIENCE_S", 0)
    with (
        member_of(Settings(data_dir=tmp_path, database_url=None)) as browser,
        closing(sqlite3.connect(tmp_path / "gotejo.sqlite3")) as other,
    ):
        other.execute("BEGIN IMMEDIATE")
        assert browser.post(SOLVE, json=lateral_request(), headers=browser.person.key_headers).status_code == 200
        answer = browser.post("/api/v1/projects", json={"name": "More"})
        assert (answer.status_code, answer.headers["Retry-After"]) == (503, "5")
        assert answer.json()["errors"][0]["code"] == "database_busy"


def test_an_old_sqlite_is_refused_before_anything_is_made(command, tmp_path, monkeypatch):
    monkeypatch.setattr("sqlite3.sqlite_version_info", (3, 34, 1))
    for arguments in ["serve"], ["worker"], ["key", "add", "a@example.org"], ["backup", tmp_path / "copy"]:
        error = command(Settings(data_dir=tmp_path, database_url=None), *arguments).error
        assert "has SQLite 3.34.1, and Gotejo needs 3.35 or later" in error
    assert list(tmp_path.iterdir()) == []


def test_a_farm_that_a_full_disk_refuses_gets_its_form_back(full):
    typed = {"form": "design", "name": "Boa Vista", "project_id": full.project}
    answer = full.post("/farm/keep", json={"typed": typed, "inputs": {}})
    assert (answer.status_code, "disk is full" in answer.text, 'value="Boa Vista"' in answer.text) == (507, True, True)
