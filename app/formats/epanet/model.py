"""A solved tree in EPANET's terms, and what had to be approximated to put it so."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from app.base.languages import N_
from app.engine import GRAVITY
from app.engine.compiled import Floats, Indices
from app.engine.emitters.law import OPENING_BAND_M
from app.engine.pipes import newton
from app.engine.pipes.friction import HAZEN_WILLIAMS, SWAMEE_JAIN
from app.engine.pipes.network import Flows
from app.engine.pipes.newton import Tree
from app.engine.pipes.outlets import SolvedOutlets

APPROXIMATIONS = {
    "friction": N_(
        "EPANET has only Hazen-Williams and Swamee-Jain, and one law for all pipes. "
        "Each pipe gets the Hazen-Williams C that gives its loss at this inlet pressure."
    ),
    "local_loss": N_("Each emitter's local loss is given as the K that equals it at this inlet pressure."),
    "compensation": N_(
        "EPANET's emitters cannot compensate. Each outlet within its range is a fixed demand, which EPANET will "
        "deliver even at a pressure that is too low for it. Those below their range are emitters."
    ),
    "dry_outlets": N_(
        "EPANET 2.2 draws water in through an emitter under suction. Outlets that are dry at this inlet pressure "
        "are all but shut."
    ),
    "non_drain": N_("EPANET has no non-drain emitters. Those closed at this inlet pressure are all but shut."),
    "backpressure": N_("EPANET has no backpressure. Each emitter is raised by the backpressure found here."),
    "swelling": N_("EPANET's pipes do not swell. Each has its bore at this inlet pressure."),
    "exponent": N_("EPANET has one exponent for all emitters. The others get the k that gives their flow here."),
    "fittings": N_("A main whose fittings have no K is made longer by the share that stands in for them."),
    "duty_point": N_("The pump is given by its duty point alone, as it has no curve that EPANET can take there."),
    "short_demand": N_("A demand with no pressure is cut to the flow that reaches it."),
}
VISCOSITY_M2_PER_S = 1.1e-5 * 0.3048**2  # its unit
_LEAST_EXPONENT = 0.1  # below this, EPANET's emitters take hundreds of trials or give NaN
SHORTEST_M, _SMOOTHEST_MM = 1e-4, 1e-6  # EPANET refuses zero for both
# A dry outlet keeps this share of its flow at 1 m. With none, the pipes to it carry nothing, and EPANET often fails.
_SHUT = 1e-4
# A pipe with under this share of an outlet's flow is idle. A C fitted to it would be so small that EPANET fails.
_IDLE_SHARE, _IDLE_C = 1e-3, 150.0
_LAST_STEP = 1e-3  # EPANET goes on until no flow changes by this share of an outlet's


class ValveLink(NamedTuple):
    """Its bore and K are those that the model has for its node. A PRV holds `setting_m`."""

    kind: Literal["TCV", "PRV"]
    setting_m: float = 0.0


class PumpLink(NamedTuple):
    """So many in parallel, each with this curve of flow and head."""

    curve: list[tuple[float, float]]
    in_parallel: int = 1


@dataclass(frozen=True)
class Model:
    """By node, each with the pipe that feeds it. `upstream` is −1 at the inlet. Flows are in L/s."""

    upstream: Indices
    elevation_m: Floats
    length_m: Floats
    diameter_mm: Floats
    roughness: Floats
    loss_k: Floats
    emitter_k: Floats
    demand: Floats
    options: dict[str, object]
    approximations: list[str]
    devices: dict[int, ValveLink | PumpLink] = field(default_factory=dict)  # in place of those nodes' pipes


def shared_law(*trees: Tree) -> str | None:
    """EPANET's name for the friction law of all their runs, if it has that law."""
    laws = np.concatenate([tree.laws[np.unique(tree.law_rows)] for tree in trees])
    if (laws[:, newton.FRICTION] == HAZEN_WILLIAMS).all():
        return "H-W"
    is_one_water = (laws[:, newton.VISCOSITY] == laws[0, newton.VISCOSITY]).all()
    return "D-W" if (laws[:, newton.FRICTION] == SWAMEE_JAIN).all() and is_one_water else None


