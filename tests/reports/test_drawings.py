"""The crew's drawings, read back from the PDF."""

import math
import re

import numpy as np
import pytest

from app.base.voice import Voice
from app.design.farms.drawings import drawings_of
from app.design.farms.service import solved_of
from app.engine.checkpoints import watched_by
from app.formats.pdf.scales import scale_for
from app.views.pieces import Mark
from tests.support.farms import block, box, farm, field, main, on_the_globe, pipe, plane, solved
from tests.support.projects import new_design, new_project
from tests.support.reports import pdf_of, text_of

NASTY = '<b>#panic("x") & $a$'
# Rows run north at x = 2, 6… The manifolds run east at y = 20, so the left is the north. V2's field narrows.
FIELD = field([(0, 0), (80, 0), (80, 30), (40, 50), (0, 50)], row_spacing_m=4, name=NASTY)
TAPERED = {"pipe": pipe(45.2), "pipe_changes": [{"from_m": 18, "pipe": pipe(29)}]}
BLOCKS = [
    block("V1", (0, 20), (40, 20), shift=1, **TAPERED),
    block("V2", (40, 20), (80, 20), shift=2, pipe=pipe(29), regulating=False),
]
MAINS = [main("M1", (-100, 20), (0, 20), pipe=pipe(81.4)), main("M2", (0, 20), (40, 20), pipe=pipe(57))]
SUPPLY = {"water_level_m": 90, "head_unit": [{"kv_m3_per_h": 8}]}
FARM = farm([FIELD], BLOCKS, MAINS, (-100, 20), SUPPLY, ground=plane(east=0.02, north=0.01))
WHO = {"client": "Ana", "site": "Lavras", "author": "Rui", "registration": "CREA 12", "certificate": "ART 34"}
MM = 25.4 / 72


def crew(client, request, /, **options):
    return client.post("/api/v1/farms/report", json=request | {"title": NASTY, "report": {"reader": "crew", **options}})


def words(page):
    return " ".join(page.extract_text().split())


def stroked(page, colour):
    """The points of each line of that colour, in millimetres of paper."""
    wanted, matrix, saved, pen, path, found = list(bytes.fromhex(colour)), np.eye(3), [], None, [], []
    for operands, operator in page.get_contents().operations:
        if operator == b"q":
            saved.append((matrix, pen))
        elif operator == b"Q":
            matrix, pen = saved.pop()
        elif operator == b"cm":
            matrix = np.column_stack((np.reshape(operands, (3, 2)).astype(float), (0, 0, 1))) @ matrix
        elif operator in (b"SCN", b"RG"):
            pen = [round(255 * each) for each in operands]
        elif operator in (b"m", b"l"):
            path.append(MM * (np.array([*operands, 1.0]) @ matrix)[:2])
        elif operator in (b"S", b"f", b"f*", b"B", b"n"):
            found += [np.array(path)] if operator == b"S" and pen == wanted else []
            path = []
    return found


def longest(lines):
    return max(math.dist(each[0], each[-1]) for each in lines)


@pytest.fixture(scope="module")
def pages(shared_client):
    return pdf_of(crew(shared_client, FARM, sheet="a3", firm="Irriga", revision="B", date="2026-03-02", **WHO)).pages


@pytest.fixture(scope="module")
def answer(shared_client):
    return shared_client.post("/api/v1/farms/solve", json=FARM).raise_for_status().json()


def test_the_plan_and_a_blocks_sheet_measure_as_their_scales_say(pages):
    # 180 m in the 302 mm beside the panel: 1:500 would take 360 mm, and 1:750 takes 240.
    assert "1:750 on A3" in words(pages[0])
    assert [MM * each for each in pages[0].mediabox[2:]] == pytest.approx([420, 297], abs=0.01)
    assert longest(stroked(pages[0], "0b3f9e")) == pytest.approx(100_000 / 750, abs=0.02)
    number = int(re.search(r"1:(\d+) on A4", words(pages[1]))[1])
    assert longest(stroked(pages[1], "00753a")) == pytest.approx(18_000 / number, abs=0.02)


@pytest.mark.parametrize(
    ("options", "scale", "sides", "mm"),
    [
        ({"sheet": "a1"}, "1:500 on A1", (594, 841), 600),
        ({"sheet": "letter", "units": "us"}, "1 in = 150 ft on Letter", (215.9, 279.4), 300 / 0.3048 / 150 * 25.4),
    ],
)
def test_a_tall_farm_on_the_globe_is_upright_and_to_scale(client, options, scale, sides, mm):
    blocks, mains = [block("V1", (0, 0), (10, 0), pipe=pipe(29))], [main("M1", (0, -300), (0, 0), pipe=pipe(57))]
    request = on_the_globe(farm([field(box(0, 0, 10, 20))], blocks, mains, (0, -300)))
    plan, sheet, *_ = pdf_of(crew(client, request, **options)).pages
    assert [MM * each for each in plan.mediabox[2:]] == pytest.approx(sides, abs=0.01)
    assert longest(stroked(plan, "0b3f9e")) == pytest.approx(mm, abs=0.03)
    assert all(each in words(plan) for each in (scale, "EPSG:32723", "true north", "7,653,700"))
    assert "-21.200000, -47.500000" in words(sheet)


def test_a_scale_is_the_largest_that_fits():
    assert [scale_for(each, Voice()).name for each in (99, 1, 0.999, 0.011)] == [
        "1:100",
        "1:1,000",
        "1:1,250",
        "1:100,000",
    ]


