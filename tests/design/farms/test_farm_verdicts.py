"""Unfinished farms, doubtful ones and those that are refused."""

import base64

import numpy as np
import pytest

from app.base.faults import Refusal
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import examples, live
from app.design.farms.live_schemas import LiveRequest
from app.design.farms.memory import Memory
from app.design.farms.service import solved_of
from tests.support import farms
from tests.support.farms import block, box, farm, field, main, outline, plane, solved

FIELD, V1, V2 = field(box(0, 0, 60, 200)), block("V1", (0, 50), (60, 50)), block("V2", (0, 150), (60, 150))
MAIN = main("M", (0, 0), (0, 150))


def whole(**more):
    return farm([FIELD], [V1, V2], [MAIN], **more)


def warned(result):
    return {each.code: each for each in result.warnings if each.severity == "warning"}


@pytest.mark.parametrize(
    ("request_", "binding", "says", "position"),
    [
        (farm([]), None, "draw a field", None),
        (farm([FIELD]), None, "draw a manifold", None),
        (whole(source=None), "unreached_valves", "place the water source", [0, 50]),
        (farm([FIELD], [V1, V2], [main("M", (0, 0), (0, 50))]), "unreached_valves", "reaches V2", [0, 150]),
        (farm([FIELD], [V1 | {"left_reach_m": 50}], [MAIN]), "unfed_percent", "50% of the rows", [1, 150]),
        (
            farm([FIELD], [V1, V2], [MAIN, main("N", (0, 0), (-40, 75), (0, 150))]),
            "loops",
            "N closes a loop",
            [-40, 75],
        ),
        (whole(keep_out=[outline(box(-5, 90, 5, 110))]), "kept_out_m", "M runs for 20", [0, 100]),
        (whole(supply={"hours_per_day": 1}), "hours_per_day", "the source runs for 1", [0, 0]),
        (whole(ground=plane(0, 0.08)), "max_flow_variation_percent", "move its valve uphill", None),
        (whole(source=None, ground=plane(0, 0.08)), "max_flow_variation_percent", "Fails: at V", None),
    ],
)
def test_the_verdict_says_what_is_lacking_and_where(request_, binding, says, position):
    verdict = (result := solved(request_)).verdict
    assert (verdict.passes, verdict.binding_criterion) == (False, binding)
    assert says in verdict.message
    lowest = [each.lowest.position for each in result.blocks]
    assert verdict.position in (lowest if binding == "max_flow_variation_percent" else [position])


def test_the_rest_is_solved_beside_what_is_unreached_or_feeds_nothing():
    blocks, mains = [V1, V2, block("V3", (200, 0), (260, 0))], [main("M", (0, 0), (0, 50)), main("N", (9, 9), (9, 30))]
    result = solved(farm([FIELD], blocks, mains))
    assert [each.state for each in result.blocks] == ["solved", "unreached", "no_rows"]
    assert [[it.id for it in each.valves] for each in result.shifts] == [["V1"]]
    assert (result.summary.watered_percent, result.summary.outlet_count) == (50, 12_000)
    assert result.blocks[1].summary.min_pressure_kpa == pytest.approx(result.blocks[0].summary.min_pressure_kpa)
    places = {code: (each.place, each.position) for code, each in warned(result).items()}
    assert places == {"valve_unreached": ("V2", [0, 150]), "no_rows": ("V3", [200, 0]), "main_unreached": ("N", [9, 9])}


def lattice(step, north=200):
    return {"points": [[x, y, 100] for x in range(-20, 81, step) for y in range(0, north + 1, step)]}


