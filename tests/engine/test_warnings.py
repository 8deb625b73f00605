"""Each warning is given just past its limit, and not just short of it."""

import math
import re
from pathlib import Path

import pytest

from app import engine
from tests.engine.reference import LPH, area
from tests.engine.samples import dripline

REYNOLDS_PER_LPH = LPH * 4 / (math.pi * 0.014 * 1.0034e-6)


def solved(count=10, head=10.0, **changes):
    """By default, so short and slow a line that it loses under a millimetre."""
    return engine.solve_lateral(dripline(**changes), count, engine.InletHead(head)).notices


def at_reynolds(reynolds, **changes):
    return solved(1, 100.0, x=0, lph=reynolds / REYNOLDS_PER_LPH, **changes)


def ridge(height):
    """Its top lies between two outlets."""
    return solved(terrain=engine.Profile((0, 2.1, 2.25, 2.4, 5), (0, 0, height, 0, 0)))


def pipe(bore=0.014, rating=None):
    return engine.Pipe(inner_diameter_m=bore, rated_head_m=rating)


def then(second, at=2.25):
    return (engine.PipeChange(from_m=at, pipe=second),)


def flushed(velocity=0.3, end_head=10.0, **changes):
    return engine.flush_lateral(dripline(**changes), 10, velocity, end_head).notices


def by_hand(reynolds):
    flow = reynolds / REYNOLDS_PER_LPH * LPH / 10
    return engine.HandLateral(outlet_count=10, outlet_flow_m3_per_s=flow, spacing_m=1, first_outlet_m=1).notices(0.014)


def obstructed(mounting, ratio):
    return at_reynolds(20_000, local_loss=engine.Obstruction(mounting, ratio))


RANGE = "formula_out_of_range"
# Code, subject, what to run, a value that is quiet, and one that is not.
LIMITS = [
    ("dry_outlets", None, lambda riser: solved(riser_m=riser), 9.99, 10.01),
    ("dry_outlets", None, lambda head: solved(closing_head_m=head), 9.99, 10.01),
    ("below_working_range", None, lambda head: solved(min_head_m=head), 9.99, 10.01),
    ("below_working_range", None, lambda head: solved(x=0, compensating_from_m=head), 9.99, 10.01),
    ("above_working_range", None, lambda head: solved(max_head_m=head), 10.01, 9.99),
    ("suction", None, ridge, 9.99, 10.01),
    ("suction", None, lambda head: solved(head=head, riser_m=1), 0.5, -0.01),
    ("column_breaks", None, ridge, 20.32, 20.34),
    ("above_pipe_rating", None, lambda head: solved(pipe=pipe(rating=head)), 10, 9.99),
    ("above_pipe_rating", None, lambda head: solved(pipe=pipe(rating=head), terrain=engine.Slope(-0.2)), 11, 10.99),
    ("above_pipe_rating", None, lambda at: solved(pipe_changes=then(pipe(rating=5), at)), 5.1, 4.9),
    (RANGE, "blasius", lambda re: at_reynolds(re, friction=engine.Blasius()), 99_000, 101_000),
    ("law_changed", None, at_reynolds, 99_000, 101_000),
    (RANGE, "turbulent_friction", lambda re: at_reynolds(re, friction=engine.HazenWilliams(140)), 4040, 3960),
    (RANGE, "turbulent_friction", lambda re: at_reynolds(re, friction=engine.Flamant()), 4040, 3960),
    (RANGE, "relative_roughness", lambda e: solved(friction=engine.ColebrookWhite(e * 0.014)), 0.049, 0.051),
    (RANGE, "relative_roughness", lambda e: solved(friction=engine.SwameeJain(e * 0.014)), 0.049, 0.051),
    (RANGE, "constant_k", lambda re: at_reynolds(re, local_loss=engine.LossCoefficient(0.3)), 10_100, 9900),
    (RANGE, "area_ratio", lambda ratio: obstructed("coaxial", ratio), 0.53, 0.52),
    (RANGE, "area_ratio", lambda ratio: obstructed("coaxial", ratio), 0.93, 0.94),
    (RANGE, "christiansen", by_hand, 4040, 3960),
    ("assumed_figure", "coaxial_fit", lambda mounting: obstructed(mounting, 0.7), "online", "coaxial"),
    ("flush_above_rating", None, lambda head: flushed(pipe=pipe(rating=head)), 10.2, 10),
    ("flush_above_rating", None, lambda head: flushed(max_head_m=head), 10.2, 10),
    ("flush_too_slow", None, lambda bore: flushed(pipe_changes=then(pipe(bore))), 0.014, 0.012),
    ("pipe_change_beyond_end", "lateral_pipe_change", lambda at: solved(pipe_changes=then(pipe(), at)), 4.9, 5.1),
    ("flush_out_of_reach", None, lambda head: flushed(end_head=head), 500, 510),
]


@pytest.mark.parametrize(("code", "subject", "run", "quiet", "loud"), LIMITS)
def test_a_warning_starts_at_its_limit(code, subject, run, quiet, loud):
    given = [[(notice.code, notice.subject) for notice in run(value)].count((code, subject)) for value in (quiet, loud)]
    assert given == [0, 1]


def test_every_warning_of_the_pipe_engine_is_tried_above():
    """Those of microtubes have their own tests."""
    folder = Path(engine.__file__).parent
    paths = [*(folder / "pipes").glob("*.py"), folder / "emitters" / "local_loss.py"]
    source = "".join(path.read_text("utf-8") for path in paths if not path.name.startswith("microtube"))
    written = set(re.findall(r'(?:Notice\(\s*|subject=)"(\w+)"', source))
    assert len(written) > 10
    assert written <= {word for row in LIMITS for word in row[:2]}


def test_a_sound_lateral_has_no_warning():
    assert solved(200, pipe=pipe(rating=25), min_head_m=5, max_head_m=20) == ()
    assert flushed(pipe=pipe(rating=25), max_head_m=20) == ()


def test_warnings_give_the_place_the_value_and_the_limit():
    """Up 1 in 10 from 0.22 m, outlets 5 to 10 are dry, and the far end is 0.28 m short."""
    dry, suction = solved(head=0.22, terrain=engine.Slope(0.1))
    short = pytest.approx(-0.28, abs=1e-3)
    assert dry == engine.Notice("dry_outlets", "head", short, 0, distance_m=2.5, outlet_count=6)
    assert suction == engine.Notice("suction", "head", short, 0, distance_m=5)


def test_slow_flushing_names_the_slowest_place():
    (notice,) = flushed(x=0, pipe_changes=then(pipe(0.010)))
    velocity = (0.3 * area(0.010) + 6 * 2 * LPH) / area(0.014)
    assert (notice.value, notice.limit, notice.distance_m) == pytest.approx((velocity, 0.3, 2.25))
