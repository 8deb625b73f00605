"""Solving a farm, for its page and the API alike."""

from collections.abc import Iterator

import numpy as np

from app.base.units import LPH_PER_M3_PER_S
from app.base.voice import Voice
from app.catalog.kinds import PIPES
from app.catalog.service import Catalog
from app.design.farms import WORDS, results
from app.design.farms.blocks import FarmBlock
from app.design.farms.cautions import warnings_of
from app.design.farms.ground import Heights
from app.design.farms.judging import verdict_of
from app.design.farms.offers import Labels
from app.design.farms.plots import Crop
from app.design.farms.schemas import FarmRequest
from app.design.farms.solving import SolvedFarm
from app.design.systems.service import MOST_SECONDS
from app.engine import GRAVITY
from app.engine.farms.depths import Watered, evenness
from app.engine.pipes.network import time_limit
from app.parts.block.summary import block_summary
from app.parts.lateral.resolve import Resolver
from app.views.working import Source


def _field(crop: Crop) -> results.FieldResult:
    spec, rows, apart = crop.spec, crop.planted.rows, crop.spec.plant_spacing_m
    return results.FieldResult(
        name=spec.name,
        area_ha=crop.planted.shape.area / 1e4,
        row_bearing_deg=crop.planted.bearing_deg,
        row_count=len(np.unique(rows.rows)),
        row_length_m=rows.length_m,
        unfed_length_m=float(crop.unfed_lengths_m.sum()),
        plant_count=round(rows.length_m / apart) if apart else None,
        emitters_per_plant=apart and apart * spec.laterals_per_row / crop.lateral.spacing_m,
        gross_l_per_plant_per_day=apart and apart * spec.row_spacing_m * spec.gross_need_mm_per_day,
    )


def _worst(farm: SolvedFarm, block: FarmBlock) -> dict[str, results.WorstEmitter]:
    solution = block.solution
    outlets = {"lowest": int(solution.head_m.argmin()), "highest": int(solution.head_m.argmax())}
    places = farm.site.frame.to_places([farm.emitter_at(block, each) for each in outlets.values()]).tolist()
    return {
        name: results.WorstEmitter(
            block=block.id,
            position=place,
            pressure_kpa=solution.head_m[outlet] * GRAVITY,
            flow_lph=solution.flow_m3_per_s[outlet] * LPH_PER_M3_PER_S,
        )
        for (name, outlet), place in zip(outlets.items(), places, strict=True)
    }


def _blocks(farm: SolvedFarm, labels: Labels) -> Iterator[results.FarmBlockResult]:
    system, valves = farm.system, np.array([each.valve for each in farm.plots]).reshape(-1, 2)
    duties = {each.id: each for shift in system.shifts for each in shift.valves} if system else {}
    chosen = {each.id: each.catalog_id for each in system.prepared.request.valves} if system else {}
    places, levels = farm.site.frame.to_places(valves).tolist(), farm.site.ground.land.elevation(valves).tolist()
    for plot, place, level in zip(farm.plots, places, levels, strict=True):
        spec, block, duty = plot.spec, farm.blocks.get(plot.spec.id), duties.get(plot.spec.id)
        laid, summary, passes = farm.manifold_of(block) if block else [], None, False
        if duty:
            summary, passes = duty.summary, duty.passes
        elif block:
            summary = block_summary(block.solution, block.fed.spec.depth_mm)
            passes = all(each.passes for each in block.fed.checks(block.solution))
        yield results.FarmBlockResult(
            id=spec.id,
            field=plot.crop.spec.name if plot.crop else None,
            state="solved" if duty else "unreached" if block else "no_rows",
            valve=place,
            elevation_m=level,
            shift=farm.shift_of.get(spec.id, spec.shift),
            is_shift_given_for_you=spec.shift is None,
            set_pressure_kpa=block.worked.set_pressure_kpa if block else spec.set_pressure_kpa,
            valve_catalog_id=chosen.get(spec.id, spec.valve_catalog_id),
            run_time_h=block.run_time_h if block else None,
            passes=passes,
            summary=summary,
            manifold_length_m=sum(end - start for start, end, _ in laid),
            sections=[labels.section(pipe, start, end) for start, end, pipe in laid],
            is_sized_for_you=spec.pipe is None,
            **_worst(farm, block) if block else {"lowest": None, "highest": None},
        )


