"""The driplines that the page compares: the farm's own, and others from the catalog laid as that one is."""

from typing import Any

from pydantic import Field

from app.base.faults import validated, within
from app.base.schema import Identifier, Schema
from app.base.voice import Voice
from app.catalog.kinds import EMITTERS
from app.catalog.schemas import Price
from app.catalog.service import Catalog
from app.design.farms.designing.schemas import MAX_DRIPLINES, DriplineSpec
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import LateralSpec

MOST_OTHERS = MAX_DRIPLINES - 1


class _Other(Schema):
    catalog_id: Identifier
    price_per_m: Price | None = None


class Compared(Schema):
    price_per_m: Price | None = None
    """Of the farm's own."""
    others: list[_Other] = Field([], max_length=MOST_OTHERS)


def _in_place_of(own: LateralSpec, other: _Other, catalog: Catalog, voice: Voice) -> DriplineSpec:
    """What the entry lacks, as a loose dripper does a spacing and a pipe, stays as the farm has it."""
    entry, whole = catalog.get(EMITTERS, other.catalog_id), Resolver(catalog, voice).lateral(own)
    lateral: dict[str, Any] = own.model_dump(exclude_unset=True, exclude={"emitter", "spacing_m", "pipe"})
    if entry.spacing_m is None:
        lateral["spacing_m"] = whole.spacing_m
    if entry.inner_diameter_mm is None:
        lateral |= whole.model_dump(exclude_none=True, include={"pipe"})
    lateral["emitter"] = {"catalog_id": entry.id}
    return validated(DriplineSpec, {"lateral": lateral, "price_per_m": other.price_per_m})


def driplines_of(compared: Compared, own: LateralSpec, catalog: Catalog, voice: Voice) -> list[DriplineSpec]:
    name = None if own.emitter.catalog_id else voice.say("The farm's own dripline")
    with within("compared"):
        others = [_in_place_of(own, each, catalog, voice) for each in compared.others]
    return [DriplineSpec(lateral=own, name=name, price_per_m=compared.price_per_m), *others]
