"""The fittings of laterals, manifolds and mains, each found in the catalog by its type and size."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Literal, NamedTuple, cast

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import FITTINGS
from app.catalog.kinds.fittings import FittingEntry
from app.catalog.models import FittingRow
from app.catalog.names import entry_name, size_name
from app.catalog.schemas import Entry
from app.catalog.service import Catalog
from app.workbench.needs import Item, Needs, Part

Counted = Literal[
    "takeoff", "tee", "reducer", "end_closure", "flush_valve", "elbow_90", "elbow_45", "adapter", "coupling"
]
_NAMES: dict[Counted, str] = {
    "takeoff": N_("Take-off for a lateral, {size}"),
    "tee": N_("Tee at the valve, {size}"),
    "reducer": N_("Reducer, {size}"),
    "end_closure": N_("End closure, {size}"),
    "flush_valve": N_("Flush valve, {size}"),
    "elbow_90": N_("Elbow of 90°, {size}"),
    "elbow_45": N_("Elbow of 45°, {size}"),
    "adapter": N_("Adapter to a valve, {size}"),
    "coupling": N_("Coupling from plain tube to a lateral, {size}"),
}
_PARTS: dict[str, Part] = {"elbow_90": "bend", "elbow_45": "bend"}


class Size(NamedTuple):
    """What a pipe or a dripline is sold as."""

    name: str
    nominal_mm: float
    is_dripline: bool = False

    def takes(self, fitting_mm: float | None) -> bool:
        """A dripline of 16 mm is also sold as 5/8 in, but a pipe of 63 mm is not one of 2 1/2 in."""
        return math.isclose(self.nominal_mm, fitting_mm or 0, rel_tol=0.015 if self.is_dripline else 0.001)


def _as_sold(item: Item, name: str, entry: FittingEntry) -> Item:
    return replace(item, name=name, catalog_id=entry.id, price=entry.price_each, supplier_code=entry.supplier_code)


class Fittings:
    """`sizes` are by bore. A fitting for any other bore is named by that bore, and has no price."""

    def __init__(self, catalog: Catalog, voice: Voice, needs: Needs) -> None:
        self.catalog, self.voice, self.needs = catalog, voice, needs
        self.sizes: dict[float | None, Size] = {}

    @cached_property
    def _stocked(self) -> list[FittingEntry]:
        wanted = FittingRow.fitting_type.in_([*_NAMES, "air_valve"]), FittingRow.nominal_diameter_mm.is_not(None)
        return self.catalog.search(FITTINGS, where=wanted)[0]

    def _find(self, part: Counted, sizes: list[Size]) -> FittingEntry | None:
        """A priced one, of the size as it is named, and then the dearest, so that no doubt flatters the cost."""

        def fits(entry: FittingEntry) -> bool:
            ends = entry.nominal_diameter_mm, entry.other_diameter_mm or entry.nominal_diameter_mm
            return any(sizes[0].takes(one) and sizes[-1].takes(other) for one, other in (ends, ends[::-1]))

        def rank(entry: FittingEntry) -> tuple[bool, bool, float]:
            is_as_named = size_name(entry.nominal_diameter_mm or 0, self.voice) in [each.name for each in sizes]
            return bool(entry.price_each), is_as_named, entry.price_each or 0

        return max((each for each in self._stocked if each.fitting_type == part and fits(each)), key=rank, default=None)

    def add(
        self, part: Counted, count: float, *bores: float | None, in_main: bool = False, to: Entry | None = None
    ) -> None:
        """An adapter names the valve that it leads `to`."""
        say, sizes = self.voice.say, [self.sizes[bore] for bore in bores if bore in self.sizes]
        names = (
            self.sizes[bore].name if bore in self.sizes else say("{bore} bore", bore=U.DIAMETER.of(bore))
            for bore in bores
        )
        name = say(N_("Tee in a main, {size}") if in_main else _NAMES[part], size=" → ".join(names))
        figures = (f"{self.sizes[bore].nominal_mm:g}" if bore in self.sizes else f"bore{bore or 0:g}" for bore in bores)
        sort = "-".join(filter(None, (part * (part in _PARTS), "main" * in_main, *figures, to and to.id)))
        name += f" → {entry_name(to, self.voice)}" if to else ""
        item = Item(
            _PARTS.get(part, cast(Part, part)), name, sort=sort, size_mm=sizes[0].nominal_mm if sizes else bores[0] or 0
        )
        if count and len(sizes) == len(bores) and (entry := self._find(part, sizes)):
            sold_as = size_name(entry.nominal_diameter_mm or 0, self.voice)
            name = " · ".join(filter(None, (name, "" if sold_as in name else sold_as, entry.description)))
            item = _as_sold(item, name, entry)
        self.needs.add(item, count)

    def air_valves(self, count: int) -> None:
        """They are not sized, so the dearest of the catalog is taken."""
        item = Item("air_valve", self.voice.say("Air valve"))
        priced = (each for each in self._stocked if each.fitting_type == "air_valve" and each.price_each)
        entry = max(priced, key=lambda each: each.price_each or 0, default=None)
        self.needs.add(_as_sold(item, entry.name_in(self.voice), entry) if entry else item, count)

    def reducers(self, one: float | None, other: float | None, count: float) -> None:
        if one and other and one != other:
            self.add("reducer", count, max(one, other), min(one, other))
