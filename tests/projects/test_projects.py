"""Projects: finding, sharing, deleting, exporting."""

import gzip
import json

import pytest

from app.design.kinds import WORKBENCHES
from app.projects import exports
from tests.support.blocks import block_request
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project, share

MARKUP = '"><script>alert(1)</script>\r\n=1+1 {x} %'


@pytest.fixture
def user(signed_in):
    return signed_in()


def names(browser, **query):
    return [each["name"] for each in browser.get("/api/v1/projects", params=query).json()["items"]]


def test_projects_are_listed_latest_first_and_found_by_any_of_their_words(user, signed_in):
    first = new_project(user, "Café", client="São João", notes="100% sandy")
    new_project(user, "Vines")
    new_project(signed_in(), "Café of someone else")
    assert names(user) == ["Vines", "Café"]
    design = new_design(user, first, name="Ridge row")
    assert names(user) == ["Café", "Vines"]
    assert [names(user, q=words) for words in ("cafe JOAO", "ridge", "%", "_")] == [["Café"]] * 3 + [[]]
    user.patch(f"/api/v1/designs/{design}", json={"name": "Valley row"})
    user.patch(f"/api/v1/projects/{first}", json={"name": "Coffee"})
    assert (names(user, q="ridge"), names(user, q="valley joão")) == ([], ["Coffee"])


def test_a_deleted_project_comes_back_whole_until_it_is_purged(user, signed_in):
    project, colleague = new_project(user), signed_in()
    design, at = new_design(user, project), f"/api/v1/projects/{project}"
    share(user, project, colleague)
    assert user.delete(at, params={"for_good": True}).status_code == 409
    user.delete(at)
    assert (names(user), names(user, deleted=True), names(colleague, deleted=True)) == ([], ["North field"], [])
    assert user.get(f"/api/v1/designs/{design}").status_code == colleague.post(f"{at}/restore").status_code == 404
    user.post(f"{at}/restore")
    assert [each["id"] for each in colleague.get(at).json()["designs"]] == [design]
    user.delete(at)
    assert user.delete(at, params={"for_good": True}).status_code == 204
    assert user.post(f"{at}/restore").status_code == 404


def test_viewers_read_editors_save_and_the_owner_shares(user, signed_in):
    project, viewer, editor = new_project(user), signed_in(), signed_in()
    design, at = new_design(user, project), f"/api/v1/projects/{project}"
    share(user, project, viewer, "viewer")
    share(user, project, editor)

    def tries(browser):
        answers = (
            browser.get(f"/api/v1/designs/{design}/result"),
            browser.post(f"/api/v1/designs/{design}/revisions", json={"base_revision": 1}),
            browser.post(f"/designs/{design}/revisions/2/save", data={"form": "revision"}, follow_redirects=False),
            browser.post(f"{at}/link"),
            browser.delete(f"{at}/members/{user.person.id}"),
        )
        return [answer.status_code for answer in answers]

    assert tries(editor) == [200, 201, 303, 403, 403]
    assert tries(viewer) == [200, 403, 403, 403, 403]
    assert viewer.delete(f"{at}/members/{viewer.person.id}").status_code == 204
    assert tries(viewer) == [404] * 5


def test_a_read_only_link_shows_what_was_saved_until_it_is_revoked(user, client, monkeypatch):
    project = new_project(user)
    design, other = new_design(user, project), new_design(user, new_project(user))
    link = user.post(f"/api/v1/projects/{project}/link").json()["link"]
    monkeypatch.setattr(client.app.state.settings, "allow_anonymous", False)
    assert "Row 1" in client.get(link).text
    assert "100 outlets" in client.get(f"{link}/designs/{design}?length_m=7").text
    assert client.post(f"{link}/designs/{design}").status_code == 405
    assert client.get(f"{link}/designs/{other}").status_code == 404
    user.delete(f"/api/v1/projects/{project}/link")
    assert user.post(f"/api/v1/projects/{project}/link").json()["link"] != link
    assert client.get(link).status_code == client.get(f"{link}/designs/{design}").status_code == 404


