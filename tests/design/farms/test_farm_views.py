"""A farm's results, details, report, bill and drawings."""

import base64
import html
import io
import json
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from pyproj import Transformer

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import examples, profiles, service
from app.design.farms.kind import FARM
from app.design.farms.plan import plan_of
from app.formats.pdf import drawing
from app.projects import comparing
from tests.support.farms import block, box, farm, field, main, on_the_globe, pipe, plane, solved
from tests.support.people import add_person
from tests.support.reports import sheets_of, text_of

NASTY = "<b>Açude & %%d ^J \\U+0041"
# Five rows of 20 m, at x = 1, 3, 5, 7 and 9. The manifold runs 5 m at 3 m from their ends, then 5 m up to the last.
FIELD = field(box(0, 0, 10, 20))
BENT = block("V1", (0, -3), (5, -3), (9, 0), pipe=pipe(45.2), pipe_changes=[{"from_m": 4, "pipe": pipe(29)}])
MAIN = main("M1", (-30, -3), (0, -3), pipe=pipe(57))
SMALL = farm([FIELD], [BENT], [MAIN], (-30, -3))
UNFINISHED = {
    "empty": {"coordinates": "plan"},
    "a source alone": farm([]),
    "no source": farm([FIELD], [BENT], [MAIN], None),
    "no main": farm([FIELD], [BENT, block("V2", (50, 50), (60, 50))], [main("M1", (70, 0), (90, 0))], (-30, -3)),
}
EVERYTHING = [
    {"kind": "row", "id": "V1", "lateral": 2},
    *({"kind": "block", "id": name, "part": "valve"} for name in ("V1", "V2")),
    {"kind": "main", "id": "M1", "at_m": 5},
    *({"kind": kind, "index": 0} for kind in ("field", "keep_out")),
    {"kind": "source"},
    *({"kind": "topic", "id": it} for it in ("bad-days", "curves", "head", "mains", "surge", "air", "working", "none")),
]


def shown(client, request):
    return client.post("/farm/live", json={"farm": request}).raise_for_status().json()["html"]


def detail(client, request, **selected):
    return client.post("/farm/detail", json={"farm": request, "selected": selected}).raise_for_status().text


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def attributes(page, name):
    return [json.loads(html.unescape(each)) for each in re.findall(f'data-{name}="([^"]*)"', page)]


def bill(client, request, **options):
    found = client.post("/api/v1/farms/materials", json=request, **options).raise_for_status().json()
    return found, {each["name"].replace("\u00a0", " "): each["needed"] for each in found["lines"]}


def test_the_page_has_the_answers_figures_and_names_stay_text(client):
    request = farm([FIELD | {"name": NASTY}], [BENT | {"id": NASTY}], [MAIN], (-30, -3))
    page, result = shown(client, request), solved(request)
    own, said = result.blocks[0].summary, words(page["farm-results"])
    assert 'class="verdict warn"' in page["farm-verdict"]
    assert f"Pump {result.summary.system.max_pump_head_m:.1f} mH₂O" in words(page["farm-verdict"])
    assert f"{NASTY} : Passes {own.inlet_flow_lph / 1000:.2f} {result.blocks[0].set_pressure_kpa:.1f}" in said
    assert f"Hydraulic DU of depth {result.summary.depth.du_percent:.1f} %" in said
    assert "Bore of 57 mm 30.0 – Bore of 45.2 mm – 4.0 Bore of 29 mm – 6.0" in said
    assert "<b>Açude" not in page["farm-results"] + detail(client, request, kind="block", id=NASTY)


def test_what_is_lacking_is_no_alarm_and_a_warning_leads_to_its_thing(client):
    page = shown(client, UNFINISHED["no main"])
    assert 'class="verdict "' in page["farm-verdict"]
    valve = {"kind": "block", "id": "V1", "part": "valve"}
    assert attributes(page["farm-verdict"], "aim") == [{"position": [0, -3], "select": valve}]
    aims = [each["select"] for each in attributes(page["farm-results"], "aim")]
    for each in valve, {"kind": "block", "id": "V2", "part": "manifold"}, {"kind": "main", "id": "M1", "at_m": 0}:
        assert each in aims
    weak = main("M1", (-30, -3), (0, -3), pipe=pipe(57) | {"rated_pressure_kpa": 50})
    page = shown(client, SMALL | {"mains": [weak]})["farm-verdict"]
    assert 'class="verdict bad"' in page
    assert attributes(page, "aim")[0]["select"] == {"kind": "main", "id": "M1", "at_m": 15}


