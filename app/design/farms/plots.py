"""Which rows each of a farm's blocks has."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from app.base.faults import Fault, Refusal, within
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import WORDS
from app.design.farms.schemas import FarmBlockSpec, FarmRequest
from app.design.farms.site import Planted, Site
from app.engine import Lateral
from app.engine.blocks.drawn import Drawn, Path
from app.engine.compiled import Floats, Indices
from app.engine.farms.takeoffs import Header, rows_met, share_rows
from app.parts.criteria.specs import judged_by
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import engine_lateral

MAX_EMITTERS = 5_000_000
LEAD_M = 5.0
"""A manifold also feeds a row that ends this near it, besides the field's headland and margin."""


class Crop:
    """A field with its dripline written out in full."""

    def __init__(self, request: FarmRequest, index: int, planted: Planted, catalog: Catalog, voice: Voice) -> None:
        self.index, self.planted, self.spec, self.resolver = index, planted, planted.spec, Resolver(catalog, voice)
        with within(f"fields.{index}"), WORDS.refusing():
            self.lateral_spec = self.resolver.lateral(self.spec.lateral)
            self.lateral: Lateral = engine_lateral(self.lateral_spec)
        self.criteria = judged_by(self.spec.criteria) or judged_by(request.criteria)
        self.lead_m = LEAD_M + self.spec.headland_m + self.spec.side_margin_m
        self.unfed: Floats = np.empty((0, 4))
        """x and y of both ends of each stretch that nothing feeds."""

    @property
    def unfed_lengths_m(self) -> Floats:
        return np.asarray(np.hypot(*(self.unfed[:, 2:] - self.unfed[:, :2]).T))


@dataclass
class Plot:
    """A block on the map. One that feeds no row is not `drawn`. `counts` has a column for each side, right first."""

    index: int
    spec: FarmBlockSpec
    path: Path
    feed_at_m: float
    crop: Crop | None = None
    drawn: Drawn | None = None
    counts: Indices | None = None
    row_length_m: float = 0.0

    @cached_property
    def valve(self) -> Floats:
        return np.asarray(self.path.at([self.feed_at_m])[0])

    @cached_property
    def outlet_count(self) -> int:
        return 0 if self.counts is None or not self.crop else int(self.counts.sum()) * self.crop.spec.laterals_per_row

    @property
    def header(self) -> Header:
        right, left = (math.inf if it is None else it for it in (self.spec.right_reach_m, self.spec.left_reach_m))
        return Header(self.path, (right, left))


def _plot(index: int, spec: FarmBlockSpec, site: Site) -> Plot:
    path = site.path(spec.manifold, f"blocks.{index}.manifold")
    feed = path.nearest(site.metres([spec.valve], f"blocks.{index}.valve")[0]) if spec.valve else 0.0
    return Plot(index, spec, path, feed)


def _find_fields(plots: list[Plot], crops: list[Crop]) -> None:
    by_name = {each.spec.name: each for each in crops}
    for plot in plots:
        plot.crop = by_name.get(plot.spec.field or "")
    free = [each for each in plots if each.crop is None]
    lines = shapely.STRtree([shapely.LineString(each.path.points) for each in free])
    near = [lines.query(crop.planted.shape, "dwithin", crop.lead_m) for crop in crops]
    rivals, best = np.bincount(np.concatenate([np.empty(0, int), *near]), None, len(free)), np.zeros(len(free))
    for crop, found in zip(crops, near, strict=True):
        met = np.ones(len(found))
        if (rivals[found] > 1).any():
            met = rows_met(crop.planted.rows, [free[at].header for at in found], crop.lead_m)
        for at, count in zip(found.tolist(), met.tolist(), strict=True):
            if count > best[at]:
                best[at], free[at].crop = count, crop


def plots_of(request: FarmRequest, site: Site, crops: list[Crop]) -> list[Plot]:
    """It also finds each crop's `unfed` rows."""
    plots = [_plot(index, spec, site) for index, spec in enumerate(request.blocks)]
    with WORDS.refusing(row_count="blocks"):
        _find_fields(plots, crops)
        for crop in crops:
            own, is_open = [each for each in plots if each.crop is crop], None if site.barred.is_empty else site.is_open
            shares, crop.unfed = share_rows(crop.planted.rows, [each.header for each in own], crop.lead_m, is_open)
            for plot, taken in zip(own, shares, strict=True):
                counts = crop.lateral.outlets_within_each(taken.lengths_m)
                if (used := counts.any(axis=1)).any():
                    rows = taken.rows_m[used], taken.headings[used], taken.leads_m[used]
                    plot.drawn, plot.counts = Drawn(plot.path, *rows, site.ground.land), counts[used]
                    plot.row_length_m = float(taken.lengths_m.sum())
    if (count := sum(each.outlet_count for each in plots)) > MAX_EMITTERS:
        text = N_("The blocks have {value} emitters, and a farm can have up to {limit}. Split the farm.")
        raise Refusal(Fault("emitter_count", text, "blocks", count, MAX_EMITTERS))
    return plots
