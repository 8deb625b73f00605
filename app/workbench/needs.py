"""What a design is built of, before waste and before rounding to what is sold."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal

Part = Literal[
    "dripline",
    "pipe",
    "emitter",
    "microtube",
    "riser",
    "takeoff",
    "tee",
    "reducer",
    "end_closure",
    "valve",
    "air_valve",
    "filter",
    "meter",
    "pump",
    "other",
]
SoldAs = Literal["roll", "length"]


@dataclass(frozen=True)
class Item:
    """What is `sold_as` rolls or lengths is needed and priced by the metre, and the rest by the piece."""

    part: Part
    name: str  # in the reader's language
    catalog_id: str | None = None
    price: float | None = None
    sold_as: SoldAs | None = None
    sold_length_m: float | None = None
    stand_in_id: str | None = None  # the entry that its price is taken from, where the catalog does not have it
    note: str = ""  # for the bill's notes
    supplier_code: str | None = None


@dataclass
class Needs:
    """`area_m2` is None where the rows' spacing is unknown."""

    area_m2: float | None
    amounts: dict[Item, float] = field(default_factory=lambda: defaultdict(float))

    def add(self, item: Item, amount: float) -> None:
        if amount > 0:
            self.amounts[item] += amount
