"""The inputs of the site, of the rows, and of whatever is added by its figures."""

from dataclasses import replace

from app.base import units as U
from app.base.languages import N_
from app.design.farms.designing.comparing import MOST_OTHERS
from app.design.farms.panel.places import COORDINATES, HEIGHT, Measured, place, places
from app.design.farms.panel.placing import source_fields
from app.design.farms.schemas import MAX_BENDS
from app.parts.criteria.fields import FLOW_VARIATION, MORE_CRITERIA
from app.parts.lateral import forms as lateral
from app.parts.site.specs import MAX_GROUND_POINTS, MAX_RING_VERTICES
from app.web.fields import Choice, Field, Hidden, Number, Switch
from app.web.forms import Form, Section
from app.web.records import Pick, Records

PASTE = N_("Type, or paste from a spreadsheet.")
_CRITERIA = FLOW_VARIATION, *MORE_CRITERIA.fields
_RING = {"least_rows": 3, "most_rows": MAX_RING_VERTICES, "is_ring": True}
PATH = {"least_rows": 2, "most_rows": MAX_BENDS}
_BEARING = N_("Clockwise from north: 90 is east.")


def part_form(*sections: Section) -> Form:
    """The page has one input for the coordinates, so the first section is not drawn."""
    return Form(Section("", COORDINATES), *sections)


NAME_FORM = part_form(Section("", Field("field.name", N_("Field's name"), wide=True)))
RING_FORM = part_form(Section("", *places("ring", N_("Corners"), PASTE, **_RING)))
SPOTS_FORM = part_form(
    Section(
        N_("Spot heights"),
        *places(
            "spots",
            N_("Points of known height"),
            N_("One makes level ground, two an even slope, and more are joined by triangles."),
            HEIGHT,
            least_rows=1,
            most_rows=MAX_GROUND_POINTS,
        ),
    )
)
ROWS_FORM = part_form(
    Section(
        "",
        Number("gross_need_mm_per_day", N_("Gross need"), N_("On the day of most use."), U.DAILY_DEPTH),
        Number("row_spacing_m", N_("Row spacing"), N_("From row to row."), U.LENGTH),
        lateral.EMITTER,
        lateral.SPACING,
        Number("laterals_per_row", N_("Laterals per row"), N_("Side by side, up to 8."), U.COUNT, placeholder=1),
        Number("plant_spacing_m", N_("Between plants"), N_("Along a row. Optional."), U.LENGTH),
        Number("row_bearing_deg", N_("Row bearing"), _BEARING, U.DEGREES, placeholder=N_("along its length")),
        Number("headland_m", N_("Headland"), N_("Left bare at each end of a row."), U.LENGTH, placeholder=0),
    ),
    Section(
        N_("More about the rows"),
        Number(
            "mean_flow_lph",
            N_("Mean flow"),
            N_("Of an outlet. It sets the regulators."),
            U.OUTLET_FLOW,
            placeholder=N_("by the criteria"),
        ),
        Number(
            "row_offset_m",
            N_("First row at"),
            N_("From the left side, looking along the bearing."),
            U.LENGTH,
            placeholder=N_("centred"),
        ),
        Number("side_margin_m", N_("Side margin"), N_("Left bare along every edge."), U.LENGTH, placeholder=0),
        *lateral.LAYOUT.without("lateral.lateral_spacing_m").fields,
    ),
    lateral.EMITTER_DETAILS,
    lateral.PIPE,
    lateral.BURIAL,
    lateral.FRICTION,
    Section(N_("This field's criteria, in place of all the farm's"), *_CRITERIA),
)
CRITERIA_FORM = part_form(
    Section(N_("Criteria for the whole farm"), *(replace(each, name=f"farm.{each.name}") for each in _CRITERIA))
)
_AS_LISTED = N_("the catalog's")
COMPARED_FORM = part_form(
    Section(
        "",
        Records(
            "compared.others",
            N_("Compare it with"),
            N_("One or two from the catalog. Each is tried in every field."),
            columns=(
                Pick("catalog_id", N_("Dripline"), kind="emitters"),
                Number("price_per_m", N_("Price"), quantity=U.PER_LENGTH),
            ),
            most_rows=MOST_OTHERS,
            as_cards=True,
        ),
        Number(
            "compared.price_per_m",
            N_("Price of the farm's own dripline"),
            N_("Driplines count in the costs only if every one has a price."),
            U.PER_LENGTH,
            placeholder=_AS_LISTED,
            wide=True,
        ),
    )
)

_WHAT, _SHAPE, _ROUTE = "new.what", "new.shape", "new.route"
_RECTANGLE, _AREA, _ENDS = {_SHAPE: ("rectangle",)}, {_SHAPE: ("area",)}, {_ROUTE: ("ends",)}
_SQUARED = {_SHAPE: ("rectangle", "area")}
_OF_THE_ROWS = "row_spacing_m", "plant_spacing_m", "laterals_per_row", "gross_need_mm_per_day"
NEW_FORM = part_form(
    Section(
        "",
        Hidden(_WHAT, ""),
        Choice(
            _SHAPE,
            N_("Given by"),
            choices={
                "corners": N_("Its corners"),
                "rectangle": N_("A rectangle's width and length"),
                "area": N_("Its area"),
            },
            when={_WHAT: ("field", "hole", "keep_out")},
            wide=True,
        ),
        *places("new.ring", N_("Corners"), PASTE, when={_SHAPE: ("corners",)}, **_RING),
        Number("new.width_m", N_("Width"), N_("To the right of the first corner."), U.LENGTH, when=_RECTANGLE),
        Number("new.length_m", N_("Length"), N_("From that corner, along the bearing."), U.LENGTH, when=_RECTANGLE),
        Number("new.area_ha", N_("Area"), N_("It is drawn as a rectangle."), U.AREA, when=_AREA),
        Number("new.side_m", N_("Width"), N_("If you know it."), U.LENGTH, placeholder=N_("square"), when=_AREA),
        *(replace(each, help=N_("Of the first corner.")) for each in place("new.corner", _SQUARED)),
        Number("new.bearing_deg", N_("Bearing"), _BEARING, U.DEGREES, placeholder=0, when=_SQUARED),
        *places("new.manifold", N_("The manifold's points"), PASTE, when={_WHAT: ("block",)}, **PATH),
        Switch(
            _ROUTE,
            N_("Given by"),
            choices={"ends": N_("What it joins, in a straight line"), "points": N_("Its points")},
            when={_WHAT: ("main",)},
            wide=True,
        ),
        Choice("new.from", N_("From"), choices={"": ""}, when=_ENDS),
        Choice("new.to", N_("To"), choices={"": ""}, when=_ENDS),
        *places("new.path", N_("The main's points"), PASTE, when={_ROUTE: ("points",)}, **PATH),
        *(replace(ROWS_FORM.fields[each], name=f"new.rows.{each}", when={_WHAT: ("brief",)}) for each in _OF_THE_ROWS),
        *source_fields({_WHAT: ("source", "brief")}),
        Measured("new.at_m", N_("Split at"), N_("From the manifold's start."), U.HEAD, when={_WHAT: ("split",)}),
        Choice("new.other", N_("Merge with"), choices={"": ""}, when={_WHAT: ("merge",)}, wide=True),
    )
)