def _depth(farm: SolvedFarm) -> results.DepthUniformity | None:
    solved = [(each.solution, 1 / mean if (mean := each.solution.uniformity.mean) else 0.0) for each in farm.reached]
    if not (even := evenness(Watered(it.flow_m3_per_s, scale, it.area_m2 / it.outlet_count) for it, scale in solved)):
        return None
    return results.DepthUniformity(
        cuc_percent=100 * even.cuc,
        du_percent=100 * even.du,
        min_percent=100 * min(each.uniformity.minimum * scale for each, scale in solved),
        max_percent=100 * max(each.uniformity.maximum * scale for each, scale in solved),
    )


def _sources(farm: SolvedFarm) -> list[Source]:
    """Each entry once."""
    of_crops = (
        each.model_copy(update={"field": f"fields.{crop.index}.{each.field}"})
        for crop in farm.crops
        for each in crop.resolver.sources
    )
    of_manifolds = {pipe.entry.id: block for block in farm.blocks.values() for _, pipe in block.pieces if pipe.entry}
    chosen = Resolver(farm.catalog, farm.voice)
    for number, name in enumerate(of_manifolds):
        chosen.entry(PIPES, name, str(number))
    of_blocks = (
        it.model_copy(update={"field": f"blocks.{of_manifolds[it.catalog_id].plot.index}.pipe"})
        for it in chosen.sources
    )
    found: dict[str, Source] = {}
    for each in *of_crops, *of_blocks, *farm.resolver.sources, *(farm.system.sources if farm.system else ()):
        found.setdefault(each.catalog_id, each)
    return list(found.values())


def _result(farm: SolvedFarm) -> results.FarmResult:
    laid = [
        *(pipe for it in farm.blocks.values() for _, pipe in it.pieces),
        *(it[2] for own in farm.mains for it in own),
    ]
    system, labels, warnings = farm.system, Labels(farm.voice, laid), warnings_of(farm)
    nodes, length = (
        farm.piping.nodes if farm.piping else [],
        sum(it.planted.rows.length_m for it in farm.crops),
    )
    found = results.FarmResult(
        verdict=verdict_of(farm, warnings),
        summary=results.FarmSummary(
            area_ha=sum(each.planted.shape.area for each in farm.crops) / 1e4,
            watered_percent=min(100 * sum(each.plot.row_length_m for each in farm.reached) / (length or 1), 100),
            outlet_count=sum(each.outlet_count for each in farm.plots),
            hours_per_day=sum(filter(None, farm.shift_hours.values())) if system else None,
            depth=_depth(farm),
            system=system and system.summary,
        ),
        warnings=warnings,
        fields=list(map(_field, farm.crops)),
        blocks=list(_blocks(farm, labels)),
        mains=[
            results.FarmMainResult(
                id=route.spec.id,
                length_m=route.path.length_m,
                sections=[labels.section(pipe, start, end) for start, end, pipe in laid],
                is_sized_for_you=route.spec.pipe is None,
            )
            for route, laid in zip(farm.routes, farm.mains, strict=True)
        ],
        shifts=[
            results.FarmShift.model_construct(**dict(each), run_time_h=farm.shift_hours[int(each.id)])
            for each in (system.shifts if system else ())
        ],
        nodes=[
            results.FarmNode(id=node.name, position=place, elevation_m=node.elevation_m)
            for node, place in zip(nodes, farm.site.frame.to_places([it.at for it in nodes]).tolist(), strict=True)
        ],
        pipes=system.pipes if system else [],
        air_valves=system.air_valves if system else [],
        bad_days=system and system.bad_days,
        sources=_sources(farm),
    )
    found._solved = farm
    return found


def solve(
    request: FarmRequest, catalog: Catalog, voice: Voice, *, full: bool = False, heights: Heights | None = None
) -> results.FarmResult:
    """A `full` answer has the curves and the bad days. `heights` stand in for the request's ground."""
    with WORDS.refusing(), time_limit(MOST_SECONDS):
        return _result(SolvedFarm(request, catalog, voice, heights, full=full))


def solved_of(result: results.FarmResult) -> SolvedFarm:
    assert isinstance(result._solved, SolvedFarm)
    return result._solved
