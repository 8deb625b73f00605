"""Shifts solved by the engine, and what is read from them."""

from dataclasses import replace

import numpy as np
import pytest

from app import engine
from app.engine.blocks.block import BlockLayout
from app.engine.checkpoints import watched_by
from app.engine.emitters.tabulated import tabulated_flow
from app.engine.systems.air import air_valves
from app.engine.systems.draws import BlockDraw, Demand, solve_blocks
from app.engine.systems.grouping import groupings
from app.engine.systems.pump import Curve, Pump
from app.engine.systems.solving import solve_system
from app.engine.systems.surge import PVC_MODULUS_PA, wave_speed
from app.engine.systems.system import Main, Section, Shift, Size, Source, System, Valve
from tests.engine.samples import dripline
from tests.engine.system_samples import any_system, assert_balanced

# The last ones have a block at a corner of its curve.
SEEDS = [*range(200), 1357, 4726, 6352, 8490, 10106, 13493, 20471, 22810, 38030]


def line(levels, lengths=None, source=None, valves=()):
    mains = tuple(
        Main(id=f"P{at}", upstream=at, downstream=at + 1, sections=(Section(Size(inner_diameter_m=0.1), length),))
        for at, length in enumerate(lengths or [100] * (len(levels) - 1))
    )
    shifts = (Shift("1", tuple(range(len(valves)))),)
    source = source or Source(node=0, head_m=0)
    return System(source=source, elevations_m=tuple(levels), mains=mains, valves=valves, shifts=shifts)


def a_block(rows=10):
    manifold = engine.Manifold(pipe=engine.Pipe(inner_diameter_m=0.1), spacing_m=1, terrain=engine.Slope(0.02))
    return BlockDraw(BlockLayout(engine.Block(lateral=dripline(), manifold=manifold, right_counts=(200,) * rows)))


def test_it_converges_on_anything_and_balances():
    states = []
    for seed in SEEDS:
        for solution in solve_system(any_system(seed)):
            assert_balanced(solution)
            states += solution.valves
    assert sum(each.is_starved for each in states) > 50
    assert sum(each.valve.set_head_m is not None and not each.flow_m3_per_s for each in states) > 50
    assert sum(bool(each.block and 0 < each.block.dry_outlets < each.block.outlet_count) for each in states) > 20


def test_many_valves_can_share_one_block():
    shared, count = a_block(1), 150
    shared.room = 2 * count
    settings = [None if at % 2 else 5 + at / 10 for at in range(count)]
    valves = tuple(Valve(id="", node=at + 1, feeds=shared, set_head_m=each) for at, each in enumerate(settings))
    system = line(np.linspace(0, 9, count + 1), [5] * count, Source(node=0, head_m=32), valves)
    (solution,) = solve_system(system)
    assert_balanced(solution)
    assert 0 < sum(each.is_starved for each in solution.valves) < count / 2


def test_the_head_is_all_accounted_for():
    for seed in range(30):
        for solution in solve_system(any_system(seed)):
            budget = solution.budget(solution.weakest, solution.system.source.head_m)
            assert sum(budget) == pytest.approx(solution.duty.head_m if solution.duty else 0, abs=1e-4)


def test_a_pump_with_a_hump_does_not_start_against_more_than_its_shut_off_head():
    pump = Pump(head=Curve((0.0, 0.005, 0.01), (20.0, 21.0, 10.0)))
    valves = (Valve(id="V", node=1, feeds=Demand(0.005)),)
    flows = [
        solve_system(line([0, top], source=Source(node=0, head_m=0, pump=pump), valves=valves))[0] for top in (19, 20.2)
    ]
    assert [each.flow_m3_per_s for each in flows] == pytest.approx([0.005, 0])


def test_a_blocks_slope_is_that_of_its_flow():
    network = a_block().layout.network
    lower, higher = (network.inlet_flow(network.solve(head)) for head in (9.999, 10.001))
    assert network.solve(10.0, with_gain=True).gain == pytest.approx((higher - lower) / 0.002, rel=1e-4)


