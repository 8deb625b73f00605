"""How a request describes a soil."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from app import engine
from app.base.faults import REQUIRED, invalid
from app.base.languages import N_
from app.base.schema import WHOLE, Identifier, Schema
from app.base.units import CM_PER_H_PER_M_PER_S
from app.catalog.kinds.soils import AlphaPerCm, Conductivity, ShapeN, ThetaR, ThetaS

MAX_FLOW_LPH = 200.0
"""Of one outlet whose water is followed through a soil."""
Share = Annotated[float, Field(ge=0, le=100)]
PARAMETERS = "theta_r", "theta_s", "alpha_per_cm", "n"
TEXTURE = "sand_percent", "silt_percent", "clay_percent"


class SoilSpec(Schema):
    """One of: a catalog soil; van Genuchten's parameters with Ks; or sand, silt and clay."""

    catalog_id: Identifier | None = None
    theta_r: ThetaR | None = None
    theta_s: ThetaS | None = None
    alpha_per_cm: AlphaPerCm | None = None
    n: ShapeN | None = None
    sand_percent: Share | None = None
    silt_percent: Share | None = None
    clay_percent: Share | None = None
    bulk_density_kg_per_m3: Annotated[float, Field(ge=500, le=2000)] | None = None
    """Improves an estimate from texture."""
    rosetta_version: Annotated[Literal[1, 2, 3], WHOLE] = 1
    ks_cm_per_h: Conductivity | None = None
    """Replaces the catalog's or the estimate."""

    @model_validator(mode="after")
    def _is_one_soil(self) -> Self:
        ways = [("catalog_id",), (*TEXTURE, "bulk_density_kg_per_m3"), PARAMETERS]
        given = [next((name for name in way if getattr(self, name) is not None), way[0]) for way in ways]
        self.require_one(*given)
        needed = (
            () if self.catalog_id else TEXTURE if getattr(self, given[1]) is not None else (*PARAMETERS, "ks_cm_per_h")
        )
        for name in needed:
            if getattr(self, name) is None:
                raise invalid("missing", REQUIRED, name)
        if needed == TEXTURE and abs((total := sum(getattr(self, name) for name in TEXTURE)) - 100) > 1 + 1e-9:
            text = N_("Sand, silt and clay must sum to {limit}, not {value}.")
            raise invalid("texture_sum", text, "clay_percent", total, 100.0)
        if self.theta_r is not None and self.theta_s is not None and self.theta_r >= self.theta_s:
            raise invalid(
                "less_than", N_("θr must be below θs, {limit}, but is {value}."), "theta_r", self.theta_r, self.theta_s
            )
        return self

    def written_out(self) -> engine.Soil:
        """For a spec that gives its parameters, as a resolved one does."""
        return engine.Soil(
            theta_r=self.theta_r or 0,
            theta_s=self.theta_s or 0,
            alpha_per_m=100 * (self.alpha_per_cm or 0),
            n=self.n or 0,
            ks_m_per_s=(self.ks_cm_per_h or 0) / CM_PER_H_PER_M_PER_S,
        )

    def estimated(self) -> dict[str, float]:
        """The parameters that this spec's texture gives."""
        sand, silt, clay = (getattr(self, name) / 100 for name in TEXTURE)
        soil = engine.estimate_soil(sand, silt, clay, self.bulk_density_kg_per_m3, self.rosetta_version)
        figures = soil.theta_r, soil.theta_s, soil.alpha_per_m / 100, soil.n, soil.ks_m_per_s * CM_PER_H_PER_M_PER_S
        return dict(zip((*PARAMETERS, "ks_cm_per_h"), figures, strict=True))
