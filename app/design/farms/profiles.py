"""The charts of one lateral, one manifold and one main, and what a main bears from one size to the next."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms.blocks import FarmBlock
from app.design.farms.results import LaidSection
from app.design.farms.solving import SolvedFarm
from app.design.systems.results import SystemResult
from app.engine import GRAVITY
from app.engine.compiled import Floats
from app.engine.systems.solution import head_at_rest
from app.parts.criteria.specs import judged_by
from app.parts.lateral.showing import pressure_band
from app.views.charts import Axis, Band, Chart, Series

_PRESSURE, _ELEVATION = Axis(N_("Pressure"), U.PRESSURE), Axis(N_("Elevation"), U.HEAD)
_MOST_LINES, _GROUND, _AT_REST = 6, 6, 7  # the last two are colours


def _ground(name: str, distances: Floats, levels: Floats, voice: Voice) -> Chart:
    series = [Series(voice.say("Ground"), distances, levels, _GROUND, "pipe")]
    return Chart(name, N_("Ground"), Axis(N_("Distance"), U.LENGTH), _ELEVATION, series)


def lateral_charts(farm: SolvedFarm, block: FarmBlock, lateral: int, voice: Voice) -> list[Chart]:
    """The band is the block's, as the criteria judge all its emitters together."""
    solution, layout, own = block.solution, block.solution.layout, block.crop.spec.criteria
    pressures = GRAVITY * solution.head_m[solution.starts[lateral] : solution.starts[lateral + 1]]
    distances = layout.leads_m[lateral] + layout.longest.distance[layout.longest.outlets[: len(pressures)]]
    worst, criteria = int(pressures.argmin()), own if judged_by(own) else farm.request.criteria
    series = [
        Series(voice.say("Pressure"), distances, pressures),
        Series(voice.say("Least pressure"), [distances[worst]], [pressures[worst]], style="mark"),
    ]
    highest, back = (GRAVITY * float(each.max()) for each in (solution.head_m, solution.backpressure_m))
    band = pressure_band(block.fed.lateral, criteria, highest, back)
    along = Axis(N_("Distance from the manifold"), U.LENGTH, from_zero=True)
    takeoff, _, end = farm.lateral_ends(block)[lateral]
    stops = np.append(0.0, distances)
    levels = farm.site.ground.land.elevation(takeoff + np.outer(stops / max(stops[-1], 1e-9), end - takeoff))
    bands = [Band(voice.say("Allowed band"), *band)] if band else []
    return [
        Chart("lateral", N_("Pressure along the row"), along, _PRESSURE, series, bands),
        _ground("lateral-ground", stops, levels, voice),
    ]


def manifold_charts(farm: SolvedFarm, block: FarmBlock, sections: list[LaidSection], voice: Voice) -> list[Chart]:
    """Each size has a line of its own."""
    solution, layout, feed = block.solution, block.solution.layout, block.plot.feed_at_m
    places = np.append(layout.places, feed)
    order = places.argsort()
    places = places[order]
    pressures = GRAVITY * np.append(solution.pipe_head_m[: layout.first], solution.inlet_head_m)[order]
    lines: dict[str, list[float]] = {}
    for each in sections:
        inside = places[(places > each.from_m) & (places < each.to_m)].tolist()
        lines.setdefault(each.label, []).extend([np.nan, each.from_m, *inside, each.to_m])
    series = [
        Series(label, stops[1:], np.interp(stops[1:], places, pressures), colour, "pipe")
        for colour, (label, stops) in enumerate(lines.items())
    ]
    series.append(Series(voice.say("Valve"), [feed], [GRAVITY * solution.inlet_head_m], _GROUND, "valve"))
    along = Axis(N_("Distance along the manifold"), U.LENGTH)
    levels = farm.site.ground.land.elevation(block.plot.path.at(places))
    return [
        Chart("manifold", N_("Pressure along the manifold"), along, _PRESSURE, series),
        _ground("manifold-ground", places, levels, voice),
    ]


@dataclass
class MainPiece:
    """A stretch of one size, by distances on the map. Its figures are the greatest in any shift."""

    name: str
    from_m: float
    to_m: float
    flow_m3_per_h: float
    max_velocity_m_per_s: float
    max_pressure_kpa: float
    rest_pressure_kpa: float
    rated_pressure_kpa: float | None

    def take_in(self, other: "MainPiece") -> None:
        for name in "to_m", "flow_m3_per_h", "max_velocity_m_per_s", "max_pressure_kpa", "rest_pressure_kpa":
            setattr(self, name, max(getattr(self, name), getattr(other, name)))


