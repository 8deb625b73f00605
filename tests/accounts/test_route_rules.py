"""Every route is tried by everyone. A route that is not in RULES fails, and so does one that breaks its rule."""

import re

import pytest
from fastapi.routing import iter_route_contexts
from fastapi.testclient import TestClient

from app.catalog.kinds import KINDS
from app.design.blocks.examples import DRIP
from app.design.kinds import DESIGN_KINDS, OWN_ADDRESS
from app.main import create_app
from tests.support.catalog import add_entry
from tests.support.designing import cancelled
from tests.support.projects import issue_one, new_design, new_project, share
from tests.support.water_need import PLAIN
from tests.support.wetting import QUICK, simulated

# anyone: even where calculating needs an account.   visitor: anyone, unless it does.   member: any account.
# viewer, editor, owner: of the project.   "~" marks a POST that stores nothing.
# {bench} stands for any workbench's page, {api} for each one's routes,
# {views} for VIEWS, {asks} for FARM_ASKS, {posts} for FARM_POSTS, and {catalog} for each kind of entry.
VIEWS = "", "/verdict", "/{name}.csv", "/parts/{part}", "/files/{file}", "/report", "/report.pdf", "/report.xlsx"
FARM_ASKS = "/live", "/detail", "/inputs/{part}"  # those of `farm_router`
FARM_POSTS = "/check", "/files/{file}", "/report", "/report.pdf", "/report.xlsx"
RULES = {
    "anyone": """
        GET /; GET /healthz; GET /docs; GET /api/v1/docs; GET /openapi.json; GET /api/v1/openapi.json
        GET /sign-in; POST /sign-in; POST /sign-out; GET /welcome/{secret}; POST /welcome/{secret}
        GET /shared/{secret}; GET /shared/{secret}/designs/{design_id}{views}
        ~ /shared/{secret}/designs/{design_id}{asks}
        GET /shared/{secret}/report; GET /shared/{secret}/report.pdf; GET /shared/{secret}/report.xlsx
        ~ /shared/{secret}/quote/{action}; ~ /shared/{secret}/designs/{design_id}/quote/{action}
    """,
    "visitor": """
        ~ /api/v1/laterals/solve; ~ /api/v1/laterals/batch; ~ /api/v1/laterals/max-length
        ~ /api/v1/laterals/run-length-table; ~ /api/v1/laterals/smallest-pipe; ~ /api/v1/laterals/christiansen
        ~ /api/v1/blocks/solve; ~ /api/v1/blocks/design; ~ /api/v1/blocks/epanet; ~ /api/v1/laterals/epanet
        ~ /api/v1/systems/solve; ~ /api/v1/systems/design; ~ /api/v1/systems/epanet; ~ /api/v1/systems/materials
        ~ /api/v1/subsurface/emitter; ~ /api/v1/subsurface/cavity; ~ /api/v1/subsurface/monte-carlo
        ~ /api/v1/microtubes/flow; ~ /api/v1/microtubes/length; ~ /api/v1/microtubes/bore
        ~ /api/v1/microtubes/cut-list; ~ /api/v1/microtubes/compare
        ~ /api/v1/wetting/simulations; GET /api/v1/wetting/simulations/{simulation_id}; ~ {bench}/start
        ~ /api/v1/wetting/simulations/{simulation_id}/cancel; GET /api/v1/wetting/simulations/{simulation_id}/grid.csv
        ~ /api/v1/soils/estimate; ~ /api/v1/terrain/import; ~ /api/v1/terrain/import-survey; ~ /points/{kind}
        ~ /api/v1/fields/import; ~ /api/v1/ground/import
        ~ /api/v1/bench/emitter-curve; ~ /api/v1/bench/uniformity; ~ /api/v1/bench/local-loss
        ~ /api/v1/bench/field-test; ~ /water-need/weather; GET {bench}/into/{other_kind}
        ~ /api/v1/water-need/design; ~ /api/v1/water-need/eto; ~ /api/v1/water-need/weather/import
        ~ /api/v1{api}/report; ~ /api/v1{api}/workbook
        ~ /api/v1/laterals/materials; ~ /api/v1/blocks/materials; ~ /api/v1/microtubes/cut-list/materials
        ~ /api/v1/laterals/quote; ~ /api/v1/blocks/quote; ~ /api/v1/microtubes/cut-list/quote
        ~ /api/v1/systems/quote; ~ /api/v1/farms/quote; ~ /farm/quote/{action}
        GET {bench}{views}; ~ {bench}; ~ {bench}/quote/{action}
        GET /farm; ~ /farm{asks}; ~ /farm{posts}; ~ /farm/fields/import; ~ /farm/ground/import
        ~ /api/v1/farms/solve; ~ /api/v1/farms/geojson; ~ /api/v1/farms/epanet; ~ /api/v1/farms/materials
        ~ /api/v1/farms/kml; ~ /api/v1/farms/dxf
        ~ /api/v1/farms/design; GET /api/v1/farms/design/{job_id}; ~ /api/v1/farms/design/{job_id}/cancel
        ~ /farm/design; GET /farm/design/{job_id}; ~ /farm/design/{job_id}/cancel
        GET /api/v1/catalog/{catalog}; GET /api/v1/catalog/{catalog}/{id}; GET /api/v1/catalog/{catalog}/export
        GET /api/v1/catalog/families/{id}/members
        GET /catalog; GET /catalog/options; GET /catalog/{kind}/export; GET /catalog/{kind}/{entry_id}
        GET /catalog/{kind}/{name}.csv; ~ /catalog/{kind}/check; GET /catalog/variants
    """,
    "member": """
        GET /api/v1/me; GET /account; POST /account/name; POST /account/password; POST /account/keys
        POST /account/keys/{key_id}/revoke
        GET /api/v1/projects; POST /api/v1/projects; POST /api/v1/projects/import
        GET /projects; POST /projects; POST /projects/import; GET {bench}/save; POST {bench}/save
        GET /saved/{kind}; GET /fill; GET /farm/keep; POST /farm/keep
        POST /api/v1/catalog/{catalog}; POST /api/v1/catalog/{catalog}/import
        POST /api/v1/catalog/{catalog}/{id}/copy; GET /api/v1/catalog/{catalog}/{id}/history
        POST /api/v1/bench/emitter-curve/catalog-entry
        GET /emitter-curve/catalog/save; POST /emitter-curve/catalog/save
        POST /api/v1/bench/uniformity/catalog-entry; GET /uniformity/catalog/save; POST /uniformity/catalog/save
        POST /api/v1/bench/local-loss/catalog-entry; GET /local-loss/catalog/save; POST /local-loss/catalog/save
        GET /catalog/{kind}/new; POST /catalog/{kind}/new
        GET /catalog/{kind}/import; POST /catalog/{kind}/import
        GET /catalog/prices; POST /catalog/prices; GET /catalog/prices/options; POST /api/v1/catalog/prices/import
    """,
    "staff": """
        PUT /api/v1/catalog/{catalog}/{id}; PATCH /api/v1/catalog/{catalog}/{id}
        POST /api/v1/catalog/{catalog}/{id}/retire; POST /api/v1/catalog/{catalog}/{id}/restore
        POST /catalog/{kind}/{entry_id}; POST /catalog/{kind}/{entry_id}/retire; POST /catalog/{kind}/{entry_id}/restore
        GET /catalog/families/{entry_id}/members; POST /catalog/families/{entry_id}/members
    """,
    "admin": """
        GET /firm; POST /firm; GET /people; POST /people; POST /people/{user_id}/reset; POST /people/{user_id}/role
        POST /people/{user_id}/deactivate; POST /people/{user_id}/reactivate
    """,
    "viewer": """
        GET /api/v1/projects/{project_id}; GET /api/v1/projects/{project_id}/export
        POST /api/v1/projects/{project_id}/duplicate
        GET /api/v1/designs/{design_id}; GET /api/v1/designs/{design_id}/result
        GET /api/v1/designs/{design_id}/revisions; GET /api/v1/designs/{design_id}/revisions/{number}
        GET /projects/{project_id}; GET /projects/{project_id}/export; GET /projects/{project_id}/compare
        POST /projects/{project_id}/duplicate; GET /designs/{design_id}; GET /designs/{design_id}/history
        GET /designs/{design_id}/row/{into}/{name}; GET /designs/{design_id}/fill
        GET /api/v1/projects/{project_id}/report; GET /api/v1/projects/{project_id}/workbook
        GET /api/v1/designs/{design_id}/report; GET /api/v1/designs/{design_id}/workbook
        GET /api/v1/projects/{project_id}/materials; GET /api/v1/designs/{design_id}/materials
        GET /projects/{project_id}/report; GET /projects/{project_id}/report.pdf; GET /projects/{project_id}/report.xlsx
        GET /api/v1/projects/{project_id}/quote; GET /api/v1/designs/{design_id}/quote
        GET /api/v1/projects/{project_id}/report-settings; GET /api/v1/projects/{project_id}/issued-quotes
        GET /api/v1/projects/{project_id}/issued-quotes/{number}; GET /projects/{project_id}/issued-quotes/{number}
        GET /api/v1/projects/{project_id}/issued-quotes/{number}/report; GET /projects/{project_id}/totals
        POST /projects/{project_id}/quote/{action}; POST /designs/{design_id}/revisions/{number}/quote/{action}
        GET /designs/{design_id}/revisions/{number}{views}; ~ /designs/{design_id}/revisions/{number}
        ~ /designs/{design_id}/revisions/{number}/start; GET /designs/{design_id}/revisions/{number}/into/{other_kind}
        GET /designs/{design_id}/revisions/{number}/save; POST /designs/{design_id}/revisions/{number}/save
        GET /designs/{design_id}/revisions/{number}/keep; POST /designs/{design_id}/revisions/{number}/keep
        ~ /designs/{design_id}/revisions/{number}{asks}; ~ /designs/{design_id}/revisions/{number}{posts}
        ~ /designs/{design_id}/revisions/{number}/design
    """,
    "editor": """
        PATCH /api/v1/projects/{project_id}; POST /api/v1/projects/{project_id}/designs
        PATCH /api/v1/designs/{design_id}; DELETE /api/v1/designs/{design_id}; POST /api/v1/designs/{design_id}/restore
        POST /api/v1/designs/{design_id}/duplicate; POST /api/v1/designs/{design_id}/revisions
        POST /api/v1/designs/{design_id}/revisions/{number}/restore
        POST /projects/{project_id}; GET /projects/{project_id}/new/{kind}{views}; ~ /projects/{project_id}/new/{kind}
        ~ /projects/{project_id}/new/{kind}/start; GET /projects/{project_id}/new/{kind}/into/{other_kind}
        GET /projects/{project_id}/new/{kind}/save; POST /projects/{project_id}/new/{kind}/save
        GET /projects/{project_id}/new/{kind}/keep; POST /projects/{project_id}/new/{kind}/keep
        ~ /projects/{project_id}/new/{kind}{asks}; ~ /projects/{project_id}/new/{kind}{posts}
        ~ /projects/{project_id}/new/{kind}/design; POST /projects/{project_id}/new/{kind}/quote/{action}
        PUT /api/v1/projects/{project_id}/report-settings; POST /api/v1/projects/{project_id}/issued-quotes
        POST /designs/{design_id}/rename; POST /designs/{design_id}/duplicate; POST /designs/{design_id}/delete
        POST /designs/{design_id}/restore; POST /designs/{design_id}/revisions/{number}/restore
    """,
    "owner": """
        DELETE /api/v1/projects/{project_id}; POST /api/v1/projects/{project_id}/restore
        POST /api/v1/projects/{project_id}/members; DELETE /api/v1/projects/{project_id}/members/{user_id}
        POST /api/v1/projects/{project_id}/link; DELETE /api/v1/projects/{project_id}/link
        POST /projects/{project_id}/delete; POST /projects/{project_id}/restore; POST /projects/{project_id}/purge
        POST /projects/{project_id}/members; POST /projects/{project_id}/members/{user_id}/remove
        POST /projects/{project_id}/link; POST /projects/{project_id}/link/revoke
    """,
}
ROLES, ACCESSES = ["designer", "staff", "admin"], ["viewer", "editor", "owner"]


