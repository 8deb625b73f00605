"""A system's pipes, from the request and the catalog to the engine's lines."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

from app import engine
from app.base import units as U
from app.base.voice import Voice
from app.catalog.kinds import PIPES
from app.catalog.kinds.pipes import PipeEntry
from app.catalog.names import entry_name
from app.design.systems.schemas import MainSpec
from app.design.systems.source_specs import MainPipeSpec
from app.engine.systems.surge import PE_MODULUS_PA, PVC_MODULUS_PA, wave_speed
from app.engine.systems.system import Section, Size
from app.parts.lateral.resolve import Resolver

STAND_IN_VELOCITY_M_PER_S = 1.5
_STAND_IN_DR, _NARROWEST_M = 13.5, 0.02  # the thickest PVC of the starter catalog, which is the stiffest plastic
_MODULI = {"pvc": PVC_MODULUS_PA, "pe": PE_MODULUS_PA, "rigid": math.inf, None: PVC_MODULUS_PA}
_POLYETHYLENE = re.compile(r"\b(?:[hml]d)?pe(?:[amb]d|\d*)\b|pol[iy]et", re.IGNORECASE)


class ResolvedPipe(NamedTuple):
    """`entry` is None unless it is that pipe, with its own bore. A pipe that is not sized yet has no `spec`."""

    size: Size
    spec: MainPipeSpec | None = None
    entry: PipeEntry | None = None
    wall_mm: float | None = None
    is_stiffness_known: bool = True

    @property
    def bore_mm(self) -> float:
        return round(1000 * self.size.inner_diameter_m, 9)

    def name(self, voice: Voice) -> str:
        if self.spec is None:
            return voice.say("Not sized yet")
        return (
            entry_name(self.entry, voice)
            if self.entry
            else voice.say("Bore of {bore}", bore=U.DIAMETER.of(self.bore_mm))
        )


def _material(entry: PipeEntry | None) -> str | None:
    """Any other material is taken as rigid, which gives the greatest surge."""
    if entry is None or not entry.material:
        return None
    return "pvc" if "pvc" in entry.material.casefold() else "pe" if _POLYETHYLENE.search(entry.material) else "rigid"


def of_entry(spec: MainPipeSpec, entry: PipeEntry | None) -> ResolvedPipe:
    bore = spec.inner_diameter_mm or (entry.inner_diameter_mm if entry else 0.0)
    wall = spec.wall_mm or (entry and (entry.wall_mm or entry.wall_between_mm))
    material, rating = (
        spec.material or _material(entry),
        spec.rated_pressure_kpa or (entry and entry.rated_pressure_kpa),
    )
    size = Size(
        inner_diameter_m=bore / 1000,
        rated_head_m=U.known_head(rating),
        wave_speed_m_per_s=wave_speed(bore / wall if wall else _STAND_IN_DR - 2, _MODULI[material]),
    )
    is_that_pipe = entry and math.isclose(entry.inner_diameter_mm, bore)
    return ResolvedPipe(
        size, spec, entry if is_that_pipe else None, wall, material == "rigid" or bool(wall and material)
    )


def resolved(spec: MainPipeSpec, resolver: Resolver, place: str) -> ResolvedPipe:
    return of_entry(spec, resolver.entry(PIPES, spec.catalog_id, place))


def pieces_of(spec: MainSpec, resolver: Resolver, place: str, flow: float) -> list[tuple[ResolvedPipe, float]]:
    """From `from_node`, each with its length. One that is not sized yet gets a bore that suits its `flow`."""
    if spec.pipe is None:
        bore = max(math.sqrt(4 * flow / (math.pi * STAND_IN_VELOCITY_M_PER_S)), _NARROWEST_M)
        return [(ResolvedPipe(Size(inner_diameter_m=bore)), spec.length_m)]
    pipes = [resolved(spec.pipe, resolver, f"{place}.pipe")]
    pipes += [
        resolved(each.pipe, resolver, f"{place}.pipe_changes.{at}.pipe") for at, each in enumerate(spec.pipe_changes)
    ]
    ends = pairwise([0.0, *(each.from_m for each in spec.pipe_changes), spec.length_m])
    return [(pipe, end - start) for pipe, (start, end) in zip(pipes, ends, strict=True)]


def sections(pieces: list[tuple[ResolvedPipe, float]]) -> tuple[Section, ...]:
    return tuple(Section(pipe.size, length) for pipe, length in pieces)


def notices_of(names: list[str], pieces: list[list[tuple[ResolvedPipe, float]]]) -> list[engine.Notice]:
    sized = {name: [pipe for pipe, _ in each if pipe.spec] for name, each in zip(names, pieces, strict=True)}
    unrated = [name for name, pipes in sized.items() if any(each.size.rated_head_m is None for each in pipes)]
    found = [engine.Notice("unrated_main", place=unrated[0], outlet_count=len(unrated))] if unrated else []
    if any(not each.is_stiffness_known for pipes in sized.values() for each in pipes):
        found.append(engine.Notice("assumed_figure", subject="stiffness"))
    return found
