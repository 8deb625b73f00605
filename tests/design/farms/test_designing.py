"""Whole designs, each solved again as a user's farm and measured from its drawing."""

import itertools
import math

import numpy as np
import pytest
import shapely
from shapely.geometry import shape

from app.base.faults import Refusal
from app.base.voice import Voice
from app.design.farms.designing import searching, service
from app.design.farms.designing.schemas import FarmDesignRequest
from app.design.farms.features import as_geojson
from app.engine.layouts import annealing, covering, geometry, readying, starting
from tests.support import designing, farms
from tests.support.farm_briefs import COMPENSATING, NoPumps, brief, designed, random_brief
from tests.support.farms import block, box, field, main, outline, pipe, plane, solved

pytestmark = pytest.mark.repeats
PLOT = box(10, 10, 170, 110)
RECOVERY = 0.08 / (1 - 1.08**-15)


@pytest.fixture(autouse=True)
def _quickly(monkeypatch):
    for name in "FULL", "HALF", "SOME":
        monkeypatch.setattr(service, name, searching.QUICK)


def drawn(farm, kind):
    features = as_geojson(solved(farm))["features"]
    return [(shape(each["geometry"]), each["properties"]) for each in features if each["properties"]["kind"] == kind]


def yearly_cost(farm):
    """From the drawing and the solver's powers, at the prices of `farm_briefs`."""
    prices = {each["inner_diameter_mm"]: each["price_per_m"] for each in farms.CANDIDATES}
    pipes = sum(
        it.length * prices[each["inner_diameter_mm"]] for kind in ("manifold", "main") for it, each in drawn(farm, kind)
    )
    kwh = 130 * sum(each.pump.input_power_kw * each.run_time_h for each in solved(farm).shifts)
    return RECOVERY * (pipes + 400 * len(farm["blocks"])) + 0.15 * kwh


def turns(points):
    headings = [math.atan2(*step) for step in np.diff(points, axis=0)]
    return [
        math.degrees((after - before + math.pi) % math.tau - math.pi) for before, after in itertools.pairwise(headings)
    ]


@pytest.mark.parametrize("seed", [1, 5, 9, 12])
def test_a_random_farm_gets_a_design_that_a_crew_would_build(seed):
    found = designed(request := random_brief(seed, size_m=120))
    farm, result = found.farm, solved(found.farm)
    assert result.verdict.passes
    assert result.summary.watered_percent > 99.5
    assert not {"dead_end", "main_unreached", "no_rows", "sized_by_velocity"} & {each.code for each in result.warnings}
    assert found.alternatives[0].cost.per_year == pytest.approx(yearly_cost(farm), rel=2e-3)

    pipes = drawn(farm, "manifold") + drawn(farm, "main")
    assert len({each["inner_diameter_mm"] for _, each in pipes}) <= 6
    assert not any(shape(each).intersects(line) for each in request["keep_out"] for line, _ in pipes)
    planted = shapely.union_all([shape(each["outline"]) for each in request["fields"]]).buffer(0.5)
    assert all(planted.covers(line) for line, _ in drawn(farm, "lateral"))
    areas = [each.summary.area_ha for each in result.blocks]
    assert min(areas) > 0.2 * np.median(areas)
    for each in farm["blocks"]:
        bends = turns(each["manifold"])
        assert len(bends) <= 2
        assert all(abs(it) < 96 and it * bends[0] > 0 for it in bends)


def test_a_design_holds_in_epanet_built_from_its_drawing():
    request = farms.random_farm(4) | {"blocks": [], "mains": [], "alternatives": False}
    differences = farms.drawn_differences(designed(request).farm)
    assert sum(count for count, _ in differences) > 3000
    assert max(worst for _, worst in differences) < 0.01


