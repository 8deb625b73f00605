"""What a search weighs pipes, valves and energy by, and what stands in for a price that is unknown."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from app.base import units as U
from app.base.voice import Voice
from app.catalog.kinds import VALVES
from app.catalog.kinds.devices import ValveEntry
from app.catalog.service import Catalog
from app.design.farms.offers import Offers, engine_pipe
from app.design.farms.schemas import FarmDesignSpec, FarmEconomicsSpec
from app.design.systems.costing import KWH_PER_LITRE, Offer, recovery_factor
from app.design.systems.pipes import ResolvedPipe
from app.engine.farms.manifolds import Choice
from app.engine.layouts.brief import ValveChoice
from app.engine.systems.system import resistance_of

# Our own stand-ins, each of which earns a note: the days, and the metres of 50 mm pipe that a valve of Kv 50 is worth.
DAYS, VALVE_M = 150.0, 100.0
_REFERENCE_MM, _USUAL_KV, _MOST_VALVE_LOSS_BAR, _BORE_OVER_WALL = 50.0, 50.0, 0.5, 20.0


class UsableValve(NamedTuple):
    """`entry` is None for `design.valve`, which needs no naming."""

    entry: ValveEntry | None
    kv: float | None
    most_m3_per_h: float
    price: float | None


def litres_per_m(pipe: ResolvedPipe) -> float:
    wall = pipe.wall_mm or pipe.bore_mm / _BORE_OVER_WALL
    return math.pi * wall * (pipe.bore_mm + wall) / 1000


def family_of(pipe: ResolvedPipe) -> float:
    """The classes of one size have the same."""
    return (pipe.entry and pipe.entry.nominal_mm) or pipe.bore_mm


def _valves(spec: FarmDesignSpec, catalog: Catalog) -> list[UsableValve]:
    usual = spec.valve
    entry = catalog.get(VALVES, usual.catalog_id, "design.valve.catalog_id") if usual.catalog_id else None
    if entry or usual.kv_m3_per_h:
        kv, most = usual.kv_m3_per_h or (entry and entry.clean_kv), (entry and entry.max_flow_m3_per_h) or math.inf
        return [UsableValve(None, kv, most, (entry and entry.price_each) or usual.price_each)]
    found = [
        UsableValve(
            it,
            it.clean_kv,
            min(it.clean_kv * _MOST_VALVE_LOSS_BAR**0.5, it.max_flow_m3_per_h or math.inf),
            it.price_each or usual.price_each,
        )
        for it in catalog.search(VALVES)[0]
        if it.regulating and it.clean_kv
    ]
    found.sort(key=lambda each: (each.most_m3_per_h, each.price or math.inf))
    return found or [UsableValve(None, None, math.inf, usual.price_each)]


class Prices:
    """Weights are in money if pipes or energy have a price, and otherwise in kWh."""

    def __init__(self, spec: FarmDesignSpec, catalog: Catalog) -> None:
        self.spec, self.economics = spec, spec.economics or FarmEconomicsSpec()
        self.offers: list[Offer] = Offers(spec, catalog).all
        self.valves, self.recovery = _valves(spec, catalog), recovery_factor(self.economics)
        self.days = DAYS if self.economics.days_per_year is None else self.economics.days_per_year
        reference = min(self.offers, key=lambda it: (abs(family_of(it.pipe) - _REFERENCE_MM), litres_per_m(it.pipe)))
        priced = [(each.price_per_m, litres_per_m(each.pipe)) for each in self.offers if each.price_per_m]
        if spec.pipe_price_per_m:
            priced = [(spec.pipe_price_per_m, litres_per_m(reference.pipe))]
        energy, self.are_pipes_priced = self.economics.energy_price_per_kwh, bool(priced)
        self.per_litre = sum(price / litres for price, litres in priced) / len(priced) if priced else 0.0
        self.per_litre = self.per_litre or KWH_PER_LITRE * (energy or 1.0)
        self.per_kwh = self.per_litre / KWH_PER_LITRE if energy is None else energy
        self._is_money = bool(priced or energy)
        self._metre = self.per_m(reference)
        self.laying = spec.laying_price_per_m if self._is_money else None
        self.laying_weight = self._metre * (not priced) if self.laying is None else self.laying

    def per_m(self, offer: Offer) -> float:
        return offer.price_per_m or self.per_litre * litres_per_m(offer.pipe)

    def of_pipe(self, pipe: ResolvedPipe) -> float:
        """A metre, of one that may not be among the offers."""
        same = (it for it in self.offers if (it.pipe.entry, it.pipe.size) == (pipe.entry, pipe.size))
        return self.per_m(next(same, Offer(pipe, pipe.entry and pipe.entry.price_per_m, 0.0)))

    def valve_weight(self, kv: float | None, price: float | None) -> float:
        if price is not None and self._is_money:
            return price
        return VALVE_M * self._metre * math.sqrt(min(kv or _USUAL_KV, 16 * _USUAL_KV) / _USUAL_KV)

    @property
    def pipe_choices(self) -> tuple[Choice, ...]:
        return tuple(
            Choice(engine_pipe(each.pipe), self.recovery * (self.per_m(each) + self.laying_weight))
            for each in self.offers
        )

    @property
    def valve_choices(self) -> tuple[ValveChoice, ...]:
        return tuple(
            ValveChoice(resistance_of(it.kv), min(it.most_m3_per_h, 1e6) / 3600, self.recovery * weight)
            for it in self.valves
            for weight in [self.valve_weight(it.kv, it.price)]
        )

    def notes(self, voice: Voice, is_pumped: bool) -> Iterator[str]:
        if not self.are_pipes_priced:
            yield voice.say(
                "The pipes have no prices, so they were weighed by their plastic, and no cost is given. "
                "Enter the price of one size to have costs."
            )
        elif not all(each.price_per_m for each in self.offers):
            yield voice.say("Pipes that have no price were priced by their plastic, so the costs are estimates.")
        if any(each.price is None for each in self.valves):
            yield voice.say(
                "A valve with no price was weighed as {length} of {size} pipe, or more for a larger one.",
                length=voice.amount(VALVE_M, U.LENGTH, extra=-1),
                size=voice.amount(_REFERENCE_MM, U.DIAMETER, extra=-3 if voice.units == "us" else 0),
            )
        if is_pumped and self.economics.energy_price_per_kwh is None:
            yield voice.say("Energy has no price, so it was weighed against the pipes' plastic by a rule of our own.")
        if is_pumped and self.economics.days_per_year is None:
            yield voice.say("The days of irrigation are not given, so {days} a year were taken.", days=round(DAYS))
