"""Filling a block's gaps from the catalog, and what it then warns of."""

from app import engine
from app.parts.block.specs import BlockSpec, ManifoldSpec
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import LateralSpec
from app.parts.lateral.unknowns import implausible_pressures


def written_out(block: BlockSpec, resolver: Resolver) -> tuple[LateralSpec, ManifoldSpec]:
    lateral, spec = resolver.lateral(block.lateral), block.manifold
    if spec.takeoff_k is None:
        resolver.assume("takeoff_k", 0.0)
    return lateral, spec.model_copy(
        update={
            "pipe": resolver.pipe(spec.pipe, "manifold.pipe"),
            "pipe_changes": resolver.pipe_changes(spec.pipe_changes, "manifold"),
            "first_lateral_m": spec.spacing_m if spec.first_lateral_m is None else spec.first_lateral_m,
            "friction": resolver.friction(spec.friction),
        }
    )


def fields_at_fault(block: BlockSpec) -> dict[str, str]:
    """By the code of the engine's refusal, where that depends on how the block was given."""
    size = "rows" if block.rows else "outlets_per_lateral" if block.outlets_per_lateral else "lateral_length_m"
    return {
        "outlet_count": size,
        "emitter_count": size,
        "block_relief": "survey.points" if block.survey else "manifold.terrain.slope_percent",
        "outside_survey": f"survey.origin_{'y' if block.survey and block.survey.origin_x_m else 'x'}_m",
    }


def notices_of(
    solution: engine.BlockSolution, manifold: ManifoldSpec, assumed: list[engine.Notice]
) -> list[engine.Notice]:
    fastest, limit = float(solution.manifold_velocity_m_per_s.max()), manifold.max_velocity_m_per_s
    too_fast = [engine.Notice("manifold_velocity", "velocity", fastest, limit)] if fastest > limit else []
    return [*implausible_pressures(solution, assumed), *solution.notices, *too_fast, *assumed]
