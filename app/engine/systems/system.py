"""What a system is made of. Everything is in SI."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from app.engine.compiled import Floats
from app.engine.pipes.friction import FrictionLaw, SmoothPipe
from app.engine.systems.draws import BlockDraw, Demand
from app.engine.systems.pump import LeastHead, Pump
from app.engine.systems.topology import Walk
from app.engine.water import GRAVITY


def resistance_of(kv_m3_per_h: float | None) -> float:
    """The r of a loss r·Q², for a device that loses (Q/Kv)² bar with Q in m³/h.

    >>> round(resistance_of(50) * (50 / 3600) ** 2 * GRAVITY)
    100
    """
    return 100 / GRAVITY * (3600 / kv_m3_per_h) ** 2 if kv_m3_per_h else 0.0


@dataclass(frozen=True, kw_only=True)
class Size:
    """A pipe as it is sold. `wave_speed_m_per_s` is that of a surge in it."""

    inner_diameter_m: float
    rated_head_m: float | None = None
    wave_speed_m_per_s: float = 400.0


@dataclass(frozen=True)
class Section:
    size: Size
    length_m: float


@dataclass(frozen=True, kw_only=True)
class Line:
    """`sections` run with the flow. Its fittings are `loss_k`, spread along it, and a share more of its friction."""

    sections: tuple[Section, ...]
    friction: FrictionLaw = field(default_factory=SmoothPipe)
    loss_k: float = 0.0
    fittings_share: float = 0.0

    @property
    def length_m(self) -> float:
        return sum(each.length_m for each in self.sections)


@dataclass(frozen=True, kw_only=True)
class Main(Line):
    """Its ends are indices of nodes, and the ground between them is straight."""

    id: str
    upstream: int
    downstream: int


@dataclass(frozen=True, kw_only=True)
class Valve:
    """With `set_head_m` it regulates. `needed_head_m` is what must be left after it, where that is known."""

    id: str
    node: int
    feeds: BlockDraw | Demand
    resistance: float = 0.0
    set_head_m: float | None = None
    needed_head_m: float | None = None

    def aim_m(self, margin: float) -> float | None:
        """What a source is to leave after it when it is wide open: its setting, or its need with a share more."""
        needs = self.needed_head_m if self.needed_head_m is not None else self.set_head_m
        return None if needs is None else max(needs * (1 + margin), needs, self.set_head_m or needs)


@dataclass(frozen=True, kw_only=True)
class Source:
    """`head_m` is the water's level, or a hydrant's pressure above the datum. `resistance` is the head unit's.

    A pump that follows the shifts gives the `margin` and `spare_head_m` besides what they need.
    `drawn_m3_per_s` leaves just after the head unit, as in a backwash.
    """

    node: int
    head_m: float
    pump: Pump | LeastHead | None = None
    suction: Line | None = None
    resistance: float = 0.0
    drawn_m3_per_s: float = 0.0
    margin: float = 0.0
    spare_head_m: float = 0.0


@dataclass(frozen=True)
class Shift:
    id: str
    valves: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class System:
    """`least_head_m` is wanted at every node but the source."""

    source: Source
    elevations_m: tuple[float, ...]
    mains: tuple[Main, ...]
    valves: tuple[Valve, ...]
    shifts: tuple[Shift, ...]
    viscosity_m2_per_s: float = 1.0034e-6
    least_head_m: float = 0.0

    @cached_property
    def walk(self) -> Walk[int]:
        return Walk(self.source.node, [(each.upstream, each.downstream) for each in self.mains])

    def carried(self, drawn: Floats) -> Floats:
        """From a row for each valve, the sum for each main of the valves beyond it."""
        beyond = np.zeros((len(self.elevations_m), *drawn.shape[1:]))
        np.add.at(beyond, [each.node for each in self.valves], drawn)
        for index in reversed(self.walk.order):
            beyond[self.mains[index].upstream] += beyond[self.mains[index].downstream]
        return beyond[[each.downstream for each in self.mains]]

    def along(self, by_main: Floats) -> Floats:
        """From a row for each main, the sum for each node of the mains that lead to it."""
        total = np.zeros((len(self.elevations_m), *by_main.shape[1:]))
        for index in self.walk.order:
            total[self.mains[index].downstream] = total[self.mains[index].upstream] + by_main[index]
        return total
