"""Links that take a lateral on to another kind of design. That page names what stands in for the inputs it lacks."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import urlencode

from app.base.numbers import exact_text
from app.base.units import PRESSURE, System
from app.design.laterals.results import SolveResult
from app.design.laterals.schemas import SolveRequest
from app.parts.block.starting import MANIFOLD_M_PER_S, STANDARDS, least_bore_mm, manifold_pipe, usual_pipes
from app.parts.lateral.results import Summary
from app.views.pieces import Link
from app.workbench.bench import Sheet
from app.workbench.us_figures import kpa_from_psi, m_from_ft, m_from_in, round_figure


class _Usual(NamedTuple):
    between_rows_m: float
    depth_m: float
    suction_kpa: float


_USUAL: dict[System, _Usual] = {
    "metric": _Usual(1.5, 0.2, 100),
    "us": _Usual(m_from_ft(5), m_from_in(8), kpa_from_psi(15)),
}
_ROW_COUNTS = 20, 10, 5, 2, 1
_WIDE_MM = 300
_IN_A_BLOCK = {"lateral.lateral_spacing_m": "manifold.spacing_m"}
_NOT_IN_A_BLOCK = "size", "length_m", "outlet_count", "end_pressure_kpa", "pipe_standard", "method", "table"
_FOR_WETTING = {
    "lateral.emitter.": "emitter.",
    "lateral.backpressure.soil.": "layers.0.",
    "lateral.backpressure.ks_cm_per_h": "layers.0.ks_cm_per_h",
    "lateral.backpressure.cavity_radius_mm": "cavity_radius_mm",
    "lateral.spacing_m": "spacing_m",
}


def _link(text: str, path: str, ours: Mapping[str, str], stand_ins: Mapping[str, str]) -> Link:
    return Link(text, f"{path}?{urlencode({**ours, **stand_ins})}&stand_ins={','.join(stand_ins)}", "button")


def _manifold(sheet: Sheet[Any, Any], summary: Summary) -> dict[str, str]:
    """The most rows that a pipe of the reader's usual standard carries, in the smallest and lightest such pipe.

    If the catalog has none that will do, a round bore.
    """
    units, bore = sheet.voice.units, sheet.result.lateral.pipe.inner_diameter_mm
    velocity = min(MANIFOLD_M_PER_S, sheet.request.criteria.max_velocity_m_per_s or math.inf)
    pipes = usual_pipes(sheet.catalog, units, summary.inlet_pressure_kpa)
    bores = {rows: max(least_bore_mm(rows * summary.inlet_flow_lph, velocity), bore) for rows in _ROW_COUNTS}
    widest = max((each.inner_diameter_mm for each in pipes), default=0)
    rows = next((each for most in (widest, _WIDE_MM) for each in _ROW_COUNTS if bores[each] <= most), 1)
    pipe = manifold_pipe(pipes, bores[rows], units)
    if "catalog_id" in pipe:
        chosen = {"manifold.pipe.catalog_id": str(pipe["catalog_id"]), "design.pipe_standard": STANDARDS[units]}
    else:
        chosen = {"manifold.pipe.inner_diameter_mm": exact_text(float(pipe["inner_diameter_mm"]))}
    return chosen | {"manifold.lateral_count": str(rows)}


def to_block(sheet: Sheet[Any, Any], summary: Summary) -> Link:
    """Rows of the lateral that `summary` is of. An input keeps its name, so any that both pages have is carried."""
    values = sheet.form.in_use(sheet.values)
    ours = {
        _IN_A_BLOCK.get(name, name): text
        for name, text in values.items()
        if name.partition(".")[0] not in _NOT_IN_A_BLOCK
    }
    if "outlet_count" in values or summary.outlet_count == 1:  # a lone outlet may be at 0, which is no lateral there
        ours |= {"rows_given": "count", "outlets_per_lateral": str(summary.outlet_count)}
    else:
        ours |= {"rows_given": "length", "lateral_length_m": values.get("length_m", exact_text(summary.length_m))}
    if "end_pressure_kpa" in values:  # each of a block's laterals has its own
        ours |= {"given": "inlet", "inlet_pressure_kpa": exact_text(round(summary.inlet_pressure_kpa, 6))}
    stand_ins = _manifold(sheet, summary)
    if between_laterals := ours.pop("manifold.spacing_m", ""):  # which is less than that of rows of two
        stand_ins |= {"manifold.spacing_m": between_laterals, "laterals_per_row": "1"}
    else:
        between = max(_USUAL[sheet.voice.units].between_rows_m, min(sheet.result.lateral.spacing_m, 100))
        stand_ins["manifold.spacing_m"] = exact_text(between)
    stand_ins |= {"manifold.terrain.slope_percent": "0"}
    if "flush.velocity_m_per_s" in sheet.form.fields:
        stand_ins["flush.lateral_count"] = "1"
    if sheet.voice.units == "us":  # the usual limit, 1.5 m/s, is no round figure there
        ours["manifold.max_velocity_m_per_s"] = exact_text(m_from_ft(5))
    return _link(sheet.voice.say("Use in a block"), "/block", ours, stand_ins)


def to_wetting(sheet: Sheet[SolveRequest, SolveResult]) -> Link:
    """With the lateral's emitter at its mean pressure, and its soil if it has one."""
    values = sheet.form.in_use(sheet.values).items()
    pressures = [each.pressure_kpa for each in sheet.result.outlets or ()]
    ours = {
        new + name.removeprefix(old): text
        for name, text in values
        for old, new in _FOR_WETTING.items()
        if name.startswith(old) and not name.startswith(("lateral.emitter.cv", "lateral.emitter.local_loss"))
    }
    if per_m := ours.pop("emitter.rated_flow_lph_per_m", None):
        ours["emitter.rated_flow_lph"] = exact_text(float(per_m) * (sheet.result.lateral.spacing_m or 0))
    ours["inlet_pressure_kpa"] = exact_text(round_figure(sum(pressures) / len(pressures), PRESSURE, sheet.voice, 4))
    usual = _USUAL[sheet.voice.units]
    stand_ins = {"depth_m": exact_text(usual.depth_m)} if sheet.result.buried else {}
    stand_ins |= {"irrigation_h": "3", "initial_suction_kpa": exact_text(usual.suction_kpa)}
    if not any(name.startswith("layers.0.") and name != "layers.0.ks_cm_per_h" for name in ours):
        stand_ins["layers.0.catalog_id"] = "loam"
    return _link(sheet.voice.say("Wetting front"), "/wetting", ours, stand_ins)
