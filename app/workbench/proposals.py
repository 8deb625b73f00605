"""“Design it for me”, for a workbench with a part called `proposal` and the script of that name."""

from app.views.pieces import Widget

_TEMPLATE = "workbench/proposal.html"
PROPOSAL = Widget(_TEMPLATE, "proposal")
"""Where it is shown."""


def propose_button(is_needed: bool, waiting: str, help_text: str) -> Widget:
    return Widget(_TEMPLATE, "propose", [is_needed, waiting, help_text])
