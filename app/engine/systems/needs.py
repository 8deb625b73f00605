"""The least head at a block's inlet that keeps its emitters above their floors. Everything is in SI."""

from collections.abc import Callable

from app.engine.blocks.block import BlockLayout
from app.engine.blocks.solution import BlockSolution
from app.engine.systems.draws import BlockDraw

Excess = Callable[[BlockSolution], float]
"""What a block has over what is wanted of it, in metres of head or roughly so. It grows with the inlet's head."""
_CLOSE_M, _QUICK_TRIES, _LOSS_EXPONENT = 0.004, 6, 1.8


def over_floors(least_m: float | None, least_net_m: float | None) -> Excess:
    """`least_m` is wanted at every outlet, and `least_net_m` across every emitter. One of them must be given."""

    def excess(block: BlockSolution) -> float:
        pairs = (block.min_head_m, least_m), (block.min_net_head_m, least_net_m)
        return min(has - wanted for has, wanted in pairs if wanted is not None)

    return excess


def floor_slope(block: BlockSolution) -> float:
    """About how much its lowest outlet gains of a rise at the inlet. The rest is lost by the flow that this adds."""
    flow, lowest = block.inlet_flow_m3_per_s, int(block.head_m.argmin())
    loss = block.inlet_head_m - float(block.at_outlets(block.flows.head)[lowest])
    return max(1 - _LOSS_EXPONENT * loss * block.flows.gain / flow, 0.2) if flow > 0 else 1.0


def _searched(layout: BlockLayout, excess: Excess, guess: float) -> float:
    return layout.network.solve_for(lambda flows: excess(BlockSolution(layout, flows)), guess).inlet_head


def head_for_floors(layout: BlockLayout, least_m: float | None, least_net_m: float | None) -> float:
    guess = max(least_m or 0.0, least_net_m or 0.0) + float(layout.tree.elevation.max())
    return _searched(layout, over_floors(least_m, least_net_m), guess)


def just_enough(draw: BlockDraw, excess: Excess, guess: float) -> BlockSolution:
    """With up to 4 mm to spare, which takes a third of the solves of an exact answer."""
    head, before = guess, None
    for _ in range(_QUICK_TRIES):
        solution = draw.note(draw.solve(head))
        if abs(miss := excess(solution) - _CLOSE_M / 2) <= _CLOSE_M / 2:
            return solution
        slope = (miss - before[1]) / (head - before[0]) if before else floor_slope(solution)
        if not 0.1 < slope < 5:
            break
        before, head = (head, miss), head - miss / slope
    return draw.note(draw.solve(_searched(draw.layout, excess, guess)))
