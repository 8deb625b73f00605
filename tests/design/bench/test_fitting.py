"""The statistics against SciPy's and NumPy's, and the rules for outliers and compensation against simulated tests."""

import numpy as np
import pytest
from scipy import stats

from app import engine
from app.engine.statistics.fitting import cv_estimate, find_outliers, fit_power, fit_proportion, studentized_residuals

pytestmark = pytest.mark.repeats
HEADS = np.array([2, 3.5, 5, 10, 15, 20, 25, 30, 35])
FOUR_SETTINGS = np.array([2.5, 5, 10, 15])
# The lecture notes' table: flows in L/h per metre at 2 to 8 m, by the spacing of the outlets.
SANTENO = {
    0.15: [7.80, 9.90, 12.00, 14.10, 16.20, 18.30, 20.40],
    0.30: [5.87, 7.42, 8.92, 10.54, 12.00, 13.51, 15.08],
    0.45: [4.86, 6.11, 7.35, 8.64, 9.84, 11.11, 12.14],
    0.60: [4.09, 5.12, 6.18, 7.25, 8.23, 9.31, 10.13],
    0.75: [3.03, 4.14, 4.97, 5.80, 6.66, 7.47, 8.28],
    0.90: [3.10, 3.84, 7.60, 5.34, 5.85, 6.60, 7.63],
    1.05: [2.82, 3.52, 4.20, 4.89, 5.59, 6.30, 6.95],
}


def noisy(values, scatter, count=1):
    return values * np.exp(np.random.default_rng(4).normal(0, scatter, (count, len(values))))


def compensated(heads):
    return np.sqrt(np.minimum(heads / 4.8, 1)) * np.maximum(heads, 4.8) ** 0.02


def test_a_power_fit_and_its_intervals_are_scipys():
    (flows,) = noisy(0.6 * HEADS**0.47, 0.03)
    fit, theirs = fit_power(HEADS, flows), stats.linregress(np.log(HEADS), np.log(flows))
    x = stats.t.interval(0.95, len(HEADS) - 2, theirs.slope, theirs.stderr)
    k = np.exp(stats.t.interval(0.95, len(HEADS) - 2, theirs.intercept, theirs.intercept_stderr))
    assert tuple(vars(fit.exponent).values()) == pytest.approx((theirs.slope, *x))
    assert tuple(vars(fit.at(1)).values()) == pytest.approx((np.exp(theirs.intercept), *k))
    assert fit.r_squared == pytest.approx(theirs.rvalue**2)


def test_a_slope_through_the_origin_is_numpys():
    (losses,) = noisy(1.2 * HEADS, 0.05)
    (slope,), (left,), *_ = np.linalg.lstsq(HEADS[:, None], losses)
    interval = stats.t.interval(0.95, len(HEADS) - 1, slope, np.sqrt(left / (len(HEADS) - 1)) / np.linalg.norm(HEADS))
    estimate, r_squared = fit_proportion(HEADS, losses)
    assert tuple(vars(estimate).values()) == pytest.approx((slope, *interval))
    assert r_squared == pytest.approx(1 - left / (len(HEADS) * losses.var()))


def test_a_studentized_residual_is_the_miss_from_a_fit_without_the_point():
    (flows,) = noisy(HEADS**0.5, 0.1)
    x, y, expected = np.log(HEADS), np.log(flows), []
    for index in range(len(x)):
        line, covariance = np.polyfit(np.delete(x, index), np.delete(y, index), 1, cov=True)
        variance = (np.delete(y - np.polyval(line, x), index) ** 2).sum() / (len(x) - 3)
        there = np.array([x[index], 1])
        expected.append((y[index] - there @ line) / np.sqrt(variance + there @ covariance @ there))
    assert studentized_residuals(HEADS, flows) == pytest.approx(expected)


def test_the_interval_of_a_cv_holds_the_true_one_19_times_in_20():
    samples = np.random.default_rng(4).normal(100, 5, (4000, 12))
    estimates = [cv_estimate(cv, 12) for cv in stats.variation(samples, axis=1, ddof=1)]
    assert np.mean([each.low <= 0.05 <= each.high for each in estimates]) == pytest.approx(0.95, abs=0.01)


