"""Where a block lies on a map. Everything is in SI, with x to the east and y to the north."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from app.engine.compiled import Floats, Indices, kernel


class Surface(Protocol):
    def elevation(self, places: Floats) -> Floats:
        """At rows of x and y."""


class Path:
    """A line with bends.

    >>> Path(np.array([[0.0, 0], [10, 0], [10, 5]])).between(4, 12).tolist()
    [[4.0, 0.0], [10.0, 0.0], [10.0, 2.0]]
    """

    def __init__(self, points: Floats) -> None:
        self.points = points
        self.distances: Floats = np.concatenate(([0.0], np.cumsum(np.hypot(*(points[1:] - points[:-1]).T))))
        self.length_m = float(self.distances[-1])

    def at(self, distances: Floats | list[float]) -> Floats:
        return np.column_stack([np.interp(distances, self.distances, each) for each in self.points.T])

    def between(self, start: float, end: float) -> Floats:
        bends = self.distances[(self.distances > start + 1e-6) & (self.distances < end - 1e-6)]
        return self.at(np.concatenate(([start], bends, [end])))

    def nearest(self, place: Floats) -> float:
        """The distance along it of its point that is nearest to this."""
        steps, lengths = self.points[1:] - self.points[:-1], self.distances[1:] - self.distances[:-1]
        offsets = place - self.points[:-1]
        shares = np.clip((offsets * steps).sum(axis=1) / np.maximum(lengths**2, 1e-18), 0, 1)
        best = np.hypot(*(offsets - shares[:, None] * steps).T).argmin()
        return float(self.distances[best] + shares[best] * lengths[best])


@kernel
def spread_out(origins: Floats, headings: Floats, sizes: Indices, distances: Floats) -> Floats:
    """For each origin in turn, the places at the first so many distances along its heading."""
    places, at = np.empty((sizes.sum(), 2)), 0
    for line in range(len(sizes)):
        for node in range(sizes[line]):
            places[at, 0] = origins[line, 0] + headings[line, 0] * distances[node]
            places[at, 1] = origins[line, 1] + headings[line, 1] * distances[node]
            at += 1
    return places


@dataclass(frozen=True, eq=False)
class Drawn:
    """Each row is `rows_m` along the manifold's `path`, and runs to its right along the unit vector in `headings`.

    `leads_m` has, for the right and the left, the plain pipe from the manifold to where the row starts.
    """

    path: Path
    rows_m: Floats
    headings: Floats
    leads_m: Floats
    surface: Surface

    @cached_property
    def takeoffs(self) -> Floats:
        return self.path.at(self.rows_m)

    def leads_of(self, rows: Indices, sides: Indices) -> Floats:
        return np.asarray(self.leads_m[rows, (1 - sides) // 2])

    def starts_of(self, rows: Indices, sides: Indices) -> tuple[Floats, Floats]:
        """Where each of these laterals' distances count from, and its heading."""
        headings = self.headings[rows] * sides[:, None]
        return self.takeoffs[rows] + headings * self.leads_of(rows, sides)[:, None], headings
