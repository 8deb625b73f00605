"""From what designs need to what must be bought, and its cost."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Literal, get_args

from pydantic import Field

from app.base import units as U
from app.base.schema import Result, Schema
from app.base.voice import Voice
from app.workbench.needs import Item, Needs, Part, SoldAs

ASSUMED_M: dict[U.System, dict[SoldAs, float]] = {
    "metric": {"roll": 500.0, "length": 6.0},
    "us": {"roll": 304.8, "length": 6.096},  # 1,000 ft and 20 ft
}
_WASTED = "dripline", "pipe", "microtube", "emitter"


class Buying(Schema):
    waste_percent: Annotated[float, Field(ge=0, le=100)] = 5
    """Added to dripline, pipe, microtube and emitters. Fittings are counted exactly."""
    roll_length_m: Annotated[float, Field(ge=1, le=100_000)] | None = None
    """Where the catalog gives none. 500 m, or 1,000 ft in US units, is assumed if left out."""
    pipe_length_m: Annotated[float, Field(ge=0.1, le=100_000)] | None = None
    """Of one length of pipe, where the catalog gives none. 6 m, or 20 ft, is assumed if left out."""


class BillLine(Result):
    part: Part
    name: str
    catalog_id: str | None
    supplier_code: str | None
    unit: Literal["m", "piece"]
    needed: float
    with_waste: float
    sold_as: SoldAs | None
    sold_length_m: float | None
    packs: int | None
    """Whole rolls or lengths. Null for pieces, and for microtube of no known roll length."""
    to_buy: float
    unit_price: float | None
    stand_in_id: str | None
    """The entry that the price is taken from, where the catalog does not have the item itself. `notes` say how."""
    cost: float | None
    """Of what is bought. Null where there is no price."""


class Bill(Result):
    lines: list[BillLine]
    waste_percent: float
    currency: str
    area_ha: float | None
    cost: float | None
    """Of the lines that have a price. Null if none has."""
    cost_per_ha: float | None
    unpriced_lines: int
    prices_withheld: bool
    """They need an account."""
    notes: list[str]


def _whole(amount: float) -> int:
    """Rounded up, but not for rounding error: 105 m and 5% more than 100 m are the same."""
    return math.ceil(amount * (1 - 1e-12))


def _line(item: Item, needed: float, buying: Buying, units: U.System) -> BillLine:
    with_waste = needed * (1 + buying.waste_percent / 100 * (item.part in _WASTED))
    to_buy, length, packs = with_waste, None, None
    if item.sold_as is None:
        to_buy = with_waste = _whole(with_waste)
    elif item.part != "microtube" or item.sold_length_m:
        given = buying.roll_length_m if item.sold_as == "roll" else buying.pipe_length_m
        length = item.sold_length_m or given or ASSUMED_M[units][item.sold_as]
        packs = _whole(with_waste / length)
        to_buy = packs * length
    return BillLine(
        part=item.part,
        name=item.name,
        catalog_id=item.catalog_id,
        supplier_code=item.supplier_code,
        unit="m" if item.sold_as else "piece",
        needed=round(needed, 6),
        with_waste=round(with_waste, 6),
        sold_as=item.sold_as if packs else None,
        sold_length_m=length,
        packs=packs,
        to_buy=round(to_buy, 6),
        unit_price=item.price,
        stand_in_id=item.stand_in_id,
        cost=item.price and round(item.price * to_buy, 2),
    )


def _notes(items: list[Item], buying: Buying, voice: Voice) -> list[str]:
    waste = voice.amount(buying.waste_percent, U.PERCENT)
    notes = [voice.say("Dripline, pipe, microtube and emitters have {waste} added for waste.", waste=waste)]
    unknown = {item.sold_as for item in items if not item.sold_length_m and item.part != "microtube"}
    if "roll" in unknown and buying.roll_length_m is None:
        length = voice.amount(ASSUMED_M[voice.units]["roll"], U.LENGTH)
        notes.append(voice.say("Where the catalog gives no roll length, {length} is assumed.", length=length))
    if "length" in unknown and buying.pipe_length_m is None:
        length = voice.amount(ASSUMED_M[voice.units]["length"], U.LENGTH)
        notes.append(voice.say("Where the catalog gives no length for a pipe, {length} is assumed.", length=length))
    if any(item.part == "valve" for item in items):
        notes.append(
            voice.say("Laterals end at their last outlet. Bends, adapters, couplings and wiring are not listed.")
        )
    else:
        notes.append(
            voice.say("Laterals end at their last outlet. Valves, filters, mains and couplings are not listed.")
        )
    return notes


def bill_of(
    designs: Iterable[tuple[Needs, int]], buying: Buying, currency: str, voice: Voice, *, withheld: bool
) -> Bill:
    """Each design comes with the number of times that it is built. Like items are summed before they are rounded."""
    total = Needs(0.0)
    for needs, copies in designs:
        known = total.area_m2 is not None and needs.area_m2 is not None
        total.area_m2 = (total.area_m2 or 0) + copies * (needs.area_m2 or 0) if known else None
        for item, amount in needs.amounts.items():
            total.add(replace(item, price=None) if withheld else item, copies * amount)
    items = sorted(total.amounts, key=lambda item: get_args(Part).index(item.part))
    lines = [_line(item, total.amounts[item], buying, voice.units) for item in items]
    costs, area_ha = [line.cost for line in lines if line.cost is not None], U.scaled(total.area_m2 or None, 1e-4)
    return Bill(
        lines=lines,
        waste_percent=buying.waste_percent,
        currency=currency,
        area_ha=area_ha,
        cost=round(sum(costs), 2) if costs else None,
        cost_per_ha=round(sum(costs) / area_ha, 2) if costs and area_ha else None,
        unpriced_lines=len(lines) - len(costs),
        prices_withheld=withheld,
        notes=[*dict.fromkeys(item.note for item in items if item.note), *_notes(items, buying, voice)],
    )
