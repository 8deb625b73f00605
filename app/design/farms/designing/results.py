"""What a search for a design answers. Its words are in the language of the request that started it."""

from typing import Any, Literal

from app.base.schema import Result
from app.design.farms.results import FarmVerdict

Aim = Literal["own", "build", "uniform", "energy", "dripline", "remedy"]
Cause = Literal["water", "hours", "steep", "criteria", "head", "pump", "pipe", "route", "rows", "locks", "other"]


class DesignCost(Result):
    """Of manifolds, mains, valves and energy. The pump and the head unit are not in it.

    A figure is null where a price that it needs is unknown.
    """

    pipes: float | None
    """With their laying, where that has a price."""
    valves: float | None
    dripline: float | None
    """Only where driplines are compared and every one has a price. It is then in the totals."""
    to_build: float | None
    energy_per_year: float | None
    per_year: float | None
    """The price to build, paid off over its life, and the energy."""


class DesignFigures(Result):
    block_count: int
    valve_place_count: int
    """Valves that stand together count once."""
    shift_count: int
    hours_per_day: float
    manifolds_m: float
    mains_m: float
    size_count: int
    """Diameters of manifolds and mains."""
    plastic_litres: float | None
    """In those pipes' walls, where these are known."""
    longest_lateral_m: float
    flow_m3_per_h: float
    """The greatest of any shift, as are the pump's figures."""
    least_flow_m3_per_h: float
    pump_head_m: float | None
    pump_power_kw: float | None
    energy_kwh_per_year: float | None
    is_power_a_bound: bool
    """The pump's efficiency is unknown, so its motor's rating stands in. The energy is then at most this."""
    du_percent: float
    """Over the whole farm, as in its summary."""
    flow_variation_percent: float
    """Of the worst block."""
    watered_percent: float


class FittingPump(Result):
    """A pump of the catalog with which the design passes as it is."""

    name: str
    pump: dict[str, Any]
    """For the farm's `source.pump`."""
    price: float | None
    energy_kwh_per_year: float | None
    is_power_a_bound: bool
    caution: bool


class Alternative(Result):
    """A design that has passed the full solver."""

    aim: Aim
    title: str
    changes: dict[str, Any]
    """The members of the request that it replaces, each whole: `blocks` and `mains`, and any other that differs."""
    verdict: FarmVerdict
    cost: DesignCost
    figures: DesignFigures
    pumps: list[FittingPump]
    """Where the pump is yet to be chosen, the best first."""
    notes: list[str]
    """What was chosen beyond the layout, such as the rows' bearing or a submersible pump."""


class DesignObstacle(Result):
    """Why no design passes."""

    cause: Cause
    message: str
    """The cause, and the smallest change that was found to do."""
    dripline: int | None
    """Its index, where driplines are compared."""
    field: str | None
    """The input to change, as a dotted path."""
    value: float | None
    """What it must become."""
    remedy: Alternative | None
    """A design that passes with that change, which is among its `changes`."""


class FarmDesign(Result):
    farm: dict[str, Any] | None
    """The request with the first alternative's changes, as `/farms/solve` takes it. Null if nothing passes."""
    alternatives: list[Alternative]
    """Up to three, the cheapest to own first."""
    obstacles: list[DesignObstacle]
    notes: list[str]
    """What stood in for prices and figures that are not given."""


class DesignProgress(Result):
    stage: str
    """What is being done, in words."""
    best: Alternative | None
    """So far."""
