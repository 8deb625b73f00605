"""The job itself. What it stores is data alone, so that any reader can have it in their own language."""

import math
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import numpy as np

from app import engine
from app.base.units import LPH_PER_M3_PER_S as LPH
from app.base.units import scaled
from app.design.wetting import WORDS
from app.design.wetting.preparing import irrigation_of
from app.design.wetting.results import Compared, MoistureMap, Moment, Run, Simulated, SpacingBasis
from app.design.wetting.schemas import WettingRequest
from app.engine.compiled import Floats
from app.engine.soil.spacing import spacing_basis

_MOST_READING_FRAMES = 24


def _rounded(value: float) -> float | None:
    return None if math.isnan(value) else round(value, 5)


def _run_of(wetting: engine.Wetting) -> Run:
    columns = wetting.time_s / 3600, wetting.flow_m3_per_s * LPH, wetting.backpressure_m * engine.GRAVITY
    history = [
        Moment(
            time_h=float(f"{hours:.7g}"),
            flow_lph=round(flow, 5),
            backpressure_kpa=round(back, 4),
            wetted_radius_m=_rounded(radius),
            wetted_top_m=_rounded(top),
            wetted_bottom_m=_rounded(bottom),
        )
        for hours, flow, back, radius, top, bottom in np.column_stack(
            (*columns, wetting.radius_m, wetting.top_m, wetting.bottom_m)
        ).tolist()
    ]
    stop, end = history[np.flatnonzero(wetting.is_running)[-1]], history[-1]
    return Run(
        wetted_radius_m=end.wetted_radius_m,
        wetted_top_m=end.wetted_top_m,
        wetted_bottom_m=end.wetted_bottom_m,
        final_flow_lph=stop.flow_lph,
        backpressure_kpa=stop.backpressure_kpa,
        applied_l=1000 * wetting.applied_m3,
        mass_balance_error_percent=100 * abs(wetting.balance_error),
        history=history[1:],
    )


def _map_of(wetting: engine.Wetting, request: WettingRequest) -> MoistureMap:
    rise = (wetting.theta - wetting.unwatered[:, :, None]).max(axis=0)
    rows, columns = np.nonzero(rise >= min(0.01, rise.max() / 2))
    readings = request.readings or ()

    def within(edges: Floats, last: int, *also: float) -> list[float]:
        centres = (edges[1:] + edges[:-1]) / 2
        count = np.searchsorted(centres, 1.15 * max(edges[last + 1], *also, 0)) + 1
        return [round(each, 5) for each in centres[:count].tolist()]

    roots = min(request.root_depth_m or 0, 3 * wetting.depth_edges_m[rows.max() + 1])
    depths = within(wetting.depth_edges_m, rows.max(), roots, *(each.depth_m for each in readings))
    distances = within(wetting.distance_edges_m, columns.max(), *(abs(each.distance_m) for each in readings))
    return MoistureMap(
        times_h=[float(f"{each:.7g}") for each in (wetting.frame_times_s / 3600).tolist()],
        depths_m=depths,
        distances_m=distances,
        theta=wetting.theta[:, : len(depths), : len(distances)].round(4).tolist(),
        unwatered_theta=wetting.unwatered[:, : len(depths)].round(4).tolist(),
    )


def _compared(wetting: engine.Wetting, request: WettingRequest) -> list[Compared]:
    found = []
    for reading in request.readings or ():
        hours = request.end_h if reading.time_h is None else reading.time_h
        theta = wetting.theta_at(3600 * hours, reading.distance_m, reading.depth_m)
        found.append(Compared(**reading.model_dump() | {"time_h": hours, "simulated_theta": theta}))
    return found


def run(payload: dict[str, Any], progress: Callable[[float], None]) -> dict[str, Any]:
    request = WettingRequest.model_validate(payload["request"])
    irrigation, is_buried = irrigation_of(request), request.depth_m > 0
    times = {3600 * reading.time_h for reading in request.readings or () if reading.time_h}
    part, fineness = 1 / (2 + is_buried + (request.geometry == "line")), request.grid_refinement
    with WORDS.refusing():
        frames = sorted(times) if len(times) <= _MOST_READING_FRAMES else []
        wetting = engine.simulate_wetting(
            irrigation, fineness=fineness, frames_s=frames, progress=lambda done: progress(part * done)
        )
        ignoring = None
        if is_buried:
            free = irrigation_of(request, with_backpressure=False)
            ignoring = _run_of(
                engine.simulate_wetting(free, fineness=fineness, progress=lambda done: progress(part + part * done))
            )
    used = part * (1 + is_buried)
    basis = spacing_basis(
        irrigation,
        wetting,
        root_depth_m=request.root_depth_m,
        fineness=fineness,
        progress=lambda done: progress(used + (1 - used) * done),
    )
    readings, is_point = _compared(wetting, request), request.geometry == "point"
    joined = wetting.time_to_radius(request.spacing_m / 2) if is_point and request.spacing_m else None
    simulated = Simulated(
        **dict(_run_of(wetting)),
        recommended_spacing_m=basis.spacing_m,
        spacing_basis=SpacingBasis(**asdict(basis)),
        widest_spacing_m=(2 * np.nan_to_num(wetting.radius_m).max() or None) if is_point else None,
        strip_joined_h=scaled(joined, 1 / 3600),
        surface_reached_h=scaled(wetting.surface_reached_s, 1 / 3600),
        pond_radius_m=wetting.pond_radius_m.max(),
        below_roots_percent=request.root_depth_m and 100 * wetting.share_below(request.root_depth_m),
        rmse=math.sqrt(np.mean([(each.simulated_theta - each.theta) ** 2 for each in readings])) if readings else None,
        readings=readings,
        without_backpressure=ignoring,
        cell_count=wetting.theta[0].size,
        map=_map_of(wetting, request),
    )
    return {"simulated": simulated.model_dump(), "notices": [asdict(notice) for notice in wetting.notices]}
