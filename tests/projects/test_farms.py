"""A farm is kept like any design, with its ground, its backdrop and the pipes that it is sized from."""

import base64
import json
import random
import re

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import func, select

from app.main import create_app
from app.projects.models import Revision
from app.web import cookies
from tests.support.catalog import API, add_entry, faults
from tests.support.farms import block, box, farm, field, main
from tests.support.people import add_person
from tests.support.projects import new_design, new_project, share
from tests.support.reports import sheets_of, text_of

BY_SCRIPT = {"HX-Request": "true"}
PRICE = "77.77"


@pytest.fixture(scope="module")
def member(new_settings):
    """In an installation of its own, as the catalog's pipes and valves are changed."""
    with TestClient(create_app(new_settings().model_copy(update={"job_threads": 0}))) as shared:

        def browser_of(role="designer"):
            browser = TestClient(shared.app)
            browser.portal = shared.portal
            if role:
                browser.person = add_person(shared.app.state.engine, role)
                browser.headers.update(browser.person.browser_headers)
                browser.cookies.set(cookies.NAME, browser.person.cookie)
            return browser

        yield browser_of


def small(east=40, **more):
    laid = [block("V1", (-1, 30), (east + 1, 30))], [main("M1", (-20, 0), (-1, 30))], (-20, 0)
    return farm([field(box(0, 0, east, 60))], *laid, **more)


def sized_from(standard):
    return small() | {"design": {"pipe_standard": standard}}


def add_pipe(browser, standard, bore, price, **more):
    figures = {"standard": standard, "inner_diameter_mm": bore, "outer_diameter_mm": bore + 3}
    return add_entry(browser, "pipes", rated_pressure_kpa=1250, price_per_m=price, **figures, **more)["id"]


def keep(browser, path, inputs, **typed):
    return browser.post(f"{path}/keep", json={"typed": typed, "inputs": inputs}, headers=BY_SCRIPT)


def kept_at(answer):
    assert answer.status_code == 201, answer.text
    return re.search(r'data-path="([^"]+)"', answer.text)[1]


def opened(browser, path):
    return json.loads(re.search(r'id="farm-document">(.*?)</script>', browser.get(path).raise_for_status().text)[1])


def live(browser, path, inputs):
    return browser.post(f"{path}/live", json={"farm": inputs}).raise_for_status().json()["result"]


def pipes_in(result):
    return {each["catalog_id"] for part in (*result["blocks"], *result["mains"]) for each in part["sections"]}


def link_to(owner, project, design):
    secret = owner.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
    return f"/shared/{secret}/designs/{design}"


def test_it_is_saved_from_its_page_however_unfinished_and_opens_as_it_was(member):
    user, name = member(), "</script><b>Boa Vista"
    assert keep(member(None), "/farm", {}).status_code == 401
    refused = keep(user, "/farm", small(), form="design", name=name, **{"project.name": ""})
    assert (refused.status_code, refused.text.count("aria-invalid"), "&lt;b&gt;Boa" in refused.text) == (422, 1, True)
    refused = keep(user, "/farm", small(coordinates="moon"), form="design", name=name, **{"project.name": "P"})
    assert "Mend these inputs first. coordinates: Must be one of" in refused.text
    assert user.get("/api/v1/projects").json()["total"] == 0

    first = kept_at(keep(user, "/farm", {}, form="design", name=name, **{"project.name": "P"}))
    design, inputs = first.split("/")[2], farm([field(box(0, 0, 40, 60), name=name)], source=None)
    second = kept_at(keep(user, first, inputs, form="revision", note="Outline"))
    assert (second, opened(user, first), opened(user, f"/designs/{design}")) == (first[:-1] + "2", {}, inputs)
    assert "Outline" in user.get(f"/designs/{design}/history").text
    assert "This is not the latest revision." in user.get(first).text

    project = user.get(f"/api/v1/designs/{design}").json()["project_id"]
    assert f'href="/projects/{project}/new/farm"' in user.get(f"/projects/{project}").text
    new = f"/projects/{project}/new/farm"
    assert opened(user, new) == opened(user, "/farm")
    assert f'value="{project}" selected' in user.get(f"{new}/keep").text
    other = kept_at(keep(user, new, small(), form="design", name="Whole", project_id=project))
    verdict = live(user, other, small())["verdict"]["message"]
    assert verdict[:20] in user.get(f"{other}/verdict").text
    compared = user.get(f"/projects/{project}/compare", params={"design": [design, other.split("/")[2]]})
    assert verdict[:20] in compared.raise_for_status().text
    assert user.post(f"{other}/check", json={"format": "gotejo-project"}).status_code == 422
    assert user.post(other).status_code == user.get(f"{other}/save").status_code == 404, "a workbench's routes"


