"""Inputs for places. Each comes twice, and the farm's coordinates say which applies."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from app.base import units as U
from app.base.faults import AT_LEAST, AT_MOST, NOT_A_NUMBER, Fault, Refusal
from app.base.languages import N_
from app.base.numbers import exact_text, readings
from app.base.voice import Voice
from app.formats.tables.cells import angle
from app.web.fields import Field, Hidden, Number
from app.web.records import Records

COORDINATES = Hidden("coordinates", "")


@dataclass(frozen=True)
class Measured(Number):
    """It shows all its unit's decimals, however large it is, and no more."""

    def show(self, text: str, voice: Voice) -> str:
        unit = voice.unit(self.quantity)
        return voice.formula(exact_text(round(unit.from_metric(float(text)), unit.decimals)))


@dataclass(frozen=True, kw_only=True)
class Degrees(Measured):
    """Decimal, or as 22°42'30"S. No angle has thousands, so either mark is the decimal one."""

    largest: float

    def read(self, typed: str, voice: Voice) -> str:
        if (found := min((readings(typed) or angle(typed)).values(), key=abs, default=None)) is None:
            raise Refusal(Fault("not_a_number", NOT_A_NUMBER, value=typed))
        if abs(found) > self.largest:
            text, limit = (AT_MOST, self.largest) if found > 0 else (AT_LEAST, -self.largest)
            raise Refusal(Fault("out_of_range", text, value=found, limit=limit))
        return exact_text(found)


_ANGLE = U.Quantity(U.Unit("°", 8))
_AXES: dict[str, tuple[Field, ...]] = {
    "wgs84": (
        Degrees("y", N_("Latitude"), N_("South is negative."), _ANGLE, largest=85),
        Degrees("x", N_("Longitude"), N_("West is negative."), _ANGLE, largest=180),
    ),
    "plan": (Measured("x", "x", N_("To the east."), U.HEAD), Measured("y", "y", N_("To the north."), U.HEAD)),
}
HEIGHT = Measured("z", N_("Elevation"), quantity=U.HEAD)


@dataclass(frozen=True, kw_only=True)
class Places(Records):
    """A list of positions. A ring's table leaves out the last, which is its first again."""

    least_rows: int
    is_ring: bool = False

    @property
    def _axes(self) -> str:
        return "xyz"[: len(self.columns)]

    def text(self, value: Any) -> str:
        rows = value[:-1] if self.is_ring and value[0][:2] == value[-1][:2] else value
        return super().text([dict(zip(self._axes, each, strict=False)) for each in rows])

    def value(self, text: str) -> list[Any]:
        records = super().value(text)
        for row, record in enumerate(records, 1):
            if any(axis not in record for axis in self._axes):
                raise Refusal(Fault("missing", N_("Row {row} needs a figure in each column."), details={"row": row}))
        places = [[each[axis] for axis in self._axes] for each in records]
        if len(set(map(tuple, places))) < self.least_rows:
            raise Refusal(Fault("too_short", N_("Give at least {limit} different points."), limit=self.least_rows))
        return [*places, places[0]] if self.is_ring and places[0] != places[-1] else places


def places(path: str, label: str, help_text: str, *more: Field, **options: Any) -> list[Field]:
    """`more` are further columns."""
    when = options.pop("when", {})
    return [
        Places(
            f"{path}.{coordinates}",
            label,
            help_text,
            path=path,
            columns=(*axes, *more),
            when=when | {COORDINATES.name: (coordinates,)},
            **options,
        )
        for coordinates, axes in _AXES.items()
    ]


def place(path: str, when: Mapping[str, tuple[str, ...]] | None = None) -> list[Field]:
    """One position, as an object with `x` and `y`."""
    return [
        replace(
            axis,
            name=f"{path}.{coordinates}.{axis.name}",
            path=f"{path}.{axis.name}",
            when={**(when or {}), COORDINATES.name: (coordinates,)},
        )
        for coordinates, axes in _AXES.items()
        for axis in axes
    ]
