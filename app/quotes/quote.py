"""From a bill at cost to the client's price, and to the cost of a year's running."""

from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal, localcontext

from app.base import units as U
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.quotes.bill import Built
from app.quotes.results import Bill, BillLine, Quote, QuoteLine, RunningCost
from app.quotes.specs import QuoteTerms
from app.workbench.needs import Running


def cents(amount: float) -> float:
    """Half a cent goes up, as it does by hand.

    >>> cents(0.35 * 1.3), cents(2.675)
    (0.46, 2.68)
    """
    with localcontext(prec=60):
        return float(Decimal(f"{amount:.14g}").quantize(Decimal("0.01"), ROUND_HALF_UP))


def selling_unit(line: BillLine, voice: Voice) -> tuple[str, float]:
    """What one is quoted by: its name, and its size in the line's own unit."""
    if line.sold_length_m:
        text = N_("roll of {length}") if line.sold_as == "roll" else N_("length of {length}")
        return voice.say(text, length=U.LENGTH.of(line.sold_length_m)), line.sold_length_m
    if line.unit == "m":
        return voice.symbol(U.LENGTH), voice.unit(U.LENGTH).size
    return line.unit_name or voice.say("piece"), 1.0


def _line(line: BillLine, terms: QuoteTerms, voice: Voice) -> QuoteLine:
    unit, size = selling_unit(line, voice)
    quantity = round(line.to_buy / size, 3)
    each = None if line.unit_price is None else cents(line.unit_price * size * (1 + terms.markup_percent / 100))
    price = None if each is None else cents(each * quantity)
    return QuoteLine(
        key=line.key, part=line.part, name=line.name, quantity=quantity, unit=unit, unit_price=each, price=price
    )


def _sum(amounts: Iterable[float | None]) -> float | None:
    """Unknown if any is."""
    found = list(amounts)
    return None if None in found else sum(filter(None, found), 0.0)


def _year(it: Running, terms: QuoteTerms, copies: int) -> tuple[float | None, ...]:
    """Its days, water, energy and the energy's cost."""
    days = it.days_per_year if terms.days_per_year is None else terms.days_per_year
    price = it.energy_price_per_kwh if terms.energy_price_per_kwh is None else terms.energy_price_per_kwh
    water, kwh = (None if days is None else U.scaled(each, days * copies) for each in (it.m3_per_day, it.kwh_per_day))
    if kwh is None:
        kwh = 0.0 if it.kwh_per_day == 0 else U.scaled(it.kwh_per_year, copies)
    return days, water, kwh, kwh and U.scaled(price, kwh)


def _running(built: Built, terms: QuoteTerms, total: float | None, area_ha: float | None) -> RunningCost:
    days, *others = zip(*(_year(needs.running, terms, copies) for needs, copies in built), strict=True)
    water, kwh, energy = map(_sum, others)
    energy = energy and cents(energy)
    upkeep = None if terms.upkeep_percent is None or total is None else cents(total * terms.upkeep_percent / 100)
    cost = None if energy is None else cents(energy + (upkeep or 0))
    return RunningCost(
        days=days[0] if len(set(days)) == 1 else None,
        water_m3=water,
        energy_kwh=kwh,
        is_energy_a_bound=any(needs.running.is_energy_a_bound for needs, _ in built),
        energy_cost=energy,
        upkeep_cost=upkeep,
        cost=cost,
        cost_per_ha=cents(cost / area_ha) if cost is not None and area_ha else None,
    )


def quote_of(bill: Bill, built: Built, terms: QuoteTerms, voice: Voice) -> Quote:
    """Every figure is rounded to the cent before the next is made of it, so the client's arithmetic agrees."""
    if terms.labour_per_ha and not bill.area_ha:
        text = N_("The area is unknown, so labour cannot go by area. Give the spacing between laterals.")
        raise Refusal(Fault("no_area", text, "quote.labour_per_ha"))
    lines = [_line(line, terms, voice) for line in bill.lines if line.to_buy]
    items, freight = cents(sum(line.price or 0 for line in lines)), cents(terms.freight)
    labour = cents(terms.labour + terms.labour_per_ha * (bill.area_ha or 0) + items * terms.labour_percent / 100)
    discount = cents((items + labour + freight) * terms.discount_percent / 100)
    taxed = net = items + labour + freight - discount
    if terms.tax_on == "goods":
        taxed = sum(line.price or 0 for line in lines if line.part != "trench") * (1 - terms.discount_percent / 100)
    tax = cents(cents(taxed) * terms.tax_percent / 100)
    total = None if bill.cost is None else cents(net + tax)
    return Quote(
        lines=lines,
        currency=bill.currency,
        items=items,
        labour=labour,
        freight=freight,
        discount_percent=terms.discount_percent,
        discount=discount,
        tax_percent=terms.tax_percent,
        taxed=cents(taxed),
        tax=tax,
        total=total,
        unpriced_lines=bill.unpriced_lines,
        area_ha=bill.area_ha,
        total_per_ha=cents(total / bill.area_ha) if total is not None and bill.area_ha else None,
        per_year=_running(built, terms, total, bill.area_ha),
    )
