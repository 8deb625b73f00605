"""A crop with the catalog's figures filled in: its Kc through the season, its cover and its leaching."""

from dataclasses import dataclass

from app.base import units as U
from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.catalog.kinds import CROPS
from app.catalog.kinds.crops import STAGES, CropEntry
from app.design.water_need.schemas import CropSpec, WaterNeedRequest
from app.engine import Notice
from app.engine.crops.need import DAYS_IN_MONTH, CropMonth, cover_factor, crop_months, leaching_share
from app.parts.lateral.resolve import Resolver

_LONGEST_SEASON = 1095


@dataclass(frozen=True)
class Crop:
    figures: CropSpec
    months: list[CropMonth]
    kr: float
    leaching: float


def _months(request: WaterNeedRequest, crop: CropSpec, resolver: Resolver) -> list[CropMonth]:
    own, middle = request.crop, crop.kc or 0
    kcs = crop.kc_initial or middle, middle, crop.kc_end or middle
    if request.season is None:
        kc = max(own.kc, own.kc_initial or 0, own.kc_end or 0) if own.kc else max(kcs)
        if not request.peak_eto_mm_per_day:
            resolver.assume("season", kc)
        return [CropMonth(month, days, kc, kc) for month, days in enumerate(DAYS_IN_MONTH, 1)]
    stages = [getattr(crop, name) or 0 for name in STAGES]
    if not 0 < sum(stages) <= _LONGEST_SEASON:
        text = N_("Give the stages' lengths, up to three years in all. With one Kc throughout, this one alone will do.")
        raise Refusal(Fault("no_season", text, "crop.middle_days"))
    if any(getattr(crop, name) and getattr(own, name) is None for name in STAGES):
        resolver.assume("stage_days")
    return list(crop_months(request.season.start_month, request.season.start_day, stages, kcs))


def _kr(request: WaterNeedRequest, entry: CropEntry | None, notices: list[Notice]) -> float:
    usual = entry and entry.ground_cover_percent
    cover = (request.ground_cover_percent or usual or 100) / 100
    if entry and entry.kc_includes_cover and request.crop.kc is None:
        code = "denser_than_kc" if cover > (usual or 100) / 100 + 1e-9 else "kc_includes_cover"
        notices.append(Notice(code, "fraction", cover, (usual or 100) / 100))
        return 1.0
    if request.cover_method != "none" and entry and entry.kc_includes_cover:
        notices.append(Notice("own_kc_and_cover"))
    elif request.cover_method != "none" and not (request.ground_cover_percent or usual):
        notices.append(Notice("assumed_figure", "fraction", 1.0, subject="ground_cover_percent"))
    return cover_factor(cover, request.cover_method)


def _leaching(water: float | None, crop: CropSpec, notices: list[Notice]) -> float:
    if not water:
        return 0.0
    if (threshold := crop.threshold_ece_ds_per_m) and water > threshold:
        notices.append(Notice("salty_water", "salinity", water / 10, threshold / 10))
    if (most := crop.max_ece_ds_per_m) is None:
        notices.append(Notice("salt_tolerance_unknown", field="crop.max_ece_ds_per_m"))
        return 0.0
    if water >= most:
        text = N_(
            "This crop yields nothing at {limit}, and the water has {value}. Check its unit: 1000 µS/cm is 1 dS/m."
        )
        raise Refusal(Fault("too_salty", text, "water_ec_ds_per_m", water, most, U.SALINITY))
    return leaching_share(water, most)


def crop_of(request: WaterNeedRequest, resolver: Resolver) -> Crop:
    own, entry = request.crop, resolver.entry(CROPS, request.crop.catalog_id, "crop")
    known = {name: value for name, value in entry or () if getattr(own, name, 0) is None}
    figures, notices = own.model_copy(update=known), resolver.assumed
    if entry and own.kc is None:
        resolver.assume("catalog_kc")
    months = _months(request, figures, resolver)
    return Crop(figures, months, _kr(request, entry, notices), _leaching(request.water_ec_ds_per_m, figures, notices))
