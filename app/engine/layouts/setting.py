"""From a brief to the tables that the kernels read."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.engine.compiled import Floats
from app.engine.farms.manifolds import worth_having
from app.engine.layouts.brief import Brief, Wish
from app.engine.layouts.crops import Crop
from app.engine.layouts.records import SIZE, SUPPLIES, TERMS, Records, Setting
from app.engine.layouts.terrain import Terrain
from app.engine.pipes.friction import friction_gradient
from app.engine.systems.pump import LeastHead, Pump, duty_of
from app.engine.water import GRAVITY, kinematic_viscosity

POWER = 1.8
"""Of the flow, in every pipe's loss. It is true to the friction law at `_USUAL_M_PER_S`."""
_USUAL_M_PER_S, _USUAL_VALVE_LOSS_M, _USUAL_HEAD_M = 1.4, 1.5, 15.0
# Our own weights. Unfed rows cost this many times their share of the whole, and a block under this share of the
# usual one is a sliver.
UNFED, _SLIVER, _LEAST_ACROSS = 25.0, 0.25, 0.02
# The ground for each metre of pipe, roughly. An untidy metre weighs at least as the cost of so much ground.
_M2_PER_M, _TRENCH_M2 = 60.0, 20.0
_RESHAPING, _FEW_ROWS = 0.06, 200  # the share of moves that change a line, which is slow on more rows than these
STATIONS = 7


@dataclass(frozen=True, eq=False)
class Regime:
    """By field, its rows and the mean head that its blocks are set for, or 0. `families` are the sizes allowed."""

    crops: tuple[Crop, ...]
    means: tuple[float, ...]
    shifts: int
    wish: Wish
    families: frozenset[float] | None = None


def resistance_of(brief: Brief, bore_m: float) -> float:
    flow = _USUAL_M_PER_S * math.pi / 4 * bore_m**2
    return float(friction_gradient(brief.friction, flow, bore_m, kinematic_viscosity(20)) / flow**POWER)


def most_flow(brief: Brief, bore_m: float) -> float:
    return brief.max_velocity_m_per_s * math.pi / 4 * bore_m**2


def _sizes(brief: Brief, regime: Regime, head_m: float, share: float) -> Records:
    allowed = [at for at, each in enumerate(brief.families) if regime.families is None or each in regime.families]
    worth = worth_having([brief.pipes[at] for at in allowed], head_m / (1 - brief.margin))
    rows = []
    for at in (allowed[each] for each in worth):
        bore = brief.pipes[at].pipe.inner_diameter_m
        rows.append((share * most_flow(brief, bore), resistance_of(brief, bore), brief.pipes[at].cost_per_m, at))
    return np.array(rows, SIZE)


def _head_at_rest(brief: Brief, terrain: Terrain, fields: Records) -> float:
    """Roughly, in the lower mains."""
    supply, pump = brief.supply, brief.supply.pump
    added = pump.greatest_head_m if isinstance(pump, Pump) else 0.0
    if isinstance(pump, LeastHead):
        added = pump.shut_off * max(terrain.high_m + fields["nominal"].max() + _USUAL_HEAD_M - supply.head_m, 0.0)
    return float(supply.head_m + added - terrain.low_m)


def _share(fields: Records, wish: Wish) -> float:
    """Of a limit on flow, that may be used. The flows of emitters that do not compensate are known less well."""
    return wish.velocity * (0.997 if fields["exponent"].max() < 0.01 else 0.975)


def _pipes(brief: Brief, terrain: Terrain, fields: Records, regime: Regime) -> list[Records]:
    """For manifolds and for mains."""
    inlet = float((fields["nominal"] + 1.2 * np.minimum(fields["window"], 20.0)).max())
    heads = inlet, _head_at_rest(brief, terrain, fields)
    return [_sizes(brief, regime, each, _share(fields, regime.wish)) for each in heads]


def with_sizes(brief: Brief, terrain: Terrain, setting: Setting, regime: Regime) -> Setting:
    manifolds, mains = _pipes(brief, terrain, setting.fields, regime)
    return setting._replace(manifold_sizes=manifolds, main_sizes=mains)


def _supply(brief: Brief, flows: Floats) -> tuple[Floats, Floats, Floats]:
    """By flow: the head at the source without the pump, the pump's at full speed, and the power in over that out."""
    supply, pump = brief.supply, brief.supply.pump
    heads, efficiency = np.zeros(len(flows)), np.full(len(flows), supply.efficiency)
    if isinstance(pump, Pump):
        heads = np.array([max(pump.head_at(each), 0.0) for each in flows.tolist()])
        efficiency = np.array([duty_of(pump, each, 0.0).efficiency or supply.efficiency for each in flows.tolist()])
    waste = (pump is not None) / np.maximum(efficiency, 0.05) / supply.motor_efficiency
    return supply.head_m - supply.resistance * flows**2, heads, waste


