"""The farm's verdict, its results, and the detail of what is clicked."""

import re
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.farm_map import FarmMap
from tests.support.farms import block, box, farm, field, main, plane

BLOCKS = [block("<i>V1", (0, 50), (48, 50)), block("V2", (52, 50), (100, 50))]
SMALL = farm(
    [field(box(0, 0, 100, 100))], BLOCKS, [main("M1", (-30, 50), (0, 50))], (-30, 50), ground=plane(north=0.01)
)


def results_of(page):
    if (step := page.locator("[data-step=results]")).get_attribute("aria-expanded") != "true":
        step.click()
    return page.locator("#farm-results")


def test_results_lead_to_the_map_and_a_detail_follows_the_farm(visit):
    visitor = visit("/farm")
    page, farm_map = visitor.page, FarmMap(visitor.page)
    title = page.locator("#farm-detail-title")
    farm_map.load(SMALL)
    page.locator("#farm-map [data-act=fit]").click()
    expect(visitor.verdict).to_contain_text("Not finished: no main from the source reaches V2")
    assert page.evaluate("typeof Plotly") == "undefined"

    farm_map.click((21, 85))
    expect(title).to_have_text("<i>V1 · Row 11, left")
    traces = visitor.traces("lateral")
    assert traces["Least pressure"]["y"] == [min(traces["Pressure"]["y"])]
    with page.expect_download() as download:
        page.locator("#chart-lateral").get_by_role("link", name="Data (CSV)").click()
    assert download.value.suggested_filename == "gotejo-lateral.csv"
    assert len(Path(download.value.path()).read_text().splitlines()) == 101

    visitor.verdict.get_by_role("button", name="Show me").click()
    expect(title).to_have_text(re.compile(r"Block V2\s+Not reached"))
    assert farm_map.selected == {"kind": "block", "id": "V2", "part": "valve"}

    # The same chart takes the new answer.
    visitor.traces("manifold")
    page.locator("#plot-manifold").evaluate("plot => plot.wasHere = true")
    edit = "farm => { farm.mains[0].path.push([52, 50]); farm.blocks[1].set_pressure_kpa = 170; }"
    page.evaluate(f"async () => (await import('/static/js/farm/store.js')).edit({edit})")
    expect(title).to_have_text(re.compile(r"Block V2 · Shift \d\s+Passes"))
    expect(page.locator("#farm-detail")).not_to_have_attribute("aria-busy", "true")
    assert visitor.traces("manifold")["Valve"]["y"] == pytest.approx([170])
    assert page.locator("#plot-manifold").evaluate("plot => plot.wasHere")

    # An answer that is late does not overtake that of a later click.
    held = []
    page.route("**/detail", lambda route: held.append(route), times=1)  # it cannot take a built-in
    results_of(page).get_by_role("button", name="Bad days").click()
    while not held:
        page.wait_for_timeout(10)
    results_of(page).locator("[data-block]").get_by_role("button", name="<i>V1").click()
    expect(title).to_contain_text("Block <i>V1")
    held[0].fulfill(body='<h2 id="farm-detail-title">Late</h2>', content_type="text/html")
    expect(page.locator("#farm-results [aria-current]").get_by_role("button", name="<i>V1")).to_be_focused()
    expect(title).to_contain_text("Block <i>V1")

    results_of(page).get_by_role("button", name="Bad days").click()
    expect(page.locator("#farm-detail")).to_contain_text("Dirty filter")
    expect(title).to_be_focused()
    page.locator("#farm-sheet").get_by_role("button", name="Close").click()
    expect(page.locator("#farm-detail")).to_be_empty()
    results_of(page).get_by_role("button", name="Bill of materials").click()
    expect(page.locator("dialog #bill")).to_contain_text("Take-off for a lateral")


def test_a_shared_farm_has_its_details_on_a_phone(visit, server):
    with httpx.Client(base_url=f"{server.url}/api/v1", headers=server.add_person().key_headers, trust_env=False) as api:
        project = api.post("/projects", json={"name": "P"}).json()["id"]
        body = {"name": "Orchard", "kind": "farm", "inputs": SMALL}
        design = api.post(f"/projects/{project}/designs", json=body, timeout=30).raise_for_status().json()["id"]
        secret = api.post(f"/projects/{project}/link").json()["link"].rpartition("/")[2]
    page = visit(f"/shared/{secret}/designs/{design}", width=390, height=844, locale="pt-BR").page
    page.locator("#farm-results [data-block=V2]").click()
    expect(page.locator("#farm-detail-title")).to_contain_text("Setor V2")
    expect(page.locator("#farm-detail-title")).to_be_in_viewport()
    expect(page.locator("#plot-manifold .js-line").first).to_be_attached()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
