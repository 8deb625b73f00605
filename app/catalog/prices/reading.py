"""From a supplier's file to its offers: the rows that are goods, each with its price and all that is said of it."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from openpyxl.utils import column_index_from_string

from app.base.faults import Refusal
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.prices.bases import EACH, is_price_unit, unit_basis, unit_of_header, unit_stated
from app.catalog.prices.columns import COLUMNS, DETAILS, PRICE, WITH_DESCRIPTION, amount_and_unit
from app.catalog.prices.descriptions import plain
from app.catalog.prices.printed import with_cells
from app.engine.checkpoints import checkpoint
from app.formats.tables.cells import looks_numeric
from app.formats.tables.columns import key, words
from app.formats.tables.faults import Question, Remark, listed
from app.formats.tables.formats import grids_of
from app.formats.tables.grid import Line, Stored
from app.formats.tables.headers import matches, name_and_unit
from app.formats.tables.layout import letter, passed_over
from app.formats.tables.options import Options
from app.formats.tables.reader import read_table
from app.formats.tables.table import Row, Table

_LONGEST_TEXT, _HEADER_WITHIN, _SAMPLE, _MOST_COLUMNS = 300, 40, 200, 60
_PORTUGUESE = {"preco", "valor", "vlr", "descricao", "codigo", "produto", "unidade"}
_SPANISH = {"precio", "descripcion", "producto", "unidad"}
_PAGE = re.compile(r"\b(?:page|p[aá]g(?:ina)?)\.? ?\d", re.I)
_TOTALS = {"total", "subtotal", "totais", "totalgeral", "totales", "totalgeneral", "grandtotal"}


@dataclass(frozen=True, slots=True)
class Offer:
    row: int
    code: str
    description: str
    heading: str
    """That of the section that it is in."""
    units: tuple[str, ...]
    """All that the row and the price's header say of what the price buys."""
    price: float | None
    price_text: str
    fault: Remark | None = None
    """Why the row could not be read."""


@dataclass(frozen=True)
class PriceList:
    offers: list[Offer]
    titles: dict[str, str]
    """Every column's header, or else its first cell, by its letter."""
    places: dict[str, str]
    """The letters of the columns that were read, by their names."""
    notes: list[Remark]
    trade: str
    """Whether it is from "brazil" or the "us", if that shows, as they differ on some units."""
    header: str
    """Tells a list with the same columns."""
    chosen: str
    """The `columns` option that it was read with."""


def _signature(line: Line) -> str:
    return " ".join(f"{at}:{key(str(line.at(at))[:100])}" for at in line.filled[:_MOST_COLUMNS])


def headers_in(content: bytes | str, options: Options) -> set[str]:
    """The `header` that the list would have, for each line that could be it."""
    with grids_of(*with_cells(content, options)) as grids:
        found: set[str] = set()
        for grid in grids:
            with suppress(Refusal):  # under a wrong separator, quotes need not pair up
                found.update(map(_signature, islice(grid.lines(), _HEADER_WITHIN)))
        return found


def read_prices(content: bytes | str, options: Options, voice: Voice | None = None) -> PriceList:
    """Raises a `Question` unless exactly one column is the price, and it holds prices. `voice` is a page's."""
    mark = voice.typed_marks if voice else ""
    content, options = with_cells(content, options)
    table = read_table(content, COLUMNS, options, page_mark=mark)
    if "description" not in table.sources and _needs_a_description(table):
        table = read_table(content, WITH_DESCRIPTION, options, page_mark=mark)
    places = {name: source.letter for name, source in table.sources.items()}
    first = [*filter(None, [table.header]), *table.lines[:_SAMPLE]]
    used = sorted({at for line in first for at in line.filled})[:_MOST_COLUMNS]
    titles = {letter(at): next(_tidy(line.at(at))[:60] for line in first if line.at(at) != "") for at in used}
    notes = [each for each in table.notes if each.code != "assumed_column"]
    headings: list[int] = []
    offers = list(_offers(table, headings))
    notes += _left_aside(table, headings)
    if not any(offer.price for offer in offers):
        raise _no_prices(options, titles, places)
    codes = [offer.code.lstrip("0") for offer in offers]
    is_vague = key(titles.get(places.get("code", ""), "")) in ("item", "id", "itemno", "itemnumber")
    if is_vague and "description" in places and codes == [str(each + 1) for each in range(len(codes))]:
        offers = [replace(offer, code="") for offer in offers]  # they number the rows, and will not next month
        del places["code"]
    header = _signature(table.header) if table.header else ""
    return PriceList(offers, titles, places, notes, _trade(titles, offers), header, options.columns)


