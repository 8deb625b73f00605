"""Backpressure: on hard laterals, for one emitter, and in uneven soil."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from app import engine
from app.engine.emitters.buried import backpressure_for_flow, largest_buried_flow
from app.engine.pipes.criteria import passes
from tests.engine.reference import LPH, emitter_flow, obeys_emitter_law
from tests.engine.samples import dripline, random_sample

YOLO = engine.PhilipBackpressure(ks_m_per_s=1.78 / 360_000, gardner_alpha_per_m=2.8, cavity_radius_m=0.0046)


def backpressure(model, flow):
    if isinstance(model, engine.FixedBackpressure):
        return model.head_m
    alpha, radius = model.gardner_alpha_per_m, model.cavity_radius_m
    return max((2 - alpha * radius) / (8 * math.pi * model.ks_m_per_s * radius) * flow - 1 / alpha, 0)


def buried_sample(seed, **options):
    """In a soil that would take from a hundredth to thirty times the inlet head at the emitter's free flow."""
    sample, rng = random_sample(seed, **options), random.Random(-seed)
    share, flow = 10 ** rng.uniform(-2, 1.5), sample.lateral.emitter.k * sample.inlet_head**sample.lateral.emitter.x
    ks = flow / (4 * math.pi * 0.005 * share * sample.inlet_head)
    model = engine.PhilipBackpressure(ks_m_per_s=ks, gardner_alpha_per_m=rng.uniform(1, 40), cavity_radius_m=0.005)
    model = engine.FixedBackpressure(sample.inlet_head * rng.uniform(0, 0.7)) if seed % 4 == 0 else model
    return replace(sample, lateral=replace(sample.lateral, backpressure=model))


def test_every_outlet_obeys_both_its_emitter_and_its_soil():
    pressed = 0
    for seed in range(250):
        sample = buried_sample(seed, most=120)
        solution, lateral = sample.solve(), sample.lateral
        backs = [backpressure(lateral.backpressure, flow) for flow in solution.flow_m3_per_s]
        assert solution.backpressure_m == pytest.approx(backs, rel=1e-9, abs=1e-9), seed
        for head, back, flow in zip(solution.head_m, backs, solution.flow_m3_per_s, strict=True):
            assert obeys_emitter_law(lateral.emitter, head - back, flow), seed
        assert solution.inlet_flow_m3_per_s == pytest.approx(solution.flow_m3_per_s.sum())
        assert sample.solve(1.05 * sample.inlet_head).inlet_flow_m3_per_s >= solution.inlet_flow_m3_per_s * (1 - 1e-9)
        pressed += max(backs) > 0.3 * sample.inlet_head
    assert pressed > 50


@pytest.mark.parametrize("seed", range(12))
def test_the_longest_buried_lateral_is_that_found_by_trying_every_count(seed):
    sample = buried_sample(seed + 1000, most=80, stretches=(3,), reliefs=(0.1,))
    lateral = replace(sample.lateral, emitter=replace(sample.lateral.emitter, closing_head_m=0))
    criteria = engine.Criteria(max_flow_variation=0.08, min_cuc=0.98, within_ratings=seed % 2 == 0)
    given = engine.InletHead(sample.inlet_head)
    failing = (n for n in range(1, sample.count + 1) if not passes(engine.solve_lateral(lateral, n, given), criteria))
    found = engine.longest_lateral(lateral, sample.inlet_head, criteria, up_to=sample.count)
    assert found.outlet_count == next(failing, sample.count + 1) - 1


def test_backpressure_can_push_a_compensating_emitter_out_of_its_range():
    surface = dripline(x=0, lph=4, compensating_from_m=7)
    for lateral, pushed in (surface, False), (replace(surface, backpressure=YOLO), True):
        solution = engine.solve_lateral(lateral, 20, engine.InletHead(9))
        alone = engine.buried_flow(lateral.emitter, 9, lateral.backpressure or engine.FixedBackpressure(0))
        for notices in solution.notices, alone.notices:
            assert ("backpressure_below_range" in {notice.code for notice in notices}) == pushed
        assert passes(solution, engine.Criteria(within_ratings=True)) != pushed