def test_uniformity_is_not_said_to_be_the_whole_farms_while_a_block_is_dry(client):
    fields, blocks = [FIELD, field(box(100, 0, 110, 20), name="B")], [BENT, block("V2", (100, 0), (110, 0))]
    assert "over the whole farm" in shown(client, SMALL)["farm-results"]
    assert "where water reaches" in shown(client, SMALL | {"fields": fields, "blocks": blocks})["farm-results"]


def test_a_row_has_its_own_emitters_over_its_own_ground(client):
    request = SMALL | {"ground": plane(north=0.1)}
    page, solution = detail(client, request, kind="row", id="V1", lateral=3), service.solved_of(solved(request))
    pressure, ground = attributes(page, "figure")
    line, worst = pressure["data"]
    assert line["x"] == pytest.approx(1.5 + 0.5 * np.arange(1, 41))
    assert line["y"] == pytest.approx(9.80665 * solution.blocks["V1"].solution.head_m[120:160], rel=1e-5)
    assert (worst["x"], worst["y"]) == ([21.5], [min(line["y"])])
    assert pressure["layout"]["shapes"][0]["y0"] >= 90
    assert ground["data"][0]["y"] == pytest.approx(100 + 0.1 * (np.array(ground["data"][0]["x"]) - 1.5))
    assert "V1 · Row 4, left Length 21.5 m Of which plain tube 1.5 m Emitters 40" in words(page)
    table = base64.b64decode(re.search(r'base64,([^"]*)', page)[1]).decode("utf-8-sig").splitlines()
    assert (table[0], len(table)) == ("Series,Distance from the manifold (m),Pressure (kPa)", 41)
    assert detail(client, request, kind="row", id="V1", lateral=5) == ""
    twin = request | {"fields": [FIELD | {"laterals_per_row": 2}]}
    assert "left · each of its 2 laterals" in words(detail(client, twin, kind="row", id="V1", lateral=3))
    assert client.post("/farm/detail", json={"farm": request, "selected": {"kind": "moon"}}).status_code == 422


@pytest.mark.parametrize("way", [1, -1])
def test_a_mains_profile_follows_its_path_whichever_way_it_was_drawn(way):
    sizes = [pipe(57), pipe(29)][::way]
    drawn = main(
        "M1", *[(-100, -3), (0, -3)][::way], pipe=sizes[0], pipe_changes=[{"from_m": 50 - 20 * way, "pipe": sizes[1]}]
    )
    result = solved(farm([FIELD], [BENT], [drawn], (-100, -3), ground=plane(east=0.02)))
    solution, shift = service.solved_of(result), result.shifts[0]
    distances, (grade,) = profiles.grade_lines(solution, 0)
    assert distances[[0, -1]] == pytest.approx([0, 100])
    assert grade[::way][0] == pytest.approx(shift.nodes[0].head_m)
    assert grade[::way][-1] == pytest.approx(100 + shift.valves[0].inlet_pressure_kpa / 9.80665)
    wide, narrow = profiles.main_pieces(solution, 0)[::way]
    assert (wide.to_m - wide.from_m, narrow.to_m - narrow.from_m) == pytest.approx((30, 70))
    assert narrow.max_velocity_m_per_s == pytest.approx(shift.flow_m3_per_h / 3600 / (np.pi / 4 * 0.029**2))


@pytest.mark.parametrize("feed", [20.1234567894, 20.1234567896])
def test_the_tee_at_a_valve_is_of_the_wider_side(client, feed):
    for bores in (67.8, 36.2), (36.2, 67.8):
        sizes = {"pipe": pipe(bores[0]), "pipe_changes": [{"from_m": feed, "pipe": pipe(bores[1])}]}
        blocks, mains = [block("V", (0, 0), (40, 0), valve=[feed, 0], **sizes)], [main("M", (feed, -9), (feed, 0))]
        needed = bill(client, farm([field(box(0, 0, 40, 20))], blocks, mains, (feed, -9)))[1]
        assert [name for name in needed if name.startswith("Tee at")] == ["Tee at the valve, 67.8 mm bore"]


def test_a_mains_figures_are_those_of_where_it_bears_most(client):
    light = {"from_m": 50, "pipe": {"inner_diameter_mm": 57, "rated_pressure_kpa": 400}}
    drawn = main("M1", (-100, -3), (0, -3), pipe=pipe(57), pipe_changes=[light])
    request = farm([FIELD], [BENT], [drawn], (-100, -3), {"water_level_m": 79}, ground=plane(east=0.2))
    keys = detail(client, request, kind="main", id="M1", at_m=10).partition("<table")[0]
    assert "1,250" in keys.partition("Rating where it bears most")[2]


