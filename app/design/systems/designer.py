"""Sizing a system's mains, proved by the full solver. It works on bodies of requests, which it hands back."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from app import engine
from app.base import units as U
from app.base.faults import Fault, Refusal, validated
from app.base.languages import N_
from app.design.systems.blocks import Blocks
from app.design.systems.costing import HOURS_PER_SHIFT, Basis, Costing, Offer, ranges_of
from app.design.systems.equipping import Body, Equipper
from app.design.systems.preparing import Prepared, in_shifts
from app.design.systems.results import SystemResult
from app.design.systems.schemas import SystemRequest
from app.design.systems.service import result_of
from app.design.systems.source_specs import MOST_SPARE_M
from app.design.systems.sources import PUMP_EFFICIENCY
from app.engine import GRAVITY
from app.engine.compiled import Floats
from app.engine.systems.pump import WATER_DENSITY, Pump, duty_of
from app.engine.systems.sizing import Brief, Obstacle
from app.engine.systems.solution import head_at_rest
from app.engine.systems.stock import size_mains

_MOST_ROUNDS, _MORE_FLOW = 8, 1.002
_OBSTACLES = {
    "velocity": N_("Even the widest pipe would run at {value} in {name}, over the limit of {limit}. Use more shifts."),
    "rating": N_(
        "No pipe is rated for the {amount} that {name} bears with the valves shut, margin included. "
        "Try another standard, or break the pressure on the way."
    ),
    "head": N_("Even with the widest pipes, shift {name} lacks {amount} at the source, margin included."),
}


class Sized(NamedTuple):
    """`mains` has each one's pipes with the flow, and none for one that is locked. The costs are yearly, as weighed."""

    mains: list[list[tuple[Offer, float]]]
    costing: Costing
    offers: list[Offer]
    cost: float
    bound: float

    @property
    def pipe_cost(self) -> float:
        return sum(self.costing.per_m(offer) * length for each in self.mains for offer, length in each)

    @property
    def litres(self) -> float | None:
        litres = [offer.litres_per_m and offer.litres_per_m * length for each in self.mains for offer, length in each]
        return None if None in litres else sum(filter(None, litres))


class Proved(NamedTuple):
    body: Body
    result: SystemResult
    sized: Sized
    notices: list[engine.Notice]

    @property
    def energy_kwh(self) -> float | None:
        hours, drawn = (
            hours_of(self.result.prepared),
            [each.pump and each.pump.input_power_kw for each in self.result.shifts],
        )
        return None if None in drawn else float(np.dot(hours, [each or 0.0 for each in drawn]))


def hours_of(prepared: Prepared) -> list[float]:
    return [HOURS_PER_SHIFT if each.hours_per_year is None else each.hours_per_year for each in prepared.shift_specs]


