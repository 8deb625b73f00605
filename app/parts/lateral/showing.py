"""A lateral's answers in brief."""

from collections.abc import Sequence

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.engine import GRAVITY
from app.parts.criteria.specs import CriteriaSpec
from app.parts.criteria.verdicts import Verdict
from app.parts.lateral.results import Outlet, OutletFigures
from app.parts.lateral.specs import LateralSpec, engine_lateral
from app.views.charts import Axis, Series
from app.workbench.bench import Figure, Outcome


def outlet_figures(summary: OutletFigures) -> list[Figure]:
    return [
        Figure(N_("Outlets"), summary.outlet_count, U.COUNT),
        Figure(N_("Inlet pressure"), summary.inlet_pressure_kpa, U.PRESSURE),
        Figure(N_("Inlet flow"), summary.inlet_flow_lph, U.PIPE_FLOW),
        Figure(N_("Least pressure"), summary.min_pressure_kpa, U.PRESSURE),
        Figure(N_("Mean flow"), summary.mean_flow_lph, U.OUTLET_FLOW),
        Figure(N_("Flow variation"), summary.flow_variation_percent, U.PERCENT),
        Figure(N_("Emission uniformity, EU"), summary.eu_percent, U.PERCENT),
    ]


def cautious_figures(summary: OutletFigures | None) -> list[Figure]:
    if summary is None:
        return []
    return [
        Figure(N_("Least pressure, with cautious figures"), summary.min_pressure_kpa, U.PRESSURE),
        Figure(N_("Flow variation, with cautious figures"), summary.flow_variation_percent, U.PERCENT),
        Figure(N_("EU, with cautious figures"), summary.eu_percent, U.PERCENT),
    ]


def judged(verdict: Verdict | None, figures: list[Figure], voice: Voice) -> Outcome:
    if verdict is None:
        return Outcome(voice.say("No criterion is set."), None, figures)
    return Outcome(verdict.message, verdict.passes, figures, verdict.caution)


DISTANCE = Axis(N_("Distance from the inlet"), U.LENGTH, from_zero=True)
OUTLET_COLUMNS = {
    "number": (N_("Outlet"), U.COUNT),
    "distance_m": (N_("Distance"), U.LENGTH),
    "elevation_m": (N_("Elevation"), U.HEAD),
    "pressure_kpa": (N_("Pressure"), U.PRESSURE),
    "flow_lph": (N_("Flow"), U.OUTLET_FLOW),
    "pipe_flow_lph": (N_("Flow in the pipe"), U.PIPE_FLOW),
    "velocity_m_per_s": (N_("Velocity"), U.VELOCITY),
    "friction_loss_m": (N_("Friction loss"), U.HEAD),
    "local_loss_m": (N_("Local loss"), U.HEAD),
    "backpressure_kpa": (N_("Backpressure"), U.PRESSURE),
}


def along(outlets: Sequence[Outlet], column: str, name: str, colour: int = 0) -> Series:
    return Series(name, [each.distance_m for each in outlets], [getattr(each, column) for each in outlets], colour)


def pressure_band(spec: LateralSpec, criteria: CriteriaSpec, highest: float, back: float) -> tuple[float, float] | None:
    """The pressures that the criteria allow. Limits on variation hang from the highest outlet's pressure."""
    emitter = spec.emitter
    floors, ceilings = [criteria.min_pressure_kpa], [criteria.max_pressure_kpa]
    if criteria.within_ratings:
        floors += [each and each + back for each in (emitter.min_pressure_kpa, emitter.compensating_from_kpa)]
        ceilings += [emitter.max_pressure_kpa]
    if criteria.max_pressure_variation_percent:
        floors.append(highest * (1 - criteria.max_pressure_variation_percent / 100))
        ceilings.append(highest)
    if criteria.max_flow_variation_percent and highest > 0:
        lateral, pressures = engine_lateral(spec), np.linspace(0, highest, 500)
        flows = lateral.emitter.flows(pressures / GRAVITY, lateral.backpressure)
        floors.append(float(np.interp(flows[-1] * (1 - criteria.max_flow_variation_percent / 100), flows, pressures)))
        ceilings.append(highest if lateral.emitter.x > 0 else None)
    if not any(floors) and not any(ceilings):
        return None
    low, high = max(filter(None, floors), default=0.0), min(filter(None, ceilings), default=highest)
    return (low, high) if low < high else None
