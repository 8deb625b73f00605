"""The cut list's question and answer."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.base.faults import AT_MOST, invalid, validated, within
from app.base.schema import WHOLE, Distance, LossK, ManufacturingCv, Percent, Result, Schema, Spacing, Temperature
from app.base.warnings import DesignWarning
from app.design.microtubes.tubes import Model, TubeBore, TubeFlow, TubeLength
from app.parts.criteria.verdicts import Verdict
from app.parts.ground.specs import TerrainSpec
from app.parts.lateral.results import Summary
from app.parts.lateral.specs import FirstOutlet, LateralSpec, OutletCount, Riser, RowSpacing
from app.parts.pipe.specs import DEFAULT_FRICTION, MAX_PIPE_CHANGES, FrictionSpec, PipeChangeSpec, PipeSpec
from app.views.working import Source

# The engine puts the microtubes in its place. It has a range only so that none is reported as unknown.
_ANY_EMITTER = {"k": 1, "x": 1, "pressure_unit": "m", "min_pressure_kpa": 0, "max_pressure_kpa": 5000}


class MicrotubeSpec(Schema):
    model: Model = "vermeiren_jobling"
    inner_diameter_mm: TubeBore
    cv_percent: ManufacturingCv | None = None
    """Of the flow of equal lengths. Taken as 0 if left out."""
    local_loss_k: LossK | None = None
    """Of the end that juts into the lateral, in h = K·V²/2g. Taken as 0 if left out."""


class MicrotubeLateralSpec(Schema):
    """A lateral as for `/laterals/solve`, with no emitter."""

    pipe: PipeSpec
    pipe_changes: list[PipeChangeSpec] = Field([], max_length=MAX_PIPE_CHANGES)
    spacing_m: Spacing
    first_outlet_m: FirstOutlet | None = None
    """One spacing if left out."""
    riser_m: Riser = 0
    """The height of each microtube's free end above the pipe."""
    terrain: TerrainSpec = TerrainSpec()
    friction: FrictionSpec = DEFAULT_FRICTION
    water_temperature_c: Temperature = 20
    lateral_spacing_m: RowSpacing | None = None
    emitters_per_plant: Annotated[float, Field(ge=1, le=100)] = 1

    def fitted_with(self, tube: MicrotubeSpec) -> LateralSpec:
        loss = None if tube.local_loss_k is None else {"model": "coefficient", "k": tube.local_loss_k}
        emitter = _ANY_EMITTER | {"cv_percent": tube.cv_percent, "local_loss": loss}
        with within("lateral"):
            return validated(LateralSpec, {**dict(self), "emitter": emitter})


class CuttingSpec(Schema):
    step_m: Annotated[float, Field(ge=0.001, le=1)] = 0.01
    """Every length is a multiple of this."""
    length_classes: Annotated[int, Field(ge=1, le=20), WHOLE] | None = None
    """Use at most this many different lengths. Any number if left out."""
    shortest_m: TubeLength = 0.2
    longest_m: TubeLength = 3

    @model_validator(mode="after")
    def _range_is_in_order(self) -> Self:
        if self.shortest_m > self.longest_m:
            raise invalid("less_than_equal", AT_MOST, "shortest_m", self.shortest_m, self.longest_m)
        return self


class CutCriteriaSpec(Schema):
    """Whatever is chosen, a list with an outlet at which no length works does not pass."""

    max_flow_variation_percent: Percent = 10
    min_eu_percent: Percent | None = None
    min_cuc_percent: Percent | None = None
    max_flow_cv_percent: Percent | None = None


class CutListRequest(Schema):
    """Give one of `outlet_count` and `length_m`. With no inlet head or pressure, the least that works is taken."""

    lateral: MicrotubeLateralSpec
    microtube: MicrotubeSpec
    flow_lph: TubeFlow
    """Wanted at every outlet."""
    outlet_count: OutletCount | None = None
    length_m: Annotated[Distance, Field(gt=0)] | None = None
    inlet_head_m: Annotated[float, Field(ge=0, le=510)] | None = None
    """For a tank, the height of its water above the lateral's inlet."""
    inlet_pressure_kpa: Annotated[float, Field(ge=0, le=5002)] | None = None
    cutting: CuttingSpec = CuttingSpec()
    criteria: CutCriteriaSpec = CutCriteriaSpec()

    @model_validator(mode="after")
    def _is_determined(self) -> Self:
        self.require_one("outlet_count", "length_m")
        if self.inlet_head_m is not None:
            self.require_one("inlet_head_m", "inlet_pressure_kpa")
        return self


class CutOutlet(Result):
    """`head_m` and `flow_lph` are those of the lateral solved with the lengths as cut."""

    number: int
    distance_m: float
    elevation_m: float
    design_head_m: float
    """When every outlet gives the wanted flow."""
    ideal_length_m: float | None
    """Null where no length at all gives the flow."""
    cut_length_m: float
    head_m: float
    flow_lph: float
    equal_length_flow_lph: float


class Stretch(Result):
    """Outlets in a row, both ends included."""

    first_outlet: int
    last_outlet: int
    outlet_count: int
    from_m: float
    to_m: float


class CutRun(Stretch):
    cut_length_m: float


class UnworkableStretch(Stretch):
    problem: Literal["too_little_head", "too_much_head"]
    head_m: float
    """The design head of the worst of them."""
    needed_head_m: float
    """The least for the shortest length, or the most for the longest."""


class CutCount(Result):
    cut_length_m: float
    count: int
    tubing_m: float


class EqualLengths(Result):
    """The same lateral with one length throughout: the one whose mean flow is about the wanted one."""

    cut_length_m: float
    tubing_m: float
    summary: Summary


class CutListResult(Result):
    verdict: Verdict
    inlet_head_m: float
    min_inlet_head_m: float
    """Below this, some outlet has too little head for the shortest length."""
    max_inlet_head_m: float
    """Above this, some outlet has too much for the longest. If it is below the least, no inlet head works."""
    tubing_m: float
    """The sum of the lengths, with nothing for waste."""
    summary: Summary
    equal_lengths: EqualLengths
    counts: list[CutCount]
    runs: list[CutRun]
    unworkable: list[UnworkableStretch]
    outlets: list[CutOutlet]
    warnings: list[DesignWarning]
    lateral: MicrotubeLateralSpec
    """As it was solved, with the catalog's figures written out."""
    microtube: MicrotubeSpec
    sources: list[Source]
