"""A farm from its KML to a saved design, and unsaved work through everything that could lose it."""

import json
import re
import time

import pytest
from playwright.sync_api import expect

from tests.browser.farm_map import FarmMap
from tests.browser.farm_panel import FarmPanel
from tests.support.farms import block, box, farm, field, main
from tests.support.people import PASSWORD
from tests.support.projects import new_design, new_project

SMALL = farm([field(box(0, 0, 40, 60))], [block("V1", (-1, 30), (41, 30))], [main("M1", (-20, 0), (-1, 30))], (-20, 0))
_SHELF = "import('/static/js/farm/keeping/shelf.js')"


def drafts(page):
    """Once the page has written its own."""
    return page.evaluate(f"async () => (await settledAddress(), (await {_SHELF}).listed())")


def set_spacing(page, metres):
    script = (
        "async (it) => (await import('/static/js/farm/store.js')).edit((farm) => (farm.fields[0].row_spacing_m = it))"
    )
    page.evaluate(script, metres)
    drafts(page)


def spacing(page):
    return FarmMap(page).farm["fields"][0]["row_spacing_m"]


def choose(page, name):
    page.locator("#farm-menu > summary").click()
    page.locator("#farm-menu").get_by_role("button", name=name).click()


def downloaded(page, start):
    with page.expect_download() as download:
        start()
    return download.value.suggested_filename, download.value.path().read_bytes()


