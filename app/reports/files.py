"""Answering with a report's files."""

from fastapi import Response

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.formats.tables.writer import XLSX_TYPE
from app.reports import characters
from app.reports.bill import Bill
from app.reports.subjects import Report
from app.reports.workbook import workbook_bytes
from app.web.downloads import download

PDF_TYPE = "application/pdf"


def pdf(report: Report) -> Response:
    from app.reports.documents import DOCUMENTS  # noqa: PLC0415  # their libraries would slow every start

    content, missing = DOCUMENTS[report.options.reader](report)
    answer = download(content, f"{report.title}.pdf", PDF_TYPE)
    if missing:
        answer.headers[characters.HEADER] = characters.code_points(missing)
    return answer


def unprintable(report: Report) -> str:
    """A warning of the characters that the PDF would show as boxes, if there are any."""
    if max(report.typed) <= "ÿ":  # the main font has all of these
        return ""
    from app.formats.pdf.fonts import choose  # noqa: PLC0415  # as above

    missing = choose(report.typed).missing
    return missing and characters.warning(missing, report.voice)


def workbook(report: Report) -> Response:
    return download(workbook_bytes(report), f"{report.title}.xlsx", XLSX_TYPE)


def materials(report: Report) -> Bill:
    if (bill := report.bill()) is None:
        raise Refusal(
            Fault("no_materials", N_("Only laterals, blocks and cut lists have materials, and none is built here."))
        )
    return bill
