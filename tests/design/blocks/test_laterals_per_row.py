"""Rows with two or more laterals."""

import csv
import io

import numpy as np
import pytest

from app.parts.block.forms import BLOCK_FORM
from tests.support.blocks import block_request, solve
from tests.support.inp_files import by_epanet_2_2, by_epanet_2_3, read_by_wntr
from tests.support.reports import sheets_of, text_of

FOOT_M = 0.3048
LEVEL_TWINS = block_request(manifold={"takeoff_k": 2}, laterals_per_row=2, depth_mm=6, flush={"lateral_count": 2})


def test_twins_are_a_lateral_on_each_side_of_level_ground_with_half_the_area(client):
    twins, facing = (
        solve(client, request, "curve=true&profile=true")
        for request in (LEVEL_TWINS, LEVEL_TWINS | {"laterals_per_row": 1, "sides": "both"})
    )
    for name in "curve", "manifold_profile", "sections", "flush":
        assert twins[name] == facing[name], name
    summary = facing["summary"]
    assert twins["summary"] == summary | {
        "laterals_per_row": 2,
        "area_ha": pytest.approx(6 * 2 * 50 / 1e4),
        "application_rate_mm_per_h": pytest.approx(summary["inlet_flow_lph"] / (6 * 2 * 50)),
        "run_time_h": pytest.approx(summary["run_time_h"] / 2),
    }
    assert (summary["lateral_count"], summary["outlet_count"], twins["flush"]["rows"]) == (12, 1200, [6])
    assert twins["cautious"]["summary"]["area_ha"] == twins["summary"]["area_ha"]


def test_almonds_at_22_by_16_feet_with_two_driplines(client):
    """30 rows of 40 trees, and eight 1 gph emitters to a tree: 9,600 gph on 9.697 acres is 0.03646 in/h."""
    emitter = {"k": 3.785411784, "x": 0, "pressure_unit": "kPa", "compensating_from_kpa": 50}
    request = block_request(
        {"emitter": emitter, "spacing_m": 4 * FOOT_M, "pipe": {"inner_diameter_mm": 17.5}},
        {"pipe": {"inner_diameter_mm": 105}, "lateral_count": 30, "spacing_m": 22 * FOOT_M},
        lateral_length_m=640 * FOOT_M,
        laterals_per_row=2,
        inlet_pressure_kpa=200,
    )
    summary = solve(client, request)["summary"]
    assert (summary["outlet_count"], summary["lateral_count"], summary["row_count"]) == (9600, 60, 30)
    assert summary["inlet_flow_lph"] / 3.785411784 == pytest.approx(9600)
    assert summary["area_ha"] / 0.40468564 == pytest.approx(9.697, abs=5e-4)
    assert summary["application_rate_mm_per_h"] / 25.4 == pytest.approx(0.03646, abs=5e-6)


@pytest.mark.parametrize("program", [by_epanet_2_2, by_epanet_2_3])
def test_epanet_solves_each_lateral_of_a_row_as_we_do(client, tmp_path, program):
    manifold = {"lateral_count": None, "feed_at_m": 5, "takeoff_k": 3, "terrain": {"slope_percent": -2}}
    rows = [{"length_m": right, "other_side_length_m": left} for right, left in ((50, 20), (0, 35), (40, 0), (30, 30))]
    request = block_request(
        {"terrain": {"slope_percent": 1.5}},
        manifold,
        sides="both",
        laterals_per_row=3,
        rows=rows,
        lateral_length_m=None,
    )
    file = tmp_path / "block.inp"
    file.write_bytes(client.post("/api/v1/blocks/epanet", json=request).raise_for_status().content)
    found, nodes, network = solve(client, request, "outlets=true&profile=true"), program(file), read_by_wntr(file)

    ours = {f"M{row}": (0, at["pressure_kpa"]) for row, at in enumerate(found["manifold_profile"], 1)}
    for line in found["laterals"]:
        name, outlets = f"{line['side'][0].upper()}{line['row']}{'abc'[line['number_in_row'] - 1]}", line["outlets"]
        figures = zip(outlets["flow_lph"], outlets["pressure_kpa"], strict=True)
        ours |= {f"{name}E{number}": each for number, each in enumerate(figures, 1)}
        (feeder,) = (pipe for _, pipe in network.pipes() if pipe.end_node_name == f"{name}E1")
        assert (feeder.start_node_name, feeder.minor_loss) == (f"M{line['row']}", pytest.approx(3.15))
    assert nodes.keys() - ours.keys() == {"Inlet"}
    assert len(ours) == 4 + 3 * 2 * (50 + 20 + 35 + 40 + 30 + 30)
    (flows, pressures), (their_flows, their_heads) = np.array([(ours[name], nodes[name]) for name in ours]).transpose(
        1, 2, 0
    )
    assert their_flows == pytest.approx(flows, rel=0.001)
    assert their_heads == pytest.approx(pressures / 9.80665, abs=0.01)
    assert [network.get_node(f"R1{letter}E1").coordinates[1] for letter in "abc"] == pytest.approx(
        [2 - 1 / 3, 2, 2 + 1 / 3], abs=1e-3
    )