def pipes_along(farm: SolvedFarm, route: int) -> list[int]:
    """The system's pipes that a main is made of, from its start."""
    return [at for at, each in enumerate(farm.piping.stretches if farm.piping else ()) if each.main == route]


def _on_the_map(farm: SolvedFarm, system: SystemResult, pipe: int) -> Floats:
    """How far along its main each end of its sections is, from upstream."""
    assert farm.piping is not None
    stretch, ends = farm.piping.stretches[pipe], np.array([0.0, *(it.to_m for it in system.pipes[pipe].sections)])
    shares = 1 - ends / ends[-1] if system.prepared.is_reversed[pipe] else ends / ends[-1]
    return np.asarray(stretch.from_m + shares * (stretch.to_m - stretch.from_m))


def main_pieces(farm: SolvedFarm, route: int) -> list[MainPiece]:
    found: list[MainPiece] = []
    if (system := farm.system) is None:
        return found
    for pipe in pipes_along(farm, route):
        flow, ends = max(each.pipes[pipe].flow_m3_per_h for each in system.shifts), _on_the_map(farm, system, pipe)
        for it, span in zip(system.pipes[pipe].sections, pairwise(ends.tolist()), strict=True):
            figures = it.max_velocity_m_per_s, it.max_pressure_kpa, it.rest_pressure_kpa, it.rated_pressure_kpa
            found.append(MainPiece(it.name, min(span), max(span), flow, *figures))
    merged: list[MainPiece] = []
    for each in sorted(found, key=lambda it: it.from_m):
        last = merged[-1] if merged else None
        is_alike = last and (last.name, last.rated_pressure_kpa) == (each.name, each.rated_pressure_kpa)
        if last and is_alike and each.from_m - last.to_m < 0.2:
            last.take_in(each)
        else:
            merged.append(each)
    return merged


def grade_lines(farm: SolvedFarm, route: int) -> tuple[Floats, Floats]:
    """Distances along a main and, for each shift, the grade line there. NaN parts what is not joined."""
    system, distances, segments = farm.system, list[float](), list[int]()
    if system is None:
        return np.empty(0), np.empty((0, 0))
    layout = system.solutions[0].layout
    for pipe in pipes_along(farm, route):
        way = -1 if system.prepared.is_reversed[pipe] else 1
        stops = _on_the_map(farm, system, pipe)[::way].tolist()
        if distances and stops[0] - distances[-1] > 0.2:
            distances, segments = [*distances, np.nan], [*segments, 0]
        distances += stops
        segments += [int(layout.nodes[layout.system.mains[pipe].upstream]), *layout.segments[pipe]][::way]
    heads = np.array([each.flows.head[segments] + layout.datum for each in system.solutions])
    return np.array(distances), np.where(np.isnan(distances), np.nan, heads)


def main_chart(farm: SolvedFarm, route: int, at_m: float | None, voice: Voice) -> Chart:
    """Of the shifts that leave it least pressure."""
    own, system, (distances, heads) = farm.routes[route], farm.system, grade_lines(farm, route)
    series = []
    if system and len(distances):
        least = np.nanmin(heads - np.interp(distances, own.along, own.levels), axis=1)
        for colour, at in enumerate(sorted(least.argsort(kind="stable")[:_MOST_LINES].tolist())):
            series.append(Series(voice.say("Shift {shift}", shift=system.shifts[at].id), distances, heads[at], colour))
        rest = head_at_rest(system.prepared.system, system.solutions)
        series.append(Series(voice.say("Valves shut"), distances[[0, -1]], [rest, rest], _AT_REST))
    title = N_("Grade line over the ground") if series else N_("Ground")
    series.append(Series(voice.say("Ground"), own.along, own.levels, _GROUND, "pipe"))
    if at_m is not None and 0 <= at_m <= own.path.length_m:
        series.append(Series(voice.say("Selected"), [at_m], [np.interp(at_m, own.along, own.levels)], style="peak"))
    return Chart("grade", title, Axis(N_("Distance along the main"), U.LENGTH), _ELEVATION, series)
