"""A farm's mains as a system's nodes and pipes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from app.base import units as U
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.design.farms.blocks import FarmBlock, Pieces, given_pieces
from app.design.farms.schemas import MAX_LIFT_M, FarmMainSpec, FarmRequest, FarmSourceSpec
from app.design.farms.site import Site
from app.design.systems.equipping import Body
from app.design.systems.schemas import MAX_PIPES
from app.engine.blocks.drawn import Path
from app.engine.compiled import Floats
from app.engine.farms.joints import Joined, Stretch, join
from app.parts.ground.thinning import kept_points
from app.parts.lateral.resolve import Resolver

STRAIGHT_WITHIN_M = 0.5
"""A main gets a node wherever the ground is further than this from the straight line between its other nodes."""
_SAMPLE_M, _MOST_SAMPLES, _NEAREST_M = 5.0, 400, 6.0
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Route:
    """A main on the ground, which is at `levels` at the distances `along` it. `laid` is the pipe up to each."""

    spec: FarmMainSpec
    path: Path
    given: Pieces
    along: Floats
    levels: Floats
    laid: Floats

    def laid_to(self, distance_m: float) -> float:
        return float(np.interp(distance_m, self.along, self.laid))

    def corners(self, stops: list[float], tolerance_m: float) -> list[float]:
        """Its high and low points between these, but for any that is close to one."""
        found = self.along[kept_points(self.along, self.levels, tolerance_m, _MOST_SAMPLES)[0]]
        return [at for at in found.tolist() if all(abs(at - each) > _NEAREST_M for each in stops)]


def routes_of(request: FarmRequest, site: Site, resolver: Resolver) -> list[Route]:
    found = []
    for index, spec in enumerate(request.mains):
        path = site.path(spec.path, f"mains.{index}.path")
        along = np.linspace(0, path.length_m, min(math.ceil(path.length_m / _SAMPLE_M), _MOST_SAMPLES) + 1)
        levels = site.ground.land.elevation(path.at(along))
        laid = np.concatenate(([0.0], np.cumsum(np.hypot(np.diff(along), np.diff(levels)))))
        found.append(Route(spec, path, given_pieces(spec, resolver, f"mains.{index}"), along, levels, laid))
    return found


class Node(NamedTuple):
    name: str
    at: Floats
    elevation_m: float


def _joined(routes: list[Route], source: Floats, valves: Floats) -> Joined:
    paths, changes = [each.path for each in routes], [[start for start, _ in each.given] for each in routes]
    found = bare = join(paths, changes, source, valves)
    if len(bare.stretches) > MAX_PIPES:
        text = N_("The mains make {value} pipes between their joints, and the most is {limit}.")
        raise Refusal(Fault("too_many_pipes", text, "mains", len(bare.stretches), MAX_PIPES))
    stops: list[list[float]] = [[] for _ in routes]
    for each in bare.stretches:
        stops[each.main] += each.from_m, each.to_m
    for coarser in range(12):
        tolerance = STRAIGHT_WITHIN_M * 2**coarser
        corners = [route.corners(own, tolerance) if own else [] for route, own in zip(routes, stops, strict=True)]
        if len(bare.stretches) + sum(map(len, corners)) <= MAX_PIPES:
            if any(corners):
                found = join(paths, [a + b for a, b in zip(changes, corners, strict=True)], source, valves)
            break
    return found


class Piping:
    """What water from the source reaches. `stretches` follow the system's pipes, and `nodes` its nodes."""

    def __init__(self, routes: list[Route], source: Floats, blocks: list[FarmBlock], site: Site, name: str) -> None:
        """`name` is the source's."""
        joined = _joined(routes, source, np.array([each.plot.valve for each in blocks]).reshape(-1, 2))
        self.routes, self.stretches, self.loops = routes, joined.stretches, joined.loops
        self.valve_nodes = {
            it.id: node for it, node in zip(blocks, joined.valve_nodes, strict=True) if node is not None
        }
        known: dict[int, tuple[str, Floats]] = {0: (name, source)}
        for block in blocks:
            if block.id in self.valve_nodes:
                known.setdefault(self.valve_nodes[block.id], (block.id, block.plot.valve))
        counts, self.names = [0] * len(routes), list[str]()
        for each in self.stretches:
            route, counts[each.main] = routes[each.main], counts[each.main] + 1
            self.names.append(f"{route.spec.id[:_LONGEST_NAME]}.{counts[each.main]}")
            for node, at in (each.to_node, each.to_m), (each.from_node, each.from_m):
                if node not in known:
                    known[node] = f"{self.names[-1]}{'+' if at == each.to_m else '−'}", route.path.at([at])[0]
        self.names = _unique(
            [
                it if counts[each.main] > 1 else routes[each.main].spec.id
                for it, each in zip(self.names, self.stretches, strict=True)
            ]
        )
        places = np.array([known[at][1] for at in range(len(known))])
        names = _unique([known[at][0] for at in range(len(known))])
        self.nodes = list(map(Node, names, places, site.ground.land.elevation(places).tolist()))

    def stand_source(self, spec: FarmSourceSpec) -> None:
        if spec.elevation_m is not None:
            self._stand_source_at(spec.elevation_m)
        pump_m = self.nodes[0].elevation_m
        if spec.water_level_m is not None and pump_m - spec.water_level_m > MAX_LIFT_M:
            text = N_("The water's level is an elevation, and the pump is at {limit}. Is {value} its depth?")
            raise Refusal(Fault("too_deep", text, "source.water_level_m", spec.water_level_m, pump_m, U.HEAD))

    def _stand_source_at(self, elevation_m: float) -> None:
        """A block lies on the ground, so a valve at the source must too."""
        source = self.nodes[0]
        if 0 in self.valve_nodes.values() and abs(elevation_m - source.elevation_m) > STRAIGHT_WITHIN_M:
            text = N_(
                "A valve stands at the source, on ground that is at {limit}. Move one of them, or leave this out."
            )
            raise Refusal(Fault("conflict", text, "source.elevation_m", elevation_m, source.elevation_m, U.HEAD))
        if 0 not in self.valve_nodes.values():
            self.nodes[0] = source._replace(elevation_m=elevation_m)

    def given_at(self, stretch: Stretch) -> Body | None:
        spec, middle = self.routes[stretch.main].spec, (stretch.from_m + stretch.to_m) / 2
        pipe = next((each.pipe for each in reversed(spec.pipe_changes) if each.from_m <= middle), spec.pipe)
        return pipe.model_dump(exclude_none=True) if pipe else None

    def body(self) -> Body:
        pipes = []
        for name, each in zip(self.names, self.stretches, strict=True):
            route, start, end = self.routes[each.main], self.nodes[each.from_node], self.nodes[each.to_node]
            length = max(
                route.laid_to(each.to_m) - route.laid_to(each.from_m), abs(end.elevation_m - start.elevation_m)
            )
            pipe = {"id": name, "from_node": start.name, "to_node": end.name, "length_m": length}
            pipes.append(pipe | ({"pipe": given, "locked": True} if (given := self.given_at(each)) else {}))
        return {"nodes": [{"id": each.name, "elevation_m": each.elevation_m} for each in self.nodes], "pipes": pipes}


def _unique(names: list[str]) -> list[str]:
    seen: set[str] = set()
    for index, name in enumerate(names):
        while names[index] in seen:
            names[index] = (
                f"{name[:_LONGEST_NAME]} ({len(seen) + index})" if names[index] == name else names[index] + "′"
            )
        seen.add(names[index])
    return names