@pytest.mark.parametrize(
    ("ground", "codes"),
    [
        (None, {"no_ground"}),
        (lattice(20), set()),
        (lattice(50), {"coarse_ground"}),
        (lattice(50) | {"resolution_m": 1}, set()),
        (lattice(20) | {"resolution_m": 30}, {"coarse_ground"}),
        (lattice(50) | {"resolution_m": 65, "contour_interval_m": 0.3048}, set()),
        (lattice(50) | {"resolution_m": 65, "contour_interval_m": 2}, {"coarse_ground"}),
        (lattice(50) | {"resolution_m": 20, "contour_interval_m": 2}, set()),
        (lattice(20) | {"resolution_m": 20, "contour_interval_m": 5}, {"coarse_ground"}),
        (lattice(20, 160), {"beyond_ground"}),
        ({"points": [[0, 0, 100]]}, {"beyond_ground"}),
        ({"points": [[0, 0, 100]], "levelled": True}, set()),
        ({"grid": {"origin": [-30, -30], "step": [30, 30], "elevations_m": [[100] * 5] * 9}}, {"coarse_ground"}),
        (
            {"grid": {"origin": [0, 0], "step": [20, 20], "elevations_m": [[100, 100, None, None]] * 11}},
            {"beyond_ground"},
        ),
    ],
)
def test_doubtful_ground_turns_a_pass_amber(ground, codes):
    result = solved(whole(ground=ground, supply={"water_level_m": 99 if ground else -1}))
    assert (result.verdict.passes, result.verdict.caution, set(warned(result))) == (True, bool(codes), codes)


def test_coarse_contours_are_told_by_their_interval():
    result = solved(whole(ground=lattice(20) | {"contour_interval_m": 5}))
    assert "contours are 5\xa0m apart in height" in warned(result)["coarse_ground"].message


def test_a_grid_in_degrees_lies_where_it_should():
    """It rises 0.5 m for each 0.0001° of longitude, and 0.2 m for each of latitude."""
    levels = [[100 + 5 * x + 2 * y for x in range(21)] for y in range(21)]
    request = farms.on_the_globe(whole(), -47.5, -21.2)
    request["ground"] = {"grid": {"origin": [-47.51, -21.21], "step": [0.001, 0.001], "elevations_m": levels}}
    for each in solved(request).blocks:
        assert each.elevation_m == pytest.approx(
            100 + 5000 * (each.valve[0] + 47.51) + 2000 * (each.valve[1] + 21.21), abs=1e-3
        )


def test_outlines_that_cross_or_overlap_are_said_to():
    result = solved(farm([field([(0, 0), (40, 40), (40, 0), (0, 40)]), field(box(20, 0, 60, 40), name="B")]))
    assert [each.area_ha for each in result.fields] == pytest.approx([0.08, 0.12])
    assert {code: each.place for code, each in warned(result).items()} == {
        "crossed_outline": "A",
        "fields_overlap": "B",
    }


def test_a_manifold_between_two_fields_feeds_the_one_that_it_crosses_unless_told():
    fields = [field(box(0, 0, 40, 50)), field(box(0, 53, 40, 100), name="B")]
    for given, expected in ({}, "B"), ({"field": "A"}, "A"):
        assert solved(farm(fields, [block("V", (0, 54), (40, 54), **given)])).blocks[0].field == expected


def test_no_lateral_is_led_over_ground_that_is_kept_out():
    request = farm([field(box(0, 0, 20, 50))], [block("V", (0, -4), (20, -4))], keep_out=[outline(box(-5, -3, 10, -1))])
    assert solved(request).blocks[0].summary.lateral_count == 5


def test_rows_run_along_a_field_that_has_no_bearing():
    (found,) = solved(farm([field([(0, 0), (100, 100), (90, 110), (-10, 10)], row_bearing_deg=None)])).fields
    assert (found.row_bearing_deg, found.row_count) == (45, 7)


def test_too_little_head_still_gives_sizes_and_says_what_is_short():
    result = solved(whole(supply={"pump": None, "water_level_m": 106}))
    assert (result.verdict.binding_criterion, bool(result.mains[0].sections)) == ("valve_pressure_kpa", True)
    assert "Even with the widest pipes" in warned(result)["sized_by_velocity"].message
    assert result.blocks[0].summary.max_pressure_kpa < 60


