"""The hand method for a pipe with equal, equally spaced outlets (lecture notes). Everything is in SI."""

import math
from dataclasses import dataclass, field

from scipy.optimize import brentq

from app.engine.findings import DesignError, Notice
from app.engine.pipes.friction import (
    TURBULENT_ABOVE,
    Flamant,
    FrictionLaw,
    HazenWilliams,
    SmoothPipe,
    friction_gradient,
    friction_notices,
)
from app.engine.water import kinematic_viscosity, reynolds_number

_BORES_M = (1e-3, 5.0)


def christiansen_factor(outlet_count: int, flow_exponent: float) -> float:
    """F = 1/(m + 1) + 1/(2N) + √(m − 1)/(6N²), and 1 for a single outlet.

    >>> round(christiansen_factor(15, 1.852), 3)
    0.385
    """
    if outlet_count == 1:
        return 1.0
    return 1 / (flow_exponent + 1) + 1 / (2 * outlet_count) + math.sqrt(flow_exponent - 1) / (6 * outlet_count**2)


def scaloppi_factor(factor: float, outlet_count: int, first_ratio: float) -> float:
    """Fa = (N·F + x − 1)/(N + x − 1), where x is the first outlet's distance over the spacing.

    >>> round(scaloppi_factor(0.384, 15, 0.5), 3)
    0.363
    """
    return 1.0 if outlet_count == 1 else (outlet_count * factor + first_ratio - 1) / (outlet_count + first_ratio - 1)


def applied_depth(flow_m3_per_s: float, duration_s: float, area_m2: float, efficiency: float = 1.0) -> float:
    """Depth of water, m, that one outlet stores in the area that it serves.

    >>> round(1000 * applied_depth(0.54 / 3.6e6, 4 * 3600, 0.4 * 1.8, 0.95), 2)
    2.85
    """
    return flow_m3_per_s * duration_s / area_m2 * efficiency


@dataclass(frozen=True, kw_only=True)
class HandLateral:
    """A lateral as the hand method sees it: every outlet gives the same flow, and emitters lose no head."""

    outlet_count: int
    outlet_flow_m3_per_s: float
    spacing_m: float
    first_outlet_m: float
    riser_m: float = 0.0
    slope: float = 0.0
    friction: FrictionLaw = field(default_factory=SmoothPipe)
    water_temperature_c: float = 20.0

    @property
    def length_m(self) -> float:
        return self.first_outlet_m + (self.outlet_count - 1) * self.spacing_m

    @property
    def inlet_flow_m3_per_s(self) -> float:
        return self.outlet_count * self.outlet_flow_m3_per_s

    @property
    def rise_m(self) -> float:
        return self.slope * self.length_m

    @property
    def factor(self) -> float:
        return christiansen_factor(self.outlet_count, self.friction.flow_exponent)

    @property
    def adjusted_factor(self) -> float:
        return scaloppi_factor(self.factor, self.outlet_count, self.first_outlet_m / self.spacing_m)

    def gradient(self, diameter_m: float) -> float:
        """J at the inlet flow."""
        viscosity = kinematic_viscosity(self.water_temperature_c)
        return friction_gradient(self.friction, self.inlet_flow_m3_per_s, diameter_m, viscosity)

    def head_loss_m(self, diameter_m: float) -> float:
        """Fa·J·L."""
        return self.adjusted_factor * self.gradient(diameter_m) * self.length_m

    def allowed_loss_m(self, service_head_m: float, max_variation: float) -> float:
        """Allowed variation × service head − ΔZ."""
        return max_variation * service_head_m - self.rise_m

    def min_diameter_m(self, allowed_loss_m: float) -> float:
        """The bore that loses just the allowed head, and never less than 1 mm."""
        if allowed_loss_m <= 0 or self.head_loss_m(_BORES_M[1]) >= allowed_loss_m:
            raise DesignError("no_loss_allowed", "length", allowed_loss_m, 0.0)
        if self.head_loss_m(_BORES_M[0]) <= allowed_loss_m:
            return _BORES_M[0]
        return brentq(lambda bore: self.head_loss_m(bore) - allowed_loss_m, *_BORES_M, xtol=1e-12)

    def inlet_head_m(self, diameter_m: float, service_head_m: float) -> float:
        """Service head + ¾·loss + riser + ΔZ/2."""
        return service_head_m + 0.75 * self.head_loss_m(diameter_m) + self.riser_m + self.rise_m / 2

    def notices(self, diameter_m: float) -> list[Notice]:
        state = self.inlet_flow_m3_per_s, diameter_m, kinematic_viscosity(self.water_temperature_c)
        reynolds = reynolds_number(*state)
        if reynolds < TURBULENT_ABOVE and not isinstance(self.friction, HazenWilliams | Flamant):
            return [Notice("formula_out_of_range", value=reynolds, limit=TURBULENT_ABOVE, subject="christiansen")]
        return friction_notices(self.friction, *state)