def rules():
    """(rule, whether it stores) by method and path."""
    found = {}
    for rule, text in RULES.items():
        for method, path in (each.split() for each in re.split(r"[;\n]", text) if each.strip()):
            paths = {path.replace("{bench}", OWN_ADDRESS)}
            paths = {
                each.replace("{api}", bench.calculation.api)
                for each in paths
                for bench in DESIGN_KINDS.values()
                if bench.calculation.api
            }
            for name, endings in ("{views}", VIEWS), ("{asks}", FARM_ASKS), ("{posts}", FARM_POSTS):
                paths = {each.replace(name, ending) for each in paths for ending in endings}
            for each in {each.replace("{catalog}", kind) for each in paths for kind in KINDS}:
                found[method.replace("~", "POST"), each] = rule, method not in ("GET", "~")
    del found["GET", "/api/v1/catalog/families/export"], found["POST", "/api/v1/catalog/families/import"]
    return found


def routes():
    contexts = (each for each in iter_route_contexts(create_app().routes) if each.path != "/static")
    return sorted({(method, each.path) for each in contexts for method in each.methods - {"HEAD"}})


RULE_OF, ROUTES = rules(), routes()


def test_no_rule_is_left_over():
    assert RULE_OF.keys() - set(ROUTES) == set()


@pytest.fixture(scope="module")
def people(signed_in):
    return {name: signed_in() for name in ACCESSES} | {role: signed_in(role) for role in ROLES}


