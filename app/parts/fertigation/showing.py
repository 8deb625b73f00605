"""A dose's inputs, and its figures on a page."""

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.views.records import Columns
from app.views.working import Equation, equation
from app.web.fields import FILLED, Number

DOSED = {"fertigation.dose_kg_per_ha": (FILLED,)}
DOSE_FIELDS = (
    Number("fertigation.dose_kg_per_ha", N_("Dose"), N_("In one irrigation. Blank for none."), U.DOSE),
    Number(
        "fertigation.concentration_g_per_l",
        N_("In the tank"),
        N_("Of the product or the nutrient, as the dose is."),
        U.CONCENTRATION,
        when=DOSED,
    ),
    Number("fertigation.injection_h", N_("Inject for"), quantity=U.HOURS, placeholder=N_("the time left"), when=DOSED),
    Number(
        "fertigation.lead_min",
        N_("Clear water first"),
        N_("While the pipes fill."),
        U.MINUTES,
        placeholder=10,
        when=DOSED,
    ),
)
INJECTION: Columns = {
    "area_ha": (N_("Area"), U.AREA),
    "injection_lph": (N_("Injection rate"), U.INJECTION),
    "tank_l": (N_("Tank for one shift"), U.TANK),
    "injection_h": (N_("Inject for"), U.HOURS),
    "clear_water_min": (N_("Clear water after, at least"), U.MINUTES),
    "in_the_water_mg_per_l": (N_("In the irrigation water"), U.DILUTED),
}


def injection_equation(voice: Voice) -> Equation:
    said = voice.say("F is the dose, A the shift's area, C the tank's concentration and t the time of injection.")
    return equation(voice, N_("Injection rate"), "q = F·A/(C·t)", said, N_("Eisenhauer et al. (2021), second-hand"))
