"""An emitter's local loss from a sealed-line test or from its geometry, for its page and the API alike."""

from statistics import fmean

import numpy as np

from app import engine
from app.base.units import HEAD, LPH_PER_M3_PER_S, PIPE_FLOW
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.bench import WORDS
from app.design.bench.schemas import Interval, LossReading, LossRequest, LossResult, PowerLossFit
from app.design.bench.tested import coefficient, resolver_for
from app.engine.emitters.local_loss import local_loss_notices
from app.engine.water import bore_area
from app.parts.lateral.resolve import Resolver
from app.parts.pipe.specs import engine_friction

_REFERENCE_M_PER_S = 1.0


def bare_pipe(request: LossRequest, resolver: Resolver) -> engine.BarePipe:
    return engine.BarePipe(
        inner_diameter_m=request.inner_diameter_mm / 1000,
        friction=engine_friction(resolver.friction(request.friction)),
        water_temperature_c=request.water_temperature_c,
    )


def calculate(request: LossRequest, catalog: Catalog, voice: Voice) -> LossResult:
    resolver = resolver_for(request, catalog, voice)
    pipe = bare_pipe(request, resolver)
    result = _from_geometry(request, pipe, resolver) if request.points is None else _from_test(request, pipe, resolver)
    shown = {
        "k": coefficient(result.k, voice),
        "length": voice.amount(result.equivalent_length_m, HEAD),
        "flow": voice.amount(result.reference_flow_lph, PIPE_FLOW),
    }
    message = voice.say("K = {k}: at {flow}, each emitter loses as much as {length} of bare pipe.", **shown)
    return result.model_copy(update={"message": message})


def _result(k: float, flow_lph: float, pipe: engine.BarePipe, notices: list[engine.Notice], of: Resolver) -> LossResult:
    flow = flow_lph / LPH_PER_M3_PER_S
    return LossResult(
        message="",
        k=k,
        reference_flow_lph=flow_lph,
        emitter_loss_m=k * pipe.velocity_head_m(flow),
        equivalent_length_m=pipe.equivalent_length_m(k, flow),
        sources=of.sources,
        warnings=WORDS.warnings_of([*notices, *of.assumed], of.voice),
    )


def _from_geometry(request: LossRequest, pipe: engine.BarePipe, resolver: Resolver) -> LossResult:
    assert request.mounting
    assert request.area_ratio
    obstruction = engine.Obstruction(request.mounting, request.area_ratio)
    flow_lph = request.reference_flow_lph or _REFERENCE_M_PER_S * bore_area(pipe.inner_diameter_m) * LPH_PER_M3_PER_S
    flow = flow_lph / LPH_PER_M3_PER_S
    notices = [*local_loss_notices(obstruction, pipe.reynolds(flow)), *pipe.notices(flow)]
    return _result(obstruction.k, flow_lph, pipe, notices, resolver)


def _from_test(request: LossRequest, pipe: engine.BarePipe, resolver: Resolver) -> LossResult:
    assert request.length_m
    assert request.emitter_count
    line = engine.SealedLine(pipe=pipe, length_m=request.length_m, emitter_count=request.emitter_count)
    kept = [point for point in request.points or () if not point.leave_out]
    flows, bare = np.array([each.flow_lph for each in kept]), [each.bare_loss_m for each in kept]
    with WORDS.refusing():
        losses = np.array([each.head_loss_m for each in kept])
        fit = engine.fit_local_loss(line, flows / LPH_PER_M3_PER_S, losses, None if None in bare else np.array(bare))
    flow_lph = request.reference_flow_lph or fmean(flows)
    flow = flow_lph / LPH_PER_M3_PER_S
    notices = [*fit.notices, *local_loss_notices(engine.LossCoefficient(fit.k.value), pipe.reynolds(flow))]
    measured = {
        "k_interval": Interval.of(fit.k),
        "r_squared": fit.r_squared,
        "k_if_bore_wider": fit.k_if_bore_wider,
        "power": fit.power and _power(fit.power),
        "equivalent_length_interval_m": Interval.of(fit.k, pipe.equivalent_length_m(1, flow)),
        "points": _readings(request, line),
    }
    return _result(fit.k.value, flow_lph, pipe, notices, resolver).model_copy(update=measured)


def _power(fit: engine.PowerFit) -> PowerLossFit:
    a = fit.at(1 / LPH_PER_M3_PER_S)
    return PowerLossFit(
        a=a.value, a_interval=Interval.of(a), b=fit.slope, b_interval=Interval.of(fit.exponent), r_squared=fit.r_squared
    )


def _readings(request: LossRequest, line: engine.SealedLine) -> list[LossReading]:
    readings = []
    for row, point in enumerate(request.points or (), 1):
        flow = point.flow_lph / LPH_PER_M3_PER_S
        head, loss = line.pipe.velocity_head_m(flow), line.emitter_loss_m(flow, point.head_loss_m, point.bare_loss_m)
        readings.append(
            LossReading(
                row=row,
                flow_lph=point.flow_lph,
                head_loss_m=point.head_loss_m,
                reynolds=line.pipe.reynolds(flow),
                velocity_head_m=head,
                emitter_loss_m=loss,
                k=loss / head,
                left_out=point.leave_out,
            )
        )
    return readings
