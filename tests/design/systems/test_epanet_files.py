"""Each shift's file, solved by EPANET, gives our head at every node."""

import pytest

from tests.support.inp_files import by_epanet_2_2
from tests.support.systems import ALLOWED_HEAD_M, agreements, block, curve, demand, main, random_system, system

pytestmark = pytest.mark.repeats
SMOOTH = {"model": "automatic"}


@pytest.mark.parametrize("seed", [12, 45, 105, *range(200, 212)])
def test_random_systems_agree_at_every_node(seed):
    """The first three leave EPANET's pump shut unless its status is checked late. The validation page has 30 more."""
    for each in agreements(random_system(seed)):
        assert each.head_m <= ALLOWED_HEAD_M
        assert each.approximations <= {"duty_point"}


def test_epanet_2_2_reads_them_too():
    assert max(each.head_m for each in agreements(random_system(0), by_epanet_2_2)) <= ALLOWED_HEAD_M


def mixed(source, *valves, **more):
    pipes = [main("Açude 1", "Acude_1", 300, 80, minor_loss_k=None), main("Acude_1", "Inlet", 100, 50)]
    first = {"id": "Acude 1", "node": "Inlet", "block": block(), "set_pressure_kpa": 100, "kv_m3_per_h": 30}
    return system(source, {"Açude 1": 100, "Acude_1": 104, "Inlet": 99}, pipes, [first, *valves], **more)


def with_emitter(**emitter):
    fed = block()
    fed["lateral"]["emitter"] |= emitter
    return {"id": "A very long name for one valve", "node": "Acude_1", "block": fed}


HUMPED = [{"flow_m3_per_h": flow, "head_m": head} for flow, head in ((0, 30), (10, 31), (20, 28), (30, 15))]


@pytest.mark.parametrize(
    ("request_", "made"),
    [
        (mixed({"water_level_m": 130}, mains={"friction": SMOOTH}), "friction"),
        (mixed({"water_level_m": 130}, with_emitter(x=0.7)), "exponent"),
        (mixed({"water_level_m": 130}, with_emitter(x=0, compensating_from_kpa=50)), "compensation"),
        (mixed({"water_level_m": 108}, demand("Big", "Acude_1", 90)), "short_demand"),
        (mixed({"water_level_m": 99, "pump": {"model": "curve", "curve": HUMPED}}), "duty_point"),
        (mixed({"pressure_kpa": 100, "pump": {"model": "curve", "curve": curve(3, 20)}}), None),
    ],
)
def test_what_epanet_lacks_is_named_and_still_agrees(request_, made):
    (found,) = agreements(request_)
    assert found.approximations == {"fittings", made} - {None}
    assert found.head_m <= ALLOWED_HEAD_M


def test_the_route_gives_the_shift_that_is_asked_for(client):
    request = mixed({"water_level_m": 130}, demand("Shop", "Inlet", 3), shifts=[["Acude 1"], ["Shop"]])
    first, second, third = (
        client.post("/api/v1/systems/epanet", json=request, params={"shift": at}) for at in (1, 2, 3)
    )
    assert ("_R3E7 " in first.text, "_R3E7 " in second.text, "V-Shop " in second.text) == (True, False, True)
    assert (first.headers["Gotejo-Approximations"], third.json()["errors"][0]["field"]) == ("fittings", "shift")
