"""Tables of x, y and z."""

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator

from app.base.voice import Voice
from app.formats.tables.options import Options
from app.parts.block.forms import BLOCK_FORM

POINTS = [(500100.5, 7650200.25, 812.4), (500180.5, 7650200.25, 813.1), (500100.5, 7650290.75, 811.9)]


def imported(client, text):
    return client.post("/api/v1/terrain/import-survey", files={"file": ("survey.csv", text.encode("cp1252"))})


@pytest.mark.parametrize(
    "text",
    [
        "x,y,z\n" + "".join(f"{x},{y},{z}\n" for x, y, z in POINTS),
        "".join(f"{x}\t{y}\t{z}\n" for x, y, z in POINTS),
        "Point,Northing,Easting,Elevation\n" + "".join(f"1,{y},{x},{z}\n" for x, y, z in POINTS * 2),
        "Fazenda São João\n\nN;E;Cota (m)\n" + "".join(f"{y};{x};{z}\n".replace(".", ",") for x, y, z in POINTS),
    ],
)
def test_surveys_as_they_are_kept(client, text):
    assert [tuple(each.values()) for each in imported(client, text).json()["points"]] == POINTS


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("x,y,z\n0,0,1\n5,0,1\n", "too_short"),
        ("x,y,z\n0,0,1\n5,0,1\n0,5,1\n5,0,2\n", "same_place"),
        ("x,y,z\n-44.9801,-21.2301,900\n-44.9812,-21.2301,901\n-44.9801,-21.2315,902\n", "degrees"),
    ],
)
def test_a_table_that_is_no_surface_says_why(client, text, code):
    assert imported(client, text).json()["errors"][0]["code"] == code


def test_a_dense_survey_is_thinned_for_the_page_and_says_by_how_much():
    plan = np.random.default_rng(1).uniform(0, 200, (8000, 2)).round(2)
    levels = (100 + 3 * np.sin(plan[:, 0] / 15) * np.cos(plan[:, 1] / 20)).round(3)
    text = "x,y,z\n" + "".join(f"{x},{y},{z}\n" for (x, y), z in zip(plan, levels, strict=True))
    shown, notes = BLOCK_FORM.fields["survey.points"].take(text.encode(), Options(), Voice())
    kept = np.array([line.split("\t") for line in shown.splitlines()], float)
    gap = np.nanmax(np.abs(LinearNDInterpolator(kept[:, :2], kept[:, 2])(plan) - levels))
    assert len(kept) == 1000
    unchosen = LinearNDInterpolator(plan[:1000], levels[:1000])
    assert gap < np.nanmax(np.abs(unchosen(plan) - levels)) / 3
    assert notes[-1] == f"No elevation moved by more than {gap:.3g}\u00a0m."


def test_a_page_says_that_survey_feet_are_not_its_own(client):
    def notes(unit):
        text = f"Northing ({unit}),Easting ({unit}),Elevation ({unit})\n"
        text += "2100000,5789600,10\n2100100,5789600,11\n2100000,5789700,12\n"
        answer = client.post(
            "/points/block", data={"field": "survey.points", "typed": "us:en"}, files={"file": text.encode()}
        )
        return " ".join(answer.json()["notes"])

    assert ("US survey feet" in notes("usft"), "US survey feet" in notes("ft")) == (True, False)
