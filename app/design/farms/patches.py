"""The ground that each block waters, for a map to tint and name."""

from typing import NamedTuple

import numpy as np
import shapely

from app.design.farms.blocks import FarmBlock
from app.design.farms.solving import SolvedFarm
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.engine.farms.rows import rings_of

_OVERLAP = 1.02  # so that neighbouring strips join


class Patch(NamedTuple):
    """`shift` is None where no main reaches it. `spine` is a lateral in the middle of its larger side, for its name."""

    id: str
    shift: int | None
    polygons: list[list[Floats]]
    spine: Floats

    @property
    def rings(self) -> list[Floats]:
        return [ring for each in self.polygons for ring in each]


def _spine(farm: SolvedFarm, block: FarmBlock) -> Floats:
    layout = block.solution.layout
    own = np.flatnonzero(layout.sides == (1 if layout.counts @ layout.sides >= 0 else -1))
    so_far = np.cumsum(layout.counts[own])
    return np.asarray(farm.lateral_ends(block)[own[np.searchsorted(so_far, so_far[-1] / 2)], ::2])


def _patch(farm: SolvedFarm, block: FarmBlock) -> Patch:
    checkpoint()
    spacing, lines = block.crop.spec.row_spacing_m, farm.lateral_ends(block)[block.solution.layout.in_row == 0, ::2]
    strips = shapely.buffer(shapely.linestrings(lines), _OVERLAP * spacing / 2, cap_style="flat")
    feet = shapely.buffer(shapely.points(lines[:, 0]), spacing / 100, cap_style="square")  # a row may have no length
    whole = shapely.union_all(np.concatenate([np.asarray(strips), np.asarray(feet)])).buffer(
        spacing / 50, join_style="mitre"
    )
    parts = shapely.get_parts(shapely.orient_polygons(whole.simplify(min(spacing, whole.area / whole.length / 2))))
    return Patch(block.id, farm.shift_of.get(block.id), [*map(rings_of, parts)], _spine(farm, block))


def patches_of(farm: SolvedFarm) -> list[Patch]:
    return [_patch(farm, each) for each in farm.blocks.values()]
