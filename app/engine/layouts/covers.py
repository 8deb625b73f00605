"""Ways to feed one field's rows: lines that start evenly spaced, and are then annealed."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from app.engine.compiled import Floats
from app.engine.layouts.brief import Brief
from app.engine.layouts.covering import cover
from app.engine.layouts.crops import Crop
from app.engine.layouts.keeping import line_of
from app.engine.layouts.records import FAR_M, LINE, LOSSES, MOST_POINTS, NODE, OVERHANG, Records, Setting, state_of

_MOVES, _MOVES_PER_LINE, _SPARE_LINES, _MOST_LINES = 1200, 700, 6, 60
_ALIKE = 0.06  # of its cost, for each better cover that has as many lines, about as long
_PER_ROW = 0.3  # metres of manifold that a piece of row is weighed as, for its ends and a tractor's turn


class Cover(NamedTuple):
    """The kept blocks' lines come first."""

    crop: Crop
    lines: Records
    built: float
    energy: float
    fault: float

    def cost(self, energy: float = 1.0) -> float:
        return self.built + energy * self.energy + 5 * self.fault


def kept_lines(brief: Brief, field: int) -> Records:
    return np.concatenate([np.zeros(0, LINE), *(line_of(brief, it) for it in brief.kept_blocks if it.field == field)])


def line_counts(crop: Crop, setting: Setting, most: int) -> list[int]:
    """Along the rows: from the fewest that the laterals might allow, on ground that falls as this does."""
    field, pieces = setting.fields[0], setting.pieces
    lengths = pieces["end"] - pieces["start"]
    slope = np.abs(np.diff(pieces["heights"])).sum() / lengths.sum()
    along = field["loss_step"] * np.arange(LOSSES)
    spans = np.maximum(field["losses"] + 0.4 * slope * along, 0.7 * slope * along)
    reach = max(min(float(np.interp(0.85 * field["window"], spans, along)), field["longest"]), 6.0)
    usual = float(lengths @ lengths / lengths.sum())
    fewest = max(math.ceil(usual / (2 * reach) - 0.25), 1)
    counts = sorted({fewest, fewest + 1, math.ceil(1.5 * fewest) + 1, 2 * fewest + 2})[:most]
    return sorted({min(each, _MOST_LINES // 2) for each in counts})


def _places(crop: Crop, kept: Records, count: int) -> tuple[Floats, float]:
    """Evenly along the rows, in step with a kept line if there is one, and the gap between them."""
    rows = crop.rows
    lengths = rows.ends_m - rows.starts_m
    usual = float(lengths @ lengths / lengths.sum())
    middle, gap = float(lengths @ (rows.starts_m + rows.ends_m) / 2 / lengths.sum()), usual / count
    start = kept[0]["u"][0] if len(kept) else middle + gap / 2 * (1 - count % 2)
    low, high = (rows.starts_m.min() - start) / gap + 0.25, (rows.ends_m.max() - start) / gap - 0.25
    return start + gap * np.arange(math.ceil(low), math.floor(high) + 1), gap


def _even_lines(crop: Crop, kept: Records, count: int) -> Iterator[Records]:
    rows, (places, gap) = crop.rows, _places(crop, kept, count)
    for u in places.tolist():
        free = np.zeros(rows.count, bool)
        free[rows.rows[(rows.starts_m < u) & (u < rows.ends_m)]] = True
        for each in kept:
            us, vs = each["u"][: each["count"]], each["v"][: each["count"]]
            free &= np.abs(np.interp(np.arange(rows.count), vs, us, FAR_M, FAR_M) - u) > gap / 2
        for is_free, run in groupby(range(rows.count), key=free.__getitem__):
            if is_free and (own := list(run)):
                line = np.zeros(1, LINE)
                line["count"], line["back"], line["forward"], line["u"] = 2, FAR_M, FAR_M, u
                line["v"][0, :2] = own[0] - OVERHANG, own[-1] + OVERHANG
                yield line


def _annealed(crop: Crop, setting: Setting, lines: Records, effort: float, heat: float, seed: int) -> Cover:
    lines = np.concatenate((lines[:_MOST_LINES], np.zeros(_SPARE_LINES + len(lines) // 4, LINE)))
    lines["field"], terms = 0, setting.terms[0]
    state = state_of(setting, lines, np.zeros(0, NODE))
    moves = int(effort * (_MOVES + _MOVES_PER_LINE * min(int(np.count_nonzero(lines["count"])), 12)))
    built, energy, fault = cover(setting, state, lines, moves, heat * terms["valve"], seed)
    built += _PER_ROW * terms["metre"] * len(crop.rows.rows) * crop.stride
    return Cover(crop, state.lines[state.lines["count"] > 0], built, energy, fault)


def cover_with(crop: Crop, setting: Setting, count: int, effort: float, seed: int) -> Cover:
    kept = kept_lines(crop.brief, crop.index)
    return _annealed(crop, setting, np.concatenate([kept, *_even_lines(crop, kept, count)]), effort, 1.0, seed)


def refined(rough: Cover, crop: Crop, setting: Setting, effort: float, seed: int) -> Cover:
    """On all the rows, where the rough one had only some."""
    lines, stride, last = rough.lines.copy(), rough.crop.stride, crop.rows.count - 1
    first = round((rough.crop.rows.first_m - crop.rows.first_m) / crop.rows.spacing_m)
    for line in lines if stride > 1 else ():
        v = line["v"][: line["count"]]
        v[:] = first + stride * v
        for end, more in (0, -((stride - 1) // 2)), (-1, stride // 2):
            row = first + stride * round((v[end] - first) / stride) + more
            v[end] = min(max(row, 0), last) + math.copysign(OVERHANG, -end - 0.5)
    return _annealed(crop, setting, lines, effort, 0.3, seed)


def _likeness(cover: Cover) -> tuple[int, int, int]:
    spans = cover.lines["v"].max(axis=1, where=np.arange(MOST_POINTS) < cover.lines["count"][:, None], initial=0)
    return (
        cover.crop.option,
        len(cover.lines),
        round(6 * (spans - cover.lines["v"][:, 0]).sum() / cover.crop.rows.count),
    )


def unlike(covers: list[tuple[int, Cover]]) -> list[int]:
    """The numbers of some covers of one field, the best first, but those that are like a better one after the rest."""
    seen, ranked = Counter[tuple[int, int, int]](), []
    for number, each in sorted(covers, key=lambda it: it[1].cost()):
        ranked.append((each.cost() * (1 + _ALIKE * seen[_likeness(each)]), number))
        seen[_likeness(each)] += 1
    return [number for _, number in sorted(ranked)]
