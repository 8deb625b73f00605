"""What an owner can tell with no survey: how far below the pond is, and how far apart the plants are."""

import pytest

from app.base.faults import Refusal, validated
from app.design.farms.schemas import FarmRequest
from tests.support.farms import block, box, farm, field, main, pipe, solved

FIELD, V1 = field(box(0, 0, 60, 100)), block("V1", (0, 50), (60, 50))
MAIN = main("M", (-300, 50), (0, 50), pipe=pipe(81.4), pipe_changes=[{"from_m": 120, "pipe": pipe(67.8)}])


def from_a_pond(below_m, ground=None, at=(-300, 50), **supply):
    supply = {"water_level_m": None, "water_depth_m": 0, "below_field_m": below_m} | supply
    return farm([FIELD], [V1], [MAIN], at, supply, ground=ground)


def warned(result):
    return {each.code: each.message for each in result.warnings if each.severity == "warning"}


def test_the_pump_stands_at_the_pond_and_lifts_the_drop_to_a_level_field():
    level, below = solved(from_a_pond(None)), solved(from_a_pond(25))
    assert [each.elevation_m for each in below.nodes] == pytest.approx([-25, -15, 0])  # 120 m up 300 m is 10 m of 25
    assert below.blocks[0].summary == level.blocks[0].summary
    assert below.shifts[0].pump.head_m - level.shifts[0].pump.head_m == pytest.approx(25, abs=0.05)
    assert below.shifts[0].pump.npsh_available_m > 9
    assert below.verdict.passes
    assert "fields are taken as level" in warned(below)["no_ground"]


def test_the_drop_is_from_the_surveyed_edge_and_is_doubted_where_a_survey_differs():
    def survey(west):
        return {"points": [[x, y, 800 + y / 50] for x, y in box(west, 0, 60, 100)], "resolution_m": 10}

    of_the_field = solved(from_a_pond(25, survey(0)))
    assert of_the_field.nodes[0].elevation_m == pytest.approx(801 - 25)
    assert list(warned(of_the_field)) == ["beyond_ground"]
    assert "slope evenly" in warned(of_the_field)["beyond_ground"]
    assert list(warned(solved(from_a_pond(25, survey(-300))))) == ["pump_off_ground"]


@pytest.mark.parametrize("request_", [from_a_pond(25, at=(30, 20)), from_a_pond(25, elevation_m=3)])
def test_a_drop_is_refused_within_a_field_or_beside_an_elevation(request_):
    with pytest.raises(Refusal) as refused:
        solved(validated(FarmRequest, request_))
    assert refused.value.faults[0].field == "source.below_field_m"


def test_figures_per_plant():
    """30 rows of 100 m with a plant every 4 m, two laterals with an emitter every 0.5 m, and 5 mm on 2 m by 4 m."""
    other = field(box(100, 0, 160, 100), name="B")
    planted, bare = solved(farm([FIELD | {"plant_spacing_m": 4, "laterals_per_row": 2}, other])).fields
    assert (planted.plant_count, planted.emitters_per_plant, planted.gross_l_per_plant_per_day) == (750, 16, 40)
    assert (bare.plant_count, bare.emitters_per_plant, bare.gross_l_per_plant_per_day) == (None, None, None)
