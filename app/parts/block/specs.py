"""How a request describes a block."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app.base.faults import GIVE_ONLY_ONE, REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Distance, Identifier, LossK, OutletFlow, Pressure, Schema
from app.parts.criteria.specs import CriteriaSpec
from app.parts.ground.specs import SurveySpec, TerrainSpec
from app.parts.lateral.specs import FirstOutlet, FlushSpec, LateralSpec, OutletCount, RowSpacing
from app.parts.pipe.specs import (
    DEFAULT_FRICTION,
    MAX_PIPE_CHANGES,
    FrictionSpec,
    PipeChangeSpec,
    PipeSpec,
    require_in_order,
)

MAX_ROWS = 20_000
MAX_LATERALS = 2 * MAX_ROWS
RowCount = Annotated[int, Field(ge=1, le=MAX_ROWS), WHOLE]
_ONE_SIDE = N_("This is for laterals on both sides of the manifold. Choose both sides, or leave it out.")


class ManifoldSpec(Schema):
    """Every distance, those of `pipe_changes` and `terrain` too, runs from its start, wherever the valve is."""

    pipe: PipeSpec
    pipe_changes: list[PipeChangeSpec] = Field([], max_length=MAX_PIPE_CHANGES)
    """Further pipes along the manifold, each from its distance on."""
    lateral_count: RowCount | None = None
    """The number of rows, however many laterals each has."""
    spacing_m: RowSpacing
    first_lateral_m: FirstOutlet | None = None
    """One spacing if left out."""
    feed_at_m: Distance = 0
    """Where the valve feeds it: from 0 to the last row."""
    terrain: TerrainSpec = TerrainSpec()
    friction: FrictionSpec = DEFAULT_FRICTION
    takeoff_k: LossK | None = None
    """The loss into each lateral, in velocity heads of that lateral. None is assumed if left out."""
    max_velocity_m_per_s: Annotated[float, Field(ge=0.1, le=10)] = 1.5
    """Faster flow earns a warning, and is never proposed. To fail it, set `criteria.max_velocity_m_per_s`."""

    @model_validator(mode="after")
    def _changes_are_in_order(self) -> Self:
        require_in_order(self.pipe_changes)
        return self


class RowSpec(Schema):
    """A length of 0 is no lateral."""

    length_m: Distance
    other_side_length_m: Distance | None = None
    """With both sides, the same as `length_m` if left out."""


class BlockFlushSpec(FlushSpec):
    lateral_count: Annotated[int, Field(ge=1, le=MAX_LATERALS), WHOLE] = 1
    """How many are open at once: laterals, not rows."""


class DesignSpec(Schema):
    pipe_standard: Identifier | None = None
    """Propose pipes of this standard alone."""
    keep_feed: bool = False
    """Leave the valve where it is."""
    margin_percent: Annotated[float, Field(ge=0, le=50)] | None = None
    """Keep this share of every limit to spare. None over REST if left out, and 10% on the page."""
    cautious: bool = False
    """It must also pass with cautious figures in place of those that are unknown, as on the page."""


class BlockSpec(Schema):
    """Give one of `outlets_per_lateral`, `lateral_length_m` and `rows`.

    Behind a valve, the inlet pressure or the mean flow may be left out. One that is given is what the block needs.
    """

    lateral: LateralSpec
    """Its slope is that of the first side, to the right of the manifold. The ground carries on to the other."""
    manifold: ManifoldSpec
    sides: Literal["one", "both"] = "one"
    laterals_per_row: Annotated[int, Field(ge=1, le=8), WHOLE] = 1
    """Side by side along each row, each with its own take-off. With both sides, each side has so many."""
    outlets_per_lateral: OutletCount | None = None
    lateral_length_m: Distance | None = None
    """Of every row, or of the first where the field tapers."""
    last_lateral_length_m: Distance | None = None
    other_side_length_m: Distance | None = None
    """Like the first side if left out."""
    other_side_last_length_m: Distance | None = None
    rows: Annotated[list[RowSpec], Field(min_length=1, max_length=MAX_ROWS)] | None = None
    survey: SurveySpec | None = None
    """In place of the lateral's and the manifold's terrain."""
    inlet_pressure_kpa: Pressure | None = None
    """In the manifold, just after the valve."""
    mean_flow_lph: OutletFlow | None = None
    criteria: CriteriaSpec = CriteriaSpec()
    depth_mm: Annotated[float, Field(gt=0, le=1000)] | None = None
    """To apply over the block's area."""
    flush: BlockFlushSpec | None = None
    design: DesignSpec = DesignSpec()
    """For `/blocks/design`."""

    @model_validator(mode="after")
    def _is_determined(self) -> Self:
        self.require_one("lateral_length_m", "outlets_per_lateral", "rows")
        self._check_duty()
        self._check_rows()
        self._check_laterals()
        self._check_sides()
        self._check_ground()
        return self

    def _check_duty(self) -> None:
        if self.mean_flow_lph is not None:
            self.require_one("inlet_pressure_kpa", "mean_flow_lph")

    def _check_rows(self) -> None:
        count = self.manifold.lateral_count
        if self.rows is None and count is None:
            raise invalid("missing", REQUIRED, "manifold.lateral_count")
        if self.rows is not None:
            self.require_one("rows", "other_side_length_m")
            if count not in (None, len(self.rows)):
                text = N_("The table has {limit} rows, not {value}.")
                raise invalid("conflict", text, "manifold.lateral_count", count, len(self.rows))
        if self.lateral_length_m is None and (self.last_lateral_length_m, self.other_side_last_length_m) != (
            None,
            None,
        ):
            raise invalid("missing", REQUIRED, "lateral_length_m")

    def _check_laterals(self) -> None:
        rows = len(self.rows or ()) or self.manifold.lateral_count or 0
        if (count := rows * self.laterals_per_row * (2 if self.sides == "both" else 1)) > MAX_LATERALS:
            text = N_("This makes {value} laterals, and a block can have up to {limit}.")
            raise invalid("less_than_equal", text, "laterals_per_row", count, MAX_LATERALS)
        spacing, share = self.lateral.lateral_spacing_m, self.manifold.spacing_m / self.laterals_per_row
        if spacing is not None and not math.isclose(spacing, share, rel_tol=1e-6):
            text = N_("The rows' spacing over the laterals per row is {limit}, not {value}.")
            raise invalid("conflict", text, "lateral.lateral_spacing_m", spacing, share)

    def _check_sides(self) -> None:
        if self.sides == "both":
            return
        for name in "other_side_length_m", "other_side_last_length_m":
            if getattr(self, name) is not None:
                raise invalid("conflict", _ONE_SIDE, name, getattr(self, name))
        for index, row in enumerate(self.rows or ()):
            if row.other_side_length_m:
                text = N_("The second length is for the other side of the manifold. Choose both sides, or remove it.")
                raise invalid("conflict", text, f"rows.{index}.other_side_length_m", row.other_side_length_m)

    def _check_ground(self) -> None:
        if self.sides == "both" and self.lateral.terrain.profile:
            text = N_("A profile describes one side only. For both sides, give a slope or surveyed points.")
            raise invalid("conflict", text, "lateral.terrain.profile")
        for name, terrain in ("lateral", self.lateral.terrain), ("manifold", self.manifold.terrain):
            if self.survey and (terrain.slope_percent or terrain.profile):
                raise invalid("conflict", GIVE_ONLY_ONE, "survey", limit=f"survey, {name}.terrain")