def test_it_is_cheaper_than_a_plain_layout_with_least_cost_mains(monkeypatch):
    monkeypatch.setattr(service, "FULL", searching.FULL)
    request = brief([field(box(10, 10, 250, 170))])
    blocks = [block(f"V{x}", (x, 90), (x + 60, 90), valve=[x + 30, 90]) for x in range(10, 250, 60)]
    plain = request | {"blocks": blocks, "mains": [main("M", (0, 0), (0, 90), (220, 90))]}
    plain.pop("alternatives")
    assert solved(plain).verdict.passes
    assert yearly_cost(designed(request).farm) < yearly_cost(plain)


def test_a_rectangle_gets_manifolds_square_to_its_rows_and_mains_that_cross_none():
    farm = designed(brief([field(box(10, 10, 250, 170))], design={"cross_row_cost_percent": 200})).farm
    assert all(np.ptp(np.array(each["manifold"])[:, 1]) < 1e-3 for each in farm["blocks"])
    trenches = shapely.union_all([shapely.LineString(each["manifold"]).buffer(2) for each in farm["blocks"]])
    crop = shapely.box(14, 14, 246, 166).difference(trenches)
    for start, end in (leg for each in farm["mains"] for leg in itertools.pairwise(each["path"])):
        assert abs(start[0] - end[0]) < 1 or not crop.intersects(shapely.LineString([start, end]))


def test_one_request_has_one_answer_on_any_number_of_cores(monkeypatch):
    first = designed(request := random_brief(8, size_m=90))
    monkeypatch.setattr("os.cpu_count", lambda: 1)
    assert designed(request) == first


def test_mains_go_round_a_pond_and_the_source_may_stand_on_its_bank():
    pond = list(shapely.Point(0, 60).buffer(30).exterior.coords)[:-1]
    farm = designed(brief([field(box(40, 20, 140, 100))], (-30.1, 60), keep_out=[outline(pond)])).farm
    mains = shapely.MultiLineString([each["path"] for each in farm["mains"]])
    assert solved(farm).verdict.passes
    assert not mains.intersects(shapely.Polygon(pond))
    assert mains.length < 220


def test_an_open_bearing_is_laid_along_the_contours_of_a_slope():
    strip = field(box(10, 10, 130, 150), row_bearing_deg=None)
    found = designed(brief([strip], ground=plane(north=0.05), criteria={"max_flow_variation_percent": 15}))
    assert found.farm["fields"][0]["row_bearing_deg"] == 90
    assert "90" in found.alternatives[0].notes[0]


def test_a_farm_on_the_globe_over_a_deep_well_gets_a_submersible_pump():
    found = designed(farms.on_the_globe(brief([field(PLOT)], supply={"water_level_m": 60})))
    assert solved(found.farm).verdict.passes
    assert found.farm["source"]["pump"]["submersible"]
    assert "submersible" in " ".join(found.alternatives[0].notes)


def test_the_pressure_is_raised_where_only_that_fits_the_shifts_into_the_day():
    # At its floor the dripline takes over 2.4 h, so 7.2 h hold two shifts of 16 m³/h, and the source gives 12.
    found = designed(brief([field(PLOT)], supply={"hours_per_day": 7.2, "max_flow_m3_per_h": 12}))
    result = solved(found.farm)
    assert result.verdict.passes
    assert len(result.shifts) >= 3
    assert all("set_pressure_kpa" in each for each in found.farm["blocks"])
    assert "mean_flow_lph" not in found.farm["fields"][0]


def test_alternatives_are_each_better_at_what_they_are_for():
    own, *others = designed(request := brief([field(box(10, 10, 250, 170))], (0, -200), alternatives=True)).alternatives
    by_aim = {each.aim: each for each in others}
    assert by_aim["build"].cost.to_build < 0.97 * own.cost.to_build
    assert by_aim["uniform"].figures.flow_variation_percent < 0.85 * own.figures.flow_variation_percent
    request.pop("alternatives")
    for each in others:
        assert each.cost.per_year >= own.cost.per_year
        assert solved(request | each.changes).verdict.passes


