"""One block alone: its manifold's sizes, what it needs, its setting, and its emitters at that."""

import math
from dataclasses import dataclass, field, replace

from app import engine
from app.base.units import LPH_PER_M3_PER_S, head_of
from app.design.systems.blocks import NeedFrom
from app.engine import GRAVITY
from app.engine.blocks.block import BlockLayout
from app.engine.blocks.solution import BlockSolution, solve_layout
from app.engine.farms.manifolds import Choice, Sizes, size_manifold
from app.engine.pipes.network import MAX_INLET_HEAD_M
from app.engine.systems.draws import BlockDraw
from app.engine.systems.needs import Excess, floor_slope, just_enough, over_floors

ASSUMED_LEAST_KPA = 100.0
"""For the lowest emitter, where nothing tells what it needs. Most driplines are rated at it."""
_QUICK_TRIES = 4


@dataclass(frozen=True)
class Brief:
    """All that a block's answer rests on. With `choices`, its manifold is sized from them."""

    block: engine.Block
    criteria: engine.Criteria | None
    mean_flow_lph: float | None
    set_pressure_kpa: float | None
    is_regulated: bool
    choices: list[Choice] | None
    max_velocity_m_per_s: float
    margin: float

    @property
    def floors(self) -> tuple[float | None, float | None]:
        return self.criteria.min_head_m if self.criteria else None, self.block.lateral.emitter.working_from_m

    @property
    def need_from(self) -> NeedFrom | None:
        if self.set_pressure_kpa is not None:
            return None
        if self.mean_flow_lph is not None:
            return "mean_flow"
        return "working_range" if self.floors[0] is None and self.floors[1] is not None else "least_pressure"

    @property
    def is_need_assumed(self) -> bool:
        return self.need_from == "least_pressure" and self.floors[0] is None

    @property
    def judged_by(self) -> engine.Criteria | None:
        if self.need_from != "working_range":
            return self.criteria
        return replace(self.criteria or engine.Criteria(), within_ratings=True)


@dataclass(frozen=True)
class Worked:
    """`solution` is at the setting or, with none, at the need. `draw` is only ever forked, as requests share it."""

    draw: BlockDraw
    solution: BlockSolution
    needed_head_m: float | None
    set_pressure_kpa: float | None
    sizes: Sizes = ()
    supplied: BlockSolution | None = None  # at the head that the mains last gave it, if that was another
    doubts: dict[float, list[engine.Notice]] = field(default_factory=dict)


def _excess(brief: Brief) -> Excess:
    return over_floors(head_of(ASSUMED_LEAST_KPA), None) if brief.is_need_assumed else over_floors(*brief.floors)


def _floor_m(brief: Brief) -> float:
    return head_of(ASSUMED_LEAST_KPA) if brief.is_need_assumed else max(each or 0.0 for each in brief.floors)


def _whole_kpa(head_m: float) -> float:
    return float(min(max(math.ceil(head_m * GRAVITY - 1e-6), 1), round(MAX_INLET_HEAD_M * GRAVITY)))


def _set(draw: BlockDraw, needed_m: float | None, setting_kpa: float) -> Worked:
    head = head_of(setting_kpa)
    return Worked(draw, draw.kept(head) or draw.note(draw.solve(head)), needed_m, setting_kpa)


def _set_over_floors(draw: BlockDraw, excess: Excess, spare_m: float, guess_m: float) -> Worked:
    """Its need is told from the solution at its setting, which saves solving it there too."""
    for _ in range(_QUICK_TRIES):
        found = _set(draw, None, _whole_kpa(guess_m + spare_m))
        over, head = excess(found.solution), found.solution.inlet_head_m
        guess_m = head - over / floor_slope(found.solution)
        if over >= 0 and 0 <= head - guess_m - spare_m < head_of(1.1):
            return replace(found, needed_head_m=max(guess_m, 0.0))
    needed = max(just_enough(draw, excess, guess_m).inlet_head_m, 0.0)
    return _set(draw, needed, _whole_kpa(needed + spare_m))


def _run(brief: Brief, layout: BlockLayout, guess_m: float) -> Worked:
    """The guess is of its need."""
    draw = BlockDraw(layout)
    if brief.set_pressure_kpa is not None:
        return _set(draw, None, brief.set_pressure_kpa)
    if brief.mean_flow_lph is not None:
        needed = max(solve_layout(layout, engine.MeanFlow(brief.mean_flow_lph / LPH_PER_M3_PER_S)).inlet_head_m, 0.0)
        if brief.is_regulated:
            return _set(draw, needed, _whole_kpa(needed))
        return Worked(draw, draw.note(draw.solve(needed)), needed, None)
    if not brief.is_regulated:
        solution = just_enough(draw, _excess(brief), guess_m)
        return Worked(draw, solution, max(solution.inlet_head_m, 0.0), None)
    # The margin is a share of the lowest emitter's pressure, and is given up where it would break a ceiling.
    found = _set_over_floors(draw, _excess(brief), brief.margin * _floor_m(brief), guess_m)
    checks = engine.check_lateral(found.solution, brief.judged_by or engine.Criteria())
    if brief.margin and not all(each.passes for each in checks if each.is_ceiling):
        return _set_over_floors(draw, _excess(brief), 0.0, found.needed_head_m or guess_m)
    return found


def worked_out(brief: Brief) -> Worked:
    layout, tried = BlockLayout(brief.block), list[Worked]()
    guess = 1.1 * _floor_m(brief) + max(float(layout.tree.elevation.max()), 0.0) if brief.need_from else 0.0

    def solve(each: BlockLayout) -> BlockSolution:
        tried.append(_run(brief, each, (tried[-1].needed_head_m if tried else None) or guess))
        return tried[-1].solution

    sizes: Sizes = ()
    if brief.choices:
        limits = brief.judged_by or engine.Criteria(), brief.max_velocity_m_per_s, brief.margin
        sizes, solution = size_manifold(layout, solve, brief.choices, *limits)
    else:
        solution = solve(layout)
    found = next(each for each in tried if each.solution is solution)
    _ = solution.uniformity, solution.notices, solution.travel_time_s  # here, where all the cores work
    return replace(found, draw=found.draw.fork(), sizes=sizes)
