"""Simulations over REST, and in projects."""

import csv
import io
import math
import re

import numpy as np
import pytest

from app.design.laterals.pages import BURIED_LATERAL
from app.design.wetting.api import BURIED
from app.design.wetting.pages import WETTING
from app.jobs import service as jobs
from tests.support.projects import new_design, new_project, share
from tests.support.wetting import QUICK, SIMULATIONS, ended, simulated


def test_the_answers_agree_with_the_history_and_the_map(client):
    job = simulated(client, BURIED | {"grid_refinement": 0.5})
    result, at = job["result"], f"{SIMULATIONS}/{job['id']}"
    assert (job["status"], job["progress"], result["map"]) == ("done", 1, None)
    history = [each for each in result["history"] if each["wetted_radius_m"]]
    hours, radii = ([each[name] for each in history] for name in ("time_h", "wetted_radius_m"))
    assert np.interp(result["strip_joined_h"], hours, radii) == pytest.approx(0.3 / 2, abs=1e-4)
    assert result["widest_spacing_m"] == pytest.approx(2 * max(radii), abs=1e-4)
    assert all((each["wetted_top_m"] == 0) == (each["time_h"] >= result["surface_reached_h"]) for each in history)
    assert result["applied_l"] < result["without_backpressure"]["applied_l"] == pytest.approx(3 * 0.247 * 145**0.4154)
    moisture = client.get(at, params={"map": True}).json()["result"]["map"]
    rows = list(csv.reader(io.StringIO(client.get(f"{at}/grid.csv").text)))[1:]
    assert [float(row[3]) for row in rows] == np.ravel(moisture["theta"]).tolist()


def test_readings_get_their_rmse(client):
    wet, dry = (
        {"distance_m": 0.02, "depth_m": 0.001, "theta": 0.40, "time_h": 0.7},
        {"distance_m": -2, "depth_m": 1, "theta": 0.1},
    )
    result = simulated(client, QUICK | {"initial_suction_kpa": None, "initial_theta": 0.14, "readings": [wet, dry]})[
        "result"
    ]
    assert [each["simulated_theta"] for each in result["readings"]] == pytest.approx([0.43, 0.14], abs=1e-3)
    assert result["rmse"] == pytest.approx(math.sqrt((0.03**2 + 0.04**2) / 2), abs=1e-3)


@pytest.mark.parametrize(
    ("changes", "field", "limit"),
    [
        ({"initial_suction_kpa": None, "initial_theta": 0.5}, "initial_theta", 0.43),
        ({"duration_h": 0.5}, "duration_h", 1),
        ({"duration_h": 1000}, "duration_h", 720),
        ({"grid_refinement": 3}, "grid_refinement", 2),
        ({"pulse_count": 2}, "pause_h", None),
        ({"geometry": "line"}, "spacing_m", None),
        ({"depth_m": 0.005}, "depth_m", 0.0096),
        ({"layers": [{"catalog_id": "loam", "bottom_m": 0.5}], "root_depth_m": 1}, "root_depth_m", 0.5),
        ({"layers": [{"catalog_id": "loam"}, {"catalog_id": "sand"}]}, "layers.0.bottom_m", None),
        ({"emitter": {"k": 900, "x": 0, "pressure_unit": "m"}}, "emitter", 200),
    ],
)
def test_what_cannot_be_simulated_is_refused_before_it_is_queued(client, changes, field, limit):
    (error,) = client.post(SIMULATIONS, json=QUICK | changes).json()["errors"]
    assert (error["field"], error["limit"]) == (field, limit)


def test_a_simulation_is_cancelled(client):
    at = client.post(SIMULATIONS, json=QUICK | {"pulse_count": 30, "pause_h": 1, "grid_refinement": 2}).headers[
        "location"
    ]
    client.post(f"{at}/cancel")
    assert (ended(client, at)["status"], client.get(f"{at}/grid.csv").status_code) == ("cancelled", 409)


def test_a_saved_simulation_is_kept_and_seen_by_the_project_alone(client, signed_in):
    user, colleague = signed_in(), signed_in()
    job, project = simulated(user, QUICK), new_project(user)
    at = f"{SIMULATIONS}/{job['id']}"
    share(user, project, colleague, "viewer")
    assert (bool(job["expires_at"]), colleague.get(at).status_code) == (True, 404)
    design = new_design(user, project, QUICK | {"simulation_id": job["id"]}, "wetting")
    assert colleague.get(at).json()["expires_at"] is None
    assert client.get(at).status_code == signed_in("admin").get(at).status_code == 404
    link = user.post(f"/api/v1/projects/{project}/link").json()["link"]
    assert "the wetted soil is" in client.get(f"{link}/designs/{design}").text
    user.post(
        f"/api/v1/designs/{design}/revisions",
        json={"base_revision": 1, "inputs": QUICK | {"simulation_id": job["id"], "irrigation_h": 2}},
    )
    assert user.get(f"/api/v1/designs/{design}/result").json()["simulation"] is None


