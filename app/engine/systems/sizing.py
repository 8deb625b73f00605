"""The least-cost sizes of the mains, over all the shifts at once. Everything is in SI.

With the flows known, this is a linear program (Alperovits & Shamir 1977): the unknowns are the length of each size on
each main, and the pump's head. Which sizes are rated highly enough depends on that head, so its range is split at their
limits, and a part is dropped once its program costs more than the best design so far.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csc_array

from app.engine.checkpoints import checkpoint
from app.engine.compiled import Floats
from app.engine.emitters.law import OPENING_BAND_M
from app.engine.pipes.friction import friction_gradients, law_parameter
from app.engine.pipes.newton import VELOCITY_HEAD
from app.engine.systems.pump import LeastHead, Pump
from app.engine.systems.system import Line, Size, System

Mask = NDArray[np.bool_]
GAP = 1e-3
"""The search over the pump's head stops once nothing can be this share cheaper."""
_MOST_PROGRAMS = 60
_SAFE_M = 2e-4  # kept in hand, so that rounding error never fails the proof
_UNUSED_M = 1e-6
_FURTHER_OUT = 1e-4  # dearer by this share, so that of two equal designs the one that narrows outward is found


@dataclass(frozen=True)
class Candidate:
    size: Size
    cost_per_m: float
    stock_length_m: float


@dataclass(frozen=True, kw_only=True)
class Brief:
    """`flows` has a row for each valve and a column for each shift. `head_costs` is what a metre of the pump's head
    costs in each shift, in the candidates' unit. `locked` mains keep their sizes.
    """

    system: System
    flows: Floats
    max_velocity_m_per_s: float
    head_costs: Floats
    locked: frozenset[int] = frozenset()


class Obstacle(NamedTuple):
    """Why no sizes will do. `at` is a main's index, or for `head` a shift's, which lacks `value` at the source."""

    what: Literal["velocity", "rating", "head"]
    at: int
    value: float


class Sizes(NamedTuple):
    """`lengths` has a row for each main and a column for each candidate. No sizes cost less than `bound`."""

    lengths: Floats
    cost: float
    at_rest_m: float
    bound: float = 0.0


def _gradients(line: Line, flows: Floats, bores: Floats, viscosity: float) -> Floats:
    """Loss per metre, fittings included, by flow and bore."""
    law = line.friction
    friction = friction_gradients(law.code, float(law_parameter(law)), viscosity, flows.copy(), bores)
    local = line.loss_k / line.length_m * VELOCITY_HEAD * flows[:, None] ** 2 / bores**4
    return np.asarray(friction * (1 + line.fittings_share) + local)


def _loss(line: Line, flows: Floats, viscosity: float) -> Floats:
    bores = np.array([each.size.inner_diameter_m for each in line.sections])
    return np.asarray(_gradients(line, flows, bores, viscosity) @ [each.length_m for each in line.sections])


