"""The depths that a crop needs: at the peak, month by month and over the season."""

from dataclasses import dataclass
from functools import cached_property
from statistics import fmean
from typing import NamedTuple

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import scaled
from app.design.water_need.crop import Crop
from app.design.water_need.results import Climate, ClimateMonth, MonthNeed, SeasonNeed
from app.design.water_need.schemas import USUAL_EFFICIENCY_PERCENT, USUAL_HOURS, WaterNeedRequest
from app.engine.crops.need import DAYS_IN_MONTH, CropMonth, effective_rain_mm
from app.engine.crops.shifts import M3_PER_MM_HA, Rotation

_LEAST_MM = 0.01


class Peak(NamedTuple):
    eto_mm_per_day: float
    kc: float
    month: int | None


class Balance(NamedTuple):
    crop_use_mm: float
    rain_mm: float | None
    effective_rain_mm: float | None
    net_mm: float


@dataclass(frozen=True)
class Demand:
    request: WaterNeedRequest
    crop: Crop
    climate: Climate | None

    @property
    def efficiency_percent(self) -> float:
        return self.request.efficiency_percent or USUAL_EFFICIENCY_PERCENT

    @property
    def hours_per_day(self) -> float:
        return self.request.hours_per_day or USUAL_HOURS

    @property
    def lateral_spacing_m(self) -> float:
        return (self.request.row_spacing_m or 0) / self.request.laterals_per_row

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
    def missing_months(self) -> list[int]:
        known = {own.month for own, _ in self.known_months}
        return list(dict.fromkeys(each.month for each in self.crop.months if self.climate and each.month not in known))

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

    def _balance(self, own: CropMonth, eto: float, rain: float | None) -> Balance:
        part, share = own.days / DAYS_IN_MONTH[own.month - 1], self.request.effective_rain_percent
        effective = rain and part * (effective_rain_mm(rain) if share is None else rain * share / 100)
        use = self.crop.kr * own.mean_kc * eto * own.days
        return Balance(use, scaled(rain, part), effective, max(use - (effective or 0), 0))

    def months(self, rotation: Rotation | None) -> list[MonthNeed]:
        found = []
        for own, climate in self.known_months:
            balance = self._balance(own, climate.eto_mm_per_day, climate.rain_mm)
            daily = self.gross_per_net * balance.net_mm / own.days
            month = MonthNeed(
                **balance._asdict(),
                month=own.month,
                days=own.days,
                eto_mm_per_day=climate.eto_mm_per_day,
                kc=own.mean_kc,
                gross_mm=daily * own.days,
                gross_l_per_plant_per_day=scaled(self.plant_m2, daily),
                run_time_h=daily * self.cycle_days / rotation.rate_mm_per_h if rotation else None,
                water_m3=scaled(self.request.area_ha, M3_PER_MM_HA * daily * own.days),
            )
            found.append(month)
        return found

    def season(self, rotation: Rotation | None, *, mean: bool = False) -> SeasonNeed | None:
        """The `mean` is of each year's own need, as one year's surplus rain does not water another."""
        if days := self.request.irrigation_days:
            net = days * self.net_mm_per_day
        elif self.climate and not self.missing_months:
            days, net = sum(own.days for own in self.crop.months), 0.0
            for own, climate in self.known_months:
                years = climate._years if mean else [(climate.eto_mm_per_day, climate.rain_mm)]
                net += fmean(self._balance(own, *each).net_mm for each in years)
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
