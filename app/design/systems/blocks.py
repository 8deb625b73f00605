"""The blocks behind a system's valves: each laid out once, with what it needs and what it is judged by."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

from app import engine
from app.base.faults import within
from app.base.units import head_of
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.systems import WORDS
from app.design.systems.schemas import SystemRequest
from app.engine.blocks.block import BlockLayout
from app.engine.blocks.solution import solve_layout
from app.engine.systems.draws import BlockDraw
from app.engine.systems.needs import head_for_floors
from app.parts.block import to_engine
from app.parts.block.resolve import fields_at_fault, notices_of, written_out
from app.parts.block.specs import BlockSpec, ManifoldSpec
from app.parts.criteria.specs import CriteriaSpec, judged_by
from app.parts.lateral.cautious import weigh
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import LateralSpec
from app.parts.lateral.unknowns import unknowns_of

NeedFrom = Literal["inlet_pressure", "mean_flow", "least_pressure", "working_range"]


@dataclass
class FedBlock:
    spec: BlockSpec
    lateral: LateralSpec
    manifold: ManifoldSpec
    resolver: Resolver
    draw: BlockDraw
    criteria: engine.Criteria | None
    needed_head_m: float | None = None
    need_from: NeedFrom | None = None
    doubts: dict[float, list[engine.Notice]] = field(default_factory=dict)
    """By inlet head, as far as they have been looked for."""

    @property
    def outlet_count(self) -> int:
        return int(self.draw.layout.counts.sum())

    def find_need(self) -> None:
        """What the block says, or else what keeps its emitters above the floors that are known."""
        layout, criteria = self.draw.layout, self.criteria or engine.Criteria()
        least, working = criteria.min_head_m, layout.block.lateral.emitter.working_from_m
        if self.spec.inlet_pressure_kpa is not None:
            self.needed_head_m, self.need_from = head_of(self.spec.inlet_pressure_kpa), "inlet_pressure"
        elif self.spec.mean_flow_lph is not None:
            self.needed_head_m = max(solve_layout(layout, to_engine.given(self.spec)).inlet_head_m, 0.0)
            self.need_from = "mean_flow"
        elif least is not None or working is not None:
            self.needed_head_m = max(head_for_floors(layout, least, working), 0.0)
            self.need_from = "working_range" if least is None else "least_pressure"
            self.criteria = replace(criteria, within_ratings=criteria.within_ratings or least is None)

    def checks(self, solution: engine.BlockSolution) -> tuple[engine.Check, ...]:
        return engine.check_lateral(solution, self.criteria or engine.Criteria())

    def notices(self, solution: engine.BlockSolution) -> list[engine.Notice]:
        """With those of a pass that rests on an unknown figure, at the inlet pressure that it gets."""
        assumed, head = self.resolver.assumed, solution.inlet_head_m
        if (key := round(head, 4)) not in self.doubts:
            unknowns = unknowns_of(solution.lateral, assumed) if self.criteria else []
            self.doubts[key] = weigh(solution, engine.InletHead(head), self.criteria, unknowns).notices
        return [*self.doubts[key], *notices_of(solution, self.manifold, assumed)]


class Blocks:
    """A design solves many versions of one system, which all take their blocks from here."""

    most_emitters = 2_000_000
    """Over all the shifts."""

    def __init__(self, catalog: Catalog, voice: Voice) -> None:
        self.catalog, self.voice = catalog, voice
        self._found: dict[str, FedBlock] = {}

    def behind_valves(self, request: SystemRequest) -> Iterator[FedBlock | None]:
        """None for a demand."""
        named = {each.id: (each.block, f"blocks.{index}.block") for index, each in enumerate(request.blocks)}
        for index, valve in enumerate(request.valves):
            spec, place = named[valve.block_id] if valve.block_id else (valve.block, f"valves.{index}.block")
            yield self.of(spec, request.criteria, place) if spec else None

    def of(self, spec: BlockSpec, criteria: CriteriaSpec, place: str) -> FedBlock:
        """`criteria` are for a block that has none."""
        if (key := spec.model_dump_json()) not in self._found:
            with within(place), WORDS.refusing(**fields_at_fault(spec)):
                lateral, manifold = written_out(spec, resolver := Resolver(self.catalog, self.voice))
                draw = BlockDraw(BlockLayout(to_engine.block(spec, lateral, manifold)))
                block = FedBlock(
                    spec, lateral, manifold, resolver, draw, judged_by(spec.criteria) or judged_by(criteria)
                )
                block.find_need()
            self._found[key] = block
        return self._found[key]
