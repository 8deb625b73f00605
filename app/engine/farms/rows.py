"""A field's rows, cut to its outline. Everything is in SI, with x to the east and y to the north."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from app.engine.compiled import Floats, Indices
from app.engine.findings import DesignError

MAX_PIECES = 200_000
SHORTEST_M = 1.0
"""Of a piece of row."""
_EDGE_ENDS = slice(None, -1), slice(1, None)


def rings_of(shape: BaseGeometry) -> list[Floats]:
    return [shapely.get_coordinates(each) for each in shapely.get_rings(shapely.get_parts(shape))]


def axes_of(bearing_rad: float) -> Floats:
    """Unit vectors along the rows, and across them to the right."""
    sine, cosine = math.sin(bearing_rad), math.cos(bearing_rad)
    return np.array([[sine, cosine], [cosine, -sine]])


def crossings(starts: Floats, ends: Floats, count: int) -> tuple[Indices, Indices, Floats]:
    """Where segments cross rows: each time the segment, the row, and the share of the way.

    Their ends are given in row spacings from the first row. One that ends on a row crosses it only from above, so that
    a line through there crosses it once.
    """
    first, last = (np.clip(np.ceil(each(starts, ends)), 0, count).astype(np.int64) for each in (np.minimum, np.maximum))
    if (total := int((last - first).sum())) > 2 * MAX_PIECES:
        raise DesignError("row_count", "number", total // 2, MAX_PIECES)
    segments = np.repeat(np.arange(len(first)), last - first)
    rows = np.arange(total) - (np.cumsum(last - first) - last)[segments]
    return segments, rows, (rows - starts[segments]) / (ends - starts)[segments]


@dataclass(frozen=True, eq=False)
class Rows:
    """Row r lies `first_m + r·spacing_m` along the second of the `axes`.

    Its pieces run from `starts_m` to `ends_m` along the first, and come in the order of their rows and starts.
    """

    axes: Floats
    first_m: float
    spacing_m: float
    count: int
    rows: Indices
    starts_m: Floats
    ends_m: Floats

    @property
    def length_m(self) -> float:
        return float((self.ends_m - self.starts_m).sum())

    def places(self, rows: Indices, along_m: Floats) -> Floats:
        return np.column_stack((along_m, self.first_m + rows * self.spacing_m)) @ self.axes


def cut_rows(
    rings: Sequence[Floats],
    extent: Floats,
    bearing_rad: float,
    spacing_m: float,
    offset_m: float | None = None,
    headland_m: float = 0.0,
) -> Rows:
    """`rings` are closed, and bound the planted ground and its holes. The rows are spaced over the points in `extent`.

    >>> square = np.array([[0.0, 0], [10, 0], [10, 50], [0, 50], [0, 0]])
    >>> rows = cut_rows([square], square, 0.0, 2.5, headland_m=4)
    >>> rows.places(rows.rows, rows.starts_m).tolist(), rows.length_m
    ([[1.25, 4.0], [3.75, 4.0], [6.25, 4.0], [8.75, 4.0]], 168.0)
    """
    axes = axes_of(bearing_rad)
    left, width = float((across := extent @ axes[1]).min()), float(np.ptp(across))
    if offset_m is None:
        count = max(round(width / spacing_m), 1)
        offset_m = (width - (count - 1) * spacing_m) / 2
    else:
        offset_m = max(offset_m, 1e-3)  # a row on the very edge would be cut by rounding
        count = max(math.floor((width - offset_m) / spacing_m) + 1, 0)
    starts, ends = (np.concatenate([np.empty((0, 2)), *(ring[part] for ring in rings)]) for part in _EDGE_ENDS)
    first = left + offset_m
    before, after = ((_across(each, axes) - first) / spacing_m for each in (starts, ends))
    edges, rows, shares = crossings(before, after, count)
    along = (starts[edges] + shares[:, None] * (ends - starts)[edges]) @ axes[0]
    order = np.lexsort((along, rows))
    low, high = along[order[::2]] + headland_m, along[order[1::2]] - headland_m
    kept = high - low >= SHORTEST_M
    return Rows(axes, first, spacing_m, count, rows[order[::2]][kept], low[kept], high[kept])


def _across(points: Floats, axes: Floats) -> Floats:
    """Not by a matrix product, which may round one corner in two ways, and so leave a row with an end too few."""
    return np.asarray(points[:, 0] * axes[1, 0] + points[:, 1] * axes[1, 1])
