"""A field as the search reads it: its rows on the ground, its laterals' losses and the pressures that it allows."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from app.engine.compiled import Floats, Indices
from app.engine.farms.rows import Rows
from app.engine.layouts.brief import Brief, Planting, Wish
from app.engine.layouts.records import FAR_M, FIELD, HEIGHTS, LOSSES, PIECE, SLANTS, Records
from app.engine.pipes.lateral import MAX_OUTLETS, Layout
from app.engine.statistics.uniformity import manufacturing_factor

# Our own rules, where nothing else limits a block: its flows' variation, its highest head, and a lateral's loss.
LOOSEST, HIGHEST_M, _MOST_LOSS_M = 0.2, 40.0, 150.0
_SPANS_PER_DEVIATION, _MEAN_DEVIATION = 4.0, 0.8  # of pressures in a block, roughly
_ANY_RATIO = 1e3


class Window(NamedTuple):
    """Heads in the pipe. `ratio` limits the highest over the lowest, and `mean_ratio` the mean over the lowest."""

    floor: float
    ceiling: float
    ratio: float
    mean_ratio: float

    def around(self, mean_m: float) -> tuple[float, float]:
        """The usual mean and the width, for blocks that are set for that mean or, with 0, for the floor."""
        low = max(mean_m / (1 + 0.4 * (min(self.ratio, 2.0) - 1)), self.floor) if mean_m else self.floor
        width = min(self.ceiling, low * self.ratio, low + low * (self.mean_ratio - 1) / 0.4) - low
        return mean_m or low + 0.35 * min(width, low), max(width, 0.02 * low)


def flow_at(planting: Planting, head_m: float) -> float:
    lateral = planting.lateral
    return max(float(lateral.emitter.flows(np.array([head_m - lateral.riser_m]), lateral.backpressure)[0]), 1e-12)


def exponent_at(planting: Planting, head_m: float) -> float:
    return round(math.log(flow_at(planting, 1.2 * head_m) / flow_at(planting, head_m)) / math.log(1.2), 6)


def head_for(planting: Planting, flow: float) -> float:
    """0 if the emitters' flow does not follow their head."""
    head = planting.floor_m + planting.lateral.riser_m
    for _ in range(4):
        if (exponent := exponent_at(planting, head)) < 0.05:
            return 0.0
        head *= min(flow / flow_at(planting, head), 10.0) ** (1 / exponent)
    return head


def run_time_h(planting: Planting, head_m: float) -> float:
    area = planting.rows[0].spacing_m * planting.lateral.spacing_m / planting.laterals_per_row
    return planting.need_m_per_day * area / flow_at(planting, head_m) / 3600


def window_of(planting: Planting, margin: float, wish: Wish) -> Window:
    """Limits on uniformity become ratios of heads. Those on deviations do so only roughly."""
    criteria, lateral, emitter = planting.criteria, planting.lateral, planting.lateral.emitter
    floor, share = planting.floor_m * (1 + margin) + lateral.riser_m, (1 - margin) * wish.window * wish.evenness
    floor *= 1 + max(Wish.window - wish.window, 0.0) / 5
    power = 1 / max(exponent_at(planting, floor), 1e-2)
    ratings = [it.rated_head_m for it in lateral.pipes if it.rated_head_m]
    ceilings = [it + lateral.riser_m for it in (criteria.max_head_m, emitter.max_head_m) if it is not None] + ratings
    ceiling = min(ceilings, default=max(HIGHEST_M, 2 * floor))
    ceiling = floor + (ceiling - floor) * (1 - margin) * wish.window
    deviations, mean_ratio = [], _ANY_RATIO
    if criteria.min_cuc is not None:
        deviations.append((1 - criteria.min_cuc) / _MEAN_DEVIATION)
    if criteria.max_flow_cv is not None:
        deviations.append(math.sqrt(max(criteria.max_flow_cv**2 - emitter.cv**2, 0.0)))
    if criteria.min_eu is not None:
        room = 1 - criteria.min_eu / manufacturing_factor(emitter.cv, lateral.emitters_per_plant)
        mean_ratio = (1 - share * max(room, 0.0)) ** -power
    variations = [min(_SPANS_PER_DEVIATION * each, 0.5) for each in deviations]
    variations.append(LOOSEST if criteria.max_flow_variation is None else min(criteria.max_flow_variation, 0.9))
    ratio = min((1 - share * min(variations)) ** -power, _ANY_RATIO)
    if criteria.max_pressure_variation is not None:
        ratio = min(ratio, 1 / (1 - share * min(criteria.max_pressure_variation, 0.99)))
    return Window(floor, ceiling, ratio, min(mean_ratio, _ANY_RATIO))


