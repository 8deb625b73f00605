"""Crops."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from app.base import units as U
from app.base.faults import AT_LEAST, MORE_THAN, REQUIRED, Fault
from app.base.languages import N_
from app.base.schema import WHOLE, Name
from app.base.voice import UNKNOWN as DASH
from app.base.voice import Voice
from app.catalog.inputs import SOURCE, Text
from app.catalog.kind import MADE_UP, Kind, ListColumn
from app.catalog.models import CropRow
from app.catalog.names import catalog_text
from app.catalog.plausibility import unusual
from app.catalog.schemas import Entry, Figures
from app.web.fields import UNKNOWN, Checkbox, Number
from app.web.forms import Form, Section

Kc = Annotated[float, Field(ge=0.05, le=2)]
RootDepth = Annotated[float, Field(ge=0.05, le=4)]
Share = Annotated[float, Field(ge=1, le=100)]
StageDays = Annotated[int, Field(ge=0, le=730), WHOLE]
Salinity = Annotated[float, Field(ge=0.1, le=100)]
STAGES = "initial_days", "development_days", "middle_days", "late_days"


class CropFigures(Figures):
    """FAO-56's single crop coefficients, and what else a water need takes from the crop."""

    name: Name
    kc_initial: Kc | None = None
    kc: Kc
    """In mid-season. It stands in for the other two where they are unknown."""
    kc_end: Kc | None = None
    ground_cover_percent: Share | None = None
    """What it usually shades."""
    kc_includes_cover: bool = False
    """Its Kc already allows for `ground_cover_percent`, so no reduction is made on top."""
    height_m: Annotated[float, Field(ge=0.01, le=50)] | None = None
    root_depth_m: RootDepth | None = None
    """The depth that irrigation is planned for."""
    max_root_depth_m: RootDepth | None = None
    depletion_percent: Share | None = None
    """Of the available water, what it can use without stress."""
    initial_days: StageDays | None = None
    development_days: StageDays | None = None
    middle_days: StageDays | None = None
    late_days: StageDays | None = None
    season_region: Name | None = None
    """Where its stages are that long."""
    threshold_ece_ds_per_m: Salinity | None = None
    """The soil's salinity above which its yield falls."""
    max_ece_ds_per_m: Salinity | None = None
    """And at which it yields nothing."""

    @property
    def season_days(self) -> int | None:
        return sum(getattr(self, name) or 0 for name in STAGES) or None

    def name_in(self, voice: Voice) -> str:
        return catalog_text(self.name, voice)

    def impossible(self) -> Iterator[Fault]:
        if self.kc_includes_cover and self.ground_cover_percent is None:
            yield Fault("missing", REQUIRED, "ground_cover_percent")
        if (least := self.root_depth_m) and (most := self.max_root_depth_m) and most < least:
            yield Fault("greater_than_equal", AT_LEAST, "max_root_depth_m", most, least)
        if (least := self.threshold_ece_ds_per_m) and (most := self.max_ece_ds_per_m) and most <= least:
            yield Fault("greater_than", MORE_THAN, "max_ece_ds_per_m", most, least)

    def doubts(self) -> Iterator[Fault]:
        yield from unusual(self, "kc", 0.25, 1.4, N_("A Kc of {value} is unusual. Check that it is for grass ETo."))


class CropEntry(CropFigures, Entry):
    pass


def _season(entry: CropEntry, voice: Voice) -> str:
    return voice.amount(entry.season_days, U.DAYS) if entry.season_days else DASH


_FORM = Form(
    Section(
        "",
        Text("name", N_("Name"), wide=True),
        Number("kc", N_("Kc, mid-season")),
        Number("kc_initial", N_("Kc, initial"), placeholder=N_("the same")),
        Number("kc_end", N_("Kc, at the end"), placeholder=N_("the same")),
        Number("depletion_percent", N_("Allowed depletion"), N_("Of the available water."), U.PERCENT),
        Number("root_depth_m", N_("Root depth"), N_("That irrigation is planned for."), U.SOIL_LENGTH),
        Number("max_root_depth_m", N_("Greatest root depth"), quantity=U.SOIL_LENGTH),
        Number("ground_cover_percent", N_("Ground cover"), N_("Shaded at noon."), U.PERCENT),
        Number("height_m", N_("Plant height"), quantity=U.LENGTH),
        Checkbox("kc_includes_cover", N_("Its Kc already allows for that cover"), wide=True),
        SOURCE,
    ),
    Section(
        N_("Season"),
        Number("initial_days", N_("Initial stage"), quantity=U.DAYS),
        Number("development_days", N_("Development"), quantity=U.DAYS),
        Number("middle_days", N_("Mid-season"), quantity=U.DAYS),
        Number("late_days", N_("Late season"), quantity=U.DAYS),
        Text("season_region", N_("Region of these lengths"), wide=True),
    ),
    Section(
        N_("Salinity"),
        Number("threshold_ece_ds_per_m", N_("Yield falls above an ECe of"), quantity=U.SALINITY, placeholder=UNKNOWN),
        Number("max_ece_ds_per_m", N_("No yield at an ECe of"), quantity=U.SALINITY, placeholder=UNKNOWN),
    ),
)
CROPS = Kind(
    "crops",
    N_("Crops"),
    CropRow,
    CropFigures,
    CropEntry,
    _FORM,
    identity=("name",),
    named_by="name",
    listed=("kc_initial", "kc", "kc_end", "root_depth_m", ListColumn("season_days", N_("Season"), text=_season)),
    aliases={
        "name": "nombre, crop, cultura, cultivo",
        "kc": "kc mid, kc med, kc médio, kc medio",
        "kc_initial": "kc ini, kc inicial",
        "kc_end": "kc fin, kc final",
        "root_depth_m": "root depth min, rooting depth, profundidade das raízes, profundidad de raíces",
        "max_root_depth_m": "root depth max",
        "threshold_ece_ds_per_m": "ece threshold",
        "max_ece_ds_per_m": "ece max",
    },
    largest={"kc": 2, "kc_initial": 2, "kc_end": 2, "root_depth_m": 4, "max_root_depth_m": 4},
    example={"name": "Example crop", "kc": 1.05, "root_depth_m": 0.6, "depletion_percent": 40, "source": MADE_UP},
    example_change={"kc": 1.1},
    example_id="coffee",
)
