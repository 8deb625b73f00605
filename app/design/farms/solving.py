"""A farm, solved as far as it has been drawn."""

from functools import cached_property

import numpy as np

from app.base.voice import Voice
from app.catalog.kinds import VALVES
from app.catalog.service import Catalog
from app.design.farms.blocks import FarmBlock, FarmBlocks
from app.design.farms.compiling import Compiled, solved_system
from app.design.farms.ground import Heights
from app.design.farms.mains import Piping, routes_of
from app.design.farms.offers import Offers
from app.design.farms.plots import Crop, plots_of
from app.design.farms.schemas import FarmRequest
from app.design.farms.shifts import shifts_of
from app.design.farms.site import Site
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.results import SystemResult
from app.engine.compiled import Floats
from app.parts.lateral.resolve import Resolver

Laid = list[tuple[float, float, ResolvedPipe]]
"""Stretches of one size, from and to a distance along a path on the map."""


class SolvedFarm:
    """All its places are in the site's metres. It has `piping` once it has a source, and a `system` once that reaches
    a valve. `shift_of` has the blocks that are reached.
    """

    def __init__(
        self,
        request: FarmRequest,
        catalog: Catalog,
        voice: Voice,
        heights: Heights | None = None,
        *,
        full: bool = False,
    ) -> None:
        self.request, self.catalog, self.voice, self.site = request, catalog, voice, Site(request, heights)
        self.crops = [Crop(request, at, each, catalog, voice) for at, each in enumerate(self.site.fields)]
        self.plots = plots_of(request, self.site, self.crops)
        self.resolver = Resolver(catalog, voice)
        self.routes = routes_of(request, self.site, self.resolver)
        self.source = self.site.metres([request.source.position], "source.position")[0] if request.source else None
        valves = [(f"blocks.{at}.valve_catalog_id", each.valve_catalog_id) for at, each in enumerate(request.blocks)]
        for field, entry_id in ("design.valve.catalog_id", request.design.valve.catalog_id), *valves:
            if entry_id:
                catalog.get(VALVES, entry_id, field)
        self.worked = FarmBlocks(request.design, Offers(request.design, catalog), catalog, voice)
        self.worked.work_out(self.plots, self.site.ground.stamp)
        self.blocks: dict[str, FarmBlock] = self.worked.solved
        self.piping: Piping | None = None
        self.compiled: Compiled | None = None
        self.shift_of: dict[str, int] = {}
        if request.source and self.source is not None:
            self.piping = Piping(
                self.routes, self.source, list(self.blocks.values()), self.site, voice.say("Water source")
            )
            self.piping.stand_source(request.source)
            if reached := [self.blocks[each] for each in self.piping.valve_nodes]:
                self.shift_of = shifts_of(reached, request.source)
                self.compiled = solved_system(request, self.piping, self.worked, self.shift_of, full=full)
        for state in (each for shift in (self.system.solutions if self.system else ()) for each in shift.valves):
            if state.block:
                self.worked.supplied(self.blocks[state.valve.id], state.block)

    @property
    def system(self) -> SystemResult | None:
        return self.compiled.result if self.compiled else None

    @property
    def reached(self) -> list[FarmBlock]:
        return [each for each in self.blocks.values() if each.id in self.shift_of]

    @cached_property
    def shift_hours(self) -> dict[int, float | None]:
        """A day. None for a shift in which nothing flows."""
        times: dict[int, list[float]] = {each: [] for each in sorted(set(self.shift_of.values()))}
        for block in self.reached:
            times[self.shift_of[block.id]] += filter(None, [block.run_time_h])
        return {number: max(each, default=None) for number, each in times.items()}

    def manifold_of(self, block: FarmBlock) -> Laid:
        """From its first row or its valve to its last row or its valve, as no pipe is needed beyond those."""
        return [(start, end, block.pieces[at][1]) for at, start, end in block.solution.layout.sections() if end > start]

    @cached_property
    def mains(self) -> list[Laid]:
        """By route, as far as water reaches."""
        found: list[Laid] = [[] for _ in self.routes]
        if not (self.piping and self.system):
            return found
        prepared = self.system.prepared
        for stretch, pieces, is_reversed in zip(
            self.piping.stretches, prepared.pieces, prepared.is_reversed, strict=True
        ):
            pieces, laid = pieces[::-1] if is_reversed else pieces, found[stretch.main]
            ends = np.cumsum([0.0, *(length for _, length in pieces)])
            ends = (stretch.from_m + (stretch.to_m - stretch.from_m) * ends / ends[-1]).tolist()
            for (pipe, _), start, end in zip(pieces, ends, ends[1:], strict=False):
                if (
                    laid
                    and start - laid[-1][1] < 0.2
                    and (laid[-1][2].size, laid[-1][2].spec) == (pipe.size, pipe.spec)
                ):
                    start = laid.pop()[0]
                laid.append((start, end, pipe))
        return found

    def emitter_at(self, block: FarmBlock, outlet: int) -> Floats:
        solution, drawn = block.solution, block.plot.drawn
        assert drawn is not None
        lateral, layout = solution.lateral_of(outlet), solution.layout
        along = drawn.headings[layout.rows[lateral]] * layout.sides[lateral] * solution.place_of(outlet)[0]
        return np.asarray(drawn.takeoffs[layout.rows[lateral]] + along)

    def lateral_ends(self, block: FarmBlock) -> Floats:
        """By lateral: its take-off, its first emitter and its last."""
        layout, drawn = block.solution.layout, block.plot.drawn
        assert drawn is not None
        takeoffs, headings = drawn.takeoffs[layout.rows], drawn.headings[layout.rows] * layout.sides[:, None]
        along = np.column_stack((0 * layout.leads_m, layout.leads_m + block.crop.lateral.first_m, layout.lengths_m))
        return np.asarray(takeoffs[:, None] + along[:, :, None] * headings[:, None])
