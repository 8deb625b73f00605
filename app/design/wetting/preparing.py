"""Writing a request out in full, and refusing what cannot be simulated before it is queued."""

from typing import Any

from app import engine
from app.base.faults import AT_LEAST, AT_MOST, LESS_THAN, REQUIRED, Fault, Refusal, validated
from app.base.languages import N_
from app.base.units import LPH_PER_M3_PER_S, OUTLET_FLOW, PRESSURE, SOIL_LENGTH, head_of
from app.catalog.kinds import EMITTERS
from app.design.wetting.schemas import WettingRequest
from app.engine.soil.irrigation import DEEPEST_M
from app.parts.emitter.specs import engine_emitter
from app.parts.lateral.resolve import Resolver
from app.parts.soil.specs import MAX_FLOW_LPH


def resolved(request: WettingRequest, resolver: Resolver) -> WettingRequest:
    buried = request.depth_m > 0
    entry = resolver.entry(EMITTERS, request.emitter.catalog_id, "emitter")
    own = "bottom_m", "initial_theta"
    figures: dict[str, Any] = request.model_dump(include=set(WettingRequest.model_fields)) | {
        "emitter": resolver.lone_emitter(request.emitter, "emitter", buried=buried).model_dump(),
        "layers": [
            resolver.soil(layer, f"layers.{index}").model_dump() | layer.model_dump(include=set(own))
            for index, layer in enumerate(request.layers)
        ],
        "spacing_m": request.spacing_m or (entry and entry.spacing_m),
        "cavity_radius_mm": resolver.cavity_radius_mm(request.cavity_radius_mm) if buried else None,
    }
    full = validated(WettingRequest, figures)
    _check_soil(full)
    _check_source(full)
    return full


def _check_soil(request: WettingRequest) -> None:
    for index, layer in enumerate(request.layers):
        soil, is_own = layer.written_out(), layer.initial_theta is not None
        theta, field = (
            (layer.initial_theta, f"layers.{index}.initial_theta")
            if is_own
            else (request.initial_theta, "initial_theta")
        )
        if theta is not None and not soil.theta_r <= theta < soil.theta_s:
            text = N_("Layer {layer} can hold from {least} to just under {most}, not {value}.")
            details = {"layer": index + 1, "least": round(soil.theta_r, 4), "most": round(soil.theta_s, 4)}
            raise Refusal(
                Fault("initial_theta", text, field, theta, min(max(theta, soil.theta_r), soil.theta_s), details=details)
            )
    bottom = request.layers[-1].bottom_m or DEEPEST_M
    cavity = 2 * (request.cavity_radius_mm or 0) / 1000
    if request.depth_m < cavity:
        raise Refusal(Fault("greater_than_equal", AT_LEAST, "depth_m", request.depth_m, cavity))
    if request.depth_m >= bottom - cavity:
        raise Refusal(Fault("less_than", LESS_THAN, "depth_m", request.depth_m, bottom - cavity))
    if (request.root_depth_m or 0) > bottom:
        raise Refusal(Fault("less_than_equal", AT_MOST, "root_depth_m", request.root_depth_m, bottom))
    for index, reading in enumerate(request.readings or ()):
        if reading.depth_m > bottom:
            text = N_("A reading at {value} lies below the simulated soil, which ends at {limit}. Check its unit.")
            raise Refusal(Fault("below_soil", text, f"readings.{index}.depth_m", reading.depth_m, bottom, SOIL_LENGTH))


def _check_source(request: WettingRequest) -> None:
    if request.geometry == "line" and request.spacing_m is None:
        raise Refusal(Fault("missing", REQUIRED, "spacing_m"))
    pressure = request.inlet_pressure_kpa
    flow = engine_emitter(request.emitter, buried=request.depth_m > 0).flow(head_of(pressure)) * LPH_PER_M3_PER_S
    if flow <= 0:
        raise Refusal(
            Fault(
                "no_flow",
                N_("With {value} the emitter gives no water."),
                "inlet_pressure_kpa",
                pressure,
                quantity=PRESSURE,
            )
        )
    if flow > MAX_FLOW_LPH:
        text = N_("This emitter gives {value}. The simulation is for drippers, of up to {limit}.")
        raise Refusal(Fault("too_much_flow", text, "emitter", flow, MAX_FLOW_LPH, OUTLET_FLOW))


def irrigation_of(request: WettingRequest, *, with_backpressure: bool = True) -> engine.Irrigation:
    """From a resolved request."""
    layers = []
    for layer in request.layers:
        theta = request.initial_theta if layer.initial_theta is None else layer.initial_theta
        suction = head_of(request.initial_suction_kpa or 0) if theta is None else None
        layers.append(
            engine.SoilLayer(
                soil=layer.written_out(), bottom_m=layer.bottom_m, initial_theta=theta, initial_suction_m=suction
            )
        )
    pulse = 3600 * request.irrigation_h / request.pulse_count
    starts = [index * (pulse + 3600 * (request.pause_h or 0)) for index in range(request.pulse_count)]
    stop, end = starts[-1] + pulse, 3600 * request.end_h
    return engine.Irrigation(
        layers=tuple(layers),
        emitter=engine_emitter(request.emitter, buried=with_backpressure and request.depth_m > 0),
        head_m=head_of(request.inlet_pressure_kpa),
        pulses_s=tuple((start, start + pulse) for start in starts),
        duration_s=end if end > stop + 1 else stop,
        depth_m=request.depth_m,
        cavity_radius_m=(request.cavity_radius_mm or 0) / 1000,
        geometry=request.geometry,
        spacing_m=request.spacing_m,
        with_backpressure=with_backpressure,
    )
