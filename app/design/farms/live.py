"""What the farm's page gets after each edit: the answer, and what has changed of its picture."""

import base64
from collections.abc import Iterator

import numpy as np

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import LPH_PER_M3_PER_S
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import live_schemas as schemas
from app.design.farms import service
from app.design.farms.blocks import FarmBlock
from app.design.farms.contours import contours_of, contours_stamp
from app.design.farms.ground import Heights
from app.design.farms.memory import Memory, stamp_of
from app.design.farms.results import FarmResult
from app.design.farms.solving import SolvedFarm
from app.engine import GRAVITY
from app.engine.compiled import Floats

HEIGHTS: Memory[Heights] = Memory(4_000_000)
"""In numbers."""
_STEPS, _SET_APART = 65_535, 0.5  # the second is of a row's spacing, over which its laterals are spread


def solved(live: schemas.LiveRequest, catalog: Catalog, voice: Voice, *, full: bool = False) -> FarmResult:
    """With the ground that it has or that its stamp stands for."""
    heights = None
    if live.farm.ground:
        heights = Heights.of(live.farm.ground)
        HEIGHTS.put(heights.stamp, heights, heights.values.size + 1000)
    elif live.ground_stamp and (heights := HEIGHTS.get(live.ground_stamp)) is None:
        raise Refusal(Fault("ground_forgotten", N_("Send the ground again."), "ground_stamp"), status=409)
    return service.solve(live.farm, catalog, voice, full=full, heights=heights)


def _packed(values: Floats, unit: float) -> schemas.Packed:
    low, high = float(values.min()), float(values.max())
    steps = ((values - low) * (_STEPS / (high - low) if high - low > 1e-30 else 0.0) + 0.5).astype("<u2")
    return schemas.Packed(low=low * unit, high=high * unit, data=base64.b64encode(steps.tobytes()).decode())


def _picture(farm: SolvedFarm, block: FarmBlock) -> schemas.BlockPicture:
    solution, ends = block.solution, farm.lateral_ends(block)
    layout, count = solution.layout, solution.block.laterals_per_row
    aside = (layout.in_row - (count - 1) / 2) * _SET_APART * solution.block.lateral_spacing_m
    ends[:, 1:] += (aside[:, None] * block.crop.planted.rows.axes[1])[:, None]
    table = np.column_stack(
        (farm.site.frame.to_places(ends).reshape(-1, 6), layout.counts, layout.rows + 1, layout.sides)
    )
    return schemas.BlockPicture.model_construct(
        laterals=table.tolist(),
        pressure_kpa=_packed(solution.head_m, GRAVITY),
        flow_lph=_packed(solution.flow_m3_per_s, LPH_PER_M3_PER_S),
    )


def _block(farm: SolvedFarm, block: FarmBlock, have: set[str]) -> schemas.DrawnBlock:
    stamp, spec = stamp_of(block.stamp, farm.site.frame, round(block.solution.inlet_head_m, 3)), block.crop.spec
    mean = block.solution.uniformity.mean * LPH_PER_M3_PER_S
    return schemas.DrawnBlock(
        id=block.id,
        stamp=stamp,
        picture=None if stamp in have else _picture(farm, block),
        row_spacing_m=spec.row_spacing_m,
        emitter_spacing_m=block.crop.lateral.spacing_m,
        depth_mm_per_lph=spec.gross_need_mm_per_day / mean if mean else 0.0,
        need_mm=spec.gross_need_mm_per_day,
    )


def pipes_of(result: FarmResult) -> Iterator[schemas.DrawnPipe]:
    farm = service.solved_of(result)
    every = [
        ("manifold", it.id, plot.path, it.sections, it.state == "solved")
        for plot, it in zip(farm.plots, result.blocks, strict=True)
    ]
    wet = {each.main for each in farm.piping.stretches} if farm.piping else set()
    every += [
        ("main", it.id, route.path, it.sections, at in wet)
        for at, (route, it) in enumerate(zip(farm.routes, result.mains, strict=True))
    ]
    for kind, name, path, sections, is_reached in every:
        spans: list[tuple[float, float, str, float | None]] = [
            (it.from_m, it.to_m, it.label, it.inner_diameter_mm) for it in sections
        ]
        for start, end, label, bore in spans or [(0.0, path.length_m, "", None)]:
            line = farm.site.frame.to_places(path.between(start, end)).tolist()
            figures = {
                "kind": kind,
                "id": name,
                "path": line,
                "from_m": start,
                "label": label,
                "inner_diameter_mm": bore,
            }
            yield schemas.DrawnPipe.model_validate(figures | {"is_reached": is_reached})


def drawing_of(result: FarmResult, have: set[str]) -> schemas.Drawing:
    farm = service.solved_of(result)
    unfed = np.concatenate([np.empty((0, 4)), *(each.unfed for each in farm.crops)])
    of_unfed, of_contours = stamp_of(unfed, farm.site.frame), contours_stamp(farm)
    return schemas.Drawing.model_construct(
        blocks=[_block(farm, each, have) for each in farm.blocks.values()],
        pipes=list(pipes_of(result)),
        unfed_stamp=of_unfed,
        unfed=None if of_unfed in have else farm.site.frame.to_places(unfed).reshape(-1, 4).tolist(),
        contours_stamp=of_contours,
        contours=None if of_contours in have else contours_of(farm),
    )


def answer(live: schemas.LiveRequest, catalog: Catalog, voice: Voice) -> schemas.LiveAnswer:
    """Its `html` is left for the page to fill."""
    result = solved(live, catalog, voice)
    heights = service.solved_of(result).site.ground.heights
    shifts = [each.model_copy(update={"nodes": [], "pipes": []}) for each in result.shifts]
    return schemas.LiveAnswer(
        result=result.model_copy(update={"shifts": shifts}),
        drawing=drawing_of(result, set(live.have)),
        ground_stamp=heights and heights.stamp,
        html={},
    )
