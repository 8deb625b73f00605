"""Write docs/designer/validation.md by running the published cases in tests/cases and comparing with EPANET.

A new case file gets a section by itself; `TITLES` can give it a heading and a place. For any other kind of check,
write a function that returns a `Section` and add it to `EXTRA_SECTIONS`.
"""

import json
import math
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fastapi.testclient import TestClient

from app.main import create_app
from app.settings import Settings
from scripts.validation_farms import random_farms_section
from scripts.validation_section import Section
from scripts.validation_systems import random_systems_section
from scripts.validation_wetting import exact_section, refinement_section
from scripts.validation_widths import short_run_section, table_section
from tests.design.microtubes import paper as alves
from tests.support import epanet, gomes
from tests.support.cases import CASES, Case, Figure, ask, figures

PAGE = Path(__file__).parents[1] / "docs" / "designer" / "validation.md"
TITLES = {
    "laterals": "Laterals, outlet by outlet",
    "hand-methods": "Hand method and Anyoji & Wu",
    "systems": "Systems",
    "water-need": "Water need",
    "subsurface": "Buried drip",
    "wetting": "Wetting front",
    "bench": "Bench tests",
    "field-test": "Field uniformity test",
}
OUTSIDE_SOURCES = (
    "Alves",
    "EPANET",
    "FAO",
    "Gomes",
    "Grabow",
    "HYDRUS",
    "Lecture notes",
    "Log-log fit in the openHydraulics",
    "Thebaldi",
)
"""A case counts only if its source starts with one of these."""

INTRODUCTION = """\
# Validation

Gotejo's answers beside those of publications and of other programs. `uv run python -m scripts.validation` writes this
page by sending the requests in `tests/cases` to the API, and a test fails if it is out of date. Cases worked out for
this project are tests too, but are not validation and are left out. [Methods](methods.md#sources) lists the sources.

A figure is named as in the API, with its unit. Pressures published in metres are converted at 9.80665 kPa per metre.
The difference is ours less the published value. The published lengths and losses of laterals are their authors'
calculations: they check our equations and arithmetic, and are not measurements of a lateral in a field.
"""


@dataclass(frozen=True)
class Caveat:
    """Why a row is not an independent check."""

    mark: str
    applies: Callable[[Case], bool]
    text: str


CAVEATS = [
    Caveat(
        "¶",
        lambda case: case.source.startswith("Independent finite-volume"),
        "the extents come from a separate solver written for this project. Only the first case's flow and backpressure "
        "are measurements, and its cavity radius was derived from them.",
    ),
    Caveat(
        "§",
        lambda case: case.name.startswith(("D5000 buried", "Hydro PCND buried", "TalDrip buried in")),
        "an input was derived from the same work: the buried k from the thesis's tables, or the cavity radius from "
        "the measured backpressure.",
    ),
    Caveat(
        "†",
        lambda case: '"mounting": "coaxial"' in json.dumps(case.request),
        "the fit of K to the obstruction was recovered from these same results.",
    ),
    Caveat(
        "‡",
        lambda case: "answer computed" in case.source,
        "the source sets the exercise but prints no answer, so the value was computed for this project.",
    ),
]


def is_published(case: Case) -> bool:
    return (case.source.startswith(OUTSIDE_SOURCES) or case.file == "wetting") and bool(case.expect)


def _cells(figure: Figure) -> list[str]:
    """Published, ours, difference and tolerance, to two digits of the tolerance."""
    decimals = max(1 - math.floor(math.log10(figure.allowed)), 0) if figure.allowed else 0
    if isinstance(figure.ours, int):
        decimals = 0
    published, tolerance = f"{figure.expected:g}", f"{figure.allowed:.2g}" if decimals else f"{figure.allowed:g}"
    if figure.ours is None:
        return [published, "none", "**fails**", tolerance]
    difference = f"{figure.ours - figure.expected:+z.{decimals}f}"
    return [published, f"{figure.ours:z.{decimals}f}", difference + ("" if figure.holds else " **fails**"), tolerance]


def case_section(file: str, answers: Sequence[tuple[Case, Any]]) -> Section:
    rows, independent = [], []
    for case, answer in answers:
        marks = "".join(caveat.mark for caveat in CAVEATS if caveat.applies(case))
        found = figures(case, answer)
        found = [each for each in found if "mass_balance" not in each.path]  # nobody publishes that
        rows += [[f"{case.name} {marks}".strip(), case.source, f"`{each.path}`", *_cells(each)] for each in found]
        if not marks:
            independent.append(all(each.holds for each in found))
    return Section(
        TITLES.get(file, file.replace("-", " ").capitalize()),
        f"{sum(independent)} of {len(independent)} independent cases are within their tolerances.",
        ("Case", "Source", "Figure", "Published", "Ours", "Difference", "Tolerance"),
        rows,
        [
            f"{caveat.mark} Not independent, and not counted: {caveat.text}"
            for caveat in CAVEATS
            if any(caveat.applies(case) for case, _ in answers)
        ],
    )


