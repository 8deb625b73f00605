"""The dripline that a water need is met with, and one level lateral of it."""

import math
from dataclasses import dataclass

from app import engine
from app.base.faults import REQUIRED, Fault, Refusal
from app.base.units import LPH_PER_M3_PER_S, head_of
from app.catalog.kinds import EMITTERS
from app.catalog.kinds.emitters.kind import EmitterEntry
from app.design.water_need.schemas import DriplineSpec
from app.engine.pipes.lateral import MAX_OUTLETS
from app.parts.lateral.resolve import FLAT_CURVE_BELOW, Resolver
from app.workbench.us_figures import m_from_ft

USUAL_PRESSURE_KPA, _TAPE_PRESSURE_KPA = 100.0, 55.0
LENGTHS_M = {
    "metric": (100.0, 80.0, 60.0, 40.0, 25.0, 10.0),
    "us": tuple(map(m_from_ft, (300, 250, 200, 120, 80, 30))),
}
COMPENSATED_LOSS_KPA = 40.0
_NEAR_TOP = 0.95
_PLAIN_LOSS = 0.1  # of the pressure, which is about 5% of the flow


@dataclass(frozen=True)
class Dripline:
    entry: EmitterEntry | None
    flow_lph: float
    spacing_m: float
    pressure_kpa: float
    bore_mm: float | None

    @property
    def compensates(self) -> bool:
        return self.entry is not None and self.entry.curve.x < FLAT_CURVE_BELOW

    def lateral(self, length_m: float) -> engine.LateralSolution:
        """Every outlet gives the mean flow. It needs the bore."""
        loss = engine.LossCoefficient(self.entry.local_loss_k or 0) if self.entry else None
        emitter = engine.Emitter(k=self.flow_lph / LPH_PER_M3_PER_S, x=0, local_loss=loss)
        pipe = engine.Pipe(inner_diameter_m=(self.bore_mm or 0) / 1000)
        count = min(max(round(length_m / self.spacing_m), 1), MAX_OUTLETS)
        lateral = engine.Lateral(pipe=pipe, emitter=emitter, spacing_m=self.spacing_m)
        return engine.solve_lateral(lateral, count, engine.InletHead(1000.0))

    def easy_length_m(self, lengths_m: tuple[float, ...]) -> float:
        """The first of these that loses little."""
        most = head_of(COMPENSATED_LOSS_KPA if self.compensates else _PLAIN_LOSS * self.pressure_kpa)
        long_enough = [each for each in lengths_m if each >= self.spacing_m] or [self.spacing_m]
        easy = (each for each in long_enough if self.bore_mm and 1000 - self.lateral(each).head_m[-1] <= most)
        return next(easy, long_enough[-1])


def flow_of(entry: EmitterEntry, pressure_kpa: float | None) -> float:
    """Of one outlet. With no pressure, the nominal flow if it has one."""
    if pressure_kpa is None and entry.outlet_flow_lph:
        return entry.outlet_flow_lph
    return entry.curve.flow_lph(pressure_kpa or entry.rated_pressure_kpa or USUAL_PRESSURE_KPA)


def dripline_of(spec: DriplineSpec, resolver: Resolver) -> Dripline:
    entry = resolver.entry(EMITTERS, spec.catalog_id, "dripline")
    if not (spacing := spec.spacing_m or (entry and entry.spacing_m)):
        raise Refusal(Fault("missing", REQUIRED, "dripline.spacing_m"))
    usual = _TAPE_PRESSURE_KPA if spec.flow_lph_per_m else USUAL_PRESSURE_KPA
    pressure = spec.pressure_kpa or (entry and entry.rated_pressure_kpa) or usual
    flow = spec.flow_lph or (spec.flow_lph_per_m or 0) * spacing
    notices = resolver.assumed
    if entry and not flow:
        flow = flow_of(entry, spec.pressure_kpa)
        if not (spec.pressure_kpa or entry.outlet_flow_lph):
            notices.append(engine.Notice("assumed_figure", "head", head_of(pressure), subject="flow_pressure"))
        elif (
            not spec.pressure_kpa
            and entry.curve.x >= FLAT_CURVE_BELOW
            and pressure > _NEAR_TOP * (entry.max_pressure_kpa or math.inf)
        ):
            notices.append(
                engine.Notice("nominal_at_the_top", "head", head_of(pressure), field="dripline.pressure_kpa")
            )
    if entry and spec.pressure_kpa:
        if pressure < (least := entry.min_pressure_kpa or 0):
            notices.append(engine.Notice("emitter_below_range", "head", head_of(pressure), head_of(least)))
        if pressure > (most := entry.max_pressure_kpa or pressure):
            notices.append(engine.Notice("emitter_above_range", "head", head_of(pressure), head_of(most)))
    if spec.depth_m and not (spec.flow_lph or spec.flow_lph_per_m):
        notices.append(engine.Notice("buried_flow"))
    return Dripline(entry, flow, spacing, pressure, spec.inner_diameter_mm or (entry and entry.inner_diameter_mm))
