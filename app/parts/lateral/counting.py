"""Counting the pipe, emitters and fittings of laterals and manifolds."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from app.base import units as U
from app.base.voice import Voice
from app.catalog.kinds import EMITTERS, MICROTUBES, PIPES
from app.catalog.kinds.emitters.kind import EmitterEntry
from app.catalog.kinds.emitters.names import tube_size_name
from app.catalog.kinds.pipe_sizes import stated_size
from app.catalog.models import MicrotubeRow
from app.catalog.names import entry_name, size_name
from app.catalog.service import Catalog
from app.engine.compiled import Floats
from app.parts.lateral.driplines import dripline_item, is_dripline
from app.parts.lateral.fittings import Fittings, Size
from app.parts.lateral.specs import LateralSpec
from app.workbench.needs import Item, Needs, SoldAs

_ROLLED_BELOW_MM = 30  # of bore, for a lateral's pipe
_SAME_PLACE_M = 1e-6
_SAME_BORE = 0.05  # a microtube's measured bore is seldom the one that it is sold as


class Tally:
    """Prices and sold lengths are today's, even for a saved design, so that a project's designs agree on them.

    With `as_built`, laterals are cut from rolls one by one, and manifolds and mains end in flush valves.
    """

    def __init__(self, catalog: Catalog, voice: Voice, area_m2: float | None, *, as_built: bool = False) -> None:
        self.catalog, self.voice, self.needs, self.as_built = catalog, voice, Needs(area_m2), as_built
        self.fittings = Fittings(catalog, voice, self.needs)

    def pipe(self, catalog_id: str | None, bore_mm: float | None, sold_as: SoldAs) -> Item:
        """A catalog pipe with another bore typed over it is no longer that pipe."""
        entry = self.catalog.get(PIPES, catalog_id) if catalog_id else None
        if entry and math.isclose(entry.inner_diameter_mm, bore_mm or 0):
            if nominal := entry.nominal_mm:
                self.fittings.sizes[bore_mm] = Size(size_name(nominal, self.voice), nominal)
            today = self.catalog.today(PIPES, entry)
            name = self.voice.say("Pipe: {name}", name=entry_name(entry, self.voice))
            price, code = today.price_per_m, today.supplier_code
            return Item(
                "pipe",
                name,
                entry.id,
                price,
                sold_as,
                today.stock_length_m,
                supplier_code=code,
                size_mm=nominal or entry.inner_diameter_mm,
            )
        size = self.voice.say("{bore} bore", bore=U.DIAMETER.of(bore_mm))
        return Item(
            "pipe",
            self.voice.say("Pipe: {name}", name=size),
            sold_as=sold_as,
            sort=f"bore{bore_mm or 0:g}",
            size_mm=bore_mm or 0,
        )

    def _tape(self, flow_lph_per_m: float, bore_mm: float | None, spacing_m: float) -> Item:
        name = self.voice.say(
            "Tape, as in the inputs: {flow}, of {bore} bore with outlets every {spacing}",
            flow=U.TAPE_FLOW.of(flow_lph_per_m),
            bore=U.DIAMETER.of(bore_mm),
            spacing=U.SPACING.of(spacing_m),
        )
        return Item("dripline", name, sold_as="roll", sort=f"{flow_lph_per_m:g}-{bore_mm or 0:g}-{spacing_m:g}")

    def _note_size(self, entry: EmitterEntry, bores: Sequence[float | None]) -> None:
        """A design may have been saved before its dripline had a size, which its name may also give."""
        today = self.catalog.today(EMITTERS, entry)
        size = today.nominal_diameter_mm or stated_size(today.product, None, entry.inner_diameter_mm or math.inf)
        for bore in bores:
            if size and U.is_same(bore, entry.inner_diameter_mm):
                self.fittings.sizes.setdefault(bore, Size(tube_size_name(today, size, self.voice), size, True))

    def _emitter(self, entry: EmitterEntry | None, mean_flow_lph: float) -> Item:
        if entry is None:
            flow = self.voice.amount(mean_flow_lph, U.OUTLET_FLOW, extra=-2 * (mean_flow_lph > 100))
            return Item("emitter", self.voice.say("Emitter, as in the inputs (mean flow of {flow})", flow=flow))
        name = entry_name(entry.model_copy(update={"spacing_m": None}), self.voice)
        today = self.catalog.today(EMITTERS, entry)
        name = self.voice.say("Emitter: {name}", name=name)
        return Item("emitter", name, entry.id, today.price_each, supplier_code=today.supplier_code)

    def _lay(self, item: Item, lengths_m: Floats) -> None:
        self.needs.add(item, float(lengths_m.sum()))
        if self.as_built and item.sold_as == "roll":
            self.needs.cuts[item] += lengths_m[lengths_m > 0].tolist()

    def laterals(
        self, asked: LateralSpec, solved: LateralSpec, counts: Sequence[int], mean_flow_lph: float | None
    ) -> None:
        """One lateral for each count of outlets. With no mean flow, the outlets are not emitters to buy."""
        entry = self.catalog.get(EMITTERS, asked.emitter.catalog_id) if asked.emitter.catalog_id else None
        spacing, first, outlets = solved.spacing_m or 1, solved.first_outlet_m or 0, np.array(counts)
        lengths, bores = first + (outlets - 1) * spacing, [pipe.inner_diameter_mm for pipe in solved.pipes]
        ends = [-math.inf, *(change.from_m for change in solved.pipe_changes), math.inf]
        plain = [
            self.pipe(pipe.catalog_id, bore, "roll" if (bore or 0) < _ROLLED_BELOW_MM else "length")
            for pipe, bore in zip(asked.pipes, bores, strict=True)
        ]
        if entry:
            self._note_size(entry, bores)
        self.fittings.add("takeoff", len(counts), bores[0])
        for index, (pipe, (start, end)) in enumerate(zip(asked.pipes, pairwise(ends), strict=True)):
            metres = np.clip(lengths, max(start, 0), end) - max(start, 0)
            if entry and is_dripline(entry) and not pipe.catalog_id:
                self._lay(dripline_item(self.catalog, entry, bores[index] or 0, spacing, self.voice), metres)
            elif (per_m := asked.emitter.rated_flow_lph_per_m) and not pipe.catalog_id:
                self._lay(self._tape(per_m, bores[index], spacing), metres)
            else:
                self._lay(plain[index], metres)
                before, up_to = (
                    np.clip(np.floor((at + _SAME_PLACE_M - first) / spacing) + 1, 0, outlets) for at in (start, end)
                )
                if mean_flow_lph is not None:
                    self.needs.add(self._emitter(entry, mean_flow_lph), float((up_to - before).sum()))
            reaching, passing = (np.count_nonzero(lengths > at + _SAME_PLACE_M) for at in (start, end))
            self.fittings.add("end_closure", float(reaching - passing), bores[index])
            if passing:
                self.fittings.reducers(bores[index], bores[index + 1], float(passing))
        if solved.riser_m:
            name = self.voice.say("Riser, {height} high", height=U.HEAD.of(solved.riser_m))
            self.needs.add(Item("riser", name, sort=f"{solved.riser_m:g}"), float(outlets.sum()))

    def manifold(self, sections: Sequence[tuple[str | None, float, float, float]], feed_at_m: float) -> None:
        """Each section is a catalog id, a bore, and where it starts and ends."""
        for catalog_id, bore, start, end in sections:
            self.needs.add(self.pipe(catalog_id, bore, "length"), end - start)
        for before, after in pairwise(sections):
            self.fittings.reducers(before[1], after[1], 1)
        ends = (sections[0][1], feed_at_m - sections[0][2]), (sections[-1][1], sections[-1][3] - feed_at_m)
        for bore in (closed := [bore for bore, reach in ends if reach > _SAME_PLACE_M]):
            self.fittings.add("flush_valve" if self.as_built else "end_closure", 1, bore)
        if len(closed) == 2:
            beside = (
                bore for _, bore, start, end in sections if start - _SAME_PLACE_M <= feed_at_m <= end + _SAME_PLACE_M
            )
            self.fittings.add("tee", 1, max(beside))

    def microtube(self, bore_mm: float, metres: float) -> None:
        """The catalog's nearest in bore, and the dearest among equals."""
        name = self.voice.say("Microtube, {bore} bore", bore=U.TUBE_BORE.of(bore_mm))
        near = MicrotubeRow.inner_diameter_mm.between(bore_mm * (1 - _SAME_BORE), bore_mm * (1 + _SAME_BORE))
        item = Item("microtube", name, sold_as="roll", sort=f"bore{bore_mm:g}")
        if found := self.catalog.search(MICROTUBES, where=[near])[0]:
            entry = min(found, key=lambda each: (abs(each.inner_diameter_mm - bore_mm), -(each.price_per_m or 0)))
            name = self.voice.say("Microtube: {name}", name=entry_name(entry, self.voice))
            price, code = entry.price_per_m, entry.supplier_code
            item = Item("microtube", name, entry.id, price, "roll", entry.roll_length_m, supplier_code=code)
        self.needs.add(item, metres)


def lone_area_m2(spec: LateralSpec, outlet_count: int) -> float | None:
    return spec.lateral_spacing_m and outlet_count * (spec.spacing_m or 0) * spec.lateral_spacing_m
