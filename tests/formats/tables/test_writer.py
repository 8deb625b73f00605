import io

import pytest
from openpyxl import load_workbook

from app.formats.tables.writer import xlsx_bytes
from app.web.downloads import download


def test_a_workbook_has_real_numbers_plain_texts_and_a_bold_frozen_header():
    rows = [["Name", "Bore"], ["=SUM(A1)\x07", 13.6], [None, float("nan")]]
    book = load_workbook(io.BytesIO(xlsx_bytes({"a/b": rows, "A:B": [], "x" * 40: rows})))
    assert book.sheetnames == ["a b", "A B 2", "x" * 31]
    sheet = book["a b"]
    assert [(cell.value, cell.data_type) for cell in sheet[2]] == [("=SUM(A1)", "s"), (13.6, "n")]
    assert (sheet["A1"].font.bold, sheet["A2"].font.bold, sheet.freeze_panes) == (True, False, "A2")
    assert sheet["B3"].value is None


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("gotejo-lateral.csv", 'filename="gotejo-lateral.csv"'),
        ('../a"b;\r\nc.json', 'filename="a b c.json"'),
        ("São João.xlsx", "filename=\"Sao Joao.xlsx\"; filename*=UTF-8''S%C3%A3o%20Jo%C3%A3o.xlsx"),
        ("田.csv", "filename=\"gotejo.csv\"; filename*=UTF-8''%E7%94%B0.csv"),
        ("CON.csv", 'filename="_CON.csv"'),
        ("a" * 999 + ".csv", f'filename="{"a" * 150}.csv"'),
    ],
)
def test_any_text_makes_a_safe_file_name(name, expected):
    assert download(b"", name, "text/csv").headers["content-disposition"] == f"attachment; {expected}"
