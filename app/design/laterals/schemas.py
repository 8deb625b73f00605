"""The questions that can be asked about a lateral."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.base.faults import REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import Identifier, Pressure, Schema, SlopePercent
from app.parts.criteria.specs import NEEDS_A_CRITERION, CriteriaSpec
from app.parts.lateral.specs import FlushSpec, LateralSpec, SizedLateral

Method = Literal["stepwise", "anyoji_wu"]
Varied = Literal[
    "inlet_pressure_kpa",
    "max_flow_variation_percent",
    "max_pressure_variation_percent",
    "min_pressure_kpa",
    "max_pressure_kpa",
    "min_eu_percent",
    "min_cuc_percent",
    "max_flow_cv_percent",
]


class SolveRequest(SizedLateral):
    """Give one of `outlet_count` and `length_m`, and one of the inlet pressure, end pressure and mean flow."""

    flush: FlushSpec = FlushSpec()
    pipe_standard: Identifier | None = None
    """Look for the smallest pipe within this standard alone."""
    cautious_advice: bool = False
    """The remedies and the smallest pipe must also pass with cautious figures in place of those that are unknown."""


class TableSpec(Schema):
    slopes_percent: Annotated[list[SlopePercent], Field(min_length=1, max_length=11)]
    """One row each, in place of the lateral's own terrain."""
    vary: Varied = "inlet_pressure_kpa"
    """What changes from column to column."""
    values: Annotated[list[Annotated[float, Field(gt=0, le=5000)]], Field(min_length=1, max_length=8)]

    @model_validator(mode="after")
    def _percentages_are_possible(self) -> Self:
        if self.vary.endswith("_percent") and max(self.values) > 100:
            raise invalid(
                "less_than_equal", N_("Must be at most {limit}, not {value}."), "values", max(self.values), 100
            )
        return self


class MaxLengthRequest(Schema):
    lateral: LateralSpec
    inlet_pressure_kpa: Pressure
    criteria: CriteriaSpec
    method: Method = "stepwise"
    table: TableSpec | None = None
    """Also make a run-length table."""

    @model_validator(mode="after")
    def _has_a_criterion(self) -> Self:
        if self.criteria.is_empty:
            raise invalid("missing_criterion", NEEDS_A_CRITERION, "criteria")
        return self


class RunLengthRequest(Schema):
    """The column's value replaces the inlet pressure, or adds to the criteria."""

    lateral: LateralSpec
    inlet_pressure_kpa: Pressure | None = None
    criteria: CriteriaSpec = CriteriaSpec()
    method: Method = "stepwise"
    table: TableSpec

    @model_validator(mode="after")
    def _every_cell_is_determined(self) -> Self:
        if self.table.vary != "inlet_pressure_kpa" and self.inlet_pressure_kpa is None:
            raise invalid("missing", REQUIRED, "inlet_pressure_kpa")
        if self.table.vary == "inlet_pressure_kpa" and self.criteria.is_empty:
            raise invalid("missing_criterion", NEEDS_A_CRITERION, "criteria")
        return self