def test_driplines_are_compared_with_their_own_price_and_one_that_cannot_pass_says_why():
    slow = COMPENSATING | {"spacing_m": 5}
    specs = [(farms.LATERAL, "Plain", 0.2), (COMPENSATING, "Steady", 0.1), (slow, "Slow", 0.1)]
    driplines = [{"lateral": lateral, "name": name, "price_per_m": price} for lateral, name, price in specs]
    found = designed(brief([field(PLOT)], driplines=driplines))
    assert [each.title for each in found.alternatives] == ["Steady", "Plain"]
    assert [each.cost.dripline for each in found.alternatives] == pytest.approx([0.1 * 8000, 0.2 * 8000], rel=0.01)
    assert found.farm["fields"][0]["lateral"] == COMPENSATING
    assert [(each.dripline, each.cause) for each in found.obstacles] == [(2, "hours")]


def test_an_unknown_price_gives_no_cost_and_one_pipes_price_gives_an_estimate():
    bare = {"candidates": [pipe(each) for each in farms.BORES], "valve": {"kv_m3_per_h": 100}, "economics": None}
    found = designed(brief([field(PLOT)], design=bare))
    assert set(dict(found.alternatives[0].cost).values()) == {None}
    assert len(found.notes) == 4

    priced = designed(brief([field(PLOT)], design=bare | {"pipe_price_per_m": 3, "laying_price_per_m": 2}))
    laid = drawn(priced.farm, "manifold") + drawn(priced.farm, "main")
    expected = sum(line.length * (2 + 3 * (each["inner_diameter_mm"] / 45.2) ** 2) for line, each in laid)
    assert priced.alternatives[0].cost.pipes == pytest.approx(expected, rel=1e-3)
    assert priced.alternatives[0].cost.to_build is None


MINE = block("Mine", (9, 71), (60, 78), (101, 78), valve=[60, 78], shift=3, pipe=pipe(67.8), set_pressure_kpa=112)


@pytest.mark.parametrize("lock", ["valve", "manifold", "both", "all"])
def test_a_locked_block_keeps_what_is_locked(lock):
    loose = block("Loose", (110, 30), (171, 30))
    farm = designed(brief([field(PLOT)], blocks=[loose, MINE | {"locked": lock}])).farm
    (kept,) = (each for each in farm["blocks"] if not each["id"].startswith("V"))
    result = solved(farm)
    assert result.verdict.passes
    assert (kept["id"], kept["locked"]) == ("Mine", lock)
    assert (kept["manifold"] == MINE["manifold"]) == (lock != "valve")
    assert lock == "manifold" or next(it.valve for it in result.blocks if it.id == "Mine") == pytest.approx(
        [60, 78], abs=0.01
    )
    assert (kept == MINE | {"locked": lock}) == (lock == "all")


def test_two_locked_valves_at_one_place_both_stay():
    blocks = [block(name, (90, 50), (x, 50), locked="valve") for name, x in (("West", 9), ("East", 171))]
    result = solved(designed(brief([field(PLOT)], blocks=blocks)).farm)
    assert result.verdict.passes
    assert [each.valve for each in result.blocks if each.id in ("West", "East")] == [
        pytest.approx([90, 50], abs=0.01)
    ] * 2


@pytest.mark.parametrize("lock", ["path", "all"])
def test_a_main_along_the_road_is_kept_and_used(lock):
    road = main("Road", (400, -30), (180, -30), (180, 100), locked=lock, pipe=pipe(126.6))
    farm = designed(brief([field(PLOT)], (420, -40), mains=[road, main("Loose", (420, -40), (90, 60))])).farm
    kept, *new = farm["mains"]
    assert solved(farm).verdict.passes
    assert kept["path"] == road["path"]
    assert (kept == road) == (lock == "all")
    assert sum(shapely.LineString(each["path"]).length for each in new) < 200


