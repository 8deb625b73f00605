"""The parts of a farm that have a form: what each one's JSON must be, and what its blank inputs stand for."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field

from app.base.faults import AT_MOST, Fault, Refusal, validated
from app.base.schema import Schema
from app.base.voice import Voice
from app.catalog import variants
from app.catalog.names import catalog_text
from app.catalog.service import Catalog
from app.design.farms import schemas
from app.design.farms.designing.comparing import Compared
from app.design.farms.panel import pipe_forms, site_forms
from app.design.farms.panel.placing import NewSource
from app.design.systems.schemas import BadDaysSpec
from app.design.systems.source_specs import Label
from app.parts.criteria.specs import CriteriaSpec
from app.parts.ground.specs import Coordinate
from app.parts.lateral.forms import EMITTER
from app.parts.lateral.hints import carried_lateral
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import LateralSpec
from app.parts.site.specs import Coordinates, Level, Ring
from app.web.forms import Form, Values

Json = dict[str, Any]
_Side = Annotated[float, Field(ge=0.5, le=20_000)]
_Along = Annotated[float, Field(ge=0)]
_ANY_OUTLINE = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [0, 1]]]}


class _Place(Schema):
    x: Coordinate
    y: Coordinate


class _Named(Schema):
    name: Label


class _Judged(Schema):
    criteria: CriteriaSpec = CriteriaSpec()


class _Rows(Schema):
    row_spacing_m: schemas.RowSpacing | None = None
    plant_spacing_m: schemas.PlantSpacing | None = None
    laterals_per_row: schemas.LateralsPerRow | None = None
    gross_need_mm_per_day: schemas.GrossNeed | None = None


class _New(NewSource):
    what: str
    shape: Literal["corners", "rectangle", "area"] | None = None
    ring: Ring | None = None
    corner: _Place | None = None
    width_m: _Side | None = None
    length_m: _Side | None = None
    area_ha: Annotated[float, Field(ge=0.0001, le=10_000)] | None = None
    side_m: _Side | None = None
    rows: _Rows | None = None
    bearing_deg: Annotated[float, Field(ge=-360, le=360)] = 0
    manifold: schemas.Path | None = None
    path: schemas.Path | None = None
    start: str | None = Field(None, alias="from")
    to: str | None = None
    position: _Place | None = None
    at_m: _Along | None = None
    other: str | None = None


class _Pieces(Schema):
    """Each part but the rows has a few of these."""

    coordinates: Coordinates
    field: _Named | None = None
    ring: Ring | None = None
    spots: list[Annotated[tuple[Coordinate, Coordinate, Level], Field(strict=False)]] | None = None
    farm: _Judged | None = None
    block: schemas.FarmBlockSpec | None = None
    valve_at_m: _Along = 0
    main: schemas.FarmMainSpec | None = None
    source: schemas.FarmSourceSpec | None = None
    at: _Place | None = None
    design: schemas.FarmDesignSpec | None = None
    bad_days: BadDaysSpec | None = None
    new: _New | None = None
    compared: Compared | None = None
    manifold_m: _Along | None = None
    """The length of the manifold that a distance is along."""


def _check_pieces(value: Json, catalog: Catalog, voice: Voice) -> None:
    pieces = validated(_Pieces, value)
    for name, along in ("valve_at_m", pieces.valve_at_m), ("new.at_m", pieces.new and pieces.new.at_m):
        if along and pieces.manifold_m is not None and along > pieces.manifold_m + 0.05:
            raise Refusal(Fault("less_than_equal", AT_MOST, name, along, pieces.manifold_m))


def _lateral_of(value: Json, catalog: Catalog, voice: Voice) -> LateralSpec:
    rows = {key: each for key, each in value.items() if key != "coordinates"}
    spec = validated(schemas.FieldSpec, rows | {"name": "A", "outline": _ANY_OUTLINE})
    return Resolver(catalog, voice).lateral(spec.lateral)


def _carried(value: Json, catalog: Catalog, voice: Voice) -> Json:
    with suppress(Refusal):
        return carried_lateral(_lateral_of(value, catalog, voice), 0, voice)
    return {}


def _variants(values: Values, catalog: Catalog, voice: Voice) -> Json:
    return {"variants": {EMITTER.name: variants.choices(catalog, values.get(EMITTER.name, ""), voice)}}


def _standards(values: Values, catalog: Catalog, voice: Voice) -> Json:
    standards = dict.fromkeys(filter(None, (*catalog.pipe_standards(), values.get(name := "design.pipe_standard"))))
    return {"options": {name: [(each, catalog_text(each, voice)) for each in standards]}}


@dataclass(frozen=True)
class Part:
    form: Form
    check: Callable[[Json, Catalog, Voice], object] = _check_pieces
    required: tuple[str, ...] = ()
    """How the names start of the inputs that may not be blank."""
    name_at: str = ""
    """The input that no other of its kind may have the same in."""
    stands_on: Mapping[str, str] = field(default_factory=dict)
    """Objects that go whole when an input is cleared, with whatever else they have, by that input."""
    carry: Callable[[Json, Catalog, Voice], Json] = lambda *_: {}
    offers: Callable[[Values, Catalog, Voice], Json] = lambda *_: {}


_NEEDED: tuple[str, ...] = (
    "ring",
    "corner",
    "width_m",
    "length_m",
    "manifold",
    "path",
    "from",
    "to",
    "position",
    "at_m",
    "other",
)
_NEEDED += "area_ha", "away_m", "rows.row_spacing_m", "rows.gross_need_mm_per_day"
PARTS = {
    "name": Part(site_forms.NAME_FORM, required=("field.name",), name_at="field.name"),
    "ring": Part(site_forms.RING_FORM, required=("ring",)),
    "spots": Part(site_forms.SPOTS_FORM),
    "rows": Part(site_forms.ROWS_FORM, _lateral_of, carry=_carried, offers=_variants),
    "criteria": Part(site_forms.CRITERIA_FORM),
    "block": Part(pipe_forms.BLOCK_FORM, name_at="block.id"),
    "main": Part(pipe_forms.MAIN_FORM, name_at="main.id"),
    "source": Part(pipe_forms.SOURCE_FORM, required=("at.",), stands_on={"source.suction.length_m": "source.suction"}),
    "design": Part(pipe_forms.DESIGN_FORM, offers=_standards),
    "compared": Part(site_forms.COMPARED_FORM),
    "new": Part(site_forms.NEW_FORM, required=tuple(f"new.{each}" for each in _NEEDED)),
}
