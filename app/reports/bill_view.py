"""The bill of materials: as a card for its page and the PDF, and as rows for the workbook."""

import math
from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.quotes.results import Bill, BillLine
from app.views.pieces import Card, Mark, Note, Styled, Table, Text
from app.views.records import Rows

_PER_100_FT = U.Quantity(U.PER_LENGTH.metric, U.Unit("/100\u00a0ft", 2, U.PER_LENGTH.unit("us").size / 100))


def _shows_prices(bill: Bill) -> bool:
    """With no account, it may still have those that were typed."""
    return not bill.prices_withheld or bill.cost is not None


def _totals(bill: Bill, voice: Voice) -> tuple[str, str]:
    if bill.unpriced_lines:
        return voice.say("Total of the items that have a price"), voice.say("Cost per area of the priced items alone")
    return voice.say("Total"), voice.say("Cost per area")


def bill_rows(bill: Bill, voice: Voice) -> Rows:
    missing = voice.say("not shown") if not _shows_prices(bill) else voice.say("no price")
    say, currency = voice.say, f" ({bill.currency})" if bill.currency else ""
    amounts = say("Needed"), say("With waste"), say("Rolls or lengths"), say("Length of each"), say("To buy")
    has_codes = any(line.supplier_code for line in bill.lines)
    head = say("Item"), say("Unit"), *amounts, say("Unit price") + currency, say("Cost") + currency
    yield (*head, say("Code")) if has_codes else head
    for line in bill.lines:
        quantity, per = (U.LENGTH, U.PER_LENGTH) if line.unit == "m" else (U.COUNT, U.MONEY)
        needed, with_waste, each, to_buy = (
            value and voice.convert(value, quantity)
            for value in (line.needed, line.with_waste, line.sold_length_m, line.to_buy)
        )
        price = float(f"{voice.convert(line.unit_price or 0, per):.10g}")  # less the noise of a trip through metres
        prices = (missing, missing) if line.cost is None else (price, line.cost)
        unit = voice.symbol(quantity) or line.unit_name or say("pieces")
        row = line.name, unit, needed, with_waste, line.packs, each, to_buy, *prices
        yield (*row, line.supplier_code) if has_codes else row
    total, by_area = _totals(bill, voice)
    yield total, *[None] * 7, missing if bill.cost is None else bill.cost
    if bill.area_ha:
        yield say("Area"), voice.symbol(U.AREA), voice.convert(bill.area_ha, U.AREA)
        per_area = missing if bill.cost_per_ha is None else voice.convert(bill.cost_per_ha, U.PER_AREA)
        yield by_area, voice.symbol(U.PER_AREA), *[None] * 6, per_area
    yield from ([note] for note in ("", *bill.notes))


def unit_price(line: BillLine, voice: Voice) -> str:
    """A price by the foot that is not in whole cents is given per 100 ft, as the trade quotes it."""
    price, per = line.unit_price or 0, U.PER_LENGTH if line.unit == "m" else U.MONEY
    if line.unit == "m" and not math.isclose(shown := voice.convert(price, per), round(shown, 2), rel_tol=1e-6):
        per = _PER_100_FT
    return voice.in_full(price, per) + voice.symbol(per)


def _line(line: BillLine, bill: Bill, voice: Voice) -> Iterator[Text | Styled]:
    quantity = U.LENGTH if line.unit == "m" else U.NUMBER
    code = line.supplier_code and Mark(f"{voice.say('Code')} {line.supplier_code}", "small")
    yield [line.name, code] if code else line.name
    yield from (voice.amount(line.needed, quantity), voice.amount(line.with_waste, quantity))
    packs = Mark(f"{voice.amount(line.packs)} × {voice.amount(line.sold_length_m, U.LENGTH)}", "bold")
    sold_as = Mark(voice.say("rolls") if line.sold_as == "roll" else voice.say("lengths"), "small")
    yield (
        [packs, sold_as]
        if line.packs
        else Mark(f"{voice.amount(line.to_buy, quantity)} {line.unit_name}".strip(), "bold")
    )
    if line.cost is not None:
        price = f"{bill.currency} {unit_price(line, voice)}"
        of_pack = f"{bill.currency} {voice.number(line.cost / (line.packs or 1), U.MONEY)}".strip()
        yield [price, Mark(voice.say("({price} each)", price=of_pack), "small")] if line.packs else price
        yield f"{bill.currency} {voice.number(line.cost, U.MONEY)}"
    elif _shows_prices(bill):
        yield Styled(voice.say("no price"), "help", 2)


def _remarks(bill: Bill, voice: Voice) -> Iterator[str]:
    if not _shows_prices(bill):
        yield voice.say("Prices are left out, as this was made without an account.")
    elif bill.cost is None:
        yield voice.say("No item has a price, so there is no cost.")
    elif bill.unpriced_lines:
        yield voice.say("Items with no price: {count}. The real cost is higher.", count=bill.unpriced_lines)
    if bill.cost is not None and bill.area_ha is None:
        yield voice.say("A cost per area needs the spacing between laterals.")


def bill_card(bill: Bill, voice: Voice, *, priced: bool = True) -> Card:
    say = voice.say
    if not priced:
        rows = [list(_line(line, bill, voice))[:4] for line in bill.lines if line.to_buy]
        table = Table([say("Item"), say("Needed"), say("With waste"), say("To buy")], rows)
        return Card("bill", N_("Bill of materials"), [table, Note(list(bill.notes))])
    rows = [list(_line(line, bill, voice)) for line in bill.lines if line.to_buy]
    total, by_area = _totals(bill, voice)
    if bill.cost is not None:
        cost = f"{bill.currency} {voice.number(bill.cost, U.MONEY)}"
        rows.append([Styled(Mark(total, "bold"), "text", 5), Mark(cost, "bold")])
    if bill.cost_per_ha is not None:
        cost = f"{bill.currency} {voice.number(bill.cost_per_ha, U.PER_AREA)}{voice.symbol(U.PER_AREA)}"
        rows.append([Styled(f"{by_area} ({voice.amount(bill.area_ha, U.AREA)})", "text", 5), cost])
    head = [say("Item"), say("Needed"), say("With waste"), say("To buy"), say("Unit price"), say("Cost")]
    table = Table(head if _shows_prices(bill) else head[:4], rows)
    return Card("bill", N_("Bill of materials"), [table, Note([*_remarks(bill, voice), *bill.notes])])
