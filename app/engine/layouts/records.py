"""The tables that the search's kernels read and change."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.engine.compiled import Floats, Indices

Records = NDArray[Any]
Record = Any
UNUSED, SOURCE, VALVE, JUNCTION, ON_KEPT_MAIN = range(5)
FAR_M = 1e6
HEIGHTS, LOSSES, MOST_POINTS, SLANTS, SUPPLIES = 41, 128, 8, 3, 48
OVERHANG = 0.1
"""Of a row's spacing: how far a line runs past its first row and its last."""


def _table(floats: str, wholes: str = "", **arrays: int) -> np.dtype[Any]:
    columns: list[Any] = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in wholes.split()]
    return np.dtype(columns + [(name, "f8", (size,)) for name, size in arrays.items()], align=True)


TERMS = _table(
    # What things cost. `scale` is about the whole, and the next are of a metre of manifold, line and main.
    "scale metre trench trunk valve unfed across energy head_price "
    "most_flow hours least_head margin usual_flow row_length reshaping "
    # Losses go with the flow to this `power`. The `supply` tables are by `supply_step` of flow.
    "power fittings supply_step west south cell",
    "shifts is_limited is_variable stations",
    supply_head=SUPPLIES,
    supply_pump=SUPPLIES,
    supply_waste=SUPPLIES,
)
FIELD = _table(
    # The unit vector along its rows, their place, and how far beyond their ends a manifold may lie.
    "east north first spacing slack level "
    # What a metre of row draws at the `nominal` head, for `run_h` a day. `losses` are of a lateral, by `loss_step`.
    "flow nominal exponent run_h loss_step longest least_block "
    # The pressures that a block may have. `mean` is 0 unless blocks are set for it.
    "floor ceiling ratio mean_ratio mean window",
    "row_count row_0",
    losses=LOSSES,
    slants=SLANTS,  # of its sides that cross most of the rows, in metres along them for each row
)
PIECE = _table("start end lead_before lead_after", heights=HEIGHTS)
CELL = _table("level inland", "field")
SIZE = _table("most_flow resistance cost", "choice")
"""Of pipes and of valves, smallest first."""

LINE = _table(
    "back forward pin_u pin_v tidy fault",
    "count field is_pinned is_kept is_sized is_stale is_zigzag blocks",
    u=MOST_POINTS,
    v=MOST_POINTS,
)
"""With a `count` of 0 it is unused. `back` and `forward` are its laterals' reach, and `blocks` how many its
pressures need.
"""
TAKE = _table("u metres low high fed top bottom mean tidy fault resistance", "behind ahead is_moved size")
"""What a line takes of a row. `top`, `bottom` and `mean` are of the ground plus the laterals' loss."""
ROW = _table("cost unfed", "piece")
"""Of what is unfed or crowded, and the piece of which most is unfed, or −1."""
NODE = _table(
    "x y v level "
    # Of a valve's block. `keenness` is how much its head weighs in sizing, and `setting` is a head that is kept.
    "keenness setting flow need run_h cost fault "
    # Of the main from its parent. It turns at `turn_v`, if its `way` has a turn.
    "length crossing crest crest_share turn_v resistance most_flow",
    "kind parent line first last shift valve way is_blocked is_routed is_pinned is_shift_kept main",
)
STATION = _table("length carried drive fed top top_at bottom bottom_at mean resistance", "first last")
BRANCH = _table("cost top bottom mean price fault")


class Setting(NamedTuple):
    """What no move changes. Row r of a field has the pieces from `row_starts[row_0 + r]` to those of the next."""

    terms: Records
    fields: Records
    row_starts: Indices
    pieces: Records
    cells: Records
    fences: Floats
    corners: Floats
    manifold_sizes: Records
    main_sizes: Records
    valve_sizes: Records


class State(NamedTuple):
    """`lines` and `nodes` are the layout. The rest follows from them, or is room to work in."""

    lines: Records
    nodes: Records
    takes: Records
    rows: Records
    stations: Records
    branches: Records
    by_shift: Floats
    order: Indices


def state_of(setting: Setting, lines: Records, nodes: Records) -> State:
    terms, rows = setting.terms[0], int(setting.fields["row_count"].max())
    takes = np.zeros((len(lines), rows + 1), TAKE)
    takes["u"] = np.nan
    return State(
        lines.copy(),
        nodes.copy(),
        takes,
        np.zeros(len(setting.row_starts), ROW),
        np.zeros((2, terms["stations"]), STATION),
        np.zeros((2, 40), BRANCH),
        np.zeros((len(nodes), terms["shifts"], 4)),
        np.zeros((3, max(len(nodes), len(lines), 1)), np.int64),
    )