def sign_in(page, person):
    page.get_by_label("Email").fill(person.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()


def forgive(visitor, *causes):
    """Chromium logs each failed request as an error."""
    visitor.troubles[:] = [each for each in visitor.troubles if not any(cause in each for cause in causes)]


def test_a_visitor_lays_out_a_kml_goes_offline_signs_in_saves_and_reopens(visit, server):
    def at(east, north):
        return [-47.5 + east / 103_800, -21.2 + north / 110_700]

    ring = " ".join("{},{},0".format(*at(*each)) for each in [(0, 0), (120, 0), (120, 50), (60, 70), (0, 50), (0, 0)])
    shape = f"<LinearRing><coordinates>{ring}</coordinates></LinearRing>"
    shape = f"<Polygon><outerBoundaryIs>{shape}</outerBoundaryIs></Polygon>"
    kml = f'<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Talhão 7</name>{shape}</Placemark></kml>'
    visitor, person = visit("/farm"), server.add_person()
    page, state = visitor.page, visitor.page.locator("#farm-state")
    drawn = FarmMap(page)
    page.set_input_files("#import-file", {"name": "site.kml", "mimeType": "text/xml", "buffer": kml.encode()})
    page.locator("#import-take").click()
    expect(state).to_have_text("Not saved")
    drawn.settle()
    drawn.draw("manifold", at(60, 6), at(60, 62))
    drawn.use("source")
    drawn.click(at(10, 12))
    drawn.draw("main", at(10, 12), drawn.result["blocks"][0]["valve"])
    before = drawn.result["blocks"][0]
    drawn.drag(before["valve"], at(60, 35))
    after = drawn.result["blocks"][0]
    assert (before["state"], after["state"], after["field"]) == ("solved", "solved", "Talhão 7")
    assert after["valve"] == pytest.approx(at(60, 35), abs=2e-5)
    assert after["summary"] != before["summary"]

    page.context.set_offline(True)
    drawn.drag(after["valve"], at(60, 25))
    work = drawn.farm
    assert work["mains"][0]["path"][-1] == pytest.approx(at(60, 25), abs=2e-5)
    page.locator("#farm-save").click()
    expect(page.locator("#farm-notices")).to_contain_text("Your work is still here")
    page.context.set_offline(False)
    visitor.choose("units=us")
    expect(page.locator("#notice-draft")).to_contain_text("is restored")
    assert FarmMap(page).farm == work

    page.locator("#farm-save").click()
    sign_in(page, person)
    page.get_by_label("Name of the design").fill("Coffee")
    page.get_by_label("Name of the new project").fill("Boa Vista")
    assert [each["owner"] for each in drafts(page)] == [person.id]
    page.locator("#saving").get_by_role("button", name="Save").click()
    expect(page).to_have_url(re.compile(r"/designs/\w+/revisions/1$"))
    expect(state).to_have_text("Saved")
    answer = drawn.result
    assert drafts(page) == []
    expect(page.locator("#farm-new")).to_be_hidden()  # Save would put the new farm over this one

    page.get_by_role("link", name="Boa Vista").click()
    page.get_by_role("link", name="Coffee").click()
    assert (FarmMap(page).farm, drawn.result) == (work, answer)
    expect(page.locator("#farm-notices")).to_be_empty()
    forgive(visitor, "ERR_INTERNET_DISCONNECTED", "status of 401")


def test_two_tabs_a_colleague_an_ended_session_and_signing_out(visit, server):
    person = server.add_person()
    with server.client(person.key_headers) as rest:
        design = new_design(rest, new_project(rest), SMALL, "farm", "Orchard")
        visitor = visit(f"/designs/{design}", person=person)
        page, state = visitor.page, visitor.page.locator("#farm-state")
        expect(state).to_have_text("Saved")
        set_spacing(page, 3)
        other, deadline = page.context.new_page(), time.monotonic() + 120
        other.goto(page.url)
        assert spacing(other) == 3
        set_spacing(other, 4)
        while len(drafts(page)) < 2:  # until the first tab has heard of it
            assert time.monotonic() < deadline
        other.close()
        assert sorted(each["farm"]["fields"][0]["row_spacing_m"] for each in drafts(page)) == [3, 4]

        theirs = {"base_revision": 1, "inputs": SMALL | {"mains": []}}
        rest.post(f"/api/v1/designs/{design}/revisions", json=theirs).raise_for_status()
        page.context.clear_cookies()
        page.keyboard.press("Control+s")
        sign_in(page, person)
        expect(page.locator("#conflict")).to_contain_text("saved revision 2 while you were working from revision 1")
        page.get_by_label("Note").fill("Wider rows")
        page.get_by_role("button", name="Save as the latest revision").click()
        expect(page).to_have_url(re.compile("/revisions/3$"))
        expect(state).to_have_text("Saved")
        saved = rest.get(f"/api/v1/designs/{design}/revisions/3").json()
    assert (saved["note"], saved["inputs"]["fields"][0]["row_spacing_m"], len(drafts(page))) == ("Wider rows", 3, 1)

    page.reload()
    assert spacing(page) == 3, "the other tab's draft is of revision 1"
    expect(page.locator("#notice-others")).to_contain_text("on revision 1")
    with page.expect_navigation(url="**/revisions/1"):
        page.locator("#notice-others").get_by_role("button", name="Open").click()
    assert spacing(page) == 4
    page.locator("#farm-save").click()
    expect(page.locator("#conflict")).to_contain_text("saved revision 3")
    page.keyboard.press("Escape")

    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.accept()))
    page.locator(".choices .menu:has(#sign-out) > summary").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Sign out").click()
    assert (page.evaluate(f"async () => (await {_SHELF}).listed()"), "unsaved farms" in questions[0]) == ([], True)
    forgive(visitor, "status of 401", "status of 409")


