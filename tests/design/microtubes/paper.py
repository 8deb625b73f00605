"""The tables and equations of Alves et al. (2015), written a second time. Nothing here calls the engine's formulas."""

import math

import numpy as np
from scipy.optimize import brentq

from app import engine
from tests.engine.reference import LPH, G, gradient

# Table 1: bore in mm, a, b.
TABLE_1 = [(1.009, 1.007, -7.584), (0.835, 1.154, -7.959), (0.738, 1.533, -9.926), (0.726, 1.401, -9.062)]
# Table 2: bore in mm, a, b, c. Its d is 3.1 throughout.
TABLE_2 = [
    (0.5, 0.86, -0.78, 0.85),
    (0.6, 0.91, -0.75, 0.82),
    (0.7, 1.02, -0.72, 0.78),
    (0.8, 1.14, -0.68, 0.75),
    (0.9, 1.16, -0.65, 0.72),
    (1.0, 1.28, -0.62, 0.69),
    (1.1, 1.38, -0.58, 0.65),
]


def tube_flow(tube, head, length):
    bore, viscosity = tube.inner_diameter_m, tube.viscosity_m2_per_s
    if head <= 0:
        return 0.0
    if isinstance(tube, engine.VermeirenJobling):
        bores, *rows = zip(*TABLE_2, strict=True)
        a, b, c = (np.interp(1000 * bore, bores, row) for row in rows)
        return a * length**b * head**c * (1000 * bore) ** 3.1 * LPH

    def needed(flow):
        if isinstance(tube, engine.DarcyWeisbachTube):
            return length * gradient(engine.Blasius(), flow, bore, viscosity)
        _, a, b = min(TABLE_1, key=lambda row: abs(row[0] - 1000 * bore))
        entry = a * math.log(4 * flow / (math.pi * bore * viscosity)) + b
        return (128 * viscosity * length * flow / (math.pi * G) + (8 / (math.pi**2 * G) + entry) * flow**2) / bore**4

    return brentq(lambda flow: needed(flow) - head, 1e-20, 1e-3, xtol=1e-20, rtol=1e-13)


def recovered_table_1(bore_mm):
    """a and b, worked back from the heads that the engine gives for two flows."""
    tube, flows = engine.SouzaBotrel(bore_mm / 1000), np.array([1.0, 3.0]) * LPH
    bore, viscosity = tube.inner_diameter_m, tube.viscosity_m2_per_s
    friction = 128 * viscosity * 0.5 * flows / (math.pi * G)
    entry = (tube.head(flows, 0.5) * bore**4 - friction) / flows**2 - 8 / (math.pi**2 * G)
    return tuple(np.polyfit(np.log(4 * flows / (math.pi * bore * viscosity)), entry, 1))


def recovered_table_2(bore_mm):
    """a, b and c, worked back from the flows that the engine gives."""
    tube = engine.VermeirenJobling(bore_mm / 1000)
    unit, longer, higher = (float(tube.flow(*each)) / LPH for each in ((1, 1), (1, 2), (2, 1)))
    return unit / bore_mm**3.1, math.log2(longer / unit), math.log2(higher / unit)
