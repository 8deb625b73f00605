"""The longest lateral, the hand method, the catalog, the API's docs, and all of them on a phone."""

from playwright.sync_api import expect

from tests.browser.visitor import EMITTER, FLOW_VARIATION, SLOPE


def test_the_longest_lateral_by_either_method_and_by_criteria_columns(visit, rest):
    user = visit()
    user.page.get_by_role("link", name="Run-length table").click()
    user.page.wait_for_url("**/longest-lateral?*")
    user.select("table.vary", "max_flow_variation_percent")
    request = {
        "lateral": {"emitter": {"catalog_id": "naandan-naan-tif-3.6lph-1m"}, "terrain": {"slope_percent": -1}},
        "inlet_pressure_kpa": 150,
        "criteria": {"max_flow_variation_percent": 10, "within_ratings": True},
    }
    table = {"slopes_percent": [-2, -1, 0, 1, 2], "vary": "max_flow_variation_percent", "values": [5, 10, 15, 20]}
    answer = rest("max-length", request | {"table": table})
    expect(user.verdict).to_have_text(answer["message"])
    cells = user.page.locator("#run-length-table tbody td").evaluate_all("all => all.map((td) => td.firstChild.data)")
    assert cells == [f"{cell['length_m']:.1f}" for row in answer["table"]["rows"] for cell in row["cells"]]
    assert list(user.traces("run-length")) == ["5%", "10%", "15%", "20%"]

    user.select("method", "anyoji_wu")
    expect(user.input("criteria.max_flow_cv_percent:error")).to_be_visible()
    user.fill("criteria.max_flow_cv_percent", "4")
    user.fill(FLOW_VARIATION, "")
    answer = rest("max-length", request | {"method": "anyoji_wu", "criteria": {"max_flow_cv_percent": 4}})
    assert user.key("Longest lateral") == f"0.0–{answer['length_m']:.1f}"  # a cautious CV is over that limit
    user.page.get_by_role("link", name=f"Open {answer['length_m']:.1f} m as a lateral").click()
    expect(user.page.locator("#longest")).to_contain_text("Longest allowed")
    expect(user.page.locator("#keys")).to_contain_text(f"{answer['outlet_count']} outlets")


def test_the_hand_method_chooses_a_pipe_and_gives_the_daily_depth(visit):
    user = visit("/hand-method")
    assert len(user.traces()["Stepwise"]["y"]) == 15
    user.fill("inner_diameter_mm", "50")
    expect(user.verdict).to_contain_text("Fails")
    user.follow("Use it")
    expect(user.verdict).to_contain_text("Passes")
    user.follow("Set the spacing between laterals and the run time")
    user.page.keyboard.type("18")
    user.fill("hours_per_day", "2")
    assert user.key("Daily depth") == f"{2160 * 2 / (12 * 18):.2f}"


def test_the_catalog_is_searched_as_one_types_and_leads_to_a_design(visit):
    user = visit("/catalog")
    search = user.page.get_by_role("searchbox")
    search.press_sequentially("jardi")
    expect(user.page.locator("#listing tbody tr")).to_have_count(1)
    expect(search).to_be_focused()
    user.page.get_by_role("link", name="Design with it").click()
    expect(user.verdict).to_be_visible()
    assert "JardiLine" in user.input(EMITTER).input_value()
    user.page.go_back()
    expect(search).to_have_value("jardi")
    expect(user.page.locator("#listing tbody tr")).to_have_count(1)


def test_the_api_docs_run_an_example_with_no_outside_request(visit):
    page = visit("/docs").page
    page.locator('h3[data-tag="Laterals"] a').click()
    page.locator('[data-path="/api/v1/laterals/christiansen"]').click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("200")


def test_a_phone_shows_the_verdict_under_the_inputs_and_fits_the_pins(visit):
    user = visit(width=390, height=844, locale="pt-BR", is_mobile=True, has_touch=True)
    user.page.locator("#toolbar [data-inputs]").click()
    user.fill(SLOPE, "20")
    expect(user.page.locator("#to-results")).to_have_text(user.verdict.inner_text())
    assert user.page.evaluate("document.documentElement.scrollWidth") == 390