def test_details_changed_meanwhile_are_not_overwritten_unseen(user):
    at = f"/projects/{new_project(user, notes='Theirs')}"
    answer = user.post(at, data={"form": "details", "name": "N", "notes": "Mine", "seen": "stale"})
    assert (answer.status_code, "Theirs" in answer.text, "Mine" in answer.text) == (409, True, True)
    seen = answer.text.split('name="seen" value="')[1].split('"')[0]
    user.post(at, data={"form": "details", "name": "N", "notes": "Mine", "seen": seen})
    assert user.get(f"/api/v1{at}").json()["notes"] == "Mine"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_export_comes_back_the_same_for_someone_else(user, signed_in, encoding):
    project, other = new_project(user, "Três Irmãos", notes="a\nb"), signed_in()
    designs = [new_design(user, project, dict(bench.calculation.example), kind) for kind, bench in WORKBENCHES.items()]
    user.post(f"/api/v1/designs/{designs[0]}/revisions", json={"base_revision": 1, "note": "Again"})
    export = user.get(f"/projects/{project}/export").json()
    file = json.dumps(export, indent=2, ensure_ascii=False).replace("\n", "\r\n").encode(encoding)
    copy = other.post("/projects/import", files={"file": file}).url.path
    assert other.get(f"/api/v1{copy}/export").json() == export
    assert len(export["project"]["designs"][0]["revisions"]) == 2


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"format_version":1', '"format_version":2', "Upgrade Gotejo"),
        ("gotejo-project", "other", "not a Gotejo project"),
        ('"length_m":100.0', '"length_m":-1', "project.designs.0.revisions.0.inputs.length_m"),
        ('"k":1.13', '"k":"much"', "catalog.emitters.naandan-naan-tif-3.6lph-1m.k"),
        ('"designs":[', '"designs":', "line 1"),
    ],
)
def test_a_bad_export_is_refused_whole_with_its_cause(user, old, new, named):
    project = new_project(user)
    new_design(user, project)
    answer = user.post(
        "/projects/import", files={"file": user.get(f"/projects/{project}/export").text.replace(old, new)}
    )
    assert (answer.status_code, named in answer.text, len(names(user))) == (422, True, 1)


def test_an_export_too_large_to_upload_is_compressed_and_comes_back(user, monkeypatch):
    monkeypatch.setattr(exports, "MAX_BYTES", 100)
    project = new_project(user, "Large")
    new_design(user, project)
    file, plain = user.get(f"/projects/{project}/export"), user.get(f"/api/v1/projects/{project}/export").json()
    assert 'filename="Large.json.gz"' in file.headers["content-disposition"]
    assert json.loads(gzip.decompress(file.content)) == plain
    copy = user.post("/projects/import", files={"file": file.content}).url.path
    assert user.get(f"/api/v1{copy}/export").json() == plain

    assert "is damaged" in user.post("/projects/import", files={"file": file.content[:-20]}).text
    monkeypatch.setattr(exports, "MAX_UNPACKED_BYTES", 100)
    assert "Unpacked, this project is larger" in user.post("/projects/import", files={"file": file.content}).text
    assert len(names(user)) == 2


def test_users_text_stays_text_on_every_page(user):
    user.post("/account/name", data={"name": MARKUP})
    project = new_project(user, MARKUP, client=MARKUP, site=MARKUP, notes=MARKUP)
    one, two = (new_design(user, project, lateral_request(length_m=n), name=f"=1{MARKUP}") for n in (50, 60))
    link = user.post(f"/api/v1/projects/{project}/link").json()["link"]
    compare = f"/projects/{project}/compare?design={one}&design={two}"
    pages = "/projects", f"/projects/{project}", f"/designs/{one}", f"/designs/{one}/history", "/lateral/save"
    for page in *pages, compare, link, f"{link}/designs/{one}", f"/designs/{one}/revisions/1/save":
        text = user.get(page).raise_for_status().text
        assert ("alert(1)" in text, "<script>alert" in text) == (True, False), page
    assert user.get(f"{compare}&csv=pressure").text.splitlines()[1].startswith("\"'=1")
    assert "\n" not in user.get(f"/projects/{project}/export").headers["content-disposition"]


def test_compared_blocks_have_their_duty_points_to_download(user):
    project, requests = new_project(user), [block_request(inlet_pressure_kpa=each) for each in (120, 140)]
    designs = [new_design(user, project, each, "block") for each in requests]
    rows = user.get(f"/projects/{project}/compare", params={"design": designs, "csv": "duty"}).text.splitlines()
    assert [float(row.split(",")[-1]) for row in rows[1:]] == [120, 140]


def test_an_overtaken_save_names_an_input_that_is_no_number(user):
    design = new_design(user, new_project(user))
    user.post(f"/api/v1/designs/{design}/revisions", json={"base_revision": 1, "note": "Later"}).raise_for_status()
    page = user.get(f"/designs/{design}/revisions/1/save", params={"length_m": "long"}).raise_for_status()
    assert "“long” is not a number." in page.text
