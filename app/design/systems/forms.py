"""The inputs of the system page."""

from app.base import units as U
from app.base.languages import N_
from app.catalog.forms import as_in_catalog
from app.design.systems import tables
from app.design.systems.preparing import SUCTION_K
from app.parts.block.fields import BLOCKS
from app.parts.criteria.fields import FLOW_VARIATION, MORE_CRITERIA
from app.parts.fertigation.showing import DOSE_FIELDS, DOSED
from app.parts.pipe.fields import friction_fields, temperature_field
from app.web.fields import (
    FILLED,
    OWN_FIGURES,
    UNKNOWN,
    Checkbox,
    Choice,
    Field,
    Head,
    Number,
    Picker,
    PipeStandard,
    Switch,
)
from app.web.forms import Form, Section

_PUMP = "source.pump"
_PUMPED, _CURVE, _LEAST = ({f"{_PUMP}.model": each} for each in (("least_head", "curve"), ("curve",), ("least_head",)))
_OWN_CURVE, _SUCKED = _CURVE | {f"{_PUMP}.catalog_id": ("",)}, {"source.suction.length_m": (FILLED,)}
_AS_MAINS = N_("as for the mains")

_SOURCE = (
    Switch(
        "water", N_("Source"), choices={"level": N_("Water level"), "hydrant": N_("Hydrant's pressure")}, as_label=True
    ),
    Number(
        "source.water_level_m",
        N_("Water level"),
        N_("Its elevation, not its depth."),
        U.HEAD,
        when={"water": ("level",)},
    ),
    Number(
        "source.pressure_kpa", N_("Hydrant's pressure"), N_("While it flows."), U.PRESSURE, when={"water": ("hydrant",)}
    ),
    Field("source.node", N_("At node"), N_("Where the pump stands.")),
    Number("source.max_flow_m3_per_h", N_("It gives at most"), quantity=U.MAIN_FLOW, placeholder=N_("no limit")),
    Choice(
        f"{_PUMP}.model",
        N_("Pump"),
        choices={"": N_("No pump"), "least_head": N_("Yet to be chosen"), "curve": N_("A model or a curve")},
    ),
    Checkbox(f"{_PUMP}.variable_speed", N_("Variable speed"), when=_PUMPED),
    Checkbox(f"{_PUMP}.submersible", N_("Submersible"), when=_PUMPED),
    Picker(
        f"{_PUMP}.catalog_id",
        N_("Model"),
        kind="pumps",
        blank=OWN_FIGURES,
        clears=(f"{_PUMP}.motor_kw", f"{_PUMP}.efficiency_percent"),
        when=_CURVE,
        wide=True,
    ),
    as_in_catalog("pumps", f"{_PUMP}.curve", when=_OWN_CURVE),
    Number(f"{_PUMP}.count", N_("Pumps side by side"), quantity=U.COUNT, placeholder=1, when=_CURVE),
    Number(
        f"{_PUMP}.speed_percent", N_("Speed"), N_("With a drive, the most."), U.PERCENT, placeholder=100, when=_CURVE
    ),
    Number(f"{_PUMP}.motor_kw", N_("Motor"), quantity=U.POWER, placeholder=UNKNOWN, when=_CURVE),
)
_PUMP_DETAILS = (
    Number(
        f"{_PUMP}.efficiency_percent",
        N_("Pump efficiency"),
        N_("Where no curve gives it."),
        U.PERCENT,
        placeholder=UNKNOWN,
        when=_PUMPED,
    ),
    Number(
        f"{_PUMP}.motor_efficiency_percent",
        N_("Motor efficiency"),
        quantity=U.PERCENT,
        placeholder=UNKNOWN,
        when=_PUMPED,
    ),
    Number(
        f"{_PUMP}.shut_off_percent",
        N_("Head with the valves shut"),
        N_("Of its working head."),
        U.PERCENT,
        placeholder=120,
        when=_LEAST,
    ),
    Number(
        f"{_PUMP}.margin_percent",
        N_("Margin"),
        N_("On each need, where the head follows them."),
        U.PERCENT,
        placeholder=0,
        when=_PUMPED,
    ),
    Head(
        f"{_PUMP}.spare_head_m",
        N_("Head in hand"),
        N_("Besides that, as for a dirty filter."),
        U.PUMP_HEAD,
        placeholder=0,
        when=_PUMPED,
    ),
    Number("source.altitude_m", N_("Height above the sea"), quantity=U.LENGTH, placeholder=N_("the pump's elevation")),
    Number(
        "source.suction.length_m",
        N_("Suction pipe's length"),
        N_("From the water to the source's node. In a well, the column."),
        U.LENGTH,
    ),
    Number(
        "source.suction.minor_loss_k",
        N_("Fittings' K"),
        N_("Foot valve, strainer and bends."),
        placeholder=SUCTION_K,
        when=_SUCKED,
    ),
    Picker(
        "source.suction.pipe.catalog_id", N_("Suction pipe"), kind="pipes", blank=OWN_FIGURES, when=_SUCKED, wide=True
    ),
    as_in_catalog("pipes", "source.suction.pipe.inner_diameter_mm", when=_SUCKED),
)
_LIMITS = (
    Number(
        "mains.max_velocity_m_per_s",
        N_("Velocity, at most"),
        N_("Faster flow earns a warning, and is never proposed."),
        U.VELOCITY,
        placeholder=2,
    ),
    Number(
        "mains.min_pressure_kpa", N_("Least pressure"), N_("At every node but the source."), U.PRESSURE, placeholder=20
    ),
    Number("mains.closing_time_s", N_("Valves' closing time"), N_("For the surge."), U.SECONDS, placeholder=UNKNOWN),
    Number("mains.air_valve_spacing_m", N_("Air valves every"), quantity=U.LENGTH, placeholder=500),
    Number(
        "mains.fittings_percent",
        N_("Fittings"),
        N_("Added to the friction of a pipe with no K."),
        U.PERCENT,
        placeholder=10,
    ),
    temperature_field(""),
    *friction_fields("mains.friction"),
)
_DESIGN = (
    PipeStandard("design.pipe_standard", N_("Pipe standard"), N_("Where to look for the mains' pipes."), wide=True),
    Number("design.economics.energy_price_per_kwh", N_("Price of a kWh"), quantity=U.MONEY, placeholder=UNKNOWN),
    Number(
        "design.hours_per_year",
        N_("A year's running"),
        N_("Of each shift that has no hours."),
        U.HOURS,
        placeholder=UNKNOWN,
    ),
    Number("design.economics.interest_percent", N_("Yearly interest"), quantity=U.PERCENT, placeholder=8),
    Number("design.economics.years", N_("Years of life"), quantity=U.COUNT, placeholder=15),
    Number("design.margin_percent", N_("Margin"), N_("Raises needs and lowers ratings."), U.PERCENT, placeholder=10),
    Number("design.shift_count", N_("Number of shifts"), N_("Groups the valves anew."), U.COUNT),
    Number("design.max_valve_loss_kpa", N_("A valve may lose"), quantity=U.PRESSURE, placeholder=50),
    Checkbox("design.regroup", N_("Group the valves anew, into as few shifts as the source allows"), wide=True),
    Checkbox("design.allow_for_dirt", N_("Keep head in hand for a dirty filter"), wide=True),
    Checkbox("design.keep_settings", N_("Leave regulators as they are set, and open valves open"), wide=True),
    Checkbox("design.keep_devices", N_("Choose no valves or filters"), wide=True),
)
_OWN_SIZES = (
    tables.CANDIDATES,
    Number("design.max_velocity_m_per_s", N_("Velocity, at most"), quantity=U.VELOCITY, placeholder=_AS_MAINS),
    Number("design.min_pressure_kpa", N_("Least pressure"), quantity=U.PRESSURE, placeholder=_AS_MAINS),
    Checkbox("design.skip_pumps", N_("Rank no pumps"), wide=True),
)
_BAD_DAYS = (
    Head(
        "bad_days.dirt_head_m",
        N_("Dirt adds"),
        N_("To a filter with no figure of its own."),
        U.PUMP_HEAD,
        placeholder=5,
    ),
    Number("bad_days.backwash_percent", N_("Backwash draws"), N_("Of the shift's flow."), U.PERCENT, placeholder=30),
    Head("bad_days.water_drop_m", N_("The water falls by"), N_("Or a hydrant's head."), U.HEAD, placeholder=2),
    Number("bad_days.wear_percent", N_("A worn pump loses"), N_("Of its head."), U.PERCENT, placeholder=10),
)
_RUN_TIME = Number("fertigation.run_time_h", N_("Run time"), N_("Of one shift."), U.HOURS, when=DOSED)
SYSTEM_FORM = Form(
    Section("", *_SOURCE, tables.NODES, tables.PIPES, BLOCKS, tables.VALVES, tables.SHIFTS, tables.HEAD_UNIT),
    Section(N_("Prices and proposals"), *_DESIGN),
    Section(N_("Pump and suction"), *_PUMP_DETAILS),
    Section(N_("Limits and friction of the mains"), *_LIMITS),
    Section(N_("Criteria for blocks that have none"), FLOW_VARIATION, *MORE_CRITERIA.fields),
    Section(N_("Fertigation"), *DOSE_FIELDS, _RUN_TIME),
    Section(N_("Bad days"), *_BAD_DAYS),
    Section(N_("Proposals from sizes of your own"), *_OWN_SIZES),
)
