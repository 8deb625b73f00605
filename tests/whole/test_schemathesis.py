"""Generated requests, valid and not, to every operation of the OpenAPI file. None may end in a server error.

For a longer run, with other requests and every report: GOTEJO_TEST_FUZZ=60 pytest tests/whole/test_schemathesis.py
"""

import os
from collections import Counter

import hypothesis
import pytest
import requests
import schemathesis
from schemathesis import GenerationMode

from app.catalog.kinds import KINDS
from app.main import create_app
from tests.accounts.test_route_rules import RULE_OF
from tests.support.catalog import add_entry
from tests.support.designing import cancelled
from tests.support.projects import issue_one, new_design, new_project
from tests.support.server import running_server
from tests.support.wetting import QUICK, simulated

EXAMPLES = int(os.environ.get("GOTEJO_TEST_FUZZ", 3))
SCHEMA = schemathesis.openapi.from_dict(create_app().openapi())
OPERATIONS = [each.ok() for each in SCHEMA.get_all_operations()]
_WITH_OPTIONS = "/api/v1/laterals/report", "/api/v1/laterals/quote"
AWKWARD_TEXTS = "\x00", "\ud800", "ﷺ" * 100  # PostgreSQL refuses the first two; the last grows 18 times when folded


@pytest.fixture(scope="session")  # a test process may come back to this file several times
def own_server(new_settings):
    """No other test should meet what these put in the catalog."""
    settings = new_settings()
    with running_server(settings.data_dir, database_url=settings.database_url) as server:
        yield server


@pytest.fixture(scope="module")
def staff(own_server):
    with own_server.client(own_server.add_person("staff").key_headers) as http:
        http.colleague = own_server.add_person()
        yield http


@pytest.fixture(scope="module")
def session():
    with requests.Session() as session:
        session.trust_env = False
        yield session


def real_ids(path, staff):
    """New things for the path to name. A path with an id of another sort needs a line here."""
    ids = {"number": 1, "user_id": staff.colleague.id}
    if kind := next((kind for kind in KINDS if f"/{kind}/{{id}}" in path), None):
        ids["id"] = add_entry(staff, kind)["id"]
    if "{project_id}" in path or "{design_id}" in path:
        ids["project_id"] = project = new_project(staff)
        ids["design_id"] = new_design(staff, project)
        staff.post(f"/api/v1/projects/{project}/members", json={"email": staff.colleague.email}).raise_for_status()
    if "issued-quotes" in path:
        issue_one(staff, ids["project_id"])
    if "{simulation_id}" in path:
        ids["simulation_id"] = simulated(staff, QUICK)["id"]
    if "{job_id}" in path:
        ids["job_id"] = cancelled(staff)
    return {name: value for name, value in ids.items() if f"{{{name}}}" in path}


def documented_bodies(operation):
    content = operation.definition.raw.get("requestBody", {}).get("content", {})
    return [example["value"] for example in content.get("application/json", {}).get("examples", {}).values()]


def generated(operation, mode):
    cases = []

    @hypothesis.seed(EXAMPLES)
    @hypothesis.settings(
        max_examples=EXAMPLES, database=None, deadline=None, suppress_health_check=list(hypothesis.HealthCheck)
    )
    @hypothesis.given(operation.as_strategy(mode))
    def draw(case):
        cases.append(case)

    draw()
    return cases


def with_each_text_as(text, value):
    """Copies of a JSON value, each with one of its strings replaced."""
    if isinstance(value, str):
        yield text
    elif isinstance(value, dict):
        yield from (value | {name: new} for name, old in value.items() for new in with_each_text_as(text, old))
    elif isinstance(value, list) and value:
        yield from ([new, *value[1:]] for new in with_each_text_as(text, value[0]))


def is_left_for_a_longer_run(operation):
    """A slow route whose body is another route's, plus options that the lateral's are tried with."""
    slow = operation.method == "post" and operation.path.endswith(("/report", "/workbook", "/quote"))
    return slow and "GOTEJO_TEST_FUZZ" not in os.environ and operation.path not in _WITH_OPTIONS


def cases_for(operation, ids, email):
    """Generated ids name nothing and generated bodies seldom make sense, so they are also mixed with real ones."""
    bodies = [body | {"email": email} if "email" in body else body for body in documented_bodies(operation)]

    def with_body(body):
        return operation.Case(path_parameters=ids, body=body, media_type="application/json")

    yield from map(with_body, bodies)
    for text in AWKWARD_TEXTS:
        yield from (with_body(new) for body in bodies[:1] for new in with_each_text_as(text, body))
    yield from (operation.Case(path_parameters=ids | {name: "%00"}) for name in ids)
    yield from (operation.Case(path_parameters=ids, query={each.name: "\x00"}) for each in operation.query)
    for mode in GenerationMode:
        for case in generated(operation, mode):
            yield case
            if ids:
                yield operation.Case(path_parameters=ids, query=case.query, body=case.body, media_type=case.media_type)
            if bodies and isinstance(case.body, dict):
                yield from (with_body(bodies[0] | {name: case.body[name]}) for name in list(case.body)[-2:])


def marked(operation):
    """Of the routes that only calculate, one is enough to show how PostgreSQL takes a catalog id."""
    calculates = RULE_OF[operation.method.upper(), operation.path] == ("visitor", False) and operation.method == "post"
    repeats = calculates and not operation.path.endswith(("/laterals/solve", "/simulations", "/blocks/design"))
    repeats |= any(each in operation.path for each in ("/pipes", "/soils", "/report", "/workbook"))  # as others do
    return pytest.param(operation, id=operation.label, marks=[pytest.mark.repeats] * repeats)


@pytest.mark.parametrize("operation", [marked(each) for each in OPERATIONS if not is_left_for_a_longer_run(each)])
def test_no_request_gets_a_server_error(operation, own_server, staff, session):
    statuses, key = Counter(), {"Authorization": staff.headers["Authorization"]}
    for case in cases_for(operation, real_ids(operation.path, staff), staff.colleague.email):
        answer = case.call(own_server.url, session, headers=key, timeout=120)
        assert answer.status_code < 500, f"{case!r}\nThe traceback is in {own_server.log}"
        if answer.status_code == 202:
            staff.post(f"{answer.headers['location'][0]}/cancel").raise_for_status()
        statuses[answer.status_code] += 1
    needs_more = operation.path.startswith(("/api/v1/wetting/report", "/api/v1/wetting/workbook"))  # a simulation
    if not needs_more and "multipart/form-data" not in operation.get_request_payload_content_types():
        assert min(statuses) < 300, f"no request got as far as the route's own work: {statuses}"
