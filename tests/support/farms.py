"""Requests for farms, and seeded ones solved beside EPANET. All their figures are made up."""

import math
import random
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
from pyproj import Transformer
from scipy.interpolate import LinearNDInterpolator

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.farms import service
from app.design.farms.features import as_geojson
from app.design.farms.schemas import FarmRequest
from tests.support.inp_files import by_epanet_2_3
from tests.support.systems import HAZEN, agreements_of

BORES = 29.0, 36.2, 45.2, 57.0, 67.8, 81.4, 99.4, 126.6, 180.8, 285.0, 452.0
CANDIDATES = [{"inner_diameter_mm": it, "rated_pressure_kpa": 1250, "price_per_m": 1 + it**2 / 900} for it in BORES]
EMITTER = {"k": 0.63, "x": 0.5, "pressure_unit": "m", "cv_percent": 3, "min_pressure_kpa": 20, "max_pressure_kpa": 900}
LATERAL = {
    "pipe": {"inner_diameter_mm": 15.8, "rated_pressure_kpa": 900},
    "emitter": EMITTER | {"local_loss": {"model": "coefficient", "k": 0.15}},
    "spacing_m": 0.5,
    "friction": HAZEN,
}


def outline(*rings):
    return {"type": "Polygon", "coordinates": [[list(each) for each in (*ring, ring[0])] for ring in rings]}


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def field(*rings, name="A", **more):
    """Its rows run north, 2 m apart."""
    crop = {"row_bearing_deg": 0, "row_spacing_m": 2, "lateral": LATERAL, "gross_need_mm_per_day": 5}
    return {"name": name, "outline": outline(*rings), **crop, **more}


def block(name, *points, **more):
    return {"id": name, "manifold": [list(each) for each in points], **more}


def main(name, *points, **more):
    return {"id": name, "path": [list(each) for each in points], **more}


def pipe(bore):
    return {"inner_diameter_mm": bore, "rated_pressure_kpa": 1250}


def plane(east=0.0, north=0.0):
    """These are its slopes."""
    return {"points": [[x, y, 100 + east * x + north * y] for x, y in box(-500, -500, 1500, 1500)], "levelled": True}


def farm(fields, blocks=(), mains=(), source=(0, 0), supply=None, **more):
    """On a level plan. It needs no catalog."""
    pump = {"model": "least_head", "variable_speed": True}
    supply = {"water_level_m": 99, "pump": pump, "head_unit": [{"kv_m3_per_h": 500}]} | (supply or {})
    design = {"candidates": CANDIDATES, "friction": HAZEN, "takeoff_k": 1, "valve": {"kv_m3_per_h": 100}}
    return {
        "coordinates": "plan",
        "fields": list(fields),
        "blocks": list(blocks),
        "mains": list(mains),
        "ground": plane(),
        "criteria": {"max_flow_variation_percent": 10, "min_pressure_kpa": 90},
        **more,
        "design": design | {"closing_time_s": 600} | more.get("design", {}),
    } | ({"source": {"position": list(source)} | supply} if source else {})


def solved(request, **options):
    return service.solve(FarmRequest.model_validate(request), Catalog(None), Voice(), **options)


def with_all_kept(request, answer):
    """With the sizes, settings and shifts that were chosen for it."""

    def kept(part, found):
        changes = [{"from_m": it["from_m"], "pipe": pipe(it["inner_diameter_mm"])} for it in found["sections"]]
        chosen = {name: found[name] for name in ("set_pressure_kpa", "shift") if name in found}
        return part | {"pipe": changes[0]["pipe"], "pipe_changes": changes[1:]} | chosen

    return request | {name: list(map(kept, request[name], answer[name])) for name in ("blocks", "mains")}


def on_the_globe(request, longitude=-47.5, latitude=-21.2):
    """The same farm, with its plan's origin there. Its ground must be points."""
    to_degrees = Transformer.from_crs(f"+proj=aeqd +lon_0={longitude} +lat_0={latitude}", 4326, always_xy=True)

    def moved(part, is_place=False):
        if isinstance(part, dict):
            places = "coordinates", "manifold", "path", "position", "points", "valve"
            return {name: moved(each, name in places) for name, each in part.items()}
        if isinstance(part, list) and is_place and not isinstance(part[0], list):
            return [*to_degrees.transform(*part[:2]), *part[2:]]
        return [moved(each, is_place) for each in part] if isinstance(part, list) else part

    return moved(request) | {"coordinates": "wgs84"}


def random_farm(seed):
    """A concave field with a hole on rolling ground, and bent manifolds behind open valves and regulators."""
    rng = random.Random(seed)
    turn, count = rng.uniform(0, 2 * math.pi), rng.randint(7, 12)

    def at(along, across):
        return [
            200 + along * math.sin(turn) + across * math.cos(turn),
            200 + along * math.cos(turn) - across * math.sin(turn),
        ]

    corners = [(2 * math.pi * each / count, rng.uniform(45, 100)) for each in range(count)]
    ring = [at(1.3 * radius * math.cos(angle), radius * math.sin(angle)) for angle, radius in corners]
    hole = [at(*each) for each in box(-9, -12, rng.uniform(3, 12), 8)]
    crop = {"row_bearing_deg": math.degrees(turn), "row_spacing_m": rng.uniform(3, 5), "headland_m": rng.choice([0, 4])}
    crop |= {"laterals_per_row": rng.choice([1, 1, 2]), "lateral": LATERAL | {"spacing_m": rng.uniform(0.6, 1)}}
    blocks, mains, last = [], [], at(-160, 0)
    for number, along in enumerate((-45, 40), 1):
        points = [at(along + rng.uniform(-14, 14), across) for across in (-105, rng.uniform(-20, 20), 105)]
        valve = rng.choice([{}, {"regulating": False}, {"set_pressure_kpa": rng.uniform(120, 200)}])
        blocks.append(block(f"V{number}", *points[:: rng.choice([1, -1])], valve=points[1], **valve))
        mains.append(main(f"M{number}", last, last := points[1]))
        blocks[-1]["shift"] = rng.choice([1, number])
    waves = [rng.uniform(-0.04, 0.04), rng.uniform(-0.04, 0.04), rng.uniform(0, 2), rng.uniform(40, 90)]
    places = [(x + rng.uniform(-5, 5), y + rng.uniform(-5, 5)) for x in range(10, 400, 20) for y in range(10, 400, 20)]
    points = [[x, y, 100 + waves[0] * x + waves[1] * y + waves[2] * math.sin((x + y) / waves[3])] for x, y in places]
    supply = {"water_level_m": 75}
    return farm([field(ring, hole, **crop)], blocks, mains, at(-160, 0), ground={"points": points}, supply=supply)


