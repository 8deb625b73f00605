"""XLS, ODS, and formulas that were never calculated."""

from pathlib import Path

import pytest

from app.base import units as U
from app.base.faults import Refusal
from app.base.voice import Voice
from app.formats.tables.columns import Column
from app.formats.tables.options import Options
from app.formats.tables.reader import read_clean
from app.parts.ground.profile import COLUMNS
from tests.formats.tables.test_field_files import CURVE, PROFILE
from tests.formats.tables.test_lists import FIELD
from tests.parts.ground.test_terrain_import import edited, workbook
from tests.support.workbooks import Xml, ods_bytes

FILES = Path(__file__).parent / "files"
WITH_SLOPE = (*COLUMNS, Column("slope", "Declive", quantity=U.PERCENT))
HEADER = ["Distance", "Elevation"]


def cell(kind, value, shown, more=""):
    return Xml(
        f'<table:table-cell office:value-type="{kind}" office:value="{value}" {more}>'
        f"<text:p>{shown}</text:p></table:table-cell>"
    )


def repeated(rows, columns, content=""):
    cells = content or f'<table:table-cell table:number-columns-repeated="{columns}"/>'
    return Xml(f'<table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row>')


ODS = ods_bytes(
    {
        "Hidden": [HEADER, [0, 1], [5, 2]],
        "Perfil": [
            ["Sítio Boa Vista"],
            repeated(1, 1024),
            ["Distância (m)", "Cota", "Declive"],
            *(
                [distance, cell("float", level, f"{level},0 ft"), cell("percentage", slope / 100, f"{slope}%")]
                for distance, level, slope in ((0, 100, 5), (12.5, 110, 10), (1200.5, 105, 2))
            ),
            repeated(1_048_570, 16_384),
        ],
    }
)
# The same sheets, written with xlwt.
XLS = (FILES / "profile.xls").read_bytes()


@pytest.mark.parametrize("content", [XLS, ODS], ids=["xls", "ods"])
def test_cells_are_read_as_they_are_shown_and_hidden_sheets_only_if_asked(content):
    rows = read_clean(content, WITH_SLOPE).rows
    assert {row.number: list(row.values.values()) for row in rows} == {
        4: [0, 30.48, 5],
        5: [12.5, 33.528, 10],
        6: [1200.5, 32.004, 2],
    }
    assert len(read_clean(content, COLUMNS, Options(sheet="Old" if content is XLS else "Hidden")).rows) == 2


@pytest.mark.parametrize(
    ("rows", "columns", "code"),
    [(10**9, 2, "too_many_rows"), (1, 10**9, "too_many_columns"), (10**5, 900, "too_large")],
)
def test_a_small_ods_cannot_unfold_without_bound(rows, columns, code):
    content = repeated(rows, 0, cell("float", 1, "1", f'table:number-columns-repeated="{columns}"'))
    with pytest.raises(Refusal) as refused:
        read_clean(ods_bytes({"A": [HEADER, content]}), COLUMNS)
    assert (refused.value.status, refused.value.faults[0].code) == (413, code)


FORMULAS = workbook(A=[HEADER, [0, "=100-100"], [30, "=100-99"]])
ZEROS = edited(FORMULAS, b"</f><v />", b"</f><v>0</v>")


@pytest.mark.parametrize(
    "content",
    [FORMULAS, ZEROS, ods_bytes({"A": [HEADER, [0, 1], [30, Xml('<table:table-cell table:formula="of:=1+1"/>')]]})],
    ids=["no result", "zero", "ods"],
)
def test_a_formula_that_was_never_calculated_is_no_level_ground(content):
    with pytest.raises(Refusal) as refused:
        read_clean(content, COLUMNS)
    assert refused.value.faults[0].code == "no_value"


def test_a_calculated_zero_is_a_zero():
    calculated = edited(ZEROS, b"99</f><v>0</v>", b"99</f><v>1</v>")
    assert [row.values["elevation_m"] for row in read_clean(calculated, COLUMNS).rows] == [0, 1]


def test_an_xls_formula_that_was_never_calculated_is_named():
    with pytest.raises(Refusal) as refused:
        read_clean((FILES / "never-calculated.xls").read_bytes(), COLUMNS)  # written with xlwt
    assert [(fault.code, fault.row) for fault in refused.value.faults] == [("no_value", 3)]


@pytest.mark.parametrize("kind", ["xls", "ods", "xlsx"])
@pytest.mark.parametrize(
    ("field", "sheet", "figures"),
    [
        # Stations and negative feet by their formats, a formula that gives "", a merged title and a note on a cell.
        (PROFILE, "Profile", [0, 0.3048, 30.48, 0, 381.1524, -1.524]),
        (CURVE, "Curve", [50, 1.4, 50, 1.5, 100, 2, 100, 2]),  # pressures merged downwards
        (FIELD, "Catch", [2, 1.8]),  # times shown as h:mm
    ],
    ids=["profile", "curve", "catch"],
)
def test_a_workbook_saved_by_libreoffice(kind, field, sheet, figures):
    table = field.table((FILES / f"calc.{kind}").read_bytes(), Options(sheet=sheet), Voice())
    assert [value for row in table.rows for value in row.values.values()] == pytest.approx(figures)
