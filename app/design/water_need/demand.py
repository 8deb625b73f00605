"""The depths that a crop needs: at the peak, month by month and over the season."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import scaled
from app.design.water_need.crop import Crop
from app.design.water_need.results import Climate, ClimateMonth, MonthNeed, SeasonNeed
from app.design.water_need.schemas import USUAL_EFFICIENCY_PERCENT, WaterNeedRequest
from app.engine.crops.need import DAYS_IN_MONTH, CropMonth, effective_rain_mm
from app.engine.crops.shifts import M3_PER_MM_HA, Rotation

_LEAST_MM = 0.01


class Peak(NamedTuple):
    eto_mm_per_day: float
    kc: float
    month: int | None


@dataclass(frozen=True)
class Demand:
    request: WaterNeedRequest
    crop: Crop
    climate: Climate | None

    @property
    def efficiency_percent(self) -> float:
        return self.request.efficiency_percent or USUAL_EFFICIENCY_PERCENT

    @property
    def gross_per_net(self) -> float:
        return 100 / (self.efficiency_percent * (1 - self.crop.leaching))

    @property
    def cycle_days(self) -> float:
        """Of the crop's use, that one irrigation makes up for."""
        return self.request.interval_days * 7 / self.request.days_per_week

    @property
    def plant_m2(self) -> float | None:
        return scaled(self.request.plant_spacing_m, self.request.row_spacing_m or 0)

    @cached_property
    def known_months(self) -> list[tuple[CropMonth, ClimateMonth]]:
        by_number = {each.month: each for each in self.climate.months} if self.climate else {}
        return [(each, by_number[each.month]) for each in self.crop.months if each.month in by_number]

    @property
    def missing_count(self) -> int:
        return len(self.crop.months) - len(self.known_months) if self.climate else 0

    @cached_property
    def peak(self) -> Peak:
        """Each month's ETo is taken with the greatest Kc of its days."""
        request, margin = self.request, 1 + self.request.peak_margin_percent / 100
        if request.peak_eto_mm_per_day:
            return Peak(margin * request.peak_eto_mm_per_day, max(each.greatest_kc for each in self.crop.months), None)
        peaks = (Peak(margin * it.eto_mm_per_day, own.greatest_kc, own.month) for own, it in self.known_months)
        peak = max(peaks, key=lambda each: each.eto_mm_per_day * each.kc, default=Peak(0, 0, None))
        if peak.eto_mm_per_day < _LEAST_MM:
            field = (
                "weather.months" if request.weather else "monthly_eto_mm" + "_per_day" * (not request.monthly_eto_mm)
            )
            raise Refusal(Fault("no_eto", N_("No month of the season has any ETo."), field))
        return peak

    @property
    def net_mm_per_day(self) -> float:
        return self.crop.kr * self.peak.kc * self.peak.eto_mm_per_day

    @property
    def gross_mm_per_day(self) -> float:
        return self.gross_per_net * self.net_mm_per_day

    def months(self, rotation: Rotation | None, *, mean: bool = False) -> list[MonthNeed]:
        found, share = [], self.request.effective_rain_percent
        for own, climate in self.known_months:
            eto, rain = climate.eto_mm_per_day, climate.rain_mm
            if mean:
                eto, rain = climate.mean_eto_mm_per_day, climate.mean_rain_mm
            part, use = own.days / DAYS_IN_MONTH[own.month - 1], self.crop.kr * own.mean_kc * eto * own.days
            effective = rain and part * (effective_rain_mm(rain) if share is None else rain * share / 100)
            net = max(use - (effective or 0), 0)
            daily = self.gross_per_net * net / own.days
            month = MonthNeed(
                month=own.month,
                days=own.days,
                eto_mm_per_day=eto,
                kc=own.mean_kc,
                crop_use_mm=use,
                rain_mm=scaled(rain, part),
                effective_rain_mm=effective,
                net_mm=net,
                gross_mm=self.gross_per_net * net,
                gross_l_per_plant_per_day=scaled(self.plant_m2, daily),
                run_time_h=daily * self.cycle_days / rotation.rate_mm_per_h if rotation else None,
                water_m3=scaled(self.request.area_ha, M3_PER_MM_HA * daily * own.days),
            )
            found.append(month)
        return found

    def season(self, rotation: Rotation | None, *, mean: bool = False) -> SeasonNeed | None:
        if days := self.request.irrigation_days:
            net = days * self.net_mm_per_day
        elif self.climate and not self.missing_count:
            months = self.months(rotation, mean=mean)
            days, net = sum(each.days for each in months), sum(each.net_mm for each in months)
        else:
            return None
        gross = self.gross_per_net * net
        hours = gross / rotation.rate_mm_per_h if rotation else None
        return SeasonNeed(
            days=days,
            net_mm=net,
            gross_mm=gross,
            water_m3=scaled(self.request.area_ha, M3_PER_MM_HA * gross),
            hours_per_shift=hours,
            pumping_h=scaled(hours, rotation.count if rotation else 0),
        )
