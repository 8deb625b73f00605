"""A counted bill with the designer's own prices, quantities, names and lines."""

import math
from collections.abc import Iterator

from app.base import units as U
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds.items import ItemEntry
from app.catalog.names import folded
from app.quotes.bill import totalled
from app.quotes.results import Bill, BillLine
from app.quotes.specs import FreeLine, LineChange, QuoteSpec

_SAME_COUNT_M = 1.0  # a length that is bought loose is rounded up to the reader's metre or foot


def _is_loose(line: BillLine) -> bool:
    return line.unit == "m" and line.packs is None


def is_outdated(change: LineChange, line: BillLine) -> bool:
    """Whether its quantity was chosen for another count."""
    slack = _SAME_COUNT_M * _is_loose(line)
    return bool(change.quantity) and change.counted is not None and abs(change.counted - line.counted) > slack


def _priced(line: BillLine, price: float | None, **others: object) -> BillLine:
    line = line.model_copy(update=others)
    cost = None if price is None else round(price * line.to_buy, 2)
    return line.model_copy(update={"unit_price": price, "cost": cost})


def with_other_items(bill: Bill, items: list[ItemEntry]) -> Bill:
    """A line with no price takes that of the catalog's other item of its name."""
    by_name, lines = {folded(each.name): each for each in items}, []
    for line in bill.lines:
        entry = by_name.get(folded(line.name)) if line.unit_price is None else None
        price = entry and (entry.price_per_m if line.unit == "m" else entry.price_each)
        if entry and price:
            unit_name = line.unit_name or (entry.unit or "") * (line.part == "free")
            lines.append(_priced(line, price, catalog_id=line.catalog_id or entry.id, unit_name=unit_name))
        else:
            lines.append(line)
    return totalled(bill, lines)


def _changed(line: BillLine, change: LineChange, voice: Voice) -> BillLine:
    marked = "" if change.unit_price is None else voice.say("{item} (stand-in price)", item="")
    others: dict[str, object] = {"name": change.name or line.name.removesuffix(marked)}
    if change.quantity is not None and not is_outdated(change, line):
        packs = None if line.packs is None else math.ceil(change.quantity)
        others |= {"packs": packs, "to_buy": change.quantity if packs is None else packs * (line.sold_length_m or 0)}
    if change.unit_price is None:
        return _priced(line, line.unit_price, **others)
    return _priced(line, change.unit_price, stand_in_id=None, **others)


def _free(number: int, it: FreeLine) -> BillLine:
    amounts = dict.fromkeys(("needed", "with_waste", "to_buy", "counted"), it.quantity)
    blank = dict.fromkeys(BillLine.model_fields) | {"key": f"free:{number}", "part": "free", "unit": "piece"}
    return _priced(BillLine.model_validate(blank | amounts | {"name": it.name, "unit_name": it.unit}), it.unit_price)


def _set_aside(bill: Bill, changes: dict[str, LineChange], voice: Voice) -> Iterator[str]:
    for line in bill.lines:
        if (change := changes.get(line.key)) and is_outdated(change, line):
            measure = U.LENGTH if _is_loose(line) else U.NUMBER
            yield voice.say(
                "{item}: your quantity of {quantity} is set aside, as the count has changed from {was} to {count}.",
                item=line.name,
                quantity=measure.of(change.quantity),
                was=measure.of(change.counted),
                count=measure.of(line.counted),
            )


def changed(bill: Bill, spec: QuoteSpec, voice: Voice) -> Bill:
    changes = {each.key: each for each in spec.lines}
    for line in bill.lines:  # two designs' pumps may be named apart, and yet be near enough to have one key
        if twin := line.key not in changes and changes.get(line.key.rpartition("~")[0]):
            changes[line.key] = LineChange(
                key=line.key, unit_price=twin.unit_price, quantity=None if twin.quantity != 0 else 0
            )
    lines = [_changed(line, changes[line.key], voice) if line.key in changes else line for line in bill.lines]
    free = [_free(number, each) for number, each in enumerate(spec.free_lines, 1)]
    return totalled(bill, lines + free, _set_aside(bill, changes, voice))


def require_known(bill: Bill, spec: QuoteSpec) -> None:
    """A project's quote may name the lines of its other designs. One that is sent with a design may not."""
    keys = {line.key for line in bill.lines}
    for at, each in enumerate(spec.lines):
        if each.key not in keys:
            text = N_("The bill has no line “{value}”.")
            raise Refusal(Fault("no_such_line", text, f"quote.lines.{at}.key", each.key))
