"""The pages of buried drip."""

from playwright.sync_api import expect


def test_a_buried_lateral_stands_beside_the_surface_and_keeps_its_soil_when_asked_another_way(visit):
    user = visit()
    user.page.get_by_role("navigation").get_by_text("Tools").click()
    user.page.get_by_role("link", name="Buried lateral").click()
    expect(user.page.locator("#buried")).to_contain_text("longer to apply the same water")
    flows = user.traces("flow")
    assert all(a < b for a, b in zip(flows["This design"]["y"], flows["On the surface"]["y"], strict=True))
    figures = user.figures()
    user.select("soil_given", "gardner")
    expect(user.input("lateral.backpressure.ks_cm_per_h")).to_have_value("1.78")
    assert user.figures() == figures


def test_one_emitter_gives_its_cavity_from_a_measurement(visit):
    user = visit("/buried-emitter")
    user.select("cavity", "backpressure")
    assert user.key("Cavity radius") == "4.63"
    user.fill("measured_backpressure_kpa", "60")
    expect(user.verdict).to_contain_text("Fails")
    expect(user.page.locator("#warnings")).to_contain_text("the nearest that has been measured is 2.5 mm")


def test_a_texture_must_add_up_and_a_soil_is_overlaid_on_another(visit):
    user = visit("/soil")
    user.follow("Pin to compare")
    user.fill("sand_percent", "60")
    expect(user.input("clay_percent:error")).to_contain_text("must sum to 100%, not 132%")
    user.select("soil_given", "catalog")
    user.pick("catalog_id", "loamy", "Loamy sand")
    assert user.key("θs") == "0.410"
    assert list(user.traces("retention")) == ["This soil", "A"]


def test_the_chance_falls_as_the_soil_gets_more_uneven(visit):
    user = visit("/uneven-soil")
    before = float(user.key("Chance of passing"))
    user.fill("ks_cv_percent", "90")
    assert float(user.key("Chance of passing")) < before
