"""A farm's ground, from its request to the engine's surface, and how far it can be trusted."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.design.farms.memory import Memory, stamp_of
from app.design.farms.noting import Noted
from app.engine import Notice
from app.engine.compiled import Floats
from app.engine.farms.surface import Grid, Land, through
from app.parts.site.frame import Frame
from app.parts.site.specs import COARSE_INTERVAL_M, GroundSpec

# Our own limits. A free 30 m model is 4 to 8 m out, and a pipe this far beyond the heights may be so too.
COARSE_M, UNCOVERED_M = 25.0, 10.0
_COARSE_SHARE, _FINE_INTERVAL_M, _FARTHEST_M = 0.1, 1.0, 300_000
_LEAST_RAMP_M = 1.0
_ROUNDING = 1.02  # a survey at the very spacing that is asked for is not coarse
GROUNDS: Memory["Ground"] = Memory(1_500_000)
"""In cells. A point takes as much memory as five."""


class Heights(NamedTuple):
    """A `GroundSpec` in arrays: its points, or its grid with that grid's origin and step."""

    stamp: str
    values: Floats
    placing: Floats | None
    resolution_m: float | None
    interval_m: float | None
    is_levelled: bool

    @classmethod
    def of(cls, spec: GroundSpec) -> "Heights":
        values = np.array(spec.grid.elevations_m if spec.grid else spec.points, dtype=float)
        placing = np.array([spec.grid.origin[:2], spec.grid.step]) if spec.grid else None
        rest = placing, spec.resolution_m, spec.contour_interval_m, spec.levelled
        return cls(stamp_of(values, values.shape, *rest), values, *rest)


class Ramp(Land):
    """Other land, raised or lowered at a `place` to a `level`, and evenly less so up to `reach_m` from there."""

    def __init__(self, land: Land, place: Floats, level: float, reach_m: float) -> None:
        self.land, self.place, self.reach_m, self.bounds = land, place, reach_m, land.bounds
        self.change_m = level - float(land.elevation(place[None])[0])

    def shares(self, places: Floats) -> Floats:
        return np.asarray(np.maximum(1 - np.hypot(*(places - self.place).T) / self.reach_m, 0))

    def _look_up(self, places: Floats, doubts: Floats) -> Floats:
        return self.land._look_up(places, doubts) + self.change_m * self.shares(places)


@dataclass(frozen=True)
class Ground:
    """With no `heights` it is level, at 0."""

    stamp: str
    land: Land
    heights: Heights | None

    @property
    def as_given(self) -> Land:
        return self.land.land if isinstance(self.land, Ramp) else self.land

    def sloping_to(self, source: Floats, edge: Floats, drop_m: float) -> "Ground":
        """`edge` is the nearest place in any field, so the fields keep their ground."""
        if (reach := math.dist(source, edge)) < _LEAST_RAMP_M:
            text = N_(
                "The source is at a field, and so on its ground. Move it away, or give the water's depth instead."
            )
            raise Refusal(Fault("conflict", text, "source.below_field_m"))
        land = Ramp(self.land, source, float(self.land.elevation(edge[None])[0]) - drop_m, reach)
        return Ground(stamp_of(self.stamp, source, reach, land.change_m), land, self.heights)

    def notices(self, pipes: Floats) -> Iterator[Noted]:
        """`pipes` are places all along them."""
        ramp = self.land if isinstance(self.land, Ramp) else None
        if self.heights is None:
            notice = Notice("no_ground", subject="level_fields" if ramp else None, field="ground")
            yield Noted(notice, pipes.mean(axis=0) if len(pipes) else None)
        if self.heights is None or self.heights.is_levelled or not len(pipes):
            return
        outside, apart = self.land.doubts(pipes)
        if ramp and outside[(is_on_it := ramp.shares(pipes) > 0)].max(initial=0) > UNCOVERED_M:
            yield Noted(Notice("beyond_ground", subject="even_slope", field="ground"), ramp.place)
            outside[is_on_it] = 0
        if outside.max() > UNCOVERED_M:
            yield Noted(
                Notice("beyond_ground", "length", float(outside.max()), field="ground"), pipes[outside.argmax()]
            )
        given, interval = self.heights.resolution_m, self.heights.interval_m
        if interval is not None:
            if interval >= COARSE_INTERVAL_M or (interval > _FINE_INTERVAL_M and (given or math.inf) > COARSE_M):
                notice = Notice("coarse_ground", "water_head", interval, subject="coarse_contours", field="ground")
                yield Noted(notice, pipes[apart.argmax()])
        elif given is not None:
            if given > _ROUNDING * COARSE_M:
                yield Noted(Notice("coarse_ground", "length", given, COARSE_M, field="ground"), pipes[apart.argmax()])
        elif np.mean(apart > _ROUNDING * COARSE_M) > _COARSE_SHARE:
            notice = Notice("coarse_ground", "length", float(apart.max()), COARSE_M, field="ground")
            yield Noted(notice, pipes[apart.argmax()])


def _metres(places: Floats, frame: Frame) -> Floats:
    if not (np.abs(found := frame.to_metres(places)) < _FARTHEST_M).all():
        text = N_("The ground lies over 300 km from the fields. Check that both are in the same coordinates.")
        raise Refusal(Fault("too_far", text, "ground"))
    return found


def _land(heights: Heights, frame: Frame) -> Land:
    if heights.placing is None:
        return through(np.column_stack((_metres(heights.values[:, :2], frame), heights.values[:, 2])))
    steps = (np.linspace(0, count - 1, 5) for count in heights.values.shape[::-1])
    cells = np.stack(np.meshgrid(*steps), axis=-1).reshape(-1, 2)
    return Grid(heights.values, cells, _metres(heights.placing[0] + cells * heights.placing[1], frame))


def ground_of(heights: Heights | None, frame: Frame) -> Ground:
    if heights is None:
        return Ground("level", through(np.zeros((1, 3))), None)
    if (found := GROUNDS.get(stamp := stamp_of(heights.stamp, frame))) is None:
        size = heights.values.size * (2 if heights.placing is None else 1)
        found = GROUNDS.put(stamp, Ground(stamp, _land(heights, frame), heights), size + 1000)
    return found
