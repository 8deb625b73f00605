"""The ways into a farm: a worked one, and one that is typed."""

import pytest
from playwright.sync_api import expect

from app.design.farms.worked.farms import ALMONDS
from tests.browser.farm_panel import FarmPanel


def test_a_typed_farm_neither_hides_a_worked_one_nor_is_lost_to_it(visit):
    visitor = visit("/farm?units=us")
    you, page = FarmPanel(visitor), visitor.page
    you.do("start size")
    you.type("new.area_ha", "40", "Enter")
    you.do("design")
    for name, text in ("row_spacing_m", "22"), ("plant_spacing_m", "16"), ("laterals_per_row", "2"):
        you.type(f"new.rows.{name}", text)
    you.choose("new.water", "well")
    you.choose("new.direction", "90")
    you.type("new.supply.max_flow_m3_per_h", "450", "Enter")
    expect(you.error("new.away_m")).not_to_be_empty()
    you.type("new.away_m", "100", "Enter")
    you.do("cancel-design")
    typed, [field] = you.farm, you.result["fields"]
    assert typed["source"]["position"] == pytest.approx([0.3048 * (1320 + 100), 0.3048 * 660], abs=0.01)
    assert typed["source"]["max_flow_m3_per_h"] == pytest.approx(102.206, abs=0.001)
    assert (field["row_count"], field["plant_count"]) == (60, 60 * (1320 - 20) // 16)

    page.evaluate("settledAddress()")
    page.goto("/farm?example=almonds")
    you = FarmPanel(visitor)
    assert you.farm["blocks"] == ALMONDS["blocks"]
    expect(page.locator("#farm-result-plants")).to_contain_text("4,800")
    you.step("rows")
    you.type("plant_spacing_m", "18")
    page.evaluate("settledAddress()")
    page.reload()
    assert FarmPanel(visitor).farm["fields"][0]["plant_spacing_m"] == pytest.approx(18 * 0.3048)

    page.goto("/farm?example=coffee")
    page.locator("#notice-others summary").click()
    with page.expect_navigation(url="**/farm"):
        page.locator("#notice-others").get_by_role("button", name="Open").last.click()
    assert FarmPanel(visitor).farm == typed
