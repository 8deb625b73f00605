"""The bodies of the routes that change an entry, made from each kind's figures, with their examples."""

from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, Field

from app.base.schema import WHOLE, Identifier, Schema, derived
from app.catalog.kinds import Kind
from app.catalog.results import Finding
from app.catalog.schemas import Entry

EXAMPLE_IDS = {"emitters": "naandan-naan-pc-3.8lph-1m", "pipes": "iso-8779-2001-pe40-pn4-16mm", "soils": "loam"}
_MADE_UP = "An example, with made-up figures"
EXAMPLES: dict[str, dict[str, Any]] = {
    "emitters": {
        "maker": "Example",
        "product": "Dripline 16",
        "inner_diameter_mm": 14.0,
        "spacing_m": 0.5,
        "nominal_flow_lph": 2.0,
        "k": 0.2,
        "x": 0.5,
        "pressure_unit": "kPa",
        "min_pressure_kpa": 50,
        "max_pressure_kpa": 250,
        "price_per_m": 1.2,
        "roll_length_m": 400,
        "source": _MADE_UP,
    },
    "pipes": {
        "standard": "Example PE",
        "pressure_class": "PN4",
        "outer_diameter_mm": 20,
        "wall_mm": 1.5,
        "inner_diameter_mm": 17,
        "rated_pressure_kpa": 400,
        "source": _MADE_UP,
    },
    "soils": {
        "name": "Example soil",
        "theta_r": 0.07,
        "theta_s": 0.42,
        "alpha_per_cm": 0.03,
        "n": 1.5,
        "ks_cm_per_h": 1.2,
        "source": _MADE_UP,
    },
}
PATCH_EXAMPLES: dict[str, dict[str, Any]] = {
    "emitters": {"price_per_m": 1.35},
    "pipes": {"price_per_m": 2.1, "stock_length_m": 100},
    "soils": {"ks_cm_per_h": 1.5},
}


class NewEntry(Schema):
    private: bool = False
    """Makes an entry that only you can see. A designer can make no other."""


class EntryCopy(Schema):
    private: bool | None = None
    """Left out, the copy is as private as the original. A designer can make only private ones."""


class EntryUpdate(Schema):
    """Takes an entry back as it was read. Its id, and whether it is private or retired, must be as they were."""

    version: Annotated[int, Field(ge=1, le=2**31), WHOLE] | None = None
    """The version that you read. If the entry has changed since, the answer is 409 and nothing is changed."""
    id: Identifier | None = None
    private: bool | None = None
    retired: bool | None = None
    warnings: list[Any] | None = None
    """Passed over."""


class Checked(Schema):
    warnings: list[Finding]
    """Figures that are possible but doubtful."""


class Bodies(NamedTuple):
    new: type[BaseModel]
    whole: type[BaseModel]
    patch: type[BaseModel]
    answer: type[BaseModel]


@cache
def bodies_of(kind: Kind[Entry]) -> Bodies:
    noun = kind.noun.title()
    optional: dict[str, Any] = {
        name: (each.rebuild_annotation(), Field(default_factory=lambda: None, description=each.description))
        for name, each in kind.figures.model_fields.items()
    }
    return Bodies(
        derived(f"New{noun}", NewEntry, kind.figures),
        derived(f"{noun}Update", EntryUpdate, kind.figures),
        derived(f"{noun}Patch", EntryUpdate, **optional),
        derived(f"Checked{noun}", Checked, kind.entry),
    )
