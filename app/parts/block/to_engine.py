"""A block's request as the engine's objects in SI."""

import math

import numpy as np

from app import engine
from app.engine.compiled import Floats
from app.parts.block.specs import BlockSpec, ManifoldSpec
from app.parts.ground.specs import SurveySpec, engine_terrain
from app.parts.lateral.specs import LateralSpec, engine_given, engine_lateral
from app.parts.pipe.specs import engine_friction, engine_pipe, engine_pipe_changes


def manifold(spec: ManifoldSpec) -> engine.Manifold:
    return engine.Manifold(
        pipe=engine_pipe(spec.pipe),
        pipe_changes=engine_pipe_changes(spec.pipe_changes),
        spacing_m=spec.spacing_m,
        first_lateral_m=spec.first_lateral_m,
        feed_at_m=spec.feed_at_m,
        terrain=engine_terrain(spec.terrain),
        friction=engine_friction(spec.friction),
        takeoff_k=spec.takeoff_k or 0.0,
    )


def _turn(spec: SurveySpec) -> Floats:
    """Its rows are the block's x and y axes, on the survey's map."""
    sine, cosine = math.sin(math.radians(spec.bearing_deg)), math.cos(math.radians(spec.bearing_deg))
    return np.array([[cosine, -sine], [sine, cosine]])


def ground(spec: SurveySpec) -> engine.Ground:
    points = np.array(
        [(each.x_m - spec.origin_x_m, each.y_m - spec.origin_y_m, each.elevation_m) for each in spec.points]
    )
    points[:, :2] = points[:, :2] @ _turn(spec).T
    return engine.Ground(tuple(map(tuple, points.tolist())))


def on_the_map(spec: SurveySpec | None, plan: Floats) -> Floats:
    """Rows of the block's x and y, in the survey's coordinates."""
    return plan if spec is None else plan @ _turn(spec) + np.array([spec.origin_x_m, spec.origin_y_m])


def _or(length: float | None, otherwise: float) -> float:
    return otherwise if length is None else length


def _counts(request: BlockSpec, lateral: engine.Lateral) -> tuple[tuple[int, ...], tuple[int, ...]]:
    if request.rows:
        right = [row.length_m for row in request.rows]
        left = [_or(row.other_side_length_m, row.length_m) for row in request.rows]
    else:
        first = _or(request.lateral_length_m, lateral.length_m(request.outlets_per_lateral or 1))
        last = _or(request.last_lateral_length_m, first)
        other_ends = _or(request.other_side_length_m, first), _or(request.other_side_length_m, last)
        ends = (first, last), (other_ends[0], _or(request.other_side_last_length_m, other_ends[1]))
        right, left = (np.linspace(*each, request.manifold.lateral_count or 1).tolist() for each in ends)

    def outlets(lengths: list[float]) -> tuple[int, ...]:
        wanted = request.outlets_per_lateral is not None
        return tuple(lateral.outlets_within(length) if length or wanted else 0 for length in lengths)

    return outlets(right), outlets(left) if request.sides == "both" else ()


def block(request: BlockSpec, lateral_spec: LateralSpec, manifold_spec: ManifoldSpec) -> engine.Block:
    """The two specs are the request's, written out in full."""
    lateral = engine_lateral(lateral_spec)
    right, left = _counts(request, lateral)
    return engine.Block(
        lateral=lateral,
        manifold=manifold(manifold_spec),
        right_counts=right,
        left_counts=left,
        ground=ground(request.survey) if request.survey else None,
        laterals_per_row=request.laterals_per_row,
    )


def given(request: BlockSpec) -> engine.InletHead | engine.MeanFlow:
    found = engine_given(request.inlet_pressure_kpa, None, request.mean_flow_lph)
    assert not isinstance(found, engine.EndHead)
    return found
