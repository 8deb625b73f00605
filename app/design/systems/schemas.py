"""How a request describes a system."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from app.base.faults import invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Identifier, Pressure, Schema, Temperature
from app.catalog.kinds.devices import Kv
from app.catalog.schemas import Price, SoldLength
from app.design.systems.source_specs import (
    Elevation,
    FittingsK,
    Label,
    MainFlow,
    MainLength,
    MainPipeSpec,
    Margin,
    SourceSpec,
)
from app.engine.systems.topology import Walk
from app.parts.block.specs import BlockSpec
from app.parts.criteria.specs import CriteriaSpec
from app.parts.fertigation.specs import DoseSpec, RunHours
from app.parts.pipe.specs import DEFAULT_FRICTION, MAX_PIPE_CHANGES, FrictionSpec

MAX_PIPES, MAX_VALVES, MAX_SHIFTS, MAX_CANDIDATES = 1000, 500, 100, 200
MAX_RELIEF_M = 1000
Velocity = Annotated[float, Field(ge=0.1, le=10)]
Hours = Annotated[float, Field(ge=0, le=8784)]
_NO_NODE = N_("There is no node “{value}”.")


def _listable(text: str) -> str:
    if "," in text or ";" in text:
        raise invalid("separator", N_("A valve's name cannot have a comma or a semicolon, as shifts list them so."))
    return text


ValveName = Annotated[Label, AfterValidator(_listable)]


class NodeSpec(Schema):
    id: Label
    elevation_m: Elevation


class MainChangeSpec(Schema):
    from_m: MainLength
    """From `from_node`."""
    pipe: MainPipeSpec


class MainSpec(Schema):
    """Its ends may come in either order. The ground between them is taken as straight."""

    id: Label | None = None
    """Its two nodes, as in A-B, if left out."""
    from_node: Label
    to_node: Label
    length_m: MainLength
    pipe: MainPipeSpec | None = None
    """Left out, it is not sized yet, and the system does not pass."""
    pipe_changes: list[MainChangeSpec] = Field([], max_length=MAX_PIPE_CHANGES)
    friction: FrictionSpec | None = None
    """That of `mains` if left out."""
    minor_loss_k: FittingsK | None = None
    """Of its fittings, spread along it. `mains.fittings_percent` stands in if left out."""
    locked: bool = False
    """A design keeps its sizes."""

    @property
    def name(self) -> str:
        return self.id or f"{self.from_node}-{self.to_node}"

    @model_validator(mode="after")
    def _changes_are_along_it(self) -> Self:
        if self.pipe is None and (self.pipe_changes or self.locked):
            raise invalid("missing", N_("Choose the pipe that it starts with."), "pipe.catalog_id")
        ends = [*(each.from_m for each in self.pipe_changes), self.length_m]
        for index, (start, end) in enumerate(pairwise(ends)):
            if start >= end:
                text = N_("This pipe starts at {value}, which is not before the next one or the end, at {limit}.")
                raise invalid("not_increasing", text, f"pipe_changes.{index}.from_m", start, end)
        return self


class DemandSpec(Schema):
    flow_m3_per_h: MainFlow
    pressure_kpa: Pressure
    """What it needs after the valve."""


class NamedBlock(Schema):
    id: Label
    block: BlockSpec


class ValveSpec(Schema):
    """It feeds one of a `block`, the `block_id` of one in `blocks`, and a plain `demand`."""

    id: ValveName
    node: Label
    """A block's inlet is at its elevation."""
    block_id: Label | None = None
    block: BlockSpec | None = None
    demand: DemandSpec | None = None
    catalog_id: Identifier | None = None
    kv_m3_per_h: Kv | None = None
    """Wide open. With neither this nor a catalog entry, it loses nothing."""
    set_pressure_kpa: Pressure | None = None
    """Makes it a regulator."""

    @model_validator(mode="after")
    def _feeds_one_thing(self) -> Self:
        given = [name for name in ("block_id", "block", "demand") if getattr(self, name)]
        if len(given) != 1:
            text = N_("A valve feeds either a block or a demand. Give one of them.")
            raise invalid("conflict" if given else "missing_one_of", text, given[-1] if given else "block_id")
        return self


