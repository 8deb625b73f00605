"""Valves, filters, meters, pumps, fittings, microtube and free items. What is added here is made up."""

import csv
import io

import pytest
from openpyxl import Workbook

from app.base.voice import Voice
from app.catalog.kinds import KINDS, PUMPS
from app.catalog.schemas import PRICES
from app.formats.tables.faults import Question
from app.formats.tables.options import Options
from app.formats.tables.writer import xlsx_bytes
from tests.support.catalog import API, add_entry, faults, found, read_entry, upload

GOODS = [name for name in KINDS if name not in ("soils", "crops", "families")]


def rows_of(answer):
    return list(csv.reader(io.StringIO(answer.raise_for_status().content.decode("utf-8-sig"))))[1:]


def curve(*points):
    names = "flow_m3_per_h", "head_m", "efficiency_percent", "npsh_m"
    return [dict(zip(names, point, strict=False)) for point in points]


@pytest.mark.parametrize("kind", GOODS)
def test_all_goods_have_a_code_and_a_price_that_visitors_do_not_see(staff, client, kind):
    price = next(name for name in PRICES if name in KINDS[kind].form.fields)
    entry = add_entry(staff, kind, supplier_code="0042-X", **{price: 12.5})
    assert [each[price] for each in found(staff, kind, "0042-x")] == [12.5]
    assert read_entry(client, entry, kind)[price] is None
    for address in f"/catalog?kind={kind}&q=0042-x", f"/catalog/{kind}/{entry['id']}":
        assert "12.5" in staff.get(address).raise_for_status().text
        assert ">12.5" not in client.get(address).raise_for_status().text
    assert staff.post(f"{API}/{kind}/{entry['id']}/copy").json()["supplier_code"] is None


def test_the_starter_catalog_has_the_valves_pumps_and_fittings_of_its_source(client):
    valve = read_entry(client, {"id": "bermad-ir-120-3-in"}, "valves")
    assert (valve["kv_m3_per_h"], valve["nominal_diameter_mm"], valve["regulating"]) == (100, 80, True)
    pump = read_entry(client, {"id": "schneider-bc-21-r-1-1-4-1.5-cv"}, "pumps")
    assert pump["curve"][:2] == curve((0, 19), (9.9, 16))  # efficiency and NPSH stay unknown
    tee = read_entry(client, {"id": "tee"}, "fittings")
    assert (tee["loss_k"], tee["branch_loss_k"]) == (0.4, 1.5)
    assert [client.get(f"{API}/{kind}").json()["total"] for kind in ("valves", "pumps", "fittings")] == [12, 23, 15]


def test_a_loss_at_a_flow_gives_the_curve_clean_and_dirty(client):
    """20 kPa at 20 m³/h is 45 kPa at 30, and 50 kPa is 112.5."""
    query = "loss_kpa=20&dirty_loss_kpa=50&flow_m3_per_h=20&max_flow_m3_per_h=30"
    rows = rows_of(client.get(f"/catalog/filters/loss.csv?{query}"))
    assert {name: float(loss) for name, flow, loss in rows if float(flow) == 30} == {"Clean": 45, "Dirty": 112.5}


def test_a_pumps_curve_is_put_in_order_and_never_overshoots_its_points(staff):
    entry = add_entry(staff, "pumps", curve=curve((30, 10), (29, 39), (0, 40, None)), motor_kw=None)
    assert entry["curve"] == curve((0, 40), (29, 39), (30, 10))
    heads = [float(head) for name, _, head in rows_of(staff.get("/catalog/pumps/head.csv?curve=0_40~29_39~30_10"))]
    assert (min(heads), max(heads)) == (10, 40)
    assert staff.get("/catalog/pumps/efficiency.csv?curve=0_40~29_39~30_10").status_code == 404


@pytest.mark.parametrize(
    ("kind", "figures", "fault"),
    [
        ("valves", {"loss_kpa": 10, "flow_m3_per_h": 5}, ("loss_kpa", "conflict")),
        ("meters", {"flow_m3_per_h": None}, ("flow_m3_per_h", "loss_without_flow")),
        ("filters", {"dirty_loss_kpa": 19}, ("dirty_loss_kpa", "dirty_loses_less")),
        ("filters", {"loss_kpa": None}, ("dirty_loss_kpa", "dirty_without_clean")),
        ("pumps", {"curve": curve((5, 30), (5, 20))}, ("curve", "repeated_flow")),
        ("pumps", {"curve": curve((5, 20), (9, 30))}, ("curve", "head_does_not_fall")),
        ("pumps", {"curve": curve((5, 20))}, ("curve", "too_short")),
        ("pumps", {"curve": curve((5, 20), (9, 10, 101))}, ("curve.1.efficiency_percent", "less_than_equal")),
        (
            "pumps",
            {"curve": [*curve((5, 20)), {"flow_m3_per_h": 9, "head_m": 1, "npsh": 2}]},
            ("curve.1.npsh", "extra_forbidden"),
        ),
        ("items", {"price_each": 3}, ("price_per_m", "conflict")),
    ],
)
def test_what_cannot_be_true_is_refused(staff, kind, figures, fault):
    assert faults(staff.post(f"{API}/{kind}", json=KINDS[kind].example | figures)) == (422, [fault])


