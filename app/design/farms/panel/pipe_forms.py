"""The inputs of a block, a main, the source and the rules of sizing. The last two are mostly a system's."""

from dataclasses import replace
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.catalog.forms import as_in_catalog
from app.design.farms.panel.places import Measured, place, places
from app.design.farms.panel.site_forms import PASTE, PATH, part_form
from app.design.farms.schemas import MAX_SIZE_CHANGES
from app.design.systems import tables
from app.design.systems.forms import SYSTEM_FORM
from app.parts.pipe.fields import friction_fields
from app.web.fields import OWN_FIGURES, UNKNOWN, Choice, Field, Number, Picker
from app.web.forms import Section
from app.web.records import Pick, Records

_CHOSEN, _NO_LIMIT = N_("chosen for you"), N_("no limit")


class _Regulating(Choice):
    """A valve regulates unless its request says otherwise."""

    def value(self, text: str) -> object:
        return not text

    def text(self, value: Any) -> str:
        return "" if value else "no"


def _of_systems(name: str, /, **changes: Any) -> Field:
    return replace(SYSTEM_FORM.fields[name], **changes)


def _starting(start: str, *but: Field) -> list[Field]:
    names = {each.name for each in but}
    return [each for name, each in SYSTEM_FORM.fields.items() if name.startswith(start) and name not in names]


def _pipe(owner: str) -> Picker:
    own = [f"{owner}.pipe_changes", *(each.name for each in _own_sizes(owner))]
    sized, blanks = N_("Sized for you, or my figures"), dict.fromkeys(own, "")
    return Picker(f"{owner}.pipe.catalog_id", N_("Pipe"), kind="pipes", blank=sized, blank_sets=blanks, wide=True)


def _own_sizes(owner: str) -> list[Field]:
    materials = {"": N_("As in the catalog, if known"), "pvc": "PVC", "pe": "PE", "rigid": N_("Rigid")}
    changes = (
        Number("from_m", N_("Starts at"), quantity=U.LENGTH),
        Pick("pipe.catalog_id", N_("Pipe"), kind="pipes", blank=OWN_FIGURES, clears=("pipe",)),
        Number("pipe.inner_diameter_mm", N_("Own bore"), quantity=U.DIAMETER),
    )
    return [
        as_in_catalog("pipes", f"{owner}.pipe.inner_diameter_mm"),
        as_in_catalog("pipes", f"{owner}.pipe.rated_pressure_kpa"),
        Number(f"{owner}.pipe.wall_mm", N_("Wall"), N_("For the surge."), U.DIAMETER),
        Choice(f"{owner}.pipe.material", N_("Material"), N_("For the surge."), choices=materials, wide=True),
        Records(
            f"{owner}.pipe_changes",
            N_("Further pipes"),
            N_("Each from its distance along the path on."),
            columns=changes,
            first_more=2,
            most_rows=MAX_SIZE_CHANGES,
            as_cards=True,
        ),
    ]


def _valve(catalog_id: str, kv: str) -> tuple[Field, ...]:
    blank = N_("Chosen for you, or my figure")
    return (
        Picker(catalog_id, N_("Valve"), kind="valves", blank=blank, clears=(kv,), wide=True),
        Number(kv, N_("Own figure"), N_("The open valve's flow coefficient."), U.FLOW_COEFFICIENT),
    )


def _lock(owner: str, **kept: str) -> Choice:
    said = N_("What is locked stays when the farm is designed again.")
    return Choice(f"{owner}.locked", N_("Locked"), said, choices={"": N_("Nothing"), **kept}, wide=True)


_SIZES = N_("Own bore, and changes of size")
BLOCK_FORM = part_form(
    Section(
        "",
        Field("block.id", N_("Name")),
        Measured("valve_at_m", N_("Valve at"), N_("From the manifold's start."), U.HEAD, placeholder=0),
        Number("block.shift", N_("Shift"), N_("Those of one number run together."), U.COUNT, placeholder=_CHOSEN),
        Number(
            "block.set_pressure_kpa",
            N_("Setting"),
            N_("The regulator's outlet pressure."),
            U.PRESSURE,
            placeholder=_CHOSEN,
        ),
        _pipe("block"),
        _lock(
            "block",
            valve=N_("The valve's place"),
            manifold=N_("The manifold's line"),
            both=N_("The valve and the manifold"),
            all=N_("Those, and its pipes, shift and setting"),
        ),
    ),
    Section(N_("The manifold's points"), *places("block.manifold", N_("From its start"), PASTE, **PATH)),
    Section(
        N_("Its field, and how far it reaches"),
        Choice("block.field", N_("It feeds"), choices={"": N_("The field whose rows it crosses most")}, wide=True),
        Number(
            "block.left_reach_m",
            N_("Reach to the left"),
            N_("Looking along the manifold. 0 is no laterals."),
            U.LENGTH,
            placeholder=_NO_LIMIT,
        ),
        Number(
            "block.right_reach_m",
            N_("Reach to the right"),
            N_("The longest that a lateral may be."),
            U.LENGTH,
            placeholder=_NO_LIMIT,
        ),
    ),
    Section(_SIZES, *_own_sizes("block")),
    Section(
        N_("Valve"),
        _Regulating(
            "block.regulating", N_("Kind"), choices={"": N_("Regulating"), "no": N_("Only open or shut")}, wide=True
        ),
        *_valve("block.valve_catalog_id", "block.kv_m3_per_h"),
    ),
)
MAIN_FORM = part_form(
    Section(
        "",
        Field("main.id", N_("Name"), wide=True),
        _pipe("main"),
        _lock("main", path=N_("Its line"), all=N_("Its line and its pipes")),
    ),
    Section(N_("The main's points"), *places("main.path", N_("From its start"), PASTE, **PATH)),
    Section(_SIZES, *_own_sizes("main")),
)

