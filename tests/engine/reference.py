"""The equations of docs/designer/methods.md, written again. Nothing here calls the engine's formulas or solver."""

import math
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from app import engine

G = 9.80665
LPH = 1 / 3.6e6
BAND_M = 0.001
SWELLING_PIECE_M = 25


def area(diameter):
    return math.pi * diameter**2 / 4


def turbulent_factor(law, reynolds, diameter):
    if isinstance(law, engine.Blasius):
        return law.c / reynolds**0.25
    roughness = law.roughness_m / diameter
    if isinstance(law, engine.SwameeJain):
        return 0.25 / math.log10(roughness / 3.7 + 5.74 / reynolds**0.9) ** 2
    root, last = 7.0, 0.0
    while abs(root - last) > 1e-12:
        root, last = -2 * math.log10(roughness / 3.71 + 2.51 * root / reynolds), root
    return root**-2


def gradient(law, flow, diameter, viscosity):
    if isinstance(law, engine.HazenWilliams):
        return 10.667 * (flow / law.c) ** 1.852 / diameter**4.871
    if isinstance(law, engine.Flamant):
        return 6.107 * law.b * flow**1.75 / diameter**4.75
    velocity = flow / area(diameter)
    reynolds = velocity * diameter / viscosity
    if reynolds < 2000:
        return 32 * viscosity * velocity / (G * diameter**2)
    factor = turbulent_factor(law, max(reynolds, 4000), diameter)
    if reynolds < 4000:
        factor = 0.032 + (factor - 0.032) * (reynolds - 2000) / 2000
    return factor * velocity**2 / (2 * G * diameter)


def local_loss(model, flow, diameter, bare_gradient):
    match model:
        case None:
            return 0.0
        case engine.EquivalentLength(length):
            return bare_gradient * length
        case engine.PowerLoss(a, b):
            return a * flow**b
        case engine.Obstruction("online", r):
            k = 1.68 * (1 / r - 1) ** 1.29
        case engine.Obstruction("coaxial", r):
            k = 1.417 * (((1 - r) / r) ** 2) ** 0.610
        case _:
            k = model.k
    return k * (flow / area(diameter)) ** 2 / (2 * G)


def emitter_flow(emitter, head):
    opening = head - emitter.closing_head_m
    if opening <= 0:
        return 0.0
    head, start = max(head, emitter.closing_head_m + BAND_M), emitter.compensating_from_m
    flow = emitter.k * (head**emitter.x if head >= start else start**emitter.x * math.sqrt(head / start))
    return flow * min(opening / BAND_M, 1)


def obeys_emitter_law(emitter, head, flow, slack_m=2e-6):
    """The law is all but vertical where an emitter opens, so the slack is in the head."""
    low, high = (emitter_flow(emitter, head + change) for change in (-slack_m, slack_m))
    return low * (1 - 1e-9) <= flow <= high * (1 + 1e-9)


def ground(lateral, distance):
    """Height above the inlet."""
    terrain = lateral.terrain
    if isinstance(terrain, engine.Slope):
        return terrain.rise * distance
    return float(np.interp(distance, terrain.distances_m, terrain.elevations_m)) - terrain.elevations_m[0]


def outlet_distances(lateral, count):
    first = lateral.spacing_m if lateral.first_outlet_m is None else lateral.first_outlet_m
    return [first + i * lateral.spacing_m for i in range(count)]


def pieces(lateral, start, end):
    """The pipes between two distances, as (start, end, pipe)."""
    cuts = [start, *(change.from_m for change in lateral.pipe_changes if start < change.from_m < end), end]
    longest = SWELLING_PIECE_M if any(pipe.swelling_per_m for pipe in lateral.pipes) else math.inf
    for near, far in pairwise(cuts):
        begun = [change.pipe for change in lateral.pipe_changes if change.from_m <= near]
        count = max(math.ceil((far - near) / longest - 1e-9), 1)
        for ends in pairwise([*(near + (far - near) * i / count for i in range(count)), far]):
            yield *ends, begun[-1] if begun else lateral.pipe


def losses(lateral, start, end, flow, end_head):
    """Friction and local loss on the way to an outlet at `end`, where the total head is `end_head`."""
    friction = local = 0.0
    for near, far, pipe in reversed(list(pieces(lateral, start, end))):
        model = lateral.emitter.local_loss if far == end else None
        far_pressure = end_head + friction + local - (ground(lateral, near) + ground(lateral, far)) / 2

        def lost(diameter, length=far - near, model=model):
            bare = gradient(lateral.friction, flow, diameter, lateral.viscosity_m2_per_s)
            return bare * length, local_loss(model, flow, diameter, bare)

        def misfit(diameter, pipe=pipe, far_pressure=far_pressure, lost=lost):
            mean_pressure = max(far_pressure + sum(lost(diameter)) / 2, 0)
            return diameter - pipe.inner_diameter_m * (1 + pipe.swelling_per_m * mean_pressure)

        bore = pipe.inner_diameter_m
        along, at_outlet = lost(brentq(misfit, bore, 30 * bore, xtol=1e-15) if pipe.swelling_per_m else bore)
        friction, local = friction + along, local + at_outlet
    return friction, local


def march(lateral, count, end_head, end_flow=0.0):
    """From the last outlet's pressure head back to the inlet: the inlet head, and the outlets' heads and flows."""
    distances = [0.0, *outlet_distances(lateral, count)]
    total, flow = end_head + lateral.riser_m + ground(lateral, distances[-1]), end_flow
    heads, flows = [], []
    for start, end in reversed(list(pairwise(distances))):
        heads.append(total - ground(lateral, end) - lateral.riser_m)
        flows.append(emitter_flow(lateral.emitter, heads[-1]))
        flow += flows[-1]
        total += sum(losses(lateral, start, end, flow, total))
    return total, np.array(heads[::-1]), np.array(flows[::-1])
