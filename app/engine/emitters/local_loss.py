"""The head lost where water squeezes past an emitter (Gomes 2009). Everything is in SI."""

from dataclasses import dataclass
from typing import Literal

from app.engine.findings import Notice

COAXIAL_AREA_RATIOS = (0.53, 0.93)
CONSTANT_K_ABOVE_REYNOLDS = 10_000.0


@dataclass(frozen=True)
class LossCoefficient:
    """h = K·V²/2g, with V just upstream of the emitter. The same as an equivalent length of K·D/f."""

    k: float


@dataclass(frozen=True)
class Obstruction:
    """K from r, the free area at the emitter over the pipe's area."""

    mounting: Literal["online", "coaxial"]
    area_ratio: float

    @property
    def k(self) -> float:
        """On-line barbs: K = 1.68·(1/r − 1)^1.29 (Bagarello et al. 1997, as given by Gomes 2009).

        Coaxial emitters, r from 0.53 to 0.93: K = 1.417·IO^0.610 with IO = (1/r − 1)². These two figures are
        recovered from Gomes's results, as his own fit is printed only in a figure.

        >>> round(Obstruction("online", 0.5).k, 2)
        1.68
        """
        blocked = 1 / self.area_ratio - 1
        return float(1.68 * blocked**1.29 if self.mounting == "online" else 1.417 * (blocked**2) ** 0.610)


@dataclass(frozen=True)
class EquivalentLength:
    """Each emitter loses as much as this length of bare pipe."""

    length_m: float


@dataclass(frozen=True)
class PowerLoss:
    """h = a·Q^b, as fitted to a sealed-line test, with Q the pipe's flow in m³/s and b at least 1."""

    a: float
    b: float


LocalLoss = LossCoefficient | Obstruction | EquivalentLength | PowerLoss


def loss_coefficient(loss: LocalLoss | None) -> float:
    """K of the models that have one, and zero for the rest."""
    return loss.k if isinstance(loss, LossCoefficient | Obstruction) else 0.0


def local_loss_notices(loss: LocalLoss | None, inlet_reynolds: float) -> list[Notice]:
    """Warn where a model is used beyond its tests, or rests on recovered figures."""
    notices = []
    if isinstance(loss, Obstruction) and loss.mounting == "coaxial":
        notices.append(Notice("assumed_figure", value=loss.k, subject="coaxial_fit"))
        nearest = min(max(loss.area_ratio, COAXIAL_AREA_RATIOS[0]), COAXIAL_AREA_RATIOS[1])
        if nearest != loss.area_ratio:
            notices.append(Notice("formula_out_of_range", value=loss.area_ratio, limit=nearest, subject="area_ratio"))
    if loss_coefficient(loss) > 0 and 0 < inlet_reynolds < CONSTANT_K_ABOVE_REYNOLDS:
        notices.append(
            Notice("formula_out_of_range", value=inlet_reynolds, limit=CONSTANT_K_ABOVE_REYNOLDS, subject="constant_k")
        )
    return notices
