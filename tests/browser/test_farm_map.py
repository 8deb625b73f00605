"""The farm's map: drawing, dragging, colours, backgrounds, and what it does when the server will not answer."""

import io
import math
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.farm_map import FarmMap

FIELD = {"row_spacing_m": 4, "row_bearing_deg": 90, "gross_need_mm_per_day": 5}
FIELD["lateral"] = {"emitter": {"catalog_id": "naandan-naan-tif-3.6lph-1m"}}


def outline(*corners):
    return {"type": "Polygon", "coordinates": [[*map(list, corners), list(corners[0])]]}


def plan(**more):
    return {
        "coordinates": "plan",
        "fields": [FIELD | {"name": "<b>A</b>", "outline": outline((0, 0), (160, 0), (160, 120), (0, 120))}],
        "ground": {"points": [[0, 0, 100], [160, 0, 100], [0, 120, 104], [160, 120, 104]]},
        "source": {"position": [-20, -10], "pump": {"model": "least_head"}},
        "blocks": [{"id": "V1", "manifold": [[40, 0], [40, 120]]}, {"id": "V2", "manifold": [[120, 0], [120, 120]]}],
        "mains": [{"id": "M1", "path": [[-20, -10], [0, 0], [120, 0]]}],
    } | more


def opened(visit, farm, path="/farm?units=metric", **options):
    visitor = visit(path, **options)
    farm_map = FarmMap(visitor.page)
    farm_map.load(farm)
    return visitor, farm_map


def states(farm_map):
    return [each["state"] for each in farm_map.result["blocks"]]


def is_near(position, wanted, within=1):
    return math.dist(position[:2], wanted) < within


def png(width, height):
    Image.new("RGB", (width, height), "#cc8844").save(content := io.BytesIO(), "PNG")
    return content.getvalue()


def test_a_farm_is_drawn_from_nothing_and_its_blocks_are_split_and_merged(visit):
    visitor, farm_map = opened(visit, {"coordinates": "plan"}, "/farm?units=us")
    page = visitor.page

    farm_map.use("field")
    for corner in (50, 50), (250, 50), (50, 150), (250, 150):
        farm_map.click(corner)
    page.keyboard.press("Enter")
    expect(farm_map.hint).to_contain_text("crosses itself")
    page.keyboard.press("Backspace")
    page.keyboard.press("Backspace")
    length, unit = page.locator("#map-measure").inner_text().split()
    assert (float(length), unit) == (pytest.approx(200 / 0.3048, abs=4), "ft")
    farm_map.click((250, 150))
    page.mouse.dblclick(*farm_map.pixel((50, 150)))
    farm_map.draw("hole", (200, 80), (230, 80), (230, 110), (200, 110))
    farm_map.draw("keep_out", (70, 120), (90, 120), (90, 140), (70, 140))
    assert farm_map.result["summary"]["area_ha"] == pytest.approx(2 - 0.09 - 0.04, abs=0.03)

    farm_map.use("spot")
    farm_map.click((50, 50))
    page.locator("#map-spot input").fill("high")
    page.keyboard.press("Enter")
    expect(farm_map.hint).to_contain_text("Type one number")
    page.locator("#map-spot input").fill("328,5")
    page.keyboard.press("Enter")
    assert farm_map.farm["ground"]["points"][0][2] == pytest.approx(328.5 * 0.3048)

    farm_map.draw("manifold", (130, 40), (140, 100), (160, 160))
    assert states(farm_map) == ["unreached"]
    expect(page.locator("#map-legend [data-key=dry]")).to_be_visible()
    farm_map.use("source")
    farm_map.click((20, 20))
    farm_map.draw("main", (23, 22), (100, 20), (133, 37))  # each end is metres from what it snaps to
    assert states(farm_map) == ["solved"]

    def fed():
        result = farm_map.result
        return result["summary"]["outlet_count"], pytest.approx(result["fields"][0]["unfed_length_m"], abs=0.5)

    whole, manifold = fed(), farm_map.farm["blocks"][0]["manifold"]
    farm_map.use("split")
    farm_map.click((147, 121))
    assert (states(farm_map), fed()) == (["solved", "unreached"], whole)
    farm_map.use("merge")
    farm_map.click((135, 70))
    farm_map.click((155, 145))
    assert (states(farm_map), fed(), farm_map.farm["blocks"][0]["manifold"]) == (["solved"], whole, manifold)

    farm_map.click((215, 95))
    page.keyboard.press("Delete")
    assert len(farm_map.farm["fields"][0]["outline"]["coordinates"]) == 1
    page.keyboard.press("Control+z")
    page.keyboard.press("Control+z")
    assert len(farm_map.farm["blocks"]) == 2
    page.keyboard.press("Control+Shift+z")
    assert (len(farm_map.farm["blocks"]), len(farm_map.farm["fields"][0]["outline"]["coordinates"])) == (1, 2)