@pytest.mark.parametrize(
    ("kind", "figures", "code"),
    [
        ("valves", {"kv_m3_per_h": None}, "loss_unknown"),
        ("valves", {"kv_m3_per_h": 50_000}, "unusual_figure"),  # in L/h
        ("pumps", {"curve": curve((0, 42), (500, 22))}, "motor_too_small"),  # in L/min: 30 kW in the water
        ("pumps", {"curve": curve((0, 42), (10, 30), (20, 36), (30, 22))}, "head_rises"),
        ("pumps", {"curve": curve((5, 42, 0.4), (20, 30, 0.6))}, "unusual_figure"),
        ("emitters", {"k": None, "pressure_unit": None, "rated_pressure_kpa": 981}, "high_pressure"),  # 100 mca
        ("fittings", {"nominal_diameter_mm": None}, "priced_without_size"),
    ],
)
def test_a_likely_slip_is_warned_of(staff, kind, figures, code):
    assert [each["code"] for each in add_entry(staff, kind, **figures)["warnings"]] == [code]


def test_pumps_import_with_a_row_for_each_point(staff):
    table = (
        "Fabricante;Modelo;Potência (kW);Vazão (L/s);AMT (mca);Rendimento (%)\n"
        "Example;B-1;2,2;5;20;60\n;;;2,5;30,5;\n;;;0;33;\n"
        "Example;B-2;3;0;40;\nExample;B-2;3;5;28;\n"
    )
    assert upload(staff, table.encode(), "pumps", apply="true").raise_for_status().json()["new"] == 2
    assert {each["model"]: each["curve"] for each in found(staff, "pumps")} == {
        "B-1": curve((0, 33), (9, 30.5), (18, 20, 60)),
        "B-2": curve((0, 40), (18, 28)),
    }
    upload(staff, b"model,price each\nB-2,900\n", "pumps", apply="true").raise_for_status()
    assert [(each["price_each"], len(each["curve"])) for each in found(staff, "pumps")] == [(None, 3), (900, 2)]


def test_a_pumps_rows_may_spell_its_name_with_other_case_or_accents(staff):
    table = "maker,model,flow_m3_per_h,head_m\nIrrigação,B-1,0,40\nIRRIGACAO,b-1,9,35\nirrigação,B-1,18,28\n"
    upload(staff, table.encode(), "pumps", apply="true").raise_for_status()
    (pump,) = found(staff, "pumps", "irrigacao")
    assert (pump["maker"], pump["curve"]) == ("Irrigação", curve((0, 40), (9, 35), (18, 28)))


@pytest.mark.parametrize(
    ("last", "row", "code"), [("Example,B,4,9,20", 3, "conflict"), ("Example,B,3,9,", 3, "missing")]
)
def test_a_pumps_faulty_row_is_named(staff, last, row, code):
    table = f"maker,model,motor_kw,flow_m3_per_h,head_m\nExample,B,3,0,30\n{last}\n"
    (error,) = upload(staff, table.encode(), "pumps").json()["rows"][0]["errors"]
    assert (error["code"], error["message"].startswith(f"Row {row}")) == (code, True)


@pytest.mark.parametrize(("header", "kv"), [("Kv", 100), ("Kv (m³/h)", 100), ("Cv", 100 / 1.156), ("kv_m3_per_h", 100)])
@pytest.mark.parametrize("units", ["metric", "us"])
def test_kv_and_cv_are_told_apart_in_any_units(staff, header, kv, units):
    typed = {"text": f"Maker\tModel\t{header}\nExample\tV\t100", "typed": f"{units}:en"}
    fingerprint = staff.post("/catalog/valves/import", data=typed).text.split('name="fingerprint" value="')[1][:32]
    staff.post("/catalog/valves/import", data=typed | {"fingerprint": fingerprint})
    assert [each["kv_m3_per_h"] for each in found(staff, "valves")] == [pytest.approx(kv, rel=1e-4)]