def test_a_locked_line_is_used_though_a_way_across_country_is_shorter():
    road = main("Road", (300, -200), (0, -200), (0, 60), locked="path")
    result = solved(designed(brief([field(PLOT)], (300, -200), mains=[road])).farm)
    assert sum(each.length_m for each in result.mains[1:]) < 200
    assert "dead_end" not in {each.code for each in result.warnings}


def test_valves_of_one_price_are_no_larger_than_their_flow_needs(client):
    request = brief([field(PLOT)], design={"valve": {"price_each": 400}})
    farm = designing.designed(client, request)["result"]["farm"]
    blocks = client.post("/api/v1/farms/solve", json=farm).json()["blocks"]
    for each in blocks:  # the 2 in valve has a Kv of 50, and so loses 19.6 kPa at 22.1 m³/h
        is_small = each["summary"]["inlet_flow_lph"] < 22_100
        assert each["valve_catalog_id"] in ["bermad-ir-120-2-in", "bermad-ir-120-3-in"][: 1 if is_small else 2]


def test_a_source_with_nothing_to_spare_gives_up_its_margin_and_buys_no_huge_pipes():
    found = designed(
        brief(
            [field(PLOT, lateral=COMPENSATING)],
            supply={"pump": None, "water_level_m": 111.5},
            criteria={"min_pressure_kpa": 100},
            design={"margin_percent": 20},
        )
    )
    assert found.farm["design"]["margin_percent"] == 0
    assert "no head to spare" in " ".join(found.alternatives[0].notes)
    assert max(each["inner_diameter_mm"] for _, each in drawn(found.farm, "main")) < 100


def test_it_says_how_it_compares_with_the_layout_that_the_farm_has():
    drawn_by_hand = [block("V", (9, 60), (171, 60), pipe=pipe(180.8))], [main("M", (0, 0), (9, 60), pipe=pipe(285))]
    request = brief([field(PLOT)], blocks=drawn_by_hand[0], mains=drawn_by_hand[1])
    found = designed(request)
    request.pop("alternatives")
    saving = 100 * (1 - yearly_cost(found.farm) / yearly_cost(request))
    assert f"about {saving:.0f}% cheaper" in found.alternatives[0].notes[-1]


def pump(head_m, flow):
    points = (0, 1.2), (flow, 1), (1.5 * flow, 0.7)
    return {"model": "curve", "curve": [{"flow_m3_per_h": at, "head_m": share * head_m} for at, share in points]}


def test_a_pump_that_is_owned_is_kept_and_the_design_fits_it():
    farm = designed(brief([field(PLOT)], supply={"pump": pump(14, 9)})).farm
    assert farm["source"]["pump"] == pump(14, 9)
    assert solved(farm).verdict.passes


def obstacles(request):
    """Each remedy is solved again."""
    found = designed(request)
    assert (found.farm, found.alternatives) == (None, [])
    for each in filter(None, (each.remedy for each in found.obstacles)):
        assert solved(
            {name: it for name, it in request.items() if name != "alternatives"} | each.changes
        ).verdict.passes
    return found.obstacles


def test_too_little_water_names_the_flow_the_hours_and_the_need_that_would_do():
    # 80 m³ a day at 51.2 m³/h take 1.5625 h. Six such runs fit into 10 h, and 6 m³/h needs nine of them.
    flow, hours, need = obstacles(
        brief(
            [field(PLOT, lateral=COMPENSATING | {"spacing_m": 0.25})],
            supply={"max_flow_m3_per_h": 6, "hours_per_day": 10},
        )
    )
    assert (flow.cause, flow.field, hours.field) == ("water", "source.max_flow_m3_per_h", "source.hours_per_day")
    assert 51.2 / 6 <= flow.value <= 1.08 * 51.2 / 6
    assert hours.value == pytest.approx(9 * 1.5625, abs=0.1)
    assert need.value == pytest.approx(5 * 10 / (9 * 1.5625), rel=0.02)
    assert "80\xa0m³ a day" in flow.message


