"""The source as its owner would tell of it: what it is, how far from the field, and how far below."""

from typing import Annotated, Literal

from pydantic import Field as Limits

from app.base import units as U
from app.base.languages import N_
from app.base.schema import Schema
from app.design.farms.panel.places import place
from app.design.farms.schemas import Drop, HoursPerDay, WaterDepth
from app.design.systems.source_specs import MainFlow
from app.web.fields import UNKNOWN, Choice, Field, Number

_KIND, _WHERE = "new.water", "new.where"
_DIRECTIONS = {
    "180": N_("South"),
    "225": N_("South-west"),
    "270": N_("West"),
    "315": N_("North-west"),
    "0": N_("North"),
    "45": N_("North-east"),
    "90": N_("East"),
    "135": N_("South-east"),
}


class _Supply(Schema):
    below_field_m: Drop | None = None
    water_depth_m: WaterDepth | None = None
    max_flow_m3_per_h: MainFlow | None = None
    hours_per_day: HoursPerDay | None = None


class NewSource(Schema):
    water: Literal["pond", "well"] | None = None
    where: Literal["away", "edge", "position", "map"] | None = None
    away_m: Annotated[float, Limits(ge=0, le=20_000)] | None = None
    direction: Annotated[str, Limits(pattern=r"^\d{1,3}$")] | None = None
    supply: _Supply | None = None


def source_fields(when: dict[str, tuple[str, ...]]) -> list[Field]:
    places = {
        "away": N_("Some way off"),
        "edge": N_("At the field's edge"),
        "position": N_("At a position"),
        "map": N_("On the map"),
    }
    typed = {_WHERE: ("away", "edge", "position")}
    return [
        Choice(_KIND, N_("Water source"), choices={"pond": N_("Pond or river"), "well": N_("Well")}, when=when),
        Choice(_WHERE, N_("Where it is"), choices=places, when=when),
        Number("new.away_m", N_("Distance"), N_("From the field's edge."), U.LENGTH, when={_WHERE: ("away",)}),
        Choice("new.direction", N_("Side of the field"), choices=_DIRECTIONS, when={_WHERE: ("away", "edge")}),
        *place("new.position", {_WHERE: ("position",)}),
        Number(
            "new.supply.below_field_m",
            N_("Below the field by"),
            N_("The pump stands at the water. Negative is above."),
            U.HEAD,
            placeholder=UNKNOWN,
            when={_KIND: ("pond",), _WHERE: ("away", "position")},
        ),
        Number(
            "new.supply.water_depth_m",
            N_("Water's depth"),
            N_("Below the head unit, while pumping."),
            U.HEAD,
            placeholder=UNKNOWN,
            when={_KIND: ("well",), **typed},
        ),
        Number(
            "new.supply.hours_per_day",
            N_("Hours a day"),
            N_("For all the shifts together."),
            U.HOURS,
            placeholder=24,
            when=typed,
        ),
        Number(
            "new.supply.max_flow_m3_per_h",
            N_("It gives at most"),
            N_("No shift may draw more."),
            U.MAIN_FLOW,
            placeholder=N_("no limit"),
            when=typed,
        ),
    ]
