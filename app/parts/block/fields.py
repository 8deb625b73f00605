"""Blocks as the rows of a table, each with its commonest figures in view."""

from app.base import units as U
from app.base.languages import N_
from app.parts.block.forms import BLOCK_FORM
from app.web.fields import OWN_FIGURES, Choice, Field, Number
from app.web.records import Pick, Records

_AT = "block"
BLOCKS = Records(
    "blocks",
    N_("Blocks"),
    N_("Several valves can feed like blocks. A saved one is copied: take it again to renew it. Uphill is positive."),
    columns=(
        Field("id", N_("Name")),
        Pick(
            f"{_AT}.lateral.emitter.catalog_id",
            N_("Dripline or emitter"),
            kind="emitters",
            blank=OWN_FIGURES,
            clears=(f"{_AT}.lateral.emitter", f"{_AT}.lateral.spacing_m", f"{_AT}.lateral.pipe"),
        ),
        Number(f"{_AT}.inlet_pressure_kpa", N_("Needs"), N_("Just after the valve."), U.PRESSURE),
        Number(f"{_AT}.manifold.lateral_count", N_("Rows"), quantity=U.COUNT),
        Number(f"{_AT}.manifold.spacing_m", N_("Between rows"), quantity=U.LENGTH),
        Number(f"{_AT}.lateral_length_m", N_("Lateral length"), quantity=U.LENGTH),
        Pick(
            f"{_AT}.manifold.pipe.catalog_id",
            N_("Manifold pipe, from its start"),
            kind="pipes",
            blank=OWN_FIGURES,
            clears=(f"{_AT}.manifold.pipe", f"{_AT}.manifold.pipe_changes"),
            followed_by=f"{_AT}.manifold.pipe_changes",
        ),
        Choice(
            f"{_AT}.sides",
            N_("Laterals on"),
            choices={"one": N_("One side"), "both": N_("Both sides")},
            placeholder=N_("One side"),
        ),
        Number(f"{_AT}.laterals_per_row", N_("Laterals per row"), quantity=U.COUNT),
        Number(f"{_AT}.manifold.feed_at_m", N_("Valve at"), N_("From the manifold's start."), U.LENGTH),
        Number(
            f"{_AT}.lateral.terrain.slope_percent", N_("Slope of the laterals"), N_("Positive is uphill."), U.PERCENT
        ),
        Number(
            f"{_AT}.manifold.terrain.slope_percent", N_("Slope of the manifold"), N_("Positive is uphill."), U.PERCENT
        ),
        Number(f"{_AT}.lateral.spacing_m", N_("Outlet spacing"), quantity=U.SPACING),
        Pick(
            f"{_AT}.lateral.pipe.catalog_id",
            N_("Lateral's pipe"),
            kind="pipes",
            blank=N_("None"),
            clears=(f"{_AT}.lateral.pipe",),
        ),
        Number(f"{_AT}.mean_flow_lph", N_("Or a mean flow"), quantity=U.OUTLET_FLOW),
    ),
    first_more=8,
    most_rows=500,
    as_cards=True,
    takes="block",
    inner_forms={_AT: BLOCK_FORM},
)
