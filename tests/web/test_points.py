"""The workbench's input for rows of numbers."""

import numpy as np
import pytest

from app.base import units as U
from app.base.faults import Refusal
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.parts.ground.profile import COLUMNS
from app.parts.ground.thinning import kept_points
from app.web.points import Points

BENCH = Points(
    "readings",
    "Readings",
    columns=(
        Column("pressure_kpa", "Pressure", quantity=U.PRESSURE),
        Column("flow_lph", "Flow", quantity=U.OUTLET_FLOW),
        Column("backpressure_kpa", "Backpressure", quantity=U.PRESSURE, required=False),
        Column("volume_ml", "Volume", quantity=U.Quantity(U.Unit("mL", 0)), required=False),
    ),
)


@pytest.mark.parametrize(
    "typed", ["0 10\n50 11,5", "0,10\n50,11.5", "0, 10\n\n50, 11.5", "0\t10\n50 11.5", "0;10\n50\t11,5"]
)
def test_typed_lines_may_use_any_separator(typed):
    assert BENCH.read(typed, Voice()) == "0_10~50_11.5"


def test_a_doubtful_number_is_taken_only_with_the_typists_own_mark():
    assert BENCH.read("1 1,234", Voice("pt_BR")) == BENCH.read("1 1.234", Voice()) == "1_1.234"
    with pytest.raises(Refusal):
        BENCH.read("1 1.234", Voice("pt_BR"))


@pytest.mark.parametrize(("typed", "feet"), [("1,320 104", [1320, 104]), ("0 100,125", [0, 100.125])])
def test_a_us_typists_comma_marks_thousands_unless_no_figure_is_that_large(typed, feet):
    ground = Points("ground", "Ground", columns=COLUMNS)
    (row,) = ground.value(ground.read(typed, Voice("en", "us")))
    assert [each / 0.3048 for each in row.values()] == pytest.approx(feet)


@pytest.mark.parametrize("voice", [Voice(), Voice("pt_BR"), Voice("es"), Voice("en", "us")], ids=str)
@pytest.mark.parametrize("held", ["100_1.234~150_2", "100_2__30~150_3", "7512345.67_2_5_30"])
def test_what_is_shown_is_read_back_with_its_optional_columns(held, voice):
    again = BENCH.value(BENCH.read(BENCH.show(held, voice), voice))
    assert again == [pytest.approx(row, rel=1e-6) for row in BENCH.value(held)]


def test_a_long_survey_is_thinned_to_within_a_centimetre_and_says_so(client):
    x = np.arange(5000) / 10
    y = np.round(100 + np.sin(x / 9), 4)
    file = "Distance (m),Elevation (m)\n" + "\n".join(f"{a},{b}" for a, b in zip(x, y, strict=True))
    parts = {"field": "lateral.terrain.profile", "typed": "us:en"}
    answer = client.post("/points/lateral", data=parts, files={"file": file.encode()}).json()
    kept = np.array([line.split() for line in answer["text"].splitlines()], dtype=float) * 0.3048
    assert np.abs(np.interp(x, *kept.T) - y).max() < 0.0101
    assert f"The 5,000 points were thinned to {len(kept)}, to fit in a link." in answer["notes"]


def test_rough_ground_stops_at_the_most_points_and_reports_the_true_gap():
    x, y = np.arange(500.0), np.random.default_rng(1).normal(size=500)
    kept, gap = kept_points(x, y, 0.01, 50)
    assert (len(kept), kept[0], kept[-1]) == (50, 0, 499)
    assert gap == pytest.approx(np.abs(np.interp(x, x[kept], y[kept]) - y).max())
