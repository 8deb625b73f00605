"""Each kind's figures as inputs. Their labels and units also serve the history, the import and the export."""

from dataclasses import dataclass, replace
from typing import Any

from app.base import units as U
from app.base.languages import N_
from app.base.voice import UNKNOWN, Voice
from app.web.fields import Checkbox, Choice, Field, Number
from app.web.forms import UNREAD, Form, Section

PRESSURE_UNITS = {"kPa": "kPa", "m": N_("m of water"), "bar": "bar", "psi": "psi"}


@dataclass(frozen=True)
class Text(Field):
    """One line of any text, even one that starts with the mark that a form gives to unread text."""

    def read(self, typed: str, voice: Voice) -> str:
        return self.text(typed)

    def show(self, text: str, voice: Voice) -> str:
        return " ".join(text.splitlines())

    def value(self, text: str) -> object:
        return text[1:] if text.startswith(2 * UNREAD) else text

    def text(self, value: Any) -> str:
        return UNREAD + value if value.startswith(UNREAD) else str(value)


_SOURCE = Text("source", N_("Source"), N_("A data sheet, a test or a paper. Designs show it."), wide=True)
_PRICES = N_("Price, in your firm's currency")

_EMITTER = Form(
    Section(
        "",
        Text("maker", N_("Maker")),
        Text("product", N_("Product")),
        Number("k", N_("Coefficient k"), N_("In q = k·p^x, for q in L/h.")),
        Number("x", N_("Exponent x"), N_("0 if compensating, about 0.5 if not.")),
        # Blank at first: a wrong unit is the commonest mistake, so it must be chosen.
        Choice(
            "pressure_unit",
            N_("Unit of p"),
            N_("The one that k was fitted in."),
            choices={"": N_("Choose…"), **PRESSURE_UNITS},
        ),
        Number("nominal_flow_lph", N_("Nominal flow"), N_("Of one outlet."), U.OUTLET_FLOW),
        Number("min_pressure_kpa", N_("Works from"), N_("Its least working pressure."), U.PRESSURE),
        Number("max_pressure_kpa", N_("Works up to"), N_("Its greatest working pressure."), U.PRESSURE),
        Checkbox("compensating", N_("Compensating")),
        Checkbox("non_drain", N_("Non-drain")),
        Number("inner_diameter_mm", N_("Bore"), N_("Blank for a loose emitter."), U.DIAMETER),
        Number("spacing_m", N_("Outlet spacing"), N_("Blank for a loose emitter."), U.SPACING),
        _SOURCE,
    ),
    Section(
        N_("More figures"),
        Number("cv_percent", N_("Manufacturing CV"), N_("From the maker, or a bench test."), U.PERCENT),
        Number("closing_pressure_kpa", N_("Closes below"), N_("For a non-drain emitter."), U.PRESSURE),
        Number("local_loss_k", N_("Local loss K"), N_("In h = K·V²/2g.")),
        Number("area_ratio", N_("Area ratio"), N_("Free area over the pipe's area.")),
        Number("buried_k", N_("Buried k"), N_("Measured in soil, in the same units.")),
        Number("buried_x", N_("Buried x")),
    ),
    Section(
        _PRICES,
        Number("price_per_m", N_("Price by length"), N_("Of a dripline."), U.PER_LENGTH),
        Number("roll_length_m", N_("Roll length"), quantity=U.LENGTH),
        Number("price_each", N_("Price each"), N_("Of a loose emitter."), U.MONEY),
    ),
)
_PIPE = Form(
    Section(
        "",
        Text("standard", N_("Standard"), N_("Or a maker's range. A search for a pipe can keep to it."), wide=True),
        Text("pressure_class", N_("Pressure class")),
        Text("material", N_("Material")),
        Number("outer_diameter_mm", N_("Outer diameter"), quantity=U.DIAMETER),
        Number("wall_mm", N_("Wall"), quantity=U.DIAMETER),
        Number("inner_diameter_mm", N_("Bore"), N_("The inner diameter."), U.DIAMETER),
        Number("rated_pressure_kpa", N_("Rating"), N_("The most that the pipe may carry."), U.PRESSURE),
        _SOURCE,
    ),
    Section(
        _PRICES,
        Number("price_per_m", N_("Price by length"), quantity=U.PER_LENGTH),
        Number("stock_length_m", N_("Stock length"), N_("Of one length or roll."), U.LENGTH),
    ),
)
_SOIL = Form(
    Section(
        "",
        Text("name", N_("Name"), wide=True),
        Number("theta_r", "θr", N_("Residual water content, as a fraction.")),
        Number("theta_s", "θs", N_("Saturated water content, as a fraction.")),
        Number("alpha_per_cm", "α", N_("Of van Genuchten's curve."), U.PER_CM),
        Number("n", "n", N_("Of van Genuchten's curve.")),
        Number("ks_cm_per_h", "Ks", N_("Saturated conductivity."), U.CONDUCTIVITY),
        _SOURCE,
    )
)
FORMS = {"emitters": _EMITTER, "pipes": _PIPE, "soils": _SOIL}


def as_in_catalog(kind: str, path: str, **changes: Any) -> Field:
    """The input of an entry's figure, for the design's request that has a figure of that name at this path."""
    return replace(FORMS[kind].fields[path.rpartition(".")[2]], name=path, **changes)


def figure_text(field: Field, value: object, voice: Voice) -> str:
    """A figure with its unit, in enough digits that an old and a new value can be told apart."""
    if value is None:
        return UNKNOWN
    if isinstance(value, bool):
        return voice.say("yes") if value else voice.say("no")
    if isinstance(value, int | float):
        shown = voice.convert(value, field.quantity)
        in_cents = field.quantity in (U.MONEY, U.PER_LENGTH) and round(shown, 2) == shown
        number = voice.formula(f"{shown:.2f}" if in_cents else f"{shown:.7g}")
        return f"{number}\u00a0{voice.symbol(field.quantity)}".strip()
    return voice.say(field.choices.get(str(value), "")) if isinstance(field, Choice) else str(value)