def roughness_of(tree: Tree, flows: Flows, length: Floats, law: str | None) -> Floats:
    """With no `law`, each pipe gets the Hazen-Williams C that gives its loss."""
    own: Floats = np.repeat(tree.laws[tree.law_rows, newton.PARAMETER], np.diff(tree.starts))
    if law:
        return own if law == "H-W" else np.maximum(1000 * own, _SMOOTHEST_MM)
    fitted = np.full(len(own), _IDLE_C)
    used = (flows.friction_loss > 0) & (flows.flow > _IDLE_SHARE * flows.outflow.max())
    gradient = flows.friction_loss[used] / length[used]
    fitted[used] = flows.flow[used] * (10.667 / (gradient * flows.diameter[used] ** 4.871)) ** (1 / 1.852)
    return np.asarray(np.maximum(fitted, 1e-3))


def _outlets(solution: SolvedOutlets) -> tuple[float, Floats, Floats, bool]:
    """EPANET's one exponent, each outlet's coefficient and fixed demand, and whether demands stand for compensation.

    Pressure-driven demands will not do: above their required pressure they go on growing, ten times as fast in
    EPANET 2.2 as in 2.3, and by several percent of a dripper's flow.
    """
    emitter, net = solution.lateral.emitter, solution.net_head_m
    # An outlet on the point of closing gives only a part of its law's flow, so it is a demand too.
    follows = net >= emitter.closing_head_m + OPENING_BAND_M
    starved = follows & (net < emitter.compensating_from_m)
    k, x = emitter.k, emitter.x
    if compensates := bool(x < _LEAST_EXPONENT or starved.any()):
        follows, k, x = starved, k * (emitter.compensating_from_m or 1) ** (x - 0.5), 0.5
    demand = np.where(follows | solution.is_dry, 0, 1000 * solution.flow_m3_per_s)
    share = np.where(solution.is_dry, _SHUT / np.maximum(np.abs(net), 1) ** x, follows)
    return x, 1000 * k * share, demand, compensates


def model_of(solution: SolvedOutlets, tree: Tree, inlet_elevation: float, law: str | None) -> Model:
    lateral, flows, emitter = solution.lateral, solution.flows, solution.lateral.emitter
    upstream = np.arange(len(tree.length)) - 1
    upstream[tree.starts[:-1]] = tree.parents
    outlets = np.flatnonzero(tree.outlet_k)
    elevation, length = tree.elevation + inlet_elevation, np.maximum(tree.length, SHORTEST_M)
    elevation[outlets] += lateral.riser_m + solution.backpressure_m
    roughness = roughness_of(tree, flows, length, law)

    loss_k, other_loss = tree.loss_k, tree.laws[:, [newton.EXTRA_LENGTH, newton.LOSS_A]].any()
    if other_loss:
        velocity_head = flows.velocity**2 / (2 * GRAVITY)
        loss_k = np.divide(flows.local_loss, velocity_head, out=np.zeros(len(length)), where=velocity_head > 0)

    emitter_k, demand = np.zeros((2, len(length)))
    exponent, emitter_k[outlets], demand[outlets], compensates = _outlets(solution)
    options: dict[str, object] = {
        "HEADLOSS": law or "H-W",
        "VISCOSITY": lateral.viscosity_m2_per_s / VISCOSITY_M2_PER_S,
        "EMITTER EXPONENT": exponent,
        "TRIALS": 1000,
        "ACCURACY": 0.001,  # its default: rounding alone keeps a mostly dry lateral from a finer one
        "FLOWCHANGE": f"{_LAST_STEP * 1000 * max(emitter.k, flows.outflow.max()):.2g}",
    }

    made = {
        "friction": law is None,
        "local_loss": other_loss,
        "compensation": compensates,
        "dry_outlets": solution.dry_outlets and not emitter.closing_head_m,
        "non_drain": emitter.closing_head_m,
        "backpressure": lateral.backpressure,
        "swelling": (flows.diameter != tree.diameter).any(),
    }
    approximations = [name for name, applies in made.items() if applies]
    return Model(
        upstream,
        elevation,
        length,
        1000 * flows.diameter,
        roughness,
        loss_k,
        emitter_k,
        demand,
        options,
        approximations,
    )