def test_a_proposal_carries_both_laterals_flow(client):
    asked = {"criteria": {"max_flow_variation_percent": 10}, "design": {"pipe_standard": "ISO 1452 PVC-U"}}
    request = block_request(manifold={"lateral_count": 60}, **asked)
    single, twins, facing = (
        client.post("/api/v1/blocks/design", json=request | change).raise_for_status().json()
        for change in ({}, {"laterals_per_row": 2}, {"sides": "both"})
    )
    assert twins["proposal"]["sections"] == facing["proposal"]["sections"]
    assert twins["proposal"]["cost"] > single["proposal"]["cost"]
    assert solve(client, twins["request"])["summary"] == twins["proposal"]["summary"]


def test_the_bill_has_every_lateral(client):
    def needed(request):
        bill = client.post("/api/v1/blocks/materials", json=request).raise_for_status().json()
        return [(line["part"], line["needed"]) for line in bill["lines"]]

    assert needed(LEVEL_TWINS) == needed(LEVEL_TWINS | {"laterals_per_row": 1, "sides": "both"})
    assert {("takeoff", 12), ("end_closure", 12), ("pipe", 600), ("emitter", 1200)} <= set(needed(LEVEL_TWINS))


def test_the_report_and_the_workbook_say_how_many_share_a_row(client):
    said = text_of(client.post("/api/v1/blocks/report", json=LEVEL_TWINS))
    assert "Laterals per row 2" in said
    assert "Sl = 2 m / 2" in said
    laterals = sheets_of(client.post("/api/v1/blocks/workbook", json=LEVEL_TWINS))["Laterals"]
    assert [line[:3] for line in laterals[-2:]] == [[6, "right", 1], [6, "right", 2]]


def test_the_downloads_tell_a_rows_laterals_apart(client):
    def table(name, request):
        text = client.get(f"/block/{name}.csv", params=BLOCK_FORM.from_request(request)).content.decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    places = [(each["Row no."], each["Lateral no."]) for each in table("laterals", LEVEL_TWINS)]
    assert places == [(row, number) for row in "123456" for number in "12"]
    assert (
        len({(each["Row no."], each["Lateral no."], each["Outlet"]) for each in table("outlets", LEVEL_TWINS)}) == 1200
    )
    assert "Lateral no." not in table("laterals", block_request())[0]


@pytest.mark.parametrize(
    ("changes", "field", "said"),
    [
        ({"laterals_per_row": 0}, "laterals_per_row", "at least 1"),
        ({"laterals_per_row": 3, "manifold": {"lateral_count": 20_000}}, "laterals_per_row", "60,000 laterals"),
        ({"laterals_per_row": 2, "manifold": {"lateral_count": 6000}}, "lateral_length_m", "1,200,000 outlets"),
        ({"laterals_per_row": 2, "lateral": {"lateral_spacing_m": 2}}, "lateral.lateral_spacing_m", "is 1, not 2"),
    ],
)
def test_limits_count_every_lateral(client, changes, field, said):
    answer = client.post("/api/v1/blocks/solve", json=block_request(**changes))
    assert answer.status_code == 422
    (error,) = answer.json()["errors"]
    assert error["field"] == field
    assert said in error["message"]


def test_the_spacing_between_laterals_may_be_given_as_a_share_of_the_rows(client):
    request = block_request({"lateral_spacing_m": 0.6666667}, laterals_per_row=3)
    assert solve(client, request)["summary"]["area_ha"] == pytest.approx(0.06)
