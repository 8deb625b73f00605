"""An address for every page, with something on it."""

import re

from app.base.voice import Voice
from app.catalog.kinds import PUMPS
from app.design.kinds import WORKBENCHES
from app.home.examples import EXAMPLES
from tests.support.blocks import block_request
from tests.support.catalog import add_entry
from tests.support.designs import TIF, lateral_request
from tests.support.projects import issue_one, new_design, new_project
from tests.support.water_need import IN_FULL, TOO_DRY
from tests.support.wetting import QUICK, simulated

SIGNED_OUT = "/sign-in", "/welcome/", "/shared/"


def every_page(admin):
    """By the route's path. `admin` is their browser. The names are the same in any language."""
    project = new_project(admin, "Lavras", client="Lavras", notes="Lavras")
    design = new_design(admin, project, name="Lavras")
    other = new_design(admin, project, lateral_request(length_m=300), name="Lavras 2")
    new_design(admin, project, block_request(), "block", "Lavras 3")
    issue_one(admin, project)
    link = "/shared/" + admin.post(f"/api/v1/projects/{project}/link").json()["link"].rpartition("/")[2]
    invited = admin.post("/people", data={"email": f"{project}@example.org", "role": "designer"}).text
    revision, wetting = f"/designs/{design}/revisions/1", WORKBENCHES["wetting"].form
    bulb = wetting.address(wetting.from_request(QUICK | {"simulation_id": simulated(admin, QUICK)["id"]}))
    names = {"maker": "Lavras", "product": "Fita", "source": "Lavras", "private": True}
    family = add_entry(admin, "families", **names, flows_lph=[1.0, 1.6], spacings_m=[0.2, 0.3])["id"]
    need = WORKBENCHES["water_need"].form
    plain = "/", "/docs", "/sign-in", "/account", "/people", "/firm", "/projects", "/catalog", "/farm"
    return {
        **{path: path for path in (*plain, *(bench.path for bench in WORKBENCHES.values()))},
        "a simulation": f"/wetting?{bulb}",
        "a water need in full": f"/water-need?{need.address(need.from_request(IN_FULL))}",
        "a water need that does not fit": f"/water-need?{need.address(need.from_request(TOO_DRY))}",
        "/fill": '/fill?timetable={"depth_mm":5,"run_time_h":4,"shift_count":3}',
        "an error": "/lateral?length_m=x",
        "pins": f"{EXAMPLES[0].address_for(Voice())}&pin=length_m%3D5",
        "{bench}/save": "/lateral/save",
        "{bench}/report": "/block/report",
        "{bench}/catalog/save": "/emitter-curve/catalog/save",
        "/welcome/{secret}": re.search(r"/welcome/\w+", invited)[0],
        **{name: f"/catalog?kind={name}" for name in ("pipes", "fittings", "valves", "pumps", "soils", "crops")},
        "/catalog/families/{entry_id}/members": f"/catalog/families/{family}/members",
        "a family": f"/catalog/families/{family}",
        "a pump": f"/catalog/pumps/{PUMPS.example_id}",
        "a filter": "/catalog/filters/new?loss_kpa=20&dirty_loss_kpa=50&flow_m3_per_h=20",
        "/catalog/{kind}/{entry_id}": f"/catalog/emitters/{TIF}",
        "/catalog/{kind}/new": "/catalog/pipes/new",
        "/catalog/prices": "/catalog/prices",
        "/catalog/{kind}/import": "/catalog/soils/import",
        "/projects/{project_id}": f"/projects/{project}",
        "/projects/{project_id}/compare": f"/projects/{project}/compare?design={design}&design={other}",
        "/projects/{project_id}/report": f"/projects/{project}/report",
        "/designs/{design_id}/revisions/{number}": revision,
        "/designs/{design_id}/revisions/{number}/save": f"{revision}/save",
        "/designs/{design_id}/history": f"/designs/{design}/history",
        "/shared/{secret}": link,
        "/shared/{secret}/report": f"{link}/report",
        "/shared/{secret}/designs/{design_id}": f"{link}/designs/{design}",
    }
