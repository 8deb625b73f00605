"""Any table, however it is written, is read back the same or asked about. It is never read differently."""

import csv
import io
import random
from collections import Counter
from dataclasses import replace

import pytest

from app.base.voice import Voice
from app.design.kinds import WORKBENCHES
from app.formats.tables.faults import Question
from app.formats.tables.options import Options
from app.formats.tables.writer import csv_bytes, xlsx_bytes
from tests.support.workbooks import ods_bytes

TABLES = 250
VOICES = [Voice(language, units) for language in ("en", "pt_BR") for units in ("metric", "us")]
# Sizes in the metric unit, from their definitions.
UNITS = {
    "m": {"m": 1, "ft": 0.3048, "metros": 1, "feet": 0.3048},
    "L/h": {"L/h": 1, "gph": 3.785411784, "mL/min": 0.06},
    "kPa": {"kPa": 1, "bar": 100, "psi": 6.894757293, "mca": 9.80665},
}


def profile(chance):
    step, level = chance.choice([1, 2.5, 10, 25, 400]), chance.choice([0, 3, 98, 812, 1450])
    return [[at * step, level + chance.uniform(-0.3, 0.3)] for at in range(chance.randint(2, 12))]


def survey(chance):
    x, y, z = chance.choice([(0, 0, 10), (1000, 5000, 100), (400_000, 7_500_000, 1200)])
    places = chance.sample([(a, b) for a in range(9) for b in range(9)], chance.randint(3, 10))
    return [[x + 20 * a + chance.random(), y + 20 * b + chance.random(), z + chance.uniform(0, 4)] for a, b in places]


def curve(chance):
    k, step = chance.choice([0.4, 1.3, 40]), chance.choice([5, 20, 37.5])
    return [[at * step, k * (at * step) ** 0.5] for at in range(1, chance.randint(4, 9))]


def lengths(chance):
    return [[chance.uniform(30, 220)] for _ in range(chance.randint(1, 12))]


def readings(chance):
    mean, cv = chance.choice([1.6, 2, 3.8, 41, 100, 1200]), chance.choice([0.02, 0.08, 0.25])
    return [[max(chance.gauss(mean, cv * mean), 0)] for _ in range(chance.randint(2, 16))]


FIELDS = {
    "profile": (WORKBENCHES["lateral"].form.fields["lateral.terrain.profile"], profile),
    "survey": (WORKBENCHES["block"].form.fields["survey.points"], survey),
    "rows": (WORKBENCHES["block"].form.fields["rows"], lengths),
    "curve": (WORKBENCHES["emitter_curve"].form.fields["points"].beside({}), curve),
    "readings": (WORKBENCHES["uniformity"].form.fields["values"], readings),
}
every_field = pytest.mark.parametrize("name", FIELDS)


def made_up(name, chance):
    field, make = FIELDS[name]
    decimals = chance.choice([0, 1, 2, 2, 3])
    rows = [[round(each, decimals if abs(each) >= 10 else max(decimals, 1)) for each in row] for row in make(chance)]
    return field, field.columns[: len(rows[0])], rows, decimals