def test_of_the_santeno_table_only_the_misprint_is_flagged():
    curves = {spacing: engine.fit_emitter_curve(np.arange(2, 9), flows) for spacing, flows in SANTENO.items()}
    odd = [(at, head, use) for at, each in curves.items() for head, use in enumerate(each.uses, 2) if use != "fitted"]
    assert odd == [(0.90, 4, "outlier")]
    assert not any(each.compensating for each in curves.values())


@pytest.mark.parametrize("count", [5, 7, 12])
def test_sound_data_are_flagged_less_than_once_in_100(count):
    heads, tests = np.linspace(5, 35, count), 1500
    alarms = sum(bool(find_outliers(heads, flows)) for flows in noisy(heads**0.5, 0.05, tests))
    assert alarms <= stats.binom.ppf(0.95, tests, 0.01)


def test_a_slip_of_a_quarter_is_nearly_always_found_and_two_do_not_hide_each_other():
    slips = np.where(HEADS == 15, 1.25, 1)
    assert np.mean([find_outliers(HEADS, flows) == [4] for flows in noisy(HEADS**0.5 * slips, 0.02, 200)]) > 0.95
    (flows,) = noisy(HEADS**0.5 * np.where((HEADS == 15) | (HEADS == 20), 2, 1), 0.02)
    assert find_outliers(HEADS, flows) == [4, 5]


def test_a_step_of_rounding_is_no_outlier():
    assert find_outliers(HEADS, np.where(HEADS == 15, 2.1, 2.0)) == []


@pytest.mark.parametrize("heads", [HEADS, FOUR_SETTINGS, np.repeat(FOUR_SETTINGS, 4)], ids=len)
def test_compensation_is_found_where_it_starts_and_not_in_a_plain_emitter(heads):
    def curves(flows, scatter):
        return [engine.fit_emitter_curve(heads, each) for each in noisy(flows, scatter, 100)]

    assert sum(each.compensating for each in curves(heads**0.42, 0.03)) <= 1
    found = curves(compensated(heads), 0.01)
    assert sum(each.compensating and each.from_head_m == 5 for each in found) >= 95
    assert np.mean([each.fit.slope for each in found]) == pytest.approx(0.02, abs=0.005)
    assert sum(each.compensating and each.last_uncompensated_m is None for each in curves(heads**0.02, 0.01)) >= 95


def test_a_start_that_scatter_puts_too_low_mostly_comes_with_a_warning():
    curves = [engine.fit_emitter_curve(HEADS, flows) for flows in noisy(compensated(HEADS), 0.03, 200)]
    warned = ["compensation_start_uncertain" in str(each.notices) for each in curves if each.from_head_m < 5]
    assert 0.1 < len(warned) / len(curves) < 0.3
    assert np.mean(warned) > 0.9


def test_the_interval_of_k_is_too_narrow_where_errors_grow_with_the_flow():
    """The docs state both figures."""
    heads = np.linspace(400, 1200, 6) ** 2

    def coverage(losses):
        return np.mean([(k := fit_proportion(heads, each)[0]).low <= 1 <= k.high for each in losses])

    assert coverage(heads + np.random.default_rng(4).normal(0, 1e4, (3000, 6))) == pytest.approx(0.95, abs=0.015)
    assert coverage(noisy(heads, 0.03, 3000)) == pytest.approx(0.8, abs=0.03)


def test_a_slip_inside_a_compensating_range_is_an_outlier_and_does_not_move_its_start():
    (flows,) = noisy(compensated(HEADS) * np.where(HEADS == 15, 0.5, 1), 0.01)
    curve = engine.fit_emitter_curve(HEADS, flows)
    assert (curve.from_head_m, curve.last_uncompensated_m, curve.uses[4]) == (5, 3.5, "outlier")


@pytest.mark.parametrize(
    ("kpa", "lph", "start"),
    [
        ([10, 20, 40, 60, 100, 150, 200, 300], [3.2, 3.9, 2.6, 2.05, 2.02, 1.98, 2.01, 2.03], 60),
        ([25, 50, 100, 150, 200, 300], [2.5, 2.3, 2.02, 1.98, 2.01, 2.03], 100),
    ],
)
def test_a_flushing_peak_is_no_part_of_the_compensating_range(kpa, lph, start):
    curve = engine.fit_emitter_curve(np.array(kpa) / 10, np.array(lph))
    assert (curve.compensating, curve.from_head_m) == (True, start / 10)
    assert curve.last_uncompensated_m == kpa[kpa.index(start) - 1] / 10
    assert abs(curve.fit.slope) < 0.02
