"""The PDF that each reader gets."""

from collections.abc import Callable

from app.reports import pdf
from app.reports.schemas import ReaderOfPdf
from app.reports.subjects import Report

DOCUMENTS: dict[ReaderOfPdf, Callable[[Report], tuple[bytes, str]]] = {
    "designer": pdf.make_pdf,
    "engineer": pdf.make_pdf,
}
