"""Every feature's routes. The API's docs list them in this order."""

import re

from app.accounts import api as accounts_api
from app.accounts import pages as accounts_pages
from app.accounts import people_pages, sign_in_pages
from app.accounts.access import CALCULATE
from app.catalog import api as catalog_api
from app.catalog import pages as catalog_pages
from app.catalog.prices import api as prices_api
from app.catalog.prices import pages as prices_pages
from app.design.bench import api as bench_api
from app.design.bench import entry_pages as bench_entry_pages
from app.design.blocks import api as blocks_api
from app.design.farms import api as farms_api
from app.design.farms import pages as farm_pages
from app.design.farms.designing import api as designing_api
from app.design.farms.designing import pages as designing_pages
from app.design.hand_method import api as hand_method_api
from app.design.kinds import OWN_ADDRESS, own_place
from app.design.laterals import api as laterals_api
from app.design.microtubes import api as microtubes_api
from app.design.soils import api as soils_api
from app.design.subsurface import api as subsurface_api
from app.design.systems import api as systems_api
from app.design.water_need import api as water_need_api
from app.design.water_need import weather_field
from app.design.wetting import api as wetting_api
from app.home import pages as home_pages
from app.parts.ground import api as terrain_api
from app.parts.site import api as site_api
from app.projects import api as projects_api
from app.projects import design_pages, designs_api, document_pages, saving_pages, shared_pages, taking_pages
from app.projects import pages as projects_pages
from app.reports import api as reports_api
from app.reports import firm_pages, project_pages, quotes_api
from app.reports import pages as reports_pages
from app.workbench import points_routes
from app.workbench.routes import workbench_router

UNHURRIED = re.compile(
    r"(/report|/report\.\w+|/workbook|/issued-quotes|/quote/\w+)$"  # making files
    r"|(/export|/duplicate|/openapi\.json)$"  # and copies
    r"|[/.](kml|dxf)$"  # a farm's drawings
    r"|/water-need/weather"  # years of hours
    r"|/(fields|ground)/import"  # maps, whose libraries read them in one call
    r"|^POST /(sign-in|welcome/|account/password)"  # hashing a password
)
"""Work that takes a while between checkpoints, by method and path. The gate keeps it out of the quick lane."""
API_ROUTERS = (
    water_need_api.router,
    laterals_api.router,
    hand_method_api.router,
    blocks_api.router,
    systems_api.router,
    farms_api.router,
    designing_api.router,
    site_api.router,
    terrain_api.router,
    subsurface_api.router,
    soils_api.router,
    wetting_api.router,
    microtubes_api.router,
    bench_api.router,
    catalog_api.router,
    prices_api.router,
    projects_api.router,
    designs_api.router,
    reports_api.router,
    quotes_api.router,
    accounts_api.router,
)
PAGE_ROUTERS = (
    workbench_router(OWN_ADDRESS, own_place, CALCULATE),
    home_pages.router,
    farm_pages.router,
    designing_pages.router,
    points_routes.router,
    weather_field.router,
    prices_pages.router,  # before the catalog's, whose /{kind}/{entry_id} would take its addresses
    catalog_pages.router,
    sign_in_pages.router,
    accounts_pages.router,
    people_pages.router,
    bench_entry_pages.router,
    projects_pages.router,
    design_pages.router,
    saving_pages.router,
    document_pages.router,
    taking_pages.router,
    shared_pages.router,
    reports_pages.router,
    project_pages.router,
    firm_pages.router,
)