def test_fittings_import_by_the_names_that_the_pages_give_them(staff):
    table = "Tipo;Bitola (mm);Outra bitola (mm);Descrição;Preço\nRedução;75;50;Example;8,40\nelbow 90;50;;Example;5\n"
    upload(staff, table.encode(), "fittings", apply="true").raise_for_status()
    assert [(each["fitting_type"], each["price_each"]) for each in found(staff, "fittings")] == [
        ("elbow_90", 5),
        ("reducer", 8.4),
    ]


@pytest.mark.parametrize("header", ["Vlr. Unit.", "Dez/26"])
def test_a_price_column_that_is_not_understood_is_a_question(staff, header):
    entry = add_entry(staff, "valves")
    table = f"Modelo;{header}\nModel 2;310,50\n".encode()
    for apply in "false", "true":
        (error,) = upload(staff, table, "valves", apply=apply).json()["errors"]
        assert (error["field"], error["limit"], header in error["message"]) == ("columns", "price_each=B", True)
    upload(staff, table, "valves", columns="price_each=B", apply="true").raise_for_status()
    assert read_entry(staff, entry, "valves")["price_each"] == 310.5
    assert upload(staff, table, "valves", columns="price_each=B").json()["unchanged"] == 1


def test_a_column_of_notes_beside_known_figures_is_no_question(staff):
    add_entry(staff, "valves")
    assert upload(staff, b"model,kv,notes\nModel 2,50,ok\n", "valves").json()["unchanged"] == 1


@pytest.mark.parametrize(
    "text",
    [
        "0\t33\n19,3\t32\n31\t28",
        "AMT (mca)\tVazão (m³/h)\n28\t31\n32\t19,3\n33\t0",
        "Altura manométrica (m.c.a.)\t26\t28\t32\t33\t34\nVazão (m³/h)\t*\t31\t19,3\t0",
        "Vazão (m3/h) 0 19,3 31 40\nH (m) 33 32 28 -",
    ],
)
def test_a_curve_is_typed_or_pasted_down_or_across(staff, text):
    typed = {"maker": "Example", "model": "B", "source": "Made up", "curve": text, "typed": "metric:pt_BR"}
    staff.post("/catalog/pumps/new", data=typed)
    assert [each["curve"] for each in found(staff, "pumps")] == [curve((0, 33), (19.3, 32), (31, 28))]


@pytest.mark.parametrize("text", ["0 160\n800 135\n1,200 100", "GPM\tHead (ft)\n0\t160\n800\t135\n1,200\t100"])
def test_a_comma_in_a_us_curve_marks_thousands(staff, text):
    staff.post(
        "/catalog/pumps/new", data={"maker": "Example", "model": "B", "source": "-", "curve": text, "typed": "us:en"}
    )
    (pump,) = found(staff, "pumps")
    assert pump["curve"][-1] == pytest.approx({"flow_m3_per_h": 1200 * 0.227125, "head_m": 30.48}, rel=1e-5)


def test_a_nominal_size_may_be_typed_as_a_dn(staff):
    typed = {"maker": "Example", "model": "V", "source": "Made up", "nominal_diameter_mm": "DN 50", "typed": "us:en"}
    staff.post("/catalog/valves/new", data=typed)
    assert [each["nominal_diameter_mm"] for each in found(staff, "valves")] == [50]


def test_lines_across_that_cannot_be_paired_are_refused(staff):
    typed = {"curve": "Flow (gpm) 50 100\nHead (ft) 120 110 90", "typed": "us:en"}
    assert "Put a dash where one is missing" in staff.post("/catalog/pumps/check", data=typed).text


@pytest.mark.parametrize(
    "text",
    [
        "Q (m³/h)\tHm (mca)\tRend. (%)\n10\t42\t45\n20\t37\t62",
        "Vazão (m³/h) 10 20\nAltura (mca) 42 37\nRend. (%) 45 62",
        "m³/h\t10\t20\nAltura (mca)\t42\t37\nη (%)\t45\t62",
    ],
)
def test_a_curves_names_may_be_short(text):
    field = PUMPS.form.fields["curve"]
    assert field.value(field.read(text, Voice("pt_BR"))) == curve((10, 42, 45), (20, 37, 62))


@pytest.mark.parametrize(
    "text", ["Q\tH\tPower (cv)\n10\t42\t3\n20\t37\t4", "Flow\t10\t20\nHead\t42\t37\nPower (cv)\t3\t4"]
)
def test_other_figures_in_a_curve_are_never_dropped_unsaid(staff, text):
    shown, notes = PUMPS.form.fields["curve"].take(text, Options(), Voice())
    assert (shown, notes[-1]) == ("10\t42\n20\t37", "Columns not used: Power (cv).")
    assert "“Power (cv)” is not among" in staff.post("/catalog/pumps/check", data={"curve": text}).text


