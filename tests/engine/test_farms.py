"""The geometry under a farm, against shapely and SciPy."""

import math

import numpy as np
import pytest
import shapely
from scipy.interpolate import LinearNDInterpolator, RegularGridInterpolator

from app.engine.blocks.drawn import Path
from app.engine.farms.depths import Watered, evenness
from app.engine.farms.joints import join
from app.engine.farms.rows import cut_rows, rings_of
from app.engine.farms.surface import Grid, through
from app.engine.farms.takeoffs import Header, share_rows
from app.engine.statistics.uniformity import uniformity


def path(*points):
    return Path(np.array(points, dtype=float))


def rows_of(shape, bearing=0.0, spacing=2.0, **more):
    return cut_rows(rings_of(shape), shapely.get_coordinates(shape), bearing, spacing, **more)


def blob(rng):
    angles = np.sort(rng.uniform(0, 2 * math.pi, 14))
    star = shapely.Polygon(rng.uniform(30, 100, (14, 1)) * np.column_stack((np.cos(angles), np.sin(angles))))
    return shapely.make_valid(star, method="structure").difference(shapely.Point(rng.uniform(-20, 20, 2)).buffer(12))


@pytest.mark.parametrize("seed", range(20))
def test_every_metre_of_row_is_fed_once_or_said_to_be_unfed(seed):
    rng = np.random.default_rng(seed)
    rows = rows_of(shape := blob(rng), rng.uniform(0, 7), 3.0)
    every = np.arange(rows.count)
    lines = shapely.linestrings(np.stack([rows.places(every, np.full(rows.count, end)) for end in (-500, 500)], axis=1))
    lengths = shapely.length(shapely.get_parts(shapely.intersection(lines, shape)))
    assert rows.length_m == pytest.approx(lengths[lengths >= 1].sum())

    reaches = [0.0, 25.0, math.inf, math.inf]
    headers = [Header(Path(rng.uniform(-110, 110, (3, 2))), tuple(rng.choice(reaches, 2))) for _ in range(4)]
    taken, unfed = share_rows(rows, headers, 5.0)
    laid = list(unfed.reshape(-1, 2, 2))
    for header, each in zip(headers, taken, strict=True):
        assert (np.diff(each.rows_m) >= 0).all()
        assert (each.leads_m <= 5).all()
        assert ((each.leads_m + each.lengths_m) * (each.lengths_m > 0) <= np.array(header.reach_m) + 1e-9).all()
        for start, heading, leads, lengths in zip(header.path.at(each.rows_m), *each[1:], strict=True):
            sides = zip((1, -1), leads, lengths, strict=True)
            laid += [start + sign * heading * [[lead], [lead + length]] for sign, lead, length in sides if length]
    laid = shapely.linestrings(laid)
    assert shapely.covers(shape.buffer(0.06), laid).all()
    assert rows.length_m - 0.3 * len(rows.rows) < shapely.length(laid).sum() < rows.length_m + 0.1  # of twins
    once = shapely.union_all(shapely.buffer(laid, 0.5, cap_style="flat")).area
    assert once == pytest.approx(shapely.length(laid).sum(), rel=1e-3)


def test_a_row_through_a_corner_keeps_its_ends_paired():
    rows = rows_of(shapely.Polygon([(0, 0), (5, -9), (10, 0), (10, 20), (5, 11), (0, 20)]), offset_m=1)
    assert (rows.ends_m - rows.starts_m).tolist() == pytest.approx([20] * 5)


def test_the_right_is_as_one_looks_along_the_manifold():
    (east, west), _ = zip(
        *(
            share_rows(rows_of(shapely.box(0, 0, 4, 50)), [Header(path(*ends))], 5)
            for ends in ([(0, 10), (4, 10)], [(4, 10), (0, 10)])
        ),
        strict=True,
    )
    assert east[0].lengths_m.tolist() == [[10, 40]] * 2
    assert west[0].lengths_m.tolist() == [[40, 10]] * 2


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ((math.inf, math.inf), (math.inf, math.inf), [[20, 25], [25, 30]]),
        ((math.inf, 10), (math.inf, math.inf), [[20, 10], [40, 30]]),
        ((math.inf, math.inf), (0, math.inf), [[20, 50], [0, 30]]),
        ((5, 10), (10, 5), [[5, 10], [10, 5]]),
    ],
)
def test_two_manifolds_part_a_row_halfway_or_where_a_reach_ends(first, second, expected):
    headers = Header(path((0, 20), (2, 20)), first), Header(path((0, 70), (2, 70)), second)
    taken, unfed = share_rows(rows_of(shapely.box(0, 0, 2, 100)), headers, 5)
    assert [each.lengths_m[0].tolist() for each in taken] == expected
    assert (unfed[:, 3] - unfed[:, 1]).sum() == 100 - np.sum(expected)