def test_dragging_keeps_every_joint_and_the_colours_follow(visit):
    farm = plan()
    farm["blocks"][1]["valve"] = [120, 60]
    farm["mains"].append({"id": "M2", "path": [[90, 0], [120, 60]]})
    visitor, farm_map = opened(visit, farm)
    page, sent = visitor.page, []
    page.on("request", lambda request: request.url.endswith("/live") and sent.append(request.post_data_json))

    page.add_style_tag(content="#farm-sheet { display: none !important }")  # it covers the map's foot

    before, start = farm_map.colour((20, 10)), farm_map.farm
    farm_map.drag((40, 0), (45, 110), release=False)
    assert farm_map.colour((20, 10)) != before
    page.mouse.up()
    assert states(farm_map) == ["solved", "solved"]
    assert is_near(farm_map.result["blocks"][0]["valve"], (40, 110))
    assert farm_map.farm["mains"][0]["path"][3:] == [[90, 0], [120, 0]]  # the tee has stayed
    assert all(each["ground_stamp"] and each["have"] and "ground" not in each["farm"] for each in sent)
    farm_map.press("undo")
    assert (farm_map.farm, farm_map.colour((20, 10))) == (start, before)

    farm_map.click((120, 100))
    assert farm_map.selected == {"kind": "block", "id": "V2", "part": "manifold"}
    farm_map.drag((120, 105), (130, 105))
    farm_map.drag((130, 120), (140, 120))
    assert is_near(farm_map.farm["mains"][1]["path"][-1], (135, 60))
    page.keyboard.press("Escape")
    farm_map.drag((-20, -10), (-20, 20))
    assert is_near(farm_map.farm["mains"][0]["path"][0], (-20, 20))
    assert states(farm_map) == ["solved", "solved"]

    farm_map.load(plan())
    farm_map.click((20, 0))
    farm_map.drag((60, 0), (70, -8))
    assert [len(farm_map.farm["mains"][0]["path"]), *states(farm_map)] == [5, "solved", "solved"]
    page.mouse.dblclick(*farm_map.pixel((70, -8)))
    assert farm_map.farm["mains"][0]["path"] == [[-20, -10], [0, 0], [40, 0], [120, 0]]
    page.keyboard.press("Escape")

    lowest = farm_map.result["blocks"][0]["lowest"]
    page.mouse.move(*farm_map.pixel(lowest["position"]))
    shown = re.search(r"([\d.]+)\skPa", page.locator("#map-readout").inner_text())
    assert float(shown[1]) == pytest.approx(lowest["pressure_kpa"], abs=0.1)
    farm_map.click((100, 62))
    assert (farm_map.selected["kind"], farm_map.selected["id"]) == ("row", "V2")

    farm_map.load(plan(blocks=[each | {"shift": at} for at, each in enumerate(plan()["blocks"], 1)]))
    page.locator("#map-shift").select_option("2")
    page.locator("#map-colour").select_option("depth")
    expect(page.locator("#map-ramp")).to_contain_text("mm/d")
    assert farm_map.colour((20, 10))[:3] == [208, 212, 214] != farm_map.colour((100, 10))[:3]
    farm_map.use("merge")
    farm_map.click((120, 100))
    farm_map.click((40, 100))
    assert [each["id"] for each in farm_map.farm["blocks"]] == ["V2"]
    assert farm_map.result["summary"]["watered_percent"] == pytest.approx(100)


