"""When a proxy answers 502, or the connection drops, the page says so, keeps what it had, and recovers."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from app.design.wetting.pages import WETTING
from tests.browser.visitor import EMITTER
from tests.support.designs import lateral_request
from tests.support.projects import new_design, new_project
from tests.support.wetting import QUICK

PROXYS_PAGE = "<html><head><title>502 Bad Gateway</title></head><body><h1>502 Bad Gateway</h1></body></html>"


@contextmanager
def failing(user, address="**", dropped=False, banner="#offline"):
    """What is done within must end in the banner, in view."""
    page = user.page
    page.route(address, lambda route: route.abort() if dropped else route.fulfill(status=502, body=PROXYS_PAGE))
    yield
    expect(page.locator(banner)).to_be_in_viewport()
    assert "Bad Gateway" not in page.content()
    page.unroute(address)
    user.troubles[:] = [each for each in user.troubles if not re.search("Failed to (load resource|fetch)", each)]


def told(user):
    return user.page.locator("#offline")


@pytest.fixture
def saved(server):
    person = server.add_person()
    with server.client(person.key_headers) as api:
        project = new_project(api)
        new_design(api, project, lateral_request())
    return person, project


@pytest.mark.parametrize("dropped", [False, True])
def test_the_report_form(visit, dropped):
    user = visit("/lateral/report")
    with failing(user, dropped=dropped, banner="#report-unanswered"):
        user.input("report.client").fill("Boa Vista")
    expect(user.page.locator("#bill")).to_be_visible()
    assert user.address["report.client"] == "Boa Vista"
    user.reach("report.copies").fill("77")
    expect(user.page.locator("#bill")).to_contain_text("7,700")
    expect(user.input("report.client")).to_have_value("Boa Vista")
    expect(told(user)).to_be_hidden()


@pytest.mark.parametrize("path", ["/catalog", "/projects"])
def test_a_search(visit, saved, path):
    user = visit(path, person=saved[0])
    box, rows = user.page.get_by_role("searchbox"), user.page.locator("#listing tbody tr")
    count = rows.count()
    with failing(user):
        box.fill("no such")
    assert rows.count() == count > 0
    box.press_sequentially(" thing")
    expect(rows).to_have_count(0)
    expect(told(user)).to_be_hidden()


def test_a_verdict_in_a_list_asks_again(visit, saved):
    user = visit("/catalog", person=saved[0])
    user.page.clock.install()
    with failing(user, "**/verdict"):
        user.page.goto(f"/projects/{saved[1]}")
    user.page.clock.run_for(5000)
    expect(user.page.locator("td[hx-get]")).to_contain_text("flow variation", ignore_case=True)
    expect(told(user)).to_be_hidden()


def test_a_picker_offers_no_match_of_earlier_words(visit):
    user = visit("/lateral")
    chosen, options = user.page.locator(f'[name="{EMITTER}"]'), user.input(f"{EMITTER}:options")
    before = chosen.input_value()
    user.input(EMITTER).fill("uniram")
    expect(options).to_be_visible()
    with failing(user):
        user.input(EMITTER).fill("jardiline")
        expect(options).to_be_hidden()
    user.input(EMITTER).press("Enter")
    expect(options).to_contain_text("JardiLine")
    assert chosen.input_value() == before
    expect(told(user)).to_be_hidden()


def test_an_answer_to_something_else_does_not_pass_off_old_results_as_new(visit):
    user = visit("/lateral")
    with failing(user):
        user.input("length_m").fill("300")
    user.input(EMITTER).fill("uniram")
    expect(user.input(f"{EMITTER}:options")).to_be_visible()
    expect(told(user)).to_be_visible()


def test_a_proposal_is_not_awaited_for_ever(visit):
    user = visit("/block")
    with failing(user):
        user.page.locator("#design").click()
    expect(user.page.locator("#proposal")).to_be_empty()


def test_a_catalog_entry_outlasts_a_change_of_language(visit, saved):
    user = visit("/catalog/emitters/new", person=saved[0])
    with failing(user):
        user.input("maker").fill("Irriga Sul")
        expect(told(user)).to_be_visible()
        with user.page.expect_response("**/check"):
            user.page.locator('[data-choice="language=pt_BR"]').click()
    user.choose("language=pt_BR")
    expect(user.input("maker")).to_have_value("Irriga Sul")


def test_a_simulation_that_could_not_start_says_so_and_can_be_run_again(visit):
    user = visit("/catalog")
    with failing(user, "**/start"):
        user.page.goto(f"/wetting?{WETTING.form.address(WETTING.form.from_request(QUICK | {'irrigation_h': 0.41}))}")
        expect(user.page.locator("#job")).to_contain_text("did not answer")
    with user.page.expect_response("**/start"):
        user.page.get_by_role("button", name="Run it again").click()
    expect(told(user)).to_be_hidden()


def test_an_import_keeps_its_preview(visit, saved):
    user = visit("/catalog/emitters/import", person=saved[0])
    user.page.fill("#text", "maker,product,k,x,pressure_unit\nAcme,One,0.2,0.5,kPa")
    user.page.get_by_role("button", name="Preview").click()
    apply = user.page.get_by_role("button", name="Apply")
    expect(apply).to_be_visible()
    with failing(user):
        apply.click()
    apply.click()
    expect(user.page.get_by_role("status")).to_contain_text("Imported.")
