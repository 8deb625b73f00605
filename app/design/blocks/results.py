"""The answers about a block. Rows count from 1 at the manifold's start."""

from typing import Any, Literal

from pydantic import Field, PrivateAttr

from app.base.schema import Result
from app.base.warnings import DesignWarning
from app.engine import BlockSolution
from app.parts.block.specs import ManifoldSpec
from app.parts.block.summary import BlockSummary, Side
from app.parts.criteria.verdicts import CriterionCheck, Verdict
from app.parts.lateral.results import Cautious, Flush, LateralResult


class LateralOutlets(Result):
    """One value per outlet, from the manifold outward."""

    distance_m: list[float]
    elevation_m: list[float]
    pressure_kpa: list[float]
    flow_lph: list[float]


class LateralLine(Result):
    row: int
    side: Side
    number_in_row: int
    """From 1, among the laterals of its row and side."""
    at_m: float
    """Along the manifold."""
    outlet_count: int
    length_m: float
    inlet_pressure_kpa: float
    """In the manifold, before the take-off's loss."""
    inlet_flow_lph: float
    min_pressure_kpa: float
    max_pressure_kpa: float
    end_pressure_kpa: float
    min_flow_lph: float
    max_flow_lph: float
    outlets: LateralOutlets | None = None


class ManifoldSection(Result):
    """A stretch of one pipe."""

    from_m: float
    to_m: float
    catalog_id: str | None
    name: str | None
    inner_diameter_mm: float
    max_velocity_m_per_s: float


class ManifoldPoint(Result):
    """A row, or a change of pipe. The flow and velocity are those on the valve's side of it."""

    at_m: float
    elevation_m: float
    pressure_kpa: float
    flow_lph: float
    velocity_m_per_s: float


class BlockFlush(Flush):
    """`end_flow_lph` is that of all the open ends together."""

    lateral_count: int
    rows: list[int]
    """Those of the laterals that are hardest to flush, which are the ones opened."""


class DutyPoint(Result):
    inlet_pressure_kpa: float
    inlet_flow_lph: float


class BuriedBlock(Result):
    """Beside the same block on the surface, at the same inlet pressure."""

    max_backpressure_kpa: float
    extra_run_time_percent: float | None
    surface: BlockSummary


class CautiousBlock(Cautious):
    """The results are null if the mean flow asked for is then out of reach."""

    summary: BlockSummary | None
    verdict: Verdict | None
    flush: BlockFlush | None


class BlockResult(LateralResult):
    summary: BlockSummary
    verdict: Verdict | None
    """Null if no criterion was given."""
    manifold: ManifoldSpec
    """As it was solved, with the catalog's figures written out."""
    sections: list[ManifoldSection]
    laterals: list[LateralLine]
    flush: BlockFlush | None
    manifold_profile: list[ManifoldPoint] | None
    curve: list[DutyPoint] | None
    """The flow that the block takes at other inlet pressures."""
    buried: BuriedBlock | None
    cautious: CautiousBlock | None
    """Null if no figure is unknown."""
    _solution: BlockSolution = PrivateAttr()

    @property
    def solution(self) -> BlockSolution:
        """For charts and tables, which would otherwise need a million numbers copied."""
        return self._solution


class Option(Result):
    feed_at_m: float
    sections: list[ManifoldSection]
    cost: float | None
    """Of the manifold's pipe as laid: its price, or litres of wall material. Null if that is unknown."""
    summary: BlockSummary
    verdict: Verdict
    cautious: CautiousBlock | None


class DesignResult(Result):
    message: str
    cost_basis: Literal["price", "material"]
    margin_percent: float
    terms: str
    """The margin and the cautious figures that the search kept to, in words. Empty if there were none."""
    present: Option
    proposal: Option | None = None
    request: dict[str, Any] | None = None
    """The proposal, as a body for `/blocks/solve`."""
    obstacle: CriterionCheck | None = None
    """Where nothing passes: the criterion that the most promising manifold misses by most, margin included."""
    warnings: list[DesignWarning] = Field([])
    """Those that the proposal earns."""