def test_the_plan_has_its_title_block_and_every_pipe(pages):
    text = words(pages[0])
    for each in *WHO.values(), NASTY, "Irriga", "March 2, 2026", f"1 of {len(pages)}", "need not point north", "101 m":
        assert each in text
    # The main climbs 2 m in 100, which adds 0.02 m. V1's last row is at 38 m.
    assert "M1 Ø 81.4 mm 1,250 kPa 0.0–100.0 100.0" in text
    assert "V1 Ø 45.2 mm 1,250 kPa 0.0–18.0 18.0 V1 Ø 29 mm 1,250 kPa 18.0–38.0 20.0" in text
    assert "Bore of 29 mm, 1,250 kPa 58 m" in text
    assert "NOT FOR BUILDING" not in text


def test_a_block_has_one_sheet_with_its_valve_and_its_cuts(pages, answer):
    first, second = words(pages[1]), words(pages[2])
    assert "Block V1 · Shift 1" in first
    assert "Rows At Left Right 1–10 2.0 30.0 20.0" in first
    assert f"Where x 0.0; y 20.0 m Set to {answer['blocks'][0]['set_pressure_kpa']:g} kPa" in first
    assert "Fully open" in second
    assert all(f" {row} {4 * row - 2}.0 {31 - 2 * row}.0 20.0" in second for row in range(1, 11))


def test_commissioning_has_the_solvers_figures(client, pages, answer):
    text = " ".join(map(words, pages[3:]))
    features = client.post("/api/v1/farms/geojson", json=FARM).json()["features"]
    laterals = [it["properties"] for it in features if it["properties"]["kind"] == "lateral"]
    for shift, found in zip(answer["shifts"], answer["blocks"], strict=True):
        (valve,), flow, hours = shift["valves"], shift["flow_m3_per_h"], shift["run_time_h"]
        outlet = 9.80665 * (90 + shift["pump"]["head_m"] - answer["nodes"][0]["elevation_m"])
        after, clock = outlet - 100 * (flow / 8) ** 2, f"{int(hours)}:{round(hours % 1 * 60):02}"
        row = re.search(rf"{shift['id']} {valve['id']}(?: pump.*?speed)? {clock} (\S+) (\S+) (\S+) (\S+)", text)
        assert [*map(float, row.groups())] == pytest.approx([outlet, after, flow, flow * hours], abs=0.1)
        # The ground rises northward, so the least pressure is at a lateral's very end.
        weakest = min((it for it in laterals if it["block"] == valve["id"]), key=lambda it: it["min_pressure_kpa"])
        gauges = f"{valve['inlet_pressure_kpa']:.1f} {valve['outlet_pressure_kpa']:.1f} {valve['flow_m3_per_h']:.2f}"
        emitter = f"{found['lowest']['pressure_kpa']:.1f} {found['lowest']['flow_lph']:.2f}"
        assert f"{gauges} row {weakest['row']}, {weakest['side']} {emitter}" in text
    assert text.index("Starting up") < text.index("Pipe schedule") < text.index("Bill of materials")
    assert "price" not in text


def test_the_check_point_is_the_far_end_even_where_the_ground_falls_to_it():
    blocks, mains = [block("V1", (0, 0), (10, 0))], [main("M1", (-30, 0), (0, 0))]
    result = solved(
        farm([field(box(0, 0, 10, 20), laterals_per_row=2)], blocks, mains, (-30, 0), ground=plane(0, -0.05))
    )
    drawings = drawings_of(result, Voice())
    (row,), (sheet,) = drawings.readings[1].table.rows, drawings.blocks
    assert float(row[7]) == pytest.approx(result.blocks[0].lowest.pressure_kpa + 9.81 * 0.05 * 19.5, abs=0.2)
    assert (sheet.drawing.marks[-1].places + solved_of(result).site.frame.origin)[0, 1] == pytest.approx(20)
    assert (sheet.cuts.table.rows, sheet.cuts.notes[0]) == (
        [["1–5", "1.0", "20.0"]],
        "Cut 2 of each length for each row.",
    )


def test_a_closing_time_is_rounded_up_and_an_unknown_one_says_so():
    result = solved(FARM)
    for shift, seconds in zip(result.shifts, (2.1, None), strict=True):
        shift.valves[0] = shift.valves[0].model_copy(
            update={"surge": shift.valves[0].surge.model_copy(update={"closing_time_s": seconds})}
        )
    calls = []
    with watched_by(calls.append):
        assert [row[-1] for row in drawings_of(result, Voice()).readings[1].table.rows] == [
            "3",
            Mark("unknown", "small"),
        ]
    assert len(calls) >= len(result.blocks)


@pytest.mark.parametrize(
    ("changes", "mark"),
    [({"mains": []}, "IS UNFINISHED"), ({"criteria": {"max_flow_variation_percent": 0.01}}, "FAILS")],
)
def test_every_sheet_of_a_design_that_does_not_pass_says_so(client, changes, mark):
    found = pdf_of(crew(client, FARM | changes)).pages
    assert [f"THE DESIGN {mark}: NOT FOR BUILDING" in words(each) for each in found] == [True] * len(found)


def test_a_project_has_the_drawings_of_each_farm_that_is_built(signed_in):
    me = signed_in()
    project = new_project(me)
    address, lateral = f"/api/v1/projects/{project}/report", new_design(me, project)
    refused = me.get(address, params={"reader": "crew"})
    assert (refused.status_code, refused.json()["errors"][0]["code"]) == (422, "no_drawings")
    built, spare = (new_design(me, project, name=name, kind="farm", inputs=FARM) for name in ("Hill", "Spare"))
    text = text_of(me.get(address, params={"reader": "crew", "design": [lateral, built, f"{spare}:0"]}))
    assert (text.count("Irrigation plan"), "Hill" in text, "Spare" in text) == (1, True, False)
    assert crew(me, {"coordinates": "plan"}).json()["errors"][0]["code"] == "no_drawings"
