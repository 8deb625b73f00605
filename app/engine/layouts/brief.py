"""What a search is given, and what it draws."""

from dataclasses import dataclass
from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from app.engine.blocks.drawn import Drawn, Path
from app.engine.compiled import Floats
from app.engine.farms.manifolds import Choice, Sizes
from app.engine.farms.rows import Rows
from app.engine.farms.surface import Land
from app.engine.pipes.criteria import Criteria
from app.engine.pipes.friction import FrictionLaw
from app.engine.pipes.lateral import Lateral
from app.engine.systems.pump import LeastHead, Pump
from app.engine.water import GRAVITY

Bores = tuple[tuple[float, float], ...]
"""From each distance along a path on."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Planting:
    """A field, with its `rows` at each bearing that it may have. `floor_m` is what its lowest emitter needs.

    A manifold may lie up to `slack_m` beyond a row's end, and feeds one that ends within `lead_m`.
    """

    shape: BaseGeometry
    rows: tuple[Rows, ...]
    lateral: Lateral
    laterals_per_row: int
    need_m_per_day: float
    criteria: Criteria
    floor_m: float
    mean_flow: float | None = None
    slack_m: float = 0.0
    lead_m: float = 5.0


class ValveChoice(NamedTuple):
    resistance: float
    most_flow: float
    cost: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Supply:
    """`head_m` is the water's, less any that is kept in hand. The losses before the mains are r·Q².

    `efficiency` is the pump's where it has no curve of that. `most_flow` is the lesser of the water's and the pump's.
    """

    place: Floats
    level_m: float
    head_m: float
    resistance: float
    pump: Pump | LeastHead | None
    efficiency: float
    motor_efficiency: float
    most_flow: float
    hours: float


@dataclass(frozen=True, eq=False, kw_only=True)
class KeptBlock:
    """As it is `drawn` now. Whatever else is given is kept too: `reach_m` is to its right and its left."""

    field: int
    drawn: Drawn
    keeps_manifold: bool
    valve: Floats | None
    reach_m: tuple[float, float]
    bores: Bores = ()
    set_head_m: float | None = None
    shift: int | None = None


class KeptMain(NamedTuple):
    path: Path
    bores: Bores = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Brief:
    """`families` tells, for each of the `pipes`, which are classes of one size. `per_kwh` is of a kWh each day.

    `across_rows` is the share that a main costs more where it crosses them.
    """

    plantings: tuple[Planting, ...]
    land: Land
    barred: BaseGeometry
    supply: Supply
    pipes: tuple[Choice, ...]
    families: tuple[float, ...]
    valves: tuple[ValveChoice, ...]
    friction: FrictionLaw
    per_kwh: float
    max_velocity_m_per_s: float
    least_head_m: float = 0.0
    margin: float = 0.0
    fittings: float = 0.0
    across_rows: float = 0.5
    kept_blocks: tuple[KeptBlock, ...] = ()
    kept_mains: tuple[KeptMain, ...] = ()

    def head_price(self, weight: float) -> float:
        """Of a metre of head, on a cubic metre a second for an hour each day, with energy so weighed."""
        return GRAVITY * self.per_kwh * weight / self.supply.efficiency / self.supply.motor_efficiency


@dataclass(frozen=True, kw_only=True)
class Wish:
    """What a search leans to. `energy` weighs that against what is built, and `evenness` is the share of the criteria's
    spread that may be used.

    The rest is what is kept in hand, as estimates may be out: shares of limits, and a head.
    """

    energy: float = 1.0
    evenness: float = 1.0
    window: float = 0.98
    flow: float = 0.997
    hours: float = 1.0
    velocity: float = 1.0
    head_m: float = 0.1


class DraftBlock(NamedTuple):
    """`kept` is its index among the kept blocks, if it is one. `sizes` index the brief's pipes."""

    field: int
    manifold: Floats
    valve: Floats
    reach_m: tuple[float, float]
    shift: int
    sizes: Sizes
    valve_choice: int
    kept: int | None


class Draft(NamedTuple):
    """By field, the index of its rows and the mean flow that its emitters are to be set for, if any.

    `mains` are the new ones, unsized, from the source outward, and `families` the sizes to choose theirs from.
    """

    rows: list[int]
    mean_flows: list[float | None]
    blocks: list[DraftBlock]
    mains: list[Floats]
    families: frozenset[float]
