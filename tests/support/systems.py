"""Requests for systems, and seeded ones solved beside EPANET. All their figures are made up."""

import random
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from app.base.voice import Voice
from app.catalog.service import Catalog
from app.design.systems import service
from app.design.systems.epanet import names_and_places
from app.design.systems.schemas import SystemRequest
from app.formats.epanet.systems import shift_model
from app.formats.epanet.writer import INLET, inp_text
from tests.support.inp_files import by_epanet_2_3

HAZEN = {"model": "hazen_williams", "c": 150}
ALLOWED_HEAD_M = 0.002
SOURCES = "One pump", "Pumps in parallel, slowed", "A pump with a drive", "Least head", "Gravity", "Hydrant"


def curve(flow, head, **more):
    """A parabola through this duty, from a third more head."""
    shares = 0, 0.3, 0.6, 0.8, 1, 1.2, 1.5, 1.9
    return [{"flow_m3_per_h": flow * each, "head_m": head * (4 - each**2) / 3, **more} for each in shares]


def block(rows=10, outlets=50, flow_lph=4.0, slopes=(0, 0), bores=(15.8, 59), **more):
    emitter = {"k": flow_lph / 10**0.5, "x": 0.5, "pressure_unit": "m", "cv_percent": 3}
    emitter |= {"local_loss": {"model": "coefficient", "k": 0.15}, "min_pressure_kpa": 20, "max_pressure_kpa": 900}
    lateral = {"pipe": {"inner_diameter_mm": bores[0]}, "emitter": emitter, "spacing_m": 0.5}
    manifold = {"pipe": {"inner_diameter_mm": bores[1]}, "lateral_count": rows, "spacing_m": 3, "takeoff_k": 1}
    return {
        "lateral": lateral | {"friction": HAZEN, "terrain": {"slope_percent": slopes[0]}},
        "manifold": manifold | {"friction": HAZEN, "terrain": {"slope_percent": slopes[1]}},
        "outlets_per_lateral": outlets,
        **more,
    }


def main(start, end, length, bore=None, rating=1000, **more):
    pipe = {"pipe": {"inner_diameter_mm": bore, "rated_pressure_kpa": rating}} if bore else {}
    return {"from_node": start, "to_node": end, "length_m": length, "minor_loss_k": 0, **pipe, **more}


def demand(name, node, flow, pressure=100, **more):
    return {"id": name, "node": node, "demand": {"flow_m3_per_h": flow, "pressure_kpa": pressure}, **more}


def system(source, levels, pipes, valves, shifts=(), **more):
    """The source stands at the first node."""
    return {
        "source": {"node": next(iter(levels)), **source},
        "nodes": [{"id": name, "elevation_m": level} for name, level in levels.items()],
        "pipes": pipes,
        "valves": valves,
        "shifts": [{"id": str(number), "valves": list(each)} for number, each in enumerate(shifts, 1)],
        **more,
        "mains": {"friction": HAZEN, "closing_time_s": 600} | more.get("mains", {}),
    }


def _source(rng, kind):
    head, pumped = (
        rng.uniform(32, 50),
        {"water_level_m": 97, "suction": {"length_m": 8, "pipe": {"inner_diameter_mm": 100}}},
    )
    pumps = {
        "One pump": {"model": "curve", "curve": curve(30, head)},
        "Pumps in parallel, slowed": {
            "model": "curve",
            "curve": curve(14, 1.25 * head),
            "count": 3,
            "speed_percent": 88,
        },
        "A pump with a drive": {"model": "curve", "curve": curve(30, 1.3 * head), "variable_speed": True},
        "Least head": {"model": "least_head"},
    }
    others = {"Gravity": {"water_level_m": 97 + head}, "Hydrant": {"pressure_kpa": 9 * head}}
    found = others.get(kind) or pumped | {"pump": pumps[kind]}
    return found | {"head_unit": [{"kv_m3_per_h": rng.uniform(50, 120)}]}


def random_system(seed):
    """Blocks and demands, behind open valves and regulators, some of which are starved."""
    rng, levels, pipes, valves = random.Random(seed), {"N0": 100.0}, [], []
    for number in range(1, rng.randint(3, 12)):
        ends, length = [rng.choice(list(levels)), f"N{number}"], rng.uniform(40, 300)
        levels[f"N{number}"], bore = rng.uniform(92, 112), rng.choice([59, 72.5, 96])
        changes = [{"from_m": length / 3, "pipe": {"inner_diameter_mm": 72.5}}] * (rng.random() < 0.3)
        pipes.append(main(*rng.sample(ends, 2), length, bore, minor_loss_k=rng.uniform(0, 3), pipe_changes=changes))
    for number in range(rng.randint(2, 7)):
        valve = {"id": f"V{number}", "node": rng.choice(list(levels)), "kv_m3_per_h": rng.choice([25, 50])}
        slopes = rng.uniform(-3, 3), rng.uniform(-3, 3)
        fed = block(rng.randint(5, 16), rng.randint(30, 80), rng.uniform(3, 8), slopes, inlet_pressure_kpa=100)
        valve |= demand(valve["id"], valve["node"], rng.uniform(2, 8)) if rng.random() < 0.25 else {"block": fed}
        valves.append(valve | ({"set_pressure_kpa": rng.uniform(100, 330)} if rng.random() < 0.6 else {}))
    names = [each["id"] for each in valves]
    return system(_source(rng, SOURCES[seed % len(SOURCES)]), levels, pipes, valves, [names, names[::2]])


def solved(request, *, brief=True):
    return service.solve(SystemRequest.model_validate(request), Catalog(None), Voice(), brief=brief)


def write_inp(result, solution, path):
    """Gives the model's nodes' names, our pressure heads at them, and what had to be approximated."""
    (model, inlet), (names, places) = shift_model(solution), names_and_places(result, solution)
    path.write_text("".join(inp_text(model, inlet, [*names, INLET], places, Voice())))
    layout, levels = solution.layout, solution.system.elevations_m
    heads = [
        [solution.system.source.head_m - solution.suction_loss_m],
        solution.flows.head[: layout.first] + layout.datum,
    ]
    heads.append([levels[each.valve.node] + each.outlet_head_m for each in solution.valves])
    heads += [each.block.flows.head + levels[each.valve.node] for each in solution.valves if each.block]
    return names, np.concatenate(heads) - model.elevation_m, model.approximations


@dataclass(frozen=True)
class Agreement:
    """At the worst node. That of flow is of the source's."""

    nodes: int
    head_m: float
    flow: float
    starved: int
    approximations: frozenset


def agreements(request, solver=by_epanet_2_3):
    """One for each shift."""
    return agreements_of(solved(request), solver)


def agreements_of(result, solver=by_epanet_2_3):
    with tempfile.TemporaryDirectory() as folder:
        for solution in result.solutions:
            names, ours, made = write_inp(result, solution, path := Path(folder) / "shift.inp")
            theirs = solver(path)
            head = np.abs(ours - [theirs[name][1] for name in names]).max()
            flow = abs(-theirs[INLET][0] / 3.6e6 / solution.flow_m3_per_s - 1)
            yield Agreement(len(names), head, flow, sum(each.is_starved for each in solution.valves), frozenset(made))
