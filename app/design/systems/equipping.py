"""A design's first choices, written into its request: the regulators' settings, the valves and the filters."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from app import engine
from app.base import units as U
from app.catalog.kinds import FILTERS, VALVES
from app.catalog.kinds.devices import FilterEntry, ValveEntry
from app.design.systems.preparing import Prepared
from app.engine import GRAVITY
from app.engine.pipes.network import MAX_INLET_HEAD_M

Body = dict[str, Any]
_Entry = TypeVar("_Entry", FilterEntry, ValveEntry)
# Our own rules: what a clean filter may lose if its maker gives no greatest flow, and how many side by side.
_CLEAN_FILTER_KPA, _MOST_FILTERS = 25.0, 8


def regulated(body: Body, prepared: Prepared) -> Body:
    """Each block's valve is set to what the block needs. A need that is only a floor gets the margin too."""
    spec, unit, valves = prepared.request.design, prepared.voice.unit(U.PRESSURE), []
    for valve, block in zip(body["valves"], prepared.fed, strict=True):
        setting = None
        if block and block.need_from == "inlet_pressure":
            setting = block.spec.inlet_pressure_kpa
        elif block and block.needed_head_m is not None:
            share = 1 if block.need_from == "mean_flow" else 1 + spec.margin_percent / 100
            setting = min(unit.rounded(block.needed_head_m * GRAVITY * share, 1), MAX_INLET_HEAD_M * GRAVITY)
        elif valve.get("demand") and valve.get("set_pressure_kpa") is not None:
            setting = valve["demand"]["pressure_kpa"]
        valves.append(valve if setting is None else valve | {"set_pressure_kpa": setting})
    return body | {"valves": valves}


def _loss_kpa(entry: FilterEntry | ValveEntry, flow_m3_per_h: float) -> float:
    return U.KPA_PER_UNIT["bar"] * (flow_m3_per_h / (entry.clean_kv or 0.0)) ** 2


def _cheapest(choices: Sequence[tuple[_Entry, int]]) -> tuple[_Entry, int] | None:
    """Of an entry and how many of it: by price, or with none the fewest and the smallest, and then the freest."""

    def rank(choice: tuple[_Entry, int]) -> tuple[float, ...]:
        entry, count = choice
        size = entry.nominal_diameter_mm or 1e4
        return entry.price_each is None, count * (entry.price_each or 0), count, size, -(entry.clean_kv or 0)

    return min(choices, key=rank, default=None)


class Equipper:
    """Chooses for each valve and filter that has no figures. One of the catalog that cannot regulate is replaced."""

    def __init__(self, prepared: Prepared) -> None:
        self.prepared, self.catalog, self.spec = prepared, prepared.resolver.catalog, prepared.request.design
        self.notices: list[engine.Notice] = []

    @cached_property
    def _valves(self) -> list[ValveEntry]:
        return [each for each in self.catalog.search(VALVES)[0] if each.clean_kv]

    @cached_property
    def _filters(self) -> list[FilterEntry]:
        """A hydrocyclone only takes out sand, ahead of a filter."""
        return [
            each for each in self.catalog.search(FILTERS)[0] if each.clean_kv and each.filter_type != "hydrocyclone"
        ]

    def _rest_kpa(self, node: int, rest_m: float) -> float:
        return (rest_m - self.prepared.system.elevations_m[node]) * GRAVITY / (1 - self.spec.margin_percent / 100)

    def _valve(self, valve: Body, index: int, flow: float, rest_m: float) -> Body:
        entry, regulates = self.prepared.valve_entries[index], valve.get("set_pressure_kpa") is not None
        if valve.get("kv_m3_per_h") or (entry and (entry.regulating or not regulates)):
            return valve
        pressure = self._rest_kpa(self.prepared.system.valves[index].node, rest_m)
        fitting = [
            (each, 1)
            for each in self._valves
            if each.regulating == regulates
            and flow <= (each.max_flow_m3_per_h or flow)
            and pressure <= (each.rated_pressure_kpa or pressure)
            and _loss_kpa(each, flow) <= self.spec.max_valve_loss_kpa
        ]
        if chosen := _cheapest(fitting):
            return valve | {"catalog_id": chosen[0].id}
        self.notices.append(engine.Notice("no_valve_fits", "main_flow", flow / 3600, place=valve["id"]))
        return valve

    def _filter_choices(self, flow: float, pressure: float) -> Iterator[tuple[FilterEntry, int]]:
        for entry in (each for each in self._filters if pressure <= (each.rated_pressure_kpa or pressure)):
            most = entry.max_flow_m3_per_h or (entry.clean_kv or 0) * (_CLEAN_FILTER_KPA / U.KPA_PER_UNIT["bar"]) ** 0.5
            if count := next((count for count in range(1, _MOST_FILTERS + 1) if flow <= count * most), None):
                yield entry, count

    def _device(self, device: Body, flow: float, rest_m: float) -> Body:
        if device.get("kind", "filter") != "filter" or any(
            device.get(name) for name in ("catalog_id", "kv_m3_per_h", "loss_kpa")
        ):
            return device
        pressure = self._rest_kpa(self.prepared.system.source.node, rest_m)
        if chosen := _cheapest(list(self._filter_choices(flow, pressure))):
            self.notices.append(engine.Notice("filter_grade"))
            return device | {"catalog_id": chosen[0].id, "count": chosen[1]}
        self.notices.append(
            engine.Notice("no_filter_fits" if self._filters else "no_filters", "main_flow", flow / 3600)
        )
        return device

    def equipped(self, body: Body, flows: Sequence[float], total: float, rest_m: float, with_filters: bool) -> Body:
        """The flows are each valve's greatest and the source's, in m³/s, and `rest_m` is the head with all shut."""
        self.notices = []
        valves = [self._valve(each, index, 3600 * flows[index], rest_m) for index, each in enumerate(body["valves"])]
        if not with_filters:
            return body | {"valves": valves}
        devices = body["source"].get("head_unit") or []
        if any(self.prepared.fed) and all(each.get("kind", "filter") != "filter" for each in devices):
            devices = [*devices, {"kind": "filter"}]
        devices = [self._device(each, 3600 * total, rest_m) for each in devices]
        return body | {"valves": valves, "source": body["source"] | ({"head_unit": devices} if devices else {})}
