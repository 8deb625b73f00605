"""The inputs of the criteria."""

from app.base import units as U
from app.base.languages import N_
from app.web.fields import Checkbox, Number
from app.web.forms import Section

FLOW_VARIATION = Number(
    "criteria.max_flow_variation_percent", N_("Flow variation, at most"), N_("10% is usual for drip."), U.PERCENT
)
MORE_CRITERIA = Section(
    N_("More criteria"),
    Checkbox("criteria.within_ratings", N_("Keep within the emitter's working range and the pipe's rating"), wide=True),
    Number(
        "criteria.max_pressure_variation_percent",
        N_("Pressure variation, at most"),
        N_("20% is usual for sprinklers."),
        U.PERCENT,
    ),
    Number(
        "criteria.max_flow_cv_percent", N_("Total CV of flow, at most"), N_("Hydraulic and manufacturing."), U.PERCENT
    ),
    Number("criteria.min_pressure_kpa", N_("Least pressure"), N_("At any outlet."), U.PRESSURE),
    Number("criteria.max_pressure_kpa", N_("Greatest pressure"), N_("At any outlet."), U.PRESSURE),
    Number("criteria.min_eu_percent", N_("EU, at least"), N_("Emission uniformity."), U.PERCENT),
    Number("criteria.min_cuc_percent", N_("CUC, at least"), N_("Christiansen uniformity."), U.PERCENT),
    Number("criteria.max_velocity_m_per_s", N_("Velocity, at most"), N_("In any pipe."), U.VELOCITY),
)
