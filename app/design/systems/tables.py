"""The tables of the system page. Links hold their columns by position, so a new one goes last."""

from app.base import units as U
from app.base.languages import N_
from app.design.systems.schemas import MAX_CANDIDATES, MAX_PIPES, MAX_SHIFTS, MAX_VALVES
from app.design.systems.sources import DEVICE_NAMES
from app.parts.block.forms import BLOCK_FORM
from app.web.fields import OWN_FIGURES, UNKNOWN, Checkbox, Choice, Field, Number
from app.web.records import Name, Names, Pick, Records

_NONE = N_("None")
NODES = Records(
    "nodes",
    N_("Nodes"),
    N_("The source, each valve, and wherever the mains branch or the ground peaks."),
    columns=(Field("id", N_("Name")), Number("elevation_m", N_("Elevation"), quantity=U.HEAD)),
    most_rows=MAX_PIPES + 1,
    named_in=("source.node",),
)
PIPES = Records(
    "pipes",
    N_("Mains"),
    N_("The pipe may be left blank. A design sizes every main that is not marked Keep."),
    columns=(
        Name("from_node", N_("From"), of="nodes"),
        Name("to_node", N_("To"), of="nodes"),
        Number("length_m", N_("Length"), quantity=U.LENGTH),
        Pick(
            "pipe.catalog_id",
            N_("Pipe"),
            kind="pipes",
            blank=_NONE,
            clears=("pipe", "pipe_changes"),
            followed_by="pipe_changes",
        ),
        Checkbox("locked", N_("Keep"), N_("A design keeps its sizes.")),
        Pick(
            "pipe_changes.0.pipe.catalog_id",
            N_("Second pipe"),
            kind="pipes",
            blank=_NONE,
            clears=("pipe_changes.0.pipe",),
        ),
        Number("pipe_changes.0.from_m", N_("Starts at"), quantity=U.LENGTH),
        Pick(
            "pipe_changes.1.pipe.catalog_id",
            N_("Third pipe"),
            kind="pipes",
            blank=_NONE,
            clears=("pipe_changes.1.pipe",),
        ),
        Number("pipe_changes.1.from_m", N_("Starts at"), quantity=U.LENGTH),
        Number("minor_loss_k", N_("Fittings' K"), N_("The sum for this pipe.")),
        Number("pipe.inner_diameter_mm", N_("Own bore"), quantity=U.DIAMETER),
        Number("pipe.rated_pressure_kpa", N_("Rating"), quantity=U.PRESSURE),
        Field("id", N_("Name")),
    ),
    first_more=5,
    most_rows=MAX_PIPES,
)
VALVES = Records(
    "valves",
    N_("Valves"),
    N_(
        "Each feeds a block, or a plain demand: a flow, and the pressure that it needs. A setting makes it a regulator."
    ),
    columns=(
        Field("id", N_("Name")),
        Name("node", N_("At node"), of="nodes"),
        Name("block_id", N_("Block"), of="blocks"),
        Number("demand.flow_m3_per_h", N_("Or a flow"), quantity=U.MAIN_FLOW),
        Number("demand.pressure_kpa", N_("and a pressure"), quantity=U.PRESSURE),
        Number("set_pressure_kpa", N_("Set to"), quantity=U.PRESSURE),
        Pick("catalog_id", N_("Model"), kind="valves", blank=_NONE, clears=("kv_m3_per_h",)),
        Number("kv_m3_per_h", N_("Own figure"), quantity=U.FLOW_COEFFICIENT),
    ),
    first_more=6,
    most_rows=MAX_VALVES,
    inner_forms={"block": BLOCK_FORM},
)
SHIFTS = Records(
    "shifts",
    N_("Shifts"),
    N_("List the valves with commas. Leave the table blank to have them grouped."),
    columns=(
        Field("id", N_("Name")),
        Names("valves", N_("Valves"), of="valves", wide=True),
        Number("hours_per_year", N_("A year's running"), quantity=U.HOURS),
    ),
    most_rows=MAX_SHIFTS,
)
HEAD_UNIT = Records(
    "source.head_unit",
    N_("Head unit"),
    N_("A filter with no model and no figure is chosen from the catalog."),
    columns=(
        Choice("kind", N_("Kind"), choices=DEVICE_NAMES),
        Pick(
            "catalog_id",
            N_("Model"),
            kind="filters",
            kind_by="kind",
            blank=OWN_FIGURES,
            clears=("kv_m3_per_h", "dirty_kv_m3_per_h", "loss_kpa", "flow_m3_per_h"),
        ),
        Number("loss_kpa", N_("Or a loss"), N_("Open and clean."), U.PRESSURE),
        Number("flow_m3_per_h", N_("At a flow of"), quantity=U.MAIN_FLOW),
        Number("count", N_("Side by side"), quantity=U.COUNT),
        Number("kv_m3_per_h", N_("Own figure"), quantity=U.FLOW_COEFFICIENT),
        Number("dirty_kv_m3_per_h", N_("Dirty"), quantity=U.FLOW_COEFFICIENT),
        Field("name", N_("Name")),
    ),
    first_more=4,
    most_rows=20,
)
CANDIDATES = Records(
    "design.candidates",
    N_("Sizes to choose from"),
    N_("In place of the catalog's."),
    columns=(
        Number("inner_diameter_mm", N_("Bore"), quantity=U.DIAMETER),
        Number("rated_pressure_kpa", N_("Rating"), quantity=U.PRESSURE, placeholder=UNKNOWN),
        Number("price_per_m", N_("Price"), quantity=U.PER_LENGTH),
        Number("stock_length_m", N_("Stock length"), quantity=U.LENGTH),
        Number("wall_mm", N_("Wall"), quantity=U.DIAMETER),
        Pick("catalog_id", N_("Pipe"), kind="pipes", blank=OWN_FIGURES),
    ),
    first_more=4,
    most_rows=MAX_CANDIDATES,
)
