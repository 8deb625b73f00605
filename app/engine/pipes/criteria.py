"""What a design must meet. Heads are in metres, and variations and uniformities are fractions."""

from dataclasses import dataclass
from typing import NamedTuple

from app.engine.findings import SLACK_M, Measure
from app.engine.pipes.outlets import SolvedOutlets


@dataclass(frozen=True, kw_only=True)
class Criteria:
    """Any mix of limits. Whatever is chosen, a design with a dry outlet does not pass.

    `within_ratings` adds the emitter's working range and the pipes' ratings, where those are known. The start of
    that range is held against the head across the emitter, after any backpressure. The velocity is that in any pipe.
    """

    max_flow_variation: float | None = None
    max_pressure_variation: float | None = None
    min_head_m: float | None = None
    max_head_m: float | None = None
    min_eu: float | None = None
    min_cuc: float | None = None
    max_flow_cv: float | None = None
    within_ratings: bool = False
    max_velocity_m_per_s: float | None = None


class Check(NamedTuple):
    """One criterion, held against one design. The value is None where nothing flows."""

    criterion: str
    measure: Measure
    value: float | None
    limit: float
    is_minimum: bool = False

    @property
    def passes(self) -> bool:
        if self.value is None:
            return False
        slack = {"head": SLACK_M, "flow": 0.0}.get(self.measure, 1e-12)
        return self.value >= self.limit - slack if self.is_minimum else self.value <= self.limit + slack

    @property
    def margin(self) -> float:
        """Room to spare as a share of what the limit allows; below zero when the check fails."""
        if self.value is None:
            return -1e9
        room = self.value - self.limit if self.is_minimum else self.limit - self.value
        return room / max(self._allowance, 1e-12)

    @property
    def _allowance(self) -> float:
        return abs(1 - self.limit if self.is_minimum and self.measure == "fraction" else self.limit)

    def tightened(self, margin: float) -> "Check":
        """The check that passes where this one has that margin."""
        return self._replace(limit=self.limit + self._allowance * (margin if self.is_minimum else -margin))

    @property
    def is_floor(self) -> bool:
        """More inlet pressure can only help it."""
        return self.criterion == "dry_outlets" or (self.is_minimum and self.measure != "fraction")

    @property
    def is_ceiling(self) -> bool:
        """More inlet pressure can only harm it."""
        return not self.is_minimum and self.measure in ("head", "velocity")


class Figures(NamedTuple):
    """What the criteria look at: of one design, or the worst that any of several could show."""

    dry_outlets: int
    min_head_m: float
    max_head_m: float
    min_net_head_m: float
    flow_variation: float | None
    pressure_variation: float | None
    eu: float | None
    cuc: float | None
    flow_cv: float | None


def check_figures(figures: Figures, criteria: Criteria, solution: SolvedOutlets) -> list[Check]:
    """Hold figures against the criteria. The solution gives the ratings and the velocity."""
    emitter, rated = solution.lateral.emitter, criteria.within_ratings
    rows: list[tuple[str, Measure, float | None, float | None, bool]] = [
        ("dry_outlets", "number", figures.dry_outlets, 0 if figures.dry_outlets else None, False),
        ("max_flow_variation", "fraction", figures.flow_variation, criteria.max_flow_variation, False),
        ("max_pressure_variation", "fraction", figures.pressure_variation, criteria.max_pressure_variation, False),
        ("min_pressure", "head", figures.min_head_m, criteria.min_head_m, True),
        ("max_pressure", "head", figures.max_head_m, criteria.max_head_m, False),
        ("min_eu", "fraction", figures.eu, criteria.min_eu, True),
        ("min_cuc", "fraction", figures.cuc, criteria.min_cuc, True),
        ("max_flow_cv", "fraction", figures.flow_cv, criteria.max_flow_cv, False),
        ("min_working_pressure", "head", figures.min_net_head_m, emitter.working_from_m if rated else None, True),
        ("max_working_pressure", "head", figures.max_head_m, emitter.max_head_m if rated else None, False),
    ]
    if rated and (worst := solution.rating_margin()):
        rows.append(("pipe_rating", "head", worst[0], worst[1], False))
    if criteria.max_velocity_m_per_s is not None:
        rows.append(("max_velocity", "velocity", solution.max_velocity_m_per_s, criteria.max_velocity_m_per_s, False))
    return [
        Check(name, measure, value, limit, least) for name, measure, value, limit, least in rows if limit is not None
    ]


def figures_of(solution: SolvedOutlets) -> Figures:
    even = solution.uniformity
    return Figures(
        solution.dry_outlets,
        solution.min_head_m,
        solution.max_head_m,
        solution.min_net_head_m,
        even.variation,
        solution.pressure_variation,
        even.eu,
        even.cuc,
        even.total_cv,
    )


def check_lateral(solution: SolvedOutlets, criteria: Criteria) -> tuple[Check, ...]:
    """Every criterion that applies. `dry_outlets` is listed only when it fails."""
    return tuple(check_figures(figures_of(solution), criteria, solution))


def passes(solution: SolvedOutlets, criteria: Criteria) -> bool:
    return all(check.passes for check in check_lateral(solution, criteria))


def tightest(checks: tuple[Check, ...]) -> Check | None:
    """The check that fails by most or, if all pass, has the least to spare."""
    return min(checks, key=lambda check: (check.passes, check.criterion != "dry_outlets", check.margin), default=None)
