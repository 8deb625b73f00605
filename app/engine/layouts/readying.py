"""Compiling the search's kernels before any search needs them."""

from typing import Any

import numba
import numpy as np

from app.engine import kernel_cache
from app.engine.layouts import records
from app.engine.layouts.annealing import anneal
from app.engine.layouts.covering import cover
from app.engine.layouts.geometry import sight_lines
from app.engine.layouts.starting import take


def is_compiled() -> bool:
    return any(kernel_cache.FOLDER.glob("*annealing.anneal*"))


def compile_search() -> None:
    """For arguments of the kinds that it is given. Nothing is run."""
    terms, fields, pieces, sizes, lines, nodes = (
        np.zeros(1, each)
        for each in (records.TERMS, records.FIELD, records.PIECE, records.SIZE, records.LINE, records.NODE)
    )
    table, cells, starts = np.zeros((2, 2)), np.zeros((2, 2), records.CELL), np.zeros(1, np.int64)
    setting = records.Setting(terms, fields, starts, pieces, cells, table, table, sizes, sizes, sizes)
    state = records.state_of(setting, lines, nodes)
    calls: dict[Any, tuple[object, ...]] = {
        sight_lines: (table, table),
        cover: (setting, state, lines, 0, 0.0, 0),
        take: (setting, state),
        anneal: (setting, state, lines, nodes, 0, (0.0, 0.0), 0),
    }
    for kernel, arguments in calls.items():
        kernel.compile(tuple(map(numba.typeof, arguments)))
