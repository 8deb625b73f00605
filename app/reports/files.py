"""Answering with a report's files."""

from fastapi import Response

from app.base.languages import N_
from app.formats.tables.writer import XLSX_TYPE
from app.reports import characters
from app.reports.subjects import Report
from app.reports.workbook import workbook_bytes
from app.web.downloads import download

PDF_TYPE = "application/pdf"
_CALLED = {"designer": "", "client": N_("Proposal"), "crew": N_("Drawings"), "engineer": N_("Calculation annex")}


def pdf_bytes(report: Report) -> tuple[bytes, str]:
    """The file, and the characters that it shows as boxes."""
    from app.reports.documents import DOCUMENTS  # noqa: PLC0415  # their libraries would slow every start

    return DOCUMENTS[report.options.reader](report)


def pdf(report: Report) -> Response:
    (content, missing), called = pdf_bytes(report), report.voice.say(_CALLED[report.options.reader])
    answer = download(content, f"{' - '.join(filter(None, (report.title, called)))}.pdf", PDF_TYPE)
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
