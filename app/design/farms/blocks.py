"""A farm's blocks, each worked out once and then remembered, as the system takes them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from app import engine
from app.base.faults import within
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import WORDS
from app.design.farms.memory import Memory, stamp_of
from app.design.farms.offers import Offers, engine_pipe
from app.design.farms.plots import MAX_EMITTERS, Crop, Plot
from app.design.farms.schemas import FarmBlockSpec, FarmDesignSpec, FarmMainSpec
from app.design.farms.working_out import Brief, Worked, worked_out
from app.design.systems import pipes
from app.design.systems.blocks import Blocks, FedBlock
from app.design.systems.pipes import ResolvedPipe
from app.design.systems.schemas import SystemRequest
from app.engine.checkpoints import checkpoint
from app.engine.cores import on_all_cores
from app.parts.block.specs import BlockSpec, ManifoldSpec
from app.parts.emitter.specs import EmitterSpec
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import LateralSpec
from app.parts.pipe.specs import PipeChangeSpec, PipeSpec, engine_friction

WORKED: Memory[Worked] = Memory(2_500_000)
"""In solved emitters, of about 90 bytes each."""
_OVERHEAD = 300  # the memory of a block with no emitters, in emitters
_ROUNDING_M = 0.05
_WIDE = engine.Pipe(inner_diameter_m=1.0)
_AT_FAULT = dict.fromkeys(("outlet_count", "emitter_count", "block_relief"), "manifold")
_PIPE = PipeSpec()  # these three are copied, which is far quicker than filling in their defaults
_MANIFOLD = ManifoldSpec(pipe=_PIPE, spacing_m=1)
_BLOCK = BlockSpec.model_construct(
    lateral=LateralSpec.model_construct(emitter=EmitterSpec(catalog_id="-")), manifold=_MANIFOLD
)
Pieces = list[tuple[float, ResolvedPipe]]
"""From each distance along a path on."""


@dataclass
class FarmBlock:
    """`solution` is at the head that the mains give it or, if none reaches it, at its setting or its need."""

    plot: Plot
    crop: Crop
    stamp: str
    worked: Worked
    fed: FedBlock
    pieces: Pieces
    solution: engine.BlockSolution
    is_need_assumed: bool

    @property
    def id(self) -> str:
        return self.plot.spec.id

    @property
    def run_time_h(self) -> float | None:
        rate = self.solution.application_rate_m_per_s
        return self.crop.spec.gross_need_mm_per_day / 1000 / rate / 3600 if rate else None


def given_pieces(spec: FarmBlockSpec | FarmMainSpec, resolver: Resolver, place: str) -> Pieces:
    """Empty if it is left unsized."""
    first = [(0.0, pipes.resolved(spec.pipe, resolver, f"{place}.pipe"))] if spec.pipe else []
    changes = enumerate(spec.pipe_changes)
    return first + [
        (it.from_m, pipes.resolved(it.pipe, resolver, f"{place}.pipe_changes.{at}.pipe")) for at, it in changes
    ]


def _on_rows(pieces: Pieces, plot: Plot) -> Pieces:
    """A change of size that rounding has put just short of a row would send that row's flow through the narrower."""
    assert plot.drawn is not None
    stops, found = np.append(plot.drawn.rows_m, plot.feed_at_m), pieces[:1]
    for start, pipe in pieces[1:]:
        nearest = float(stops[np.abs(stops - start).argmin()])
        if (start := nearest if abs(nearest - start) < _ROUNDING_M else start) <= found[-1][0]:
            start = found.pop()[0]
        found.append((start, pipe))
    return found


