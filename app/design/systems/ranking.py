"""The catalog's pumps for a design's duty, each with the mains that suit it, by yearly cost."""

import math
from collections.abc import Iterator
from contextlib import suppress

from app.base.faults import Refusal
from app.catalog.kinds import PUMPS
from app.catalog.kinds.pumps import PumpEntry
from app.catalog.names import entry_name
from app.design.systems.designer import Designer, Proved, hours_of
from app.design.systems.equipping import Body
from app.design.systems.results import DriveOption, DutyToAsk, HeadAtFlow, PumpOption
from app.design.systems.source_specs import CurvePumpSpec
from app.design.systems.sources import PUMP_EFFICIENCY, of_pump
from app.engine import GRAVITY
from app.engine.checkpoints import checkpoint
from app.engine.systems.pump import LeastHead, Pump, duty_of
from app.engine.systems.solving import solve_shift
from app.parts.lateral.cautious import NO_ANSWER

MOST_LISTED, _MOST_TRIED, _MOST_PARALLEL = 5, 8, 3
_KEPT = "motor_efficiency_percent", "submersible", "spare_head_m"


def least_duties(proved: Proved) -> list[HeadAtFlow]:
    """Of each shift on its own through these mains, with the margin and the head in hand."""
    pump = LeastHead(efficiency=1.0)
    duties = (solve_shift(each.layout, each.shift, pump).duty for each in proved.result.solutions)
    return [HeadAtFlow(flow_m3_per_h=3600 * each.flow_m3_per_s, head_m=each.head_m) for each in duties if each]


def duty_to_ask(proved: Proved) -> DutyToAsk:
    result, points, spec = proved.result, least_duties(proved), proved.result.prepared.request.source.pump
    system, efficiency = result.prepared.system, spec.efficiency_percent if spec else None
    efficiency, share = efficiency or 100 * PUMP_EFFICIENCY, 1 - system.source.margin
    allowed = [
        share * each.size.rated_head_m + min(system.elevations_m[at] for at in (main.upstream, main.downstream))
        for main in system.mains
        for each in main.sections
        if each.size.rated_head_m
    ]
    available = [each.pump.npsh_available_m for each in result.shifts if each.pump]
    return DutyToAsk(
        **dict(max(points, key=lambda each: (each.head_m, each.flow_m3_per_h))),
        shifts=points,
        efficiency_percent=efficiency,
        shaft_power_kw=max(GRAVITY * each.flow_m3_per_h / 3600 * each.head_m for each in points) * 100 / efficiency,
        npsh_available_m=min((each for each in available if each is not None), default=None),
        max_shut_off_head_m=min(allowed) - system.source.head_m if allowed else None,
    )


def _estimate(base: Proved, entry: PumpEntry, count: int, points: list[HeadAtFlow], is_variable: bool) -> float | None:
    """A year's energy in kWh. None if it is short of the duty by more than wider mains might save."""
    resolved, energy = of_pump(CurvePumpSpec(model="curve", catalog_id=entry.id, count=count), entry), 0.0
    full = resolved.pump
    assert isinstance(full, Pump)
    for point, shift, hours in zip(points, base.result.shifts, hours_of(base.result.prepared), strict=True):
        flow = point.flow_m3_per_h / 3600
        if flow > full.flow_range[1] or full.head_at(flow) < point.head_m - shift.head_budget.mains_m / 2:
            return None
        pump = full.slowed_to(flow, point.head_m) if is_variable else full
        duty = duty_of(pump, flow, pump.head_at(flow))
        power = resolved.power(duty) or resolved.power(duty._replace(efficiency=PUMP_EFFICIENCY))
        energy += hours * (power.input if power else 0.0) / 1000
    return energy


def _likely(base: Proved, points: list[HeadAtFlow], is_variable: bool) -> Iterator[tuple[PumpEntry, int]]:
    """Each with the fewest in parallel that will do, the most promising first."""
    prepared, costing, found = base.result.prepared, base.sized.costing, []
    is_submersible = bool(prepared.pump and prepared.pump.is_submersible)
    for entry in prepared.resolver.catalog.search(PUMPS)[0]:
        checkpoint()
        for count in range(1, _MOST_PARALLEL + 1) if entry.submersible == is_submersible else ():
            if (energy := _estimate(base, entry, count, points, is_variable)) is not None:
                price = costing.recovery * count * (entry.price_each or 0) if costing.energy_price else 0.0
                found.append(((not entry.price_each, price + energy * (costing.energy_price or 1.0)), entry, count))
                break
    return ((entry, count) for _, entry, count in sorted(found, key=lambda each: each[0])[:_MOST_TRIED])


def _with(body: Body, entry: PumpEntry, count: int, is_variable: bool) -> Body:
    kept = {name: value for name, value in body["source"]["pump"].items() if name in _KEPT}
    pump = {"model": "curve", "catalog_id": entry.id} | kept
    pump |= ({"count": count} if count > 1 else {}) | ({"variable_speed": True} if is_variable else {})
    return body | {"source": body["source"] | {"pump": pump}}


def _weight(proved: Proved, price: float | None) -> float:
    """The yearly cost or, with no price for energy, what ranks in its place."""
    costing, energy = proved.sized.costing, proved.energy_kwh
    if energy is None:
        return math.inf
    if costing.energy_price is None:
        return energy + costing.recovery * proved.sized.pipe_cost * (not costing.is_money)
    return costing.recovery * (proved.sized.pipe_cost + (price or 0.0)) + energy * costing.energy_price


def _option(body: Body, designer: Designer, entry: PumpEntry, count: int) -> tuple[PumpOption, list[float]] | None:
    price, is_bound = entry.price_each and count * entry.price_each, False
    drives: list[DriveOption | None] = [None, None]
    weights, recovery = [math.inf, math.inf], 1.0
    for is_variable in False, True:
        with suppress(Refusal, *NO_ANSWER):
            if (proved := designer.proved(_with(body, entry, count, is_variable))).result.verdict.passes:
                weights[is_variable] = weight = _weight(proved, price)
                costing = proved.sized.costing
                drives[is_variable] = DriveOption(
                    energy_kwh_per_year=proved.energy_kwh,
                    per_year=weight if costing.energy_price is not None and weight < math.inf else None,
                    caution=proved.result.verdict.caution,
                    request=proved.body,
                )
                is_bound |= any(each.pump and each.pump.is_power_a_bound for each in proved.result.shifts)
                recovery = costing.recovery
    if not any(drives):
        return None
    fixed, variable = (each and each.per_year for each in drives)
    option = PumpOption(
        catalog_id=entry.id,
        name=entry_name(entry, designer.blocks.voice),
        count=count,
        price=price,
        motor_kw=entry.motor_kw,
        is_power_a_bound=is_bound,
        fixed_speed=drives[0],
        variable_speed=drives[1],
        drive_pays_below=None
        if is_bound or fixed is None or variable is None
        else max(fixed - variable, 0.0) / recovery,
    )
    return option, weights


def ranked(body: Body, base: Proved, designer: Designer) -> list[PumpOption]:
    """By the cost at the kind of speed that the request has. `body` is that which `base` was designed from."""
    designer.basis = base.sized.costing.basis
    is_variable, found = bool(body["source"]["pump"].get("variable_speed")), []
    for entry, count in _likely(base, least_duties(base), is_variable):
        if tried := _option(body, designer, entry, count):
            option, weights = tried
            found.append(((option.price is None, weights[is_variable], weights[not is_variable]), option))
        if len(found) == MOST_LISTED:
            break
    return [option for _, option in sorted(found, key=lambda each: each[0])]