def test_manifolds_back_to_back_each_take_their_side_and_a_split_on_a_row_feeds_it_once():
    rows, line = rows_of(shapely.box(0, 0, 6, 100)), path((0, 40), (6, 40))
    for headers in (
        [Header(line, (0, math.inf)), Header(line, (math.inf, 0))],
        [Header(line, (math.inf, 0)), Header(line, (0, math.inf))],
    ):
        taken, unfed = share_rows(rows, headers, 5)
        assert (sorted(each.lengths_m.sum() for each in taken), len(unfed)) == ([120, 180], 0)
    taken, _ = share_rows(rows, [Header(path((0, 40), (3, 40))), Header(path((3, 40), (6, 40)))], 5)
    assert [each.lengths_m.sum(axis=1).tolist() for each in taken] == [[100, 100], [100]]


def test_triangles_agree_with_scipy_far_from_the_origin_and_run_on_beyond_their_edge():
    rng = np.random.default_rng(1)
    points, places = rng.uniform(0, 300, (3000, 3)) * [1, 1, 0.05], rng.uniform(30, 270, (2000, 2))
    expected, far = LinearNDInterpolator(points[:, :2], points[:, 2])(places), np.array([40_000.0, -30_000, 0])
    assert through(points + far).elevation(places + far[:2]) == pytest.approx(expected, abs=1e-6)
    lattice = np.array([(x, y, 5 + 0.02 * x - 0.01 * y) for x in range(0, 101, 10) for y in range(0, 101, 10)])
    places = np.array([[50.0, 50], [10, 0], [130, 140], [-20, 35]])
    assert through(lattice).elevation(places) == pytest.approx(5 + places @ [0.02, -0.01])
    assert through(lattice).doubts(places)[0] == pytest.approx([0, 0, 50, 20])


def test_one_height_is_level_and_heights_on_a_line_say_nothing_across_it():
    places = np.array([[50.0, 80], [150, -40]])
    assert through(np.array([[3.0, 4, 7]])).elevation(places).tolist() == [7, 7]
    track = through(np.array([[0, 0.0, 10], [50, 0.1, 11.3], [100, 0, 12]]))
    assert track.elevation(places) == pytest.approx([11.3, 13], abs=0.01)


def test_a_grid_agrees_with_scipy_and_tells_of_its_gaps():
    rng = np.random.default_rng(2)
    levels, places = rng.uniform(0, 9, (8, 12)), rng.uniform(0, 1, (500, 2)) * [55, 70] + [100, 200]
    cells = np.array([(x, y) for x in (0.0, 5, 11) for y in (0, 3, 7)])
    axes = 200 + 10 * np.arange(8), 100 + 5 * np.arange(12)
    expected = RegularGridInterpolator(axes, levels)(places[:, ::-1])
    assert Grid(levels, cells, cells * [5, 10] + [100, 200]).elevation(places) == pytest.approx(expected)
    levels[:, 6:] = np.nan
    grid = Grid(levels, cells, cells * [5, 10] + [100, 200])
    assert grid.elevation(np.array([[150.0, 230]])) == pytest.approx(levels[3, 5])
    assert grid.doubts(np.array([[110.0, 230], [150, 230], [90, 230]]))[0] == pytest.approx([0, 25, 10])


def joined(mains, valves):
    return join([path(*each) for each in mains], [[]] * len(mains), np.zeros(2), np.array(valves, float).reshape(-1, 2))


def test_mains_join_at_tees_and_valves_but_not_where_they_cross():
    mains = [(0.4, 0), (100, 0)], [(40, 50), (40, 0.6)], [(70, -20), (70, 20)]
    found = joined(mains, [(40, 50), (20, 0.5), (70, 20), (100, 1.5)])
    assert [each is not None for each in found.valve_nodes] == [True, True, False, False]
    spans = [(each.main, round(each.from_m, 1), round(each.to_m, 1)) for each in found.stretches]
    assert (spans, found.loops) == ([(0, 0, 19.6), (0, 19.6, 39.6), (0, 39.6, 99.6), (1, 0, 49.4)], [])


def test_the_last_main_of_a_loop_is_the_one_that_is_broken():
    found = joined([[(0, 0), (50, 0)], [(0, 0), (0, 50)], [(0, 50), (50, 0)]], [(50, 0)])
    assert ([each.main for each in found.stretches], [each.main for each in found.loops]) == ([0, 1], [2])


def test_three_mains_that_meet_untidily_make_no_loop():
    found = joined([[(0, 0), (100, 0)], [(50, 0.3), (50, 40)], [(50.6, -0.3), (50, -40)]], [(50, 40), (50, -40)])
    assert (None in found.valve_nodes, found.loops) == (False, [])


def test_evenness_in_bins_is_that_of_sorting():
    flows = np.random.default_rng(3).normal(4, 0.5, 20_000)
    exact = uniformity(np.concatenate((flows[:5000], flows[:5000], flows[5000:])))
    found = evenness([Watered(flows[:5000], 0.25, 2), Watered(10 * flows[5000:], 0.025, 1)])
    assert found == pytest.approx((exact.cuc, exact.du), abs=1e-6)
