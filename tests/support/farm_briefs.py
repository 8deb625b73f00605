"""Farms that are yet to be designed, and what any design must hold to. All their figures are made up."""

import math
import random

import numpy as np
import shapely

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms.designing import service
from app.design.farms.designing.schemas import FarmDesignRequest
from tests.support import farms

STEADY = {"k": 1.6, "x": 0, "pressure_unit": "m", "compensating_from_kpa": 50, "max_pressure_kpa": 350}
COMPENSATING = farms.LATERAL | {"emitter": farms.EMITTER | STEADY}
MONEY = {
    "valve": {"kv_m3_per_h": 100, "price_each": 400},
    "economics": {"energy_price_per_kwh": 0.15, "days_per_year": 130},
}


class NoPumps(Catalog):
    def search(self, *_, **__):
        return [], 0


def designed(request, catalog=None, voice=None, tell=lambda *_: None):
    return service.design(FarmDesignRequest.model_validate(request), catalog or NoPumps(None), voice or Voice(), tell)


def brief(fields, source=(0, 0), supply=None, **more):
    """On a level plan, with prices. Only the cheapest to own is asked for."""
    more["design"] = MONEY | more.get("design", {})
    return farms.farm(fields, source=source, supply={"hours_per_day": 21} | (supply or {}), **more) | {
        "alternatives": more.get("alternatives", False)
    }


def rings_of(shape):
    return [list(ring.coords)[:-1] for ring in (shape.exterior, *shape.interiors)]


def around(shapes, rng, keep_out=()):
    """A crop, rolling ground and a source for outlines in metres."""
    whole, is_steady = shapely.union_all(shapes), rng.random() < 0.55
    west, south, east, north = whole.buffer(120).bounds
    step, steep = max(east - west, north - south) / 40, 0.06 if is_steady else 0.012
    tilt, wave, span = [rng.uniform(-steep, steep) for _ in "xy"], rng.uniform(0, 30 * steep), rng.uniform(50, 120)

    def level(x, y):
        rolling = wave * math.sin(x / span) * math.cos(y / (1.4 * span))
        return round(300 + tilt[0] * (x - west) + tilt[1] * (y - south) + rolling, 2)

    levels = [[level(west + step * i, south + step * j) for i in range(42)] for j in range(42)]
    free = whole.buffer(rng.uniform(5, 60)).convex_hull.exterior.difference(shapely.union_all(keep_out).buffer(5))
    source = free.interpolate(rng.random(), normalized=True).coords[0]
    crop = {
        "row_spacing_m": rng.choice([1.8, 2.5, 3.5, 5]),
        "headland_m": rng.choice([0, 3]),
        "gross_need_mm_per_day": rng.choice([3.5, 4.5, 6]),
        "lateral": COMPENSATING if is_steady else farms.LATERAL,
    }
    fields = [
        farms.field(*rings_of(each), name=f"F{at}", row_bearing_deg=rng.choice([None, rng.uniform(0, 180)]), **crop)
        for at, each in enumerate(shapes, 1)
    ]
    pump = {"model": "least_head", "variable_speed": rng.random() < 0.5}
    supply = {"water_level_m": level(*source) - 2, "pump": pump, "head_unit": [{"kind": "filter"}]}
    limits = {"min_pressure_kpa": 70, "max_pressure_kpa": 320, "max_flow_variation_percent": rng.choice([10, 15])}
    return brief(
        fields,
        source,
        supply,
        ground={"grid": {"origin": [west, south], "step": [step, step], "elevations_m": levels}},
        keep_out=[farms.outline(*rings_of(each)) for each in keep_out],
        criteria=limits,
    )


def random_brief(seed, size_m=170):
    """One to three concave fields, some with a hole, and some with ground kept out."""
    rng, shapes, keep_out = random.Random(seed), [], []
    count = rng.choice([1, 1, 2, 3])
    radius, turn = size_m / count**0.4, rng.uniform(0, 2 * math.pi)
    for index in range(count):
        centre, corners = 2.3 * radius * index * np.array([math.cos(turn), math.sin(turn)]), rng.randint(5, 11)
        angles = [turn + 2 * math.pi * (at + rng.uniform(-0.25, 0.25)) / corners for at in range(corners)]
        ring = [centre + radius * rng.uniform(0.5, 1.1) * np.array([math.cos(it), math.sin(it)]) for it in angles]
        shape, sides = shapely.Polygon(ring), [radius * rng.uniform(0.05, 0.2) for _ in "xy"]
        inner, pick = shapely.box(*(centre - sides), *(centre + sides)), rng.random()
        keep_out += [inner] * (pick < 0.3)
        shapes.append(shape.difference(inner) if 0.3 < pick < 0.6 and shape.contains(inner) else shape)
    return around(shapes, rng, keep_out)
