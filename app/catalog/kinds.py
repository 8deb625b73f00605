"""The three kinds of entry, so that one piece of code serves them all."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from app.base.languages import N_
from app.catalog import schemas
from app.catalog.models import CatalogRow, EmitterRow, PipeRow, SoilRow

KindName = Literal["emitters", "pipes", "soils"]
AnEntry = TypeVar("AnEntry", bound=schemas.Entry, covariant=True)


@dataclass(frozen=True)
class Kind(Generic[AnEntry]):
    name: KindName
    title: str
    row: type[CatalogRow]
    figures: type[schemas.Figures]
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
    schemas.EmitterFigures,
    schemas.EmitterEntry,
    ("maker", "product", "nominal_flow_lph", "spacing_m"),
    "product",
)
PIPES = Kind(
    "pipes",
    N_("Pipes"),
    PipeRow,
    schemas.PipeFigures,
    schemas.PipeEntry,
    ("standard", "pressure_class", "outer_diameter_mm"),
    "pressure_class",
)
SOILS = Kind("soils", N_("Soils"), SoilRow, schemas.SoilFigures, schemas.SoilEntry, ("name",), "name")
KINDS: dict[str, Kind[schemas.Entry]] = {"emitters": EMITTERS, "pipes": PIPES, "soils": SOILS}
