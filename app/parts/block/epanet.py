"""What a block's nodes are called in an .inp file, and where they lie."""

from string import ascii_lowercase

import numpy as np

from app.engine.blocks.block import BlockLayout
from app.engine.compiled import Floats
from app.parts.lateral.epanet import node_names

_DRAWN_WIDTH = 0.5  # of a row's spacing, over which the map spreads its laterals so that each can be picked


def block_names(layout: BlockLayout) -> list[str]:
    """M3 is row 3's take-off, and R3E7 and L3E7 are the seventh outlets to its right and left.

    Laterals that share a row are lettered: R3aE7, R3bE7.
    """
    along = node_names(layout.longest.tree.outlet_k)
    row_at = {node: row for row, node in enumerate(layout.row_nodes.tolist(), 1)}
    names = [f"M{row_at[node]}" if node in row_at else f"MJ{node + 1}" for node in range(layout.first)]
    letters = ascii_lowercase if layout.block.laterals_per_row > 1 else [""]
    for row, side, in_row, size in np.column_stack((layout.rows, layout.sides, layout.in_row, layout.sizes)).tolist():
        names += [f"{'R' if side > 0 else 'L'}{row + 1}{letters[in_row]}{name}" for name in along[:size]]
    return names


def block_places(layout: BlockLayout) -> Floats:
    """A row of x and y for each node, and then the inlet's."""
    (x, y), block = layout.plan(), layout.block
    y += (
        np.repeat(layout.in_row - (block.laterals_per_row - 1) / 2, layout.sizes)
        * _DRAWN_WIDTH
        * block.lateral_spacing_m
    )
    return np.column_stack(
        (
            np.concatenate((np.zeros(layout.first), x, [0.0])),
            np.concatenate((layout.places, y, [block.manifold.feed_at_m])),
        )
    )
