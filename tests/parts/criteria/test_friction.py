"""A friction law that nobody chose is never used outside its range."""

import numpy as np
import pytest
from fluids.friction import Blasius, Colebrook

from app import engine
from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from tests.engine.reference import G
from tests.support.blocks import block_request, solve

BORE, VISCOSITY = 0.05, 1e-6


def darcy(reynolds, c=0.3164):
    velocity = reynolds * VISCOSITY / BORE
    gradient = engine.friction_gradient(engine.SmoothPipe(c), velocity * np.pi / 4 * BORE**2, BORE, VISCOSITY)
    return gradient * 2 * G * BORE / velocity**2


@pytest.mark.parametrize("reynolds", [4e3, 5e4, 1e5])
def test_it_is_blasius_within_that_range(reynolds):
    assert darcy(reynolds) == pytest.approx(Blasius(reynolds), rel=1e-9)


@pytest.mark.parametrize(("reynolds", "within"), [(1.5e5, 0.006), (3e5, 0.002), (3e6, 1e-4)])
def test_it_is_colebrook_white_above(reynolds, within):
    assert darcy(reynolds) == pytest.approx(Colebrook(reynolds, 0), rel=within)


@pytest.mark.parametrize("c", [0.2, 0.3164, 0.5])
def test_the_loss_grows_with_no_jump(c):
    assert darcy(1e5 + 1e-3, c) == pytest.approx(darcy(1e5 - 1e-3, c), rel=1e-7)
    assert (np.diff([darcy(each, c) * each**2 for each in np.geomspace(5e4, 1e6, 200)]) > 0).all()


def fast_block(client, **friction):
    """60 rows at 5.4 m/s and Re 300,000."""
    manifold = {"pipe": {"inner_diameter_mm": 55.7}, "lateral_count": 60, "spacing_m": 3.35, **friction}
    request = {
        "lateral": {"emitter": {"catalog_id": "toro-blueline-pc-16-2lph-0.508m"}},
        "manifold": manifold,
        "sides": "both",
        "lateral_length_m": 100,
        "inlet_pressure_kpa": 370,
        "criteria": {"within_ratings": True},
    }
    answer = solve(client, request)
    return answer, {each["subject"] or each["code"] for each in answer["warnings"]}


def test_a_fast_manifold_loses_what_colebrook_white_says_unless_blasius_was_chosen(client):
    (default, notes), (chosen, warnings), (smooth, _) = (
        fast_block(client, **({"friction": {"model": law}} if law else {}))
        for law in ("", "blasius", "colebrook_white")
    )
    assert default["summary"]["manifold_loss_m"] == pytest.approx(smooth["summary"]["manifold_loss_m"], rel=0.003)
    assert (default["verdict"]["passes"], smooth["verdict"]["passes"]) == (False, False)
    assert ("law_changed" in notes, "blasius" in notes) == (True, False)
    assert default["manifold"]["friction"]["model"] == "automatic"
    assert (chosen["verdict"]["passes"], chosen["verdict"]["caution"], "blasius" in warnings) == (True,) * 3


def test_within_its_range_the_default_is_answered_as_blasius(client):
    unchosen, chosen = block_request(), block_request()
    for part in "lateral", "manifold":
        del unchosen[part]["friction"]
        chosen[part]["friction"] = {"model": "blasius"}
    assert solve(client, unchosen) == solve(client, chosen)


def test_a_link_that_names_only_blasius_c_keeps_it():
    form = WORKBENCHES["lateral"].form
    request, _ = form.request(form.from_query("lateral.friction.blasius_c=0.296"), Voice())
    assert request["lateral"]["friction"] == {"model": "automatic", "c": 0.296}