class ShiftSpec(Schema):
    id: Label
    valves: list[Label] = Field(min_length=1, max_length=MAX_VALVES)
    hours_per_year: Hours | None = None


class MainsSpec(Schema):
    friction: FrictionSpec = DEFAULT_FRICTION
    fittings_percent: Annotated[float, Field(ge=0, le=100)] = 10
    """Added to the friction of a pipe that has no `minor_loss_k`."""
    max_velocity_m_per_s: Velocity = 2
    """Faster flow earns a warning."""
    min_pressure_kpa: Pressure = 20
    """Wanted at every node but the source."""
    closing_time_s: Annotated[float, Field(ge=0, le=3600)] | None = None
    """How long the valves take to stop the flow."""
    air_valve_spacing_m: Annotated[float, Field(ge=50, le=5000)] = 500


class BadDaysSpec(Schema):
    dirt_head_m: Annotated[float, Field(ge=0, le=50)] = 5
    """What dirt adds to the filters' loss at the greatest flow, where no figure of their own tells."""
    backwash_percent: Annotated[float, Field(ge=0, le=200)] = 30
    """Of the shift's flow, drawn besides it."""
    water_drop_m: Annotated[float, Field(ge=0, le=200)] = 2
    wear_percent: Annotated[float, Field(ge=0, le=50)] = 10
    """Of the pump's head."""


class CandidateSpec(MainPipeSpec):
    price_per_m: Price | None = None
    stock_length_m: SoldLength | None = None


class EconomicsSpec(Schema):
    interest_percent: Annotated[float, Field(ge=0, le=100)] = 8
    years: Annotated[float, Field(ge=1, le=100)] = 15
    energy_price_per_kwh: Annotated[float, Field(ge=0, le=1e6)] | None = None


class SystemDesignSpec(Schema):
    pipe_standard: Identifier | None = None
    """Propose catalog pipes of this standard. The cheapest one standard if left out."""
    candidates: Annotated[list[CandidateSpec], Field(min_length=1, max_length=MAX_CANDIDATES)] | None = None
    """Sizes of your own, in place of the catalog's."""
    max_velocity_m_per_s: Velocity | None = None
    """That of `mains` if left out, as is the least pressure."""
    min_pressure_kpa: Pressure | None = None
    margin_percent: Margin = 10
    """Raises needed pressures and lowers ratings."""
    economics: EconomicsSpec | None = None
    """Without it, the pipes' price alone is made least."""
    hours_per_year: Hours | None = None
    """For each shift that has none."""
    regroup: bool = False
    """Group the valves anew. They also are if `shifts` is empty, or `shift_count` is given."""
    shift_count: Annotated[int, Field(ge=1, le=MAX_SHIFTS), WHOLE] | None = None
    """If left out, the fewest that the source's flow allows or, with no such limit, as many as there are."""
    keep_settings: bool = False
    """Leave regulators as they are set, and open valves open. Otherwise each block gets one, set to its need."""
    keep_devices: bool | None = None
    """Choose no valve or filter from the catalog. If left out, it is true with `candidates`."""
    max_valve_loss_kpa: Annotated[float, Field(ge=1, le=500)] = 50
    allow_for_dirt: bool = False
    """Keep enough head in hand for a dirty filter."""
    skip_pumps: bool = False
    """Rank none of the catalog's pumps."""


class SystemDoseSpec(DoseSpec):
    run_time_h: RunHours
    """Of one shift."""


