"""Keys for partner tools."""

import re

from fastapi.testclient import TestClient
from sqlalchemy import select

from app.accounts import rate_limit
from app.accounts.models import ApiKey
from tests.support.designing import cancelled
from tests.support.designs import TIF
from tests.support.projects import new_design, new_project
from tests.support.wetting import QUICK, SIMULATIONS, simulated


def test_a_key_is_shown_once_stored_hashed_and_revoked_by_its_owner_alone(client, signed_in):
    user = signed_in()
    key = re.search(r"gotejo_\w{48}", user.post("/account/keys", data={"name": "CAD", "read_only": "true"}).text)[0]
    headers, page = {"Authorization": f"Bearer {key}"}, user.get("/account").text
    assert key not in page
    with client.app.state.engine.connect() as connection:
        assert key[7:] not in str(connection.execute(select(ApiKey.__table__)).all())
    revoke = re.findall(r"/account/keys/\w+/revoke", page)[-1]
    assert signed_in("admin").post(revoke).status_code == 404
    assert client.get("/api/v1/me", headers=headers).json()["email"] == user.person.email
    user.post(revoke)
    answer = client.get("/api/v1/catalog/soils", headers=headers)
    assert (answer.status_code, answer.headers["www-authenticate"]) == (401, "Bearer")


def test_each_key_has_its_own_rate_limit_which_lifts(client, signed_in, monkeypatch):
    monkeypatch.setattr(client.app.state.rate_limit, "per_minute", 3)
    busy, quiet = signed_in().person.key_headers, signed_in().person.key_headers
    answers = [client.get("/api/v1/me", headers=busy) for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert client.get("/api/v1/me", headers=quiet).status_code == 200
    later = rate_limit.monotonic() + int(answers[-1].headers["retry-after"])
    monkeypatch.setattr(rate_limit, "monotonic", lambda: later)
    assert client.get("/api/v1/me", headers=busy).status_code == 200


def test_a_read_only_key_cancels_nothing_and_learns_no_link(signed_in):
    owner = signed_in()
    project = new_project(owner)
    ids = {"project_id": project, "design_id": new_design(owner, project), "number": 1}
    ids |= {"simulation_id": simulated(owner, QUICK)["id"], "id": TIF, "user_id": owner.person.id}
    ids["job_id"] = cancelled(owner)
    secret = owner.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
    reader = TestClient(owner.app, headers={"Authorization": f"Bearer {owner.person.read_only_key}"})
    for path, methods in owner.app.openapi()["paths"].items():
        if "get" in methods and not path.endswith(("/report", "/workbook")):
            assert secret not in reader.get(path.format(**ids)).text, path
    assert reader.get(f"/api/v1/projects/{project}").json()["link"] is None
    assert secret in TestClient(owner.app).get(f"/api/v1/projects/{project}", headers=owner.person.key_headers).text
    assert reader.post(f"{SIMULATIONS}/{ids['simulation_id']}/cancel").json()["errors"][0]["code"] == "read_only_key"
