"""“Design it for me”: regulators, shifts, valves, filters, the mains' sizes and the pump."""

from collections.abc import Iterator

from app.base import units as U
from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.systems import ranking
from app.design.systems.blocks import Blocks
from app.design.systems.cautions import said
from app.design.systems.costing import HOURS_PER_SHIFT, KWH_PER_LITRE
from app.design.systems.designer import Designer, Proved
from app.design.systems.equipping import Body, regulated
from app.design.systems.results import DutyToAsk, PumpOption, SystemCost, SystemDesign
from app.design.systems.schemas import SystemRequest
from app.design.systems.service import result_of, working
from app.design.systems.shifting import grouped
from app.design.systems.source_specs import CurvePumpSpec, LeastHeadSpec
from app.engine import Notice


def _start(request: SystemRequest) -> Body:
    """The limits that it is designed to are those that it is then judged by."""
    body, spec = request.model_dump(exclude_unset=True), request.design
    limits = spec.model_dump(include={"max_velocity_m_per_s", "min_pressure_kpa"}, exclude_none=True)
    return body | {"mains": body.get("mains", {}) | limits} if limits else body


def _to_be_chosen(body: Body, is_submersible: bool) -> Body:
    kept = {name: value for name, value in body["source"]["pump"].items() if name in LeastHeadSpec.model_fields}
    pump = kept | {"model": "least_head"} | ({"submersible": True} if is_submersible else {})
    return body | {"source": body["source"] | {"pump": pump}}


def _cost(proved: Proved) -> SystemCost:
    sized, costing, energy = proved.sized, proved.sized.costing, proved.energy_kwh
    is_pumped, pipes = proved.result.prepared.pump is not None, sized.pipe_cost if costing.is_money else None
    is_known = costing.economics and pipes is not None and not (is_pumped and None in (energy, costing.energy_price))
    return SystemCost(
        basis=costing.basis,
        pipes=pipes,
        plastic_litres=sized.litres,
        energy_kwh_per_year=energy,
        per_year=costing.recovery * sized.pipe_cost + (energy or 0) * (costing.energy_price or 0) if is_known else None,
        over_least_percent=100 * max(sized.cost / sized.bound - 1, 0.0) if sized.bound > 0 else 0.0,
    )


def of_prices(proved: Proved, designer: Designer) -> Iterator[Notice]:
    costing = proved.sized.costing
    if costing.basis == "price":
        if left_out := sum(not each.price_per_m for offers in designer.ranges for each in offers):
            yield Notice("unpriced_pipes", value=left_out)
    elif not (costing.is_money or (proved.result.prepared.pump and costing.economics)):
        yield Notice("assumed_figure", subject="plastic")
    elif designer.blocks.voice.units == "us":
        yield Notice("assumed_figure", value=KWH_PER_LITRE * U.VOLUME.unit("us").size, subject="gallon_of_plastic")
    else:
        yield Notice("assumed_figure", value=KWH_PER_LITRE, subject="litre_of_plastic")


def stand_ins(proved: Proved, pumps: list[PumpOption]) -> Iterator[Notice]:
    prepared, costing = proved.result.prepared, proved.sized.costing
    if prepared.pump and not costing.per_kwh:
        yield Notice("energy_not_weighed", field="design.economics.energy_price_per_kwh")
    if prepared.pump and any(each.hours_per_year is None for each in prepared.shift_specs):
        yield Notice("assumed_figure", value=HOURS_PER_SHIFT, subject="hours", field="design.hours_per_year")
    if any(each.price is None for each in pumps):
        yield Notice("assumed_figure", subject="pump_price")
    if any(each.is_power_a_bound for each in pumps):
        yield Notice("assumed_figure", subject="ranked_by_motor")


def _message(proved: Proved, duty: DutyToAsk | None, pumps: list[PumpOption], is_ranked: bool, voice: Voice) -> str:
    if not proved.result.verdict.passes:
        return voice.say("The mains are sized, but this remains. {verdict}", verdict=proved.result.verdict.message)
    if duty is None or duty.head_m < 0.005:
        return voice.say("These are the least-cost mains that give every valve its pressure.")
    shown = {"flow": U.MAIN_FLOW.of(duty.flow_m3_per_h), "head": U.PUMP_HEAD.of(duty.head_m)}
    if not isinstance(proved.result.prepared.request.source.pump, LeastHeadSpec):
        return voice.say("These are the least-cost mains for your pump.")
    if pumps or not is_ranked:
        return voice.say("The least-cost mains need a pump that gives {head} at {flow}.", **shown)
    return voice.say("No pump of the catalog fits. Ask a supplier for {head} at {flow}.", **shown)


_TOO_WEAK = N_("Your pump will not do, so this is for one yet to be chosen. {why}")


def _for_own_pump(body: Body, base: Proved, designer: Designer) -> tuple[Proved, str]:
    """Or the design for a pump yet to be chosen, and why."""
    voice = designer.blocks.voice
    try:
        own = designer.proved(body)
    except Refusal as refusal:
        return base, voice.say(_TOO_WEAK, why=refusal.faults[0].message(voice))
    if base.result.verdict.passes and not own.result.verdict.passes:
        return base, voice.say(_TOO_WEAK, why=own.result.verdict.message)
    return own, ""


def design(request: SystemRequest, catalog: Catalog, voice: Voice, *, brief: bool = False) -> SystemDesign:
    spec, pump = request.design, request.source.pump
    with working():
        designer, body = Designer(request, Blocks(catalog, voice)), _start(request)
        present = designer.prepared(body)
        present.require_needs()
        body = body if spec.keep_settings else regulated(body, present)
        is_own = isinstance(pump, CurvePumpSpec)
        free = _to_be_chosen(body, bool(present.pump and present.pump.is_submersible)) if is_own else body
        if spec.regroup or spec.shift_count or not request.shifts:
            free = grouped(free, designer)
            body = body | {"shifts": free["shifts"]}
        base = designer.proved(free)
        proved, why = _for_own_pump(body, base, designer) if is_own else (base, "")
        duty = ranking.duty_to_ask(proved) if pump else None
        is_ranked = bool(duty and duty.head_m >= 0.005 and base.result.verdict.passes and not spec.skip_pumps)
        pumps = ranking.ranked(free, base, designer) if is_ranked else []
        result = proved.result if brief else result_of(proved.result.prepared, brief=False)
    own = said(
        [
            *proved.notices,
            *of_prices(proved, designer),
            *(of_prices(base, designer) if pumps else ()),
            *stand_ins(proved, pumps),
        ],
        voice,
    )
    found = SystemDesign(
        **dict(result) | {"warnings": sorted([*own, *result.warnings], key=lambda each: each.severity == "note")},
        message=f"{why} {_message(proved, duty, pumps, is_ranked, voice)}".strip(),
        cost=_cost(proved),
        request=proved.body,
        duty=duty,
        pumps=pumps,
    )
    found._prepared, found._solutions, found._own = result.prepared, result.solutions, own
    return found