class SystemRequest(Schema):
    """The pipes must form one tree from the source's node. Elevations share one datum."""

    source: SourceSpec
    nodes: list[NodeSpec] = Field(min_length=1, max_length=MAX_PIPES + 1)
    pipes: list[MainSpec] = Field([], max_length=MAX_PIPES)
    blocks: list[NamedBlock] = Field([], max_length=MAX_VALVES)
    """Blocks that valves name, so that like ones need be given only once."""
    valves: list[ValveSpec] = Field(min_length=1, max_length=MAX_VALVES)
    shifts: list[ShiftSpec] = Field([], max_length=MAX_SHIFTS)
    """If there are none, every valve is open at once."""
    criteria: CriteriaSpec = CriteriaSpec()
    """For each block that has none of its own."""
    mains: MainsSpec = MainsSpec()
    water_temperature_c: Temperature = 20
    """In the mains and at the pump. A block has its own."""
    bad_days: BadDaysSpec = BadDaysSpec()
    fertigation: SystemDoseSpec | None = None
    design: SystemDesignSpec = SystemDesignSpec()
    """For `/systems/design`."""

    @property
    def walk(self) -> Walk[str]:
        return Walk(self.source.node, [(each.from_node, each.to_node) for each in self.pipes])

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        for name, rows in (
            ("nodes", self.nodes),
            ("blocks", self.blocks),
            ("valves", self.valves),
            ("shifts", self.shifts),
        ):
            require_unique(name, [each.id for each in rows])
        self._check_tree()
        require_unique("pipes", [each.name for each in self.pipes])
        self._check_valves()
        self._check_shifts()
        return self

    def _check_tree(self) -> None:
        levels = {each.id: each.elevation_m for each in self.nodes}
        if self.source.node not in levels:
            raise invalid("unknown_node", _NO_NODE, "source.node", self.source.node)
        for index, pipe in enumerate(self.pipes):
            for end in "from_node", "to_node":
                if getattr(pipe, end) not in levels:
                    raise invalid("unknown_node", _NO_NODE, f"pipes.{index}.{end}", getattr(pipe, end))
            if abs(levels[pipe.from_node] - levels[pipe.to_node]) > pipe.length_m * (1 + 1e-6):
                text = N_("It is {value} long, but its ends are {limit} apart in height. Check their elevations.")
                rise = abs(levels[pipe.from_node] - levels[pipe.to_node])
                raise invalid("too_steep", text, f"pipes.{index}.length_m", pipe.length_m, rise)
        if (walk := self.walk).loop:
            text = N_("These pipes form a loop: {value}. Remove one, as the mains must be a tree.")
            raise invalid("loop", text, f"pipes.{walk.loop[-1]}", _listed(self.pipes[at].name for at in walk.loop))
        if apart := [at for at, each in enumerate(self.nodes) if each.id not in walk.feeder]:
            text = N_("No pipe leads from the source to: {value}.")
            raise invalid("unreached_node", text, f"nodes.{apart[0]}", _listed(self.nodes[at].id for at in apart))
        level = self.source.water_level_m
        heights = [*levels.values(), *([] if level is None else [level])]
        if max(heights) - min(heights) > MAX_RELIEF_M:
            text = N_("The elevations and the water's level are over a kilometre apart. Give them all from one datum.")
            raise invalid("too_much_relief", text, "nodes")

    def _check_valves(self) -> None:
        nodes, blocks = {each.id for each in self.nodes}, {each.id for each in self.blocks}
        for index, valve in enumerate(self.valves):
            if valve.node not in nodes:
                raise invalid("unknown_node", _NO_NODE, f"valves.{index}.node", valve.node)
            if valve.block_id is not None and valve.block_id not in blocks:
                raise invalid(
                    "unknown_block", N_("There is no block “{value}”."), f"valves.{index}.block_id", valve.block_id
                )

    def _check_shifts(self) -> None:
        valves = {each.id for each in self.valves}
        for index, shift in enumerate(self.shifts):
            for name, count in Counter(shift.valves).items():
                if name not in valves:
                    raise invalid("unknown_valve", N_("There is no valve “{value}”."), f"shifts.{index}.valves", name)
                if count > 1:
                    raise invalid("repeated_id", N_("“{value}” is here twice."), f"shifts.{index}.valves", name)
        running = {name for each in self.shifts for name in each.valves}
        if self.shifts and (idle := [each.id for each in self.valves if each.id not in running]):
            raise invalid("valve_in_no_shift", N_("These valves are in no shift: {value}."), "shifts", _listed(idle))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names)


def require_unique(table: str, names: Sequence[str], key: str = "id") -> None:
    seen = set()
    for index, name in enumerate(names):
        if name in seen:
            raise invalid("repeated_id", N_("“{value}” is here twice."), f"{table}.{index}.{key}", name)
        seen.add(name)
