"""Working requests. They are shown in the OpenAPI docs, and the tests send them. The climates are made up."""

from app.parts.lateral.examples import Example
from app.parts.lateral.us_examples import DRIPLINE
from app.workbench.us_figures import ha_from_acres, m_from_ft, mm_from_in

COFFEE: Example = {
    "peak_eto_mm_per_day": 5,
    "irrigation_days": 150,
    "crop": {"catalog_id": "coffee"},
    "ground_cover_percent": 60,
    "row_spacing_m": 3.5,
    "plant_spacing_m": 0.7,
    "dripline": {"catalog_id": "netafim-dripnet-pc-16150-1.6lph-0.5m"},
    "area_ha": 12,
    "soil": {"catalog_id": "loam"},
}
ALMONDS: Example = {
    "peak_eto_mm_per_day": mm_from_in(0.28),
    "irrigation_days": 150,
    "crop": {"catalog_id": "almond", "root_depth_m": m_from_ft(4)},
    "ground_cover_percent": 70,
    "row_spacing_m": m_from_ft(20),
    "plant_spacing_m": m_from_ft(15),
    "laterals_per_row": 2,
    "dripline": DRIPLINE,
    "area_ha": ha_from_acres(40),
    "soil": {"catalog_id": "loam"},
}
_TOMATO: Example = {
    "monthly_eto_mm_per_day": [1.2, 1.9, 3, 4.3, 5.6, 6.6, 6.8, 5.9, 4.6, 3, 1.6, 1.1],
    "monthly_rain_mm": [90, 75, 60, 30, 15, 5, 0, 0, 10, 30, 60, 90],
    "crop": {"catalog_id": "tomato"},
    "season": {"start_month": 4, "start_day": 15},
    "water_ec_ds_per_m": 1.2,
    "row_spacing_m": 1.5,
    "dripline": {"flow_lph": 1.1, "spacing_m": 0.3},
    "area_ha": 8,
    "source_flow_m3_per_h": 45,
    "soil": {"catalog_id": "sandy-loam"},
    "fertigation": {"dose_kg_per_ha": 5, "concentration_g_per_l": 200, "travel_time_min": 35},
}
DESIGN: dict[str, Example] = {"Coffee at 5 mm a day": COFFEE, "Tomatoes through a season": _TOMATO}
ETO: dict[str, Example] = {
    "FAO-56, Example 20": {
        "latitude_deg": 45.717,
        "elevation_m": 200,
        "days": [{"date": "2015-07-15", "max_temperature_c": 26.6, "min_temperature_c": 14.8}],
    }
}