def test_editing_goes_on_when_the_server_forgets_refuses_or_is_away(visit):
    visitor, farm_map = opened(visit, plan())
    page, trouble, sent = visitor.page, visitor.page.locator("#farm-trouble"), []
    page.on("request", lambda request: request.url.endswith("/live") and sent.append(request.post_data_json))

    forgotten = {"ground_stamp": "forgotten"}
    page.route("**/live", lambda route: route.continue_(post_data=route.request.post_data_json | forgotten), times=1)
    farm_map.draw("keep_out", (60, 60), (70, 60), (70, 70))
    assert ["ground" in each["farm"] for each in sent] == [False, True]

    page.route("**/live", lambda route: route.abort())
    farm_map.drag((40, 0), (40, 50))
    expect(trouble).to_contain_text("out of date")
    farm_map.drag((40, 50), (40, 80))
    page.unroute("**/live")
    expect(trouble).to_have_count(0)
    assert is_near(farm_map.result["blocks"][0]["valve"], (40, 80))

    farm = plan()
    farm["fields"][0]["row_spacing_m"] = 0.01
    farm_map.load(farm)
    expect(trouble).to_contain_text("<b>A</b>: ")
    expect(page.locator("#farm")).to_have_attribute("data-stale", "refused")
    farm_map.load(plan())
    expect(trouble).to_have_count(0)
    visitor.troubles[:] = [each for each in visitor.troubles if not each.startswith("Failed to load resource")]


def test_the_globe_by_touch_with_tiles_and_an_image(visit):
    visitor, farm_map = opened(visit, {"coordinates": "wgs84"}, locale="pt-BR", has_touch=True, width=390, height=844)
    page, tiles, tile = visitor.page, [], png(256, 256)

    def serve_tile(route):
        tiles.append(route.request.url)
        route.fulfill(body=tile, content_type="image/png")

    page.route(re.compile("^https://"), serve_tile)
    page.locator("#map-find input").fill("22°42'S 47°36'O")
    page.keyboard.press("Enter")
    farm_map.use("field")
    for east, north in (0, 0), (1, 0), (1, -1), (0, -1):
        page.touchscreen.tap(*farm_map.pixel((-47.6005 + east / 1000, -22.6995 + north / 1000)))
    farm_map.press("finish")
    assert farm_map.result["summary"]["area_ha"] == pytest.approx(102.75 * 110.74 / 1e4, rel=0.03)

    assert not tiles
    page.locator("#map-layers summary").click()
    with page.expect_response(re.compile("^https://tile.openstreetmap.org/")):
        page.get_by_label("OpenStreetMap").check()
    expect(page.locator("#map-credit")).to_contain_text("OpenStreetMap")
    page.locator("#map-tiles input").first.check()

    farm_map.load({"coordinates": "plan"})
    with page.expect_file_chooser() as chooser:
        farm_map.use("backdrop")
    chooser.value.set_files({"name": "plan.png", "mimeType": "image/png", "buffer": png(400, 300)})
    expect(farm_map.hint).to_contain_text("ponto da imagem")
    farm_map.click((150, 120))
    farm_map.click((250, 120))
    page.locator("#map-place [name=distance]").fill("50,5")
    page.keyboard.press("Enter")
    one, other = farm_map.farm["backdrop"]["anchors"]
    assert math.dist(one["position"], other["position"]) == pytest.approx(50.5, abs=0.01)
    assert [one["pixel"][0] + other["pixel"][0], one["pixel"][1]] == pytest.approx([400, 150], abs=4)
    page.locator("#map-layers summary").click()
    farm_map.press("remove-image")
    assert "backdrop" not in farm_map.farm
    visitor.troubles[:] = [each for each in visitor.troubles if each not in tiles]


def test_a_shared_farm_can_be_clicked_and_panned_but_not_changed(visit, server):
    with server.client(server.add_person().key_headers) as owner:
        project = f"/api/v1/projects/{owner.post('/api/v1/projects', json={'name': 'Shared'}).json()['id']}"
        design = owner.post(f"{project}/designs", json={"name": "Hill", "kind": "farm", "inputs": plan()}).json()
        link = owner.post(f"{project}/link").json()["link"]
    page = visit(f"{link}/designs/{design['id']}").page
    farm_map = FarmMap(page)
    farm, before = farm_map.farm, farm_map.pixel((40, 0))

    farm_map.drag((40, 0), (40, 20))
    assert farm_map.pixel((40, 0))[1] < before[1]
    farm_map.click((40, 60))
    page.keyboard.press("Delete")
    assert (farm_map.selected["id"], farm_map.farm) == ("V1", farm)
    expect(page.locator("[data-map-tool]")).to_have_count(0)
