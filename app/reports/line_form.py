"""The inputs beside each line of a bill, and those of its free lines."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import Field as Limits

from app.base import units as U
from app.base.languages import N_
from app.base.schema import WHOLE, Schema
from app.base.voice import Voice
from app.quotes import specs
from app.quotes.quote import selling_unit
from app.quotes.results import Bill, BillLine
from app.reports.form import Money
from app.web.fields import Field, Hidden, Number
from app.web.forms import Form, Section

_FREE = re.compile(r"free\.f(\d{1,3})\.")


class TypedLines(Schema):
    """By a line's `short` key."""

    price: Mapping[str, specs.Money] = {}
    packs: Mapping[str, Annotated[int, Limits(ge=0, le=10**9), WHOLE]] = {}
    amount: Mapping[str, specs.Amount] = {}
    counted: Mapping[str, specs.Amount] = {}
    called: Mapping[str, specs.LineName] = {}
    free: Mapping[str, specs.FreeLine] = {}


class _Counted(Hidden, Number):
    """The count that a quantity was typed for, as an address holds it."""

    def read(self, typed: str, voice: Voice) -> str:
        return typed

    def show(self, text: str, voice: Voice) -> str:
        return text


def short(key: str) -> str:
    """A key may have dots, which a field's name takes for a path."""
    return "k" + hashlib.sha256(key.encode()).hexdigest()[:10]


def fields_of(line: BillLine, voice: Voice) -> tuple[Field, Field, Field, Field]:
    """Its quantity, the count behind that, its price and its name."""
    at, is_loose = short(line.key), line.unit == "m" and line.packs is None
    quantity = Number(f"packs.{at}", N_("Quantity"), quantity=U.COUNT)
    price = Money(f"price.{at}", N_("Unit cost"), size=selling_unit(line, voice)[1])
    if is_loose:
        quantity = Number(f"amount.{at}", quantity.label, quantity=U.LENGTH)
        price = Money(price.name, price.label, quantity=U.PER_LENGTH)
    return quantity, _Counted(f"counted.{at}", ""), price, Field(f"called.{at}", N_("Name"))


def free_fields(number: int) -> tuple[Field, Field, Field, Field]:
    at = f"free.f{number}"
    return (
        Field(f"{at}.name", N_("Item")),
        Number(f"{at}.quantity", N_("Quantity")),
        Field(f"{at}.unit", N_("Unit")),
        Money(f"{at}.unit_price", N_("Unit cost")),
    )


def free_count(names: Iterable[str]) -> int:
    """Of the rows that these inputs reach to."""
    numbers = (int(found[1]) + 1 for name in names if (found := _FREE.match(name)))
    return min(max(numbers, default=0), specs.MOST_FREE_LINES)


def line_form(bill: Bill, free_rows: int, voice: Voice) -> Form:
    own = (field for line in bill.lines for field in fields_of(line, voice))
    return Form(Section("", *own, *(field for at in range(free_rows) for field in free_fields(at))))


def as_typed(spec: specs.QuoteSpec) -> dict[str, Any]:
    """As a request of the `line_form`."""
    names = {"price": "unit_price", "packs": "quantity", "amount": "quantity", "counted": "counted", "called": "name"}
    own = {group: {short(it.key): getattr(it, name) for it in spec.lines} for group, name in names.items()}
    free = {f"f{at}": each.model_dump(exclude_defaults=True) for at, each in enumerate(spec.free_lines)}
    return own | {"free": free}


def spec_of(terms: specs.QuoteTerms, typed: TypedLines, bill: Bill, kept: specs.QuoteSpec) -> specs.QuoteSpec:
    """What was `kept` for lines that this bill lacks stays, as another of the project's designs may have them."""
    shown = {line.key for line in bill.lines}
    lines = [each for each in kept.lines if each.key not in shown]
    for line in bill.lines:
        at = short(line.key)
        quantity = typed.packs.get(at, typed.amount.get(at))
        counted = None if quantity is None else typed.counted.get(at, line.counted)
        given = {"name": typed.called.get(at), "unit_price": typed.price.get(at), "quantity": quantity}
        if any(each is not None for each in given.values()):
            lines.append(specs.LineChange.model_validate(given | {"key": line.key, "counted": counted}))
    return specs.QuoteSpec(**dict(terms), lines=lines[-specs.MOST_LINES :], free_lines=list(typed.free.values()))
