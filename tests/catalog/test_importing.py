"""Exporting, previewing and importing."""

import csv
import io
import re
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import pytest
from openpyxl import load_workbook

from app.base.languages import LANGUAGES
from app.catalog.kinds import KINDS
from tests.support.catalog import API, add_entry, faults, found, read_entry, upload

HEADER = "maker,product,k,x,pressure_unit\n"
AWKWARD = [
    '=HYPERLINK("x")',
    "+1",
    "-2 Ação",
    "@a",
    "'=b",
    '<b>"a;b",c</b>',
    "007",
    "!x",
    "e\u0301\u200b\r\nz",
    "_x0041_",
]


def counts(answer):
    assert answer.status_code == 200, answer.text
    report = answer.json()
    return {status: report[status] for status in ("new", "changed", "unchanged", "refused") if report[status]}


@pytest.fixture
def awkward_entries(staff):
    for text in AWKWARD:
        add_entry(staff, product=text, source=text, k=0.1 + 0.2, price_per_m=1.234, inner_diameter_mm=2)
    add_entry(staff, "pipes", price_per_m=1234.567, stock_length_m=6, private=True)
    for name in KINDS.keys() - {"emitters", "families"}:
        add_entry(staff, name, **KINDS[name].example_change)
    curve = [
        {"flow_m3_per_h": 0, "head_m": 30.5},
        {"flow_m3_per_h": 9.9, "head_m": 20, "efficiency_percent": 61.5, "npsh_m": 2},
    ]
    add_entry(staff, "pumps", model="007", curve=curve, supplier_code="0012")


@pytest.mark.usefixtures("awkward_entries")
@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_every_export_imports_again_with_no_change(staff, designer, file_format):
    for kind in (name for name, each in KINDS.items() if each.in_spreadsheets):
        for browser in staff, designer:
            total = browser.get(f"{API}/{kind}").json()["total"]
            content = browser.get(f"{API}/{kind}/export?format={file_format}").content
            assert counts(upload(browser, content, kind, apply="true")) == {"unchanged": total}
        for language, units in [*product(LANGUAGES, ["metric-m"]), ("en", "us"), ("pt_BR", "us")]:
            cookie = {"Cookie": f"{designer.headers['cookie']}; language={language}; units={units}"}
            content = designer.get(f"/catalog/{kind}/export?format={file_format}", headers=cookie).content
            answer = upload(staff, content, kind)
            assert counts(answer) == {"unchanged": total}
            assert answer.json()["ignored_columns"] == []


@pytest.mark.usefixtures("awkward_entries")
def test_no_text_is_exported_as_a_formula(staff):
    sheet = load_workbook(io.BytesIO(staff.get(f"{API}/emitters/export?format=xlsx&q=example").content)).active
    assert {cell.data_type for row in sheet for cell in row} == {"s", "n"}
    assert {row[2].value for row in sheet} >= set(AWKWARD[:8])
    rows = list(csv.reader(io.StringIO(staff.get(f"{API}/emitters/export?q=example").text)))
    assert len(rows) == len(AWKWARD) + 1
    assert [cell for row in rows for cell in row if re.match("[=+@-]", cell)] == []


def test_a_preview_tells_each_rows_fate_and_one_refusal_stops_all(staff):
    entry, _ = add_entry(staff, product="A"), add_entry(staff, product="B")
    good = HEADER + "Example,a,0.21,0.5,kPa\nExample,B,0.2,0.5,KPA\nExample,C,0.6,0.5,m.c.a.\n"
    bad = good + "\nExample,D,0.2,1.5,kPa\nExample,E,lots,0.5,kPa\nExample,C,0.7,0.5,m\nExample,F,1,0.5,atm\n"
    rows = upload(staff, bad).json()["rows"]
    assert [(row["row"], row["status"]) for row in rows[:3]] == [(2, "changed"), (3, "unchanged"), (4, "new")]
    assert rows[0]["changes"] == [{"field": "k", "old": 0.2, "new": 0.21}]
    assert [(row["row"], error["field"], error["code"]) for row in rows for error in row["errors"]] == [
        (6, "x", "less_than_equal"),
        (7, "k", "not_a_number"),
        (8, "", "duplicate_row"),
        (9, "pressure_unit", "literal_error"),
    ]
    refusal = upload(staff, bad, apply="true")
    assert refusal.status_code == 422
    assert "Row 6, Exponent x: Must be at most 1, not 1.5." in refusal.json()["detail"]
    assert counts(upload(staff, good)) == {"new": 1, "changed": 1, "unchanged": 1}
    assert [(each["product"], each["version"]) for each in found(staff)] == [("A", 1), ("B", 1)]

    applied = staff.post(f"{API}/emitters/import?apply=true", files={"file": ("list.csv", good)}).json()
    assert read_entry(staff, entry) == entry | {"k": 0.21, "version": 2}
    made = read_entry(staff, applied["rows"][2])
    assert (made["product"], made["pressure_unit"], made["source"]) == ("C", "m", "Imported from list.csv")
    assert staff.get(f"{API}/emitters/{entry['id']}/history").json()["items"][0]["action"] == "imported"