def test_a_colleagues_newer_revision_stops_a_save_and_a_viewer_saves_only_a_copy(member):
    owner, editor, viewer = member(), member(), member()
    design = new_design(owner, project := new_project(owner), small(), "farm")
    share(owner, project, editor)
    share(owner, project, viewer, "viewer")
    first = f"/designs/{design}/revisions/1"
    kept_at(keep(editor, first, small(30), form="revision"))
    stopped = keep(owner, first, small(50), form="revision")
    assert stopped.status_code == 409
    assert "saved revision 2 while you were working from revision 1" in stopped.text
    assert 'name="base_revision" value="2"' in stopped.text
    assert re.findall(r">([\d.]+).ha<", stopped.text.partition("A: Area")[2])[:2] == ["0.18", "0.3"]
    third = kept_at(keep(owner, first, small(50), form="revision", base_revision="2"))
    assert [opened(viewer, first[:-1] + each) for each in "123"] == [small(), small(30), small(50)]

    refused = keep(viewer, third, small(20), form="revision")
    assert (refused.status_code, "shared with you to view" in refused.text) == (403, True)
    assert keep(viewer, third, small(20), form="design", name="Mine", project_id=project).status_code == 403
    copy = kept_at(keep(viewer, third, small(20), form="design", name="Mine", **{"project.name": "Own"}))
    assert (opened(viewer, copy), owner.get(copy).status_code) == (small(20), 404)
    assert owner.get(f"/api/v1/designs/{design}").json()["revision"] == 3


def test_its_sizes_stay_when_the_catalog_changes_until_the_newer_figures_are_taken(member):
    staff, inputs = member("staff"), sized_from("Kept")
    usual, dear = add_pipe(staff, "Kept", 60, 3), add_pipe(staff, "Kept", 90, 9)
    design = new_design(staff, new_project(staff), inputs, "farm")
    path, at = f"/designs/{design}/revisions/1", f"/api/v1/designs/{design}"
    before = staff.get(f"{at}/result").json()
    assert (pipes_in(before), staff.get(at).json()["newer_figures"]) == ({usual}, [])
    assert before == staff.post("/api/v1/farms/solve", json=inputs).json()

    cheap = add_pipe(staff, "Kept", 70, 1)
    staff.patch(f"{API}/pipes/{dear}", json={"price_per_m": 2}).raise_for_status()
    staff.post(f"{API}/valves/{before['blocks'][0]['valve_catalog_id']}/retire").raise_for_status()
    assert pipes_in(live(staff, "/farm", inputs)) == {cheap}
    after = staff.get(f"{at}/result").json()
    assert [after[each] for each in ("blocks", "mains", "shifts")] == [
        before[it] for it in ("blocks", "mains", "shifts")
    ]
    drawn = staff.post(f"{path}/files/farm.geojson", json=inputs).json()["features"]
    assert {each["properties"].get("inner_diameter_mm") for each in drawn if each["properties"]["kind"] == "main"} == {
        60
    }
    newer = [(each["kind"], each["field"], each["newer"]) for each in staff.get(at).json()["newer_figures"]]
    assert newer == [("pipes", "in_use", True), ("valves", "in_use", False), ("pipes", "price_per_m", 2)]
    assert ": new to choose from" in staff.get(path).text

    edited = inputs | {"fields": small(36)["fields"]}
    second = kept_at(keep(staff, path, edited, form="revision"))
    assert pipes_in(live(staff, path, edited)) == pipes_in(live(staff, second, edited)) == {usual}
    third = kept_at(keep(staff, second, edited, form="revision", use_newer_figures="1"))
    assert (pipes_in(live(staff, third, edited)), staff.get(at).json()["newer_figures"]) == ({cheap}, [])


