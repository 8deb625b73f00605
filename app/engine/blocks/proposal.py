"""The least-cost manifold for a block, proved by the full solver, and the lowest pressure at which it passes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from app.engine.blocks.block import BlockLayout
from app.engine.blocks.manifold_search import Found, Offer, Search
from app.engine.blocks.row_tables import row_tables
from app.engine.blocks.solution import BlockSolution, solve_layout, with_manifold
from app.engine.blocks.wanted import Wanted
from app.engine.pipes.criteria import Check
from app.engine.pipes.network import MAX_INLET_HEAD_M
from app.engine.pipes.remedies import nearest_pressure
from app.engine.pipes.solution import InletHead
from app.engine.water import GRAVITY, bore_area

_MOST_SIZES = 8
_ANY_VELOCITY = 1e3
_MOST_KPA = math.floor(MAX_INLET_HEAD_M * GRAVITY)


def _highest_head(layout: BlockLayout, inlet_head_m: float) -> float:
    """In the manifold, with no loss and the valve at its top."""
    return max(inlet_head_m + float(np.ptp(np.append(layout.tree.elevation[: layout.first], 0))), 0.01)


def _ranges(offers: Sequence[Offer], layout: BlockLayout, inlet_head_m: float, margin: float) -> list[list[Offer]]:
    """By standard, narrowest first: the cheapest pipe of each size that is strong enough, and as wide as a lateral."""
    found: dict[str, dict[float, Offer]] = {}
    head, least_bore = _highest_head(layout, inlet_head_m), layout.block.lateral.pipe.inner_diameter_m
    for offer in sorted(offers, key=lambda each: each.cost_per_m):
        if (offer.pipe.rated_head_m or math.inf) * (1 - margin) >= head and offer.pipe.inner_diameter_m >= least_bore:
            found.setdefault(offer.standard, {}).setdefault(offer.size or offer.pipe.inner_diameter_m, offer)
    return [sorted(each.values(), key=lambda offer: offer.pipe.inner_diameter_m) for each in found.values()]


def _worth_trying(offers: list[Offer], flow: float, max_velocity: float) -> list[Offer]:
    """Widest first. Of many, those from two sizes above what carries the whole flow."""
    carried = [max_velocity * bore_area(offer.pipe.inner_diameter_m) for offer in offers]
    return offers[: max(int(np.searchsorted(carried, flow)) + 3, _MOST_SIZES)][::-1][:_MOST_SIZES]


def _single_pipe(layout: BlockLayout, head: float, wanted: Wanted, offer: Offer) -> Iterator[Found]:
    """Fed at each end and in the middle."""
    manifold, rows = layout.block.manifold, layout.block.rows_m
    for at in [manifold.feed_at_m] if wanted.keep_feed else [round(float(rows.mean()), 9), float(rows[-1]), 0.0]:
        solution = with_manifold(layout, replace(manifold, pipe=offer.pipe, pipe_changes=(), feed_at_m=at), head)
        yield Found(solution, offer.cost_per_m * float(rows[-1] - min(rows[0], at)), (offer,))


def _most_promising(layout: BlockLayout, head: float, wanted: Wanted, ranges: list[list[Offer]]) -> Found:
    """The widest pipe or, as friction can pay for a fall, the narrowest that carries the whole flow."""

    def best(offer: Offer) -> Found:
        return max(_single_pipe(layout, head, wanted, offer), key=promise)

    def promise(found: Found) -> tuple[bool, float]:
        worst = wanted.worst(found.solution)
        return worst.passes, worst.margin

    by_bore = sorted((offer for each in ranges for offer in each), key=lambda offer: offer.pipe.inner_diameter_m)
    widest = best(by_bore[-1])
    area = widest.solution.inlet_flow_m3_per_s / wanted.fastest_m_per_s
    narrow = next((each for each in by_bore if bore_area(each.pipe.inner_diameter_m) >= area), by_bore[-1])
    return widest if wanted.passes(widest.solution) else max(widest, best(narrow), key=promise)


def least_cost_manifold(layout: BlockLayout, head: float, wanted: Wanted, offers: Sequence[Offer]) -> Found | None:
    """At this inlet head, and of one standard."""
    if not (ranges := _ranges(offers, layout, head, wanted.margin)):
        return None
    promising, tables = _most_promising(layout, head, wanted, ranges), row_tables(layout, _highest_head(layout, head))
    sample, limit = promising.solution, wanted.fastest_m_per_s
    best, at_its_feed = promising if wanted.passes(sample) else None, replace(wanted, keep_feed=True)
    for sizes in ranges:
        for offer in sizes:  # the narrowest that will do throughout is the one to beat
            too_fast = sample.inlet_flow_m3_per_s / 3 > limit * bore_area(offer.pipe.inner_diameter_m)
            cheaper = best is None or offer.cost_per_m * promising.cost <= best.cost * promising.offers[0].cost_per_m
            if cheaper and not too_fast:
                (single,) = _single_pipe(sample.layout, head, at_its_feed, offer)
                if wanted.passes(single.solution):
                    best = single
                    break
        search = Search(sample, tables, _worth_trying(sizes, sample.inlet_flow_m3_per_s, limit), wanted)
        best = search.cheapest(best.cost if best else math.inf) or best
    return best


def _kpa(solution: BlockSolution) -> int:
    return math.ceil(solution.inlet_head_m * GRAVITY - 1e-6)


def _at(solution: BlockSolution, kpa: int) -> BlockSolution:
    return solve_layout(solution.layout, InletHead(kpa / GRAVITY))


def _other_pressure(failing: BlockSolution, wanted: Wanted, within_kpa: tuple[int, int]) -> int | None:
    """The nearest that passes, with room for a narrower pipe if there is any."""

    def checks_at(kpa: int) -> list[Check]:
        return [check for each in wanted.both(_at(failing, kpa)) for check in wanted.checks(each)]

    if (nearest := nearest_pressure(checks_at, max(_kpa(failing), 1), *within_kpa)) is None:
        return None
    roomy = min(round(nearest * 1.15), _MOST_KPA)
    return roomy if nearest > _kpa(failing) and wanted.passes(_at(failing, roomy)) else nearest


def _obstacle(promising: BlockSolution, wanted: Wanted, within_kpa: tuple[int, int]) -> Check:
    """What still fails once the inlet pressure meets the limits on pressure and flow, if any pressure does."""

    def checks_at(kpa: int) -> list[Check]:
        checks = (check for each in wanted.both(_at(promising, kpa)) for check in wanted.checks(each))
        return [check for check in checks if check.is_floor or check.measure == "head"]

    kpa = nearest_pressure(checks_at, max(_kpa(promising), 1), *within_kpa)
    there = wanted.worst(_at(promising, kpa)) if kpa else None
    return there if there and not there.passes else wanted.worst(promising)


def has_floor(block: BlockSolution, wanted: Wanted) -> bool:
    """With nothing to stop it, the lowest pressure that passes would hardly drip, so the pressure is left as it is."""
    return bool(wanted.criteria.min_head_m or block.lateral.emitter.working_from_m or wanted.mean_flow_m3_per_s)


def _at_lowest_pressure(found: Found, wanted: Wanted) -> Found:
    """Going down by whole kPa, and never out of the emitter's working range."""
    passing, floor = found.solution, (found.solution.lateral.emitter.working_from_m or 0) * (1 + wanted.margin)
    fails, works = 0, _kpa(passing)
    while works - fails > 1:
        middle = (fails + works) // 2
        if wanted.passes(tried := _at(passing, middle)) and tried.net_head_m.min() >= floor:
            works, passing = middle, tried
        else:
            fails = middle
    return found._replace(solution=passing)


