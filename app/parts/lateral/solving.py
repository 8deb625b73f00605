"""From a lateral's request to the engine's solution."""

from dataclasses import dataclass

from app import engine
from app.base.voice import Voice
from app.catalog.service import Catalog
from app.engine.unknowns import Unknown
from app.parts import SHARED_WORDS
from app.parts.lateral.resolve import Resolver
from app.parts.lateral.specs import LateralSpec, SizedLateral, engine_given, engine_lateral
from app.parts.lateral.unknowns import implausible_pressures, unknowns_of


@dataclass(frozen=True)
class Solved:
    resolver: Resolver
    spec: LateralSpec
    given: engine.Given
    solution: engine.LateralSolution

    @property
    def unknowns(self) -> list[Unknown]:
        return unknowns_of(self.solution.lateral, self.resolver.assumed)

    def notices(self) -> list[engine.Notice]:
        assumed = self.resolver.assumed
        return [*implausible_pressures(self.solution, assumed), *self.solution.notices, *assumed]


def solve_only(request: SizedLateral, catalog: Catalog, voice: Voice) -> Solved:
    """The engine's solution, and what went into it."""
    resolver = Resolver(catalog, voice)
    spec = resolver.lateral(request.lateral)
    lateral = engine_lateral(spec)
    given = engine_given(request.inlet_pressure_kpa, request.end_pressure_kpa, request.mean_flow_lph)
    count = request.outlet_count or lateral.outlets_within(request.length_m or 0)
    with SHARED_WORDS.refusing(outlet_count="length_m"):
        return Solved(resolver, spec, given, engine.solve_lateral(lateral, count, given))