def test_the_bill_is_as_worked_by_hand(client):
    found, needed = bill(client, SMALL)
    by_flow = "Pump", "Emitter", "Filter", "Water meter"
    counted = {name: amount for name, amount in needed.items() if not name.startswith(by_flow)}
    assert counted == pytest.approx(
        {
            "Pipe: 15.8 mm bore": 100,
            "Plain tube from the manifolds to the rows, 15.8 mm bore": 3 + 3 + 3 + 1.5,
            "Pipe: 45.2 mm bore": 4,
            "Pipe: 29 mm bore": 6,
            "Pipe: 57 mm bore": 30,
            "Take-off for a lateral, 15.8 mm bore": 5,
            "Reducer, 45.2 mm bore → 29 mm bore": 1,
            "End closure, 15.8 mm bore": 5,
            "Coupling from plain tube to a lateral, 15.8 mm bore": 4,
            "Elbow of 45°, 29 mm bore": 1,  # the manifold turns by 37°
            "Tee in a main, 57 mm bore": 1,
            "Adapter to a valve, 57 mm bore": 1,
            "Adapter to a valve, 45.2 mm bore": 1,
            "Flush valve, 29 mm bore": 1,
            "Flush valve, 57 mm bore": 1,
            "Pressure gauge": 2,
            "Pressure test point": 2,
            "Motor starter and wiring": 1,
            "Suction pipe with its foot valve, for a lift of 1 m": 1,
            "Trench": 40,
            "Regulating valve": 1,
            "Air valve": 2,
            "Check valve": 1,
            "Variable-speed drive": 1,
        }
    )
    assert [each["needed"] for each in found["lines"] if each["part"] == "emitter"] == [200]
    assert found["area_ha"] == pytest.approx(0.02)


def test_what_no_water_reaches_is_billed_and_said_and_own_prices_count(client):
    far = main("M2", (70, 0), (90, 0), pipe=pipe(57), pipe_changes=[{"from_m": 15, "pipe": pipe(29)}])
    request = farm(
        [FIELD, field(box(100, 0, 110, 20), name="B")],
        [BENT, block("V2", (100, 0), (110, 0), pipe=pipe(29))],
        [MAIN, far, main("M3", (70, 9), (77, 9))],
        (-30, -3),
        design={"valve": {"kv_m3_per_h": 100, "price_each": 80}},
    )
    found, needed = bill(client, request, headers=add_person(client.app.state.engine, "designer").key_headers)
    assert (needed["Pipe: 15.8 mm bore"], needed["Pipe: 29 mm bore"]) == pytest.approx((200, 6 + 9))
    assert {name: amount for name, amount in needed.items() if name.endswith("(not reached)")} == pytest.approx(
        {
            "Pipe: 57 mm bore (not reached)": 15,
            "Pipe: 29 mm bore (not reached)": 5,
            "Pipe: not sized yet (not reached)": 7,
            "Regulating valve (not reached)": 1,
        }
    )
    assert "These blocks are counted, though no main reaches them: V2." in found["notes"]
    assert "These pipes are counted, though they carry no water: M2, M3." in found["notes"]
    prices = {each["name"].replace("\u00a0", " "): each["unit_price"] for each in found["lines"]}
    assert (prices["Regulating valve"], prices["Pipe: 57 mm bore"]) == pytest.approx((80, 1 + 57**2 / 900))


def test_the_report_and_the_workbook_have_the_plan_the_tables_and_the_inputs(client):
    request = examples.EXAMPLE | {"fields": [examples.EXAMPLE["fields"][0] | {"name": NASTY}]}
    text = text_of(client.post("/api/v1/farms/report", json=request))
    for each in "Plan, coloured by pressure", NASTY, "Gross need 4.5 mm/d", "Bad days", "Heights: 450":
        assert each in text
    assert text.index("Criteria") < text.index("Plan, coloured")
    sheets = sheets_of(client.post("/api/v1/farms/workbook", json=request))
    result = client.post("/api/v1/farms/solve", json=request).json()
    assert sum(row[5] for row in sheets["Laterals"][1:]) == result["summary"]["outlet_count"]
    assert [row[-1] for row in sheets["Blocks"][1:]] == pytest.approx([each["run_time_h"] for each in result["blocks"]])
    assert ["Main", "M1", 2, 25, 120, None] in sheets["Corners and bends"]


