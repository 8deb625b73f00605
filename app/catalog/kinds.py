"""The three kinds of entry, so that one piece of code serves them all."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from app.base.languages import N_
from app.catalog.models import CatalogRow, EmitterRow, PipeRow, SoilRow
from app.catalog.schemas import (
    EmitterEntry,
    EmitterFigures,
    Entry,
    Figures,
    PipeEntry,
    PipeFigures,
    SoilEntry,
    SoilFigures,
)

KindName = Literal["emitters", "pipes", "soils"]
AnEntry = TypeVar("AnEntry", bound=Entry, covariant=True)


@dataclass(frozen=True)
class Kind(Generic[AnEntry]):
    name: KindName
    title: str
    row: type[CatalogRow]
    figures: type[Figures]
    entry: type[AnEntry]
    identity: tuple[str, ...]
    """The figures that its name is made of."""
    named_by: str
    """The one of those that a copy is marked in."""

    @property
    def noun(self) -> str:
        return self.name.removesuffix("s")


EMITTERS = Kind(
    "emitters",
    N_("Emitters and driplines"),
    EmitterRow,
    EmitterFigures,
    EmitterEntry,
    ("maker", "product", "nominal_flow_lph", "spacing_m"),
    "product",
)
PIPES = Kind(
    "pipes",
    N_("Pipes"),
    PipeRow,
    PipeFigures,
    PipeEntry,
    ("standard", "pressure_class", "outer_diameter_mm"),
    "pressure_class",
)
SOILS = Kind("soils", N_("Soils"), SoilRow, SoilFigures, SoilEntry, ("name",), "name")
KINDS: dict[str, Kind[Entry]] = {"emitters": EMITTERS, "pipes": PIPES, "soils": SOILS}
