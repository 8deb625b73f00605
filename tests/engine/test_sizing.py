"""The sizing of mains against a plain linear program that is tried at every limit of the pump's head."""

import math
import random

import numpy as np
import pytest
from scipy.optimize import linprog

from app import engine
from app.engine.systems.draws import Demand
from app.engine.systems.pump import LeastHead
from app.engine.systems.sizing import GAP, Brief, Candidate, Program
from app.engine.systems.stock import in_stock_lengths, size_mains
from app.engine.systems.system import Main, Section, Size, Source, System, Valve

LAW = engine.HazenWilliams(150)
CANDIDATES = [
    Candidate(Size(inner_diameter_m=outer * (1 - rating / 1200), rated_head_m=rating), rating * outer**2, 6.0)
    for outer in (0.16, 0.11, 0.075, 0.05)
    for rating in (40, 60, 100)
]


def brief(seed):
    rng, count = random.Random(seed), 7
    sections = [(Section(Size(inner_diameter_m=0.1), rng.uniform(60, 400)),) for _ in range(count)]
    mains = [
        Main(id="", upstream=rng.randrange(at), downstream=at, sections=sections[at], friction=LAW)
        for at in range(1, count)
    ]
    valves = [Valve(id="", node=at, feeds=Demand(0.003), needed_head_m=rng.uniform(10, 20)) for at in range(1, count)]
    flows = np.zeros((len(valves), 2))
    for at in range(len(valves)):
        flows[at, at % 2] = rng.uniform(2, 6) / 1000
    pump = LeastHead(efficiency=0.7, variable_speed=seed % 2 == 0, shut_off=1.2)
    system = System(
        source=Source(node=0, head_m=-2, pump=pump),
        elevations_m=(0.0, *(rng.uniform(-15, 15) for _ in mains)),
        mains=tuple(mains),
        valves=tuple(valves),
        shifts=(),
        least_head_m=2,
    )
    return Brief(system=system, flows=flows, max_velocity_m_per_s=2.5, head_costs=np.full(2, rng.choice([0.5, 3.0])))


def least_up_to(brief, at_rest):
    """With a row for each node's path in each shift, and no unknown but the lengths and the two heads."""
    system, wide = brief.system, len(CANDIDATES)
    carried, levels, count = system.carried(brief.flows), system.elevations_m, len(system.mains) * len(CANDIDATES)
    rows, limits, bounds = [], [], []
    for main, flows in zip(system.mains, carried, strict=True):
        for each in CANDIDATES:
            is_slow = flows.max() / (math.pi / 4 * each.size.inner_diameter_m**2) <= brief.max_velocity_m_per_s
            bears = each.size.rated_head_m + min(levels[main.upstream], levels[main.downstream]) >= at_rest - 1e-9
            bounds.append((0, None if is_slow and bears else 0))
    for at, valve in enumerate(system.valves):
        for shift in 0, 1:
            rows.append(row := np.zeros(count + 2))
            row[count + shift * system.source.pump.variable_speed] = -1
            for index in system.walk.path_to(valve.node):
                bores = (each.size.inner_diameter_m for each in CANDIDATES)
                row[index * wide : (index + 1) * wide] = [
                    engine.friction_gradient(LAW, carried[index, shift], it, 1e-6) for it in bores
                ]
            limits.append(-2 - levels[valve.node] - (valve.needed_head_m if brief.flows[at, shift] else 2))
    whole = np.hstack((np.kron(np.eye(len(system.mains)), np.ones(wide)), np.zeros((len(system.mains), 2))))
    of_heads = brief.head_costs if system.source.pump.variable_speed else [brief.head_costs.sum(), 0]
    costs = [*[each.cost_per_m for each in CANDIDATES] * len(system.mains), *of_heads]
    found = linprog(
        costs, rows, limits, whole, [each.length_m for each in system.mains], [*bounds, *[(0, (at_rest + 2) / 1.2)] * 2]
    )
    return found.fun if found.success else math.inf


@pytest.mark.parametrize("seed", range(8))
def test_no_sizes_cost_less(seed):
    asked = brief(seed)
    limits = {level + rating for level in asked.system.elevations_m for rating in (40, 60, 100)}
    least = min(least_up_to(asked, each) for each in limits)
    found = Program(asked, CANDIDATES).least(math.inf)
    assert least * (1 - 1e-6) <= found.cost <= least * (1 + GAP + 1e-4)
    assert found.bound <= least * (1 + 1e-4)
    assert least <= size_mains(asked, CANDIDATES).cost <= least * 1.02


@pytest.mark.parametrize(
    ("lengths", "expected"),
    [
        ([100.0], [100]),
        ([40.5, 59.5], [42, 58]),
        ([0.2, 99.8], [6, 94]),
        ([93.0, 7.0], [100]),
        ([31.0, 2.0, 67.0], [36, 64]),
        ([30.0, 20.0, 20.0, 30.0], [30, 24, 46]),
    ],
)
def test_a_change_of_size_only_moves_downstream(lengths, expected):
    laid = in_stock_lengths(list(zip(CANDIDATES[::3], lengths, strict=False)))
    assert [length for _, length in laid] == pytest.approx(expected)
    assert laid[0][0] is CANDIDATES[0]
