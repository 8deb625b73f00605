"""The inputs of a pipe and its friction, wherever a request holds them."""

from collections.abc import Iterator, Mapping

from app.base import units as U
from app.base.languages import N_
from app.catalog.forms import as_in_catalog
from app.parts.pipe.specs import MAX_PIPE_CHANGES
from app.web.fields import FILLED, OWN_FIGURES, Choice, Field, Number, Picker


def friction_fields(at: str) -> tuple[Field, ...]:
    laws = {
        "automatic": N_("Automatic: Blasius, then Colebrook-White"),
        "blasius": "Darcy-Weisbach, Blasius",
        "colebrook_white": "Darcy-Weisbach, Colebrook-White",
        "swamee_jain": "Darcy-Weisbach, Swamee-Jain",
        "hazen_williams": "Hazen-Williams",
        "flamant": "Flamant",
    }
    law = f"{at}.model"
    return (
        Choice(
            law,
            N_("Friction law"),
            N_("Automatic keeps each law within its range, for smooth plastic pipe."),
            choices=laws,
            wide=True,
        ),
        Number(
            f"{at}.blasius_c",
            N_("Blasius c"),
            N_("In f = c/Re^0.25."),
            path=f"{at}.c",
            placeholder=0.3164,
            when={law: ("automatic", "blasius")},
        ),
        Number(
            f"{at}.roughness_mm",
            N_("Roughness"),
            N_("Blank for a smooth pipe."),
            U.ROUGHNESS,
            when={law: ("colebrook_white", "swamee_jain")},
        ),
        Number(f"{at}.c", N_("Hazen-Williams C"), N_("From the pipe's maker."), when={law: ("hazen_williams",)}),
        Number(
            f"{at}.b",
            N_("Flamant b"),
            N_("The default is for plastic."),
            placeholder=0.000135,
            when={law: ("flamant",)},
        ),
    )


def temperature_field(prefix: str) -> Number:
    help_text = N_("Sets the viscosity.")
    return Number(f"{prefix}water_temperature_c", N_("Water temperature"), help_text, U.TEMPERATURE, placeholder=20)


def pipe_change_fields(owner: str, help_text: str) -> Iterator[Field]:
    """Each comes into view once the one before is begun."""
    after: dict[str, tuple[str, ...]] = {}
    for index in range(MAX_PIPE_CHANGES):
        at = f"{owner}.pipe_changes.{index}"
        yield Number(f"{at}.from_m", N_("Another pipe from"), help_text, U.LENGTH, when=after, wide=True)
        after = {f"{at}.from_m": (FILLED,)}
        yield from pipe_fields(f"{at}.pipe", OWN_FIGURES, after)


def pipe_fields(at: str, blank: str, when: Mapping[str, tuple[str, ...]]) -> tuple[Field, ...]:
    return (
        Picker(f"{at}.catalog_id", N_("Pipe"), kind="pipes", blank=blank, wide=True, when=when),
        as_in_catalog("pipes", f"{at}.inner_diameter_mm", when=when),
        as_in_catalog("pipes", f"{at}.rated_pressure_kpa", when=when),
        Number(
            f"{at}.swelling_percent_per_100_kpa",
            N_("Swelling"),
            N_("Growth of a thin wall's bore."),
            U.SWELLING,
            placeholder=0,
            when=when,
            wide=True,
        ),
    )