def in_a_dialect(name, chance):
    """A file or a paste, the page that it is sent from, and its figures in metric units."""
    field, columns, rows, decimals = made_up(name, chance)
    writer = Voice(chance.choice(["en", "pt_BR"]))
    mark, is_pasted = writer.decimal_mark, chance.random() < 0.3
    page = Voice(writer.language if is_pasted else chance.choice(["en", "pt_BR"]))
    separator = chance.choice([";", ";", "\t", " ", ","] if mark == "," else [",", ",", "\t", " ", ";", "|"])
    # Thousands marks come from a spreadsheet, so with its own separator, and on a page in its language.
    is_grouped = page == writer and separator in ("\t", {",": ";", ".": ","}[mark]) and chance.random() < 0.3
    is_fixed = chance.random() < 0.5

    def written(value):
        text = f"{value:z{',' * is_grouped}.{max(decimals, 1)}f}"
        text = text if is_fixed and decimals else text.rstrip("0").rstrip(".")
        return text.translate(str.maketrans(".,", ",.")) if mark == "," else text

    lines, sizes = [[written(each) for each in row] for row in rows], [1] * len(columns)
    if chance.random() < 0.7:
        titles, style = [], chance.choice(["{} ({})", "{} [{}]", "{}_{}"])
        for at, column in enumerate(columns):
            unit, sizes[at] = chance.choice([*UNITS.get(column.quantity.metric.symbol, {"mL": 1}).items()])
            titles.append(style.format(writer.say("Volume" if name == "readings" else column.label), unit))
        if name == "profile":  # or the ground could be steeper than any is
            titles[1], sizes[1] = style.format(writer.say("Elevation"), "ft"), 0.3048
        lines.insert(0, titles)
        if chance.random() < 0.5:
            order = chance.sample(range(len(columns)), len(columns))
            label = chance.choice(["{}", "P{}", "{}" if separator == " " else "Ponto {}"])
            lines = [
                [label.format(at) if at else "Ref", *(line[each] for each in order)] for at, line in enumerate(lines)
            ]
        if chance.random() < 0.3:
            lines[:0] = [["Fazenda Boa Vista 2025"], []]
    elif name == "readings" and separator != " " and chance.random() < 0.5:
        lines = [[f"Dripper {at}", *line] for at, line in enumerate(lines, 1)]
    text = io.StringIO()
    if separator == " ":
        text.writelines(" ".join(line) + "\n" for line in lines)
    else:
        csv.writer(text, delimiter=separator, lineterminator=chance.choice(["\n", "\r\n"])).writerows(lines)
    content = text.getvalue()
    if not is_pasted:
        content = content.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return field, content, page, [[value * size for value, size in zip(row, sizes, strict=True)] for row in rows]


def as_our_download(name, chance):
    field, columns, rows, _ = made_up(name, chance)
    writer, page = chance.choice(VOICES), chance.choice(VOICES)
    lines = [[writer.heading(each.label, each.quantity) for each in columns]]
    lines += [[writer.convert(value, each.quantity) for value, each in zip(row, columns, strict=True)] for row in rows]
    write = chance.choice([xlsx_bytes] + [ods_bytes] * 3 + [None] * 16)
    return field, write({"A": lines}) if write else csv_bytes(lines, writer.decimal_mark), page, rows


def outcome(field, content, page, rows, options=Options()):  # noqa: B008
    try:
        table = field.table(content, options, page)
    except Question as question:
        answered = (replace(options, **{question.option: answer}) for answer in question.choices)
        assert any(is_read_after(field, content, page, rows, each) for each in answered), (content, page)
        return "asked"
    read = [[row.values[each.name] for each in field.columns[: len(rows[0])]] for row in table.rows]
    assert read == [pytest.approx(row, rel=1e-8, abs=1e-9) for row in rows], (content, page)
    return "same"


def is_read_after(*case):
    try:
        return bool(outcome(*case))
    except Exception:  # a wrong answer may lead anywhere
        return False


@every_field
@pytest.mark.parametrize("write", [in_a_dialect, as_our_download])
def test_a_table_is_read_back_or_asked_about_and_an_answer_then_reads_it(name, write):
    chance = random.Random(name)
    outcomes = Counter(outcome(*write(name, chance)) for _ in range(TABLES))
    assert outcomes["asked"] <= 0.08 * TABLES


@every_field
def test_a_pages_own_text_is_never_asked_about_even_with_a_line_added(name):
    chance = random.Random(name)
    for _ in range(TABLES):
        field, columns, rows, _ = made_up(name, chance)
        voice = chance.choice(VOICES)
        held = field.text([{each.name: value for each, value in zip(columns, row, strict=True)} for row in rows])
        *shown, last = field.show(held, voice).split("\n")
        typed = "\n".join([*shown, last.replace("\t", chance.choice(["\t", " ", "; "]))])
        read = [[float(each) for each in row.split("_")] for row in field.read(typed, voice).split("~")]
        assert read == [pytest.approx(row, rel=1e-6, abs=1e-6) for row in rows], (typed, voice)