def test_a_tabulated_flow_passes_through_its_knots_and_never_falls():
    knots = np.array([[1, 2, 2.5, 9, np.inf], [0, 3, 3.01, 8, np.inf], [0, 50, 0, 0.2, np.inf]], dtype=float)
    flows = [tabulated_flow(knots, head, 1e-6)[0] for head in np.linspace(0, 20, 2001)]
    assert np.diff(flows).min() >= -1e-12
    assert [flows[at] for at in (100, 200, 250, 900)] == pytest.approx([0, 3, 3.01, 8])


def test_blocks_on_several_threads_give_their_own_answers_and_can_be_stopped():
    blocks = [a_block(rows) for rows in range(10, 16)]
    for each, found in zip(blocks, solve_blocks((each, 12.0) for each in blocks), strict=True):
        assert (
            found.inlet_flow_m3_per_s == engine.solve_block(each.layout.block, engine.InletHead(12)).inlet_flow_m3_per_s
        )

    def stop_at_a_solve(size):
        if size < 5000:
            raise KeyboardInterrupt

    with watched_by(stop_at_a_solve), pytest.raises(KeyboardInterrupt):
        solve_blocks((each, float(head)) for each in blocks for head in range(1, 30))


def test_the_surge_of_moser_and_folkmans_example():
    """DR 18 PVC: 1,311 ft/s, and 122 psi for 7 ft/s, as given by the notes on the farm's methods."""
    speed = wave_speed(16, PVC_MODULUS_PA)
    assert speed / 0.3048 == pytest.approx(1311, rel=0.003)
    assert speed * 7 * 0.3048 / 6.894757 == pytest.approx(122, rel=0.015)


@pytest.mark.parametrize(
    ("levels", "lengths", "expected"),
    [
        ([0, 5, 9, 2, 4], None, [("high_point", 2), ("line_end", 4)]),
        ([0, 5, 5, 2], None, [("high_point", 2), ("line_end", 3)]),
        ([9, 9, 5], None, [("line_end", 2)]),
        ([30, 28, 10, 5], None, [("steeper_fall", 1), ("line_end", 3)]),
        ([0, 1], [1200], [("long_run", 400), ("long_run", 800), ("line_end", 1)]),
        ([0, 1, 2], [450, 150], [("long_run", 1), ("line_end", 2)]),
    ],
)
def test_air_valves(levels, lengths, expected):
    first, *found = air_valves(line(levels, lengths), 500)
    assert first[:2] == ("source", 0)
    assert [(each.reason, each.distance_m if each.node is None else each.node) for each in found] == expected


def test_no_air_valve_is_further_than_its_spacing_from_the_last():
    rng = np.random.default_rng(1)
    for _ in range(50):
        lengths = rng.uniform(10, 900, 6)
        starts, system = np.cumsum([0, *lengths]), line(rng.uniform(0, 9, 7), list(lengths))
        places = [
            starts[it.main] + it.distance_m if it.node is None else starts[it.node] for it in air_valves(system, 500)
        ]
        assert 0 < min(np.diff(places)) <= max(np.diff(places)) <= 500 + 1e-6


def test_groups_hold_every_valve_once_within_the_source():
    rng = np.random.default_rng(2)
    for _ in range(30):
        flows = rng.uniform(1, 10, count := rng.integers(1, 30))
        ways = groupings(flows, rng.uniform(0, 40, count), range(count), None, 25)
        assert ways
        for groups in ways:
            assert sorted(index for each in groups for index in each) == list(range(count))
            assert max(flows[list(each)].sum() for each in groups) <= 25
            assert len(groups) <= np.ceil(flows.sum() / 25) + 1


def test_one_way_keeps_like_heads_together_and_another_neighbours_apart():
    ways = groupings(np.ones(4), np.array([30.0, 31, 10, 11]), range(4), 2, np.inf)
    assert ways[:2] == [((0, 1), (2, 3)), ((0, 2), (1, 3))]


def test_a_worn_or_slowed_pump():
    pump = Pump(head=Curve((0.0, 0.01, 0.02), (40.0, 36.0, 24.0)))
    assert replace(pump, worn=0.1).head_at(0.01) == pytest.approx(32.4)
    assert pump.slowed_to(0.005, 9.0).speed == pytest.approx(0.5)
    assert pump.slowed_to(0.015, 1.0).speed == pytest.approx(0.75)  # or the flow would be past its curve
    assert pump.slowed_to(0.01, 50.0).speed == 1