@pytest.mark.parametrize(
    ("kind", "word"),
    [
        ("valves", "valvula"),
        ("filters", "filtro"),
        ("meters", "hidrômetro"),
        ("pumps", "bomba"),
        ("microtubes", "microtubo"),
    ],
)
def test_goods_are_found_by_what_they_are(staff, kind, word):
    entry = add_entry(staff, kind)
    assert [each["id"] for each in found(staff, kind, f"{word} example")] == [entry["id"]]


@pytest.mark.parametrize(
    "content",
    [
        "Bomba B-5\nVazão (m³/h);10;20,5\nAltura (mca);42;37\n".encode("cp1252"),
        b"Flow (m3/h),10,20.5\nHead (m),42,37\n",
        xlsx_bytes({"B-5": [["Bomba B-5"], [None, "Vazão (m³/h)", 10, 20.5], [None, "Altura (mca)", 42, 37]]}),
    ],
    ids=["semicolons", "commas", "workbook"],
)
def test_a_file_may_have_its_curve_across(content):
    assert PUMPS.form.fields["curve"].take(content, Options(), Voice("pt_BR"))[0] == "10\t42\n20,5\t37"


def test_a_workbook_that_runs_across_keeps_its_true_numbers_and_the_units_of_their_formats():
    book, saved = Workbook(), io.BytesIO()
    for row in ["Flow (m3/h)", 1.125, 2.375], ["Head", 100, 50]:
        book.active.append(row)
    for cell in "B2", "C2":
        book.active[cell].number_format = '0" ft"'
    book.save(saved)
    shown, _ = PUMPS.form.fields["curve"].take(saved.getvalue(), Options(), Voice("pt_BR"))
    assert shown == "1,125\t30,48\n2,375\t15,24"


def test_a_unit_in_the_title_of_a_table_that_runs_across_is_asked_about():
    with pytest.raises(Question, match="heads in ft"):
        PUMPS.form.fields["curve"].take(b"Pump X; heads in ft\nFlow (m3/h),10,20\nHead,140,120\n", Options(), Voice())


def test_a_bad_cell_in_a_file_that_runs_across_is_named(staff):
    file = {"file": ("pump.csv", b"Flow (m3/h),10,20\nHead (m),42,#DIV/0!\n")}
    (error,) = staff.post("/points/pumps", data={"field": "curve"}, files=file).json()["errors"]
    assert error.endswith("Total head: “#DIV/0!” is not a number.")


def test_a_list_shows_a_price_of_a_few_cents_in_full(staff):
    add_entry(staff, price_per_m=187.5 / 2286)  # a roll of 7,500 ft
    assert "<td>0.025</td>" in staff.get("/catalog?q=example", headers={"X-Drawn-In": "us:en"}).text


def test_a_refused_row_speaks_in_the_pages_labels(staff):
    def said(kind, text):
        page = staff.post(f"/catalog/{kind}/import", data={"text": text, "typed": "metric:en"}).text
        return page.split('<p class="error">')[1].partition("</p>")[0]

    assert said("microtubes", "Product\tPrice\nNew\t2").endswith("needs more columns: Maker, Bore.")
    assert "Must be one of Elbow, 90°, Long bend, 90°," in said("fittings", "Type\tK\nwye\t2")


@pytest.mark.parametrize(
    ("header", "rating", "pressure_class"),
    [("PN (mca)", 392.266, None), ("Pressão (mca)", 392.266, None), ("PN", None, "40")],
)
def test_a_pipes_pn_is_its_rating_only_with_a_unit(staff, header, rating, pressure_class):
    (row,) = upload(staff, f"Nome;DI (mm);{header}\nExample;48,1;40\n".encode(), "pipes", apply="true").json()["rows"]
    assert [each["code"] for each in row["warnings"]] == ([] if rating else ["rating_unknown"])
    (pipe,) = found(staff, "pipes")
    assert (pipe["rated_pressure_kpa"], pipe["pressure_class"]) == (pytest.approx(rating), pressure_class)


@pytest.mark.parametrize("voice", [Voice(), Voice("pt_BR"), Voice(units="us")])
def test_a_pumps_table_is_headed_by_symbols_and_reads_back(voice):
    field = PUMPS.form.fields["curve"]
    points = [
        {"flow_m3_per_h": 10, "head_m": 40, "efficiency_percent": 55.5, "npsh_m": 2},
        {"flow_m3_per_h": 20, "head_m": 31.5, "npsh_m": 3},
    ]
    shown = field.show(field.text(points), voice)
    assert [each.split()[0] for each in shown.splitlines()[0].split("\t")] == ["Q", "H", "η", "NPSH"]
    assert field.value(field.read(shown, voice)) == [pytest.approx(each, rel=1e-5) for each in points]
