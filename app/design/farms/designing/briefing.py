"""From a farm's request to the search's brief."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.base.units import LPH_PER_M3_PER_S, head_of, known_head
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms.blocks import Pieces, given_pieces
from app.design.farms.designing.pricing import Prices, family_of
from app.design.farms.ground import Heights
from app.design.farms.plots import MAX_EMITTERS, Crop, Plot, plots_of
from app.design.farms.schemas import FarmRequest, FarmSourceSpec
from app.design.farms.site import Planted, Site
from app.design.farms.working_out import ASSUMED_LEAST_KPA
from app.design.systems import pipes, sources
from app.design.systems.preparing import SUCTION_K
from app.engine import GRAVITY, Criteria
from app.engine.farms.surface import Land
from app.engine.layouts.brief import Bores, Brief, KeptBlock, KeptMain, Planting, Supply
from app.engine.systems.pump import Pump
from app.parts.lateral.resolve import Resolver
from app.parts.pipe.specs import engine_friction

_STEEPEST_ROW = 0.04  # our own figure: rows that fall more are not proposed, as they would wash out
_MOST_BEARINGS, _APART_DEG, _SLOPING, _SUCTION_F = 4, 12.0, 0.01, 0.02


def _bearings(planted: Planted, land: Land) -> list[float]:
    """Along its longest sides, along its contours if it slopes, and along the field as a whole."""
    places = shapely.get_coordinates(shapely.segmentize(planted.shape, math.sqrt(planted.shape.area) / 4))
    centred = places - places.mean(axis=0)
    east, north = np.linalg.lstsq(centred, (levels := land.elevation(places)) - levels.mean())[0]
    ring = shapely.get_coordinates(max(shapely.get_parts(planted.shape), key=shapely.area).simplify(2).exterior)
    sides = sorted(np.diff(ring, axis=0).tolist(), key=lambda each: -math.hypot(*each))
    longest, *others = (math.degrees(math.atan2(*each)) for each in sides)
    contour = [math.degrees(math.atan2(north, -east))] if math.hypot(east, north) > _SLOPING else []

    def apart(one: float, other: float) -> float:
        return abs((one - other + 90) % 180 - 90)

    across = next((each for each in others if apart(each, longest) > 45), longest + 90)
    found = [longest, across, *(each for each in others[:1] if 0.3 < apart(each, longest) <= 45)]
    for each in *contour, planted.bearing_deg:
        found += [each] * all(apart(each, other) > _APART_DEG for other in found)
    falls = [abs(east * math.sin(each) + north * math.cos(each)) for each in map(math.radians, found)]
    gentle = [each for each, fall in zip(found, falls, strict=True) if fall <= max(_STEEPEST_ROW, min(falls))]
    return [round(each % 180, 2) for each in gentle[:_MOST_BEARINGS]]


def _bores(pieces: Pieces) -> Bores:
    return tuple((start, pipe.size.inner_diameter_m) for start, pipe in pieces)


class Briefing:
    """`plots` and `mains` are those that are locked. `bearings` are those of each planting's rows."""

    def __init__(self, whole: FarmRequest, heights: Heights | None, catalog: Catalog, voice: Voice) -> None:
        if not whole.fields:
            raise Refusal(Fault("missing", N_("Draw a field first, or open a file that has one."), "fields"))
        if whole.source is None:
            raise Refusal(Fault("missing", N_("Place the water source first."), "source"))
        self.whole, self.source, self.heights, self.catalog, self.voice = whole, whole.source, heights, catalog, voice
        self.site, self.resolver = Site(whole, heights), Resolver(catalog, voice)
        self.crops = [Crop(whole, at, each, catalog, voice) for at, each in enumerate(self.site.fields)]
        self._check_rows()
        self.prices = Prices(whole.design, catalog)
        self.place = self.site.metres([self.source.position], "source.position")[0]
        self.plots = self._locked_plots()
        self.mains = [(at, each) for at, each in enumerate(whole.mains) if each.locked]
        self.kept_blocks, self.kept_mains = tuple(map(self._kept, self.plots)), tuple(self._kept_mains())
        self.supply = self._supply(self.source)
        self.bearings = [
            _bearings(it.planted, self.site.ground.land)
            if it.spec.row_bearing_deg is None and all(plot.crop is not it for plot in self.plots)
            else [it.planted.bearing_deg]
            for it in self.crops
        ]

    def _check_rows(self) -> None:
        for crop in (each for each in self.crops if not len(each.planted.rows.rows)):
            text = N_("{value} has no room for a row. Check its spacing, headland and margin.")
            raise Refusal(Fault("field_has_no_rows", text, f"fields.{crop.index}.outline", crop.spec.name))
        lengths = ((each.planted.rows.length_m * each.spec.laterals_per_row, each.lateral) for each in self.crops)
        if (count := round(sum(length / lateral.spacing_m for length, lateral in lengths))) > MAX_EMITTERS:
            text = N_("The fields would have {value} emitters, and a farm can have up to {limit}. Split the farm.")
            raise Refusal(Fault("emitter_count", text, "fields", count, MAX_EMITTERS))

    def _locked_plots(self) -> list[Plot]:
        if not any(each.locked for each in self.whole.blocks):
            return []
        found = [each for each in plots_of(self.whole, self.site, self.crops) if each.spec.locked]
        for plot in (each for each in found if each.drawn is None):
            text = N_("{value} is locked, but its manifold feeds no row. Move it, or unlock it.")
            raise Refusal(Fault("no_rows", text, f"blocks.{plot.index}.locked", plot.spec.id))
        return found

    def _kept(self, plot: Plot) -> KeptBlock:
        spec, is_whole = plot.spec, plot.spec.locked == "all"
        assert plot.crop is not None
        assert plot.drawn is not None
        return KeptBlock(
            field=plot.crop.index,
            drawn=plot.drawn,
            keeps_manifold=spec.locked != "valve",
            valve=None if spec.locked == "manifold" else plot.valve,
            reach_m=plot.header.reach_m,
            bores=_bores(given_pieces(spec, self.resolver, f"blocks.{plot.index}")) if is_whole else (),
            set_head_m=known_head(spec.set_pressure_kpa) if is_whole else None,
            shift=spec.shift - 1 if is_whole and spec.shift else None,
        )

    def _kept_mains(self) -> Iterator[KeptMain]:
        for at, spec in self.mains:
            pieces = given_pieces(spec, self.resolver, f"mains.{at}") if spec.locked == "all" else []
            yield KeptMain(self.site.path(spec.path, f"mains.{at}.path"), _bores(pieces))

    def _supply(self, spec: FarmSourceSpec) -> Supply:
        level = self.site.ground.land.elevation(self.place[None])[0] if spec.elevation_m is None else spec.elevation_m
        water, pump = spec.level_m(level), spec.pump and sources.resolved_pump(spec.pump, self.resolver)
        head = level + head_of(spec.pressure_kpa or 0.0) if water is None else water
        volume = sum(it.planted.shape.area * it.spec.gross_need_mm_per_day / 1000 for it in self.crops)
        flow, units = 1.2 * volume / spec.hours_per_day / 3600, enumerate(spec.head_unit)
        devices = (sources.resolved_device(it, self.resolver, f"source.head_unit.{at}", flow) for at, it in units)
        resistance = sum(each.resistance for each in devices)
        if suction := spec.suction:
            bore = pipes.resolved(suction.pipe, self.resolver, "source.suction.pipe").size.inner_diameter_m
            loss_k = SUCTION_K if suction.minor_loss_k is None else suction.minor_loss_k
            resistance += (loss_k + _SUCTION_F * suction.length_m / bore) * 8 / (GRAVITY * math.pi**2 * bore**4)
        of_pump = pump.pump.flow_range[1] if pump and isinstance(pump.pump, Pump) else math.inf
        return Supply(
            place=self.place,
            level_m=float(level),
            head_m=float(head) - (spec.pump.spare_head_m if spec.pump else 0.0),
            resistance=resistance,
            pump=pump.pump if pump else None,
            efficiency=((spec.pump and spec.pump.efficiency_percent) or 100 * sources.PUMP_EFFICIENCY) / 100,
            motor_efficiency=pump.motor_efficiency if pump else sources.MOTOR_EFFICIENCY,
            most_flow=min((spec.max_flow_m3_per_h or math.inf) / 3600, of_pump),
            hours=spec.hours_per_day,
        )

    def _plantings(self) -> Iterator[Planting]:
        sites = []
        for option in range(max(map(len, self.bearings))):
            turned = [
                spec.model_copy(update={"row_bearing_deg": each[min(option, len(each) - 1)]})
                for spec, each in zip(self.whole.fields, self.bearings, strict=True)
            ]
            sites.append(Site(self.whole.model_copy(update={"fields": turned}), self.heights))
        for crop, bearings in zip(self.crops, self.bearings, strict=True):
            spec, criteria = crop.spec, crop.criteria or Criteria()
            rows = [(site.fields[crop.index].rows, each) for site, each in zip(sites, bearings, strict=False)]
            bearings[:] = [each for own, each in rows if len(own.rows)]
            floor = max(criteria.min_head_m or 0.0, crop.lateral.emitter.working_from_m or 0.0)
            yield Planting(
                shape=crop.planted.shape,
                rows=tuple(own for own, _ in rows if len(own.rows)),
                lateral=crop.lateral,
                laterals_per_row=spec.laterals_per_row,
                need_m_per_day=spec.gross_need_mm_per_day / 1000,
                criteria=criteria,
                floor_m=floor or (1.0 if spec.mean_flow_lph else head_of(ASSUMED_LEAST_KPA)),
                mean_flow=spec.mean_flow_lph and spec.mean_flow_lph / LPH_PER_M3_PER_S,
                slack_m=spec.headland_m + spec.side_margin_m,
                lead_m=crop.lead_m,
            )

    @cached_property
    def brief(self) -> Brief:
        design, prices = self.whole.design, self.prices
        speeds = [each.criteria.max_velocity_m_per_s or math.inf for each in self.crops if each.criteria]
        return Brief(
            plantings=tuple(self._plantings()),
            land=self.site.ground.land,
            barred=self.site.barred,
            supply=self.supply,
            pipes=prices.pipe_choices,
            families=tuple(family_of(each.pipe) for each in prices.offers),
            valves=prices.valve_choices,
            friction=engine_friction(self.resolver.friction(design.friction)),
            per_kwh=max(prices.per_kwh * prices.days, 1e-4 * prices.per_litre),
            max_velocity_m_per_s=min([self.whole.mains_velocity_m_per_s, *speeds]),
            least_head_m=head_of(design.min_pressure_kpa),
            margin=design.margin_percent / 100,
            fittings=design.fittings_percent / 100,
            across_rows=design.cross_row_cost_percent / 100,
            kept_blocks=self.kept_blocks,
            kept_mains=self.kept_mains,
        )
