"""How a request gives its criteria, and the engine's object for them."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from app import engine
from app.base.faults import RANGE_IN_ORDER, invalid
from app.base.languages import N_
from app.base.schema import Percent, Pressure, Schema
from app.base.units import known_head, scaled

NEEDS_A_CRITERION = N_("Give at least one criterion.")


class CriteriaSpec(Schema):
    """Any mix. Whatever is chosen, a design with a dry outlet does not pass."""

    max_flow_variation_percent: Percent | None = None
    max_pressure_variation_percent: Percent | None = None
    min_pressure_kpa: Pressure | None = None
    max_pressure_kpa: Pressure | None = None
    min_eu_percent: Percent | None = None
    min_cuc_percent: Percent | None = None
    max_flow_cv_percent: Percent | None = None
    """Hydraulic and manufacturing CV together."""
    within_ratings: bool = False
    """Also keep within the emitter's working range and the pipes' ratings, where those are known."""
    max_velocity_m_per_s: Annotated[float, Field(ge=0.1, le=10)] | None = None
    """In any pipe: a lateral, or a block's manifold."""

    @property
    def is_empty(self) -> bool:
        return not self.model_dump(exclude_defaults=True)

    @model_validator(mode="after")
    def _range_is_in_order(self) -> Self:
        least, most = self.min_pressure_kpa, self.max_pressure_kpa
        if least is not None and most is not None and least > most:
            raise invalid("less_than_equal", RANGE_IN_ORDER, "min_pressure_kpa", least, most)
        return self


def engine_criteria(spec: CriteriaSpec) -> engine.Criteria:
    return engine.Criteria(
        max_flow_variation=scaled(spec.max_flow_variation_percent, 0.01),
        max_pressure_variation=scaled(spec.max_pressure_variation_percent, 0.01),
        min_head_m=known_head(spec.min_pressure_kpa),
        max_head_m=known_head(spec.max_pressure_kpa),
        min_eu=scaled(spec.min_eu_percent, 0.01),
        min_cuc=scaled(spec.min_cuc_percent, 0.01),
        max_flow_cv=scaled(spec.max_flow_cv_percent, 0.01),
        within_ratings=spec.within_ratings,
        max_velocity_m_per_s=spec.max_velocity_m_per_s,
    )


def judged_by(spec: CriteriaSpec) -> engine.Criteria | None:
    """None where there is to be no verdict."""
    return None if spec.is_empty else engine_criteria(spec)