def epanet_section() -> Section:
    rows = []
    for law, friction in epanet.FRICTION_LAWS.items():
        for each in epanet.comparisons(friction):
            found, allowed = epanet.agreement(each.tree, each.inlet_head_m), epanet.ALLOWED_HEAD_M[law]
            head = f"{1000 * found.head_m:.2f}" + ("" if found.head_m <= allowed else " **fails**")
            dry = f"{found.dry_outlets} / {found.epanet_dry_outlets}"
            loss, flow = f"{found.head_loss_m:.2f}", f"{100 * found.flow:.3f}"
            rows.append([each.name, law, each.outlet_count, loss, head, f"{1000 * allowed:g}", flow, dry])
    return Section(
        "Laterals against EPANET",
        "The same laterals solved by EPANET 2.3 (`owa-epanet`), with backflow off and an accuracy of 10⁻⁸. Each\n"
        "difference is that of the **worst node**; the one in flow is a share of the greatest outlet flow.\n"
        "`tests/support/epanet.py` defines the laterals.",
        (
            "Lateral",
            "Friction",
            "Outlets",
            "Head loss, m",
            "Head difference, mm",
            "Tolerance, mm",
            "Flow difference, %",
            "Dry outlets, ours / EPANET",
        ),
        rows,
        [
            "Darcy-Weisbach is by Swamee-Jain in both. It agrees less closely because EPANET bridges Re 2,000 to\n"
            "4,000 with a cubic, where Gotejo uses a straight line. EPANET also takes g as 32.2 ft/s², and lets a\n"
            "trace of water in at dry outlets. It has no compensating or non-drain emitters, Blasius or Flamant\n"
            "friction, or swelling pipe, so this table says nothing of those."
        ],
    )


def microtube_section() -> Section:
    rows = []
    for model, table, recovered in (
        ("Souza & Botrel, Table 1", alves.TABLE_1, alves.recovered_table_1),
        ("Vermeiren & Jobling, Table 2", alves.TABLE_2, alves.recovered_table_2),
    ):
        for bore, *printed in table:
            ours = recovered(bore)
            mark = "" if all(map(math.isclose, printed, ours)) else " **fails**"
            rows.append([model, bore, "; ".join(map(str, printed)), "; ".join(f"{each:.3f}" for each in ours) + mark])
    return Section(
        "Microtubes",
        "The coefficients printed by Alves et al. (2015), beside those worked back from Gotejo's flows and heads.\n"
        "This shows that the models are the published ones. It is **not a check against measurements**.",
        ("Model", "Bore, mm", "Published a; b; c", "Ours"),
        rows,
        [
            "The paper shows its measurements only in a figure, so its values of Willmott's d cannot be reproduced.\n"
            "For bores of 1.073 and 0.888 mm they are 0.988 and 0.999 by Vermeiren & Jobling, 0.987 and 0.966 by\n"
            "Souza & Botrel, and 0.44 and 0.63 by Darcy-Weisbach. All three gave more flow than was measured."
        ],
    )


def sealed_line_section() -> Section:
    rows = [
        [
            *(line.name, f"{line.gradient:.3f}", f"{line.emitter_loss_m:.3f}"),
            *(f"{line.our_emitter_loss_m(temperature):.3f}" for temperature in (20, 30)),
            *(line.k, f"{line.k_from_geometry:.3f}"),
        ]
        for line in gomes.LINES
    ]
    return Section(
        "Sealed lines",
        "Gomes (2009) prints no readings, only his fitted curves' values at 720 L/h (section 4.1 and table 6). From\n"
        "his loss along the line, this takes away the bare pipe's friction as the bench test does, with c = 0.296.",
        (
            *("Dripline", "Line's loss, m/m", "Loss per emitter, published, m", "Ours at 20 °C", "Ours at 30 °C"),
            *("K, measured by Gomes", "K from geometry †"),
        ),
        rows,
        [
            "This is no close check, and has no tolerance. He does not give the water's temperature, and the loss per\n"
            "emitter is a small difference of two large figures. The openHydraulics figures under “Bench tests” were\n"
            "supplied with their case: the workbook itself was not opened.",
            "† The formula was recovered from his results, so this shows its scatter and is not independent.",
        ],
    )


EXTRA_SECTIONS: list[Callable[[], Section]] = [
    sealed_line_section,
    exact_section,
    refinement_section,
    table_section,
    short_run_section,
    epanet_section,
    random_systems_section,
    random_farms_section,
    microtube_section,
]


def page(respond: Callable[[Case], Any], cases: Iterable[Case] = CASES) -> str:
    """The whole page. `respond` gives the API's response to a case."""
    by_file: dict[str, list[tuple[Case, Any]]] = {file: [] for file in TITLES}
    for case in filter(is_published, cases):
        by_file.setdefault(case.file, []).append((case, respond(case).json()))
    sections = [case_section(file, answers) for file, answers in by_file.items() if answers]
    sections += [section() for section in EXTRA_SECTIONS]
    return "\n".join([INTRODUCTION, *(section.markdown() for section in sections)])


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        TestClient(create_app(Settings(data_dir=Path(folder), database_url=None))) as client,
    ):
        PAGE.write_text(page(lambda case: ask(client, case)), encoding="utf-8")