def test_a_link_shows_the_saved_farm_as_its_owner_sees_it_with_no_price_or_idle_private_entry(member):
    staff, visitor, inputs = member("staff"), member(None), sized_from("Linked")
    inputs["design"]["valve"] = {"kv_m3_per_h": 100, "price_each": float(PRICE)}
    add_pipe(staff, "Linked", 60, 900)
    chosen = add_pipe(staff, "Linked", 90, float(PRICE), private=True)  # only its price speaks for it
    idle = add_pipe(staff, "Linked", 120, 999, private=True)
    design = new_design(staff, project := new_project(staff), inputs, "farm")
    assert idle not in staff.get(f"/api/v1/projects/{project}/export").text
    path, own = link_to(staff, project, design), live(staff, f"/designs/{design}/revisions/1", inputs)
    assert pipes_in(own) == {chosen}
    assert live(visitor, path, small(20)) == live(visitor, path, {}) == own

    said = [visitor.get(path + each).raise_for_status().text for each in ("", "/report", "/files/farm.geojson")]
    said += [visitor.post(f"{path}/live", json={"farm": {}}).text, str(sheets_of(visitor.get(f"{path}/report.xlsx")))]
    assert [re.findall(rf"(?<![\d.]){re.escape(PRICE)}(?!\d)|{idle}", each) for each in said] == [[]] * 5
    assert ("data-read-only" in said[0], 'id="farm-save"' in said[0]) == (True, False)
    for route in "keep", "report", "files/farm.geojson":
        assert visitor.post(f"{path}/{route}", json=small()).status_code in (404, 405)
    staff.delete(f"/api/v1/projects/{project}/link")
    assert visitor.post(f"{path}/live", json={"farm": {}}).status_code == 404


def test_a_report_has_the_farm_on_the_page_and_says_if_that_is_not_saved(member):
    user = member()
    design = new_design(user, new_project(user, client="Sítio Alegre"), small(), "farm", "Orchard")
    path = f"/designs/{design}/revisions/1"
    text = text_of(user.post(f"{path}/report.pdf", json=small(30)))
    for shown in "Orchard", "Sítio Alegre", "1, with changes that are not saved":
        assert shown in text
    assert "with changes" not in user.post(f"{path}/report", json=small()).raise_for_status().text
    assert sheets_of(member(None).post("/farm/report.xlsx", json=small()))


def test_the_largest_ground_and_backdrop_are_stored_once_and_outlast_export_and_import(member):
    user, rng = member(), random.Random(1)
    heights = [[round(100 + rng.random() / 50, 3) for _ in range(500)] for _ in range(500)]
    image = "data:image/jpeg;base64," + base64.b64encode(rng.randbytes(2_999_000)).decode()
    anchors = [{"pixel": [0, 0], "position": [0, 60]}, {"pixel": [400, 600], "position": [40, 0]}]
    ground = {"grid": {"origin": [-100, -100], "step": [1, 1], "elevations_m": heights}}
    large = small(ground=ground, backdrop={"image": image, "anchors": anchors})
    path = kept_at(keep(user, "/farm", large, form="design", name="Large", **{"project.name": "P"}))
    at = f"/api/v1/designs/{path.split('/')[2]}"
    user.post(f"{at}/revisions", json={"base_revision": 1, "inputs": large | {"mains": []}}).raise_for_status()
    user.post(f"{at}/revisions", json={"base_revision": 2, "inputs": small()}).raise_for_status()
    project = user.post(f"{at}/revisions/2/restore").raise_for_status().json()["project_id"]
    with user.app.state.engine.connect() as connection:
        stored = connection.scalar(
            select(func.count()).where(Revision.own_inputs["backdrop"]["image"].as_string() != "")
        )
    file = user.get(f"/projects/{project}/export").content
    assert (stored, len(file) < 6.5e6) == (1, True)

    imported = user.post("/projects/import", files={"file": ("P.json", file)}).raise_for_status().url.path
    copy = user.get(f"/api/v1{imported}").json()["designs"][0]["id"]
    assert opened(user, f"/designs/{copy}") == large | {"mains": []}
    assert user.get(f"/api/v1/designs/{copy}/revisions/3").json()["inputs"] == small()
    assert user.post(f"/api/v1/designs/{copy}/duplicate").json()["inputs"] == large | {"mains": []}


@pytest.mark.parametrize("same_as", [{"ground": 2}, {"ground": 3}, {"backdrop": 1}, {"fields": 1}])
def test_an_export_may_refer_only_to_a_large_input_that_an_earlier_revision_has(member, same_as):
    user = member()
    design = new_design(user, project := new_project(user), small(), "farm")
    user.post(f"/api/v1/designs/{design}/revisions", json={"base_revision": 1}).raise_for_status()
    export = user.get(f"/api/v1/projects/{project}/export").json()
    first, second = export["project"]["designs"][0]["revisions"]
    assert ("same_as" in first, second["same_as"], "ground" in second["inputs"]) == (False, {"ground": 1}, False)
    second["same_as"] = same_as
    place = f"project.designs.0.revisions.1.same_as.{next(iter(same_as))}"
    assert faults(user.post("/api/v1/projects/import", json=export)) == (422, [(place, "no_such_revision")])
