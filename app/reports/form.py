"""The inputs of the report page. Their names start with `report.` or `quote.`, as the address also holds a design's."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from app.base import units as U
from app.base.languages import N_
from app.base.numbers import exact_text, has_two_readings
from app.base.schema import Schema, ShortText
from app.base.voice import Voice
from app.formats.tables.dimensions import without_currency
from app.projects.models import Design
from app.quotes.bill import ASSUMED_M
from app.quotes.specs import Copies, QuoteTerms
from app.reports.schemas import DesignOptions
from app.web.fields import Checkbox, Choice, Date, Field, Number
from app.web.forms import Form, Section


@dataclass(frozen=True)
class Money(Number):
    """It is typed for `size` of what it is held by, such as for a roll of so many metres, and keeps its cents."""

    quantity: U.Quantity = U.MONEY
    size: float = 1.0

    def read(self, typed: str, voice: Voice) -> str:
        if len(voice.typed_marks) == 1 and has_two_readings(bare := without_currency(typed)):
            typed = bare.replace(voice.thousands_mark, "")  # a sum of money has thousands, not thousandths
        return exact_text(float(super().read(typed, voice)) / self.size)

    def show(self, text: str, voice: Voice) -> str:
        super().show(text, voice)  # which refuses what is no number
        shown = f"{voice.convert(float(text), self.quantity) * self.size:z.4f}".removesuffix("0").removesuffix("0")
        return voice.formula(shown)


class YesOrNo(Choice):
    def value(self, text: str) -> object:
        return text == "1"

    def text(self, value: Any) -> str:
        return "1" if value else "0"


class Paragraphs(Field):
    widget: ClassVar[str] = "textarea"


class Choices(Schema):
    title: ShortText | None = None
    report: DesignOptions = DesignOptions()
    quote: QuoteTerms = QuoteTerms()
    included: Mapping[str, bool] = {}
    copies: Mapping[str, Copies] = {}


_SHEETS = {"a4": "A4", "a3": "A3", "a2": "A2", "a1": "A1", "letter": N_("Letter")}
_SHEETS |= {"tabloid": "11 × 17 in", "arch_c": "18 × 24 in", "arch_d": "24 × 36 in"}
_HEADING = Section(
    N_("Heading"),
    Field("report.title", N_("Title"), path="title", wide=True),
    Field("report.client", N_("Client")),
    Field("report.site", N_("Site")),
    Field("report.author", N_("Prepared by")),
    Field("report.firm", N_("Firm"), N_("The logo goes only with your own firm.")),
    Field("report.registration", N_("Registration"), N_("Your licence, such as PE 12345.")),
    Field("report.certificate", N_("Job's certificate"), N_("If required, such as Brazil's ART.")),
)
_PAPER = Section(
    N_("Date and paper"),
    Date("report.date", N_("Date")),
    Field("report.revision", N_("Revision")),
    Choice("report.paper", N_("Paper"), choices={"a4": "A4", "letter": N_("Letter")}),
    Choice("report.sheet", N_("Sheet for the plan"), choices=_SHEETS),
)
_PRICE = Section(
    N_("Price"),
    Number("quote.markup_percent", N_("Markup"), N_("On your cost. The client never sees it."), U.PERCENT),
    Field("report.currency", N_("Currency"), N_("Such as R$ or US$.")),
    Money("quote.labour", N_("Labour")),
    Money("quote.freight", N_("Freight")),
    Money("quote.labour_per_ha", N_("Labour by area"), quantity=U.PER_AREA),
    Number("quote.labour_percent", N_("Labour by the items' price"), quantity=U.PERCENT),
    Number("quote.discount_percent", N_("Discount"), quantity=U.PERCENT),
    Number("quote.tax_percent", N_("Tax"), quantity=U.PERCENT),
    Choice("quote.tax_on", N_("Tax is on"), choices={"all": N_("Everything"), "goods": N_("Goods only")}),
)
_RUNNING = Section(
    N_("A year of running"),
    Number("quote.days_per_year", N_("Days of irrigation"), N_("A year, at the full need."), U.COUNT),
    Money("quote.energy_price_per_kwh", N_("Price of a kWh")),
    Number("quote.upkeep_percent", N_("Upkeep"), N_("A year, as a share of the total."), U.PERCENT),
)
_PROPOSAL = Section(
    N_("Proposal"),
    Paragraphs(
        "quote.introduction", N_("Opening words"), N_("Optional. Gotejo describes the design after them."), wide=True
    ),
    Paragraphs("quote.conditions", N_("Conditions"), N_("Such as payment, delivery and warranty."), wide=True),
    Number("quote.valid_days", N_("Valid for"), quantity=U.DAYS),
    YesOrNo(
        "quote.itemised", N_("The client sees"), choices={"1": N_("Each line's price"), "0": N_("Each group's price")}
    ),
)
_UNLESS_KNOWN = N_("Unless the catalog has it.")
_TIMES = Number("report.copies", N_("Times built"), N_("How many like this one."), U.COUNT, placeholder=1)
_JOINING = YesOrNo(
    "report.join_offcuts", N_("A farm's laterals are"), choices={"0": N_("Cut whole"), "1": N_("Joined from offcuts")}
)


def key(design: Design) -> str:
    return f"d{design.id}"  # a name of digits alone would be taken for a place in a list


def _buying(stock: U.System) -> Section:
    roll, length = ASSUMED_M[stock].values()
    return Section(
        N_("Bill of materials"),
        _TIMES,
        Number("report.waste_percent", N_("Waste"), quantity=U.PERCENT, placeholder=DesignOptions().waste_percent),
        Number("report.roll_length_m", N_("Roll length"), _UNLESS_KNOWN, U.LENGTH, placeholder=roll),
        Number("report.pipe_length_m", N_("Stock length"), _UNLESS_KNOWN, U.LENGTH, placeholder=length),
        _JOINING,
    )


def report_form(
    stock: U.System, designs: Sequence[Design] | None, *, is_billed: bool, is_quoted: bool, without: Sequence[str]
) -> Form:
    """A project's has a last section with no title, which is drawn as a table of its `designs`."""
    quoted = [_PRICE, _RUNNING, _PROPOSAL] * is_quoted
    sections = [each.without(*without) for each in (_HEADING, *quoted, *[_buying(stock)] * is_billed, _PAPER)]
    chosen = (
        field
        for design in designs or ()
        for field in (Checkbox(f"included.{key(design)}", ""), replace(_TIMES, name=f"copies.{key(design)}"))
    )
    return Form(*sections, Section("", *chosen))