def _tidy(cell: object) -> str:
    text = " ".join(str(cell)[:_LONGEST_TEXT].split())
    return text if text.isprintable() else "".join(filter(str.isprintable, text))


def _code(cell: object) -> str:
    """Without the marks that keep a spreadsheet from taking it for a number."""
    return re.sub(r'^="(.*)"$|^\'', lambda found: found[1] or "", _tidy(cell))


def _needs_a_description(table: Table) -> bool:
    """Codes are enough, unless a column that was not read as the description holds sentences."""
    lines = table.lines[:_SAMPLE]
    wordy = Counter(at for line in lines for at in line.filled if re.search(r"\w\w ", str(line.at(at))))
    wordy.pop(_index(table, "price"), 0)
    wordy.pop(_index(table, "unit"), 0)
    return "code" not in table.sources or any(2 * count > len(lines) for count in wordy.values())


def _index(table: Table, name: str) -> int:
    return column_index_from_string(table.sources[name].letter) - 1 if name in table.sources else -1


def _details(table: Table) -> dict[int, tuple[str, str]]:
    """The columns that go on with the description, with what to write before and after a bare number."""
    found, read = {}, {_index(table, name) for name in table.sources}
    for at, cell in enumerate(table.header.cells if table.header else ()):
        title = str(cell)[:100]
        before = next((text for is_headed, text in DETAILS.items() if is_headed(title)), None)
        if before is not None and at not in read:
            unit = next(iter(re.findall(r"\((.{1,12})\)", title)), "") or name_and_unit(title)[1]
            found[at] = before or ("DN" if key(title) in ("dn", "de") else ""), "" if before else unit
    return found


def _described(row: Row, line: Line, details: Mapping[int, tuple[str, str]]) -> str:
    parts = [row.values.get("description", "")]
    for at, (before, after) in details.items():
        cell = _tidy(line.at(at))
        parts.append(f"{before} {cell} {after}" if re.fullmatch(r"[\d.,/ -]*\d", cell) else cell)
    return _tidy(" ".join(parts))


def _price_titles(line: Line) -> dict[int, str]:
    """The titles of its prices, if the line is a header."""
    named = matches(line, COLUMNS)
    prices = {at: str(line.at(at)) for at, each in named.items() if each.column is PRICE}
    return prices if len(prices) < len(named) else {}


def _has_moved(line: Line, table: Table) -> bool:
    """Whether a later header has other things in the columns that are read."""
    named, first = matches(line, COLUMNS), matches(table.header, COLUMNS) if table.header else {}
    at = _index(table, "price")
    rivals = [key(title) for title in _price_titles(line).values()]
    if rivals[1:] and table.header and key(str(line.at(at))) != key(str(table.header.at(at))):
        return True
    read = {_index(table, name) for name in table.sources} & first.keys()
    return any(named[each].column is not first[each].column if each in named else each == at for each in read)


