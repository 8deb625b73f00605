"""The farm's page, and the way between a part's JSON and its inputs."""

import html
import json
import re

import pytest

from app.design.farms.examples import EXAMPLE, US_EXAMPLE
from app.design.farms.panel.parts import PARTS
from app.design.farms.starters import STARTERS
from app.design.water_need.pages import WATER_NEED
from tests.support import maps
from tests.support.farms import LATERAL, block, box, farm, main, outline, pipe
from tests.support.projects import new_design, new_project
from tests.support.water_need import PLAIN

US, BRAZIL = "us:en", "metric:pt_BR"
ROWS = {"row_spacing_m": 2.123456789, "gross_need_mm_per_day": 5, "lateral": LATERAL}
CHANGES = [{"from_m": 10.123456, "pipe": pipe(45.2) | {"wall_mm": 2.4}}]
BLOCK = {"block": block("V1", (0, 0), (40.123456, 0), pipe=pipe(57), pipe_changes=CHANGES, regulating=False)}
SUCTION = {"length_m": 6, "pipe": pipe(99.4)}
SOURCE = {"source": EXAMPLE["source"] | {"suction": SUCTION}, "at": {"x": 0.123456, "y": 0}}
DRIPLINE = "netafim-dripnet-pc-16150-1.6lph-0.5m"
VALUES = {
    "compared": {"compared": {"price_per_m": 0.3333, "others": [{"catalog_id": DRIPLINE, "price_per_m": 0.4123}]}},
    "name": {"field": {"name": "A"}},
    "ring": {"ring": outline(box(0.123456, 0, 40, 60))["coordinates"][0]},
    "spots": {"spots": [[0, 0, 812.34567]]},
    "rows": ROWS,
    "criteria": {"farm": {"criteria": EXAMPLE["criteria"]}},
    "block": BLOCK,
    "main": {"main": main("M1", (0, 0), (1.23456, 50))},
    "source": SOURCE,
    "design": {"design": farm([])["design"] | {"cross_row_cost_percent": 7, "economics": {}}},
    "new": {"new": {"what": "source", "where": "position", "position": {"x": 1.23456, "y": 2}}},
}


def ask(client, part, value=None, typed=None, voice="metric:en", at="/farm", coordinates="plan", **more):
    sent = {"value": {"coordinates": coordinates} | (VALUES[part] if value is None else value), "typed": typed, **more}
    answer = client.post(f"{at}/inputs/{part}", json=sent, headers={"X-Drawn-In": voice}).raise_for_status().json()
    del answer["value"]["coordinates"]
    return answer


def held(page, name):
    return json.loads(re.search(rf'id="{name}">(.*?)</script>', page.text)[1])


@pytest.mark.parametrize(("units", "example"), [("metric", EXAMPLE), ("us", US_EXAMPLE)])
def test_it_opens_on_the_example_and_its_starters_make_a_farm_that_passes(client, units, example):
    page = client.get(f"/farm?units={units}")
    ids = re.findall(r'\sid="([^"]+)"', page.text)
    assert held(page, "farm-document") == example
    assert len(ids) == len(set(ids))
    start = held(page, "farm-starters")
    made = start["farm"] | {
        "coordinates": "plan",
        "fields": [start["field"] | {"name": "A", "outline": outline(box(0, 0, 40, 80))}],
        "source": start["source"] | {"position": [-20, 40]},
        "blocks": [block("V1", (0, 40), (40, 40))],
        "mains": [main("M1", (-20, 40), (0, 40))],
    }
    assert client.post("/farm/live", json={"farm": made}).json()["result"]["verdict"]["passes"]


def test_a_modules_own_imports_are_revalidated(client):
    assert client.get("/static/js/farm/store.js").headers["Cache-Control"] == "no-cache"


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("coordinates", ["plan", "wgs84"])
def test_what_is_shown_and_sent_back_changes_nothing(client, part, coordinates):
    for voice in US, BRAZIL:
        shown = ask(client, part, voice=voice, coordinates=coordinates)["shown"]
        again = ask(client, part, typed=shown, voice=voice, coordinates=coordinates)
        assert (again["value"], again["errors"]) == (VALUES[part], {})


@pytest.mark.parametrize(
    ("voice", "text", "metres"), [(US, "10", 3.048), (US, "5'6\"", 1.6764), (BRAZIL, "2,5", 2.5), (US, "3 m", 3)]
)
def test_only_what_is_typed_is_written(client, voice, text, metres):
    assert ask(client, "rows", typed={"headland_m": text}, voice=voice)["value"] == ROWS | {"headland_m": metres}


def test_an_error_is_in_the_readers_units_and_holds_back_no_other_input(client):
    answer = ask(client, "rows", typed={"row_spacing_m": "0.5", "headland_m": "x", "laterals_per_row": "2"}, voice=US)
    assert answer["value"] == ROWS | {"laterals_per_row": 2}
    assert answer["errors"] == {
        "headland_m": "“x” is not a number.",
        "row_spacing_m": "Must be at least 0.66\xa0ft, not 0.5\xa0ft.",
    }


@pytest.mark.parametrize(
    ("name", "text", "wrong"),
    [
        ("source.pump.model", "curve", "source.pump.catalog_id"),
        ("source.suction.pipe.inner_diameter_mm", "", "source.suction.pipe.inner_diameter_mm"),
    ],
)
def test_a_change_that_is_not_whole_yet_is_held_back_alone(client, name, text, wrong):
    answer = ask(client, "source", typed={name: text, "source.max_flow_m3_per_h": "15"})
    assert (answer["heldBack"], list(answer["errors"])) == ([name], [wrong])
    assert answer["value"] == SOURCE | {"source": SOURCE["source"] | {"max_flow_m3_per_h": 15}}