class FarmBlocks(Blocks):
    """`solved` has those with rows, by id and in the request's order."""

    most_emitters = MAX_EMITTERS

    def __init__(self, design: FarmDesignSpec, offers: Offers, catalog: Catalog, voice: Voice) -> None:
        super().__init__(catalog, voice)
        self.design, self.offers, self.resolver = design, offers, Resolver(catalog, voice)
        self.friction = engine_friction(self.resolver.friction(design.friction))
        if design.takeoff_k is None:
            self.resolver.assume("takeoff_k", 0.0)
        self.solved: dict[str, FarmBlock] = {}
        self._spared = frozenset[str]()
        self.fresh: list[str] = []
        """The ids of those that were not remembered."""

    def behind_valves(self, request: SystemRequest) -> Iterator[FedBlock | None]:
        return (self.solved[each.id].fed for each in request.valves)

    def _brief(self, plot: Plot, crop: Crop, given: Pieces) -> Brief:
        assert plot.counts is not None
        manifold = engine.Manifold(
            pipe=engine_pipe(given[0][1]) if given else _WIDE,
            pipe_changes=tuple(engine.PipeChange(from_m=start, pipe=engine_pipe(pipe)) for start, pipe in given[1:]),
            spacing_m=crop.spec.row_spacing_m,
            feed_at_m=plot.feed_at_m,
            friction=self.friction,
            takeoff_k=self.design.takeoff_k or 0.0,
        )
        right, left = (tuple(each) for each in plot.counts.T.tolist())
        rows = {"right_counts": right, "left_counts": left, "laterals_per_row": crop.spec.laterals_per_row}
        return Brief(
            block=engine.Block(lateral=crop.lateral, manifold=manifold, drawn=plot.drawn, **rows),  # type: ignore[arg-type]
            criteria=crop.criteria,
            mean_flow_lph=crop.spec.mean_flow_lph,
            set_pressure_kpa=plot.spec.set_pressure_kpa,
            is_regulated=plot.spec.regulating,
            choices=None if given else self.offers.choices,
            max_velocity_m_per_s=self.design.max_velocity_m_per_s,
            margin=self.design.margin_percent / 100,
        )

    def _stamps(self, jobs: list[tuple[Plot, Crop, Pieces]], ground: str) -> Iterator[str]:
        design, choices = self.design, self.offers.choices if any(not given for *_, given in jobs) else None
        shared = ground, self.friction, design.takeoff_k, self.resolver.assumed
        sizing = stamp_of(choices, design.max_velocity_m_per_s)
        of_crops = {
            crop: stamp_of(
                *(shared, crop.lateral, crop.resolver.assumed, crop.criteria, crop.spec.mean_flow_lph),
                *(crop.spec.row_spacing_m, crop.spec.laterals_per_row, design.margin_percent),
            )
            for crop in {crop for _, crop, _ in jobs}
        }
        for plot, crop, given in jobs:
            assert plot.drawn is not None
            rows = plot.path.points, plot.drawn.rows_m, plot.drawn.headings, plot.drawn.leads_m, plot.counts
            own = plot.feed_at_m, plot.spec.set_pressure_kpa, plot.spec.regulating
            yield stamp_of(of_crops[crop], *rows, own, [(start, pipe.size) for start, pipe in given] or sizing)

    def work_out(self, plots: list[Plot], ground: str) -> None:
        jobs = [
            (each, each.crop, _on_rows(given_pieces(each.spec, self.resolver, f"blocks.{each.index}"), each))
            for each in plots
            if each.crop and each.drawn
        ]
        briefs, stamps = [self._brief(*each) for each in jobs], list(self._stamps(jobs, ground))
        known = {at: found for at, each in enumerate(stamps) if (found := WORKED.get(each))}
        lacking = [at for at in range(len(jobs)) if at not in known]
        checkpoint(sum(sizes := [jobs[at][0].outlet_count for at in lacking]))

        def work(at: int) -> Worked:
            plot = jobs[at][0]
            with within(f"blocks.{plot.index}"), WORDS.refusing(**_AT_FAULT):
                return WORKED.put(stamps[at], worked_out(briefs[at]), plot.outlet_count + _OVERHEAD, self._spared)

        self._spared = frozenset(stamps)
        known |= zip(lacking, on_all_cores(work, lacking, sizes), strict=True)
        self.fresh = [jobs[at][0].spec.id for at in lacking]
        for at, (plot, crop, given) in enumerate(jobs):
            worked = known[at]
            pieces = given or [(start, self.offers.all[choice].pipe) for start, choice in worked.sizes]
            fed = self._fed(briefs[at], crop, worked, pieces)
            self.solved[plot.spec.id] = FarmBlock(
                plot, crop, stamps[at], worked, fed, pieces, worked.solution, briefs[at].is_need_assumed
            )

    def _fed(self, brief: Brief, crop: Crop, worked: Worked, pieces: Pieces) -> FedBlock:
        """Its spec has only what a system reads of a block that is laid out."""
        first, *rest = (
            _PIPE.model_copy(update={"catalog_id": pipe.entry and pipe.entry.id, "inner_diameter_mm": pipe.bore_mm})
            for _, pipe in pieces
        )
        changes = [
            PipeChangeSpec.model_construct(from_m=it[0], pipe=pipe) for it, pipe in zip(pieces[1:], rest, strict=True)
        ]
        limits = {"spacing_m": crop.spec.row_spacing_m, "max_velocity_m_per_s": self.design.max_velocity_m_per_s}
        manifold = _MANIFOLD.model_copy(update={"pipe": first, "pipe_changes": changes} | limits)
        spec = _BLOCK.model_copy(
            update={"lateral": crop.spec.lateral, "manifold": manifold, "depth_mm": crop.spec.gross_need_mm_per_day}
        )
        resolver = replace(crop.resolver, assumed=[*crop.resolver.assumed, *self.resolver.assumed])
        if any(pipe.size.rated_head_m is None for _, pipe in pieces):
            resolver.assume("rated_pressure_kpa")
        draw = worked.draw.fork(worked.solution, *filter(None, [worked.supplied]))
        needs = brief.judged_by, worked.needed_head_m, brief.need_from
        return FedBlock(spec, crop.lateral_spec, manifold, resolver, draw, *needs, worked.doubts)

    def supplied(self, block: FarmBlock, solution: engine.BlockSolution) -> None:
        """With what the mains give it, which the next edit will most likely leave as it is."""
        block.solution = solution
        if solution is not block.worked.solution and solution is not block.worked.supplied:
            doubts = dict(list(block.worked.doubts.items())[-2:])
            size = 2 * block.plot.outlet_count + _OVERHEAD
            WORKED.put(block.stamp, replace(block.worked, supplied=solution, doubts=doubts), size, self._spared)
