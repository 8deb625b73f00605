"""From a request and the catalog to the engine's system, noting each figure that has to be assumed."""

from collections import Counter
from dataclasses import replace

import numpy as np

from app import engine
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import head_of, known_head
from app.catalog.kinds import VALVES
from app.catalog.kinds.devices import ValveEntry
from app.design.systems import pipes, sources
from app.design.systems.blocks import Blocks, FedBlock
from app.design.systems.schemas import ShiftSpec, SystemRequest
from app.engine.compiled import Floats
from app.engine.systems.draws import Demand
from app.engine.systems.solving import planned_flows
from app.engine.systems.system import Line, Main, Shift, Source, System, Valve, resistance_of
from app.parts.lateral.resolve import Resolver
from app.parts.pipe.specs import engine_friction

# A strainer, a swing check and an elbow, as given by OpenCADIrrigation after Crane TP-410.
SUCTION_K = 1.5 + 2.0 + 0.75
_TRICKLE_M3_PER_S = 1e-6


class Prepared:
    """Its lists follow the request's. `pieces` has each main's pipes with the flow, and `fed` is None for a demand."""

    def __init__(self, request: SystemRequest, blocks: Blocks) -> None:
        self.request, self.voice, self.resolver = request, blocks.voice, Resolver(blocks.catalog, blocks.voice)
        self.node_at = {each.id: index for index, each in enumerate(request.nodes)}
        usual = {"hours_per_year": request.design.hours_per_year}
        self.shift_specs = [
            each.model_copy(update=usual) if each.hours_per_year is None else each
            for each in request.shifts or [ShiftSpec(id="1", valves=[each.id for each in request.valves])]
        ]
        valve_at = {each.id: index for index, each in enumerate(request.valves)}
        shifts = tuple(Shift(each.id, tuple(valve_at[name] for name in each.valves)) for each in self.shift_specs)
        if not request.shifts and len(request.valves) > 1:
            self.resolver.assume("shifts")
        self.fed = self._fed(blocks, shifts)
        self.valve_entries: list[ValveEntry | None] = [
            self.resolver.entry(VALVES, each.catalog_id, f"valves.{index}") for index, each in enumerate(request.valves)
        ]
        valves = tuple(map(self._valve, range(len(request.valves))))
        if open_ones := [each.id for each in valves if not each.resistance]:
            self._note("valve_loss", place=open_ones[0], count=len(open_ones))
        bare = System(
            source=Source(node=self.node_at[request.source.node], head_m=0.0),
            elevations_m=tuple(each.elevation_m for each in request.nodes),
            mains=self._routes(),
            valves=valves,
            shifts=shifts,
            viscosity_m2_per_s=engine.kinematic_viscosity(request.water_temperature_c),
            least_head_m=head_of(request.mains.min_pressure_kpa),
        )
        self.flows: Floats = planned_flows(valves)
        """Of each valve, with the pressure that it is meant to have."""
        by_shift = in_shifts(self.flows, [each.valves for each in shifts])
        self.greatest_flow = max(float(by_shift.sum(axis=0).max()), _TRICKLE_M3_PER_S)
        mains = self._mains(bare, bare.carried(by_shift).max(axis=1, initial=0.0))
        self.system = replace(bare, source=self._source(bare), mains=mains)
        stand_in = request.bad_days.dirt_head_m / self.greatest_flow**2
        self.dirt = sources.dirt_of(self.devices, stand_in)

    def _note(self, subject: str, place: str, count: int) -> None:
        self.resolver.assumed.append(engine.Notice("assumed_figure", subject=subject, place=place, outlet_count=count))

    def _fed(self, blocks: Blocks, shifts: tuple[Shift, ...]) -> list[FedBlock | None]:
        found, emitters, most = list[FedBlock | None](), 0, blocks.most_emitters
        runs = np.bincount([index for each in shifts for index in each.valves]).tolist()
        for block, count in zip(blocks.behind_valves(self.request), runs, strict=True):
            found.append(block)
            if block and (emitters := emitters + block.outlet_count * count) > most:
                text = N_("The shifts together have over {limit} outlets, which is the most. Split the system.")
                raise Refusal(Fault("emitter_count", text, "valves", emitters, most))
        for draw, count in Counter(each.draw for each in found if each).items():
            draw.room = 2 * count
        return found

    def _valve(self, index: int) -> Valve:
        spec, block, entry = self.request.valves[index], self.fed[index], self.valve_entries[index]
        if entry and spec.set_pressure_kpa is not None and not entry.regulating:
            self.resolver.assumed.append(engine.Notice("not_a_regulator", place=spec.id))
        demand = spec.demand
        return Valve(
            id=spec.id,
            node=self.node_at[spec.node],
            feeds=block.draw if block else Demand(demand.flow_m3_per_h / 3600 if demand else 0.0),
            resistance=resistance_of(spec.kv_m3_per_h or (entry and entry.clean_kv)),
            set_head_m=known_head(spec.set_pressure_kpa),
            needed_head_m=block.needed_head_m if block else head_of(demand.pressure_kpa if demand else 0.0),
        )

    def _routes(self) -> tuple[Main, ...]:
        """With no sections yet."""
        request, upstream, found = self.request, self.request.walk.upstream, []
        self.is_reversed = [upstream[index] != each.from_node for index, each in enumerate(request.pipes)]
        for spec, is_reversed in zip(request.pipes, self.is_reversed, strict=True):
            ends = [self.node_at[spec.from_node], self.node_at[spec.to_node]][:: -1 if is_reversed else 1]
            main = Main(
                id=spec.name,
                upstream=ends[0],
                downstream=ends[1],
                sections=(),
                friction=engine_friction(self.resolver.friction(spec.friction or request.mains.friction)),
                loss_k=spec.minor_loss_k or 0.0,
                fittings_share=request.mains.fittings_percent / 100 * (spec.minor_loss_k is None),
            )
            found.append(main)
        if share := max((each.fittings_share for each in found), default=0):
            self.resolver.assumed.append(engine.Notice("assumed_figure", "fraction", share, subject="fittings"))
        return tuple(found)

    def _mains(self, bare: System, flows: Floats) -> tuple[Main, ...]:
        self.pieces = [
            pipes.pieces_of(spec, self.resolver, f"pipes.{at}", flows[at])[:: -1 if self.is_reversed[at] else 1]
            for at, spec in enumerate(self.request.pipes)
        ]
        self.resolver.assumed += pipes.notices_of([each.id for each in bare.mains], self.pieces)
        return tuple(
            replace(main, sections=pipes.sections(each)) for main, each in zip(bare.mains, self.pieces, strict=True)
        )

    def _source(self, bare: System) -> Source:
        spec, resolver, suction = self.request.source, self.resolver, None
        self.pump = sources.resolved_pump(spec.pump, resolver) if spec.pump else None
        self.devices = [
            sources.resolved_device(each, resolver, f"source.head_unit.{index}", self.greatest_flow)
            for index, each in enumerate(spec.head_unit)
        ]
        if any(self.fed) and all(each.kind != "filter" for each in spec.head_unit):
            resolver.assume("no_filter")
        self.suction = pipes.resolved(spec.suction.pipe, resolver, "source.suction.pipe") if spec.suction else None
        if spec.suction and self.suction:
            if (loss_k := spec.suction.minor_loss_k) is None:
                resolver.assume("suction_k", loss_k := SUCTION_K)
            law = engine_friction(resolver.friction(self.request.mains.friction))
            suction = Line(
                sections=pipes.sections([(self.suction, spec.suction.length_m)]), friction=law, loss_k=loss_k
            )
        at_hydrant = bare.elevations_m[bare.source.node] + head_of(spec.pressure_kpa or 0.0)
        return Source(
            node=bare.source.node,
            head_m=at_hydrant if spec.water_level_m is None else spec.water_level_m,
            pump=self.pump.pump if self.pump else None,
            suction=suction,
            resistance=sum(each.resistance for each in self.devices),
            margin=spec.pump.margin_percent / 100 if spec.pump else 0.0,
            spare_head_m=spec.pump.spare_head_m if spec.pump else 0.0,
        )

    def require_needs(self) -> None:
        """For a pump that follows them, and for a design."""
        for index, valve in enumerate(self.system.valves):
            if valve.aim_m(0) is None:
                text = N_(
                    "Nothing tells what pressure the block of {value} needs. Give the block an inlet pressure, "
                    "set a least pressure among the criteria, or set the valve's regulator."
                )
                raise Refusal(Fault("need_unknown", text, f"valves.{index}", valve.id))


def in_shifts(flows: Floats, shifts: list[tuple[int, ...]]) -> Floats:
    """A row for each valve and a column for each shift, with zero where it is shut."""
    table = np.zeros((len(flows), len(shifts)))
    for column, valves in enumerate(shifts):
        table[list(valves), column] = flows[list(valves)]
    return table