def test_a_pond_on_soil_too_wet_to_show_a_front_has_reached_the_surface(client):
    wet_clay = {"layers": [{"catalog_id": "clay"}], "initial_suction_kpa": 10, "depth_m": 0.1, "irrigation_h": 6}
    result = simulated(client, QUICK | wet_clay)["result"]
    assert result["pond_radius_m"] > 0
    assert 0 < result["surface_reached_h"] < 6
    assert result["widest_spacing_m"] is result["recommended_spacing_m"] is None


@pytest.mark.parametrize("geometry", ["point", "line"])
def test_a_spacing_wider_than_that_recommended_is_told(client, geometry):
    in_clay = QUICK | {"layers": [{"catalog_id": "clay-loam"}], "geometry": geometry}
    result = simulated(client, in_clay | {"spacing_m": 0.5})["result"]
    basis, most = result["spacing_basis"], result["recommended_spacing_m"]
    assert basis["simulated_width_m"] > 0.5 > most == pytest.approx(0.8 * basis["structured_width_m"], abs=0.01)
    (told,) = (each for each in result["warnings"] if each["code"] == "spacing_too_wide")
    assert (told["severity"], told["value"], told["limit"], told["unit"]) == ("warning", 0.5, most, "m")
    closer = simulated(client, in_clay | {"spacing_m": most})["result"]
    assert "spacing_too_wide" not in [each["code"] for each in closer["warnings"]]


def test_the_page_does_not_say_that_bulbs_join_at_a_spacing_that_it_warns_of(client):
    request = QUICK | {"layers": [{"catalog_id": "clay-loam"}], "spacing_m": 0.5}
    job = simulated(client, request)
    assert job["result"]["strip_joined_h"]
    page = client.get("/wetting", params=WETTING.form.from_request(request | {"simulation_id": job["id"]})).text
    assert "apart join" not in page
    assert all(text in page for text in ("may leave dry soil", "In the field the bulb may be only", "in fine soil"))


def test_a_result_from_before_spacings_were_recommended_offers_to_run_again(client, monkeypatch):
    job, stored = simulated(client, QUICK), jobs.result_of

    def as_released(job):
        found = stored(job)
        del found["simulated"]["recommended_spacing_m"], found["simulated"]["spacing_basis"]
        return found

    monkeypatch.setattr(jobs, "result_of", as_released)
    page = client.get("/wetting", params=WETTING.form.from_request(QUICK | {"simulation_id": job["id"]})).text
    assert "simulation_id" not in re.search(r'href="([^"]+)"[^>]*>Run it again', page)[1]
    assert "Recommended spacing" not in page


def test_an_early_end_and_a_pressure_out_of_range_are_told(client):
    early = QUICK | {"emitter": QUICK["emitter"] | {"min_pressure_kpa": 150}}
    told = [
        {each["code"] for each in simulated(client, request)["result"]["warnings"]}
        for request in (early, QUICK | {"duration_h": 25})
    ]
    assert told[0] - told[1] == {"still_moving", "below_working_range"}


def test_a_reading_below_the_soil_is_refused(client):
    answer = client.post(SIMULATIONS, json=QUICK | {"readings": [{"distance_m": 5, "depth_m": 10, "theta": 0.3}]})
    assert [(each["field"], each["limit"]) for each in answer.json()["errors"]] == [("readings.0.depth_m", 5)]


def test_a_laterals_own_ks_goes_with_it_to_the_wetting_page(client):
    soil = {"model": "philip", "ks_cm_per_h": 0.3, "gardner_alpha_per_m": 3}
    lateral = {"emitter": BURIED["emitter"], "backpressure": soil}
    inputs = BURIED_LATERAL.form.from_request({"lateral": lateral, "length_m": 100, "inlet_pressure_kpa": 100})
    link = re.search(r'href="(/wetting\?[^"]+)"', client.get("/buried-lateral", params=inputs).text)[1]
    assert "layers.0.ks_cm_per_h=0.3" in link
    assert link.endswith("layers.0.catalog_id")  # among the stand-ins