class Designer:
    chooses_filters = True

    def __init__(self, request: SystemRequest, blocks: Blocks, ranges: list[list[Offer]] | None = None) -> None:
        self.spec, self.blocks, self.schema = request.design, blocks, type(request)
        self.basis: Basis | None = None
        """Once it is set, no other is tried, so that costs can be compared."""
        self.ranges = ranges_of(self.spec, blocks.catalog, blocks.voice) if ranges is None else ranges
        self.chooses_devices = not (
            bool(self.spec.candidates) if self.spec.keep_devices is None else self.spec.keep_devices
        )

    def prepared(self, body: Body) -> Prepared:
        return Prepared(validated(self.schema, body), self.blocks)

    def _head_costs(self, prepared: Prepared, totals: Floats, hours: Sequence[float], costing: Costing) -> Floats:
        if (pump := prepared.pump) is None:
            return np.zeros(len(totals))
        duties = (pump.completed(duty_of(pump.pump, flow, 0.0)) for flow in totals.tolist())
        efficiency = np.array([each.efficiency or PUMP_EFFICIENCY for each in duties]) * pump.motor_efficiency
        return np.asarray(WATER_DENSITY * GRAVITY * totals / efficiency / 1000 * np.array(hours) * costing.per_kwh)

    def _tries(self) -> Iterator[tuple[Costing, list[list[Offer]]]]:
        """By price among the pipes that have one and, if none of those will do, by material among them all."""
        priced = list(filter(None, ([each for each in offers if each.price_per_m] for offers in self.ranges)))
        if priced and self.basis != "material":
            yield Costing("price", self.spec.economics), priced
        if sum(map(len, priced)) < sum(map(len, self.ranges)) and self.basis != "price":
            yield Costing("material", self.spec.economics), self.ranges

    def spare_head_m(self, prepared: Prepared) -> float:
        dirt = (prepared.dirt or 0.0) * prepared.greatest_flow**2 * self.spec.allow_for_dirt
        return max(min(math.ceil(100 * dirt - 1e-6) / 100, MOST_SPARE_M), prepared.system.source.spare_head_m)

    def sized(self, prepared: Prepared, flows: Floats, hours: Sequence[float]) -> Sized:
        """`flows` has a row for each valve and a column for each shift. Refuses if no sizes will do."""
        request, margin = prepared.request, self.spec.margin_percent / 100
        source = replace(prepared.system.source, margin=margin, spare_head_m=self.spare_head_m(prepared))
        locked, obstacles = frozenset(at for at, each in enumerate(request.pipes) if each.locked), []
        for costing, ranges in self._tries():
            brief = Brief(
                system=replace(prepared.system, source=source),
                flows=flows,
                max_velocity_m_per_s=request.mains.max_velocity_m_per_s,
                head_costs=self._head_costs(prepared, flows.sum(axis=0), hours, costing),
                locked=locked,
            )
            best: Sized | None = None
            for offers in ranges:
                candidates = costing.candidates(offers)
                found = size_mains(brief, list(candidates), best.cost if best else math.inf)
                if isinstance(found, Obstacle):
                    obstacles.append(found)
                else:
                    mains = [[(candidates[each], length) for each, length in pieces] for pieces in found.mains]
                    best = Sized(mains, costing, offers, found.cost, found.bound)
            if best:
                return best
        raise self._refusal(min(obstacles, key=lambda each: (-list(_OBSTACLES).index(each.what), each.value)), prepared)

    def _refusal(self, obstacle: Obstacle, prepared: Prepared) -> Refusal:
        (what, at, value), request, text = obstacle, prepared.request, _OBSTACLES[obstacle.what]
        if what == "head":
            name = prepared.shift_specs[at].id if at < len(prepared.shift_specs) else str(at + 1)
            named = {"name": name, "amount": U.PUMP_HEAD.of(value)}
            return Refusal(Fault("too_little_head", text, "source", value, details=named))
        named, field = {"name": request.pipes[at].name}, f"pipes.{at}"
        if what == "velocity":
            limit = request.mains.max_velocity_m_per_s
            return Refusal(Fault("no_pipe_for_velocity", text, field, value, limit, U.VELOCITY, named))
        pressure = value * GRAVITY / (1 - self.spec.margin_percent / 100)
        return Refusal(
            Fault("no_pipe_for_rating", text, field, pressure, details=named | {"amount": U.PRESSURE.of(pressure)})
        )

    def _laid(self, body: Body, prepared: Prepared, sized: Sized) -> Body:
        pipes = []
        for pipe, pieces, is_reversed in zip(body.get("pipes", []), sized.mains, prepared.is_reversed, strict=True):
            if pieces:
                pieces = pieces[::-1] if is_reversed else pieces
                first, *rest = (
                    offer.pipe.spec and offer.pipe.spec.model_dump(exclude_none=True) for offer, _ in pieces
                )
                starts = np.cumsum([length for _, length in pieces]).round(9).tolist()
                changes = [{"from_m": start, "pipe": each} for start, each in zip(starts, rest, strict=False)]
                kept = {name: value for name, value in pipe.items() if name != "pipe_changes"}
                pipe = kept | {"pipe": first} | ({"pipe_changes": changes} if changes else {})
            pipes.append(pipe)
        return body | {"pipes": pipes, "source": self.source_for(body["source"], prepared)}

    def source_for(self, source: Body, prepared: Prepared) -> Body:
        """Its pump keeps in hand what the mains were sized with."""
        if not (pump := source.get("pump")):
            return source
        spares = {"margin_percent": self.spec.margin_percent, "spare_head_m": self.spare_head_m(prepared)}
        return source | {"pump": pump | {name: value for name, value in spares.items() if value or name in pump}}

    def proved(self, body: Body) -> Proved:
        """A block behind an open valve draws more with any head to spare, so it is sized again until its flow holds."""
        start = self.prepared(body)
        equipper, source = Equipper(start), start.system.source
        flows = in_shifts(start.flows, [each.valves for each in start.system.shifts])
        rest = source.head_m + (source.pump.greatest_head_m if isinstance(source.pump, Pump) else 0.0)

        def equipped() -> Body:
            most = flows.max(axis=1).tolist(), float(flows.sum(axis=0).max())
            return equipper.equipped(body, *most, rest, self.chooses_filters) if self.chooses_devices else body

        for _ in range(_MOST_ROUNDS):
            chosen = equipped()
            prepared, notices = start if chosen == body else self.prepared(chosen), equipper.notices
            sized = self.sized(prepared, flows, hours_of(prepared))
            laid = self._laid(chosen, prepared, sized)
            result, drawn = result_of(self.prepared(laid), brief=True), np.zeros(flows.shape)
            for column, each in enumerate(result.solutions):
                drawn[list(each.shift.valves), column] = [state.flow_m3_per_s for state in each.valves]
            grown = drawn > flows * (1 + 1e-5)
            flows, rest = (
                np.where(grown, drawn * _MORE_FLOW, flows),
                max(rest, head_at_rest(result.prepared.system, result.solutions)),
            )
            if not grown.any() and equipped() == chosen:
                break
        return Proved(laid, result, sized, notices)