def address(method, path, people, signed_in):
    """The path with real ids in it. The project is that of the viewer, the editor and the owner."""
    path = path.replace(OWN_ADDRESS, "/water-need" if (gives := "/into/" in path) else "/block")
    owner, ids = people["owner"], {"number": 1, "kind": "emitters" if path.startswith("/catalog") else "lateral"}
    ids |= {"part": "row", "file": "epanet.inp"} | ({"kind": "block"} if "{part}" in path else {})
    ids |= {"kind": "water_need", "other_kind": "block"} if gives else {}
    is_farm = path.endswith("/keep") or (method == "POST" and path.endswith((*FARM_ASKS, *FARM_POSTS, "/design")))
    ids |= {"part": "criteria"} if is_farm else {}
    ids |= {"kind": "farm"} if is_farm and not path.startswith("/catalog") else {}
    kind = next((kind for kind in KINDS if f"/{kind}" in path), "emitters")
    named = {"maker": "Rules"} if "maker" in KINDS[kind].example else {}  # the catalog's tests look for "Example"
    entry = KINDS[kind].example_id or ("/catalog/" in path and add_entry(people["staff"], kind, **named)["id"])
    ids |= {"id": entry, "entry_id": entry}
    if "{user_id}" in path or "/welcome" in path:
        ids["user_id"] = signed_in().person.id
    if "/welcome" in path:
        ids["secret"] = re.search(r"/welcome/(\w+)", people["admin"].post(f"/people/{ids['user_id']}/reset").text)[1]
    if "{project_id}" in path or "{design_id}" in path or "/shared" in path:
        ids["project_id"] = project = new_project(owner)
        saved = (DRIP, "block") if "{part}" in path or "{into}" in path else (PLAIN, "water_need") if gives else ()
        saved = ({"coordinates": "plan"}, "farm") if is_farm else saved
        ids["design_id"] = new_design(owner, project, *saved)
        ids["secret"] = owner.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
        for access in "viewer", "editor":
            share(owner, project, people[access], access)
    if "{simulation_id}" in path:
        ids["simulation_id"] = simulated(TestClient(owner.app), QUICK)["id"]
    if "issued-quotes/" in path:
        issue_one(owner, ids["project_id"])
    if "{job_id}" in path:
        ids["job_id"] = cancelled(TestClient(owner.app))
    if path == "/catalog/{kind}/{name}.csv":
        return "/catalog/valves/loss.csv?kv_m3_per_h=50"
    if "{into}" in path:
        ids |= {"into": "system", "name": "blocks"}
    elif "{name}" in path:
        page = owner.get(path.removesuffix("/{name}.csv").format(**ids)).text
        ids["name"] = next(iter(re.findall(r"/([\w-]+)\.csv", page)), "grid")
    return path.format_map(ids | {"key_id": "{key_id}", "action": "update"})


