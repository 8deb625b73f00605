"""Counting the pipe, emitters and fittings of laterals and manifolds."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import EMITTERS, PIPES
from app.catalog.names import entry_name
from app.catalog.schemas import EmitterEntry
from app.catalog.service import Catalog
from app.parts.lateral.specs import LateralSpec
from app.parts.pipe.specs import PipeSpec
from app.workbench.needs import Item, Needs, Part, SoldAs

_ROLLED_BELOW_MM = 30  # of bore, for a lateral's pipe
_SAME_PLACE_M = 1e-6


def _pipes(spec: LateralSpec) -> list[PipeSpec]:
    return [spec.pipe or PipeSpec(), *(change.pipe for change in spec.pipe_changes)]


class Tally:
    """Prices and sold lengths are today's, even for a saved design, so that a project's designs agree on them."""

    def __init__(self, catalog: Catalog, voice: Voice, area_m2: float | None) -> None:
        self.catalog, self.voice, self.needs = catalog, voice, Needs(area_m2)
        self._outer_mm: dict[float | None, float] = {}  # by bore, of the catalog pipes met so far

    def _size(self, bore_mm: float | None) -> str:
        if bore_mm in self._outer_mm:
            return f"Ø {Voice(self.voice.language).amount(self._outer_mm[bore_mm], U.DIAMETER)}"
        return self.voice.say("{bore} bore", bore=U.DIAMETER.of(bore_mm))

    def _fitting(self, part: Part, text: str, count: float, *bores: float | None) -> None:
        self.needs.add(Item(part, self.voice.say(text, size=" → ".join(map(self._size, bores)))), count)

    def _reducers(self, one: float | None, other: float | None, count: float) -> None:
        if one and other and one != other:
            self._fitting("reducer", N_("Reducer, {size}"), count, max(one, other), min(one, other))

    def _closures(self, bore_mm: float | None, count: float) -> None:
        self._fitting("end_closure", N_("End closure, {size}"), count, bore_mm)

    def _pipe(self, catalog_id: str | None, bore_mm: float | None, sold_as: SoldAs) -> Item:
        """A catalog pipe with another bore typed over it is no longer that pipe."""
        entry = self.catalog.get(PIPES, catalog_id) if catalog_id else None
        if entry and math.isclose(entry.inner_diameter_mm, bore_mm or 0):
            self._outer_mm[bore_mm], today = entry.outer_diameter_mm, self.catalog.stored(PIPES, entry.id) or entry
            name = self.voice.say("Pipe: {name}", name=entry_name(entry, self.voice))
            return Item("pipe", name, entry.id, today.price_per_m, sold_as, today.stock_length_m)
        size = self.voice.say("{bore} bore", bore=U.DIAMETER.of(bore_mm))
        return Item("pipe", self.voice.say("Pipe: {name}", name=size), sold_as=sold_as)

    def _dripline(self, entry: EmitterEntry, bore_mm: float | None, spacing_m: float | None) -> Item:
        if (entry.inner_diameter_mm, entry.spacing_m) == (bore_mm, spacing_m):
            name, today = entry_name(entry, self.voice), self.catalog.stored(EMITTERS, entry.id) or entry
            name = self.voice.say("Dripline: {name}", name=name)
            return Item("dripline", name, entry.id, today.price_per_m, "roll", today.roll_length_m)
        name = self.voice.say(
            "Dripline like {name}, but of {bore} bore with outlets every {spacing}",
            name=entry_name(entry.model_copy(update={"spacing_m": None}), self.voice),
            bore=U.DIAMETER.of(bore_mm),
            spacing=U.SPACING.of(spacing_m),
        )
        return Item("dripline", name, sold_as="roll")

    def _emitter(self, entry: EmitterEntry | None, mean_flow_lph: float) -> Item:
        if entry is None:
            flow = self.voice.amount(mean_flow_lph, U.OUTLET_FLOW, extra=-2 * (mean_flow_lph > 100))
            return Item("emitter", self.voice.say("Emitter, as in the inputs (mean flow of {flow})", flow=flow))
        name = entry_name(entry.model_copy(update={"spacing_m": None}), self.voice)
        today = self.catalog.stored(EMITTERS, entry.id) or entry
        return Item("emitter", self.voice.say("Emitter: {name}", name=name), entry.id, today.price_each)

    def laterals(
        self, asked: LateralSpec, solved: LateralSpec, counts: Sequence[int], mean_flow_lph: float | None
    ) -> None:
        """One lateral for each count of outlets. With no mean flow, the outlets are not emitters to buy."""
        entry = self.catalog.get(EMITTERS, asked.emitter.catalog_id) if asked.emitter.catalog_id else None
        spacing, first, outlets = solved.spacing_m or 1, solved.first_outlet_m or 0, np.array(counts)
        lengths, bores = first + (outlets - 1) * spacing, [pipe.inner_diameter_mm for pipe in _pipes(solved)]
        ends = [-math.inf, *(change.from_m for change in solved.pipe_changes), math.inf]
        plain = [
            self._pipe(pipe.catalog_id, bore, "roll" if (bore or 0) < _ROLLED_BELOW_MM else "length")
            for pipe, bore in zip(_pipes(asked), bores, strict=True)
        ]
        self._fitting("takeoff", N_("Take-off for a lateral, {size}"), len(counts), bores[0])
        for index, (pipe, (start, end)) in enumerate(zip(_pipes(asked), pairwise(ends), strict=True)):
            metres = float((np.clip(lengths, max(start, 0), end) - max(start, 0)).sum())
            if entry and entry.inner_diameter_mm and entry.spacing_m and not pipe.catalog_id:
                self.needs.add(self._dripline(entry, bores[index], spacing), metres)
            else:
                self.needs.add(plain[index], metres)
                before, up_to = (
                    np.clip(np.floor((at + _SAME_PLACE_M - first) / spacing) + 1, 0, outlets) for at in (start, end)
                )
                if mean_flow_lph is not None:
                    self.needs.add(self._emitter(entry, mean_flow_lph), float((up_to - before).sum()))
            reaching, passing = (np.count_nonzero(lengths > at + _SAME_PLACE_M) for at in (start, end))
            self._closures(bores[index], float(reaching - passing))
            if passing:
                self._reducers(bores[index], bores[index + 1], float(passing))
        if solved.riser_m:
            name = self.voice.say("Riser, {height} high", height=U.HEAD.of(solved.riser_m))
            self.needs.add(Item("riser", name), float(outlets.sum()))

    def manifold(self, sections: Sequence[tuple[str | None, float, float, float]], feed_at_m: float) -> None:
        """Each section is a catalog id, a bore, and where it starts and ends."""
        for catalog_id, bore, start, end in sections:
            self.needs.add(self._pipe(catalog_id, bore, "length"), end - start)
        for before, after in pairwise(sections):
            self._reducers(before[1], after[1], 1)
        ends = (sections[0][1], feed_at_m - sections[0][2]), (sections[-1][1], sections[-1][3] - feed_at_m)
        for bore in (closed := [bore for bore, reach in ends if reach > _SAME_PLACE_M]):
            self._closures(bore, 1)
        if len(closed) == 2:
            widest = max(bore for _, bore, start, end in sections if start <= feed_at_m <= end)
            self._fitting("tee", N_("Tee at the valve, {size}"), 1, widest)

    def microtube(self, bore_mm: float, metres: float) -> None:
        name = self.voice.say("Microtube, {bore} bore", bore=U.TUBE_BORE.of(bore_mm))
        self.needs.add(Item("microtube", name, sold_as="roll"), metres)


def lone_area_m2(spec: LateralSpec, outlet_count: int) -> float | None:
    return spec.lateral_spacing_m and outlet_count * (spec.spacing_m or 0) * spec.lateral_spacing_m
