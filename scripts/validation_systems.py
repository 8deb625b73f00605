"""The validation page's table of seeded systems beside EPANET."""

from scripts.validation_section import Section
from tests.support.systems import ALLOWED_HEAD_M, SOURCES, agreements, random_system

EACH = 5


def random_systems_section() -> Section:
    rows = []
    for first, source in enumerate(SOURCES):
        seeds = range(first, EACH * len(SOURCES), len(SOURCES))
        found = [each for seed in seeds for each in agreements(random_system(seed))]
        head, flow = max(each.head_m for each in found), max(each.flow for each in found)
        counts = len(found), f"{sum(each.nodes for each in found):,}", sum(each.starved for each in found)
        shown = f"{1000 * head:.1f}" + ("" if head <= ALLOWED_HEAD_M else " **fails**")
        rows.append([source, *counts, shown, f"{1000 * ALLOWED_HEAD_M:g}", f"{100 * flow:.3f}"])
    return Section(
        "Random systems against EPANET",
        f"{EACH} seeded systems for each kind of source, with blocks and demands behind open and regulating valves.\n"
        "EPANET 2.3 solves the file that Gotejo exports for each shift. The difference in head is that of the **worst\n"
        "node**, emitters included, and the one in flow is at the source. `tests/support/systems.py` makes them.",
        (
            "Source",
            "Shifts",
            "Nodes",
            "Starved regulators",
            "Head difference, mm",
            "Tolerance, mm",
            "Flow difference, %",
        ),
        rows,
        [
            "Friction is by Hazen-Williams. EPANET finds a pump's duty point by itself, on 200 points of Gotejo's\n"
            "curve. It is given the speed of a pump with a drive, and the duty point of a least-head pump, so it\n"
            "checks what follows from those and not how they were chosen. Sizing, surge and NPSH are not in this table."
        ],
    )
