"""An emitter's local loss, from the head lost along a line whose emitters are sealed (Gomes 2009). All is in SI."""

from dataclasses import dataclass, field, replace

import numpy as np

from app.engine.compiled import Floats
from app.engine.emitters.local_loss import CONSTANT_K_ABOVE_REYNOLDS
from app.engine.findings import DesignError, Notice
from app.engine.pipes.friction import FrictionLaw, SmoothPipe, friction_gradient, friction_notices
from app.engine.statistics.fitting import LEAST_POINTS, Estimate, PowerFit, fit_power, fit_proportion, is_constant
from app.engine.water import GRAVITY, bore_area, kinematic_viscosity, reynolds_number

_POOR_R_SQUARED = 0.9
_USABLE_EXPONENTS = (1.0, 3.0)


@dataclass(frozen=True, kw_only=True)
class BarePipe:
    """The pipe without its emitters, and the water in it."""

    inner_diameter_m: float
    friction: FrictionLaw = field(default_factory=SmoothPipe)
    water_temperature_c: float = 20.0

    def velocity_head_m(self, flow_m3_per_s: float) -> float:
        return (flow_m3_per_s / bore_area(self.inner_diameter_m)) ** 2 / (2 * GRAVITY)

    def reynolds(self, flow_m3_per_s: float) -> float:
        return reynolds_number(flow_m3_per_s, self.inner_diameter_m, kinematic_viscosity(self.water_temperature_c))

    def gradient(self, flow_m3_per_s: float) -> float:
        viscosity = kinematic_viscosity(self.water_temperature_c)
        return friction_gradient(self.friction, flow_m3_per_s, self.inner_diameter_m, viscosity)

    def equivalent_length_m(self, k: float, flow_m3_per_s: float) -> float:
        """Le = K·D/f. It grows with the flow, as f falls."""
        return k * self.velocity_head_m(flow_m3_per_s) / self.gradient(flow_m3_per_s)

    def notices(self, flow_m3_per_s: float) -> list[Notice]:
        viscosity = kinematic_viscosity(self.water_temperature_c)
        return friction_notices(self.friction, flow_m3_per_s, self.inner_diameter_m, viscosity)


@dataclass(frozen=True, kw_only=True)
class SealedLine:
    """The stretch between the two pressure taps."""

    pipe: BarePipe
    length_m: float
    emitter_count: int

    def emitter_loss_m(self, flow_m3_per_s: float, head_loss_m: float, bare_loss_m: float | None = None) -> float:
        """h = (measured loss − bare-pipe friction)/N. The friction is worked out, unless it was measured too."""
        bare = self.pipe.gradient(flow_m3_per_s) * self.length_m if bare_loss_m is None else bare_loss_m
        return (head_loss_m - bare) / self.emitter_count


@dataclass(frozen=True)
class LocalLossFit:
    k: Estimate
    """The slope of h on V²/2g through the origin. Its interval covers the readings' scatter and nothing else."""
    r_squared: float | None
    k_if_bore_wider: float
    """K if the true bore is 1% wider than the one given."""
    power: PowerFit | None
    """h = a·Q^b, over the points whose h is above zero. None if they are too few."""
    notices: tuple[Notice, ...]


def fit_local_loss(
    line: SealedLine, flows_m3_per_s: Floats, head_losses_m: Floats, bare_losses_m: Floats | None = None
) -> LocalLossFit:
    """Each head loss is that of the whole sealed line at one flow."""
    flows, totals = np.asarray(flows_m3_per_s, dtype=float), np.asarray(head_losses_m, dtype=float)
    if len(flows) < LEAST_POINTS:
        raise DesignError("too_few_points", "number", len(flows), LEAST_POINTS)
    if is_constant(flows):
        raise DesignError("constant_pipe_flow", "number")
    if is_constant(totals, 1e-9):
        raise DesignError("constant_head_loss", "number")

    def heads_and_losses(of: SealedLine) -> tuple[Floats, Floats]:
        readings = zip(flows, totals, [None] * len(flows) if bare_losses_m is None else bare_losses_m, strict=True)
        losses = [of.emitter_loss_m(*reading) for reading in readings]
        return np.array([of.pipe.velocity_head_m(flow) for flow in flows]), np.array(losses)

    heads, losses = heads_and_losses(line)
    k, r_squared = fit_proportion(heads, losses)
    if k.value <= 0:
        raise DesignError("no_local_loss", "number")
    wider = replace(line, pipe=replace(line.pipe, inner_diameter_m=1.01 * line.pipe.inner_diameter_m))
    k_if_wider = fit_proportion(*heads_and_losses(wider))[0].value
    above = losses > 0
    power = None
    if above.sum() >= LEAST_POINTS and not is_constant(flows[above]):
        power = fit_power(flows[above], losses[above])

    notices = line.pipe.notices(float(flows.max()))
    if k.low <= 0 or (r_squared or 0) < _POOR_R_SQUARED:
        notices.append(Notice("poor_loss_fit"))
    if not above.all():
        notices.append(Notice("loss_below_friction", value=int((~above).sum())))
    if power and not _USABLE_EXPONENTS[0] <= power.slope <= _USABLE_EXPONENTS[1]:
        notices.append(Notice("loss_exponent_out_of_range", value=round(power.slope, 3)))
    if (reynolds := line.pipe.reynolds(float(flows.max()))) < CONSTANT_K_ABOVE_REYNOLDS:
        notices.append(Notice("slow_test", value=reynolds, limit=CONSTANT_K_ABOVE_REYNOLDS))
    return LocalLossFit(k, r_squared, k_if_wider, power, tuple(notices))
