"""The questions about buried emitters, and their answers."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app.base.faults import REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import WHOLE, OutletFlow, Result, Schema
from app.base.warnings import DesignWarning
from app.parts.emitter.specs import EmitterSpec
from app.parts.lateral.results import LateralResult, Summary
from app.parts.lateral.specs import SizedLateral
from app.parts.soil.backpressure import CavityRadius, PhilipSpec
from app.parts.soil.description import SoilDescription
from app.parts.soil.specs import SoilSpec
from app.views.working import Source

WorkingPressure = Annotated[float, Field(ge=0.1, le=5000)]


class BuriedEmitterRequest(Schema):
    """Give at most one of the cavity radius, a measured flow and a measured backpressure."""

    soil: SoilSpec
    emitter: EmitterSpec
    inlet_pressure_kpa: WorkingPressure
    cavity_radius_mm: CavityRadius | None = None
    measured_flow_lph: OutletFlow | None = None
    measured_backpressure_kpa: WorkingPressure | None = None
    max_flow_drop_percent: Annotated[float, Field(ge=0.01, le=99)] = 10

    @model_validator(mode="after")
    def _has_one_cavity(self) -> Self:
        ways = "cavity_radius_mm", "measured_flow_lph", "measured_backpressure_kpa"
        if any(getattr(self, name) is not None for name in ways):
            self.require_one(*ways)
        return self


class CavityRequest(Schema):
    """Give a measured flow and backpressure, or one of them with the emitter and its pressure."""

    soil: SoilSpec
    flow_lph: OutletFlow | None = None
    backpressure_kpa: WorkingPressure | None = None
    emitter: EmitterSpec | None = None
    inlet_pressure_kpa: WorkingPressure | None = None

    @model_validator(mode="after")
    def _is_determined(self) -> Self:
        if self.flow_lph is None or self.backpressure_kpa is None:
            self.require_one("flow_lph", "backpressure_kpa")
            for name in "emitter", "inlet_pressure_kpa":
                if getattr(self, name) is None:
                    raise invalid(
                        "missing", N_("This is required unless both flow and backpressure are measured."), name
                    )
        return self


class CavityResult(Result):
    cavity_radius_mm: float
    flow_lph: float
    backpressure_kpa: float
    gardner_alpha_per_m: float
    warnings: list[DesignWarning]
    sources: list[Source]


class AtRadius(Result):
    cavity_radius_mm: float
    flow_lph: float
    backpressure_kpa: float
    flow_drop_percent: float
    """From the flow on the surface."""
    largest_flow_lph: float | None
    """The surface flow, at this pressure, of the largest such emitter within the allowed drop. Null if any will do."""


class BuriedEmitterResult(AtRadius):
    message: str
    passes: bool
    surface_flow_lph: float
    extra_run_time_percent: float | None
    """To apply the same water as on the surface."""
    gardner_alpha_per_m: float
    by_radius: list[AtRadius]
    """Over the cavity radii that have been measured, the smallest first."""
    soil: SoilDescription
    emitter: EmitterSpec
    warnings: list[DesignWarning]
    sources: list[Source]


class UnevenRequest(SizedLateral):
    """The emitter's `cv_percent` is the manufacturing scatter. Every draw has the even lateral's inlet pressure."""

    ks_cv_percent: Annotated[float, Field(ge=0, le=500)] | None = None
    """Of the log-normal Ks, whose median is the soil's. Required with Philip's backpressure."""
    correlation_length_m: Annotated[float, Field(ge=0, le=10_000)] = 0
    """The distance over which the correlation of Ks falls to 1/e. At 0, each outlet has its own."""
    draws: Annotated[int, Field(ge=10, le=10_000), WHOLE] = 1000
    seed: Annotated[int, Field(ge=0, le=2**32), WHOLE] = 0

    @model_validator(mode="after")
    def _soil_matters(self) -> Self:
        if not isinstance(self.lateral.backpressure, PhilipSpec):
            if self.ks_cv_percent:
                text = N_("Ks matters only with Philip's backpressure. Choose that, or leave this blank.")
                raise invalid("needs_philip", text, "ks_cv_percent", self.ks_cv_percent)
        elif self.ks_cv_percent is None:
            raise invalid("missing", REQUIRED, "ks_cv_percent")
        return self


class Spread(Result):
    """The value with even soil and emitters, and the percentiles over the draws."""

    even: float
    p5: float
    p50: float
    p95: float
    percentiles: list[float]
    """From the 0th to the 100th."""


class Chance(Result):
    criterion: str
    chance_percent: float


class FlowRange(Result):
    distance_m: float
    even_lph: float
    p5_lph: float
    p95_lph: float


class UnevenResult(LateralResult):
    message: str
    draws: int
    chance_percent: float | None
    """Of meeting all the criteria. Null if there are none."""
    chance_interval_percent: tuple[float, float] | None
    """Wilson's 95% interval, for the limited number of draws."""
    chances: list[Chance]
    flow_variation_percent: Spread
    cuc_percent: Spread
    du_percent: Spread
    cv_percent: Spread
    inlet_flow_lph: Spread
    max_backpressure_kpa: Spread
    flows: list[FlowRange]
    """At up to 200 outlets, evenly spread."""
    even: Summary