def test_files_of_a_farm_that_is_not_saved_and_a_browser_that_cannot_keep_it(visit):
    visitor = visit("/farm")
    page, notices = visitor.page, visitor.page.locator("#farm-notices")
    drawn = FarmMap(page)
    example = drawn.farm
    assert drafts(page) == [], "an untouched example is no draft"

    def give(content):
        page.set_input_files("#farm-json", {"name": "a.json", "mimeType": "text/json", "buffer": content.encode()})

    give('{"fields": 3}')
    expect(notices).to_contain_text("a.json is not a farm saved by Gotejo. Must be a list.")
    give(json.dumps(SMALL))
    expect(notices).to_contain_text("a.json is open.")
    drawn.settle()
    name, content = downloaded(page, lambda: choose(page, "The farm (JSON)"))
    assert (name, json.loads(content)) == ("Farm.json", SMALL | {"keep_out": []})
    name, content = downloaded(page, lambda: choose(page, "EPANET, shift 1"))
    assert (name, b"[EMITTERS]" in content) == ("Farm 1.inp", True)
    page.locator("#farm-quote").click()
    page.get_by_label("Title").fill("Orchard")
    name, content = downloaded(page, page.get_by_role("button", name="Workbook").click)
    assert (name, content[:2]) == ("Orchard.xlsx", b"PK")
    page.keyboard.press("Escape")

    choose(page, "Discard unsaved work")
    assert (drawn.farm, drafts(page)) == (example, [])
    page.evaluate("IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError'); }; 0")
    drawn.press("undo")
    expect(notices).to_contain_text("This browser cannot keep your work")
    page.locator("#farm-save").click()
    expect(notices).to_contain_text("Sign in from another tab")
    with page.expect_event("dialog") as leaving:
        page.close(run_before_unload=True)
    assert leaving.value.type == "beforeunload"
    leaving.value.accept()
    forgive(visitor, "status of 401", "status of 422")


def test_what_is_typed_with_no_connection_is_marked_kept_and_then_read(visit):
    visitor = visit("/farm", locale="pt-BR")
    page, you = visitor.page, FarmPanel(visitor)
    verdict, example = page.locator("#farm-verdict"), you.farm
    shift = page.locator("#panel-blocks [data-key=shift]")

    page.context.set_offline(True)
    you.step("blocks")
    you.type(shift.nth(1), "7")
    expect(verdict).to_have_attribute("data-held", re.compile("digitou em Setores, até o servidor"))
    expect(page.locator("#farm-state")).to_have_text("Não salvo")
    you.press(page.locator("#panel-blocks th button").nth(1))
    expect(page.locator("[data-part=block]")).to_have_js_property("inert", True)  # it still has the first block's
    page.context.set_offline(False)
    expect(page.locator("#farm-verdict[data-held], [data-part][inert]")).to_have_count(0)
    assert you.farm["blocks"][1]["shift"] == 7

    page.route("**/inputs/*", lambda route: route.abort())
    you.type(shift.nth(0), "nove")
    you.step("rows")
    you.type("row_spacing_m", "3,25")
    assert you.farm["fields"] == example["fields"]
    drafts(page)
    page.goto("about:blank")
    page.unroute("**/inputs/*")
    page.goto("/farm?units=us&language=en")
    expect(page.locator("#farm-notices")).to_contain_text("“nove” was typed before the page was left")
    kept = FarmPanel(visitor).farm
    assert (kept["fields"][0]["row_spacing_m"], kept["blocks"][1]["shift"]) == (3.25, 7), "in metres, as it was typed"
    assert [each["unread"] for each in drafts(page)] == [[]]

    page.locator("#farm-new > summary").click()
    page.locator("[data-do='start plan']").click()
    assert sorted(len(each["farm"]["fields"]) for each in drafts(page)) == [0, len(kept["fields"])]
    page.reload()
    with page.expect_navigation():
        page.locator("#notice-others").get_by_role("button", name="Open").click()
    assert FarmMap(page).farm == kept
    forgive(visitor, "ERR_INTERNET_DISCONNECTED", "ERR_FAILED")


def test_what_an_error_holds_back_is_unsaved_and_is_told_after_a_reload(visit):
    visitor = visit("/farm")
    page, you = visitor.page, FarmPanel(visitor)
    you.step("source")
    you.type("source.suction.length_m", "40.5")
    expect(page.locator("#farm-state")).to_have_text("Not saved")
    you.type("source.max_flow_m3_per_h", "90")
    drafts(page)
    page.reload()
    expect(page.locator("#farm-notices")).to_contain_text("Suction pipe's length: “40.5” was typed before")
    source = FarmPanel(visitor).farm["source"]
    assert (source["max_flow_m3_per_h"], "suction" in source) == (90, False)
