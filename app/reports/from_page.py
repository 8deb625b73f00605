"""A page's results as plain data for the PDF.

The report reads the same HTML that the page shows, so the two cannot disagree, and a new kind of design needs no report
of its own. Links and buttons are left out.
"""

from collections.abc import Iterator
from typing import Any

from bs4 import BeautifulSoup, Tag

from app.base.voice import Voice
from app.web.templating import environment

Block = dict[str, Any]
# What only a screen has, and what the report lays out in its own way.
_LEFT_OUT = "a, button, form, figure, .toolbar, .remedies, td.actions, #pins, #notes, #warnings, #working"


def parsed(template: str, voice: Voice, **values: object) -> BeautifulSoup:
    page = environment.get_template(template).render(values, v=voice, account=None, request=None)
    soup = BeautifulSoup(page, "html.parser")
    for each in soup.select(_LEFT_OUT):
        each.extract()
    for each in soup.select("sup, br, .pill"):
        each.insert_before(
            " ▸ " if "chosen" in each.get_attribute_list("class") else " · " if each.find_parent("dd") else " "
        )
    return soup


def _text(tag: Tag | None) -> str:
    """Spaces are tidied, but those that do not break are kept."""
    words = tag.get_text().replace("\n", " ").split(" ") if tag else []
    return " ".join(filter(None, words)).strip(" ·")


def cell(text: str, small: str = "", *, left: bool = False, bold: bool = False, span: int = 1, tone: str = "") -> Block:
    return {"text": text, "small": small, "left": left, "bold": bold, "span": span, "tone": tone}


def _cell(tag: Tag, *, left: bool = False) -> Block:
    small = " ".join(filter(None, (_text(each.extract()) for each in tag.select("small"))))
    classes = tag.get_attribute_list("class")
    pills = (each for each in ("good", "warn", "bad") if tag.select(f".pill.{each}"))
    tone = next(pills, "muted" if "help" in classes else "")
    span = int(str(tag.get("colspan", "1")))
    return cell(_text(tag), small, left=left or "text" in classes, bold=bool(tag.b), span=span, tone=tone)


def table(head: list[list[Block]], rows: list[list[Block]]) -> Block:
    """Rows are made as wide as the widest, less the columns that nothing is in."""

    def width(row: list[Block]) -> int:
        return sum(each["span"] for each in row)

    columns = max(map(width, rows), default=0)
    for row in (*head, *rows):
        while width(row) > columns and not row[-1]["text"]:
            row.pop()
        row += [cell("")] * (columns - width(row))
    return {"head": head, "rows": rows, "columns": columns}


def _tables(card: Tag) -> Iterator[Block]:
    for each in card.select("table, dl, ol"):
        if each.name == "table":
            head, body = (
                [[_cell(part) for part in row.select("th, td")] for row in each.select(rows)]
                for rows in ("thead tr", "tbody tr")
            )
        elif each.name == "dl":
            pairs = zip(each.select("dt"), each.select("dd"), strict=True)
            head, body = [], [[_cell(name, left=True), _cell(value)] for name, value in pairs if _text(value)]
        else:
            steps = ([_text(part) for part in step.select(":scope > *")] for step in each.select("li"))
            head, body = (
                [],
                [
                    [cell(title, left=True), cell(formula, figures, left=True), cell(result, bold=True)]
                    for title, result, formula, figures in steps
                ],
            )
        if body:
            yield table(head, body)


def card(tag: Tag) -> Block:
    notes = [text for each in tag.select("p") if (text := _text(each))]
    return {"title": _text(tag.select_one("h2, summary")), "tables": list(_tables(tag)), "notes": notes}


def results(soup: BeautifulSoup) -> Block:
    """Takes the page apart: what follows the verdict's sentence, the key figures, the criteria and the other cards."""
    keys = []
    for key in soup.select("#keys > div"):
        note, value = (_text(each.extract()) if each else "" for each in (key.small, key.b))
        keys.append({"label": _text(key.dt), "value": value, "unit": _text(key.dd), "note": note})
    criteria = soup.select_one("#criteria")
    return {
        "remarks": [_text(each) for each in soup.select("#verdict p:not(.sentence)") if _text(each)],
        "keys": keys,
        "explanations": [_text(each) for each in soup.find_all(("p", "h2"), recursive=False) if _text(each)],
        "criteria": criteria and card(criteria.extract()),
        "cards": [found for each in soup.select(".card") if (found := card(each))["tables"] or found["notes"]],
    }
