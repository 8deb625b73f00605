"""A solved block in the API's units."""

from collections.abc import Sequence

import numpy as np

from app.base.units import LPH_PER_M3_PER_S as LPH
from app.base.voice import Voice
from app.catalog.kinds.pipes import PipeEntry
from app.catalog.names import entry_name
from app.design.blocks import results
from app.engine import GRAVITY, BlockSolution
from app.parts.block.summary import SIDES


def laterals(solution: BlockSolution) -> list[results.LateralLine]:
    layout, each = solution.layout, solution.by_lateral
    columns = {
        "row": layout.rows + 1,
        "side": np.where(layout.sides > 0, SIDES[1], SIDES[-1]),
        "number_in_row": layout.in_row + 1,
        "at_m": solution.block.rows_m[layout.rows].round(9),
        "outlet_count": layout.counts,
        "length_m": layout.lengths_m.round(9),
        "inlet_pressure_kpa": each.inlet_head_m * GRAVITY,
        "inlet_flow_lph": each.inlet_flow_m3_per_s * LPH,
        "min_pressure_kpa": each.min_head_m * GRAVITY,
        "max_pressure_kpa": each.max_head_m * GRAVITY,
        "end_pressure_kpa": each.end_head_m * GRAVITY,
        "min_flow_lph": each.min_flow_m3_per_s * LPH,
        "max_flow_lph": each.max_flow_m3_per_s * LPH,
    }
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [results.LateralLine(**dict(zip(columns, row, strict=True))) for row in rows]


def outlets(solution: BlockSolution, lateral: int) -> results.LateralOutlets:
    """Of the lateral with this index, rounded to what the solver's tolerance can tell."""
    layout, part = solution.layout, slice(*solution.starts[lateral : lateral + 2])
    nodes = layout.longest.outlets[: layout.counts[lateral]]
    return results.LateralOutlets.model_construct(
        distance_m=layout.longest.distance[nodes].round(6).tolist(),
        elevation_m=(layout.tree.elevation[layout.starts[lateral] + nodes] + layout.inlet_elevation).round(6).tolist(),
        pressure_kpa=(solution.head_m[part] * GRAVITY).round(5).tolist(),
        flow_lph=(solution.flow_m3_per_s[part] * LPH).round(7).tolist(),
    )


def sections(
    solution: BlockSolution, entries: Sequence[PipeEntry | None], voice: Voice
) -> list[results.ManifoldSection]:
    """`entries` are those of the manifold's pipes, in order."""
    layout, found = solution.layout, []
    for index, start, end in layout.sections():
        entry = entries[index]
        found.append(
            results.ManifoldSection(
                from_m=round(start, 9),
                to_m=round(end, 9),
                catalog_id=entry.id if entry else None,
                name=entry_name(entry, voice) if entry else None,
                inner_diameter_mm=round(1000 * solution.block.manifold.pipes[index].inner_diameter_m, 9),
                max_velocity_m_per_s=solution.manifold_velocity_m_per_s[layout.pipe_index == index].max(),
            )
        )
    return found


def manifold_profile(solution: BlockSolution) -> list[results.ManifoldPoint]:
    layout, velocity = solution.layout, solution.manifold_velocity_m_per_s
    return [
        results.ManifoldPoint(
            at_m=round(layout.places[node], 9),
            elevation_m=layout.tree.elevation[node] + layout.inlet_elevation,
            pressure_kpa=solution.pipe_head_m[node] * GRAVITY,
            flow_lph=solution.flows.flow[node] * LPH,
            velocity_m_per_s=velocity[node],
        )
        for node in np.argsort(layout.places)
    ]
