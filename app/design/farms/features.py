"""All that is on a farm's map, as plain features for whatever draws or writes them."""

from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from app.base.units import LPH_PER_M3_PER_S
from app.design.farms.blocks import FarmBlock
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.farms.solving import SolvedFarm
from app.engine import GRAVITY
from app.engine.compiled import Floats
from app.engine.farms.rows import rings_of


class Feature(NamedTuple):
    """`parts` are in the site's metres: a polygon's rings, or the one array of a line or a point."""

    kind: str
    shape: Literal["Point", "LineString", "Polygon"]
    parts: list[Floats]
    properties: dict[str, Any]


def _areas(farm: SolvedFarm, result: FarmResult) -> Iterator[Feature]:
    fields = [
        ("field", crop.planted.shape, it.model_dump()) for crop, it in zip(farm.crops, result.fields, strict=True)
    ]
    for kind, shape, properties in *fields, *(("keep_out", each, {}) for each in farm.site.kept_out):
        for part in shapely.get_parts(shapely.orient_polygons(shape)):
            if not part.is_empty:
                yield Feature(kind, "Polygon", rings_of(part), properties)


def _laterals(farm: SolvedFarm, block: FarmBlock) -> Iterator[Feature]:
    layout, by = block.solution.layout, block.solution.by_lateral
    columns = {
        "row": layout.rows + 1,
        "side": np.where(layout.sides > 0, "right", "left"),
        "length_m": layout.lengths_m.round(3),
        "outlet_count": layout.counts,
        "flow_lph": (by.inlet_flow_m3_per_s * LPH_PER_M3_PER_S).round(2),
        "min_pressure_kpa": (by.min_head_m * GRAVITY).round(2),
        "max_pressure_kpa": (by.max_head_m * GRAVITY).round(2),
    }
    for ends, *row in zip(farm.lateral_ends(block)[:, ::2], *(each.tolist() for each in columns.values()), strict=True):
        yield Feature("lateral", "LineString", [ends], {"block": block.id, **dict(zip(columns, row, strict=True))})


def _pipes(farm: SolvedFarm, result: FarmResult) -> Iterator[Feature]:
    every = [
        ("manifold", "block", plot.path, it.id, it.sections) for plot, it in zip(farm.plots, result.blocks, strict=True)
    ]
    every += [
        ("main", "id", route.path, it.id, it.sections) for route, it in zip(farm.routes, result.mains, strict=True)
    ]
    for kind, key, path, name, sections in every:
        for each in sections:
            yield Feature(kind, "LineString", [path.between(each.from_m, each.to_m)], {key: name, **each.model_dump()})
        if kind == "main" and not sections:
            yield Feature("unreached_main", "LineString", [path.points], {key: name})


def air_valves_of(farm: SolvedFarm, result: FarmResult) -> Iterator[Feature]:
    if (piping := farm.piping) is None or farm.system is None:
        return
    nodes, prepared = {each.name: each.at for each in piping.nodes}, farm.system.prepared
    for each in result.air_valves:
        if each.pipe is None or each.distance_m is None:
            at = nodes[each.node or ""][None]
        else:
            stretch, share = piping.stretches[index := piping.names.index(each.pipe)], each.distance_m
            share /= prepared.request.pipes[index].length_m
            share = 1 - share if prepared.is_reversed[index] else share
            at = farm.routes[stretch.main].path.at([stretch.from_m + share * (stretch.to_m - stretch.from_m)])
        yield Feature("air_valve", "Point", [at], {"reason": each.reason})


def features_of(result: FarmResult) -> Iterator[Feature]:
    """From the bottom of the map up."""
    farm = solved_of(result)
    yield from _areas(farm, result)
    for crop in farm.crops:
        yield from (
            Feature("unfed_row", "LineString", [it.reshape(2, 2)], {"field": crop.spec.name}) for it in crop.unfed
        )
    for block in farm.blocks.values():
        yield from _laterals(farm, block)
    yield from _pipes(farm, result)
    yield from air_valves_of(farm, result)
    for plot, found in zip(farm.plots, result.blocks, strict=True):
        if found.summary:
            figures = found.model_dump(include={"id", "shift", "elevation_m", "set_pressure_kpa", "run_time_h"})
            kind = "valve" if found.state == "solved" else "unreached_valve"
            yield Feature(
                kind, "Point", [plot.valve[None]], figures | {"flow_m3_per_h": found.summary.inlet_flow_lph / 1000}
            )
    if farm.source is not None:
        yield Feature("source", "Point", [farm.source[None]], {})


def as_geojson(result: FarmResult) -> dict[str, Any]:
    """In the farm's coordinates. Those of a local plan are metres, as its `local_plan` member says."""
    features, frame, found = list(features_of(result)), solved_of(result).site.frame, []
    places = frame.to_places(
        np.concatenate([np.empty((0, 2)), *(part for it in features for part in it.parts)])
    ).tolist()
    at = 0
    for each in features:
        parts = [places[at : (at := at + len(part))] for part in each.parts]
        coordinates = parts if each.shape == "Polygon" else parts[0] if each.shape == "LineString" else parts[0][0]
        geometry = {"type": each.shape, "coordinates": coordinates}
        found.append({"type": "Feature", "geometry": geometry, "properties": {"kind": each.kind, **each.properties}})
    return {"type": "FeatureCollection", "features": found} | (
        {"local_plan": True} if frame.coordinates == "plan" else {}
    )
