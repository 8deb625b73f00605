"""The PDF that each reader gets."""

from collections.abc import Callable

from app.reports import drawings, pdf, proposal
from app.reports.schemas import ReaderOfPdf
from app.reports.subjects import Report

DOCUMENTS: dict[ReaderOfPdf, Callable[[Report], tuple[bytes, str]]] = {
    "designer": pdf.make_pdf,
    "client": proposal.make_proposal,
    "crew": drawings.make_drawings,
    "engineer": pdf.make_pdf,
}