def test_too_few_hours_names_those_of_one_run():
    found, need = obstacles(brief([field(PLOT, lateral=COMPENSATING)], supply={"hours_per_day": 2}))
    assert need.value == pytest.approx(2 * 1.6, rel=0.02)
    assert "3.12\xa0h" in found.message
    assert (found.cause, found.value) == ("hours", 3.2)  # 5 mm at 1.6 mm/h


def test_ground_that_is_too_steep_names_the_criterion_to_ease():
    limits = {"max_flow_variation_percent": 5, "min_pressure_kpa": 90}
    (found,) = obstacles(brief([field(PLOT)], ground=plane(0.1, 0.12), criteria=limits))
    assert (found.cause, found.field) == ("steep", "criteria.max_flow_variation_percent")
    assert found.remedy.changes["criteria"]["max_flow_variation_percent"] == found.value > 5


@pytest.mark.parametrize(
    ("more", "cause", "has_remedy"),
    [
        ({"supply": {"pump": None}}, "head", True),
        ({"supply": {"pump": pump(8, 30)}}, "pump", True),
        ({"supply": {"pump": pump(30, 1)}}, "pump", True),
        ({"criteria": {"min_eu_percent": 97}}, "criteria", True),  # a CV of 3% leaves 96.2%
        ({"blocks": [MINE | {"locked": "all", "set_pressure_kpa": 60}]}, "locks", True),
        ({"keep_out": [outline(box(-20, -20, 5, 5))]}, "route", False),
        ({"design": {"candidates": [it | {"rated_pressure_kpa": 60} for it in farms.CANDIDATES]}}, "pipe", False),
    ],
)
def test_other_causes_are_told_apart(more, cause, has_remedy):
    found = obstacles(brief([field(PLOT)], **more))[0]
    assert (found.cause, found.remedy is not None) == (cause, has_remedy)


@pytest.mark.parametrize("lateral", [farms.LATERAL, COMPENSATING])
def test_a_mean_flow_that_the_emitters_cannot_be_set_for_is_to_blame(lateral):
    flow = 1.2 if lateral is farms.LATERAL else 2.5  # at 36 kPa where 90 are wanted, and over the rated 1.6 L/h
    (found,) = obstacles(brief([field(PLOT, lateral=lateral, mean_flow_lph=flow)]))
    assert (found.cause, found.field) == ("criteria", "fields.0.mean_flow_lph")
    assert "mean_flow_lph" not in found.remedy.changes["fields"][0]


@pytest.mark.parametrize("seed", [2, 14, 28])
def test_gardens_of_short_rows_are_fed(seed):
    assert solved(designed(random_brief(seed, size_m=25)).farm).verdict.passes


@pytest.mark.parametrize(
    ("request_", "at"),
    [
        (brief([]), "fields"),
        (brief([field(PLOT)], source=None), "source"),
        (brief([field(PLOT, headland_m=60)]), "fields.0.outline"),
        (brief([field(box(0, 0, 3000, 3000))]), "fields"),
        (brief([field(PLOT)], blocks=[block("Far", (500, 0), (600, 0), locked="both")]), "blocks.0.locked"),
    ],
)
def test_what_cannot_be_searched_is_refused_at_once(request_, at):
    with pytest.raises(Refusal) as caught:
        service.check(FarmDesignRequest.model_validate(request_), NoPumps(None), Voice())
    assert caught.value.faults[0].field == at


def test_the_kernels_that_are_compiled_ahead_are_those_that_a_search_uses():
    readying.compile_search()
    designed(brief([field(box(10, 10, 60, 40))]))
    kernels = annealing.anneal, covering.cover, geometry.sight_lines, starting.take
    assert [len(each.signatures) for each in kernels] == [1] * 4
    assert readying.is_compiled()
