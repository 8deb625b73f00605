"""The figures that each kind of entry shows in a list."""

from collections.abc import Sequence
from typing import NamedTuple

from app.base import units
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.forms import FORMS
from app.catalog.schemas import EmitterEntry, Entry


class Column(NamedTuple):
    name: str
    label: str
    quantity: units.Quantity = units.NUMBER

    def cell(self, entry: Entry, voice: Voice) -> str:
        if self.name == "curve" and isinstance(entry, EmitterEntry):
            return f"{voice.figure(entry.k)} · p^{voice.figure(entry.x)} ({entry.pressure_unit})"
        value = getattr(entry, self.name)
        if self in _PRICES:
            return voice.number(value, self.quantity)
        return (
            voice.figure(value)
            if self.quantity is units.NUMBER
            else voice.number(value, self.quantity, trim=True, extra=1)
        )


_PRICES = Column("price_per_m", N_("Price"), units.PER_LENGTH), Column("price_each", N_("Price each"), units.MONEY)
_FIGURES = {
    "emitters": ("inner_diameter_mm", "curve", "min_pressure_kpa", "max_pressure_kpa", "cv_percent", "local_loss_k"),
    "pipes": ("inner_diameter_mm", "wall_mm", "rated_pressure_kpa"),
    "soils": ("theta_r", "theta_s", "alpha_per_cm", "n", "ks_cm_per_h"),
}
_NOT_AS_ON_THE_FORM = {
    "curve": (N_("Flow curve, L/h"), units.NUMBER),
    "cv_percent": (N_("CV"), units.PERCENT),
    "alpha_per_cm": ("α (1/cm)", units.NUMBER),
}


def list_columns(kind: str, entries: Sequence[Entry]) -> list[Column]:
    """A price has a column only where one of the entries has that price."""
    titles = {name: (each.label, each.quantity) for name, each in FORMS[kind].fields.items()} | _NOT_AS_ON_THE_FORM
    figures = (Column(name, *titles[name]) for name in _FIGURES[kind])
    return [*figures, *(each for each in _PRICES if any(vars(entry).get(each.name) for entry in entries))]
