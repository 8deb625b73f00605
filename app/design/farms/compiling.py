"""From a farm to a system, with the mains that were left unsized sized, and solved."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from app.base.faults import Refusal, validated
from app.design.farms.blocks import FarmBlock, FarmBlocks
from app.design.farms.mains import Piping
from app.design.farms.schemas import FarmRequest, FarmSourceSpec
from app.design.farms.slivers import without_slivers
from app.design.systems.costing import Costing, Offer
from app.design.systems.design import of_prices, stand_ins
from app.design.systems.designer import Designer, Sized
from app.design.systems.equipping import Body
from app.design.systems.preparing import Prepared
from app.design.systems.results import SystemResult
from app.design.systems.schemas import SystemRequest
from app.design.systems.service import result_of
from app.design.systems.source_specs import SupplySpec
from app.engine import Notice
from app.engine.compiled import Floats
from app.engine.systems.pump import Pump

_EASY_M_PER_S = 1.0
_IN_THE_FARM = {"source": "source", "design": "design", "pipes": "mains", "nodes": "ground", "valves": "blocks"}


class FarmSystem(SystemRequest):
    """Its valves' blocks are drawn, and so are not among its own."""

    def _check_valves(self) -> None:
        pass


class _Sizer(Designer):
    """It leaves the source as it is. Where no sizes will do, it takes roomy ones, for the verdict to judge."""

    chooses_filters = False
    gave_up: Refusal | None = None

    def source_for(self, source: Body, prepared: Prepared) -> Body:
        return source

    def sized(self, prepared: Prepared, flows: Floats, hours: Sequence[float]) -> Sized:
        pipes, system, costing = prepared.request.pipes, prepared.system, Costing("material", None)
        if all(each.locked for each in pipes):
            return Sized([[] for _ in pipes], costing, [], 0.0, 0.0)
        try:
            found = super().sized(prepared, flows, hours)
            return found._replace(mains=without_slivers(system, found.mains))
        except Refusal as refusal:
            self.gave_up = refusal
        pump = system.source.pump
        rest = system.source.head_m + (pump.greatest_head_m if isinstance(pump, Pump) else math.inf if pump else 0.0)

        def roomy(flow: float, head: float) -> Offer:
            def rank(offer: Offer) -> tuple[float, float, float]:
                size = offer.pipe.size
                speed = flow / (math.pi / 4 * size.inner_diameter_m**2)
                return max(speed, _EASY_M_PER_S), -min(size.rated_head_m or math.inf, head), costing.per_m(offer)

            return min(self.ranges[0], key=rank)

        mains = []
        for spec, main, flow in zip(pipes, system.mains, system.carried(flows).max(axis=1).tolist(), strict=True):
            lowest = min(system.elevations_m[main.upstream], system.elevations_m[main.downstream])
            head = (rest - lowest) / (1 - self.spec.margin_percent / 100)
            mains.append([] if spec.locked else [(roomy(flow, head), spec.length_m)])
        return Sized(mains, costing, [], 0.0, 0.0)


class Compiled(NamedTuple):
    """`notices` are of how it was sized. `gave_up` says why no least-cost sizes were found, if none were."""

    result: SystemResult
    notices: list[Notice]
    gave_up: Refusal | None = None


def _valve(request: FarmRequest, block: FarmBlock, node: str) -> Body:
    spec, usual = block.plot.spec, request.design.valve
    own = {"catalog_id": spec.valve_catalog_id, "kv_m3_per_h": spec.kv_m3_per_h}
    kind = own if any(own.values()) else {"catalog_id": usual.catalog_id, "kv_m3_per_h": usual.kv_m3_per_h}
    valve = {"id": spec.id, "node": node, "block_id": spec.id, "set_pressure_kpa": block.worked.set_pressure_kpa} | kind
    return {name: value for name, value in valve.items() if value is not None}


def _shifts(request: FarmRequest, blocks: list[FarmBlock], numbers: dict[str, int]) -> list[Body]:
    days, found = request.design.economics.days_per_year if request.design.economics else None, []
    for number in sorted(set(numbers.values())):
        own = [each for each in blocks if numbers[each.id] == number]
        hours = None if days is None else min(days * max(each.run_time_h or 0.0 for each in own), 8784.0)
        found.append({"id": str(number), "valves": [each.id for each in own], "hours_per_year": hours})
    return found


def _body(
    request: FarmRequest, source: FarmSourceSpec, piping: Piping, blocks: list[FarmBlock], numbers: dict[str, int]
) -> Body:
    design, start = request.design, piping.nodes[0]
    supply = source.model_dump(exclude_unset=True, include=set(SupplySpec.model_fields))
    supply |= {"node": start.name, "water_level_m": source.level_m(start.elevation_m)}
    limits = {"friction", "fittings_percent", "min_pressure_kpa", "closing_time_s"}
    economics = design.economics.model_dump(exclude={"days_per_year"}) if design.economics else {}
    return piping.body() | {
        "source": supply,
        "valves": [_valve(request, each, piping.nodes[piping.valve_nodes[each.id]].name) for each in blocks],
        "shifts": _shifts(request, blocks, numbers),
        "mains": design.model_dump(include=limits) | {"max_velocity_m_per_s": request.mains_velocity_m_per_s},
        "water_temperature_c": blocks[0].crop.lateral.water_temperature_c,
        "bad_days": request.bad_days.model_dump(),
        "design": {"margin_percent": design.margin_percent, "economics": economics, "keep_devices": False},
    }


def _in_the_farm(refusal: Refusal) -> Refusal:
    """A fault of the source keeps its place. Any other names only the part of the farm that it came from."""

    def moved(field: str) -> str:
        part = field.partition(".")[0]
        return field if part == "source" else _IN_THE_FARM.get(part, "")

    return Refusal(*(replace(each, field=moved(each.field)) for each in refusal.faults), status=refusal.status)


def solved_system(
    request: FarmRequest, piping: Piping, blocks: FarmBlocks, numbers: dict[str, int], *, full: bool
) -> Compiled:
    """Of the blocks that have a shift in `numbers`."""
    assert request.source is not None
    body = _body(request, request.source, piping, [it for it in blocks.solved.values() if it.id in numbers], numbers)
    is_unsized = any("pipe" not in each for each in body["pipes"])
    lacks_valves = any(not each.keys() & {"catalog_id", "kv_m3_per_h"} for each in body["valves"])
    ranges = [blocks.offers.all] if is_unsized else []
    try:
        system = validated(FarmSystem, body)
        if not (is_unsized or lacks_valves):
            return Compiled(result_of(Prepared(system, blocks), brief=not full), [])
        sizer = _Sizer(system, blocks, ranges)
        sizer.chooses_devices = lacks_valves
        proved = sizer.proved(body)
        result = result_of(proved.result.prepared, brief=False) if full else proved.result
    except Refusal as refusal:
        raise _in_the_farm(refusal) from None
    said = [*of_prices(proved, sizer), *stand_ins(proved, [])] if proved.sized.offers else []
    return Compiled(result, [*proved.notices, *said], sizer.gave_up)
