"""An emitter's law from measured flows, fitted only where a compensating emitter compensates. Everything is in SI."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from app.engine.compiled import Floats
from app.engine.findings import DesignError, Notice
from app.engine.statistics.fitting import (
    LEAST_POINTS,
    LEAST_POINTS_FOR_OUTLIERS,
    LEAST_SCATTER,
    PowerFit,
    find_outliers,
    fit_power,
    is_constant,
    student_t,
)

PointUse = Literal["fitted", "outlier", "below_range", "no_flow"]
# These are our own rules, tried by simulation in the tests. They come from no standard.
FLAT_BELOW = 0.2
_SURELY_BELOW = 0.3  # what the exponent of a compensating range must be under, with 95% confidence
_SAME_LEVEL = 1.05  # heads within this ratio are repeats of one setting
_LEAST_SPAN = 1.5  # the highest head of a range over its lowest
_LEAST_SHORTFALL = 0.03
_BLURRING_SCATTER = 0.025  # with more, the start of a range is often put one setting too low
_POOR_R_SQUARED = 0.95
_WILD_EXPONENT = 5.0


@dataclass(frozen=True)
class EmitterCurve:
    """`fit` gives the flow from the head across the emitter. Outliers are flagged, but are still in it."""

    fit: PowerFit
    uses: tuple[PointUse, ...]
    """What became of each point."""
    from_head_m: float
    to_head_m: float
    compensating: bool
    last_uncompensated_m: float | None
    """Compensation starts between this head and `from_head_m`. None if no such head was tested."""
    notices: tuple[Notice, ...]


def fit_emitter_curve(heads_m: Floats, flows_m3_per_s: Floats, from_head_m: float | None = None) -> EmitterCurve:
    """q = k·h^x, with h net of any backpressure. Without `from_head_m`, a compensating range is looked for.

    >>> curve = fit_emitter_curve(np.array([2.0, 5, 10, 15, 20]), np.array([1.2, 2.0, 2.02, 1.99, 2.01]) / 3.6e6)
    >>> curve.compensating, curve.from_head_m, curve.uses[0]
    (True, 5.0, 'below_range')
    """
    heads, flows = np.asarray(heads_m, dtype=float), np.asarray(flows_m3_per_s, dtype=float)
    flowing = flows > 0
    _require_spread(heads[flowing])
    start = _compensation_start(heads[flowing], flows[flowing]) if from_head_m is None else from_head_m
    inside = np.flatnonzero(flowing & (heads >= start))
    _require_spread(heads[inside])
    fit, outliers = fit_power(heads[inside], flows[inside]), inside[find_outliers(heads[inside], flows[inside])]
    if abs(fit.slope) > _WILD_EXPONENT:
        raise DesignError("not_an_emitter_curve", "number", fit.slope)
    sound, least = np.setdiff1d(inside, outliers), float(heads[inside].min())
    sound_fit = fit_power(heads[sound], flows[sound])
    compensating = _is_flat(sound_fit)
    uses: list[PointUse] = [
        "no_flow" if not flow else "below_range" if head < start else "outlier" if index in outliers else "fitted"
        for index, (head, flow) in enumerate(zip(heads, flows, strict=True))
    ]
    below = (heads < least) & (heads > 0)
    lower = heads[below][np.abs(flows[below] / np.exp(sound_fit.log_at(heads[below])) - 1) > _LEAST_SHORTFALL]
    last_uncompensated = float(lower.max()) if compensating and len(lower) else None
    notices = _notices(fit, uses, heads[inside], compensating=compensating)
    if compensating and last_uncompensated is None:
        notices.append(Notice("compensation_start_not_reached", "head", least))
    if compensating and from_head_m is None and sound_fit.scatter > _BLURRING_SCATTER:
        notices.append(Notice("compensation_start_uncertain", "fraction", sound_fit.scatter))
    most = float(heads[inside].max())
    return EmitterCurve(fit, tuple(uses), least, most, compensating, last_uncompensated, tuple(notices))


def _require_spread(heads: Floats) -> None:
    if len(heads) < LEAST_POINTS:
        raise DesignError("too_few_points", "number", len(heads), LEAST_POINTS)
    if is_constant(heads):
        raise DesignError("constant_pressure", "number")


def _levels(heads: Floats) -> list[float]:
    """The lowest head of each setting, in order."""
    levels: list[float] = []
    for head in np.sort(heads):
        if not levels or head > levels[-1] * _SAME_LEVEL:
            levels.append(float(head))
    return levels


def _doubt(fit: PowerFit, tail: float) -> float:
    """How far off the exponent may be."""
    return student_t(fit.count - 2, tail) * max(fit.scatter, LEAST_SCATTER) / math.sqrt(fit.sum_of_squares_x)


def _is_flat(fit: PowerFit) -> bool:
    return abs(fit.slope) < FLAT_BELOW and fit.slope + _doubt(fit, 0.05) < _SURELY_BELOW


def _compensation_start(heads: Floats, flows: Floats) -> float:
    """Of the flat upper ranges that every lower setting falls short of, the one whose exponent is best known.

    The first that follows a flushing peak goes before them. Zero if there is none of either kind.
    More points of the range sharpen the exponent, and any from below it blur it.
    """
    levels, ranges = _levels(heads), {0.0: math.inf}
    level_of = np.searchsorted(levels, heads, side="right") - 1
    for first, start in enumerate(levels[: 1 - LEAST_POINTS]):
        if heads.max() < _LEAST_SPAN * start:
            break
        inside = np.flatnonzero(level_of >= first)
        sound = np.delete(inside, find_outliers(heads[inside], flows[inside]))
        fit = fit_power(heads[sound], flows[sound])
        misses = np.bincount(level_of, np.log(flows) - fit.log_at(heads)) / np.bincount(level_of)
        peak = np.isin(level_of, (first - 2, first - 1))  # two settings, so that one slip is not taken for it
        is_high = first > 1 and (misses[first - 2 : first] > _LEAST_SHORTFALL).all()
        after_peak = is_high and _clear_miss(heads[peak], flows[peak], heads[sound], flows[sound]) > 0
        if _is_flat(fit) and ((misses[:first] < -_LEAST_SHORTFALL).all() or after_peak):
            lowest, higher = level_of == first, sound[level_of[sound] > first]
            miss = _clear_miss(heads[lowest], flows[lowest], heads[higher], flows[higher])
            if after_peak and miss == 0:
                return start
            if not after_peak and miss >= 0:
                ranges[start] = _doubt(fit, 0.025)
    return min(ranges, key=ranges.__getitem__)


def _clear_miss(heads: Floats, flows: Floats, other_heads: Floats, other_flows: Floats) -> float:
    """By what share these points give more than the law of the others, or less. Zero unless that is clear."""
    if len(other_heads) < LEAST_POINTS or is_constant(other_heads):
        return 0.0
    fit = fit_power(other_heads, other_flows)
    error = fit.scatter * math.sqrt(1 / len(heads) + fit.leverage(heads).mean())
    miss = float((np.log(flows) - fit.log_at(heads)).mean())
    return miss if abs(miss) > max(_LEAST_SHORTFALL, student_t(fit.count - 2) * error) else 0.0


def _notices(fit: PowerFit, uses: list[PointUse], heads: Floats, *, compensating: bool) -> list[Notice]:
    notices = []
    if flagged := uses.count("outlier"):
        notices.append(Notice("outliers", value=flagged))
    elif not compensating and fit.r_squared is not None and fit.r_squared < _POOR_R_SQUARED:
        notices.append(Notice("poor_fit", value=round(fit.r_squared, 3)))
    if dry := uses.count("no_flow"):
        notices.append(Notice("points_without_flow", value=dry))
    if fit.r_squared is None:
        notices.append(Notice("constant_flow"))
    if fit.slope > 1 or (fit.slope < 0 and not compensating):
        notices.append(Notice("exponent_out_of_range", value=round(fit.slope, 3)))
    if len(_levels(heads)) < LEAST_POINTS or heads.max() < _LEAST_SPAN * heads.min() * (1 - 1e-9):
        notices.append(Notice("narrow_test"))
    if fit.count < LEAST_POINTS_FOR_OUTLIERS:
        notices.append(Notice("outliers_not_checked", value=fit.count, limit=LEAST_POINTS_FOR_OUTLIERS))
    return notices
