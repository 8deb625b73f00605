"""A solved block in brief, in the API's units. Rows count from 1 at the manifold's start."""

from typing import Literal

from app.base.schema import Result
from app.engine import BlockSolution
from app.parts.lateral.from_engine import outlet_figures
from app.parts.lateral.results import OutletFigures

Side = Literal["right", "left"]
SIDES: dict[int, Side] = {1: "right", -1: "left"}


class EmitterPlace(Result):
    row: int
    side: Side
    distance_m: float
    """Along its lateral."""


class BlockSummary(OutletFigures):
    """The inlet pressure and flow are the duty point at the valve."""

    lateral_count: int
    row_count: int
    laterals_per_row: int
    total_lateral_length_m: float
    area_ha: float
    """Outlets × their spacing × the rows' spacing ÷ the laterals per row."""
    run_time_h: float | None
    """To apply `depth_mm` on average, with no allowance for losses."""
    min_pressure_at: EmitterPlace
    max_pressure_at: EmitterPlace
    manifold_loss_m: float
    """To the row that loses most."""
    max_manifold_velocity_m_per_s: float


def _place(solution: BlockSolution, outlet: int) -> EmitterPlace:
    distance, row = solution.place_of(outlet)
    side = SIDES[int(solution.layout.sides[solution.lateral_of(outlet)])]
    return EmitterPlace(row=row or 0, side=side, distance_m=round(distance, 9))


def block_summary(solution: BlockSolution, depth_mm: float | None) -> BlockSummary:
    layout, figures = solution.layout, outlet_figures(solution)
    rate = figures.application_rate_mm_per_h
    return BlockSummary(
        **dict(figures),
        lateral_count=len(layout.counts),
        row_count=len(solution.block.rows_m),
        laterals_per_row=solution.block.laterals_per_row,
        total_lateral_length_m=round(float(layout.lengths_m.sum()), 6),
        area_ha=solution.area_m2 / 1e4,
        run_time_h=depth_mm / rate if depth_mm and rate else None,
        min_pressure_at=_place(solution, int(solution.head_m.argmin())),
        max_pressure_at=_place(solution, int(solution.head_m.argmax())),
        manifold_loss_m=solution.inlet_head_m - solution.flows.head[: layout.first].min(),
        max_manifold_velocity_m_per_s=solution.manifold_velocity_m_per_s.max(),
    )
