"""A buried lateral beside the same one on the surface."""

from app import engine
from app.parts.lateral import from_engine
from app.parts.lateral.results import Buried
from app.parts.lateral.specs import LateralSpec, engine_lateral

_LARGE_DROP = 0.1  # our own rule, and the default limit for one emitter
_LEAST_RISE = 0.005


def on_the_surface(spec: LateralSpec) -> engine.Lateral:
    return engine_lateral(spec.model_copy(update={"backpressure": None}))


def extra_run_time_percent(surface_flow: float, buried_flow: float) -> float | None:
    """To apply the same water."""
    return 100 * (surface_flow / buried_flow - 1) if buried_flow > 0 else None


def flow_notices(surface_flow: float, buried_flow: float) -> list[engine.Notice]:
    """No criterion of uniformity notices a loss of flow that all the outlets share."""
    drop = 1 - buried_flow / surface_flow if surface_flow > 0 else 0.0
    if drop > _LARGE_DROP:
        return [engine.Notice("large_flow_drop", "fraction", drop, _LARGE_DROP)]
    return crossing_notices(surface_flow, buried_flow)


def crossing_notices(surface_flow: float, buried_flow: float) -> list[engine.Notice]:
    rise = buried_flow / surface_flow - 1 if surface_flow > 0 else 0.0
    return [engine.Notice("curves_cross", "fraction", rise)] if rise > _LEAST_RISE else []


def beside_surface(spec: LateralSpec, buried: engine.LateralSolution, *, outlets: bool) -> Buried:
    """Both have the buried lateral's inlet pressure."""
    surface = engine.solve_lateral(on_the_surface(spec), buried.outlet_count, engine.InletHead(buried.inlet_head_m))
    free, cut = surface.inlet_flow_m3_per_s, buried.inlet_flow_m3_per_s
    return Buried(
        min_backpressure_kpa=buried.backpressure_m.min() * engine.GRAVITY,
        max_backpressure_kpa=buried.backpressure_m.max() * engine.GRAVITY,
        min_net_pressure_kpa=buried.net_head_m.min() * engine.GRAVITY,
        flow_drop_percent=100 * (1 - cut / free) if free > 0 else None,
        extra_run_time_percent=extra_run_time_percent(free, cut),
        surface=from_engine.summary(surface),
        surface_outlets=from_engine.outlets(surface) if outlets else None,
    )