def propose(
    present: BlockSolution, wanted: Wanted, offers: Sequence[Offer], within_kpa: tuple[int, int] = (1, _MOST_KPA)
) -> Found | Check | None:
    """The cheapest manifold at the present inlet head, or at the nearest that any can pass at; then its lowest head.

    `within_kpa` is where that nearest is looked for. If none is found, the check that the most promising one misses by
    most. None if no pipe is strong and wide enough.
    """
    layout, kpa = present.layout, _kpa(present)

    def cheapest_at(kpa: int) -> Found | None:
        return least_cost_manifold(layout, min(kpa, _MOST_KPA) / GRAVITY, wanted, offers)

    # The laterals have just enough pressure for a wanted flow, and the manifold needs a little more.
    found = (wanted.mean_flow_m3_per_s and cheapest_at(math.ceil(1.1 * kpa))) or cheapest_at(kpa)
    if not found:
        if not (ranges := _ranges(offers, layout, kpa / GRAVITY, wanted.margin)):
            return None
        promising = _most_promising(layout, kpa / GRAVITY, wanted, ranges).solution
        # More pressure is more flow, which may be too fast for this pipe but not for a wider one.
        unhurried = replace(wanted.criteria, max_velocity_m_per_s=None)
        aims = wanted, replace(wanted, criteria=unhurried, max_velocity_m_per_s=_ANY_VELOCITY)
        others = [*dict.fromkeys(filter(None, (_other_pressure(promising, aim, within_kpa) for aim in aims)))]
        if wanted.worst(promising).measure == "fraction" and _highest_head(layout, 0) > 0.5:
            others += [round(kpa * times) for times in (1.4, 2, 3)]  # downhill, only a telescoped manifold may pass
        if not (found := next(filter(None, map(cheapest_at, others)), None)):
            return _obstacle(promising, wanted, within_kpa)
    if not has_floor(present, wanted):
        return found
    for _ in range(3):  # less pressure is less flow, which a narrower pipe may carry
        before, found = _kpa(found.solution), _at_lowest_pressure(found, wanted)
        again = None if _kpa(found.solution) == before else cheapest_at(_kpa(found.solution))
        if again is None or again.cost >= found.cost * (1 - 1e-9):
            return found
        found = again
    return _at_lowest_pressure(found, wanted)
