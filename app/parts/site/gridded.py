"""From a raster to a grid that is square to the farm's coordinates."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.formats.maps.contents import Raster
from app.formats.maps.drawing_units import height_unit
from app.formats.maps.globe import FAR
from app.formats.maps.limits import damaged
from app.formats.maps.options import MapOptions
from app.formats.maps.placing import Placement, placements
from app.formats.tables.faults import Remark
from app.parts.site.heights import Heights, metres_in, moved_by, window
from app.parts.site.placed import counted
from app.parts.site.specs import MAX_GROUND_CELLS, GridSpec

_FINEST_M, _FINE_ENOUGH_M, _COARSEST_M = 0.5, 5, 10_000
_MARKS = -32768, -32767, -9999, -999, 9999, 32767, 65535
_ABOVE_A_BORDER = 20
"""Where every other height is above this, 0 marks a gap."""
_WIDEST_M = 200_000
_MOST_CHECKED = 250_000
_UNDECLARED = N_(
    "Cells with a mark for no data that the file does not declare, such as 0 or −9999, were left out: {value}."
)
_GAPS = N_("The file has no heights for {value} of the farm and its surroundings.")
_THINNED = N_("The grid was thinned to a height every {value}.")
_UNCUT = N_("To keep more detail, give the farm its fields first. The ground is then cut to them.")
_WHOLE = N_("The file's heights are whole numbers, so gentle slopes show as steps.")
_NONE_THERE = N_("The grid has no heights where the farm is. Check that it is the right file and coordinate system.")


def from_raster(raster: Raster, options: MapOptions) -> Heights:
    heights, notes = raster.heights, _without_marks(raster.heights)
    rows, columns = (np.flatnonzero(~np.isnan(heights).all(axis=axis)) for axis in (1, 0))
    if len(rows) < 2 or len(columns) < 2:
        raise Refusal(Remark("no_heights", N_("The grid has no heights, or only one row of them.")))
    if not (np.abs(raster.to_map) < 1e12).all() or not np.linalg.det(raster.to_map[:, :2]):
        raise damaged(raster.format)
    (placement,) = placements([raster], options)
    span = float(np.nanmin(heights)), float(np.nanmax(heights))
    unit_m, told = height_unit(raster, placement.unit_m, span, options)
    notes += [*placement.notes, *told]
    sample = heights[:: len(heights) // 200 + 1]
    if unit_m > 0.1 and span[1] > span[0] and not np.nan_to_num(sample % 1).any():
        notes.append(Remark("whole_heights", _WHOLE))
    lattice = np.meshgrid(np.linspace(columns[0], columns[-1], 9), np.linspace(rows[0], rows[-1], 9))
    places = placement.forward(raster.centres(*map(np.ravel, lattice)))
    cell = placement.forward(raster.centres(columns[0] + np.array([0.0, 1, 0]), rows[0] + np.array([0.0, 0, 1])))
    scale = metres_in(placement.coordinates, np.nan_to_num(places[40]))
    sides = np.hypot(*((cell[1:] - cell[0]) * scale).T)
    if np.isnan(places).any() or not (0.001 < sides.min() <= sides.max() <= _COARSEST_M):
        text = N_("The grid's cells are too large or too small for a farm. Check its coordinate system and unit.")
        raise Refusal(Remark("bad_cell_size", text))
    box = np.array([places.min(axis=0), places.max(axis=0)])
    if options.bounds:
        cut, partly = window(options.bounds, places, placement.coordinates, sides.max())
        box, notes = np.clip(cut, *box), [*notes, *partly]
    if (np.ptp(box, axis=0) * scale).max() > _WIDEST_M:
        text = N_("The grid is more than {limit} across. Give the farm its fields first, or cut the grid to the farm.")
        raise Refusal(Remark("too_wide", text, limit=_WIDEST_M, quantity=FAR))
    origin, step, counts, stride = _lattice(box, cell, sides, scale)
    nodes = origin + np.stack(np.meshgrid(*map(np.arange, counts)), axis=-1).reshape(-1, 2) * step
    checkpoint(len(nodes))
    grid = _sampled(heights, cells := _cells_at(nodes, raster, placement)).reshape(counts[::-1])
    if np.isnan(grid).all():
        raise Refusal(Remark("no_overlap", _NONE_THERE))
    if options.bounds and (missing := np.isnan(grid).mean()) > 0.05:
        notes.append(Remark("gaps", _GAPS, value=round(100 * missing), quantity=U.PERCENT))
    if thinned_to := round(float((step * scale).max()), 1) if stride > 1 else 0:
        gaps = _gaps(raster, placement, cells, grid, origin, step)
        notes.append(Remark("thinned", _THINNED, value=thinned_to, quantity=U.LENGTH))
        notes += [moved_by(gaps * unit_m)] if len(gaps) else []
        notes += [Remark("uncut", _UNCUT)] if thinned_to > _FINE_ENOUGH_M and not options.bounds else []
    levels = np.where(np.isnan(grid), None, (grid * unit_m).round(2)).tolist()  # type: ignore[call-overload]
    found = Heights(placement.coordinates, (span[0] * unit_m, span[1] * unit_m), float(sides.max()), notes)
    spec = GridSpec(origin=origin.tolist(), step=step.tolist(), elevations_m=levels)
    return replace(found, grid=spec, thinned_to_m=thinned_to)


def _without_marks(heights: NDArray[np.float32]) -> list[Remark]:
    """A mark is a gap only at an end of the heights' range, as in centimetres it could be a height."""
    marked = np.abs(heights) > 1e7
    heights[marked] = np.nan
    count = int(marked.sum())
    for mark in (*_MARKS, 0):
        checkpoint()
        if (marked := heights == mark).any():
            others = np.where(marked, np.nan, heights)
            low, high = np.fmin.reduce(others, axis=None), np.fmax.reduce(others, axis=None)
            if not low - _ABOVE_A_BORDER <= mark <= high + _ABOVE_A_BORDER and (mark or low > 0):
                heights[marked], count = np.nan, count + int(marked.sum())
    return counted("undeclared_gaps", _UNDECLARED, count)


