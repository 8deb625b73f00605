"""A farm's mains and manifolds as they are laid: in runs of one size and class."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from app.base import units as U
from app.base.voice import Voice
from app.design.farms.offers import Labels, class_of
from app.design.farms.solving import SolvedFarm
from app.design.systems.pipes import ResolvedPipe
from app.engine import GRAVITY
from app.engine.compiled import Floats

# Dark enough for words, and unlike the contours' brown. They repeat, so every run is also in the schedule.
_COLOURS = "#0b3f9e", "#c4161c", "#00753a", "#8a1fb0", "#d96500", "#111111", "#008c9e", "#d1208a", "#6b7500", "#5b6ee1"


class PipeKind(NamedTuple):
    """`size` and `grade`, which is its class or else its rating, are brief enough for a map."""

    name: str
    size: str
    grade: str
    colour: str

    @property
    def brief(self) -> str:
        return f"{self.size} {self.grade}".strip()


class Run(NamedTuple):
    """`from_m` and `to_m` are on the map. A main's `length_m` is over the ground, as it is bought."""

    part: Literal["main", "manifold"]
    id: str
    from_m: float
    to_m: float
    length_m: float
    points: Floats
    kind: PipeKind


def _key(pipe: ResolvedPipe) -> tuple[float, float, str]:
    return -pipe.bore_mm, -(pipe.size.rated_head_m or 0.0), pipe.entry.id if pipe.entry else ""


def _kind(pipe: ResolvedPipe, colour: str, voice: Voice) -> PipeKind:
    named, rated = Labels(voice, ()).section(pipe, 0, 0), pipe.size.rated_head_m
    if pipe.entry:
        return PipeKind(named.name, named.label, class_of(pipe, voice), colour)
    grade = voice.amount(GRAVITY * rated, U.PRESSURE) if rated else ""
    return PipeKind(", ".join(filter(None, (named.name, grade))), named.label, grade, colour)


def changes(runs: Iterable[Run]) -> Iterator[tuple[Run, Run]]:
    """Those that meet in one line."""
    return ((a, b) for a, b in pairwise(runs) if (a.part, a.id) == (b.part, b.id) and b.from_m - a.to_m < 0.2)


def runs_of(farm: SolvedFarm, voice: Voice) -> tuple[list[Run], list[PipeKind]]:
    """The mains come first. The kinds are from the widest down."""
    manifolds = [(each, farm.manifold_of(each)) for each in farm.blocks.values()]
    pipes = {_key(pipe): pipe for laid in (*farm.mains, *(it for _, it in manifolds)) for *_, pipe in laid}
    kinds = {key: _kind(pipes[key], _COLOURS[at % len(_COLOURS)], voice) for at, key in enumerate(sorted(pipes))}

    def every() -> Iterator[Run]:
        for route, laid in zip(farm.routes, farm.mains, strict=True):
            for start, end, pipe in laid:
                length, points = route.laid_to(end) - route.laid_to(start), route.path.between(start, end)
                yield Run("main", route.spec.id, start, end, length, points, kinds[_key(pipe)])
        for block, laid in manifolds:
            for start, end, pipe in laid:
                points = block.plot.path.between(start, end)
                yield Run("manifold", block.id, start, end, end - start, points, kinds[_key(pipe)])

    return list(every()), list(kinds.values())