def test_the_plan_colours_each_row_with_its_own_pressures():
    result = solved(SMALL | {"ground": plane(north=0.1)})
    plan, summary = plan_of(result, Voice()), result.blocks[0].summary
    (wash,) = plan.washes
    assert np.column_stack((wash.starts, wash.ends)) == pytest.approx(
        np.array([[x, 0.5, x, 20] for x in range(1, 10, 2)])
    )
    assert (np.diff(wash.values) < 0).all()
    assert ">M1 · Ø 57\u00a0mm<" in drawing.svg(plan, Voice(), 176, plan.height_mm)
    assert plan.limits == pytest.approx((summary.min_pressure_kpa, summary.max_pressure_kpa))
    assert (wash.values.min(), wash.values.max()) == pytest.approx(plan.limits)


def test_the_plan_by_shift_tints_the_ground_that_each_block_waters():
    blocks = [block(f"V{n}", (x, 0), (x + 10, 0), shift=n) for n, x in ((1, 0), (2, 10))]
    result = solved(farm([field(box(0, 0, 20, 20))], blocks, [main("M1", (-30, 0), (10, 0))], (-30, 0)))
    plan = plan_of(result, Voice(), by="shift")
    assert (plan.washes, [each.name for each in plan.tints]) == ([], ["Shift 1", "Shift 2"])
    corners = [(*each.rings[0].min(axis=0), *each.rings[0].max(axis=0)) for each in plan.tints]
    assert np.array(corners) == pytest.approx(np.array([[0, 0, 10, 20], [10, 0, 20, 20]]), abs=0.1)
    drawn = drawing.svg(plan, Voice(), 176, plan.height_mm)
    assert all(each in drawn for each in (">V1<", ">V2<", *(it.colour for it in plan.tints)))


def test_a_plan_of_one_pressure_is_tinted_by_shift_and_gives_that_pressure():
    result = solved(SMALL)
    plan = plan_of(result, Voice())
    assert (plan.washes, plan.limits, len(plan.tints)) == ([], None, 1)
    assert plan.words[0].text.startswith(f"V1\n{result.blocks[0].summary.min_pressure_kpa:.1f}")


@pytest.mark.parametrize("name", UNFINISHED)
def test_an_unfinished_farm_has_everything_as_far_as_it_goes(client, name):
    request = UNFINISHED[name]
    assert "Not finished" in shown(client, request)["farm-verdict"]
    assert "Not finished" in text_of(client.post("/api/v1/farms/report", json=request))
    assert "Results" in sheets_of(client.post("/api/v1/farms/workbook", json=request))
    assert ("Pipe: 15.8 mm bore" in bill(client, request)[1]) == bool(request.get("blocks"))
    assert ("Laterals" in drawing_of(client, request).layers) == bool(request.get("blocks"))
    pages = [detail(client, request, **each) for each in EVERYTHING]
    assert ("solved alone" in pages[0]) == bool(request.get("blocks"))
    assert FARM.open(request, Catalog(None), Voice(), briefly=True).outcome.passes is None


def test_every_detail_of_a_finished_farm_is_in_the_readers_units(client):
    client.get("/farm?units=us")
    pages = [words(detail(client, examples.US_EXAMPLE, **each)) for each in EVERYTHING]
    assert [bool(each) for each in pages] == [True] * (len(pages) - 1) + [False]
    assert [each for each in pages[:-2] if re.search(r"kPa|m³/h|\bha\b", each)] == []
    assert "One valve too many" in pages[7]


@pytest.mark.parametrize(
    ("first", "second", "labels"),
    [
        ("iso-1452-pvc-u-pn10-63mm", "iso-1452-pvc-u-pn6-50mm", ["63 mm", "50 mm"]),
        ("iso-1452-pvc-u-pn10-63mm", "iso-1452-pvc-u-pn6-63mm", ["63 mm PN10", "63 mm PN6"]),
    ],
)
def test_a_size_that_is_laid_in_two_classes_is_labelled_with_each(client, first, second, labels):
    drawn = MAIN | {"pipe": {"catalog_id": first}, "pipe_changes": [{"from_m": 15, "pipe": {"catalog_id": second}}]}
    answer = client.post("/api/v1/farms/solve", json=SMALL | {"mains": [drawn]}).raise_for_status().json()
    assert [words(each["label"]) for each in answer["mains"][0]["sections"]] == labels


