"""The validation page's table of seeded farms beside EPANET."""

from scripts.validation_section import Section
from tests.support.farms import agreements, drawn_differences, random_farm
from tests.support.systems import ALLOWED_HEAD_M

COUNT = 8


def random_farms_section() -> Section:
    rows = []
    for seed in range(COUNT):
        counts, drawn = zip(*drawn_differences(request := random_farm(seed)), strict=True)
        heads = max(each.head_m for each in agreements(request)), max(drawn)
        shown = (f"{1000 * each:.1f}" + ("" if each <= ALLOWED_HEAD_M else " **fails**") for each in heads)
        rows.append([seed, f"{sum(counts):,}", *shown, f"{1000 * ALLOWED_HEAD_M:g}"])
    return Section(
        "Random farms against EPANET",
        "Seeded concave fields with a hole, on rolling ground, with two bent manifolds. Each figure is the\n"
        "difference in head at the **worst node**. EPANET 2.3 solves the file that Gotejo exports for each shift,\n"
        "and a model of each block that `tests/support/farms.py` builds from the GeoJSON and SciPy's ground.",
        ("Seed", "Emitters", "Exported file, mm", "From the drawing, mm", "Tolerance, mm"),
        rows,
        ["Friction is by Hazen-Williams. The second model is given the pressure after each valve."],
    )