def test_one_emitter_and_the_ways_back_from_its_flow():
    emitter = dripline(lph=4).emitter
    found = engine.buried_flow(emitter, 10, YOLO)
    flow = brentq(lambda q: emitter_flow(emitter, 10 - backpressure(YOLO, q)) - q, 0, 4 * LPH, xtol=1e-20)
    assert found.flow_m3_per_s == pytest.approx(flow, rel=1e-9)
    assert backpressure_for_flow(emitter, 10, flow) == pytest.approx(found.backpressure_m)
    assert engine.cavity_radius(YOLO.ks_m_per_s, 2.8, flow, found.backpressure_m) == pytest.approx(0.0046)


def test_the_largest_emitter_drops_by_just_what_is_allowed():
    emitter = dripline(lph=4).emitter
    free = largest_buried_flow(emitter, 10, YOLO, 0.95 * 4 * LPH) / 0.95
    assert engine.buried_flow(dripline(lph=free / LPH).emitter, 10, YOLO).flow_m3_per_s == pytest.approx(0.95 * free)


@pytest.mark.parametrize(("alpha", "n"), [(14.5, 2.68), (3.6, 1.56), (0.8, 1.09), (0.01, 10)])
def test_gardners_alpha_is_ks_over_the_integral_of_k(alpha, n):
    def relative_k(log_h):
        saturation = (1 + (alpha * math.exp(log_h)) ** n) ** (1 / n - 1)
        return math.exp(log_h) * saturation**0.5 * (1 - (1 - saturation ** (n / (n - 1))) ** (1 - 1 / n)) ** 2

    soil = engine.Soil(theta_r=0.05, theta_s=0.4, alpha_per_m=alpha, n=n, ks_m_per_s=1e-6)
    integral = quad(relative_k, -25, 15, points=[-math.log(alpha)], limit=200)[0]
    assert soil.gardner_alpha_per_m == pytest.approx(1 / integral, rel=1e-5)


def level_line(**changes):
    """So wide that the pipe loses nothing."""
    return engine.solve_lateral(dripline(bore_m=0.5, **changes), 400, engine.InletHead(10))


def test_draws_with_nothing_uneven_repeat_the_lateral():
    nominal = engine.solve_lateral(dripline(backpressure=YOLO), 150, engine.InletHead(10))
    draws = engine.draw_laterals(nominal, engine.Criteria(max_flow_variation=0.5), 3)
    assert (list(draws.cuc), draws.passes) == ([nominal.uniformity.cuc] * 3, 3)


def test_manufacturing_alone_gives_the_uniformity_of_a_normal_distribution():
    draws = engine.draw_laterals(level_line(cv=0.05), engine.Criteria(max_flow_cv=0.05, min_eu=1 - 1.271 * 0.05), 400)
    assert draws.cv.mean() == pytest.approx(0.05, rel=0.01)
    assert draws.cuc.mean() == pytest.approx(1 - 0.05 * math.sqrt(2 / math.pi), abs=5e-4)
    assert [each / 400 for each in draws.passes_by_criterion.values()] == pytest.approx([0.5, 0.5], abs=0.08)
    in_fours = engine.Criteria(min_eu=1 - 1.271 * 0.05 / 2)
    assert engine.draw_laterals(level_line(cv=0.05, emitters_per_plant=4), in_fours, 400).passes == pytest.approx(
        200, abs=35
    )


def test_uneven_soil_gives_the_ks_asked_for_and_repeats_with_its_seed():
    nominal = level_line(lph=4, backpressure=YOLO)
    draws, again, other = (engine.draw_laterals(nominal, engine.Criteria(), 60, seed, 0.4, 3.0) for seed in (1, 1, 2))
    assert np.array_equal(draws.flows, again.flows)
    assert not np.array_equal(draws.flows, other.flows)
    backs = 10 - 10 * (draws.flows / (4 * LPH)) ** 2
    logs = np.log(YOLO.resistance * draws.flows / (backs + 1 / 2.8))  # of each Ks over the median
    assert (logs.mean(), logs.std()) == pytest.approx((0, math.sqrt(math.log(1.16))), abs=0.02)
    a_metre_on = np.flatnonzero(np.diff(draws.traced) == 2)
    correlation = np.corrcoef(logs[:, a_metre_on].ravel(), logs[:, a_metre_on + 1].ravel())[0, 1]
    assert correlation == pytest.approx(math.exp(-1 / 3), abs=0.03)
