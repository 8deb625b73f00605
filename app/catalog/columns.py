"""The figures that each kind of entry shows in a list."""

from collections.abc import Sequence
from typing import NamedTuple

from app.base import units
from app.base.languages import N_
from app.base.voice import Voice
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
    "emitters": (
        Column("inner_diameter_mm", N_("Bore"), units.DIAMETER),
        Column("curve", N_("Flow curve, L/h")),
        Column("min_pressure_kpa", N_("Works from"), units.PRESSURE),
        Column("max_pressure_kpa", N_("Works up to"), units.PRESSURE),
        Column("cv_percent", N_("CV"), units.PERCENT),
        Column("local_loss_k", N_("Local loss K")),
    ),
    "pipes": (
        Column("inner_diameter_mm", N_("Bore"), units.DIAMETER),
        Column("wall_mm", N_("Wall"), units.DIAMETER),
        Column("rated_pressure_kpa", N_("Rating"), units.PRESSURE),
    ),
    "soils": (
        Column("theta_r", "θr"),
        Column("theta_s", "θs"),
        Column("alpha_per_cm", "α (1/cm)"),
        Column("n", "n"),
        Column("ks_cm_per_h", "Ks", units.CONDUCTIVITY),
    ),
}


def list_columns(kind: str, entries: Sequence[Entry]) -> list[Column]:
    """A price has a column only where one of the entries has that price."""
    return [*_FIGURES[kind], *(each for each in _PRICES if any(vars(entry).get(each.name) for entry in entries))]
