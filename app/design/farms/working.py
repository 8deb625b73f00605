"""The equations and limits of a farm's calculation."""

from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms import showing
from app.design.farms.blocks import FarmBlock
from app.design.farms.results import FarmResult
from app.design.farms.service import solved_of
from app.design.systems import working as of_systems
from app.parts.lateral import working as of_laterals
from app.views.working import DEFINITION, Equation, Working, equation

_LIMITS = (
    of_laterals.STEADY_FLOW,
    N_("Pressures are only as good as the ground's heights: an error in height is the same error in head."),
    N_("Rows and manifolds are measured on the map, and mains over the ground."),
    showing.HYDRAULIC,
)


def _of_the_laterals(blocks: list[FarmBlock], voice: Voice) -> Iterator[Equation]:
    """Once for each kind of lateral, at the greatest flow that one takes."""
    alike: dict[str, list[FarmBlock]] = {}
    for block in blocks:
        alike.setdefault(block.fed.lateral.model_dump_json(), []).append(block)
    for own in alike.values():
        flow = max(float(each.solution.by_lateral.inlet_flow_m3_per_s.max()) for each in own) * U.LPH_PER_M3_PER_S
        names = ", ".join(dict.fromkeys(each.crop.spec.name for each in own))
        for each in of_laterals.lateral_equations(own[0].fed.lateral, flow, voice):
            yield each._replace(title=f"{names} · {each.title}") if len(alike) > 1 else each


def _equations(result: FarmResult, voice: Voice) -> Iterator[Equation]:
    farm = solved_of(result)
    if not farm.blocks:
        return
    yield from _of_the_laterals(list(farm.blocks.values()), voice)
    friction = of_laterals.friction_equation(farm.worked.friction, voice)
    yield friction._replace(title=f"{voice.say('Manifolds')} · {friction.title}")
    yield equation(voice, N_("Take-off"), "h = K·V²/2g", f"K = {voice.figure(farm.request.design.takeoff_k or 0)}")
    if farm.system:
        yield from of_systems.working(farm.system, voice).equations
    yield equation(voice, N_("Flow variation"), "(qmax − qmin)/qmax", voice.say("Within each block"), DEFINITION)
    need = voice.say("d is the field's gross need. A shift runs for as long as its slowest block.")
    yield equation(voice, N_("Application rate and run time"), "A = n·Se·Sl; I = Q/A; t = d/I", need)
    share = voice.say("r is an emitter's depth over its field's need, and a is the area that it waters")
    yield equation(voice, N_("Hydraulic CUC of depth"), "1 − Σa·|r − r̄|/Σa·r; r = q·t/(a·d)", share, DEFINITION)
    quarter = voice.say("r̄₂₅ is the mean over the driest quarter of the area")
    yield equation(voice, N_("Hydraulic DU of depth"), "r̄₂₅/r̄", quarter, DEFINITION)


def working(result: FarmResult, voice: Voice) -> Working:
    limits = (*_LIMITS, *of_systems.LIMITS) if result.shifts else _LIMITS
    return Working(list(_equations(result, voice)), result.sources, limits)
