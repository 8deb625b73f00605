"""The contours of the ground that a farm is solved on, at round heights in the reader's units."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from contourpy import LineType, contour_generator

from app.base import units as U
from app.design.farms.live_schemas import Contour
from app.design.farms.memory import stamp_of
from app.design.farms.solving import SolvedFarm
from app.engine.compiled import Floats

_CELLS, _MOST_LEVELS, _MAJOR_EVERY = 160, 25, 5
_LEAST_STEP, _NEAR_M = 0.1, 1.0


class Level(NamedTuple):
    """Its lines are in metres."""

    elevation_m: float
    is_major: bool
    lines: list[Floats]


def _window(farm: SolvedFarm) -> Floats:
    """Around the fields and the source, in round figures so that a small edit leaves it as it is."""
    places = [np.reshape(it.shape.bounds, (2, 2)) for it in farm.site.fields if not it.shape.is_empty]
    places += [] if farm.source is None else [farm.source[None]]
    every = np.concatenate(places) if farm.site.fields and places else farm.site.ground.land.bounds
    step = 2.0 ** math.ceil(math.log2(max(float(np.ptp(every, axis=0).max()), 50.0) / 8))
    return np.array([step * np.floor(every.min(axis=0) / step - 0.5), step * np.ceil(every.max(axis=0) / step + 0.5)])


def contours_stamp(farm: SolvedFarm) -> str:
    return stamp_of(farm.site.ground.stamp, _window(farm), farm.voice)


def levels_of(farm: SolvedFarm) -> list[Level]:
    """None are drawn where the ground is only carried on, unless it is of so few heights that nearly all of it is."""
    ground, (low, high) = farm.site.ground, _window(farm)
    if ground.heights is None:
        return []
    cell = float((high - low).max()) / _CELLS
    x, y = (np.arange(start, end + cell, cell) for start, end in zip(low, high, strict=True))
    places = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    unit = farm.voice.unit(U.HEAD)
    heights = ground.land.elevation(places) / unit.size
    is_sparse = ground.heights.placing is None and len(ground.heights.values) < 20
    is_hidden = (ground.land.doubts(places)[0] > _NEAR_M) & (not is_sparse)
    if is_hidden.all() or (relief := float(np.ptp(shown := heights[~is_hidden]))) < 1e-3:
        return []
    power = 10.0 ** math.floor(math.log10(wanted := max(relief / _MOST_LEVELS, _LEAST_STEP)))
    step = next(power * each for each in (1, 2, 5, 10) if power * each >= wanted * (1 - 1e-9))
    grid = np.ma.array(heights, mask=is_hidden).reshape(len(y), len(x))
    tracer, found = contour_generator(x, y, grid, line_type=LineType.Separate), []
    for number in range(math.ceil(shown.min() / step), math.floor(shown.max() / step) + 1):
        lines = (shapely.LineString(np.asarray(each)) for each in tracer.lines(number * step))
        kept = [shapely.get_coordinates(each.simplify(cell / 8)) for each in lines if each.length > 3 * cell]
        found.append(Level(number * step * unit.size, number % _MAJOR_EVERY == 0, kept))
    return [each for each in found if each.lines]


def contours_of(farm: SolvedFarm) -> list[Contour]:
    return [
        Contour.model_construct(
            label=farm.voice.amount(each.elevation_m, U.HEAD),
            is_major=each.is_major,
            lines=[farm.site.frame.to_places(line).tolist() for line in each.lines],
        )
        for each in levels_of(farm)
    ]
