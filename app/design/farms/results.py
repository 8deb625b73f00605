"""The answers about a farm. Lists follow the request's order, and places are in its coordinates."""

from typing import Any, Literal

from app.base.schema import Result
from app.design.systems.results import (
    AirValvePlace,
    BadDayResult,
    MainResult,
    ShiftResult,
    SystemSummary,
    SystemVerdict,
    SystemWarning,
)
from app.parts.block.summary import BlockSummary
from app.views.working import Source

Place = list[float]


class FarmWarning(SystemWarning):
    position: Place | None
    """Where on the map it is worst."""


class FarmVerdict(SystemVerdict):
    position: Place | None
    """Of what fails."""


class FieldResult(Result):
    name: str
    area_ha: float
    """Within its outline, less its holes and the ground that is kept out."""
    row_bearing_deg: float
    row_count: int
    row_length_m: float
    unfed_length_m: float
    """Of the rows that no manifold feeds."""
    plant_count: int | None
    """The rows' length over the plant spacing. Null without that spacing, as are the next two."""
    emitters_per_plant: float | None
    gross_l_per_plant_per_day: float | None
    """At the field's gross need."""


class LaidSection(Result):
    """A stretch of one size. Distances are along the path, on the map."""

    from_m: float
    to_m: float
    catalog_id: str | None
    name: str
    label: str
    """Its size in brief, for a map."""
    inner_diameter_mm: float


class WorstEmitter(Result):
    block: str
    position: Place
    pressure_kpa: float
    flow_lph: float


class FarmBlockResult(Result):
    id: str
    field: str | None
    state: Literal["solved", "unreached", "no_rows"]
    """One that no main reaches is solved alone, at the pressure that it needs, and counts in no total."""
    valve: Place
    elevation_m: float
    """Of the valve."""
    shift: int | None
    is_shift_given_for_you: bool
    set_pressure_kpa: float | None
    valve_catalog_id: str | None
    """As given, or as chosen for you."""
    run_time_h: float | None
    """A day, to apply its field's gross need on average."""
    passes: bool
    summary: BlockSummary | None
    """Its rows count from 1 at the manifold's start."""
    lowest: WorstEmitter | None
    """By pressure, as is the highest."""
    highest: WorstEmitter | None
    manifold_length_m: float
    sections: list[LaidSection]
    is_sized_for_you: bool


class FarmMainResult(Result):
    id: str
    length_m: float
    """On the map."""
    sections: list[LaidSection]
    """Only where water from the source reaches."""
    is_sized_for_you: bool


class FarmShift(ShiftResult):
    run_time_h: float | None
    """A day: that of its longest block."""


class FarmNode(Result):
    """Of the system that the farm compiles to."""

    id: str
    position: Place
    elevation_m: float


class DepthUniformity(Result):
    """Of each emitter's depth as a share of its field's need, by area, with each block run for its own time.

    It is the hydraulic uniformity, with no manufacturing variation, over the blocks that water reaches.
    """

    cuc_percent: float
    du_percent: float
    min_percent: float
    max_percent: float


class FarmSummary(Result):
    area_ha: float
    """Of the fields."""
    watered_percent: float
    """Of the rows' length, fed by a block that a main reaches."""
    outlet_count: int
    """In all the blocks, reached or not."""
    hours_per_day: float | None
    """That the shifts take together."""
    depth: DepthUniformity | None
    system: SystemSummary | None
    """Null until a main reaches a valve."""


class FarmResult(Result):
    verdict: FarmVerdict
    summary: FarmSummary
    warnings: list[FarmWarning]
    fields: list[FieldResult]
    blocks: list[FarmBlockResult]
    mains: list[FarmMainResult]
    shifts: list[FarmShift]
    """As a system's, in the order of their numbers, which are their ids."""
    nodes: list[FarmNode]
    """The source's comes first."""
    pipes: list[MainResult]
    """The mains from node to node."""
    air_valves: list[AirValvePlace]
    bad_days: list[BadDayResult] | None
    """Null unless `full`. They do not change the verdict."""
    sources: list[Source]
    _solved: Any = None
    """The `SolvedFarm`, for whatever is drawn from it."""
