"""From what designs need to what must be bought, and its cost."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import get_args

from app.base import units as U
from app.base.voice import Voice
from app.quotes.cutting import Cut, cut_whole
from app.quotes.results import Bill, BillLine
from app.quotes.specs import Buying
from app.workbench.needs import Item, Needs, Part, SoldAs

ASSUMED_M: dict[U.System, dict[SoldAs, float]] = {
    "metric": {"roll": 500.0, "length": 6.0},
    "us": {"roll": 304.8, "length": 6.096},  # 1,000 ft and 20 ft
}
_WASTED = "dripline", "pipe", "microtube", "emitter"
_CUT_LONG_PERCENT = 1  # our own allowance for a lateral's slack and its closure
Built = list[tuple[Needs, int]]
"""Each design, with the number of times that it is built."""


def whole(amount: float) -> int:
    """Rounded up, but not for rounding error: 105 m and 5% more than 100 m are the same."""
    return math.ceil(amount * (1 - 1e-12))


class _Buyer:
    def __init__(self, built: Built, buying: Buying, voice: Voice) -> None:
        self.built, self.buying, self.voice = built, buying, voice
        self.notes: list[str] = []

    def _rolls(self, item: Item, with_waste: float, roll_m: float) -> Cut:
        """Each design's laterals are cut from rolls of its own, and their offcuts count toward the waste."""
        spliced, more = whole(with_waste / roll_m), 1 + min(self.buying.waste_percent, _CUT_LONG_PERCENT) / 100
        own = [(cuts, copies) for needs, copies in self.built if (cuts := needs.cuts.get(item))]
        found = [(cut_whole((more * each for each in cuts), roll_m), copies) for cuts, copies in own]
        uncut = with_waste - (1 + self.buying.waste_percent / 100) * sum(math.fsum(it) * copies for it, copies in own)
        rolls = sum(cut.rolls * copies for cut, copies in found) + whole(max(uncut - 0.001, 0) / roll_m)
        if rolls > spliced and self.buying.join_offcuts:
            return Cut(spliced, spliced - 1)
        if rolls > spliced:
            self.notes.append(
                self.voice.say(
                    "{item}: whole laterals take {rolls} rolls, and leave {length} of offcuts. "
                    "Joining the offcuts would take {fewer}.",
                    item=item.name,
                    rolls=U.COUNT.of(rolls),
                    length=U.LENGTH.of(round(rolls * roll_m - with_waste)),
                    fewer=U.COUNT.of(spliced),
                )
            )
        return Cut(max(rolls, spliced), sum(cut.joints * copies for cut, copies in found))

    def lines(self, item: Item, needed: float) -> Iterator[BillLine]:
        """Its own, and that of any couplings that join its rolls."""
        buying, voice = self.buying, self.voice
        with_waste = needed * (1 + buying.waste_percent / 100 * (item.part in _WASTED))
        to_buy, length, packs, joints = with_waste, None, None, 0
        if item.sold_as is None:
            step = voice.unit(U.LENGTH).size if item.is_by_length else 1
            to_buy = with_waste = step * whole(round(with_waste / step, 6))
        elif item.part != "microtube" or item.sold_length_m:
            given = buying.roll_length_m if item.sold_as == "roll" else buying.pipe_length_m
            length = item.sold_length_m or given or ASSUMED_M[buying.stock_units or voice.units][item.sold_as]
            packs, joints = self._rolls(item, with_waste, length)
            to_buy = packs * length
        yield BillLine(
            key=item.key,
            part=item.part,
            name=item.name,
            catalog_id=item.catalog_id,
            supplier_code=item.supplier_code,
            unit="m" if item.is_by_length else "piece",
            unit_name="",
            needed=round(needed, 6),
            with_waste=round(with_waste, 6),
            sold_as=item.sold_as if packs else None,
            sold_length_m=length,
            packs=packs,
            to_buy=round(to_buy, 6),
            counted=packs or round(to_buy, 6),
            unit_price=item.price,
            stand_in_id=item.stand_in_id,
            cost=item.price and round(item.price * to_buy, 2),
        )
        if joints:
            name = voice.say("Coupling where a roll ends · {item}", item=item.name)
            yield from self.lines(Item("coupling", name, sort=item.key), joints)


