"""A bill at cost, and the quote made of it. An issued `Quote` is stored, so a new field of it needs a default."""

from typing import Literal

from app.base.schema import Result, Schema
from app.workbench.needs import Part, SoldAs


class BillLine(Result):
    key: str
    """The same in every language, for a quote's `lines` to name it by."""
    part: Part
    name: str
    catalog_id: str | None
    supplier_code: str | None
    unit: Literal["m", "piece"]
    unit_name: str
    """Of a free line."""
    needed: float
    with_waste: float
    sold_as: SoldAs | None
    sold_length_m: float | None
    packs: int | None
    """Whole rolls or lengths. Null for pieces, and for microtube of no known roll length."""
    to_buy: float
    counted: float
    """The packs, or else what there is to buy, before any change."""
    unit_price: float | None
    stand_in_id: str | None
    """The entry that the price is taken from, where the catalog does not have the item itself. `notes` say how."""
    cost: float | None
    """Of what is bought. Null where there is no price."""

    @property
    def quantity(self) -> float:
        return self.to_buy if self.packs is None else self.packs


class Bill(Result):
    lines: list[BillLine]
    waste_percent: float
    currency: str
    area_ha: float | None
    max_flow_m3_per_h: float | None
    """Of the design that takes most."""
    cost: float | None
    """Of the lines that have a price. Null if none has."""
    cost_per_ha: float | None
    unpriced_lines: int
    prices_withheld: bool
    """The catalog's need an account."""
    notes: list[str]


class QuoteLine(Schema):
    """In the reader's words and units, so that the quantity times the unit price is the price."""

    key: str
    part: Part
    name: str
    quantity: float
    unit: str
    unit_price: float | None
    price: float | None


class RunningCost(Schema):
    """A year. What cannot be known is null."""

    days: float | None
    water_m3: float | None
    energy_kwh: float | None
    is_energy_a_bound: bool
    """A pump's efficiency is unknown, so its motor's rating stands in."""
    energy_cost: float | None
    upkeep_cost: float | None
    cost: float | None
    """Of the energy and any upkeep."""
    cost_per_ha: float | None


class Quote(Schema):
    """What the client may see: it has no cost and no markup."""

    lines: list[QuoteLine]
    currency: str
    items: float
    """The lines that have a price."""
    labour: float
    freight: float
    discount_percent: float
    discount: float
    tax_percent: float
    taxed: float
    """What the tax is on."""
    tax: float
    total: float | None
    """It leaves out the `unpriced_lines`. Null if no line has a price."""
    unpriced_lines: int
    area_ha: float | None
    total_per_ha: float | None
    per_year: RunningCost