def test_a_main_that_leads_to_no_valve_is_named():
    found = warned(solved(farm([FIELD], [V1, V2], [main("M", (0, 0), (0, 190))])))
    assert [(it.code, it.place, it.value, it.position) for it in found.values()] == [("dead_end", "M", 40, [0, 170])]


def test_a_row_that_the_next_manifold_misses_is_pointed_out():
    result = solved(farm([FIELD], [V1, block("V2", (0, 150), (58, 150))], [MAIN]))
    (note,) = [each for each in result.warnings if each.code == "stray_lateral"]
    assert (note.place, note.value, note.limit, note.position) == ("V1", 150, 50, [59, 200])


def test_a_filter_that_the_farm_has_outgrown_is_named():
    result = solved(whole(supply={"head_unit": [{"kv_m3_per_h": 10}]}))
    assert warned(result)["head_unit_loss"].value == pytest.approx(result.shifts[0].flow_m3_per_h ** 2, rel=1e-3)


def test_an_unknown_need_or_no_criteria_never_gives_green():
    emitter = {name: value for name, value in farms.LATERAL["emitter"].items() if name != "min_pressure_kpa"}
    result = solved(farm([FIELD | {"lateral": farms.LATERAL | {"emitter": emitter}}], [V1, V2], [MAIN], criteria={}))
    assert (result.verdict.passes, result.verdict.caution, "need_assumed" in warned(result)) == (True, True, True)


def test_many_blocks_that_say_the_like_are_named_together():
    blocks = [block(f"V{at}", (0, 20 * at + 10), (60 - at, 20 * at + 10)) for at in range(10)]
    request = farm([FIELD], [it | {"pipe": farms.pipe(20)} for it in blocks], [main("M", (0, 0), (0, 190))])
    result = solved(request)
    (warning,) = [each for each in result.warnings if each.code == "manifold_velocity"]
    assert warning.value == max(each.summary.max_manifold_velocity_m_per_s for each in result.blocks)
    assert "Other blocks have the like" in warning.message


@pytest.mark.parametrize(
    ("request_", "at_fault", "says"),
    [
        (whole(coordinates="wgs84"), "fields.0.outline", "not a longitude and a latitude"),
        (farm([FIELD], [V1], source=(90_000, 0)), "source.position", "over 50 km"),
        (farm([field([(0, 0), (9, 9), (5, 5)])]), "fields.0.outline", "less than a square metre"),
        (farm([FIELD], [block("V", (5, 5), (5, 5))]), "blocks.0.manifold", "all at one place"),
        (farm([FIELD], [V1, V1]), "blocks.1.id", "here twice"),
        (farm([FIELD], [V1 | {"field": "Z"}]), "blocks.0.field", "no field “Z”"),
        (farm([FIELD], [V1 | {"valve_catalog_id": "z"}]), "blocks.0.valve_catalog_id", "“z”"),
        (farm([FIELD], [V1 | {"pipe": {"catalog_id": "z"}}]), "blocks.0.pipe.catalog_id", "“z”"),
        (farm([FIELD | {"lateral": {"emitter": {"catalog_id": "z"}}}]), "fields.0.lateral.emitter.catalog_id", "“z”"),
        (farm([field(box(0, 0, 45_000, 9), row_spacing_m=0.2)]), "fields.0.row_spacing_m", "up to 200,000"),
        (farm([field(box(0, 0, 2600, 2000))], [block("V", (0, 9), (2600, 9))]), "blocks", "up to 5,000,000"),
        (farm([field(box(0, 0, 1200, 1000))], [block("V", (0, 9), (1200, 9))]), "blocks.0.manifold", "1,000,000"),
        (whole(source=(0, 50), supply={"elevation_m": 90}), "source.elevation_m", "A valve stands at the source"),
        (whole(ground={"points": [[0, 0, 12_000]]}), "ground.points.0.2", "above the sea"),
        (whole(ground={"points": [[7e5, 7e6, 100]]}), "ground", "same coordinates"),
    ],
)
def test_a_refusal_names_its_cause(client, request_, at_fault, says):
    answer = client.post("/api/v1/farms/solve", json=request_)
    assert answer.status_code == 422
    (fault,) = answer.json()["errors"]
    assert (fault["field"], says in fault["message"]) == (at_fault, True), fault["message"]


