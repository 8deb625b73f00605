"""A system, entered and designed as a person would."""

import copy
import re

import pytest
from playwright.sync_api import expect

from app.design.blocks.examples import DRIP
from app.design.systems.examples import POND
from app.design.systems.forms import SYSTEM_FORM
from tests.support.projects import new_design, new_project


def cell(user, table, label):
    return user.input(table).get_by_label(label, exact=True)


def paste(user, table, label, text):
    cell(user, table, label).evaluate(
        """(input, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""",
        text,
    )
    user.settle()


def test_from_a_pond_and_four_blocks_to_a_chosen_pump(visit, server):
    person = server.add_person()
    with server.client(person.key_headers) as http:
        project = new_project(http)
        new_design(http, project, DRIP, "block", "Coffee")
    user = visit(f"/projects/{project}/new/system", person=person, locale="en-GB")
    page = user.page
    user.follow("Start with empty tables", "#head")
    user.fill("source.water_level_m", "98")
    user.fill("source.node", "Pond")
    user.fill("source.max_flow_m3_per_h", "30")
    paste(user, "nodes", "Name, 1", "Pond\t100\r\nTop\t123\r\nEast\t125,5\r\nWest\t119\r\n")
    paste(user, "pipes", "From, 1", "From\tTo\tLength (ft)\nPond\tTop\t1000\nTop\tEast\t460\nWest\tTop\t400")
    user.input("blocks:saved").select_option(label="Coffee")
    expect(cell(user, "blocks", "Needs (kPa), 1")).to_have_value("150")
    for row, node in enumerate(("Top", "Top", "East", "West"), 1):
        cell(user, "valves", f"Name, {row}").click()
        for text in f"V{row}", node, "Coffee":
            page.keyboard.type(text)
            page.keyboard.press("Tab")
    expect(user.verdict).to_contain_text("Not sized yet: Pond-Top has no pipe")
    expect(cell(user, "blocks", "Dripline or emitter, 1")).to_have_value(re.compile("Naan Tif"))
    assert user.address["pipes"].startswith("Pond_Top_304.8~")
    user.fill("design.economics.energy_price_per_kwh", "0.6")
    user.fill("mains.closing_time_s", "30")

    page.get_by_role("button", name="Design it for me").click()
    expect(page.locator("#duty")).to_contain_text("To ask a supplier for")
    first = page.locator("#proposal tr:has(a)").first
    pump = first.locator("th").inner_text().splitlines()[0]
    first.get_by_role("link", name="Choose").first.click()
    expect(user.verdict).to_contain_text("Passes: every valve has the pressure that it needs")
    expect(user.input("source.pump.catalog_id")).to_have_value(pump)
    expect(cell(user, "valves", "Set to (kPa), 4")).to_have_value("150")
    expect(cell(user, "shifts", "Name, 2")).to_have_value("2")
    assert "PVC-U" in cell(user, "pipes", "Pipe, 1").input_value()
    assert float(user.key("Greatest flow")) <= 30
    assert {"Pump", "Shift 1", "Duty point"} <= user.traces("curves").keys()
    user.input("shown-path").select_option("West")
    page.wait_for_function("() => document.getElementById('plot-grade').data.at(-1).y.at(-1) === 119")

    figures = user.figures()
    page.get_by_role("link", name="Save…").click()
    page.get_by_label("Name of the design").fill("Mains")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#saved")).to_contain_text("Revision 1")
    assert user.figures() == figures


