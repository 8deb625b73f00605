"""The inputs of a block."""

from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.parts.block.rows import RowLengths
from app.parts.block.specs import MAX_ROWS
from app.parts.criteria.fields import FLOW_VARIATION, MORE_CRITERIA
from app.parts.ground import surface
from app.parts.ground.fields import ground_fields
from app.parts.lateral import forms as lateral
from app.parts.pipe.fields import friction_fields, pipe_change_fields, pipe_fields
from app.web.fields import FILLED, OWN_FIGURES, UNKNOWN, Checkbox, Choice, Number, Picker, PipeStandard, Switch
from app.web.forms import Form, Section
from app.web.points import Points

PAGE_MARGIN_PERCENT = 10.0
_ROWS = {
    "length": N_("All of one length"),
    "count": N_("All with one number of outlets"),
    "taper": N_("Tapering"),
    "table": N_("From a table of lengths"),
}
_NO_TABLE, _BOTH = {"rows_given": ("length", "count", "taper")}, {"sides": ("both",)}
_ACROSS = N_("Positive is uphill, going with the flow. With two sides, the other (left) one slopes the opposite way.")
_ALONG = N_("Positive is uphill, going from its start.")
_SLOPES, _SURVEY = {"ground_given": ("slopes",)}, {"ground_given": ("survey",)}
_SAME = N_("the same")

_FIRST = (
    lateral.EMITTER,
    Switch("rows_given", N_("Rows"), choices=_ROWS),
    Choice("sides", N_("Laterals on"), choices={"one": N_("One side"), "both": N_("Both sides")}),
    Number(
        "lateral_length_m",
        N_("Lateral length"),
        N_("Of the first row, if they taper."),
        U.LENGTH,
        when={"rows_given": ("length", "taper")},
    ),
    Number("last_lateral_length_m", N_("Last row's length"), quantity=U.LENGTH, when={"rows_given": ("taper",)}),
    Number("outlets_per_lateral", N_("Outlets per lateral"), quantity=U.COUNT, when={"rows_given": ("count",)}),
    Number("manifold.lateral_count", N_("Number of rows"), N_("Along the manifold."), U.COUNT, when=_NO_TABLE),
    Number("other_side_length_m", N_("Other side"), quantity=U.LENGTH, placeholder=_SAME, when=_NO_TABLE | _BOTH),
    Number(
        "other_side_last_length_m",
        N_("Other side, last row"),
        quantity=U.LENGTH,
        placeholder=_SAME,
        when={"rows_given": ("taper",)} | _BOTH,
    ),
    RowLengths(
        "rows",
        N_("Row lengths"),
        N_(
            "One length on each line, from the manifold's start. For two sides, head the columns Length and Other side."
        ),
        U.LENGTH,
        most_rows=MAX_ROWS // 4,
        when={"rows_given": ("table",)},
        wide=True,
    ),
    Number("manifold.spacing_m", N_("Between rows"), N_("Along the manifold."), U.LENGTH),
    Number("laterals_per_row", N_("Laterals per row"), N_("Side by side."), U.COUNT, placeholder=1),
    Switch(
        "given", N_("What is known"), choices={"inlet": N_("Inlet pressure"), "flow": N_("Mean flow")}, as_label=True
    ),
    replace(lateral.INLET_PRESSURE, help=N_("Just after the valve."), when={"given": ("inlet",)}),
    lateral.MEAN_FLOW,
)
_GROUND = (
    Switch("ground_given", N_("Ground given by"), choices={"slopes": N_("Slopes"), "survey": N_("Surveyed points")}),
    *ground_fields(
        "lateral", "ground", N_("Slope of the laterals"), N_("Profile of the laterals"), _SLOPES, help=_ACROSS
    ),
    *ground_fields(
        "manifold", "manifold_ground", N_("Slope of the manifold"), N_("Profile of the manifold"), _SLOPES, help=_ALONG
    ),
    Points(
        "survey.points",
        N_("Surveyed points"),
        N_("One point on each line. Upload a file, or paste from a spreadsheet."),
        U.LENGTH,
        columns=surface.COLUMNS,
        tidy=surface.as_short_surface,
        when=_SURVEY,
        wide=True,
    ),
    Number("survey.origin_x_m", N_("Manifold starts at x"), quantity=U.COORDINATE, placeholder=0, when=_SURVEY),
    Number("survey.origin_y_m", N_("Manifold starts at y"), quantity=U.COORDINATE, placeholder=0, when=_SURVEY),
    Number(
        "survey.bearing_deg",
        N_("Manifold's bearing"),
        N_("Clockwise from the y axis. The laterals leave to its right."),
        U.DEGREES,
        placeholder=0,
        when=_SURVEY,
        wide=True,
    ),
)
_FEED = (
    Picker(
        "manifold.pipe.catalog_id",
        N_("Manifold pipe, from its start"),
        kind="pipes",
        blank=OWN_FIGURES,
        blank_fills=("manifold.pipe.inner_diameter_mm",),
        wide=True,
    ),
    Number("manifold.feed_at_m", N_("Valve at"), N_("From the manifold's start."), U.LENGTH, placeholder=0),
)
_MANIFOLD = (
    *pipe_fields("manifold.pipe", "", {})[1:],
    *pipe_change_fields("manifold", N_("Distance from the manifold's start.")),
    Number(
        "manifold.first_lateral_m",
        N_("First row at"),
        N_("From the manifold's start."),
        U.LENGTH,
        placeholder=N_("one spacing"),
    ),
    Number("manifold.takeoff_k", N_("Take-off loss K"), N_("At the lateral's velocity."), placeholder=UNKNOWN),
    *friction_fields("manifold.friction"),
)
_FLUSHED = {"flush.lateral_count": (FILLED,)}
_RUNNING = (
    Number("depth_mm", N_("Depth to apply"), N_("For the run time."), U.DEPTH),
    Number("flush.lateral_count", N_("Laterals flushed at once"), N_("Blank for no flushing."), U.COUNT),
    *(replace(each, when=_FLUSHED) for each in lateral.FLUSH_FIELDS),
)
_DESIGN = (
    PipeStandard("design.pipe_standard", N_("Pipe standard"), N_("Where to look for the manifold's pipes."), wide=True),
    Number(
        "manifold.max_velocity_m_per_s",
        N_("Velocity in the manifold, at most"),
        N_("Faster flow earns a warning, and is never proposed."),
        U.VELOCITY,
        placeholder=1.5,
        wide=True,
    ),
    Number(
        "design.margin_percent",
        N_("Margin"),
        N_("What a proposal keeps to spare on every limit."),
        U.PERCENT,
        placeholder=PAGE_MARGIN_PERCENT,
        wide=True,
    ),
    Checkbox("design.keep_feed", N_("Leave the valve where it is"), wide=True),
)
BLOCK_FORM = Form(
    Section("", *_FIRST, *_GROUND, *_FEED, FLOW_VARIATION),
    Section(N_("Manifold"), *_MANIFOLD),
    Section(N_("Velocity limit and proposals"), *_DESIGN),
    Section(N_("Run time and flushing"), *_RUNNING),
    MORE_CRITERIA,
    lateral.EMITTER_DETAILS,
    Section(N_("Lateral's pipe"), *lateral.PIPE.fields),
    Section(N_("Lateral's layout"), lateral.SPACING, *lateral.LAYOUT.without("lateral.lateral_spacing_m").fields),
    lateral.BURIAL,
    Section(N_("Lateral's friction, and water"), *lateral.FRICTION.fields),
)