@pytest.mark.parametrize("example", [examples.EXAMPLE, examples.US_EXAMPLE])
def test_the_examples_are_green_and_the_same_for_every_reader(client, example):
    answers = [client.post(f"/api/v1/farms/solve?{each}", json=example).json() for each in ("", "units=us&full=true")]
    assert (answers[0]["verdict"]["passes"], answers[0]["verdict"]["caution"]) == (True, False)
    assert answers[0]["summary"] == answers[1]["summary"]
    assert (answers[0]["bad_days"], len(answers[1]["bad_days"])) == (None, 5)


def test_a_shift_is_exported_by_its_number_with_its_nodes_in_place(client):
    request = farm([FIELD], [V1 | {"shift": 3}, V2 | {"shift": 8}], [MAIN])
    text = client.post("/api/v1/farms/epanet?shift=8", json=request).raise_for_status().text
    places = {line.split()[0]: line.split()[1:] for line in text.partition("[COORDINATES]")[2].splitlines() if line}
    (first,) = (name for name in places if name.endswith("_L1E1"))
    assert (first.startswith("V2"), [float(each) for each in places[first]]) == (True, [1, 150.5])
    assert "The farm has: 3, 8." in client.post("/api/v1/farms/epanet", json=request).text


def test_the_page_is_sent_only_what_it_lacks():
    def answered(request, **more):
        return live.answer(LiveRequest.model_validate({"farm": request, **more}), Catalog(None), Voice())

    first = answered(request := whole(ground=plane(0.01, 0.005)))
    drawing, (picture, summary) = first.drawing, (first.drawing.blocks[0].picture, first.result.blocks[0].summary)
    assert picture.laterals[0] == [1, 50, 1, 49.5, 1, 0, 100, 1, 1]
    steps, flows = np.frombuffer(base64.b64decode(picture.flow_lph.data), "<u2"), picture.flow_lph
    assert (flows.low + (flows.high - flows.low) * steps / 65_535).sum() == pytest.approx(summary.inlet_flow_lph)
    for contour in drawing.contours:
        assert {round(100 + 0.01 * x + 0.005 * y, 3) for x, y in contour.lines[0]} == {float(contour.label[:-2])}
    assert len(drawing.contours) > 9
    have = [*(each.stamp for each in drawing.blocks), drawing.unfed_stamp, drawing.contours_stamp]
    request |= {"ground": None, "blocks": [V1, V2 | {"valve": [30, 150]}]}
    drawing = answered(request, have=have, ground_stamp=first.ground_stamp).drawing
    assert ([each.picture is None for each in drawing.blocks], drawing.unfed, drawing.contours) == (
        [True, False],
        None,
        None,
    )


def test_memory_forgets_the_oldest_but_never_for_the_same_farm():
    memory = Memory(10)
    for name in "abc":
        memory.put(name, name, 4)
    memory.put("d", "d", 4, spared="bcd")
    memory.put("e", "e", 11)
    assert [memory.get(each) for each in "abcde"] == [None, "b", "c", None, None]


def test_the_waters_depth_is_counted_from_the_pump_wherever_that_stands():
    def head(at, **supply):
        drawn = [main("M", (0, 0), (0, 150)), main("N", (0, 0), (-100, 0))]
        request = farm([FIELD], [V1, V2], drawn, at, {"water_level_m": None} | supply, ground=plane(east=0.01))
        return solved(request).shifts[0].pump.head_m

    assert head((0, 0), water_depth_m=4) == pytest.approx(head((0, 0), water_level_m=96))
    assert head((-100, 0), water_depth_m=4) == pytest.approx(head((-100, 0), water_level_m=95))
    assert head((0, 0), water_depth_m=4, elevation_m=102) == pytest.approx(head((0, 0), water_level_m=98))
    assert head((0, 0), water_depth_m=4) == pytest.approx(head((0, 0)) + 4)


