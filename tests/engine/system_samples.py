"""Seeded systems, most of them badly designed, and a check of a solution that does not use the mains' solver."""

import random

import pytest

from app import engine
from app.engine.blocks.block import BlockLayout
from app.engine.systems.draws import BlockDraw, Demand
from app.engine.systems.pump import Curve, LeastHead, Pump
from app.engine.systems.system import Main, Section, Shift, Size, Source, System, Valve, resistance_of
from app.engine.water import bore_area

LAWS = engine.SmoothPipe(), engine.HazenWilliams(140), engine.SwameeJain(1e-5), engine.Flamant()


def any_block(rng):
    x = rng.choice([0, 0, 0.05, 0.5, 0.5, 1])
    emitter = engine.Emitter(
        k=rng.uniform(2, 80) / 3.6e6 / 10**x,
        x=x,
        compensating_from_m=rng.choice([0, 0, 5]) * (x < 0.1),
        closing_head_m=rng.choice([0, 0, 0, 2]),
    )
    lateral = engine.Lateral(
        pipe=engine.Pipe(inner_diameter_m=rng.uniform(0.012, 0.03), swelling_per_m=rng.choice([0] * 7 + [0.001])),
        emitter=emitter,
        spacing_m=rng.uniform(0.5, 4),
        terrain=engine.Slope(rng.choice([0, rng.uniform(-0.1, 0.1)])),
        friction=rng.choice(LAWS),
        backpressure=rng.choice([None] * 5 + [engine.FixedBackpressure(1.0)]),
    )
    manifold = engine.Manifold(
        pipe=engine.Pipe(inner_diameter_m=rng.uniform(0.02, 0.1)),
        spacing_m=3,
        terrain=engine.Slope(rng.choice([0, rng.uniform(-0.2, 0.2)])),
    )
    counts = (rng.randint(1, 40),) * rng.randint(1, 8)
    return BlockDraw(BlockLayout(engine.Block(lateral=lateral, manifold=manifold, right_counts=counts)))


def any_pump(rng):
    top, most = rng.uniform(5, 90), rng.uniform(2, 120) / 3600
    heads = rng.choice([(1, 0.95, 0.8, 0.4), (1, 1.04, 0.9, 0.5), (1, 1, 1, 0.2)])
    flows = rng.choice([0, 0, 0.2]), 0.4, 0.7, 1
    curve = Curve(tuple(most * each for each in flows), tuple(top * each for each in heads))
    real = Pump(head=curve, count=rng.randint(1, 3), speed=rng.uniform(0.5, 1), variable_speed=rng.random() < 0.3)
    return rng.choice([None, real, real, LeastHead(efficiency=0.7, variable_speed=rng.random() < 0.5)])


def any_system(seed):
    """Starved blocks, shut regulators, demands that cannot be met and pumps that cannot lift."""
    rng = random.Random(seed)
    count, relief, pump = rng.randint(1, 9), rng.choice([0, 5, 40]), any_pump(rng)
    narrowest = 0.07 if isinstance(pump, LeastHead) or (pump and pump.variable_speed) else 0.015
    mains = tuple(
        Main(
            id=f"P{node}",
            upstream=rng.randrange(node),
            downstream=node,
            sections=tuple(
                Section(Size(inner_diameter_m=rng.uniform(narrowest, 0.15)), rng.uniform(1, 400))
                for _ in range(rng.randint(1, 2))
            ),
            friction=rng.choice(LAWS),
            loss_k=rng.choice([0, 3]),
        )
        for node in range(1, count)
    )
    blocks = [any_block(rng) for _ in range(3)]
    valves = tuple(
        Valve(
            id=f"V{index}",
            node=rng.randrange(count),
            feeds=rng.choice([*blocks, Demand(rng.uniform(0.1, 10) / 3600)]),
            resistance=resistance_of(rng.choice([None, 20, 100])),
            set_head_m=rng.choice([None, None, 0.0, rng.uniform(0, 3), rng.uniform(3, 30)]),
            needed_head_m=rng.choice([None, 10.0]),
        )
        for index in range(rng.randint(1, 8))
    )
    source = Source(node=0, head_m=rng.uniform(-5, 2 if pump else 60), pump=pump, resistance=resistance_of(80))
    every = tuple(range(len(valves)))
    return System(
        source=source,
        elevations_m=(0.0, *(rng.uniform(-relief, relief) for _ in mains)),
        mains=mains,
        valves=valves,
        shifts=(Shift("all", every), Shift("some", every[::2])),
    )


def assert_balanced(solution):
    """Marches from the source with the valves' flows, and solves each block alone at the head that it is given."""
    system, source = solution.system, solution.system.source
    flows = [0.0] * len(system.mains)
    for state in solution.valves:
        for index in system.walk.path_to(state.valve.node):
            flows[index] += state.flow_m3_per_s
    total = sum(state.flow_m3_per_s for state in solution.valves)
    assert solution.flow_m3_per_s == pytest.approx(total, rel=1e-5, abs=1e-9)
    pump = solution.pump
    added = 0.0 if pump is None else pump.head_m if isinstance(pump, LeastHead) else pump.head_at(total)
    heads = {source.node: source.head_m + added - source.resistance * total**2}
    for index in system.walk.order:
        main, loss = system.mains[index], 0.0
        for each in main.sections:
            bore = each.size.inner_diameter_m
            gradient = engine.friction_gradient(main.friction, flows[index], bore, system.viscosity_m2_per_s)
            local = main.loss_k / main.length_m * (flows[index] / bore_area(bore)) ** 2 / (2 * engine.GRAVITY)
            loss += (gradient * (1 + main.fittings_share) + local) * each.length_m
        heads[main.downstream] = heads[main.upstream] - loss
    for state in solution.valves:
        valve = state.valve
        inlet = heads[valve.node] - system.elevations_m[valve.node]
        after = inlet - valve.resistance * state.flow_m3_per_s**2
        after = after if valve.set_head_m is None else min(after, valve.set_head_m)
        assert (state.inlet_head_m, state.outlet_head_m) == pytest.approx((inlet, after), abs=1e-3)
        if state.block:
            alone = engine.solve_block(state.block.block, engine.InletHead(state.block.inlet_head_m))
            assert state.block.inlet_head_m == pytest.approx(after, abs=1e-3)
            assert state.flow_m3_per_s == pytest.approx(alone.inlet_flow_m3_per_s)
        elif abs(state.open_head_m) > 2e-3:
            assert state.flow_m3_per_s == pytest.approx(valve.feeds.flow_m3_per_s * (state.open_head_m > 0))