@pytest.mark.parametrize("width", [1366, 390])
def test_cells_are_edited_in_the_readers_units_and_faults_are_named(visit, width):
    user = visit("/system", locale="pt-BR", width=width)
    head = user.key("Maior altura manométrica")
    cell(user, "nodes", "Cota (m), 3").fill("130,5")
    user.settle()
    assert user.address["nodes"].split("~")[2] == "B_130.5"
    assert user.key("Maior altura manométrica") != head

    cell(user, "pipes", "Tubo, 2").fill("pvc pn10 110")
    user.page.get_by_role("option", name="PN10 · Ø 110").click()
    expect(user.page.locator("#by-main")).to_contain_text("PN10 · Ø 110")
    cell(user, "pipes", "Comprimento (m), 4").fill("cem")
    expect(user.input("pipes:error")).to_contain_text("Linha 4, Comprimento: “cem” não é um número")
    user.page.reload()
    cell(user, "pipes", "Comprimento (m), 4").fill("100 ft")
    paste(user, "pipes", "De, 5", "B\tD\t50")
    expect(user.input("pipes:error")).to_contain_text("formam um anel: A-B, A-C, C-D, B-D")
    cell(user, "pipes", "Remover linha 5").click()
    expect(user.page.locator("#by-main")).to_contain_text("30,5")
    assert user.page.evaluate("document.documentElement.scrollWidth") <= width


def test_picking_a_pump_renaming_and_undoing_lose_nothing(visit):
    user = visit("/system", locale="en-GB")
    user.input("source.pump.variable_speed").check()
    user.select("source.pump.model", "curve")
    user.pick("source.pump.catalog_id", "bc-22 20 cv", "BC-22 R/F 2 20 cv")
    assert (user.address["source.pump.model"], user.address["source.pump.variable_speed"]) == ("curve", "1")
    figures = user.figures()
    for table, name in ("nodes", "Pond"), ("blocks", "North"), ("valves", "Gate"):
        cell(user, table, "Name, 1").fill(name)
        user.page.keyboard.press("Tab")
    cell(user, "pipes", "Remove row 2").click()
    expect(user.input("nodes:error")).to_contain_text("No pipe leads from the source to: B")
    user.input("pipes").get_by_role("button", name="Undo").click()
    user.settle()
    expect(user.page.locator("#status .stale")).to_have_count(0)
    assert (user.address["source.node"], user.address["shifts"].partition("~")[0]) == ("Pond", "1_Gate, V2_900")
    assert user.figures() == figures


def test_a_tapered_manifold_is_said_to_be_and_comes_back_with_undo(visit):
    change = {"from_m": 70, "pipe": {"catalog_id": "iso-1452-pvc-u-pn6-63mm"}}
    request = copy.deepcopy(POND)
    request["blocks"][0]["block"]["manifold"]["pipe_changes"] = [change]
    request["pipes"][1]["pipe_changes"] = [change, change | {"from_m": 100}]
    user = visit(f"/system?{SYSTEM_FORM.address(SYSTEM_FORM.from_request(request))}", locale="en-GB")
    expect(user.input("pipes").locator(".sizes:not(:empty)")).to_contain_text("The first of 3 sizes")
    note, blocks = user.input("blocks").locator(".sizes"), user.address["blocks"]
    expect(note).to_contain_text("The first of 2 sizes")
    cell(user, "blocks", "Manifold pipe, from its start, 1").fill("pvc pn6 90")
    user.page.get_by_role("option", name="PN6 · Ø 90").click()
    expect(note).to_be_empty()
    user.input("blocks").get_by_role("button", name="Undo").click()
    user.settle()
    expect(note).to_contain_text("The first of 2 sizes")
    assert user.address["blocks"] == blocks


@pytest.mark.parametrize("width", [1366, 390])
def test_names_and_numbers_are_not_cut_short(visit, width):
    user = visit("/system", locale="en-GB", width=width)
    cell(user, "nodes", "Name, 2").fill("Upper road")
    user.page.keyboard.press("Tab")
    cell(user, "pipes", "Length (m), 1").fill("1402.336")
    expect(cell(user, "valves", "At node, 1")).to_have_value("Upper road")
    for table, label in ("pipes", "To, 1"), ("pipes", "Length (m), 1"), ("valves", "At node, 1"):
        assert cell(user, table, label).evaluate("input => input.scrollWidth <= input.clientWidth")
    cell(user, "nodes", "Name, 2").fill("Pump")  # short, but of wide letters
    user.page.keyboard.press("Tab")
    expect(cell(user, "pipes", "To, 1")).to_have_value("Pump")
    assert cell(user, "pipes", "To, 1").evaluate("input => input.scrollWidth <= input.clientWidth")