_PUMP, _DEPTH = "source.pump", N_("Water's depth")
_SUPPLY = (
    _of_systems("water", choices={"depth": _DEPTH, "level": N_("Water level"), "hydrant": N_("Hydrant's pressure")}),
    Number(
        "source.water_depth_m",
        _DEPTH,
        N_("Below the head unit, while pumping."),
        U.HEAD,
        placeholder=UNKNOWN,
        when={"water": ("depth",)},
    ),
    _of_systems("source.water_level_m", placeholder=UNKNOWN),
    _of_systems("source.pressure_kpa"),
    Number(
        "source.elevation_m",
        N_("Pump's elevation"),
        N_("And the head unit's. Of a well, its top."),
        U.HEAD,
        placeholder=N_("the ground's"),
    ),
    Number(
        "source.below_field_m",
        N_("Or its drop from the field"),
        N_("Below the nearest edge, with an even slope. Negative is above."),
        U.HEAD,
    ),
    _of_systems("source.max_flow_m3_per_h", help=N_("No shift may draw more.")),
    Number("source.hours_per_day", N_("Hours a day"), N_("For all the shifts together."), U.HOURS, placeholder=24),
    _of_systems(
        f"{_PUMP}.model",
        help=N_("With none, the water must fall or have pressure. A design keeps a pump that has a curve."),
    ),
    _of_systems(f"{_PUMP}.catalog_id"),
    _of_systems(f"{_PUMP}.curve"),
)
_HEAD_UNIT = replace(
    tables.HEAD_UNIT,
    label=N_("Filters, meters and valves"),
    help=N_("A filter with no model and no figure is taken as a clean sand filter."),
    as_cards=True,
)
SOURCE_FORM = part_form(
    Section("", *_SUPPLY),
    Section(N_("Position"), *place("at")),
    Section(
        N_("Pump and suction"), *_starting(_PUMP, *_SUPPLY), *_starting("source.altitude"), *_starting("source.suction")
    ),
    Section(N_("Head unit"), _HEAD_UNIT),
)
DESIGN_FORM = part_form(
    Section(
        "",
        Choice(
            "design.pipe_standard",
            N_("Pipe standard"),
            N_("Manifolds and mains with no pipe are sized from it."),
            choices={"": N_("The usual PVC")},
            wide=True,
        ),
        _of_systems(
            "mains.max_velocity_m_per_s",
            name="design.max_velocity_m_per_s",
            label=N_("Sizing velocity"),
            help=N_("In manifolds and mains. Over it, a pipe earns a warning."),
        ),
        _of_systems("mains.min_pressure_kpa", name="design.min_pressure_kpa", help=N_("All along the mains.")),
        _of_systems("design.margin_percent"),
        _of_systems("mains.closing_time_s", name="design.closing_time_s"),
    ),
    Section(
        N_("Prices and energy"),
        Number(
            "design.pipe_price_per_m",
            N_("Pipe's price"),
            N_("Of the lightest of about 50 mm (2 in). Sizes with no price follow from it."),
            U.PER_LENGTH,
            placeholder=UNKNOWN,
        ),
        Number(
            "design.valve.price_each",
            N_("Valve's price"),
            N_("Of one that has none in the catalog."),
            U.MONEY,
            placeholder=UNKNOWN,
        ),
        _of_systems("design.economics.energy_price_per_kwh", help=N_("With it, mains are sized for energy too.")),
        Number(
            "design.economics.days_per_year", N_("Days a year"), N_("At the full need."), U.DAYS, placeholder=UNKNOWN
        ),
        _of_systems("design.economics.interest_percent"),
        _of_systems("design.economics.years"),
        Number(
            "design.laying_price_per_m",
            N_("Laying"),
            N_("The trench and the work, for manifolds and mains."),
            U.PER_LENGTH,
            placeholder=UNKNOWN,
        ),
        Number(
            "design.cross_row_cost_percent",
            N_("Crossing rows"),
            N_("How much dearer a main is taken to be there, so that a design avoids it."),
            U.PERCENT,
            placeholder=50,
        ),
    ),
    Section(N_("The usual valve"), *_valve("design.valve.catalog_id", "design.valve.kv_m3_per_h")),
    Section(
        N_("Friction and fittings"),
        _of_systems("mains.fittings_percent", name="design.fittings_percent", help=N_("Added to the mains' friction.")),
        Number("design.takeoff_k", N_("Take-off loss K"), N_("The loss into each lateral."), placeholder=UNKNOWN),
        *friction_fields("design.friction"),
    ),
    Section(N_("Sizes of your own"), replace(tables.CANDIDATES, as_cards=True)),
    Section(N_("Bad days"), *_starting("bad_days")),
)
