"""Reading back what a report says."""

import io

from openpyxl import load_workbook
from pypdf import PdfReader

from app.design.kinds import WORKBENCHES
from tests.support.wetting import QUICK, simulated

WITH_ROUTES = {kind: bench for kind, bench in WORKBENCHES.items() if bench.calculation.api}


def pdf_of(answer):
    assert (answer.status_code, answer.headers["content-type"]) == (200, "application/pdf"), answer.text[:300]
    return PdfReader(io.BytesIO(answer.content))


def text_of(answer):
    return " ".join(" ".join(page.extract_text() for page in pdf_of(answer).pages).replace("\u200b", "").split())


def sheets_of(answer):
    book = load_workbook(io.BytesIO(answer.raise_for_status().content))
    return {sheet.title: [list(row) for row in sheet.values] for sheet in book}


def answerable(client, bench):
    """A request for this workbench that has its answer."""
    return (
        QUICK | {"simulation_id": simulated(client, QUICK)["id"]}
        if bench.calculation.background
        else dict(bench.calculation.example)
    )
