"""The water need's page, its report, and what it hands on."""

import html
import re
from urllib.parse import urlsplit

import pytest

from app.base.voice import Voice
from app.design.blocks.examples import DRIP
from app.design.kinds import WORKBENCHES
from app.design.systems.examples import POND
from app.design.water_need.examples import ALMONDS, COFFEE
from app.design.water_need.weather_field import MONTH_COLUMNS, MONTHS
from tests.support.projects import new_design, new_project
from tests.support.reports import sheets_of, text_of
from tests.support.water_need import API, IN_FULL, PLAIN, designed

FORM = WORKBENCHES["water_need"].form
DOSE = {"fertigation": {"dose_kg_per_ha": 5, "concentration_g_per_l": 200}}


def query(request):
    return FORM.address(FORM.from_request(request))


def request_at(kind, address):
    form = WORKBENCHES[kind].form
    made, faults = form.request(form.from_query(urlsplit(str(address)).query), Voice())
    assert faults == []
    return made


def handed(client, kind, request):
    return request_at(kind, client.get(f"/water-need/into/{kind}?{query(request)}").raise_for_status().url)


@pytest.mark.parametrize("voice", [Voice(), Voice("pt_BR"), Voice("en", "us"), Voice("pt_BR", "us")], ids=str)
def test_the_weather_s_box_reads_back_what_it_shows(voice):
    figures = 5.125, 61.25, 31.25, 17.5, 1.625, 12.5, 90, 35, 62.5, 1.875, 8.25, 21.125
    row = {column.name: value for column, value in zip(MONTH_COLUMNS[2:], figures, strict=True)}
    rows = [row | {"year": 2020, "month": 2}, {"year": 2020, "month": 3, "eto_mm_per_day": 4, "sunshine_h": 7}]
    again = MONTHS.value(MONTHS.read(MONTHS.show(MONTHS.text(rows), voice), voice))
    assert again == [pytest.approx(each, abs=0.015) for each in rows]


@pytest.mark.repeats
@pytest.mark.parametrize(("units", "need"), [("metric", COFFEE), ("us", ALMONDS), ("metric", PLAIN), ("us", IN_FULL)])
def test_a_block_runs_as_long_as_the_need_says(client, units, need):
    client.cookies.set("units", units)
    schedule = designed(client, need)["schedule"]
    answer = client.post("/api/v1/blocks/solve", json=handed(client, "block", need)).raise_for_status().json()
    assert answer["summary"]["run_time_h"] == pytest.approx(schedule["run_time_h"], rel=0.01)
    assert answer["verdict"]["passes"]


@pytest.mark.repeats
def test_a_system_gets_the_shifts_their_hours_and_clear_water_from_its_own_travel_time(client):
    need = COFFEE | DOSE | {"source_flow_m3_per_h": 27.5}
    answer, system = designed(client, need), handed(client, "system", need)
    assert [each["hours_per_year"] for each in system["shifts"]] == [671] * 4  # 150 days of 4.47 h
    solved = client.post("/api/v1/systems/design?brief=true", json=system).raise_for_status().json()
    assert solved["verdict"]["passes"]
    assert solved["summary"]["area_ha"] == pytest.approx(12, rel=0.005)
    assert len(solved["shifts"]) == 4
    for shift in solved["shifts"]:
        dosed, travel = shift["fertigation"], shift["valves"][0]["travel_time_min"]
        assert dosed["clear_water_min"] == travel > answer["fertigation"]["clear_water_min"]
        assert dosed["injection_lph"] == pytest.approx(75 / (4.472 - (10 + travel) / 60), rel=0.006)


@pytest.mark.repeats
def test_a_system_of_plain_emitters_opens_at_the_need_s_flow(client):
    solved = client.post("/api/v1/systems/solve?brief=true", json=handed(client, "system", PLAIN)).json()
    assert [39 < each["flow_m3_per_h"] <= 40 for each in solved["shifts"]] == [True] * 6


@pytest.mark.repeats
def test_a_huge_farm_is_handed_on_as_plain_demands(client):
    system = handed(client, "system", PLAIN | DOSE | {"area_ha": 1200})
    assert [each["demand"]["flow_m3_per_h"] for each in system["valves"]] == [pytest.approx(4000)] * 6
    solved = client.post("/api/v1/systems/solve?brief=true", json=system).raise_for_status().json()
    assert solved["shifts"][0]["fertigation"] is None


@pytest.mark.parametrize(
    ("count", "valves"),
    [(2, [["V1", "V2"], ["V3", "V4"]]), (3, [["V1"], ["V2"], ["V3", "V4"]]), (6, [["V1"], ["V2"], ["V3"], ["V4"]])],
)
def test_a_saved_block_and_system_are_filled_but_not_saved(signed_in, count, valves):
    me = signed_in()
    project = new_project(me)
    block, system = new_design(me, project, DRIP, "block", "<B>"), new_design(me, project, POND, "system", "S")
    page = me.get(f"/water-need?{query(PLAIN | {'shift_count': count, 'irrigation_days': 100})}").text
    choices = me.get(html.unescape(re.search(r'href="(/fill\?[^"]+)"', page)[1])).text
    assert "&lt;B&gt;" in choices
    filled = {
        each: me.get(html.unescape(re.search(rf'"(/designs/{each}/fill[^"]+)"', choices)[1]))
        for each in (block, system)
    }
    assert request_at("block", filled[block].url)["depth_mm"] == 6
    shifts = request_at("system", filled[system].url)["shifts"]
    assert [(each["valves"], each["hours_per_year"]) for each in shifts] == [(each, 300) for each in valves]
    assert "filled from the water need" in filled[system].text
    assert ("has 6 shifts, and this system has fewer valves" in filled[system].text) == (count == 6)
    assert request_at("system", filled[system].url)["blocks"][0]["block"]["depth_mm"] == 6
    assert me.get(f"/api/v1/designs/{block}").json()["inputs"]["depth_mm"] == 5


@pytest.mark.repeats
def test_the_report_and_the_workbook_have_it_all(client):
    answer, text = designed(client, IN_FULL), text_of(client.post(f"{API}/report", json=IN_FULL))
    for words in "Against the soil", "Fertigation", "By month", "Penman-Monteith", "Check it by digging", "Lettuce":
        assert words in text
    assert ("2021 5" in text, "2,021" in text) == (True, False)
    assert f"{answer['soil_check']['below_roots_percent']:.1f}" in text
    months = sheets_of(client.post(f"{API}/workbook", json=IN_FULL))["By month"]
    assert [row[months[0].index("Gross (mm)")] for row in months[1:]] == pytest.approx(
        [each["gross_mm"] for each in answer["months"]]
    )


@pytest.mark.parametrize("stage", ["kc_initial", "kc_end"])
def test_with_no_season_the_page_keeps_a_stage_s_greater_kc(client, stage):
    request = request_at("water_need", "?" + query(PLAIN | {"crop": {"kc": 0.9, stage: 1.2}}))
    assert client.post(f"{API}/design", json=request).json()["kc"] == 1.2
