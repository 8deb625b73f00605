"""The pipes that whatever is left unsized is sized with."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from app import engine
from app.base import units as U
from app.base.voice import Voice
from app.catalog.kinds.pipe_sizes import inches_in
from app.catalog.names import size_name
from app.catalog.service import Catalog
from app.design.farms.results import LaidSection
from app.design.farms.schemas import FarmDesignSpec
from app.design.systems.costing import Costing, Offer, ranges_of
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.schemas import SystemDesignSpec
from app.engine.farms.manifolds import Choice
from app.parts.block.starting import STANDARDS


class Offers:
    """They are the same for every reader, so that a farm is too. The catalog is read only if they are wanted."""

    def __init__(self, spec: FarmDesignSpec, catalog: Catalog) -> None:
        self.spec, self.catalog = spec, catalog

    @cached_property
    def all(self) -> list[Offer]:
        standard = self.spec.pipe_standard or STANDARDS["metric"]
        asked = SystemDesignSpec.model_construct(pipe_standard=standard, candidates=self.spec.candidates)
        return ranges_of(asked, self.catalog, Voice(units="us" if standard.startswith("ASTM") else "metric"))[0]

    @cached_property
    def choices(self) -> list[Choice]:
        """For manifolds, in the same order. One with no price would otherwise cost nothing."""
        costing = Costing("price" if all(each.price_per_m for each in self.all) else "material", None)
        return [Choice(engine_pipe(each.pipe), costing.per_m(each)) for each in self.all]


def engine_pipe(pipe: ResolvedPipe) -> engine.Pipe:
    return engine.Pipe(inner_diameter_m=pipe.size.inner_diameter_m, rated_head_m=pipe.size.rated_head_m)


def class_of(pipe: ResolvedPipe, voice: Voice) -> str:
    """Of a catalog pipe: its pressure class, or else its rating."""
    entry = pipe.entry
    assert entry is not None
    inches = inches_in(entry.pressure_class or "", entry.inner_diameter_mm)
    named, rating = inches.rest if inches else entry.pressure_class, entry.rated_pressure_kpa
    return named or (voice.amount(rating, U.PRESSURE) if rating else "")


class Labels:
    """Naming a pipe takes a while, and a farm has few kinds of them.

    A size that is `laid` in several classes is labelled with its class, or a crew could swap them.
    """

    def __init__(self, voice: Voice, laid: Iterable[ResolvedPipe]) -> None:
        self.voice, self._known = voice, dict[tuple[str | None, float], LaidSection]()
        entries = {each.entry.id: each.entry for each in laid if each.entry}
        self._classes = Counter(each.nominal_mm for each in entries.values())

    def _class_of(self, pipe: ResolvedPipe) -> str:
        if not (entry := pipe.entry) or self._classes[entry.nominal_mm] < 2:
            return ""
        return class_of(pipe, self.voice)

    def section(self, pipe: ResolvedPipe, from_m: float, to_m: float) -> LaidSection:
        if (key := (pipe.entry and pipe.entry.id, pipe.bore_mm)) not in self._known:
            nominal = pipe.entry and pipe.entry.nominal_mm
            label = size_name(nominal, self.voice) if nominal else f"Ø {self.voice.amount(pipe.bore_mm, U.DIAMETER)}"
            label = f"{label} {self._class_of(pipe)}".strip()
            figures = {"catalog_id": key[0], "name": pipe.name(self.voice), "inner_diameter_mm": pipe.bore_mm}
            self._known[key] = LaidSection(from_m=0, to_m=0, label=label, **figures)
        return self._known[key].model_copy(update={"from_m": round(from_m, 6), "to_m": round(to_m, 6)})
