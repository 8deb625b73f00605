"""The farm's side panel: a farm made by keyboard, one from REST in US units, and a site brought from its files."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.farm_panel import FarmPanel
from tests.browser.test_every_page import faults
from tests.support import maps
from tests.support.farms import LATERAL, block, box, farm, field, main, pipe
from tests.support.projects import new_design, new_project

FOOT = 0.3048
FROM_REST = farm(
    [field(box(0, 0, 40, 60), row_spacing_m=2.123456789, row_offset_m=0.7), field(box(50, 0, 90, 60), name="B")],
    [
        block("V1", (-1, 30), (41, 30), field="A", pipe=pipe(57), set_pressure_kpa=151.23456),
        block("V2", (49, 30), (91, 30)),
    ],
    [main("M1", (-20, 0), (-1, 30), (49, 30))],
    (-20, 0),
    design={"cross_row_cost_percent": 7, "economics": {}},
)


def test_a_whole_farm_by_keyboard_in_portuguese(visit):
    you = FarmPanel(visit("/farm", locale="pt-BR"))
    page = you.page
    assert page.evaluate("document.documentElement.scrollHeight") == 768
    you.do("start plan")
    expect(you.standing("site")).to_have_text("Nenhum talhão ainda")

    you.do("new field")
    you.type("new.width_m", "40,5")
    you.type("new.length_m", "muito", "Enter")
    expect(you.error("new.length_m")).to_contain_text("“muito” não é um número")
    you.type("new.length_m", "0,08 km", "Enter")
    assert you.farm["fields"][0]["outline"]["coordinates"] == [[[0, 0], [40.5, 0], [40.5, 80], [0, 80], [0, 0]]]
    you.do("new hole")
    you.choose("new.shape", "corners")
    you.paste("new.ring.plan", "N\tE\n0,5\t10\n0,5\t14,5\n4\t12")
    you.do("add")
    assert you.farm["fields"][0]["outline"]["coordinates"][1] == [[10, 0.5], [14.5, 0.5], [12, 4], [10, 0.5]]
    you.type(you.cells("ring.plan").nth(5), "82,25", "Enter")
    assert you.farm["fields"][0]["outline"]["coordinates"][0][2] == [40.5, 82.25]
    expect(you.cells("ring.plan").nth(7)).to_be_focused()
    you.paste("spots.plan", "0\t0\t100\n40\t0\t100,4\n0\t80\t100,8")
    page.locator("#panel-levelled").press("Space")
    assert you.farm["ground"] == {"points": [[0, 0, 100], [40, 0, 100.4], [0, 80, 100.8]], "levelled": True}

    you.step("rows")
    you.type("gross_need_mm_per_day", "4,5")
    you.type("row_spacing_m", "250 cm")
    expect(you.input("row_spacing_m:unit")).to_have_text("= 2,5\xa0m")
    expect(you.input("row_bearing_deg")).to_have_attribute("placeholder", "0 (auto)")

    you.step("blocks")
    you.do("new block")
    you.do("add")
    assert you.farm["blocks"][0]["manifold"] == [[0, 41.125], [40.5, 41.125]]
    for x in "-2", "0":
        you.type(you.cells("block.manifold.plan").first, x, "Enter")
        assert you.farm["blocks"][0]["valve"] == [float(x), 41.125]
    you.do("new split")
    you.type("new.at_m", "20,5", "Enter")
    you.type("valve_at_m", "30")
    expect(you.error("valve_at_m")).to_contain_text("20")
    you.type("valve_at_m", "9,5")
    assert [each["valve"] for each in you.farm["blocks"]] == [[0, 41.125], [30, 41.125]]
    expect(you.standing("mains")).to_have_text("Nenhuma principal ainda")

    you.step("source")
    you.do("new source")
    you.choose("new.where", "position")
    you.type("new.position.plan.x", "-10,5", "Enter")
    you.type("source.max_flow_m3_per_h", "2,5 L/s")
    you.step("mains")
    for start, end in ("source", "valve V1"), ("valve V1", "valve V2"):
        you.do("new main")
        you.choose("new.from", start)
        expect(you.input("new.to")).to_have_value(end)
        you.do("add")

    you.step("blocks")
    you.type(page.get_by_label("Turno de V1"), "2", "Enter")
    expect(page.get_by_label("Turno de V2")).to_be_focused()
    you.type(setting := page.get_by_label("Regulagem de V2"), "-1")
    expect(page.locator("#panel-blocks-error")).to_contain_text("Regulagem de V2")
    you.type(setting, "1,5 bar")
    expect(setting).to_have_value("150")
    made, chosen = you.farm, you.result
    assert chosen["verdict"]["passes"]
    assert chosen["summary"]["watered_percent"] > 99
    assert (made["fields"][0]["gross_need_mm_per_day"], made["fields"][0]["row_spacing_m"]) == (4.5, 2.5)
    assert (made["source"]["position"], made["source"]["max_flow_m3_per_h"]) == ([-10.5, 0], pytest.approx(9))
    assert (made["blocks"][0]["shift"], made["blocks"][1]["set_pressure_kpa"]) == (2, 150)

    you.do("keep-chosen")
    expect(page.locator("#step-blocks .said")).not_to_be_empty()
    kept = you.result
    for before, after in zip(chosen["blocks"] + chosen["mains"], kept["blocks"] + kept["mains"], strict=True):
        assert before["is_sized_for_you"]
        assert not after["is_sized_for_you"]
        assert [it["catalog_id"] for it in after["sections"]] == [it["catalog_id"] for it in before["sections"]]
    assert kept["summary"]["system"]["max_pump_head_m"] == pytest.approx(chosen["summary"]["system"]["max_pump_head_m"])
    assert faults(page) == []
    you.do("clear-chosen")
    assert not any({"pipe", "shift", "set_pressure_kpa"} & each.keys() for each in you.farm["blocks"])
    you.do("new merge")
    you.do("add")
    assert [each["manifold"] for each in you.farm["blocks"]] == [[[0, 41.125], [40.5, 41.125]]]


def test_a_farm_from_rest_in_us_units_loses_nothing(visit, server):
    person = server.add_person()
    with server.client(person.key_headers) as rest:
        design = new_design(rest, project := new_project(rest), FROM_REST, "farm", "Orchard")
        link = rest.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
    you = FarmPanel(visit(f"/designs/{design}?units=us", person=person))
    page, opened = you.page, you.farm

    you.step("rows")
    expect(you.input("row_spacing_m")).to_have_value("6.967")
    you.type("gross_need_mm_per_day", "lots")
    you.input("headland_m").press_sequentially("10")
    you.settle()
    expect(you.input("headland_m")).to_be_focused()
    expect(you.input("gross_need_mm_per_day")).to_have_value("lots")
    expect(you.error("gross_need_mm_per_day")).to_have_text("“lots” is not a number.")
    assert you.farm == opened | {"fields": [opened["fields"][0] | {"headland_m": 3.048}, opened["fields"][1]]}
    you.type("gross_need_mm_per_day", "0.25")
    you.do("copy-rows")
    assert [(it["gross_need_mm_per_day"], it.get("row_offset_m")) for it in you.farm["fields"]] == [
        (6.35, 0.7),
        (6.35, None),
    ]
    for _ in range(3):
        you.map.press("undo")
    expect(you.input("headland_m")).to_have_value("")
    expect(you.input("gross_need_mm_per_day")).to_have_value("0.1969")
    assert you.farm == opened

    you.pick("lateral.emitter.catalog_id", "blueline pc 18")
    lateral = you.farm["fields"][0]["lateral"]
    assert list(lateral["emitter"]) == ["catalog_id"]
    assert lateral["friction"] == LATERAL["friction"]
    you.step("site")
    you.type("field.name", "B")
    expect(you.error("field.name")).to_have_text("Another is already called “B”.")
    you.type("field.name", "<b>North</b>")
    assert (you.farm["fields"][0]["name"], you.farm["blocks"][0]["field"]) == ("<b>North</b>", "<b>North</b>")
    you.step("design")
    you.type("design.max_velocity_m_per_s", "5")
    assert you.farm["design"] == opened["design"] | {"max_velocity_m_per_s": 1.524}

    you.map.click((-1, 30))
    expect(you.input("block.set_pressure_kpa")).to_be_in_viewport()
    expect(you.input("block.field")).to_have_value("<b>North</b>")
    you.map.drag((-1, 30), (20, 30))
    expect(you.input("valve_at_m")).not_to_have_value("0")
    assert float(you.input("valve_at_m").input_value()) * FOOT == pytest.approx(
        you.farm["blocks"][0]["valve"][0] + 1, abs=0.01
    )
    you.type("block.id", "West")
    assert you.map.selected["id"] == "West"
    assert you.farm["blocks"][0]["set_pressure_kpa"] == 151.23456

    you.input("block.shift").fill("3")
    with page.expect_response(
        lambda answer: answer.url.endswith("/keep") and answer.request.method == "POST"
    ) as saving:
        page.keyboard.press("Control+s")
    assert '"shift":3' in saving.value.request.post_data

    guest = FarmPanel(visit(f"/shared/{link}/designs/{design}", width=390))
    guest.step("rows")
    expect(guest.input("row_spacing_m")).to_have_value("2.123")
    assert guest.page.locator("#inputs :is([data-part] :is(input, select), td input):enabled, [data-do]").count() == 0
    assert guest.page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_site_from_its_files_and_a_fault_beside_its_input(visit):
    visitor = visit("/farm")
    you, page = FarmPanel(visitor), visitor.page
    example, dialog = you.farm, page.locator("#farm-import")

    def drop(name, content):
        script = """([name, bytes]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            document.querySelector("#map-canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        }"""
        page.evaluate(script, [name, list(content)])

    plots = {f"Plot {at}": maps.kml_polygon(maps.degrees(maps.FIELD / 10 + (45 * at, 0))) for at in range(13)}
    plots |= {"Galpão": maps.kml_polygon(maps.degrees(maps.FIELD / 50 + 50))}
    plots |= {"Pipe": maps.kml_path("LineString", maps.degrees(maps.MAIN))}
    drop("site.kml", maps.kml(plots | {"Well": maps.kml_path("Point", maps.degrees(maps.MAIN[:1]))}))
    expect(dialog.locator("li:has(svg)")).to_have_count(16)
    expect(dialog.get_by_role("button", name="Put in the farm")).to_be_disabled()
    for name in "Pipe", "Well":
        dialog.get_by_role("checkbox", name=name).check()
    dialog.get_by_role("searchbox").fill("galpao")
    dialog.get_by_label("Use of Galpão").select_option("keep_out")
    dialog.get_by_role("searchbox").fill("plot 1")
    you.do("tick all")
    assert faults(page) == []
    you.do("take")
    made = you.farm
    assert [each["name"] for each in made["fields"]] == ["Plot 1", "Plot 10", "Plot 11", "Plot 12"]
    assert (made["coordinates"], len(made["keep_out"]), made["blocks"], "ground" in made) == ("wgs84", 1, [], False)
    assert made["mains"][0]["path"][0] == made["source"]["position"] == pytest.approx(maps.degrees(maps.MAIN)[0])

    with page.expect_file_chooser() as choosing:
        you.do("import ground")
    grid = maps.ascii_grid(900 + np.add.outer(np.zeros(12), np.arange(70) / 10), maps.CORNER - 20, cell=10)
    choosing.value.set_files({"name": "survey.asc", "mimeType": "text/plain", "buffer": grid})
    expect(page.locator("#import-choices button").first).to_be_focused()
    you.type(dialog.get_by_role("textbox", name="Coordinate system"), "UTM 23S", "Enter")
    expect(page.locator("#import-said")).to_contain_text("survey.asc")
    you.do("take")
    expect(page.locator("#panel-ground")).to_contain_text("heights 10.0\xa0m apart")
    you.type(you.cells("ring.wgs84").first, "21°14'01\"S", "Enter")
    ring, before = (each["fields"][0]["outline"]["coordinates"][0] for each in (you.farm, made))
    assert ring[0] == ring[-1] == [before[0][0], pytest.approx(-21.233611)]
    assert ring[1:-1] == before[1:-1]
    you.do("remove-ground")
    for _ in range(4):
        you.map.press("undo")
    assert you.farm == example

    you.step("source")
    expect(page.locator("[id='source.water_level_m:help']")).to_contain_text("2.0\xa0m below the pump")
    you.type(page.locator("[name='source.hours_per_day']"), "many", "Enter")
    expect(page.locator("#farm-verdict")).to_have_attribute("data-held", re.compile("typed under Water source"))
    you.type(page.locator("[name='source.hours_per_day']"), "21", "Enter")
    expect(page.locator("#farm-verdict[data-held]")).to_have_count(0)

    example["blocks"][2]["valve_catalog_id"] = "no-such-valve"
    you.map.load(example)
    you.step("blocks")
    expect(you.error("block.valve_catalog_id")).to_be_visible()
    expect(you.error("block.valve_catalog_id")).to_contain_text("no-such-valve")
    expect(you.standing("blocks")).to_contain_text("no-such-valve")
    visitor.troubles[:] = [each for each in visitor.troubles if "422" not in each]  # Chromium logs each refusal