class Program:
    """The candidates must come widest first."""

    def __init__(self, brief: Brief, candidates: Sequence[Candidate]) -> None:
        self.brief, self.candidates, system = brief, candidates, brief.system
        source, viscosity = system.source, system.viscosity_m2_per_s
        self.system, self.pump, margin = system, source.pump, source.margin
        self.costs = np.array([each.cost_per_m for each in candidates])
        self.lengths = np.array([each.length_m for each in system.mains])
        reach = system.along(self.lengths)[[each.downstream for each in system.mains]]
        self.dearer = 1 + _FURTHER_OUT * reach / reach.max(initial=1.0)
        self.is_free = np.array([index not in brief.locked for index in range(len(system.mains))], dtype=bool)
        bores = np.array([each.size.inner_diameter_m for each in candidates])
        self.carried, total = system.carried(brief.flows), brief.flows.sum(axis=0)
        self.gradients = np.zeros((len(system.mains), len(total), len(bores)))
        self.fixed_loss = np.zeros(self.carried.shape)
        for index, main in enumerate(system.mains):
            if self.is_free[index]:
                self.gradients[index] = _gradients(main, self.carried[index], bores, viscosity)
            else:
                self.fixed_loss[index] = _loss(main, self.carried[index], viscosity)
        self.speeds = self.carried.max(axis=1, initial=0.0)[:, None] / (math.pi / 4 * bores**2)
        self.is_slow: Mask = self.speeds <= brief.max_velocity_m_per_s
        levels = np.array(system.elevations_m)
        self.lowest = np.array([min(levels[each.upstream], levels[each.downstream]) for each in system.mains])
        ratings = np.array([each.size.rated_head_m or math.inf for each in candidates])
        self.limits = self.lowest[:, None] + ratings * (1 - margin)  # the head at rest that each size bears

        before = source.resistance * total**2 + (_loss(source.suction, total, viscosity) if source.suction else 0.0)
        self.start = source.head_m - before - _SAFE_M - source.spare_head_m  # by shift
        self.at_rest_m = source.head_m
        if isinstance(self.pump, Pump):
            self.full_speed = np.array([self.pump.head_at(flow) for flow in total.tolist()])
            self.start = self.start + self.full_speed
            self.at_rest_m += self.pump.greatest_head_m
        self.wanted = self._wanted(levels, margin)

    def _wanted(self, levels: Floats, margin: float) -> Floats:
        """The least head at each node in each shift. That of a branch where nothing flows is asked at its start."""
        system, flows = self.system, self.brief.flows
        wanted = np.repeat((levels + system.least_head_m * (1 + margin))[:, None], flows.shape[1], axis=1)
        wanted[system.source.node] = -np.inf
        for valve, drawn in zip(system.valves, flows, strict=True):
            after = levels[valve.node] + max(valve.aim_m(margin) or 0.0, OPENING_BAND_M)
            needed = np.where(drawn > 0, after + valve.resistance * drawn**2, -np.inf)
            wanted[valve.node] = np.maximum(wanted[valve.node], needed)
        for index in reversed(system.walk.order):
            main = system.mains[index]
            still = np.where(self.carried[index] > 0, -np.inf, wanted[main.downstream])
            wanted[main.upstream] = np.maximum(wanted[main.upstream], still)
        return wanted

    def allowed(self, at_rest_m: float) -> Mask:
        return np.asarray(self.is_slow & (self.limits >= at_rest_m) & self.is_free[:, None])

    def _serves_all(self, allowed: Mask) -> bool:
        return bool(allowed[self.is_free].any(axis=1).all())

    def _lacking(self, allowed: Mask) -> Floats:
        """By shift, the head that the source must add with the widest sizes."""
        widest = self.gradients[np.arange(len(allowed)), :, allowed.argmax(axis=1)]
        losses = self.system.along(widest * self.lengths[:, None] + self.fixed_loss)
        return np.asarray((self.wanted + losses).max(axis=0) - self.start)

    def _rest_with(self, head_m: float) -> float:
        if not isinstance(self.pump, LeastHead):
            return self.at_rest_m
        return max(self.at_rest_m, self.system.source.head_m + self.pump.shut_off * max(head_m, 0.0))

    def obstacle(self) -> Obstacle | None:
        if len(too_fast := np.flatnonzero(self.is_free & ~self.is_slow.any(axis=1))):
            return Obstacle("velocity", int(too_fast[0]), float(self.speeds[too_fast[0], 0]))
        at_rest = self.least_at_rest()
        allowed = self.allowed(at_rest)
        if len(too_weak := np.flatnonzero(self.is_free & ~allowed.any(axis=1))):
            return Obstacle("rating", int(too_weak[0]), at_rest - float(self.lowest[too_weak[0]]))
        lacking = self._lacking(allowed)
        if not isinstance(self.pump, LeastHead) and lacking.max() > 0:
            return Obstacle("head", int(lacking.argmax()), float(lacking.max()))
        return None

    def least_at_rest(self) -> float:
        """A higher head leaves fewer sizes, which may need a higher head again."""
        at_rest = self.at_rest_m
        while self._serves_all(allowed := self.allowed(at_rest)):
            if (needed := self._rest_with(float(self._lacking(allowed).max()))) <= at_rest:
                break
            at_rest = needed
        return at_rest

    def solve(self, allowed: Mask, highest_rest_m: float) -> Sizes | None:
        checkpoint(100 * int(np.count_nonzero(self.carried)))
        system, pump, shifts = self.system, self.pump, len(self.start)
        cheapest_wider = np.minimum.accumulate(np.where(allowed, self.costs, np.inf), axis=1)
        allowed = allowed & (self.costs < np.insert(cheapest_wider[:, :-1], 0, np.inf, axis=1))
        if not self._serves_all(allowed):
            return None
        # The unknowns: lengths; the head after each main in each shift in which it flows; the pump's head in each.
        mains, sizes = np.nonzero(allowed)
        flowing, in_shift = np.nonzero(self.carried > 0)
        count, steps = len(mains), np.arange(len(flowing))
        first_pump, is_variable = count + len(flowing), bool(pump and pump.variable_speed)
        pumps = first_pump + np.arange(shifts) * is_variable
        ups, downs = np.array([(each.upstream, each.downstream) for each in system.mains], dtype=int).reshape(-1, 2).T
        head_at = np.tile(pumps, (len(system.elevations_m), 1))
        head_at[downs[flowing], in_shift] = count + steps
        step_of = np.full(self.carried.shape, -1)
        step_of[flowing, in_shift] = steps
        length, shift = np.nonzero(step_of[mains] >= 0)
        entries = (
            (steps, count + steps, np.ones(len(steps))),
            (steps, head_at[ups[flowing], in_shift], -np.ones(len(steps))),
            (step_of[mains[length], shift], length, self.gradients[mains[length], shift, sizes[length]]),
            (len(steps) + mains, np.arange(count), np.ones(count)),
        )
        rows, columns, values = (np.concatenate(each) for each in zip(*entries, strict=True))
        matrix = csc_array(
            (np.asarray(values, float), (np.asarray(rows, np.int32), np.asarray(columns, np.int32))),
            shape=(len(steps) + len(self.lengths), pumps[-1] + 1),
        )
        from_source = np.where(ups[flowing] == system.source.node, self.start[in_shift], 0.0)
        totals = np.concatenate((from_source - self.fixed_loss[flowing, in_shift], self.lengths * self.is_free))

        costs, bounds = np.zeros(pumps[-1] + 1), np.tile([0.0, np.inf], (pumps[-1] + 1, 1))
        costs[:count], bounds[count:first_pump, 0] = self.costs[sizes], self.wanted[downs[flowing], in_shift]
        bounds[first_pump:, 1] = 0.0
        if isinstance(pump, LeastHead):
            bounds[first_pump:, 1] = (highest_rest_m - system.source.head_m) / pump.shut_off
        elif is_variable:  # the unknown is then how much less it gives than at full speed
            bounds[first_pump:, 0] = np.minimum(-self.full_speed, 0.0)
        if pump:
            # With no price on energy, a trifle keeps the head no higher than the sizes need.
            np.add.at(costs, pumps, np.maximum(self.brief.head_costs, 1e-6 * self.costs.min()))
            np.maximum.at(bounds[:, 0], pumps, self.wanted[system.source.node] - self.start)
        if (bounds[:, 0] > bounds[:, 1]).any():
            return None
        nudged = np.concatenate((costs[:count] * self.dearer[mains], costs[count:])) / self.costs.min()
        found = milp(nudged, bounds=Bounds(*bounds.T), constraints=LinearConstraint(matrix, totals, totals))
        if not found.success or found.x is None:
            return None
        lengths = np.zeros(allowed.shape)
        lengths[mains, sizes] = np.where(found.x[:count] > _UNUSED_M, found.x[:count], 0.0)
        cost = costs @ found.x + (self.brief.head_costs @ self.full_speed if isinstance(pump, Pump) else 0.0)
        return Sizes(lengths, float(cost), self._rest_with(float(found.x[first_pump:].max())))

    def least(self, below: float) -> Sizes | None:
        """None if nothing costs under `below`."""
        best: Sizes | None = None
        waiting, tried = [(-math.inf, self.least_at_rest(), math.inf)], 0
        while waiting and (best is None or (waiting[0][0] < best.cost * (1 - GAP) and tried < _MOST_PROGRAMS)):
            _, low, high = heapq.heappop(waiting)
            found, tried = self.solve(self.allowed(low), high), tried + 1
            if found is None or found.cost >= min(below, best.cost if best else below):
                continue
            if not len(burst := np.sort(self.limits[(found.lengths > 0) & (self.limits < found.at_rest_m - 1e-6)])):
                best = found
                continue
            split = float(burst[len(burst) // 2])
            heapq.heappush(waiting, (found.cost, low, split))
            heapq.heappush(waiting, (found.cost, math.nextafter(split, math.inf), high))
            best = best or self.solve(self.allowed(found.at_rest_m), found.at_rest_m)
        if best is None or best.cost >= below:
            return None
        return best._replace(bound=min(best.cost, waiting[0][0] if waiting else math.inf))
