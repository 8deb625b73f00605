"""Places on lines, what bars the way, and chance."""

import math
import random

import numpy as np

from app.engine.compiled import Floats, kernel, routine
from app.engine.layouts.records import Record, Records


@routine
def any_of(count: int) -> int:
    return int(random.random() * count)


@routine
def any_step(least: float, most: float) -> float:
    """Either way, and as likely to be of one order of size as of another."""
    size = least * math.exp(random.random() * math.log(max(most / least, 1.0)))
    return size if random.random() < 0.5 else -size


@routine
def accepts(rise: float, heat: float) -> bool:
    return rise <= 0 or random.random() < math.exp(-rise / heat)


@routine
def copy_into(target: Records, source: Records) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@routine
def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@routine
def looked_up(table: Floats, at: float) -> float:
    """Between its entries, and on from the last two."""
    index = min(max(int(at), 0), len(table) - 2)
    return float(table[index] + (at - index) * (table[index + 1] - table[index]))


@routine
def rows_of(line: Record) -> tuple[int, int]:
    """Its first and its last."""
    return math.ceil(line.v[0]), math.floor(line.v[line.count - 1])


@routine
def on_line(line: Record, v: float) -> float:
    return clamp(v, line.v[0], line.v[line.count - 1])


@routine
def along(line: Record, spacing: float, v: float) -> tuple[float, float]:
    """Its `u` at `v`, and its length up to there. It runs straight on beyond its ends."""
    at, metres = 0, 0.0
    while True:
        across, aside = line.v[at + 1] - line.v[at], line.u[at + 1] - line.u[at]
        length = math.sqrt((across * spacing) ** 2 + aside**2)
        if v <= line.v[at + 1] or at + 2 == line.count:
            share = (v - line.v[at]) / across
            return line.u[at] + share * aside, metres + share * length
        at, metres = at + 1, metres + length


@routine
def on_map(field: Record, u: float, v: float) -> tuple[float, float]:
    across = field.first + v * field.spacing
    return u * field.east + across * field.north, u * field.north - across * field.east


@routine
def row_at(field: Record, x: float, y: float) -> float:
    return float((x * field.north - y * field.east - field.first) / field.spacing)


@routine
def is_fenced(fences: Floats, x: float, y: float, to_x: float, to_y: float) -> bool:
    east, north = to_x - x, to_y - y
    for at in range(len(fences)):
        ax, ay, bx, by = fences[at, 0] - x, fences[at, 1] - y, fences[at, 2] - x, fences[at, 3] - y
        if (east * ay > north * ax) != (east * by > north * bx):
            before = ax * by - ay * bx
            if before * (before + (by - ay) * -east + (bx - ax) * north) < 0:
                return True
    return False


@kernel
def sight_lines(fences: Floats, places: Floats) -> Floats:
    """The distance between each two places, or infinity if a fence parts them."""
    found = np.empty((len(places), len(places)))
    for one in range(len(places)):
        for other in range(one + 1):
            x, y, to_x, to_y = places[one, 0], places[one, 1], places[other, 0], places[other, 1]
            length = math.inf if is_fenced(fences, x, y, to_x, to_y) else math.hypot(to_x - x, to_y - y) + 1e-6
            found[one, other] = found[other, one] = length
    return found


@routine
def cell_at(terms: Record, cells: Records, x: float, y: float) -> Record:
    column = int(clamp((x - terms.west) / terms.cell + 0.5, 0.0, cells.shape[1] - 1.0))
    return cells[int(clamp((y - terms.south) / terms.cell + 0.5, 0.0, cells.shape[0] - 1.0)), column]


@routine
def level_at(terms: Record, cells: Records, x: float, y: float) -> float:
    u = clamp((x - terms.west) / terms.cell, 0.0, cells.shape[1] - 1.001)
    v = clamp((y - terms.south) / terms.cell, 0.0, cells.shape[0] - 1.001)
    i, j = int(u), int(v)
    south = cells[j, i].level + (u - i) * (cells[j, i + 1].level - cells[j, i].level)
    north = cells[j + 1, i].level + (u - i) * (cells[j + 1, i + 1].level - cells[j + 1, i].level)
    return float(south + (v - j) * (north - south))