@pytest.mark.parametrize(
    ("supply", "code", "value"),
    [
        ({"water_level_m": None}, "no_water_level", None),
        ({"water_level_m": 125}, "water_above", 25),
        ({"water_level_m": 118, "elevation_m": 120}, "pump_off_ground", 120),
        ({"water_level_m": 78, "elevation_m": 80}, "pump_off_ground", 80),
    ],
)
def test_a_source_whose_elevations_are_in_doubt_turns_a_pass_amber(supply, code, value):
    result = solved(whole(supply=supply, ground=lattice(20)))
    assert (result.verdict.passes, result.verdict.caution, warned(result)[code].value) == (True, True, value)
    assert warned(result)[code].message.split(". ")[0] in result.verdict.message


@pytest.mark.parametrize(
    ("depth", "more", "is_amber"),
    [(30, {}, True), (5, {}, False), (30, {"suction": {"length_m": 35, "pipe": farms.pipe(67.8)}}, False)],
)
def test_a_deep_well_with_no_column_pipe_turns_a_pass_amber(depth, more, is_amber):
    pump = {"model": "least_head", "variable_speed": True, "submersible": True}
    verdict = solved(whole(supply={"water_level_m": None, "water_depth_m": depth, "pump": pump} | more)).verdict
    assert (verdict.passes, verdict.caution, "No column pipe" in verdict.message) == (True, is_amber, is_amber)


def test_a_depth_that_is_given_as_a_level_is_asked_about():
    with pytest.raises(Refusal) as refused:
        solved(whole(supply={"water_level_m": -25}, ground={"points": [[0, 0, 877]]}))
    assert [(each.code, each.field) for each in refused.value.faults] == [("too_deep", "source.water_level_m")]


def test_the_criterias_velocity_holds_in_the_mains_too():
    criteria = {"max_flow_variation_percent": 10, "min_pressure_kpa": 90, "max_velocity_m_per_s": 0.6}
    sized = solved(whole(criteria=criteria)).verdict
    assert (sized.passes, "main_velocity_m_per_s" in [each.criterion for each in sized.checks]) == (True, True)
    result = solved(farm([FIELD], [V1, V2], [MAIN | {"pipe": farms.pipe(57)}], criteria=criteria))
    (check,) = [each for each in result.verdict.checks if not each.passes]
    speed = max(each.flow_m3_per_h for each in result.shifts) / 3600 / (np.pi / 4 * 0.057**2)
    assert (result.verdict.binding_criterion, check.place) == ("main_velocity_m_per_s", "M")
    assert check.value == pytest.approx(speed, rel=1e-4)


def test_a_fault_of_the_pipes_is_quoted_before_a_doubt_of_the_ground():
    result = solved(farm([FIELD], [V1, V2], [MAIN | {"pipe": farms.pipe(36.2)}], ground=lattice(50)))
    assert list(warned(result)) == ["main_velocity", "coarse_ground"]


def test_a_few_long_laterals_that_raise_the_pumps_head_are_a_warning():
    fields, blocks = [field(box(0, 0, 60, 400))], [block("V1", (0, 50), (60, 50)), block("V2", (0, 250), (58, 250))]
    result = solved(farm(fields, blocks, criteria={"min_pressure_kpa": 90}, source=None))
    found, solution = warned(result)["costly_lateral"], solved_of(result).blocks["V1"].solution
    more_kpa = 9.80665 * (np.sort(solution.by_lateral.min_head_m)[1] - solution.min_head_m)
    assert (found.place, found.position, found.value) == ("V1", [59, 400], pytest.approx(more_kpa))


def test_a_setting_that_is_too_low_is_named_as_the_cause():
    result = solved(farm([FIELD], [V1 | {"set_pressure_kpa": 15}, V2], [MAIN], ground=plane(0, 0.01)))
    assert (result.verdict.binding_criterion, "Raise its setting" in result.verdict.message) == (
        "max_flow_variation_percent",
        True,
    )
