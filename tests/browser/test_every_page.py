"""axe-core on every page, on a phone. `visit` also fails on a console error or a request to another origin."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from app.design.kinds import OWN_ADDRESS
from tests.accounts.test_route_rules import ROUTES
from tests.support.pages import SIGNED_OUT, every_page

AXE, GROUPS = Axe(), 4
# Pieces of pages, files, redirects, and workbench pages that differ from one listed only in their heading.
NO_PAGE = "/verdict", ".csv", ".pdf", ".xlsx", ".json", "/parts/", "/files/", "/export", "/options", "/api/"
NO_PAGE += ("/variants", "/saved/", "/row/", "/into/", "{design_id}/fill", "/keep", "/farm/design/")
NO_PAGE += ("/totals", "/issued-quotes/")
ALIKE = OWN_ADDRESS, "/healthz", "/designs/{design_id}", "/projects/{project_id}/new/{kind}"


@pytest.fixture(scope="module")
def admin(server):
    return server.add_person("admin")


@pytest.fixture(scope="module")
def pages(server, admin):
    with server.client(admin.browser_headers) as http:
        return every_page(http)


def faults(page):
    """A chart is one labelled image to a screen reader, so its thousands of parts are passed over."""
    found = AXE.run(page, {"exclude": [[".plot *"]]}, {"resultTypes": ["violations"]}).response["violations"]
    return [
        (each["id"], *(node["html"][:120] for node in each["nodes"][:5]))
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def test_no_page_is_missed(pages):
    paths = {path for method, path in ROUTES if method == "GET" and not any(each in path for each in NO_PAGE)}
    assert {path for path in paths if not path.endswith(("/save", "/report"))} - {*pages, *ALIKE} == set()


def test_a_wide_page_has_only_the_fault_that_is_put_there(visit):
    page = visit("/block").page
    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert [name for name, *_ in faults(page)] == ["label"]


@pytest.mark.parametrize("group", range(GROUPS))
def test_no_page_has_a_serious_fault_or_scrolls_sideways_on_a_phone(visit, admin, pages, group):
    found, phone = {}, {"width": 390, "height": 844, "locale": "pt-BR"}
    signed_in, stranger = (visit("/", person=person, **phone).page for person in (admin, None))
    for name, address in list(pages.items())[group::GROUPS]:
        page = stranger if address.startswith(SIGNED_OUT) else signed_in
        assert page.goto(address).ok
        if name == "/docs":
            page.locator('h3[data-tag="Laterals"] a').click()
            page.locator('[data-path="/api/v1/laterals/christiansen"]').click()
            expect(page.get_by_role("button", name="Try it out")).to_be_visible()
        if name in ("/block", "/system"):
            page.locator("#design").click()
            expect(page.locator("#proposal table").first).to_be_visible()
        page.evaluate("document.querySelectorAll('details:not(.menu)').forEach((fold) => (fold.open = true))")
        found[name] = faults(page)
        expect(page.locator("html"), name).to_have_js_property("scrollWidth", 390)
    assert {name: each for name, each in found.items() if each} == {}
