"""What a design's pipes and energy cost, and what stands in where a price is unknown."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import PIPES
from app.catalog.service import Catalog
from app.design.systems.pipes import ResolvedPipe, of_entry
from app.design.systems.schemas import EconomicsSpec, SystemDesignSpec
from app.design.systems.source_specs import MainPipeSpec
from app.engine.systems.sizing import Candidate

Basis = Literal["price", "material"]
# Our own stand-ins, each of which earns a note.
KWH_PER_LITRE, HOURS_PER_SHIFT = 30.0, 500.0
_STOCK_LENGTH_M = {"metric": 6.0, "us": 6.096}


class Offer(NamedTuple):
    pipe: ResolvedPipe
    price_per_m: float | None
    stock_length_m: float

    @property
    def litres_per_m(self) -> float | None:
        wall = self.pipe.wall_mm
        return wall and math.pi * wall * (self.pipe.bore_mm + wall) / 1000


def recovery_factor(economics: EconomicsSpec) -> float:
    """i/(1 − (1 + i)^−n): the share of a price that is paid each year."""
    rate = economics.interest_percent / 100
    return rate / (1 - (1 + rate) ** -economics.years) if rate > 1e-9 else 1 / economics.years


@dataclass(frozen=True)
class Costing:
    """Costs are weighed in money or, where neither pipe nor energy has a price, in kWh."""

    basis: Basis
    economics: EconomicsSpec | None

    @property
    def energy_price(self) -> float | None:
        return self.economics.energy_price_per_kwh if self.economics else None

    @property
    def recovery(self) -> float:
        return recovery_factor(self.economics or EconomicsSpec())

    @property
    def is_money(self) -> bool:
        return self.basis == "price" or bool(self.energy_price)

    @property
    def per_kwh(self) -> float:
        """What a kWh weighs against the pipes. Nothing, if there is no way to compare them."""
        if self.economics is None:
            return 0.0
        return float(self.basis == "material") if self.energy_price is None else self.energy_price

    def per_m(self, offer: Offer) -> float:
        """A pipe of unknown wall counts what its bore holds, which is more than a wall takes."""
        if self.basis == "price":
            return offer.price_per_m or 0.0
        litres = offer.litres_per_m or math.pi / 4 * offer.pipe.bore_mm**2 / 1000
        return litres * KWH_PER_LITRE * (self.energy_price or 1.0)

    def candidates(self, offers: Sequence[Offer]) -> dict[Candidate, Offer]:
        """Each costs what it does in a year."""
        return {
            Candidate(each.pipe.size, self.recovery * self.per_m(each), each.stock_length_m): each for each in offers
        }


def _own(spec: SystemDesignSpec, catalog: Catalog, stock_m: float) -> Iterator[Offer]:
    for index, each in enumerate(spec.candidates or ()):
        place = f"design.candidates.{index}.catalog_id"
        entry = catalog.get(PIPES, each.catalog_id, place) if each.catalog_id else None
        pipe = MainPipeSpec(**each.model_dump(exclude_none=True, include=set(MainPipeSpec.model_fields)))
        stock = each.stock_length_m or (entry and entry.stock_length_m) or stock_m
        yield Offer(of_entry(pipe, entry), each.price_per_m or (entry and entry.price_per_m), stock)


def ranges_of(spec: SystemDesignSpec, catalog: Catalog, voice: Voice) -> list[list[Offer]]:
    """Sets of pipes that join one another. A catalog pipe with no rating is never proposed for a main."""
    stock_m = _STOCK_LENGTH_M[voice.units]
    if spec.candidates:
        return [list(_own(spec, catalog, stock_m))]
    found: dict[str, list[Offer]] = {}
    for entry in catalog.pipes(spec.pipe_standard, "design.pipe_standard"):
        if entry.rated_pressure_kpa:
            offer = Offer(
                of_entry(MainPipeSpec(catalog_id=entry.id), entry), entry.price_per_m, entry.stock_length_m or stock_m
            )
            found.setdefault(entry.standard or entry.id, []).append(offer)
    if not found:
        text = N_("None of these pipes has a rating, so none can be proposed for a main. Try another standard.")
        raise Refusal(Fault("no_rated_pipe", text, "design.pipe_standard"))
    return list(found.values())
