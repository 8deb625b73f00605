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
from app.engine.systems.needs import just_enough, over_floors

ASSUMED_LEAST_KPA = 100.0
"""For the lowest emitter, where nothing tells what it needs. Most driplines are rated at it."""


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


def _at_need(brief: Brief, draw: BlockDraw, guess: float | None) -> BlockSolution:
    if brief.mean_flow_lph is not None:
        return draw.note(solve_layout(draw.layout, engine.MeanFlow(brief.mean_flow_lph / LPH_PER_M3_PER_S)).flows)
    least, working = (head_of(ASSUMED_LEAST_KPA), None) if brief.is_need_assumed else brief.floors
    guess = guess or 1.1 * max(least or 0.0, working or 0.0) + max(float(draw.layout.tree.elevation.max()), 0.0)
    return just_enough(draw, over_floors(least, working), guess)


def _run(brief: Brief, layout: BlockLayout, guess: float | None = None) -> Worked:
    draw = BlockDraw(layout)

    def at(setting: float) -> BlockSolution:
        return draw.note(draw.solve(head_of(setting)))

    if brief.set_pressure_kpa is not None:
        return Worked(draw, at(brief.set_pressure_kpa), None, brief.set_pressure_kpa)
    needed = max((solution := _at_need(brief, draw, guess)).inlet_head_m, 0.0)
    if not brief.is_regulated:
        return Worked(draw, solution, needed, None)
    # The margin is that of the lowest emitter's pressure, and is given up where it would break a ceiling.
    for spare in (0.0,) if brief.mean_flow_lph else (brief.margin * max(solution.min_head_m, 0.0), 0.0):
        setting = float(min(max(math.ceil((needed + spare) * GRAVITY - 1e-6), 1), round(MAX_INLET_HEAD_M * GRAVITY)))
        checks = engine.check_lateral(solution := at(setting), brief.judged_by or engine.Criteria())
        if not spare or all(each.passes for each in checks if each.is_ceiling):
            break
    return Worked(draw, solution, needed, setting)


def worked_out(brief: Brief) -> Worked:
    layout, tried = BlockLayout(brief.block), list[Worked]()

    def solve(each: BlockLayout) -> BlockSolution:
        tried.append(_run(brief, each, tried[-1].needed_head_m if tried else None))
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
