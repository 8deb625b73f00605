"""What earlier versions stored opens whole: see scripts/keep_stored.py. The key in each fixture opens nothing else."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from fastapi.testclient import TestClient

from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from app.main import create_app
from app.settings import Settings
from tests.support.people import PASSWORD

every_version = pytest.mark.parametrize(
    "folder", sorted((Path(__file__).parents[1] / "stored").iterdir()), ids=lambda each: each.name
)


def read(folder, name):
    return json.loads((folder / f"{name}.json").read_text(encoding="utf-8"))


def as_far_as(stored, now):
    """What is answered now, less the fields that have been added since."""
    if isinstance(stored, dict) and isinstance(now, dict):
        return {name: as_far_as(stored[name], value) for name, value in now.items() if name in stored}
    if isinstance(stored, list) and isinstance(now, list) and len(stored) == len(now):
        return [*map(as_far_as, stored, now)]
    return now


@every_version
def test_the_database_opens_whole(folder, tmp_path):
    with closing(sqlite3.connect(tmp_path / "gotejo.sqlite3")) as database:
        database.executescript((folder / "database.sql").read_text(encoding="utf-8"))
    facts = read(folder, "facts")
    with TestClient(create_app(Settings(data_dir=tmp_path, database_url=None))) as client:
        for path, stored in facts["answers"].items():
            assert (
                as_far_as(stored, client.get(path, headers={"Authorization": f"Bearer {facts['key']}"}).json())
                == stored
            )
            if path.startswith("/api/v1/designs/"):
                assert 'id="verdict"' in client.get(facts["link"] + path.removeprefix("/api/v1")).text
        token = client.get("/sign-in").text.split('name="csrf_token" value="')[1].split('"')[0]
        client.post("/sign-in", data={"csrf_token": token, "email": facts["email"], "password": PASSWORD})
        assert client.get("/api/v1/me").json()["email"] == facts["email"]


@every_version
def test_the_export_opens_whole(folder, signed_in):
    user, stored = signed_in(), read(folder, "project")
    project = user.post("/api/v1/projects/import", json=stored).raise_for_status().json()
    again = user.get(f"/api/v1/projects/{project['id']}/export").json()
    assert as_far_as(stored["project"], again["project"]) == stored["project"]
    assert {user.get(f"/api/v1/designs/{each['id']}/result").status_code for each in project["designs"]} == {200}


@every_version
def test_a_shared_address_means_the_same_design(folder):
    inputs = {each["kind"]: each["revisions"][0]["inputs"] for each in read(folder, "project")["project"]["designs"]}
    for kind, address in read(folder, "facts")["addresses"].items():
        bench, parts = WORKBENCHES[kind], urlsplit(address)
        request, faults = bench.form.request(bench.form.from_query(parts.query), Voice())
        assert (parts.path, faults) == (bench.path, [])
        assert bench.calculation.schema.model_validate(request) == bench.calculation.schema.model_validate(inputs[kind])
