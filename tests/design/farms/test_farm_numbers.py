"""A farm's figures, beside the block's, EPANET's and those worked by hand."""

import numpy as np
import pytest

from app.design.farms import service
from app.design.farms.blocks import WORKED
from app.design.farms.features import as_geojson
from app.design.farms.slivers import without_slivers
from app.design.systems.costing import Offer
from app.design.systems.pipes import of_entry
from app.design.systems.source_specs import MainPipeSpec
from app.engine.systems.system import Main, Source, System
from tests.support import farms
from tests.support.farms import block, box, farm, field, main, pipe, plane, solved
from tests.support.systems import ALLOWED_HEAD_M, HAZEN

FIGURES = "outlet_count", "inlet_flow_lph", "min_pressure_kpa", "max_pressure_kpa", "flow_variation_percent"
MORE = "cuc_percent", "du_percent", "eu_percent", "travel_time_min", "run_time_h", "area_ha", "total_lateral_length_m"


@pytest.mark.parametrize("is_on_the_globe", [False, True])
@pytest.mark.parametrize(("south", "per_row", "feed"), [(0, 1, 0), (40.2, 2, 33)])
def test_a_rectangle_gives_the_blocks_numbers(client, is_on_the_globe, south, per_row, feed):
    """The manifold runs east over 30 rows, so its right is the south."""
    sizes = {"pipe": pipe(67.8), "pipe_changes": [{"from_m": 41, "pipe": pipe(45.2)}]}
    request = farm(
        [field(box(0, -south, 60, 80.2), laterals_per_row=per_row)],
        [block("V", (0, 0), (60, 0), valve=[feed, 0], set_pressure_kpa=130, **sizes)],
        [main("M", (feed, -90), (feed, 0))],
        (feed, -90),
        ground=plane(0.02, -0.015),
    )
    answer = client.post("/api/v1/farms/solve", json=farms.on_the_globe(request) if is_on_the_globe else request).json()
    manifold = {"lateral_count": 30, "spacing_m": 2, "first_lateral_m": 1, "feed_at_m": feed, "takeoff_k": 1}
    same = {
        "lateral": farms.LATERAL | {"terrain": {"slope_percent": 1.5}},
        "manifold": manifold | sizes | {"friction": HAZEN, "terrain": {"slope_percent": 2}},
        "rows": [{"length_m": south, "other_side_length_m": 80.2}] * 30,
        "sides": "both",
        "laterals_per_row": per_row,
        "inlet_pressure_kpa": 130,
        "depth_mm": 5,
    }
    expected = client.post("/api/v1/blocks/solve", json=same).raise_for_status().json()["summary"]
    found = answer["blocks"][0]["summary"]
    for name in *FIGURES, *MORE:
        assert found[name] == pytest.approx(expected[name], rel=1e-5 if is_on_the_globe else 1e-8), name
    assert found["min_pressure_at"] == pytest.approx(expected["min_pressure_at"])
    assert answer["blocks"][0]["run_time_h"] == pytest.approx(expected["run_time_h"], rel=1e-5)
    assert answer["summary"]["depth"]["du_percent"] == pytest.approx(expected["du_percent"], abs=1e-3)
    assert answer["shifts"][0]["flow_m3_per_h"] == pytest.approx(expected["inlet_flow_lph"] / 1000, rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_irregular_farms_agree_with_epanet(seed):
    request = farms.random_farm(seed)
    assert max(each.head_m for each in farms.agreements(request)) < ALLOWED_HEAD_M
    counts, differences = zip(*farms.drawn_differences(request), strict=True)
    assert sum(counts) > 2000
    assert max(differences) < ALLOWED_HEAD_M


def two_blocks(**more):
    blocks = [block("V1", (0, 50), (60, 50)), block("V2", (0, 150), (60, 150))]
    return farm([field(box(0, 0, 60, 200))], blocks, [main("M", (0, 0), (0, 150))], **more)


def test_epanet_settles_a_shift_beside_idle_mains():
    blocks = [block(f"V{at}", (0, 50 * at + 25), (60, 50 * at + 25), shift=at + 1) for at in range(4)]
    request = farm(
        [field(box(0, 0, 60, 200))], blocks, [main("M", (0, 0), (0, 175), pipe=pipe(285))], ground=plane(0, 0.01)
    )
    assert max(each.head_m for each in farms.agreements(request)) < ALLOWED_HEAD_M


def test_a_manifold_in_the_headland_feeds_the_rows_through_plain_pipe():
    """Rows run from 4 m to 96 m, so each has 92/0.5 emitters, and 6 m of lead from the manifold at −2 m."""
    result = solved(farm([field(box(0, 0, 20, 100), headland_m=4)], [block("V", (0, -2), (20, -2))], source=None))
    summary = result.blocks[0].summary
    assert (summary.outlet_count, summary.total_lateral_length_m) == (10 * 184, 10 * 98)
    assert result.blocks[0].lowest.position == [19, 96]
    assert result.blocks[0].highest.position == [1, 4.5]


def test_what_is_left_unsized_is_sized_to_pass_and_stays_so_when_it_is_kept():
    request = two_blocks(ground=plane(0.005, 0.004))
    first = solved(request)
    assert (first.verdict.passes, first.verdict.caution) == (True, False)
    for each in first.blocks:
        assert each.summary.max_manifold_velocity_m_per_s <= 2
        bores = [it.inner_diameter_mm for it in each.sections]
        assert bores == sorted(bores, reverse=True)
        assert 1 < len(bores) <= 3
    for each in first.shifts[0].valves:  # a tenth of the 90 kPa is added, and the setting is a whole number
        assert each.outlet_pressure_kpa % 1 == 0 <= each.outlet_pressure_kpa - each.needed_pressure_kpa - 9 < 1.1
    kept = solved(farms.with_all_kept(request, first.model_dump()))
    assert not any(each.is_sized_for_you for each in (*kept.blocks, *kept.mains))
    assert [each.pump.head_m for each in kept.shifts] == pytest.approx([each.pump.head_m for each in first.shifts])
    assert kept.summary.depth.du_percent == pytest.approx(first.summary.depth.du_percent)


def test_a_change_of_size_that_was_rounded_stays_on_its_row():
    def fastest(at):
        sizes = {"pipe": pipe(67.8), "pipe_changes": [{"from_m": at, "pipe": pipe(45.2)}]}
        request = farm([field(box(0, 0, 60, 100))], [block("V", (0, 50), (60, 50), **sizes)], source=None)
        return solved(request).blocks[0].summary.max_manifold_velocity_m_per_s

    assert fastest(28.999) == fastest(29) < 0.95 * fastest(28.9)


def test_a_manifold_is_widened_until_its_block_passes():
    def sized(limit):
        criteria = {"max_flow_variation_percent": limit, "min_pressure_kpa": 90}
        request = farm([field(box(0, 0, 150, 60))], [block("V", (0, 30), (150, 30))], source=None, criteria=criteria)
        return solved(request).blocks[0]

    loose, strict = sized(30), sized(4)
    assert loose.summary.flow_variation_percent > 4 >= strict.summary.flow_variation_percent
    assert strict.sections[0].inner_diameter_mm > loose.sections[0].inner_diameter_mm


def test_a_field_can_be_set_for_a_mean_flow():
    request = two_blocks()
    request["fields"][0]["mean_flow_lph"] = 2.4
    for each in solved(request).blocks:
        assert 2.4 <= each.summary.mean_flow_lph < 2.41
        assert each.run_time_h == pytest.approx(5 * 2 * 0.5 / each.summary.mean_flow_lph)


@pytest.mark.parametrize(
    ("supply", "given", "expected"),
    [
        ({}, (None, None), [1, 2]),
        ({"hours_per_day": 4}, (None, None), [1, 1]),
        ({"hours_per_day": 4, "max_flow_m3_per_h": 15}, (None, None), [1, 2]),
        ({"hours_per_day": 4}, (7, None), [7, 7]),
        ({"hours_per_day": 4, "max_flow_m3_per_h": 15}, (1, None), [1, 2]),
    ],
)
def test_shifts_fill_the_day_within_the_sources_flow(supply, given, expected):
    """Each block draws about 12.4 m³/h for 2.4 h."""
    request = two_blocks(supply=supply)
    for each, shift in zip(request["blocks"], given, strict=True):
        each["shift"] = shift
    result = solved(request)
    assert [each.shift for each in result.blocks] == expected
    assert result.verdict.binding_criterion == ("hours_per_day" if len(supply) == 2 else "valve_pressure_kpa")


def test_a_block_that_sets_the_flow_anyway_leaves_the_others_one_shift():
    blocks = [block("V1", (0, 50), (60, 50)), block("V2", (0, 150), (30, 150)), block("V3", (30, 150), (60, 150))]
    result = solved(farm([field(box(0, 0, 60, 200))], blocks, [main("M", (0, 0), (0, 150), (30, 150))]))
    assert [each.shift for each in result.blocks] == [1, 2, 2]


def test_the_pump_may_stand_off_the_ground():
    on, below = (
        solved(two_blocks(supply={"elevation_m": each, "water_level_m": 93})).shifts[0].pump for each in (None, 94)
    )
    assert below.npsh_available_m - on.npsh_available_m == pytest.approx(6, abs=0.02)
    assert below.head_m == pytest.approx(on.head_m, abs=0.05)


def test_a_sliver_of_main_takes_a_neighbours_pipe_only_if_that_is_as_wide_and_as_strong():
    def offer(bore, rating):
        return Offer(of_entry(MainPipeSpec(inner_diameter_mm=bore, rated_pressure_kpa=rating), None), 1, 6)

    strong, wide, narrow, light = offer(113, 1250), offer(129, 1000), offer(115, 1000), offer(131, 800)
    lines = tuple(Main(id=str(at), upstream=at, downstream=at + 1, sections=()) for at in range(3))
    system = System(source=Source(node=0, head_m=0), elevations_m=(0,) * 4, mains=lines, valves=(), shifts=())
    found = without_slivers(system, [[(strong, 272), (wide, 20)], [(wide, 16), (narrow, 8)], [(light, 144)]])
    assert found == [[(strong, 272), (wide, 20)], [(wide, 24)], [(light, 144)]]
    assert without_slivers(system, alone := [[(strong, 272)], [(narrow, 8)], [(light, 144)]]) == alone


def test_depth_is_judged_against_each_fields_own_need_and_by_area():
    fields = [field(box(0, 0, 20, 80)), field(box(40, 0, 64, 160), name="B", row_spacing_m=4, gross_need_mm_per_day=9)]
    blocks = [block("V1", (0, 0), (20, 0)), block("V2", (40, 0), (64, 0))]
    result = solved(farm(fields, blocks, [main("M", (0, 0), (40, 0))], ground=plane(0, 0.02)))
    flows = [each.solution.flow_m3_per_s for each in service.solved_of(result).blocks.values()]
    shares = np.sort(np.concatenate((flows[0] / flows[0].mean(), np.repeat(flows[1] / flows[1].mean(), 2))))
    depth = result.summary.depth
    assert depth.du_percent == pytest.approx(100 * shares[: len(shares) // 4].mean(), abs=0.005)
    assert depth.cuc_percent == pytest.approx(100 - 100 * np.abs(shares - 1).mean(), abs=0.005)
    assert (depth.min_percent, depth.max_percent) == pytest.approx(100 * shares[[0, -1]])
    assert depth.du_percent < 95


def test_a_main_has_a_node_on_a_ridge_and_is_longer_than_on_the_map():
    points = [[x, y, 130 if y == -200 else 100] for x in (-100, 100) for y in (-400, -200, 0, 200)]
    request = two_blocks(ground={"points": points, "levelled": True}, source=(0, -400))
    request["mains"] = [main("M", (0, -400), (0, 150))]
    result = solved(request)
    assert [(each.position, each.elevation_m) for each in result.nodes][1] == ([0, -200], pytest.approx(130))
    assert result.pipes[0].sections[-1].to_m == pytest.approx(np.hypot(200, 30))
    assert min(each.pressure_kpa for each in result.shifts[0].nodes[1:]) == pytest.approx(20, abs=0.01)
    assert [each.reason for each in result.air_valves if each.node == result.nodes[1].id] == ["high_point"]


@pytest.mark.parametrize("regulating", [True, False])
def test_an_edit_solves_again_only_what_it_touched(regulating):
    WORKED.clear()
    request = two_blocks(ground=plane(0, 0.01))
    request["mains"][0]["pipe"] = pipe(81.4)
    for number, each in enumerate(request["blocks"], 1):
        each |= {"regulating": regulating, "shift": number}
    request["design"]["min_pressure_kpa"] = 20 if regulating else 150  # so that open valves get more than they need
    before = service.solved_of(solved(request))
    request["blocks"][1]["valve"] = [20, 150]
    request["mains"].append(main("N", (0, 150), (20, 150), pipe=pipe(81.4)))
    after = service.solved_of(edited := solved(request))
    assert (before.worked.fresh, after.worked.fresh) == (["V1", "V2"], ["V2"])
    assert after.blocks["V1"].solution is before.blocks["V1"].solution
    WORKED.clear()
    for ours, anew in zip(edited.blocks, solved(request).blocks, strict=True):
        assert ours.summary.min_pressure_kpa == pytest.approx(anew.summary.min_pressure_kpa, abs=1e-3)


@pytest.mark.parametrize(
    "change",
    [
        lambda it: it["ground"]["points"][0].__setitem__(2, 90),
        lambda it: it["fields"][0].update(lateral=farms.LATERAL | {"water_temperature_c": 30}),
        lambda it: it["fields"][0].update(laterals_per_row=2),
        lambda it: it["fields"][0].update(mean_flow_lph=2.2),
        lambda it: it["criteria"].update(min_pressure_kpa=70),
        lambda it: it["design"].update(takeoff_k=3),
        lambda it: it["design"].update(margin_percent=0),
        lambda it: it["design"].update(max_velocity_m_per_s=0.5),
        lambda it: it["design"].update(candidates=farms.CANDIDATES[4:]),
        lambda it: it["design"].update(friction={"model": "hazen_williams", "c": 100}),
        lambda it: it["blocks"][0].update(left_reach_m=20),
    ],
)
def test_nothing_that_is_remembered_outlives_a_change(change):
    solved(request := two_blocks())
    change(request)
    assert service.solved_of(solved(request)).worked.fresh == ["V1", "V2"]


def test_the_drawing_has_each_lateral_from_its_manifold_and_each_size():
    result = solved(two_blocks())
    by_kind = {}
    for each in as_geojson(result)["features"]:
        by_kind.setdefault(each["properties"]["kind"], []).append(each)
    assert [each["geometry"]["coordinates"] for each in by_kind["lateral"][:2]] == [
        [[1, 50], [1, 0]],
        [[1, 50], [1, 100]],
    ]
    assert len(by_kind["lateral"]) == 120
    assert [each["properties"]["shift"] for each in by_kind["valve"]] == [1, 2]
    bores = [it.inner_diameter_mm for each in result.blocks for it in each.sections]
    assert [each["properties"]["inner_diameter_mm"] for each in by_kind["manifold"]] == bores
    assert by_kind["main"][-1]["geometry"]["coordinates"][-1] == [0, 150]
