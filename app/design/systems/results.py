"""The answers about a system. Lists follow the request's order."""

from typing import Any, Literal

from pydantic import PrivateAttr

from app.base.schema import Result
from app.base.warnings import DesignWarning
from app.design.systems.blocks import NeedFrom
from app.design.systems.preparing import Prepared
from app.engine.systems.air import Reason
from app.engine.systems.bad_days import Trouble
from app.engine.systems.solution import ShiftSolution
from app.parts.block.summary import BlockSummary
from app.parts.criteria.verdicts import CriterionCheck
from app.parts.fertigation.specs import Injection
from app.views.working import Source


class SystemWarning(DesignWarning):
    """`outlet_count` also counts the pipes or valves that it is about, of which `place` is the worst."""

    place: str | None
    """The id of a node, a pipe or a valve."""
    shift: str | None


class SystemCheck(CriterionCheck):
    place: str | None
    shift: str | None


class SystemVerdict(Result):
    passes: bool
    binding_criterion: str | None
    message: str
    checks: list[SystemCheck]
    """Each criterion once, where it fails by most or has the least to spare."""
    caution: bool
    """It passes, but with a warning or with nothing to check, as the message says."""


class PumpDuty(Result):
    """Of all the pumps together. What cannot be known is null."""

    head_m: float
    speed_percent: float | None
    efficiency_percent: float | None
    shaft_power_kw: float | None
    input_power_kw: float | None
    is_power_a_bound: bool
    """The efficiency is unknown, so the motor's rating stands in for the shaft's power."""
    energy_kwh_per_m3: float | None
    energy_kwh_per_year: float | None
    npsh_available_m: float | None
    """Null for a submersible pump."""
    npsh_required_m: float | None


class ValveSurge(Result):
    """If all the flow on its way from the source stops with it."""

    pressure_kpa: float
    """The rise after a sudden stop."""
    critical_time_s: float
    """2L/a. A stop within this is sudden."""
    closing_time_s: float | None
    """The least that keeps those pipes within their ratings. 0 if any does, and null if none can be told."""


class ValveDuty(Result):
    id: str
    flow_m3_per_h: float
    inlet_pressure_kpa: float
    outlet_pressure_kpa: float
    state: Literal["open", "regulating", "starved", "no_flow"]
    needed_pressure_kpa: float | None
    need_from: NeedFrom | Literal["demand", "setting"] | None
    spare_pressure_kpa: float | None
    """What its inlet could lose before it is short."""
    passes: bool
    summary: BlockSummary | None
    """Null for a demand."""
    arrival_time_min: float | None
    """For fertiliser, from the head unit to the valve."""
    travel_time_min: float | None
    """And to its last emitter."""
    surge: ValveSurge


class HeadBudget(Result):
    """On the way to the weakest emitter of the valve that has least to spare.

    The parts add up to the pump's head and any hydrant's pressure. `lift_m` is below zero where the water falls.
    """

    valve: str
    lift_m: float
    suction_m: float
    head_unit_m: float
    mains_m: float
    valve_m: float
    regulator_m: float
    manifold_m: float
    lateral_m: float
    outlet_m: float


class NodeState(Result):
    id: str
    pressure_kpa: float
    head_m: float
    """The elevation of the grade line."""


class MainState(Result):
    id: str
    flow_m3_per_h: float
    max_velocity_m_per_s: float
    loss_m: float


class HeadAtFlow(Result):
    flow_m3_per_h: float
    head_m: float


class ShiftResult(Result):
    id: str
    flow_m3_per_h: float
    pump: PumpDuty | None
    head_unit_loss_kpa: float
    valves: list[ValveDuty]
    nodes: list[NodeState]
    pipes: list[MainState]
    head_budget: HeadBudget
    fertigation: Injection | None
    """For the request's dose. Null where the shift's area or travel time is unknown, as with a plain demand."""
    system_curve: list[HeadAtFlow] | None
    """The head that a pump must add for each flow. Null with `brief`, as is the pump's."""
    pump_curve: list[HeadAtFlow] | None


class MainSection(Result):
    """A stretch of one size. Distances are from the upstream node."""

    from_m: float
    to_m: float
    catalog_id: str | None
    name: str
    inner_diameter_mm: float
    max_velocity_m_per_s: float
    max_pressure_kpa: float
    """In any shift."""
    rest_pressure_kpa: float
    """With every valve shut, and any pump running."""
    rated_pressure_kpa: float | None
    wave_speed_m_per_s: float
    surge_kpa: float
    """If its fastest flow stops suddenly."""