def body_for(method, there, people):
    """Most routes judge the caller before the body, and get none. In the catalog, the body says whose entry it is."""
    if method in ("PUT", "PATCH") and "/catalog/" in there:
        return {
            "json": {name: value for name, value in people["staff"].get(there).json().items() if name != "warnings"}
        }
    if there.endswith("/copy"):
        return {"json": {"private": True}}
    return {"data": {"private": "1"}} if method == "POST" and there.endswith("/new") else {}


def outcome(answer):
    if answer.status_code == 303 and answer.headers["location"].startswith("/sign-in"):
        return 401
    assert answer.status_code < 500
    return answer.status_code if answer.status_code in (401, 403, 404) else "let in"


def marked(route):
    """Pages, and routes that let any visitor in, ask the database nothing about access that the API's do not."""
    repeats = RULE_OF.get(route, ("",))[0] == "visitor" or not route[1].startswith("/api/")
    return pytest.param(*route, marks=[pytest.mark.repeats] * repeats)


@pytest.mark.parametrize(("method", "path"), [*map(marked, ROUTES)])
def test_the_route_keeps_its_rule(method, path, client, people, signed_in, monkeypatch):
    assert (method, path) in RULE_OF, "give this route a rule, here and in its router"
    rule, stores = RULE_OF[method, path]
    monkeypatch.setattr("app.reports.files.pdf_bytes", lambda report: (b"", ""))  # the files are tested elsewhere
    monkeypatch.setattr("app.reports.files.workbook_bytes", lambda report: b"")
    there, is_api = address(method, path, people, signed_in), path.startswith("/api/")
    body = body_for(method, there, people)

    def ask(browser, **headers):
        at = there
        if "{key_id}" in at:
            at = next(iter(re.findall(r"/account/keys/\w+/revoke", browser.get("/account").text)), at)
        return outcome(browser.request(method, at, headers=headers, follow_redirects=False, **body))

    def by_key(key):
        return ask(TestClient(client.app), Authorization=f"Bearer {key}")

    anonymous = 403 if stores else "let in"  # with no CSRF token
    assert ask(client) == (anonymous if rule in ("anyone", "visitor") else 401)
    with monkeypatch.context() as closed:
        closed.setattr(client.app.state.settings, "allow_anonymous", False)
        assert ask(client) == (anonymous if rule == "anyone" else 401)
        if rule != "anyone":
            assert by_key("unknown") == 401
            assert is_api or by_key(people["admin"].person.key) == 401

    allowed = people[rule if rule in people else "designer"]
    if stores:
        assert ask(allowed, **{"X-CSRF-Token": "wrong"}) == 403
    if is_api:
        assert by_key(allowed.person.read_only_key) == (403 if stores or path.endswith("/cancel") else "let in")

    if rule in ACCESSES:
        assert [ask(people[role]) for role in ROLES] == [404] * 3, "someone else's project"
        assert [ask(people[each]) for each in ACCESSES[: ACCESSES.index(rule)]] == [403] * ACCESSES.index(rule)
        assert ask(allowed) == "let in"
    else:
        least = ROLES.index(rule) if rule in ROLES else 0
        spent = path in ("/sign-out", "/account/keys/{key_id}/revoke")
        answers = [ask(signed_in(role) if spent else people[role]) for role in ROLES]
        assert answers == [403] * least + ["let in"] * (3 - least)
    if path.endswith("/retire"):
        allowed.post(there.replace("/retire", "/restore"))