@pytest.mark.parametrize(
    "price_list",
    [
        "id,price_per_m\n{id},2.5\n",
        "Name,Price\nExample Dripline 16 · 2 L/h · 0.5 m,2.50\n",
        "Nome;Preço (R$/m)\nexample dripline 16 2 L/h 0,5 m;R$ 2,50\n",
        "Precio por metro\tProducto\n2,5\tDRIPLINE 16\n",
        "```\nProduct,Price\nDripline 16,2.5\n```\nTotal,2.5\n",
        "Product,Price ($/ft)\nExample Dripline 16,0.762\n",
    ],
)
def test_a_price_list_changes_prices_alone(staff, price_list):
    entry = add_entry(staff)
    assert counts(upload(staff, price_list.format(id=entry["id"]), apply="true")) == {"changed": 1}
    assert read_entry(staff, entry) == entry | {"price_per_m": 2.5, "version": 2}


@pytest.mark.parametrize(
    ("kind", "table", "figures"),
    [
        (
            "pipes",
            "standard,class,od_mm,wall_mm,id_mm\nExample,PN4,20,1.5,17\n",
            {"outer_diameter_mm": 20, "wall_mm": 1.5, "inner_diameter_mm": 17},
        ),
        (
            "pipes",
            "Norma;Clase;Diámetro exterior (pulg);Diámetro interior (pulg);Presión nominal (bar)\nExample;A;1;0,5;4\n",
            {"outer_diameter_mm": 25.4, "inner_diameter_mm": 12.7, "rated_pressure_kpa": 400},
        ),
        (
            "emitters",
            'maker,product,k,x,pressure_unit,compensating\nExample,"PC\u00a0\nND",2,0,m,"yes, non-drain"\n',
            {"product": "PC ND", "compensating": True, "non_drain": True},
        ),
        (
            "soils",
            "texture,theta_r,theta_s,alpha_1_per_cm,n,Ks_cm_per_day\nExample,0.07,0.42,0.03,1.5,48\n",
            {"name": "Example", "theta_s": 0.42, "alpha_per_cm": 0.03, "ks_cm_per_h": 2},
        ),
        (
            "emitters",
            "Marca;Modelo;k;x;Unidade de pressão;Vazão (L/h);Espaçamento (cm);Autocompensante;Pressão mínima (bar)\n"
            "Example;Gotejão;1,6;0;mca;1,6;30;Sim;0,5\n",
            {"product": "Gotejão", "k": 1.6, "spacing_m": 0.3, "compensating": True, "min_pressure_kpa": 50},
        ),
    ],
)
def test_headers_are_read_in_three_languages_with_their_units(staff, kind, table, figures):
    assert counts(upload(staff, table.encode("cp1252"), kind, apply="true")) == {"new": 1}
    assert found(staff, kind)[0].items() >= figures.items()


def test_a_blank_cell_clears_a_figure_and_an_id_allows_a_new_name(staff):
    entry = add_entry(staff)
    upload(staff, f"id,product,price_per_m,source\n{entry['id']},Renamed,,\n", apply="true").raise_for_status()
    assert read_entry(staff, entry) == entry | {"product": "Renamed", "price_per_m": None, "version": 2}


