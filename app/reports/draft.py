"""A report page's inputs, read: first its heading and terms, which the count depends on, and then its lines."""

from collections.abc import Mapping
from typing import Any, TypeVar
from urllib.parse import urlencode

from pydantic import BaseModel

from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.projects import quoting
from app.quotes.results import Bill, Quote
from app.quotes.specs import MOST_FREE_LINES, QuoteSpec
from app.reports import line_form
from app.reports.desk import TEXTS, Desk
from app.reports.form import Choices
from app.reports.subjects import Report
from app.web.fields import Checkbox
from app.web.forms import Form, Values
from app.web.readers import drawn_voice
from app.web.time_zones import today

_Model = TypeVar("_Model", bound=BaseModel)
_TERMS = "markup_percent labour_per_ha labour_percent tax_percent energy_price_per_kwh upkeep_percent valid_days"
_HABITS = {"report.registration", "report.currency", "quote.conditions", *(f"quote.{it}" for it in _TERMS.split())}


def _without(data: dict[str, Any], path: list[str]) -> None:
    """A free line goes whole."""
    first, *rest = path
    if rest and isinstance(data.get(first), dict):
        data[first].pop(rest[0], None)
    else:
        data.pop(first, None)


class Draft:
    """`sent` is a form as it was typed or, with no `typed`, an address: what differs from how the page opens.

    What cannot be read is among the `errors`, and the rest is counted without it. With `fills`, blanks are filled
    from this person's earlier quotes.
    """

    def __init__(self, desk: Desk, sent: Mapping[str, str], zone: str | None, *, fills: bool = False) -> None:
        self.desk, self.voice, self.sent, account = desk, desk.voice, sent, desk.catalog.account
        self.values, self.opening, self.errors = Values(), Values(), dict[str, str]()
        self.earlier = quoting.earlier(desk.catalog.session, account) if fills and account else []
        habits = {
            name: text
            for each in reversed(self.earlier)
            for name, text in desk.form.from_request(each.model_dump(exclude_defaults=True)).items()
            if name in _HABITS
        }
        data = self._read(desk.form, desk.opening(today(zone).isoformat()), habits)
        # On this page a text that was emptied stays empty, and does not fall back on the project's.
        given = {"time_zone": zone, "stock_units": desk.stock_units, "reader": sent.get("report.reader", "designer")}
        data["report"] = dict.fromkeys(TEXTS, "") | data.get("report", {}) | given
        self.choices = self._checked(Choices, data, desk.form)
        self.report, self.lines = self._report(), Form()
        self.bill: Bill | None = None
        self.quote: Quote | None = None
        self.typed_lines, self.free_rows, self.unquoted = line_form.TypedLines(), 0, ""
        self.report.spec = QuoteSpec(lines=desk.kept[0].quote.lines)
        try:
            self._count()
        except Refusal as refusal:
            self.errors = desk.form.messages(list(refusal.faults), self.values, self.voice) | self.errors

    def _read(self, form: Form, opening: Values, blanks: Values) -> dict[str, Any]:
        """An input that was not sent keeps its value, as an older link has none of the newer ones."""
        sent = self.sent
        if "typed" in sent:
            unsent = (name for name, each in form.fields.items() if name not in sent and not isinstance(each, Checkbox))
            values = form.from_typed(sent, drawn_voice(sent["typed"]), opening)
            values |= {name: opening[name] for name in unsent if name in opening}
        else:
            values = form.from_address(opening | {name: sent[name] for name in form.fields if name in sent})
        data, faults = form.request(values := blanks | values, self.voice)
        self.values, self.opening = self.values | values, self.opening | opening
        self.errors |= form.messages(faults, values, self.voice)
        return data

    def _checked(self, schema: type[_Model], data: dict[str, Any], form: Form) -> _Model:
        while True:
            try:
                return validated(schema, data)
            except Refusal as refusal:
                self.errors = form.messages(list(refusal.faults), self.values, self.voice) | self.errors
                before = repr(data)
                for fault in refusal.faults:
                    _without(data, fault.field.split("."))
                if repr(data) == before:
                    raise

    def _report(self) -> Report:
        try:
            return self.desk.report(self.choices)
        except Refusal as refusal:  # too many designs are ticked
            self.errors[""] = refusal.faults[0].message(self.voice)
            return self.desk.report(self.choices.model_copy(update={"included": {}}))

    def _earlier_prices(self, counted: Bill) -> Values:
        wanted = {line.key for line in counted.lines if line.unit_price is None}
        found = (it for each in reversed(self.earlier) for it in each.quote.lines if it.key in wanted)
        prices = {line_form.short(it.key): it.unit_price for it in found if it.unit_price is not None}
        return self.lines.from_request({"price": prices})

    def _count(self) -> None:
        if not self.report.subjects:
            raise Refusal(Fault("no_designs", N_("A report needs at least one design.")))
        counted = self.report.counted
        if counted and self.desk.is_quoted:
            kept: QuoteSpec = self.desk.kept[0].quote
            most = max(len(kept.free_lines), line_form.free_count(self.sent))
            self.lines = line_form.line_form(counted, min(most + 1, MOST_FREE_LINES), self.voice)
            opening = self.lines.from_request(line_form.as_typed(kept))
            data = self._read(self.lines, opening, self._earlier_prices(counted))
            self.typed_lines = self._checked(line_form.TypedLines, data, self.lines)
            self.free_rows = min(line_form.free_count(self.values) + 1, MOST_FREE_LINES)
            self.report.spec = line_form.spec_of(self.choices.quote, self.typed_lines, counted, kept)
        self.bill = self.report.bill()
        try:
            self.quote = self.report.quote() if self.bill and self.desk.is_quoted else None
        except Refusal as refusal:  # which must not hold up the other documents
            self.unquoted = refusal.faults[0].message(self.voice)

    @property
    def address(self) -> str:
        """In metric text, so that it means the same in any language and units."""

        def matters(name: str) -> bool:
            at = name.removeprefix("counted.")
            return at == name or f"packs.{at}" in self.values or f"amount.{at}" in self.values

        now = {name: self.values.get(name, "") for name in self.opening | self.values if matters(name)}
        return urlencode({name: text for name, text in now.items() if text != self.opening.get(name, "")})
