"""The validation page's own checks of the wetting solver."""

from app import engine
from app.base.units import LPH_PER_M3_PER_S
from app.design.wetting.preparing import irrigation_of
from app.design.wetting.schemas import WettingRequest
from scripts.validation_section import Section
from tests.support import point_source
from tests.support.cases import CASES


def exact_section() -> Section:
    rows = []
    for place, ours in zip(point_source.PLACES, point_source.simulated_rises(), strict=True):
        exact = point_source.exact_rise(*place)
        verdict = "" if abs(ours / exact - 1) <= point_source.ALLOWED else " **fails**"
        rows.append([*place, f"{exact:.5f}", f"{ours:.5f}", f"{100 * (ours / exact - 1):+z.1f}{verdict}"])
    return Section(
        "Wetting front against an exact solution",
        "In Gardner's exponential soil, Richards' equation is linear, and a point source has a closed solution,\n"
        "written out in `tests/support/point_source.py`. This is the rise in water content after 2 h at\n"
        "2 L/h, with Ks = 10 cm/h and α = 2/m, on the default grid. "
        f"The tolerance is {point_source.ALLOWED:.0%}.\n"
        "It checks the flow through the grid and the time steps, but not saturation, ponding or layers.",
        ("Sideways, m", "Below the source, m", "Exact", "Ours", "Difference, %"),
        rows,
    )


def refinement_section() -> Section:
    rows, cases = [], [case for case in CASES if case.file == "wetting"]
    for case in cases[0], cases[-1]:
        for fineness in 0.5, 1, 2:
            found = engine.simulate_wetting(
                irrigation_of(WettingRequest.model_validate(case.request)), fineness=fineness
            )
            extent = (f"{each[-1]:.3f}" for each in (found.radius_m, found.bottom_m))
            source = (
                f"{found.flow_m3_per_s[-1] * LPH_PER_M3_PER_S:.3f}",
                f"{found.backpressure_m[-1] * engine.GRAVITY:.1f}",
            )
            rows.append([case.name, fineness, found.theta[0].size, *extent, *source])
    return Section(
        "Wetting front on finer grids",
        "Cells and time steps are refined together; 1 is the default. This is our own output, and shows only\n"
        "how much of an answer is owed to the grid.",
        ("Case", "Refinement", "Cells", "Radius, m", "Bottom, m", "Flow, L/h", "Backpressure, kPa"),
        rows,
    )
