"""A search as the farm's page shows it: a card for each design that it offers."""

from collections.abc import Iterator
from typing import NamedTuple

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.design.farms.designing.jobs import FarmDesignJob
from app.design.farms.designing.results import Alternative, FittingPump


class Line(NamedTuple):
    """Its `text` is None for a cost that is unknown."""

    label: str
    text: str | None


class Offer(NamedTuple):
    design: Alternative
    keys: list[Line]
    more: list[Line]
    pumps: list[str]


def _money(value: float | None, voice: Voice) -> str | None:
    return None if value is None else voice.number(value, U.MONEY, extra=-2 if value >= 100 else 0)


def _amount(value: float | None, quantity: U.Quantity, voice: Voice) -> str:
    return voice.number(None) if value is None else voice.with_unit(voice.number(value, quantity), quantity)


def _at_most(text: str | None, is_a_bound: bool) -> str | None:
    return f"≤\u00a0{text}" if text and is_a_bound else text


def _keys(design: Alternative, voice: Voice) -> Iterator[Line]:
    cost, it = design.cost, design.figures
    yield Line(N_("Cost to build"), _money(cost.to_build, voice))
    yield Line(N_("Cost a year"), _at_most(_money(cost.per_year, voice), it.is_power_a_bound))
    if cost.to_build is None and it.plastic_litres is not None:
        yield Line(N_("Plastic in the pipes"), voice.amount(it.plastic_litres, U.VOLUME, extra=-2))
    if it.pump_head_m is not None:
        yield Line(N_("Energy a year"), _at_most(_amount(it.energy_kwh_per_year, U.ENERGY, voice), it.is_power_a_bound))
    yield Line(N_("DU, hydraulic"), _amount(it.du_percent, U.PERCENT, voice))
    yield Line(N_("Flow variation"), _amount(it.flow_variation_percent, U.PERCENT, voice))
    yield Line(N_("Blocks"), voice.number(it.block_count, U.COUNT))
    hours, flow = _amount(it.hours_per_day, U.HOURS, voice), _amount(it.flow_m3_per_h, U.MAIN_FLOW, voice)
    yield Line(N_("Shifts"), voice.say("{count}, in {hours} a day", count=it.shift_count, hours=hours))
    flows = voice.span(it.least_flow_m3_per_h, it.flow_m3_per_h, U.MAIN_FLOW)
    yield Line(N_("Flow of a shift"), voice.with_unit(flows, U.MAIN_FLOW))
    if it.pump_head_m is not None:
        head = _amount(it.pump_head_m, U.PUMP_HEAD, voice)
        yield Line(N_("Pump"), voice.say("{flow} at {head}", flow=flow, head=head))


def _more(design: Alternative, voice: Voice) -> Iterator[Line]:
    cost, it = design.cost, design.figures
    costs = {
        N_("Cost of the pipes"): cost.pipes,
        N_("Cost of the valves"): cost.valves,
        N_("Cost of the dripline"): cost.dripline,
        N_("Cost of energy a year"): None if it.is_power_a_bound else cost.energy_per_year,
    }
    yield from (Line(label, _money(each, voice)) for label, each in costs.items() if each)
    figures = (
        (N_("Mains"), it.mains_m, U.LENGTH),
        (N_("Manifolds"), it.manifolds_m, U.LENGTH),
        (N_("Longest lateral"), it.longest_lateral_m, U.LENGTH),
        (N_("Pipe sizes"), it.size_count, U.COUNT),
        (N_("Places with valves"), it.valve_place_count, U.COUNT),
        (N_("Power drawn"), None if it.is_power_a_bound else it.pump_power_kw, U.POWER),
        (N_("Area watered"), it.watered_percent, U.PERCENT),
    )
    yield from (Line(label, _amount(each, unit, voice)) for label, each, unit in figures if each is not None)


def _pump(pump: FittingPump, voice: Voice) -> str:
    kwh = pump.energy_kwh_per_year
    energy = None if kwh is None else voice.say("{energy} a year", energy=U.ENERGY.of(kwh))
    energy = _at_most(energy, pump.is_power_a_bound)
    caution = voice.say("with a warning") if pump.caution else None
    return " · ".join(filter(None, (pump.name, _money(pump.price, voice), energy, caution)))


def offers_of(job: FarmDesignJob, voice: Voice) -> list[Offer]:
    """The alternatives and then the remedies, or else the best so far."""
    found = [job.best]
    if job.result:
        found = [*job.result.alternatives, *(each.remedy for each in job.result.obstacles)]
    return [
        Offer(it, list(_keys(it, voice)), list(_more(it, voice)), [_pump(each, voice) for each in it.pumps])
        for it in filter(None, found)
    ]
