"""The least head at a block's inlet that keeps its emitters above their floors. Everything is in SI."""

from app.engine.blocks.block import BlockLayout
from app.engine.blocks.solution import BlockSolution
from app.engine.pipes.network import Flows


def head_for_floors(layout: BlockLayout, least_m: float | None, least_net_m: float | None) -> float:
    """`least_m` is wanted at every outlet, and `least_net_m` across every emitter. One of them must be given."""

    def excess(flows: Flows) -> float:
        block = BlockSolution(layout, flows)
        pairs = (block.min_head_m, least_m), (float(block.net_head_m.min()), least_net_m)
        return min(has - wanted for has, wanted in pairs if wanted is not None)

    guess = max(least_m or 0.0, least_net_m or 0.0) + float(layout.tree.elevation.max())
    return layout.network.solve_for(excess, guess).inlet_head