def test_what_goes_with_an_input_comes_and_goes_with_it(client):
    typed = {"water": "hydrant", "source.pressure_kpa": "3 bar", "source.pump.model": "", "source.suction.length_m": ""}
    source = ask(client, "source", typed=typed)["value"]["source"]
    assert source["pressure_kpa"] == 300
    assert not {"water_level_m", "pump", "suction"} & source.keys()
    design = ask(client, "design", {}, {"design.friction.blasius_c": "0.3"})["value"]
    assert design == {"design": {"friction": {"model": "automatic", "c": 0.3}}}
    assert "regulating" not in ask(client, "block", typed={"block.regulating": ""})["value"]["block"]


def test_a_catalog_dripline_gives_its_figures_to_blank_inputs(client):
    answer = ask(client, "rows", STARTERS["us"]["field"], voice=US)
    assert answer["hints"]["lateral.spacing_m"] == answer["carry"]["lateral.spacing_m"]["shown"] == "24"
    assert "BlueLine" in answer["shown"]["lateral.emitter.catalog_id:name"]


def test_a_cell_leaves_the_others_exact(client):
    table = ask(client, "ring", voice=US)["shown"]["ring.plan"]
    assert table.splitlines()[1:3] == ["0.41\t0", "131.23\t0"]
    ring = ask(client, "ring", typed={"ring.plan": table + "\n-10\t100"}, voice=US)["value"]["ring"]
    assert ring == [*VALUES["ring"]["ring"][:-1], [-3.048, 30.48], [0.123456, 0]]


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("", "This is required."),
        ("1\t2\n3\t4\n1\t2", "Give at least 3 different points."),
        ("1\t2\n3\n5\t6", "Row 2 needs a figure in each column."),
        ("1\t2\n7652000\t4\n5\t6", "Row 2, Latitude: Must be at most 85"),
        ("1\t2\n3\tx\n5\t6", "Row 2, Longitude: “x” is not a number."),
    ],
)
def test_bad_corners_are_named(client, text, error):
    answer = ask(client, "ring", typed={"ring.wgs84": text}, coordinates="wgs84")
    assert answer["errors"]["ring.wgs84"].startswith(error)
    assert answer["value"] == VALUES["ring"]


def test_degrees_take_either_mark_or_minutes(client):
    typed = {"at.wgs84.y": "-22.712", "at.wgs84.x": "47°30' O"}
    assert ask(client, "source", typed=typed, voice=BRAZIL, coordinates="wgs84")["value"]["at"] == {
        "x": -47.5,
        "y": -22.712,
    }


@pytest.mark.parametrize("value", [{"ring": 3}, {"ring": [[], "a"]}, {"ring": [[1, {}], [3, 4]]}])
def test_a_damaged_part_is_refused(client, value):
    assert client.post("/farm/inputs/ring", json={"value": {"coordinates": "plan"} | value}).status_code == 422


def test_a_read_only_link_shows_only_the_entries_that_its_farm_names(client, signed_in):
    owner = signed_in()
    design = new_design(owner, project := new_project(owner), EXAMPLE, "farm")
    at = f"/shared/{owner.post(f'/api/v1/projects/{project}/link').json()['link'].rpartition('/')[2]}/designs/{design}"
    rows = {"lateral": EXAMPLE["fields"][0]["lateral"]}
    (choices,) = ask(client, "rows", rows, at=at)["variants"].values()
    assert [each["id"] for each in choices["variants"]] == [rows["lateral"]["emitter"]["catalog_id"]]
    assert client.post(f"{at}/inputs/rows", json={"value": STARTERS["us"]["field"]}).status_code == 404


def test_files_are_read_with_or_without_an_account_and_a_question_is_an_answer(client, signed_in):
    shapes = maps.zipped(maps.shapefile_parts(maps.FIELD + maps.CORNER, prj=None))
    for browser in client, signed_in():
        (question,) = browser.post("/farm/fields/import", files={"file": shapes}).raise_for_status().json()["errors"]
        assert question["field"] == "crs"
        assert question["choices"]
        answer = browser.post("/farm/fields/import", files={"file": shapes}, data={"crs": "UTM 23S"}).json()
        assert answer["total_area_ha"] == pytest.approx(maps.FIELD_HA * maps.STRETCH, rel=1e-4)


def test_a_water_need_starts_a_farm(client):
    need = PLAIN | {"source_flow_m3_per_h": 80}
    page = client.get(f"/water-need?{WATER_NEED.form.address(WATER_NEED.form.from_request(need))}")
    start = held(client.get(html.unescape(re.search(r'href="(/farm\?need=[^"]+)"', page.text)[1])), "farm-starters")
    gross = client.post("/api/v1/water-need/design", json=need).json()["gross_mm_per_day"]
    assert start["field"]["gross_need_mm_per_day"] == pytest.approx(gross, rel=1e-3)
    assert (start["field"]["row_spacing_m"], start["source"]["max_flow_m3_per_h"]) == (2, 80)
    assert ask(client, "rows", start["field"], {})["errors"] == {}
    assert client.get("/farm?need={").status_code == 422
