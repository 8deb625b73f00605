"""A lateral solved many times over, with uneven emitters in uneven soil. Everything is in SI."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats, kernel
from app.engine.pipes.criteria import Criteria, check_figures, figures_of
from app.engine.pipes.solution import LateralSolution
from app.engine.statistics.uniformity import uniformity

_LEAST_SHARE_OF_K = 0.01
_MOST_TRACED_OUTLETS = 200
_OUTLETS_PER_DRAW = 200  # what judging a draw costs, however short the lateral


@dataclass(frozen=True)
class Draws:
    """One value per draw, and in `flows` one row, for the `traced` outlets. Uniformities are fractions."""

    flow_variation: Floats
    cuc: Floats
    du: Floats
    cv: Floats
    inlet_flow_m3_per_s: Floats
    max_backpressure_m: Floats
    traced: list[int]
    flows: Floats
    passes: int
    passes_by_criterion: dict[str, int]


@kernel
def _correlated(noise: Floats, neighbours: float) -> Floats:
    for i in range(1, len(noise)):
        noise[i] = neighbours * noise[i - 1] + math.sqrt(1 - neighbours**2) * noise[i]
    return noise


def _log_normal_field(random: np.random.Generator, count: int, cv: float, neighbours: float) -> Floats:
    """Factors with a median of 1, whose logs have this correlation from each to the next."""
    noise = random.standard_normal(count)
    return np.exp(math.sqrt(math.log1p(cv**2)) * _correlated(noise, neighbours))


def _per_plant(emitters_per_plant: float, outlet_count: int) -> Callable[[Floats], Floats]:
    size = min(round(emitters_per_plant), outlet_count)
    return lambda flows: flows[: len(flows) // size * size].reshape(-1, size).sum(axis=1)


def draw_laterals(
    nominal: LateralSolution,
    criteria: Criteria,
    draws: int,
    seed: int = 0,
    ks_cv: float = 0.0,
    correlation_length_m: float = 0.0,
) -> Draws:
    """Each outlet's k is normal with the emitter's CV, and its Ks log-normal with the lateral's Ks as the median.

    The inlet head stays that of `nominal`. A draw's flows already hold the manufacturing scatter, so its total CV is
    their plain CV, and its EU is the DU of what whole plants get.
    """
    layout, lateral, count = nominal.layout, nominal.lateral, nominal.outlet_count
    checkpoint(draws * (count + _OUTLETS_PER_DRAW) // 4)  # a draw keeps nothing, so only its time counts
    network, nodes = layout.network(count), layout.outlets[:count]
    tree = network.tree
    # Two streams, so that changing the soil leaves the same emitters, and the other way round.
    making, ground = np.random.default_rng(seed).spawn(2)
    neighbours = math.exp(-lateral.spacing_m / correlation_length_m) if correlation_length_m else 0.0
    per_plant = _per_plant(lateral.emitters_per_plant, count)
    traced = np.unique(np.linspace(0, count - 1, _MOST_TRACED_OUTLETS).round().astype(int))
    rows, flows = np.empty((6, draws)), np.empty((draws, len(traced)))
    failures: Counter[str] = Counter()
    passes = 0
    for draw in range(draws):
        outlet_k, resistance = tree.outlet_k.copy(), tree.soil_resistance.copy()
        outlet_k[nodes] *= np.maximum(1 + lateral.emitter.cv * making.standard_normal(count), _LEAST_SHARE_OF_K)
        if len(resistance):
            resistance[nodes] /= _log_normal_field(ground, count, ks_cv, neighbours)
        drawn = replace(network, tree=tree._replace(outlet_k=outlet_k, soil_resistance=resistance))
        solution = LateralSolution(layout, drawn.solve(nominal.inlet_head_m), count)
        even, outlets = solution.uniformity, solution.flow_m3_per_s
        eu = uniformity(per_plant(outlets)).du if lateral.emitters_per_plant >= 1.5 else even.du
        checks = check_figures(figures_of(solution)._replace(eu=eu, flow_cv=even.hydraulic_cv), criteria, solution)
        failures.update({check.criterion: int(not check.passes) for check in checks})
        passes += all(check.passes for check in checks)
        shares = (np.nan if each is None else each for each in (even.variation, even.cuc, even.du, even.hydraulic_cv))
        rows[:, draw] = *shares, solution.inlet_flow_m3_per_s, solution.backpressure_m.max()
        flows[draw] = outlets[traced]
    by_criterion = {name: draws - failed for name, failed in failures.items()}
    return Draws(rows[0], rows[1], rows[2], rows[3], rows[4], rows[5], traced.tolist(), flows, passes, by_criterion)