class MainResult(Result):
    id: str
    upstream_node: str
    downstream_node: str
    sections: list[MainSection]


class AirValvePlace(Result):
    """At a node, or along a pipe from its upstream node."""

    reason: Reason
    node: str | None
    pipe: str | None
    distance_m: float | None


class StrickenValve(Result):
    id: str
    shift: str
    passes: bool
    outlet_pressure_kpa: float
    spare_pressure_kpa: float | None
    flow_percent: float | None
    """Of its flow on a usual day."""
    extra_valve: str | None


class BadDayResult(Result):
    trouble: Trouble
    passes: bool
    valves: list[StrickenValve]
    """Each once, in its worst shift. Those that fail first come first."""
    is_beyond_pump_curve: bool
    is_beyond_source: bool
    """Some shift then draws more than the source's greatest flow."""
    cavitates: bool


class SystemSummary(Result):
    max_flow_m3_per_h: float
    max_pump_head_m: float | None
    max_input_power_kw: float | None
    energy_kwh_per_year: float | None
    """Needs every shift's hours."""
    energy_cost_per_year: float | None
    """At the price in `design.economics`."""
    area_ha: float | None
    """Of the blocks."""
    outlet_count: int
    closing_time_s: float | None
    """The longest that any valve needs. Null if that of one cannot be told."""
    travel_time_min: float | None


class SystemResult(Result):
    verdict: SystemVerdict
    summary: SystemSummary
    warnings: list[SystemWarning]
    shifts: list[ShiftResult]
    pipes: list[MainResult]
    air_valves: list[AirValvePlace]
    bad_days: list[BadDayResult] | None
    """Null with `brief`. They do not change the verdict."""
    sources: list[Source]
    _prepared: Prepared = PrivateAttr()
    _solutions: list[ShiftSolution] = PrivateAttr()

    @property
    def prepared(self) -> Prepared:
        return self._prepared

    @property
    def solutions(self) -> list[ShiftSolution]:
        return self._solutions


class SystemCost(Result):
    basis: Literal["price", "material"]
    """With `material`, the pipes have no prices, and the plastic in their walls stood in, as a note says."""
    pipes: float | None
    """Of the mains that were sized, as laid. A stand-in with `material`, and then null if energy has no price."""
    plastic_litres: float | None
    energy_kwh_per_year: float | None
    per_year: float | None
    """The capital recovery factor × `pipes`, plus the energy. Null without `economics` or a price for it."""
    over_least_percent: float
    """No sizes at all, in whatever lengths, can cost less than this design by more than this."""


class DutyToAsk(Result):
    """What to ask of a supplier: every shift's point must be on or under the pump's curve."""

    flow_m3_per_h: float
    head_m: float
    shifts: list[HeadAtFlow]
    efficiency_percent: float
    """That which the power is worked out with."""
    shaft_power_kw: float
    npsh_available_m: float | None
    max_shut_off_head_m: float | None
    """What these mains' ratings allow, less the margin."""


class DriveOption(Result):
    energy_kwh_per_year: float | None
    per_year: float | None
    """Of the mains, the pumps where they have a price, and the energy. The drive's price and losses are not in it."""
    caution: bool
    request: dict[str, Any]
    """A body for `/systems/solve`, with the mains sized for this pump."""


class PumpOption(Result):
    catalog_id: str
    name: str
    count: int
    price: float | None
    """Of them all."""
    motor_kw: float | None
    is_power_a_bound: bool
    fixed_speed: DriveOption | None
    variable_speed: DriveOption | None
    drive_pays_below: float | None
    """The price up to which a drive saves money. Null where the power is only a bound."""


class SystemDesign(SystemResult):
    """The proposal, solved in full."""

    message: str
    cost: SystemCost
    request: dict[str, Any]
    """The proposal, as a body for `/systems/solve`."""
    duty: DutyToAsk | None
    pumps: list[PumpOption]
    """Those of the catalog that pass, the cheapest by the year first. Any with no price come last."""
    _own: list[SystemWarning] = PrivateAttr()

    @property
    def own_warnings(self) -> list[SystemWarning]:
        """Those that are about how it was designed."""
        return self._own
