"""A quote's sums in words, for its page, the client's PDF and the workbook."""

from collections.abc import Iterator
from itertools import groupby
from typing import get_args

from app.base import units as U
from app.base.languages import N_
from app.base.voice import UNKNOWN, Voice
from app.quotes.results import Bill, Quote, QuoteLine
from app.views.pieces import Figure
from app.views.records import Rows
from app.workbench.needs import Part

_STARTS: dict[Part, str] = {
    "dripline": N_("Laterals and pipe"),
    "riser": N_("Fittings"),
    "valve": N_("Valves"),
    "filter": N_("Head unit and pump"),
    "trench": N_("Trench and other items"),
}


def group_of(part: Part) -> str:
    parts = get_args(Part)
    return _STARTS[max((each for each in _STARTS if parts.index(each) <= parts.index(part)), key=parts.index)]


def groups(quote: Quote) -> Iterator[tuple[str, list[QuoteLine]]]:
    return ((title, list(lines)) for title, lines in groupby(quote.lines, lambda line: group_of(line.part)))


def _signed(number: str, currency: str, voice: Voice) -> str:
    is_close = not currency or (voice.language == "en" and len(currency) == 1)
    return currency + "\u00a0" * (not is_close) + number


def money(amount: float | None, currency: str, voice: Voice, per: U.Quantity = U.MONEY) -> str:
    if amount is None:
        return UNKNOWN
    return "−" * (amount < 0) + _signed(voice.number(abs(amount), per), currency, voice) + voice.symbol(per)


def with_unpriced(amount: float | None, unpriced: int, currency: str, voice: Voice) -> str:
    """One text, so that what a total lacks is set in the total's own type."""
    if amount is None:
        return voice.say("No price yet")
    text = (
        N_("{total}, plus 1 line with no price") if unpriced == 1 else N_("{total}, plus {count} lines with no price")
    )
    total = money(amount, currency, voice)
    return voice.say(text, total=total, count=unpriced) if unpriced else total


def per_area(amount: float | None, unpriced: int, currency: str, voice: Voice) -> str:
    shown = money(amount, currency, voice, U.PER_AREA)
    return voice.say("over {amount}", amount=shown) if unpriced and amount is not None else shown


def sums(quote: Quote, voice: Voice) -> list[tuple[str, float]]:
    """What the total is made of, if it is more than the lines."""
    say = voice.say
    off, tax = (voice.amount(each, U.PERCENT, extra=2) for each in (quote.discount_percent, quote.tax_percent))
    added = (
        (say("Labour"), quote.labour),
        (say("Freight"), quote.freight),
        (f"{say('Discount')} ({off})", -quote.discount),
        (say("Tax ({share} of {amount})", share=tax, amount=money(quote.taxed, quote.currency, voice)), quote.tax),
    )
    found = [each for each in added if each[1]]
    return [(say("Items"), quote.items), *found] if found else []


def running(quote: Quote, voice: Voice) -> list[Figure]:
    """Those of a year that are known."""
    year, currency = quote.per_year, quote.currency
    bound = voice.say("at most") * year.is_energy_a_bound
    costs = (
        (N_("Energy cost a year"), year.upkeep_cost and year.energy_cost, U.MONEY),
        (N_("Upkeep a year"), year.upkeep_cost, U.MONEY),
        (N_("Running cost a year"), year.cost, U.MONEY),
        (N_("By area, a year"), year.cost_per_ha, U.PER_AREA),
    )
    found = [
        Figure(N_("Days of irrigation a year"), year.days, U.COUNT),
        Figure(N_("Water a year"), year.water_m3, U.LARGE_VOLUME),
        Figure(N_("Energy a year"), year.energy_kwh, U.ENERGY, bound),
        *(
            Figure(label, cost, per, shown=_signed(voice.number(cost, per), currency, voice))
            for label, cost, per in costs
        ),
    ]
    return [each for each in found if each.value is not None]


def what_running_counts(quote: Quote, voice: Voice) -> str:
    year = quote.per_year
    if year.cost is not None:
        counted = voice.say("energy alone") if year.upkeep_cost is None else voice.say("energy and upkeep")
        return ", ".join(filter(None, (counted, voice.say("at most") * year.is_energy_a_bound)))
    if year.energy_kwh is not None:
        return voice.say("It needs the price of a kWh.")
    if year.days is None and year.water_m3 is None:
        return voice.say("It needs a pump, the days of irrigation and the price of a kWh.")
    return voice.say("The pump's power is unknown.")


def keys(bill: Bill, quote: Quote | None, voice: Voice) -> list[Figure]:
    """The designer's own: they have the cost. An unknown one has no value."""
    unpriced, currency = bill.unpriced_lines, bill.currency

    def sum_of(label: str, amount: float | None, by_area: float | None, name: str) -> Figure:
        note = per_area(by_area, unpriced, currency, voice) if by_area is not None else ""
        return Figure(label, None, note=note, shown=with_unpriced(amount, unpriced, currency, voice), id=name)

    found = [sum_of(N_("Your cost"), bill.cost, bill.cost_per_ha, "quote-cost")]
    if quote:
        found.insert(0, sum_of(N_("Price to the client"), quote.total, quote.total_per_ha, "quote-total"))
        shown, note = money(quote.per_year.cost, currency, voice), what_running_counts(quote, voice)
        found.append(Figure(N_("Running cost a year"), None, note=note, shown=shown, id="quote-running"))
    return found


def quote_rows(quote: Quote, voice: Voice) -> Rows:
    say, currency = voice.say, f" ({quote.currency})" if quote.currency else ""
    yield say("Item"), say("Quantity"), say("Unit"), say("Unit price") + currency, say("Price") + currency
    for it in quote.lines:
        yield it.name, it.quantity, it.unit, it.unit_price, say("no price") if it.price is None else it.price
    yield from ((label, None, None, None, amount) for label, amount in sums(quote, voice))
    yield (
        say("Total of the items that have a price") if quote.unpriced_lines else say("Total"),
        *[None] * 3,
        quote.total,
    )
    for each in running(quote, voice):
        yield say(each.label), None, each.unit(voice), None, voice.convert(each.value or 0, each.quantity)
