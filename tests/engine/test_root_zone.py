"""Field capacity, and an irrigation with roots in it."""

from dataclasses import replace

import pytest
from scipy.optimize import brentq

from app import engine
from app.engine.crops.root_zone import Watering, available_water, fate_of, field_capacity, table_share
from app.engine.soil.irrigation import Roots
from tests.support.soils import SOILS

DAY = 86_400
SANDY = Watering(
    soil=SOILS["sand"],
    depletion=0.4,
    root_depth_m=0.3,
    use_m3_per_s=2.16e-3 / DAY,
    flow_m3_per_s=1.6 / 3.6e6,
    depth_m=0,
    spacing_m=0.3,
    lateral_spacing_m=1.2,
    run_s=5400,
    interval_s=DAY,
    span_s=72_000,
)


@pytest.mark.parametrize("name", SOILS)
def test_at_field_capacity_a_soil_drains_a_tenth_of_a_millimetre_a_day(name):
    soil = SOILS[name]
    suction = brentq(lambda each: soil.water_content(each) - field_capacity(soil), 0, 200)
    assert soil.conductivity(suction) * DAY == pytest.approx(1e-4, rel=1e-5)
    assert 0.02 < available_water(soil) < 0.21


def test_the_table_s_share_of_a_strip_and_of_separate_bulbs():
    assert table_share(SOILS["loam"], 0.75, 0.5, 3) == pytest.approx(0.3)
    assert table_share(SOILS["loam"], 0.75, 1.44, 3) == pytest.approx(0.15)
    assert table_share(SOILS["loam"], 0.75, 0.3, 0.6) == 1


@pytest.mark.parametrize("geometry", ["point", "line"])
def test_roots_drink_the_crop_s_use_while_there_is_water_and_no_more_than_was_added(geometry):
    loam = replace(replace(SANDY, soil=SOILS["loam"], root_depth_m=1).irrigation(), geometry=geometry)
    half = engine.simulate_wetting(replace(loam, duration_s=DAY / 2), fineness=0.6)
    assert half.taken_share == pytest.approx(1.08 / 2.4, rel=0.005)
    assert half.gained_by_row.sum() == pytest.approx(1 - 1.08 / 2.4, rel=0.005)
    assert 0.97 < engine.simulate_wetting(replace(loam, duration_s=5 * DAY), fineness=0.6).taken_share < 1.001


def test_roots_that_drink_nothing_change_nothing():
    bare, idle = (
        engine.simulate_wetting(replace(SANDY.irrigation(), roots=each), fineness=0.6) for each in (None, Roots(0.3, 0))
    )
    assert idle.share_below(0.3) == bare.share_below(0.3) > fate_of(SANDY).lost_share + 0.1


def test_the_check_s_grid_is_fine_enough():
    coarse, fine = fate_of(SANDY), fate_of(SANDY, 1.2)
    assert coarse.lost_share == pytest.approx(fine.lost_share, abs=0.005)
    assert coarse.wetted_share == pytest.approx(fine.wetted_share, rel=0.03)
