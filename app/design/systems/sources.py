"""A system's pump and head unit, from the request and the catalog to the engine's objects."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from app import engine
from app.base.languages import N_
from app.base.units import KPA_PER_UNIT, known_head
from app.catalog.kind import Kind
from app.catalog.kinds import FILTERS, METERS, PUMPS, VALVES
from app.catalog.kinds.devices import FilterEntry, MeterEntry, ValveEntry
from app.catalog.kinds.pumps import PumpEntry
from app.catalog.names import entry_name
from app.design.systems.source_specs import CurvePumpSpec, HeadUnitSpec, LeastHeadSpec
from app.engine.systems.pump import Curve, Duty, LeastHead, Pump
from app.engine.systems.system import resistance_of
from app.parts.lateral.resolve import Resolver

# Our own stand-ins, each of which earns a note.
PUMP_EFFICIENCY, MOTOR_EFFICIENCY = 0.7, 0.9
CLEAN_FILTER_M = 1.5  # of a sand filter, as given by cursoriego.com
DEVICE_KINDS: dict[str, Kind[Any]] = {"filter": FILTERS, "meter": METERS, "valve": VALVES}
DEVICE_NAMES = {"filter": N_("Filter"), "meter": N_("Meter"), "valve": N_("Valve"), "other": N_("Other")}


class Power(NamedTuple):
    """In watts. It `is_bound` where the motor's rating stands in for an unknown efficiency."""

    shaft: float
    input: float
    is_bound: bool


@dataclass(frozen=True)
class ResolvedPump:
    spec: CurvePumpSpec | LeastHeadSpec
    pump: Pump | LeastHead
    entry: PumpEntry | None = None

    @property
    def motor_w(self) -> float | None:
        """Of all the motors together."""
        if isinstance(self.spec, LeastHeadSpec):
            return None
        each = self.spec.motor_kw or (self.entry and self.entry.motor_kw)
        return each and 1000 * each * self.spec.count

    @property
    def is_submersible(self) -> bool:
        return self.spec.submersible or bool(self.entry and self.entry.submersible)

    @property
    def motor_efficiency(self) -> float:
        return (self.spec.motor_efficiency_percent or 100 * MOTOR_EFFICIENCY) / 100

    def completed(self, duty: Duty) -> Duty:
        given = self.spec.efficiency_percent
        return duty._replace(efficiency=given / 100) if given and duty.efficiency is None else duty

    def power(self, duty: Duty) -> Power | None:
        shaft = self.completed(duty).shaft_power_w
        if is_bound := shaft is None:
            shaft = self.motor_w and self.motor_w * (duty.speed or 1) ** 3
        return None if shaft is None else Power(shaft, shaft / self.motor_efficiency, is_bound)


def _curve(points: Sequence[Mapping[str, Any]], name: str, unit: float = 1.0) -> Curve | None:
    known = sorted((each["flow_m3_per_h"] / 3600, each[name] * unit) for each in points if each.get(name) is not None)
    return Curve(*zip(*known, strict=True)) if len(known) > 1 else None


def of_pump(spec: CurvePumpSpec | LeastHeadSpec, entry: PumpEntry | None) -> ResolvedPump:
    if isinstance(spec, LeastHeadSpec):
        efficiency, shut_off = (spec.efficiency_percent or 100 * PUMP_EFFICIENCY) / 100, spec.shut_off_percent / 100
        return ResolvedPump(
            spec, LeastHead(efficiency=efficiency, variable_speed=spec.variable_speed, shut_off=shut_off)
        )
    points = entry.curve if entry else spec.curve or []
    head = _curve(points, "head_m")
    assert head is not None
    pump = Pump(
        head=head,
        efficiency=_curve(points, "efficiency_percent", 0.01),
        npsh=_curve(points, "npsh_m"),
        speed=spec.speed_percent / 100,
        count=spec.count,
        variable_speed=spec.variable_speed,
    )
    return ResolvedPump(spec, pump, entry)


def resolved_pump(spec: CurvePumpSpec | LeastHeadSpec, resolver: Resolver) -> ResolvedPump:
    if spec.motor_efficiency_percent is None:
        resolver.assumed.append(
            engine.Notice("assumed_figure", "fraction", MOTOR_EFFICIENCY, subject="motor_efficiency")
        )
    if isinstance(spec, CurvePumpSpec):
        return of_pump(spec, resolver.entry(PUMPS, spec.catalog_id, "source.pump"))
    if spec.efficiency_percent is None:
        resolver.assumed.append(engine.Notice("assumed_figure", "fraction", PUMP_EFFICIENCY, subject="pump_efficiency"))
    resolver.assumed.append(
        engine.Notice("assumed_figure", "fraction", spec.shut_off_percent / 100, subject="shut_off")
    )
    return of_pump(spec, None)


class Device(NamedTuple):
    """One row of the head unit. Its resistances are of all those side by side, and `dirt` is None if unknown."""

    spec: HeadUnitSpec
    name: str
    entry: FilterEntry | MeterEntry | ValveEntry | None
    resistance: float
    dirt: float | None

    @property
    def rated_head_m(self) -> float | None:
        return known_head(self.entry and self.entry.rated_pressure_kpa)


def resolved_device(spec: HeadUnitSpec, resolver: Resolver, place: str, greatest_flow: float) -> Device:
    entry = resolver.entry(DEVICE_KINDS[spec.kind], spec.catalog_id, place) if spec.catalog_id else None
    name = spec.name or (entry_name(entry, resolver.voice) if entry else resolver.voice.say(DEVICE_NAMES[spec.kind]))
    at_flow = spec.loss_kpa and (spec.flow_m3_per_h or 0) / math.sqrt(spec.loss_kpa / KPA_PER_UNIT["bar"])
    own = spec.kv_m3_per_h or at_flow
    clean, dirty = own or (entry and entry.clean_kv), spec.dirty_kv_m3_per_h or (entry and not own and entry.dirty_kv)
    resistance = resistance_of(clean and clean * spec.count)
    if not clean and spec.kind == "filter":
        resistance = CLEAN_FILTER_M / greatest_flow**2
        notice = engine.Notice("assumed_figure", "pump_head", CLEAN_FILTER_M, subject="filter_loss", place=name)
        resolver.assumed.append(notice)
    elif not clean:
        resolver.assumed.append(engine.Notice("assumed_figure", subject="device_loss", place=name))
    dirt = max(resistance_of(dirty * spec.count) - resistance, 0.0) if dirty else None
    return Device(spec, name, entry, resistance, dirt)


def dirt_of(devices: Sequence[Device], stand_in: float) -> float | None:
    """The resistance that dirt adds. The `stand_in` is counted once for all the filters that have no figure."""
    lacking = any(each.spec.kind == "filter" and each.dirt is None for each in devices)
    known = [each.dirt for each in devices if each.dirt is not None]
    return sum(known) + stand_in * lacking if known or lacking else None
