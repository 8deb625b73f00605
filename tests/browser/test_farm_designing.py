"""From an outline to a design, and on to another with something locked."""

import math

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.farm_panel import FarmPanel
from tests.support.farms import block, box, farm, field, main


def wait_for_designs(page):
    page.locator("#design-notes").wait_for(timeout=200_000)  # the first search compiles its kernels


def test_an_outline_is_designed_and_a_locked_valve_stays(visit):
    visitor = visit("/farm")
    page, panel = visitor.page, FarmPanel(visitor)
    farm_map, button, sheet = panel.map, page.locator("#design-start"), page.locator("#farm-designs")
    expect(button).to_be_in_viewport(ratio=1)
    panel.do("start plan")
    panel.do("design")
    expect(page.locator("#design-said")).to_contain_text("needs a field")
    farm_map.draw("field", (100, 60), (220, 60), (220, 160), (100, 160))
    panel.do("design")
    panel.choose("new.where", "map")
    panel.do("add")
    expect(page.locator("#design-said")).to_contain_text("needs the water source")
    farm_map.click((80, 60))
    outlined = panel.farm

    panel.do("design")
    wait_for_designs(page)
    expect(page.locator("#design-0")).to_contain_text("unknown")
    assert [each["id"] for each in Axe().run(page, context="#farm-designs").response["violations"]] == []
    panel.do("look 0")
    expect(visitor.verdict).to_contain_text("Passes")
    assert panel.farm == outlined
    page.keyboard.press("Escape")
    panel.do("use-design 0")
    expect(sheet).to_be_hidden()
    expect(button).to_have_text("Design again")
    accepted = panel.farm
    assert panel.result["verdict"]["passes"]
    farm_map.press("undo")
    assert panel.farm == outlined
    farm_map.press("redo")
    assert panel.farm == accepted

    first = accepted["blocks"][0]
    far = max(first["manifold"], key=lambda each: math.dist(each, first["valve"]))
    farm_map.drag(first["valve"], [(one + other) / 2 for one, other in zip(first["valve"], far, strict=True)])
    moved = panel.farm["blocks"][0]["valve"]
    assert math.dist(moved, first["valve"]) > 5
    expect(page.locator("#design-outdated")).to_be_visible()
    panel.do("designs")
    expect(page.locator("#design-edited")).to_be_visible()
    panel.do("lock-moved")
    assert [each.get("locked") for each in panel.farm["blocks"] if each.get("locked")] == ["valve"]
    wait_for_designs(page)

    # A price that is entered meanwhile is not lost.
    panel.press(sheet.get_by_role("button", name="Enter prices").first)
    expect(visitor.input("design.pipe_price_per_m")).to_be_focused()
    panel.type("design.pipe_price_per_m", "2.5")
    panel.do("use-design 0")
    again = panel.farm
    [kept] = [each for each in again["blocks"] if each.get("locked")]
    assert (kept["id"], again["design"]["pipe_price_per_m"]) == (first["id"], 2.5)
    assert math.dist(kept["valve"], moved) < 0.01
    assert panel.result["verdict"]["passes"]
    expect(page.locator("#design-outdated")).to_be_hidden()


def test_locks_are_set_from_the_map_and_the_panel_and_follow_a_split(visit):
    visitor = visit("/farm")
    page, panel = visitor.page, FarmPanel(visitor)
    drawn = [block("V1", (0, 50), (100, 50))], [main("M1", (-30, 50), (0, 50))]
    panel.map.load(farm([field(box(0, 0, 100, 100))], *drawn, (-30, 50)))

    def locks():
        return [each.get("locked") for name in ("blocks", "mains") for each in panel.farm[name]]

    for place in (0, 50), (-15, 50):
        panel.map.click(place)
        panel.map.press("lock")
    assert locks() == ["valve", "path"]
    panel.step("blocks")
    expect(page.locator("#panel-blocks").get_by_role("img", name="Locked")).to_be_visible()
    panel.choose("block.locked", "all")
    panel.map.use("split")
    panel.map.click((60, 50))
    assert locks() == ["both", "manifold", "path"]
    panel.do("unlock")
    assert locks() == [None] * 3
