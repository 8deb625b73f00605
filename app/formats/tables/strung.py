"""The layout of a few numbers that are typed on one line, all of which are meant."""

import re
from collections.abc import Iterator

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables import weights
from app.formats.tables.columns import Column
from app.formats.tables.faults import Remark
from app.formats.tables.grid import Grid, Line
from app.formats.tables.layout import Layout
from app.formats.tables.options import Options, Sender


class Strung:
    def __init__(self, text: str, column: Column, sender: Sender) -> None:
        self.text, self.options, self.sender = text, Options(), sender
        self.declared = self.known = (column,)

    def layouts(self, grid: Grid, lines: list[Line]) -> Iterator[Layout]:
        cells = [cell for line in lines for cell in line.cells if cell != ""]
        layout = Layout(None, [Line(at, [cell]) for at, cell in enumerate(cells, 1)], [], {0: self.declared[0]})
        if grid.separator == ",":
            layout.against = weights.TORN_NUMBER * bool(re.search(r",0\d", self.text))
            may_be_decimal = self.sender.decimal_mark == "," or ", " in self.text
            if may_be_decimal and "." not in self.text and re.search(r"\d,\d", self.text):
                layout.refusal = self.unclear()  # any of these commas could be a decimal one
        yield layout

    def unclear(self) -> Refusal:
        text = N_("“{value}” can be read in more than one way. Put semicolons between numbers, and no thousands marks.")
        return Refusal(Remark("ambiguous_number", text, value=self.text[:60]))