def _offers(table: Table, headings: list[int]) -> Iterator[Offer]:
    """Every row is an offer, or else is added to `headings`."""
    at, details, top = _index(table, "price"), _details(table), table.lines[0].number
    titles = (unit_stated(" ".join(map(str, line.cells))) for line in table.around if line.number < top)
    of_titles = next(filter(None, titles), "")
    general = unit_of_header(title := table.sources["price"].title) or of_titles
    heading = heading_unit = ""
    moved: Remark | None = None
    for count, (row, line) in enumerate(zip(table.rows, table.lines, strict=True)):
        if count % 100 == 0:
            checkpoint()
        cell, code, unit = line.at(at), _code(row.values.get("code", "")), _tidy(row.values.get("unit", ""))
        description, price = _described(row, line, details), row.values.get("price")
        fault = next((each for each in row.faults if each.label != PRICE.label or each.code == "no_value"), None)
        whole = _tidy(" ".join(map(str, line.cells)))
        if price is None and _price_titles(line):
            text = N_("It is under the header in row {value}, whose columns differ. Import that part by itself.")
            moved = Remark("other_header", text, value=str(row.number)) if _has_moved(line, table) else None
            if str(cell) != title:
                title, general = str(cell), unit_of_header(str(cell)) or of_titles
            headings.append(row.number)
            continue
        is_under_header = line.number == top or headings[-1:] == [line.number - 1]
        if price is None and is_under_header and not row.values and (stated := unit_of_header(str(cell))):
            general = stated  # the header's second line
            headings.append(row.number)
            continue
        if not words(whole) and (cell == unit == "" or re.search(r"[-=_*]{3}", whole)):  # a rule
            headings.append(row.number)
            continue
        if moved or (fault and not row.values):
            description, fault = whole, moved or fault
        elif cell == unit == "" and _is_a_heading(code, description, whole):
            if (description or code or line.filled[0] < at) and not _PAGE.search(whole):  # nor a remark in the margin
                heading, heading_unit = description or code or whole, unit_stated(whole)
            headings.append(row.number)
            continue
        elif key(code + description) in _TOTALS:
            fault = Remark("total_row", N_("It is a total."))
        beside = cell.unit if isinstance(cell, Stored) else amount_and_unit(cell)[1]
        if isinstance(cell, Stored) and is_price_unit(beside):
            price = cell.value
        units = [beside, unit.strip("-–"), unit_stated(description), heading_unit]
        if not any(units) or unit_basis(general) != EACH:  # "per unit" is per whichever the row has
            units.append(general)
        price = price if price and price > 0 and not fault else None
        yield Offer(row.number, code, description, heading, tuple(filter(None, units)), price, _tidy(cell), fault)


def _is_a_heading(code: str, description: str, whole: str) -> bool:
    """Of a row with no price and no unit. It may stand in the column of codes, but does not look like one."""
    is_coded = code and (description or re.fullmatch(r"\S*(?:\d|\w-\w)\S*", code))
    return not (is_coded or re.search(r"\$ ?\d", whole))


def _left_aside(table: Table, headings: list[int]) -> list[Remark]:
    """What became of the rows that are no offers, but for the titles above the header."""
    at, notes = _index(table, "price"), []
    if headings:
        text = N_("Headings and remarks passed over: {limit}. Their row numbers: {value}.")
        notes.append(Remark("headings", text, value=listed(headings), limit=len(headings)))
    above = [line.number for line in table.around if line.filled[1:] and looks_numeric(line.at(at))]
    text = N_("Rows above the header were not read, though they may have prices: {value}.")
    return notes + passed_over("above_header", text, above)


def _trade(titles: Mapping[str, str], offers: list[Offer]) -> str:
    said = {word for title in titles.values() for word in words(title)}
    if _PORTUGUESE & said and not _SPANISH & said:
        return "brazil"
    units = {plain(unit) for offer in offers for unit in offer.units}
    in_feet = any(re.search(r"\d ?(?:'|ft\b|feet)|gp[hm]", offer.description, re.I) for offer in offers)
    return "us" if in_feet or "c" in units or any(re.search(r"ft|foot|lf\b|'", unit) for unit in units) else ""


def _no_prices(options: Options, titles: Mapping[str, str], places: Mapping[str, str]) -> Refusal:
    title = titles.get(places["price"], places["price"])
    free = {at: each for at, each in titles.items() if at not in places.values()}
    if not free:
        return Refusal(Remark("no_prices", N_("The column “{value}” holds no prices."), value=title))
    kept = [part for part in options.columns.split(",") if part.strip() and not part.strip().startswith("price")]
    choices = {",".join([*kept, f"price={at}"]): f"{at}: {each}" for at, each in free.items()}
    text = N_("The column “{value}” holds no prices. Choose the one that does.")
    return Question("columns", Remark("no_prices", text, value=title), choices)
