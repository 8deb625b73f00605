"""A block's .inp file."""

import numpy as np
from fastapi import Response

from app.base.voice import Voice
from app.design.blocks.to_engine import on_the_map
from app.engine import BlockSolution
from app.parts.ground.specs import SurveySpec
from app.parts.lateral.epanet import inp_answer, node_names


def of_block(solution: BlockSolution, survey: SurveySpec | None, voice: Voice) -> Response:
    """M3 is row 3's take-off, and R3E7 and L3E7 are the seventh outlets to its right and left."""
    layout, along = solution.layout, node_names(solution.layout.longest.tree.outlet_k)
    row_at = {node: row for row, node in enumerate(layout.row_nodes.tolist(), 1)}
    names = [f"M{row_at[node]}" if node in row_at else f"MJ{node + 1}" for node in range(layout.first)]
    for row, side, size in zip(layout.rows.tolist(), layout.sides.tolist(), layout.sizes.tolist(), strict=True):
        names += [f"{'R' if side > 0 else 'L'}{row + 1}{name}" for name in along[:size]]
    x, y = layout.plan()
    plan = (
        np.concatenate((np.zeros(layout.first), x, [0.0])),
        np.concatenate((layout.places, y, [layout.block.manifold.feed_at_m])),
    )
    return inp_answer(solution, names, on_the_map(survey, np.column_stack(plan)), "block", voice)