def agreements(request):
    """Of each shift, from the water to the emitters, with EPANET solving the file that is exported."""
    return agreements_of(service.solved_of(solved(request)).system)


def _from_the_drawing(request, features, name, head_m):
    """One block for EPANET, from its lines on the map and SciPy's ground, and so with none of the engine's tree."""
    crop, points = request["fields"][0], np.array(request["ground"]["points"])
    ground, spacing = LinearNDInterpolator(points[:, :2], points[:, 2]), crop["lateral"]["spacing_m"]
    path = shapely.LineString(next(each["manifold"] for each in request["blocks"] if each["id"] == name))
    own = [(each["properties"], each["geometry"]["coordinates"]) for each in features]
    sizes = [it for it, _ in own if it["kind"] == "manifold" and it["block"] == name]
    laterals = [(it, np.array(line)) for it, line in own if it["kind"] == "lateral" and it["block"] == name]
    valve = next(place for it, place in own if it["kind"] == "valve" and it["id"] == name)

    def along(place):
        return round(path.project(shapely.Point(place)), 2)

    stops = sorted({along(valve), *(along(line[0]) for _, line in laterals)})
    nodes = [f"M{at} {ground(*path.interpolate(at).coords[0])}" for at in stops]
    pipes, emitters = [f"In R M{along(valve)} 0.001 500 150 0"], []
    for start, end in pairwise(stops):
        bore = next(it["inner_diameter_mm"] for it in sizes if it["from_m"] <= (start + end) / 2 <= it["to_m"])
        pipes.append(f"P{start} M{start} M{end} {end - start} {bore} 150 0")
    for number, (it, (start, end)) in enumerate(laterals):
        length, before, last = math.dist(start, end), f"M{along(start)}", 0.0
        for at in length - spacing * np.arange(it["outlet_count"])[::-1]:
            node = f"E{number}_{len(emitters)}"
            nodes.append(f"{node} {ground(*(start + (end - start) * at / length))}")
            pipes.append(f"{node} {before} {node} {at - last} 15.8 150 {0.15 + (last == 0)}")
            emitters.append(f"{node} {EMITTER['k'] / 3600}")
            before, last = node, at
    options = "UNITS LPS", "HEADLOSS H-W", "ACCURACY 1e-5", "FLOWCHANGE 1e-4", "TRIALS 500"
    parts = {"JUNCTIONS": nodes, "RESERVOIRS": [f"R {ground(*valve) + head_m}"], "PIPES": pipes, "EMITTERS": emitters}
    text = "\n".join(f"[{title}]\n" + "\n".join(lines) for title, lines in (parts | {"OPTIONS": options}).items())
    return text, [each.split()[0] for each in emitters]


def drawn_differences(request):
    """By block: its emitters, and the greatest difference in head from EPANET's on a model made from the drawing."""
    result = solved(request)
    features, found = as_geojson(result)["features"], []
    with tempfile.TemporaryDirectory() as folder:
        for name, each in service.solved_of(result).blocks.items():
            text, emitters = _from_the_drawing(request, features, name, each.solution.inlet_head_m)
            (path := Path(folder) / "block.inp").write_text(text)
            theirs = by_epanet_2_3(path)
            found.append((len(emitters), np.abs(each.solution.head_m - [theirs[it][1] for it in emitters]).max()))
    return found


def small_farm():
    """Two blocks of catalog dripline and pipe. tests/quotes/test_farm_bill.py draws it and works out its bill."""
    pvc = {size: {"catalog_id": f"iso-1452-pvc-u-pn6-{size}mm"} for size in (50, 63)}
    crop = field(box(0, 0, 40, 100), lateral={"emitter": {"catalog_id": "netafim-dripnet-pc-16150-1.6lph-0.5m"}})
    blocks = [
        block(f"V{shift}", (west, 40), (west + 20, 40), valve=[west + 10, 40], pipe=pvc[50], shift=shift)
        for shift, west in ((1, 0), (2, 20))
    ]
    pump = {"model": "least_head", "variable_speed": False, "efficiency_percent": 70, "motor_efficiency_percent": 90}
    return farm(
        [crop],
        blocks,
        [main("M", (-20, 10), (-20, 40), (30, 40), pipe=pvc[63])],
        (-20, 10),
        {"pump": pump, "head_unit": [{"kind": "filter", "kv_m3_per_h": 30}]},
        criteria={"min_pressure_kpa": 90},
        design={"laying_price_per_m": 4, "valve": {"kv_m3_per_h": 100, "price_each": 300}},
    )
