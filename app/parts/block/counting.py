"""Counting a block's materials."""

from app.base.units import LPH_PER_M3_PER_S
from app.engine import BlockSolution
from app.parts.block.specs import BlockSpec
from app.parts.lateral.counting import Tally
from app.parts.lateral.specs import LateralSpec


def count_block(tally: Tally, asked: BlockSpec, lateral: LateralSpec, solution: BlockSolution) -> None:
    """`lateral` is the one asked for, written out in full."""
    layout, manifold = solution.layout, solution.block.manifold
    tally.laterals(asked.lateral, lateral, layout.counts.tolist(), solution.uniformity.mean * LPH_PER_M3_PER_S)
    pipes = asked.manifold.pipe, *(change.pipe for change in asked.manifold.pipe_changes)
    sections = [
        (pipes[at].catalog_id, round(1000 * manifold.pipes[at].inner_diameter_m, 9), round(start, 9), round(end, 9))
        for at, start, end in layout.sections()
    ]
    tally.manifold(sections, manifold.feed_at_m)