def _losses(planting: Planting, head_m: float, lengths: Floats) -> Floats:
    """Of level laterals whose outlets all give their flow at that head, from a few that are solved."""
    lateral = planting.lateral
    steady = replace(lateral.emitter, k=flow_at(planting, head_m), x=0, compensating_from_m=0, closing_head_m=0)
    rigid = [replace(each, swelling_per_m=0.0) for each in lateral.pipes]
    changes = tuple(replace(it, pipe=pipe) for it, pipe in zip(lateral.pipe_changes, rigid[1:], strict=True))
    lateral = replace(lateral, emitter=steady, backpressure=None, pipe=rigid[0], pipe_changes=changes)
    layout, known = Layout(lateral, most := min(max(lateral.outlets_within(lengths[-1]), 16), MAX_OUTLETS)), []
    for count in np.unique(np.geomspace(4, most, 12).round().astype(int)).tolist():
        flows = layout.network(count).solve(20 * _MOST_LOSS_M)
        known.append((lateral.length_m(count), max(flows.inlet_head - float(flows.head[-1]), 1e-9)))
        if known[-1][1] > _MOST_LOSS_M:
            break
    known = [(known[0][0] / 100, known[0][1] / 1e4), *known, (100 * known[-1][0], 1e5 * known[-1][1])]
    at, lost = np.log(known).T
    return np.asarray(np.exp(np.interp(np.log(np.maximum(lengths, 1e-3)), at, lost)))


def thinned(rows: Rows, stride: int) -> Rows:
    """One row in so many, each standing for its neighbours."""
    first = ((rows.count - 1) % stride) // 2
    kept, count = (rows.rows - first) % stride == 0, (rows.count - 1) // stride + 1
    pieces = (rows.rows[kept] - first) // stride, rows.starts_m[kept], rows.ends_m[kept]
    return Rows(rows.axes, rows.first_m + first * rows.spacing_m, stride * rows.spacing_m, count, *pieces)


class Crop:
    """A field at one bearing. `option` is the index of its rows among the planting's."""

    def __init__(self, brief: Brief, index: int, option: int, stride: int = 1) -> None:
        self.brief, self.index, self.option, self.stride = brief, index, option, stride
        self.planting = brief.plantings[index]
        self.rows = thinned(self.planting.rows[option], stride)
        self.row_starts: Indices = np.searchsorted(self.rows.rows, np.arange(self.rows.count + 1))
        self._losses: dict[float, Floats] = {}

    @cached_property
    def pieces(self) -> Records:
        rows, found = self.rows, np.zeros(len(self.rows.rows), PIECE)
        found["start"], found["end"] = rows.starts_m, rows.ends_m
        along = np.linspace(rows.starts_m, rows.ends_m, HEIGHTS).T.ravel()
        found["heights"] = self.brief.land.elevation(rows.places(rows.rows.repeat(HEIGHTS), along)).reshape(-1, HEIGHTS)
        for name, ends, way in ("lead_before", rows.starts_m, -1), ("lead_after", rows.ends_m, 1):
            found[name] = self.planting.lead_m
            if not self.brief.barred.is_empty:
                near, far = (rows.places(rows.rows, ends + way * each) for each in (0.0, self.planting.lead_m))
                leads, barred = np.asarray(shapely.linestrings(np.stack((near, far), 1))), self.brief.barred
                hit = np.flatnonzero(shapely.intersects(barred, leads))
                found[name][hit] = shapely.distance(shapely.points(near[hit]), shapely.intersection(leads[hit], barred))
        return found

    @cached_property
    def slants(self) -> Floats:
        rings = shapely.get_exterior_ring(shapely.get_parts(self.planting.shape.simplify(3)))
        sides = np.concatenate([np.diff(shapely.get_coordinates(each), axis=0) for each in rings]) @ self.rows.axes.T
        width = self.rows.count * self.rows.spacing_m
        sides = sides[np.abs(sides[:, 1]) > np.maximum(0.4 * np.abs(sides[:, 0]), 0.55 * width)]
        longest = sides[np.argsort(-np.abs(sides[:, 1]), kind="stable")[:SLANTS]]
        return np.append(longest[:, 0] / longest[:, 1] * self.rows.spacing_m, np.zeros(SLANTS))[:SLANTS]

    def record(self, mean_m: float, wish: Wish) -> Records:
        """For blocks that are set for that mean head or, with 0, for their floor."""
        planting, rows, found = self.planting, self.rows, np.zeros(1, FIELD)
        window, lateral = window_of(planting, self.brief.margin, wish), planting.lateral
        nominal, width = window.around(mean_m)
        step, per_m = float((rows.ends_m - rows.starts_m).max()) / (LOSSES - 1), 1 / lateral.spacing_m
        if nominal not in self._losses:
            self._losses[nominal] = _losses(planting, nominal, np.linspace(0.0, step * (LOSSES - 1), LOSSES))
        flow, speed = flow_at(planting, nominal) * per_m, planting.criteria.max_velocity_m_per_s or FAR_M
        longest = 0.96 * wish.velocity * speed * math.pi / 4 * lateral.pipe.inner_diameter_m**2 / flow
        figures = window._asdict() | {
            "east": rows.axes[0, 0],
            "north": rows.axes[0, 1],
            "first": rows.first_m,
            "spacing": rows.spacing_m,
            "slack": planting.slack_m,
            "level": self.pieces["heights"].mean(),
            "flow": flow * planting.laterals_per_row * self.stride,
            "nominal": nominal,
            "exponent": exponent_at(planting, nominal),
            "run_h": run_time_h(planting, nominal),
            "loss_step": step,
            "longest": min(longest, 0.99 * MAX_OUTLETS / per_m),
            "mean": mean_m,
            "window": width,
            "row_count": rows.count,
            "losses": self._losses[nominal],
            "slants": self.slants,
        }
        for name, value in figures.items():
            found[name] = value
        return found
