"""The inputs that describe a soil, for any page."""

from collections.abc import Mapping
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.catalog.forms import as_in_catalog
from app.parts.soil.backpressure import ASSUMED_CAVITY_MM
from app.parts.soil.specs import PARAMETERS
from app.web.fields import Field, Number, NumberedChoice, Picker, Switch


def soil_fields(
    at: str, switch: str, when: Mapping[str, tuple[str, ...]] | None = None, other_ways: Mapping[str, str] | None = None
) -> tuple[Field, ...]:
    """`at` is the spec's path with its final dot. The `switch` may offer `other_ways`, whose fields the caller adds."""
    ways = {"catalog": N_("From the catalog"), "texture": N_("From its texture"), "parameters": N_("By its parameters")}
    catalog, texture, typed = ({switch: (way,)} for way in ways)
    return (
        Switch(switch, N_("Soil given"), choices={**ways, **(other_ways or {})}, when=when or {}, wide=True),
        Picker(
            f"{at}catalog_id",
            N_("Soil"),
            kind="soils",
            blank=N_("My own figures"),
            blank_sets={switch: "parameters"},
            blank_fills=(f"{at}ks_cm_per_h",),
            when=catalog,
            wide=True,
        ),
        Number(f"{at}sand_percent", N_("Sand content"), quantity=U.PERCENT, when=texture),
        Number(f"{at}silt_percent", N_("Silt content"), quantity=U.PERCENT, when=texture),
        Number(f"{at}clay_percent", N_("Clay content"), N_("The three sum to 100%."), U.PERCENT, when=texture),
        Number(f"{at}bulk_density_kg_per_m3", N_("Bulk density"), N_("Optional."), U.DENSITY, when=texture),
        NumberedChoice(
            f"{at}rosetta_version",
            N_("Rosetta version"),
            N_("The model that estimates it."),
            choices={"1": "1 (2001)", "2": "2 (2004)", "3": "3 (2017)"},
            when=texture,
        ),
        as_in_catalog("soils", f"{at}theta_r", when=typed),
        as_in_catalog("soils", f"{at}theta_s", when=typed),
        as_in_catalog("soils", f"{at}alpha_per_cm", when=typed),
        as_in_catalog("soils", f"{at}n", when=typed),
        Number(f"{at}ks_cm_per_h", "Ks", N_("Measured, if you can."), U.CONDUCTIVITY, when={switch: tuple(ways)}),
    )


def carried_soil(figures: Any, at: str) -> dict[str, Any]:
    """What typed parameters start from: those of the soil in use."""
    return {f"{at}{name}": float(f"{getattr(figures, name):.5g}") for name in (*PARAMETERS, "ks_cm_per_h")}


def cavity_field(prefix: str, when: Mapping[str, tuple[str, ...]]) -> Number:
    help_text = N_("The hollow at the outlet.")
    return Number(
        f"{prefix}cavity_radius_mm", N_("Cavity radius"), help_text, U.CAVITY, placeholder=ASSUMED_CAVITY_MM, when=when
    )