def test_a_comparison_names_what_differs():
    other = farm([FIELD | {"row_spacing_m": 2.5}], [BENT | {"shift": 3}], [MAIN], (-30, -3))
    cases = [comparing.Compared("", "", FARM.open(it, Catalog(None), Voice(), briefly=True)) for it in (SMALL, other)]
    differing = {each.label: each.cells for each in comparing.input_rows(cases) if each.differs}
    assert list(differing) == ["A: Row spacing", "Block V1"]
    assert differing["Block V1"][1].endswith("Shift: 3")
    assert comparing.Row("Emitters", ["200", "160"]) in comparing.result_rows(cases, Voice())


def drawing_of(client, request):
    found = ezdxf.read(
        io.StringIO(client.post("/api/v1/farms/dxf", json=request).raise_for_status().content.decode("cp1252"))
    )
    assert (found.units, found.audit().errors) == (6, [])
    return found


def test_a_plans_dxf_is_in_feet_for_a_reader_in_us_units(client):
    client.get("/farm?units=us")
    request = farm([FIELD], [BENT], [MAIN], (-30.48, -3.048), ground=plane(north=0.1))
    found = ezdxf.read(
        io.StringIO(client.post("/farm/files/farm.dxf", json=request).raise_for_status().content.decode("cp1252"))
    )
    (source,) = found.modelspace().query('CIRCLE[layer=="Water source"]')
    assert (found.units, tuple(source.dxf.center)) == (2, pytest.approx((-100, -10, 0)))
    for each in found.modelspace().query('LWPOLYLINE[layer=="Contours"]'):
        assert each.dxf.elevation == pytest.approx(100 / 0.3048 + 0.1 * each[0][1], abs=1e-2)


def test_a_dxf_is_in_the_plans_metres_or_in_utm(client):
    request = farm([FIELD | {"name": NASTY}], [BENT], [MAIN], (-30, -3), ground=plane(north=0.1))
    space = drawing_of(client, request).modelspace()

    def lines(layer):
        return [np.array(each.get_points("xy")) for each in space.query(f'LWPOLYLINE[layer=="{layer}"]')]

    assert lines("Laterals")[3] == pytest.approx(np.array([[7, -1.5], [7, 20]]))
    assert lines("Manifolds")[1] == pytest.approx(np.array([[4, -3], [5, -3], [9, 0]]))
    for each in space.query('LWPOLYLINE[layer=="Contours"]'):
        assert each.dxf.elevation == pytest.approx(100 + 0.1 * each[0][1], abs=1e-3)
    assert lines("Contours")
    texts = {each.dxf.text.replace("\u00a0", " ") for each in space.query("TEXT")}
    assert {"M1 · Ø 57 mm 1,250 kPa · 30 m", "V1 · Shift 1", r"<b>Açude & %%%%%%d ^ J \U+005CU+0041"} <= texts

    space = drawing_of(client, on_the_globe(request, -47.5, -21.2)).modelspace()
    corner = Transformer.from_crs(4326, 32723, always_xy=True).transform(-47.5, -21.2)
    assert np.abs(lines("Fields")[0] - corner).sum(axis=1).min() < 0.002
    assert "In metres, in WGS 84 / UTM 23S (EPSG:32723)." in {each.dxf.text for each in space.query("TEXT")}


def test_a_kml_has_folders_and_styles_and_needs_the_globe(client):
    holed = field(box(0, 0, 10, 20), box(4, 15, 6, 17), name=NASTY)
    request = on_the_globe(farm([holed], [BENT], [MAIN], (-30, -3)))
    answer = client.post("/api/v1/farms/kml", json=request).raise_for_status()
    root = ElementTree.fromstring(answer.content)
    folders = {each.findtext("{*}name"): each for each in root.iterfind(".//{*}Folder")}
    assert list(folders)[:6] == ["Water source", "Valves", "Air valves", "Change of size", "Mains", "Manifolds"]
    assert {it.text[1:] for it in root.iterfind(".//{*}styleUrl")} == {
        it.get("id") for it in root.iterfind(".//{*}Style")
    }
    assert len(folders["Laterals"].findall("{*}Placemark/{*}MultiGeometry/{*}LineString")) == 5
    valve = [float(each) for each in folders["Valves"].findtext(".//{*}coordinates").split(",")]
    assert valve == pytest.approx(request["blocks"][0]["manifold"][0], abs=1e-7)
    assert folders["Fields"].findtext("{*}Placemark/{*}name") == NASTY
    assert len(folders["Fields"].findall(".//{*}innerBoundaryIs")) == 1
    assert client.post("/farm/files/farm.kml", json=request).content == answer.content
    refused = client.post("/api/v1/farms/kml", json=SMALL)
    assert (refused.status_code, refused.json()["errors"][0]["code"]) == (422, "not_on_the_globe")
