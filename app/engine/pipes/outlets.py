"""What a solved lateral and a solved block have in common. Everything is in SI."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from app.engine.compiled import Floats
from app.engine.emitters.law import OPENING_BAND_M
from app.engine.pipes.lateral import Lateral
from app.engine.pipes.network import Flows
from app.engine.statistics.uniformity import Uniformity, uniformity, variation

DRY_BELOW_M = OPENING_BAND_M / 100
"""An outlet with less head than this over its closing head counts as dry."""


class SolvedOutlets(ABC):
    """`head_m` and `flow_m3_per_s` have one value per outlet."""

    lateral: Lateral
    flows: Flows
    outlet_count: int
    inlet_head_m: float
    inlet_flow_m3_per_s: float
    head_m: Floats
    flow_m3_per_s: Floats

    @abstractmethod
    def at_outlets(self, by_node: Floats) -> Floats: ...

    @abstractmethod
    def place_of(self, outlet: int) -> tuple[float, int | None]:
        """An outlet's distance along its lateral and, in a block, its row counted from 1."""

    @abstractmethod
    def rating_margin(self) -> tuple[float, float, float] | None:
        """Head, rating and distance where a pipe comes nearest its rating. None if no rating is known."""

    @cached_property
    def uniformity(self) -> Uniformity:
        return uniformity(self.flow_m3_per_s, self.lateral.emitter.cv, self.lateral.emitters_per_plant)

    @cached_property
    def min_head_m(self) -> float:
        return float(self.head_m.min())

    @cached_property
    def max_head_m(self) -> float:
        return float(self.head_m.max())

    @cached_property
    def max_velocity_m_per_s(self) -> float:
        """In any pipe."""
        return float(self.flows.velocity.max())

    @cached_property
    def backpressure_m(self) -> Floats:
        if (soil := self.lateral.backpressure) is None or not len(self.flows.soil_resistance):
            return np.full(self.outlet_count, soil.head_m if soil else 0.0)
        return np.maximum(self.at_outlets(self.flows.soil_resistance) * self.flow_m3_per_s - soil.suction_m, 0.0)

    @cached_property
    def net_head_m(self) -> Floats:
        """The head across each emitter: its own less the backpressure."""
        return self.head_m - self.backpressure_m if self.lateral.backpressure else self.head_m

    @property
    def min_net_head_m(self) -> float:
        return float(self.net_head_m.min()) if self.lateral.backpressure else self.min_head_m

    @property
    def pressure_variation(self) -> float | None:
        return variation(self.min_head_m, self.max_head_m)

    @property
    def _dry_below_m(self) -> float:
        fixed = self.lateral.backpressure.head_m if self.lateral.backpressure else 0.0  # Philip's needs a flow
        return self.lateral.emitter.closing_head_m + fixed + DRY_BELOW_M

    @cached_property
    def is_dry(self) -> np.typing.NDArray[np.bool_]:
        return self.head_m < self._dry_below_m

    @property
    def dry_outlets(self) -> int:
        return int(np.count_nonzero(self.is_dry)) if self.min_head_m < self._dry_below_m else 0

    @property
    def application_rate_m_per_s(self) -> float | None:
        """Mean flow over the area that one outlet serves. Needs the spacing between laterals."""
        rows = self.lateral.lateral_spacing_m
        return None if rows is None else self.uniformity.mean / (self.lateral.spacing_m * rows)
