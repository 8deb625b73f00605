"""The catalog's soils as the engine takes them, and an outside estimate of how wide they wet."""

import csv

from app.base.resources import PACKAGE
from app.parts.soil.specs import PARAMETERS, SoilSpec

with (PACKAGE / "catalog" / "starter" / "soils.csv").open(encoding="utf-8") as file:
    SOILS = {
        row["id"]: SoilSpec(**{name: float(row[name]) for name in (*PARAMETERS, "ks_cm_per_h")}).written_out()
        for row in csv.DictReader(file)
    }


def schwartzman_zur_width(soil, flow_m3_per_s, run_s):
    """Schwartzman & Zur's (1986) fit for a surface emitter, as given by OpenCADIrrigation."""
    return 1.82 * (flow_m3_per_s * run_s) ** 0.22 * (flow_m3_per_s / soil.ks_m_per_s) ** 0.17