def _lattice(box: Floats, cell: Floats, sides: Floats, scale: Floats) -> tuple[Floats, Floats, NDArray[np.int64], int]:
    """Its origin, step and counts, and how many of the file's cells a step spans.

    A raster that is already square to the farm keeps its own cells, so that no height is smoothed.
    """
    moves = np.abs(cell[1:] - cell[0])
    is_square = moves[0, 1] + moves[1, 0] < 1e-6 * moves.max()
    own = moves.diagonal() if is_square else sides.min() / scale
    start = cell[0] + np.floor((box[0] - cell[0]) / own + 1e-6) * own if is_square else box[0]
    cells = np.maximum(np.ceil((box[1] - start) / own - 1e-6), 1)
    stride = max(math.ceil(_FINEST_M / sides.max() - 0.01), int(math.sqrt(cells.prod() / MAX_GROUND_CELLS)), 1)
    while (counts := np.maximum(cells // stride, 1).astype(int) + 1).prod() > MAX_GROUND_CELLS:
        stride += 1 + stride // 50
    return start, own * stride, counts, stride


def _cells_at(places: Floats, raster: Raster, placement: Placement) -> Floats:
    """Columns and rows, with their fractions."""
    return np.asarray((placement.back(places) - raster.to_map[:, 2]) @ np.linalg.inv(raster.to_map[:, :2]).T)


def _sampled(heights: NDArray[np.floating], cells: Floats) -> Floats:
    """Bilinear among the corners that have heights, where those carry a quarter of the weight or more."""
    cells = np.clip(np.nan_to_num(cells, nan=-2), -2, 2**30)
    first, total, weights = np.floor(cells).astype(int), np.zeros(len(cells)), np.zeros(len(cells))
    for corner in (0, 0), (0, 1), (1, 0), (1, 1):
        held = np.clip(at := first + corner, 0, np.array(heights.shape[::-1]) - 1)
        values = heights[held[:, 1], held[:, 0]]
        weight = (1 - np.abs(cells - at)).prod(axis=1) * ((held == at).all(axis=1) & ~np.isnan(values))
        total, weights = total + weight * np.nan_to_num(values), weights + weight
    return np.where(weights >= 0.25, total / np.maximum(weights, 0.25), np.nan)


def _gaps(raster: Raster, placement: Placement, used: Floats, grid: Floats, origin: Floats, step: Floats) -> Floats:
    """Between the grid and the file's own cells around those `used`, or a sample of them if they are many."""
    last = np.array(raster.heights.shape[::-1]) - 1
    low, high = (np.clip(each, 0, last).astype(int) for each in (np.nanmin(used, axis=0), np.nanmax(used, axis=0)))
    size = int((count := high - low + 1).prod())
    chosen = np.arange(size) if size <= _MOST_CHECKED else np.random.default_rng(0).integers(size, size=_MOST_CHECKED)
    columns, rows = low[0] + chosen % count[0], low[1] + chosen // count[0]
    checkpoint(len(chosen))
    cells = (placement.forward(raster.centres(columns, rows)) - origin) / step
    gaps = np.abs(_sampled(grid, cells) - raster.heights[rows, columns])
    return np.asarray(gaps[~np.isnan(gaps) & ((cells >= 0) & (cells <= np.array(grid.shape[::-1]) - 1)).all(axis=1)])