def _price_at(sizes: Records, flow: float) -> float:
    return float(np.interp(flow, sizes["most_flow"], sizes["cost"]))


def flows_of(crops: Sequence[Crop], fields: Records) -> Floats:
    """Of each whole field."""
    return np.asarray(fields["flow"] * [each.rows.length_m for each in crops])


def setting_of(brief: Brief, terrain: Terrain, regime: Regime, stations: int = STATIONS, whole: float = 0.0) -> Setting:
    """`whole` is the flow of all the fields, where the regime has only some of them."""
    crops, wish, supply, terms = regime.crops, regime.wish, brief.supply, np.zeros(1, TERMS)
    fields = np.concatenate([crop.record(mean, wish) for crop, mean in zip(crops, regime.means, strict=True)])
    fields["row_0"] = np.cumsum(fields["row_count"] + 1) - fields["row_count"] - 1
    firsts = np.cumsum([0, *(len(each.pieces) for each in crops)])
    row_starts = np.concatenate([crop.row_starts + first for crop, first in zip(crops, firsts, strict=False)])
    flows, is_steady = flows_of(crops, fields), fields["exponent"].max() < 0.01
    # What things are weighed by is told from all the sizes, so that layouts with different ones can be compared.
    manifolds, mains = _pipes(brief, terrain, fields, replace(regime, families=None))
    valves = np.array([(*each[1::-1], each.cost, at) for at, each in enumerate(brief.valves)], SIZE)
    valves["most_flow"] *= _share(fields, wish)

    freest = max(float(valves["resistance"].min()), 1e-9)
    usual = min((whole or flows.sum()) / regime.shifts, math.sqrt(_USUAL_VALVE_LOSS_M / freest), flows.sum())
    usual = min(usual, supply.most_flow, 1.5 * manifolds["most_flow"][-1])
    metre, count = _price_at(manifolds, usual / 3), flows.sum() / usual
    head_price = brief.head_price(wish.energy)
    valve = max(_price_at(valves, usual), 50 * metre)
    length, area = sum(each.rows.length_m for each in crops), sum(each.planting.shape.area for each in crops)
    trunk = _price_at(mains, (whole or flows.sum()) / regime.shifts)
    scale = count * valve + metre * area / _M2_PER_M
    scale += head_price * float(flows @ fields["run_h"]) * _USUAL_HEAD_M
    fields["least_block"] = _SLIVER * np.minimum(usual, flows) / fields["flow"]

    step = 1.5 * min(flows.sum(), 4 * flows.sum() / regime.shifts) / (SUPPLIES - 1)
    heads = _supply(brief, step * np.arange(SUPPLIES))
    figures = {
        "scale": scale,
        "row_length": length,
        "metre": metre,
        "trunk": trunk,
        "trench": max(metre, trunk / 4 * flows.sum() / (whole or flows.sum()), _TRENCH_M2 * scale / area),
        "reshaping": _RESHAPING * min(_FEW_ROWS / float(fields["row_count"].max()), 1.0),
        "valve": valve,
        "unfed": UNFED * scale / length,
        "across": max(brief.across_rows, _LEAST_ACROSS),
        "energy": GRAVITY * brief.per_kwh * wish.energy,
        "head_price": head_price,
        "most_flow": min(supply.most_flow, 1e3) * wish.flow,
        "hours": supply.hours * wish.hours * (1 + 1e-9 if is_steady else 0.997),
        "least_head": brief.least_head_m * (1 + brief.margin),
        "margin": brief.margin,
        "usual_flow": usual,
        "power": POWER,
        "fittings": brief.fittings,
        "supply_step": step,
        "west": terrain.west,
        "south": terrain.south,
        "cell": terrain.cell_m,
        "shifts": regime.shifts,
        "is_limited": not isinstance(supply.pump, LeastHead),
        "is_variable": bool(supply.pump and supply.pump.variable_speed),
        "stations": stations,
        "supply_head": heads[0] - wish.head_m,
        "supply_pump": heads[1],
        "supply_waste": heads[2],
    }
    for name, value in figures.items():
        terms[name] = value
    pieces = np.concatenate([each.pieces for each in crops])
    found = Setting(
        terms, fields, row_starts, pieces, terrain.cells, terrain.fences, terrain.corners, manifolds, mains, valves
    )
    return found if regime.families is None else with_sizes(brief, terrain, found, regime)
