"""What a designer chooses about a bill and a quote. Projects store these, so a new field needs a default."""

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from app.base.schema import PLAIN, WHOLE, Schema, ShortText
from app.base.units import System

MOST_LINES, MOST_FREE_LINES = 2000, 100
Money = Annotated[float, Field(ge=0, le=1e11)]
Amount = Annotated[float, Field(ge=0, le=1e9)]
Share = Annotated[float, Field(ge=0, le=100)]
Copies = Annotated[int, Field(ge=0, le=100_000), WHOLE]
LineName = Annotated[ShortText, Field(min_length=1)]
Paragraphs = Annotated[str, StringConstraints(strip_whitespace=True, max_length=4000), PLAIN]
Currency = Annotated[str, StringConstraints(strip_whitespace=True, max_length=10), PLAIN]
Sheet = Literal["a4", "a3", "a2", "a1", "letter", "tabloid", "arch_c", "arch_d"]


class Buying(Schema):
    waste_percent: Share = 5
    """Added to dripline, pipe, microtube and emitters. Fittings are counted exactly."""
    roll_length_m: Annotated[float, Field(ge=1, le=100_000)] | None = None
    """Where the catalog gives none. 500 m, or 1,000 ft in US units, is assumed if left out."""
    pipe_length_m: Annotated[float, Field(ge=0.1, le=100_000)] | None = None
    """Of one length of pipe, where the catalog gives none. 6 m, or 20 ft, is assumed if left out."""
    stock_units: System | None = None
    """Whose usual rolls and lengths are assumed. The reader's if left out. A project keeps those it was priced in."""
    join_offcuts: bool = False
    """A farm's laterals may be spliced where a roll ends. Otherwise each is cut whole."""


class KeptOptions(Buying):
    """The options of a report that a project remembers.

    A text that is left out comes from the project, the account or the firm's page, where there is one.
    """

    client: ShortText | None = None
    site: ShortText | None = None
    author: ShortText | None = None
    registration: ShortText | None = None
    """The author's professional one, such as CREA-MG 123456/D or PE 12345."""
    certificate: ShortText | None = None
    """This job's record of technical responsibility, such as ART 1234567."""
    firm: ShortText | None = None
    currency: Currency | None = None
    """The symbol, where the firm's page has none. Nothing is converted."""
    paper: Literal["a4", "letter"] | None = None
    """If left out, A4 with metric units and Letter with US units."""
    sheet: Sheet | None = None
    """Of the crew's plan. If left out, A3 with metric units and Tabloid with US units."""


class LineChange(Schema):
    """What is left out stays as it is counted."""

    key: Annotated[str, Field(min_length=1, max_length=300), PLAIN]
    """As the bill's line has it."""
    name: LineName | None = None
    unit_price: Money | None = None
    """Your cost, by the metre or by the piece as the line's `unit` says."""
    quantity: Amount | None = None
    """In rolls or lengths where the line has them. 0 leaves it out."""
    counted: Amount | None = None
    """The line's `counted` when the quantity was chosen. If the count changes, a quantity but 0 is set aside."""


class FreeLine(Schema):
    name: LineName
    quantity: Amount = 1
    unit: Annotated[ShortText, Field(max_length=20)] = ""
    unit_price: Money | None = None
    """Your cost. If left out, that of the catalog's other item of this name."""


class QuoteTerms(Schema):
    markup_percent: Annotated[float, Field(ge=0, le=1000)] = 0
    """On the cost of every line."""
    labour: Money = 0
    """As it is charged, with no markup. The three kinds of labour add up."""
    labour_per_ha: Money = 0
    labour_percent: Annotated[float, Field(ge=0, le=1000)] = 0
    """Of the lines' price."""
    freight: Money = 0
    discount_percent: Share = 0
    """Off the lines, labour and freight."""
    tax_percent: Share = 0
    """Added after the discount."""
    tax_on: Literal["all", "goods"] = "all"
    """`goods` leaves the trench, labour and freight untaxed."""
    days_per_year: Annotated[float, Field(ge=0, le=366)] | None = None
    """Of irrigation at the full need. A farm's own if left out, as is the price of energy."""
    energy_price_per_kwh: Annotated[float, Field(ge=0, le=1e6)] | None = None
    upkeep_percent: Share | None = None
    """A year, of the total."""
    valid_days: Annotated[int, Field(ge=1, le=3650), WHOLE] | None = None
    itemised: bool = True
    """Whether the client's PDF has each line's price, or only each group's."""
    introduction: Paragraphs = ""
    """Your own words, which open the proposal."""
    conditions: Paragraphs = ""
    """Such as payment, delivery and warranty."""


class QuoteSpec(QuoteTerms):
    lines: list[LineChange] = Field([], max_length=MOST_LINES)
    free_lines: list[FreeLine] = Field([], max_length=MOST_FREE_LINES)


class DesignSettings(Schema):
    title: ShortText | None = None
    """Of its own report."""
    included: bool | None = None
    """In the project's report."""
    copies: Copies | None = None
    """How many times it is built. If left out, once, or not at all if it is only a study."""


class ProjectSettings(Schema):
    title: ShortText | None = None
    """Of the whole project's report."""
    report: KeptOptions = KeptOptions()
    quote: QuoteSpec = QuoteSpec()
