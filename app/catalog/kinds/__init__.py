"""The kinds of entry, in the order of the catalog's tabs. One piece of code serves them all."""

from typing import Literal

from app.catalog.kind import Kind
from app.catalog.kinds.crops import CROPS
from app.catalog.kinds.devices import FILTERS, METERS, VALVES
from app.catalog.kinds.emitters.kind import EMITTERS
from app.catalog.kinds.families.kind import FAMILIES
from app.catalog.kinds.fittings import FITTINGS
from app.catalog.kinds.items import ITEMS
from app.catalog.kinds.microtubes import MICROTUBES
from app.catalog.kinds.pipes import PIPES
from app.catalog.kinds.pumps import PUMPS
from app.catalog.kinds.soils import SOILS
from app.catalog.schemas import Entry

__all__ = [
    "CROPS",
    "EMITTERS",
    "FAMILIES",
    "FILTERS",
    "FITTINGS",
    "ITEMS",
    "KINDS",
    "METERS",
    "MICROTUBES",
    "PIPES",
    "PUMPS",
    "SOILS",
    "VALVES",
    "KindName",
    "SheetKindName",
]

SheetKindName = Literal[
    "emitters", "pipes", "fittings", "valves", "filters", "meters", "pumps", "microtubes", "items", "soils", "crops"
]
"""Those that are `in_spreadsheets`."""
KindName = Literal[SheetKindName, "families"]
_GOODS: tuple[Kind[Entry], ...] = PIPES, FITTINGS, VALVES, FILTERS, METERS, PUMPS, MICROTUBES, ITEMS
KINDS: dict[str, Kind[Entry]] = {kind.name: kind for kind in (EMITTERS, FAMILIES, *_GOODS, SOILS, CROPS)}
