"""How a request asks for a whole design."""

from pydantic import Field

from app.base.schema import Schema
from app.catalog.schemas import Price
from app.design.farms.schemas import FarmRequest
from app.design.systems.source_specs import Label
from app.parts.lateral.specs import LateralSpec

MAX_DRIPLINES = 3


class DriplineSpec(Schema):
    lateral: LateralSpec
    """In place of every field's."""
    name: Label | None = None
    price_per_m: Price | None = None
    """The catalog's if left out."""


class FarmDesignRequest(FarmRequest):
    """A farm with its fields and its source. Its blocks and mains are replaced, but for what is `locked`."""

    driplines: list[DriplineSpec] = Field([], max_length=MAX_DRIPLINES)
    """To compare. The alternatives are then the cheapest to own with each of these."""
    alternatives: bool = True
    """Otherwise only the cheapest to own is searched for, which is quicker."""
