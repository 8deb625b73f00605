"""Projects that tests start from, made over REST."""

from tests.support.designs import lateral_request


def new_project(browser, name="North field", **details):
    return browser.post("/api/v1/projects", json={"name": name, **details}).raise_for_status().json()["id"]


def new_design(browser, project, inputs=None, kind="lateral", name="Row 1"):
    body = {"name": name, "kind": kind, "inputs": inputs or lateral_request()}
    return browser.post(f"/api/v1/projects/{project}/designs", json=body).raise_for_status().json()["id"]


def share(owner, project, colleague, access="editor"):
    member = {"email": colleague.person.email, "access": access}
    owner.post(f"/api/v1/projects/{project}/members", json=member).raise_for_status()


def set_quote(user, project, report=None, designs=None, **quote):
    address = f"/api/v1/projects/{project}/report-settings"
    body = {"version": user.get(address).json()["version"], "quote": quote, "report": report or {}}
    return user.put(address, json=body | {"designs": designs or {}}).raise_for_status().json()


def issue_one(user, project):
    set_quote(user, project, free_lines=[{"name": "Lavras", "unit_price": 100}])
    return user.post(f"/api/v1/projects/{project}/issued-quotes", json={}).raise_for_status().json()
