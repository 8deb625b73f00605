"""An outlet whose law is known only at some heads, such as a whole block seen from its valve."""

import math

from app.engine.compiled import Floats, kernel
from app.engine.vector_math import power

_FLATTEST_START, _STEEPEST = 0.3, 4.0  # exponents


@kernel
def tabulated_flow(knots: Floats, head: float, band: float) -> tuple[float, float]:
    """The flow and its derivative by head. It never falls as the head rises.

    The rows of `knots` are rising heads, flows and slopes, and the heads end with infinity. The first knot is where
    the flow starts. Between later ones it is a cubic, and at both ends a power of the head above the first.
    Over `band` from the first, it rises in a straight line.
    """
    dry = knots[0, 0]
    if head <= dry or knots[0, 1] == math.inf:
        return 0.0, 0.0
    at, above = max(head, dry + band), 1
    while knots[0, above] < at:
        above += 1
    below = above - 1
    if below == 0 or knots[0, above] == math.inf:
        known = max(below, 1)
        reach = knots[0, known] - dry
        exponent = min(knots[2, known] * reach / knots[1, known], _STEEPEST)
        exponent = exponent if below else max(exponent, _FLATTEST_START)
        flow = knots[1, known] * power((at - dry) / reach, exponent)
        slope = exponent * flow / (at - dry)
    else:
        width = knots[0, above] - knots[0, below]
        secant, share = (knots[1, above] - knots[1, below]) / width, (at - knots[0, below]) / width
        first, last = min(knots[2, below], 3 * secant), min(knots[2, above], 3 * secant)  # so that it never turns back
        square, cube = 3 * secant - 2 * first - last, first + last - 2 * secant
        flow = knots[1, below] + width * share * (first + share * (square + share * cube))
        slope = max(first + share * (2 * square + 3 * share * cube), 0.0)
    return (flow * (head - dry) / band, flow / band) if head < at else (flow, slope)