def _notes(items: list[Item], buying: Buying, voice: Voice) -> Iterator[str]:
    waste, parts = voice.amount(buying.waste_percent, U.PERCENT), {item.part for item in items}
    yield voice.say("Dripline, pipe, microtube and emitters have {waste} added for waste.", waste=waste)
    unknown = {item.sold_as for item in items if not item.sold_length_m and item.part != "microtube"}
    if "roll" in unknown and buying.roll_length_m is None:
        length = voice.amount(ASSUMED_M[buying.stock_units or voice.units]["roll"], U.LENGTH)
        yield voice.say("Where the catalog gives no roll length, {length} is assumed.", length=length)
    if "length" in unknown and buying.pipe_length_m is None:
        length = voice.amount(ASSUMED_M[buying.stock_units or voice.units]["length"], U.LENGTH)
        yield voice.say("Where the catalog gives no length for a pipe, {length} is assumed.", length=length)
    if "trench" in parts:
        yield voice.say("Not counted: the power line, automation, fertigation, buildings, thrust blocks and glue.")
    elif "valve" in parts:
        yield voice.say("Laterals end at their last outlet. Bends, adapters, couplings and wiring are not listed.")
    else:
        yield voice.say("Laterals end at their last outlet. Valves, filters, mains and couplings are not listed.")


def _with_own_keys(lines: Iterable[BillLine]) -> Iterator[BillLine]:
    seen = Counter[str]()
    for line in lines:
        seen[line.key] += 1
        yield line.model_copy(update={"key": f"{line.key}~{seen[line.key]}"}) if seen[line.key] > 1 else line


def totalled(bill: Bill, lines: list[BillLine], notes: Iterable[str] = ()) -> Bill:
    """With these lines. One of which nothing is bought needs no price."""
    costs = [line.cost for line in lines if line.to_buy]
    known = [each for each in costs if each is not None]
    totals = {
        "cost": round(sum(known), 2) if known else None,
        "cost_per_ha": round(sum(known) / bill.area_ha, 2) if known and bill.area_ha else None,
        "unpriced_lines": len(costs) - len(known),
    }
    return bill.model_copy(update={"lines": lines, "notes": [*notes, *bill.notes]} | totals)


def unpriced(needs: Needs) -> Needs:
    found = replace(needs, amounts=defaultdict(float), cuts=defaultdict(list))
    for item, amount in needs.amounts.items():
        found.add(bare := replace(item, price=None), amount)
        found.cuts[bare] += needs.cuts.get(item, ())
    return replace(found, running=needs.running._replace(energy_price_per_kwh=None))


def bill_of(built: Built, buying: Buying, currency: str, voice: Voice, *, withheld: bool) -> Bill:
    """Like items are summed before they are rounded."""
    total, buyer = Needs(0.0), _Buyer(built, buying, voice)
    for needs, copies in built:
        known = total.area_m2 is not None and needs.area_m2 is not None
        total.area_m2 = (total.area_m2 or 0) + copies * (needs.area_m2 or 0) if known else None
        for item, amount in needs.amounts.items():
            total.add(item, copies * amount)
    lines = [line for item, amount in total.amounts.items() for line in buyer.lines(item, amount)]
    lines.sort(key=lambda line: get_args(Part).index(line.part))
    items = sorted(total.amounts, key=lambda item: get_args(Part).index(item.part))
    empty = Bill(
        lines=[],
        waste_percent=buying.waste_percent,
        currency=currency,
        area_ha=U.scaled(total.area_m2 or None, 1e-4),
        max_flow_m3_per_h=max(filter(None, (needs.flow_m3_per_h for needs, _ in built)), default=None),
        cost=None,
        cost_per_ha=None,
        unpriced_lines=0,
        prices_withheld=withheld,
        notes=[*dict.fromkeys(item.note for item in items if item.note), *buyer.notes, *_notes(items, buying, voice)],
    )
    return totalled(empty, list(_with_own_keys(lines)))
