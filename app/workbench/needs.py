"""What a design is built of, before waste and before rounding to what is sold, and what it takes to run."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Part = Literal[
    "dripline",
    "pipe",
    "emitter",
    "microtube",
    "riser",
    "takeoff",
    "coupling",
    "tee",
    "bend",
    "reducer",
    "adapter",
    "end_closure",
    "valve",
    "air_valve",
    "flush_valve",
    "filter",
    "meter",
    "gauge",
    "pump",
    "other",
    "trench",
    "free",
]
SoldAs = Literal["roll", "length"]


@dataclass(frozen=True)
class Item:
    """What `is_loose`, or is `sold_as` rolls or lengths, is needed and priced by the metre, and the rest by the piece.

    `sort` tells it from the others of its part in any language and units, where its `catalog_id` does not.
    Quotes are stored by the `key` that these make, so a released one must not change.
    """

    part: Part
    name: str  # in the reader's language
    catalog_id: str | None = None
    price: float | None = None
    sold_as: SoldAs | None = None
    sold_length_m: float | None = None
    stand_in_id: str | None = None  # the entry that its price is taken from, where the catalog does not have it
    note: str = ""  # for the bill's notes
    supplier_code: str | None = None
    sort: str = ""
    is_loose: bool = False
    size_mm: float = field(default=0.0, compare=False)  # to list it by

    @property
    def key(self) -> str:
        return ":".join(filter(None, (self.part, self.sort or self.catalog_id)))

    @property
    def is_by_length(self) -> bool:
        return bool(self.sold_as) or self.is_loose


def duty(*figures: float | None) -> str:
    """A `sort` for what is bought for a flow or a head, so that its price outlasts a small change but not a large one.

    >>> duty(43.46, 128.0, None)
    '43-130-0'
    """
    return "-".join(f"{float(f'{each or 0:.2g}'):g}" for each in figures)


class Running(NamedTuple):
    """What is unknown is None. A design knows its day at the full need, or else only its year."""

    kwh_per_day: float | None = None
    m3_per_day: float | None = None
    days_per_year: float | None = None
    kwh_per_year: float | None = None
    energy_price_per_kwh: float | None = None
    is_energy_a_bound: bool = False


@dataclass
class Needs:
    """`area_m2` is None where the rows' spacing is unknown. `cuts` has the pieces that an item's rolls are cut into."""

    area_m2: float | None
    amounts: dict[Item, float] = field(default_factory=lambda: defaultdict(float))
    cuts: dict[Item, list[float]] = field(default_factory=lambda: defaultdict(list))
    flow_m3_per_h: float | None = None  # the greatest
    running: Running = field(default_factory=Running)

    def add(self, item: Item, amount: float) -> None:
        if amount > 0:
            self.amounts[item] += amount