def test_what_cannot_be_matched_is_never_guessed(staff):
    add_entry(staff), add_entry(staff, spacing_m=0.3)
    rows = upload(staff, "product,price\nDripline 16,2\nDripline 61,2\n").json()["rows"]
    assert [row["errors"][0]["code"] for row in rows] == ["ambiguous_name", "not_in_catalog"]
    assert faults(upload(staff, "k,x\n1,0.5\n")) == (422, [("file", "missing_column")])
    assert faults(upload(staff, "standard,class,OD,ID\nA,B,20,17\n", "pipes")) == (422, [("file", "ambiguous_column")])


@pytest.mark.parametrize("meanwhile", ["edited", "retired", "added", "another file"])
def test_a_preview_that_no_longer_holds_is_not_applied(staff, meanwhile):
    entry, table = add_entry(staff, product="A"), HEADER + "Example,A,0.3,0.5,kPa\nExample,B,0.3,0.5,kPa\n"
    fingerprint = upload(staff, table).json()["fingerprint"]
    if meanwhile == "edited":
        staff.patch(f"{API}/emitters/{entry['id']}", json={"k": 0.25})
    elif meanwhile == "retired":
        staff.post(f"{API}/emitters/{entry['id']}/retire")
    elif meanwhile == "added":
        add_entry(staff, product="B")
    else:
        table = table.replace("0.3", "0.4")
    before = found(staff)
    assert faults(upload(staff, table, apply="true", fingerprint=fingerprint)) == (
        409,
        [("fingerprint", "stale_preview")],
    )
    assert found(staff) == before
    fingerprint = upload(staff, table).json()["fingerprint"]
    add_entry(staff, product="Unrelated")
    assert upload(staff, table, apply="true", fingerprint=fingerprint).json()["applied"]
    assert read_entry(staff, entry)["retired"] == (meanwhile == "retired")


def test_one_file_sent_many_times_at_once_is_imported_once(staff):
    table = HEADER + "".join(f"Example,P{number},0.3,0.5,kPa\n" for number in range(50))
    with ThreadPoolExecutor(4) as pool:
        news = [each.json()["new"] for each in pool.map(lambda _: upload(staff, table, apply="true"), range(4))]
    assert (sorted(news), len(found(staff))) == ([0, 0, 0, 50], 50)


def test_a_designer_imports_into_private_entries(staff, designer):
    shared = add_entry(staff, product="A")
    assert counts(upload(designer, HEADER + "Example,A,0.3,0.5,kPa\n", apply="true")) == {"new": 1}
    assert counts(upload(designer, "product,price\nA,7\n", apply="true")) == {"changed": 1}
    assert [(each["k"], each["price_per_m"]) for each in found(designer, private=True)] == [(0.3, 7)]
    assert faults(upload(designer, f"id,k\n{shared['id']},1\n", apply="true")) == (422, [("id", "shared_entry")])
    assert [each["version"] for each in found(staff)] == [1]


def test_a_curve_in_gallons_is_converted_if_its_header_says_so_and_doubted_if_not(staff):
    table = "Manufacturer,Product,Flow (gph),{},x,Pressure unit\nExample,Tape,0.27,0.0854,0.5,psi"
    assert "If it is for gph" in upload(staff, table.format("k")).text
    assert "nominal_flow_missed" not in upload(staff, table.format("k (gph)"), apply="true").text
    assert found(staff)[0]["k"] == pytest.approx(0.0854 * 3.785411784)


def test_a_preview_shows_what_was_read_and_asks_for_a_unit_that_a_neighbour_puts_in_doubt(staff):
    table = "maker,product,k,x,pressure_unit,Minimum pressure (bar),Maximum pressure\nExample,A,0.2,0.5,kPa,0.5,3"
    assert faults(upload(staff, table)) == (422, [("column_units", "ambiguous_unit")])
    read = upload(staff, table, column_units="max_pressure_kpa=bar").json()["read"]
    shown = {each["name"]: (cell, each["unit"]) for each, cell in zip(read["columns"], read["rows"][0], strict=True)}
    assert (shown["max_pressure_kpa"], shown["product"]) == (("300", "kPa"), ("A", ""))
