"""Spanish has a decimal comma in some countries and a point in others, and one word for length and longitude."""

import pytest

from app.base import units as U
from app.base.faults import Refusal
from app.base.voice import Voice
from app.catalog.prices.bases import told
from app.catalog.prices.reading import read_prices
from app.design.kinds import WORKBENCHES
from app.formats.tables.options import Options
from app.formats.tables.writer import csv_bytes
from app.parts.ground.profile import COLUMNS
from app.web.fields import Number, Numbers
from app.web.points import Points
from tests.catalog.prices.test_descriptions import ENTRIES, suggested

ES = Voice("es")
LENGTH, COUNT = Number("", "", quantity=U.LENGTH), Number("", "", quantity=U.COUNT)
SEVERAL, GROUND = Numbers("", "", quantity=U.LENGTH), Points("", "", columns=COLUMNS)


def test_thousands_are_shown_with_neither_mark():
    assert [ES.amount(each) for each in (1500, 1234567.5, 3.5)] == ["1\u00a0500", "1\u00a0234\u00a0567,5", "3,5"]


@pytest.mark.parametrize(
    ("field", "ways", "held"),
    [
        (LENGTH, "3,5|3.5|3,50|3.5 m", "3.5"),
        (LENGTH, "0,500|0.500", "0.5"),
        (LENGTH, "1500|1 500|1\u00a0500 m|1.500,0|1,500.0", "1500"),
        (COUNT, "2,000|2.000|2 000", "2000"),
        (GROUND, "0 100.5\n1,500 102|0 100,5\n1.500 102", "0_100.5~1500_102"),
    ],
)
def test_either_mark_is_read(field, ways, held):
    assert {field.read(typed, ES) for typed in ways.split("|")} == {held}


@pytest.mark.parametrize("number", ["1.500", "1,500", "2,250", "1.125"])
@pytest.mark.parametrize(
    ("field", "typed"), [(LENGTH, "{}"), (LENGTH, "{} ft"), (SEVERAL, "1; {}"), (GROUND, "0\t10\n{}\t11")]
)
def test_what_may_be_thousands_is_asked_about(field, typed, number):
    with pytest.raises(Refusal) as refused:
        field.read(typed.format(number), ES)
    assert refused.value.faults[0].code == "ambiguous_number"


def test_three_decimals_as_an_input_shows_them_are_read_and_echoed():
    assert LENGTH.read(LENGTH.show("1.125", ES), ES) == "1.125"
    assert [LENGTH.read_as(typed, ES) for typed in ("1,125", "1,12", "3.5")] == ["= 1,1250\u00a0m", "", ""]


@pytest.mark.parametrize("voice", [ES, Voice("es", "us")], ids=str)
def test_every_table_is_read_back_under_its_own_headings(voice):
    fields = (field for bench in WORKBENCHES.values() for field in bench.form.fields.values())
    tables = {field.columns: field for field in fields if type(field) is Points}
    assert len(tables) > 2
    for columns, field in tables.items():
        rows = [[row + (at + 1) / 16 for at in range(len(columns))] for row in (1, 2, 3)]
        headings = [voice.heading(each.label, each.quantity) for each in columns]
        table = field.table(csv_bytes([headings, *rows], voice.decimal_mark), Options(), voice)
        read = [[voice.convert(row.values[each.name], each.quantity) for each in columns] for row in table.rows]
        assert read == [pytest.approx(row) for row in rows]


def test_a_price_list():
    text = """Clave,Concepto,Unidad,Costo sin IVA
        A1,Tubería PVC PN40 DN50 tramo de 6 m,tramo,"$1,250.50"
        A2,Manguera de goteo Gotaflex MonoRam AS 16012 2.3 L/h 50 cm,rollo con 500 m,"$4,100.00"
        A3,Codo 90° 2 pulg,pieza,$35.00
        A4,Tubo PVC cédula 40 1 1/2 pulgadas,metro lineal,$48.00"""
    found = read_prices(text.encode(), Options(), ES)
    assert [(each.code, each.price) for each in found.offers] == [("A1", 1250.5), ("A2", 4100), ("A3", 35), ("A4", 48)]
    wanted = {"pn40-50": ("length", 6), "ram-2.3-50": ("roll", 500), "elbow-2in": ("each", 1)}
    for offer, (name, basis) in zip(found.offers, (wanted | {"sch40-1.5": ("distance", 1)}).items(), strict=True):
        assert suggested(offer.description)[0][0] == name
        assert told(offer.units, offer.description, ENTRIES[name], found.trade) == basis


@pytest.mark.parametrize(("kind", "words"), [("soils", "franco limoso"), ("crops", "zanahoria"), ("fittings", "codo")])
def test_the_catalog_is_searched(client, kind, words):
    assert client.get(f"/api/v1/catalog/{kind}", params={"q": words}).json()["total"]
