"""A supplier's list in Portuguese, with made-up prices. The entries are private, so that no other test meets them."""

from playwright.sync_api import expect

from app.design.kinds import WORKBENCHES
from tests.support.blocks import block_request
from tests.support.catalog import add_entry

LIST = """Irrigação Exemplo Ltda.;;;;
TABELA DE PREÇOS (inventados);;;;
;;;;
Cód.;Descrição;Unid.;Preço de tabela;À vista
;TUBOS;;;
0101;TUBO PVC IRRIG PN40 DN75 6M;BR;R$ 100,00;R$ {pipe}
0102;TUBO PVC IRRIG PN40 DN50 6M;BR;R$ 50,00;R$ 45,00
0103;CANO PRETO <b>FINO</b>;RL;R$ 200,00;R$ 180,00
;GOTEJAMENTO;;;
0201;TUBO GOTEJ ZETALINE 2,3L/H 0,75M RL 400M;RL;R$ 1.400,00;R$ {line}
0202;TUBO GOTEJ ZETALINE 3,5L/H 0,75M RL 400M;RL;R$ 1.400,00;R$ 1.300,00
0301;VALVULA ZETA 2 POL;UN;sob consulta;sob consulta
"""


def choose(page, **prices):
    content = LIST.format(**prices).encode("cp1252")
    page.set_input_files("#file", {"name": "tabela.csv", "mimeType": "text/csv", "buffer": content})


def stock(client):
    def pipe(pressure_class, outer):
        sizes = {"outer_diameter_mm": outer, "wall_mm": 1.5, "inner_diameter_mm": outer - 3}
        return add_entry(client, "pipes", private=True, standard="Zeta PVC", pressure_class=pressure_class, **sizes)

    line = {"maker": "Zeta", "product": "ZetaLine", "inner_diameter_mm": 14.2, "spacing_m": 0.75}
    line |= {"nominal_flow_lph": 2.3, "k": 0.23, "x": 0.5, "pressure_unit": "kPa", "price_per_m": None}
    pipe("PN40 DN50", 50.5)
    pipe("Leve", 20)
    return add_entry(client, private=True, **line), pipe("PN40 DN75", 75.5)


def test_a_portuguese_list_is_confirmed_once_and_its_prices_reach_the_bill(visit, server):
    person = server.add_person()
    with server.client(person.key_headers) as client:
        line, pipe = stock(client)
    page = visit("/catalog", person=person, locale="pt-BR").page
    counts = page.locator("#counts b")  # questions, to confirm, changed, unchanged, skipped

    def click(row, name):
        page.locator(f"#row-{row}").get_by_role("button", name=name).click()

    page.get_by_role("link", name="Tabela de preços").click()
    choose(page, pipe="90,00", line="1.240,00")
    page.locator("#question").get_by_role("button", name="À vista").click()
    expect(counts).to_have_text(["0", "3", "0", "0", "3"])
    expect(page.locator("#row-12")).to_contain_text("“sob consulta” não é um preço.")
    click(10, "Confirmar")
    click(7, "Pular")
    expect(page.locator("#changed-rows .change")).to_have_text("1.240,00 por rolo de 400 m: sem preço → 3,10/m")
    page.get_by_role("button", name="Confirmar as boas sugestões (1)").click()
    expect(page.locator("#changed-rows #row-6 .change")).to_have_text("90,00 por barra de 6 m: sem preço → 15,00/m")

    # No entry is like this row, and it does not say how long its roll is.
    click(8, "Procurar um item")
    expect(page.locator("#searched")).to_have_text("CANO PRETO <b>FINO</b>")
    page.keyboard.type("leve")
    expect(page.locator("#found button")).to_have_count(1)
    page.locator("#found button").click()
    expect(page.locator("#question-rows")).to_contain_text("A que se refere este preço?")
    page.fill("#size-8", "200")
    page.keyboard.press("Enter")
    expect(page.locator("#row-8 .change")).to_have_text("180,00 por rolo de 200 m: sem preço → 0,90/m")

    # The answers hold for another column of prices.
    page.select_option("#column-price", label="D: Preço de tabela")
    expect(page.locator("#row-8 .change")).to_contain_text("1,00/m")
    page.select_option("#column-price", label="E: À vista")
    expect(page.locator("#row-8 .change")).to_contain_text("0,90/m")
    page.locator("#apply").click()
    expect(page.get_by_role("status")).to_contain_text("Itens alterados: 3.")
    with page.expect_download() as download:
        page.get_by_role("button", name="Baixar").click()
    left_out = download.value.path().read_text(encoding="utf-8-sig").splitlines()[1:]
    assert [each.split(";")[1] for each in left_out] == ["0102", "0202", "0301"]

    block = block_request(
        {"emitter": {"catalog_id": line["id"]}, "pipe": None, "spacing_m": None}, {"pipe": {"catalog_id": pipe["id"]}}
    )
    form = WORKBENCHES["block"].form
    report = f"/block/report?{form.address(form.from_request(block))}"
    page.goto(report)
    expect(page.locator("#bill tr", has_text="ZetaLine")).to_contain_text("3,10/m")
    expect(page.locator("#bill tr", has_text="ZetaLine")).to_contain_text("rolo de 400\u00a0m")
    expect(page.locator("#bill tr", has_text="PN40 DN75")).to_contain_text("15,00/m")

    page.goto("/catalog/prices")
    choose(page, pipe="96,00", line="1.800,00")
    expect(counts).to_have_text(["0", "0", "2", "1", "3"])
    expect(page.locator("#changed-rows .change").first).to_have_text("1.800,00 por rolo de 400 m: 3,10/m → 4,50/m +45%")
    page.locator("#apply").click()
    expect(page.get_by_role("status")).to_contain_text("Itens alterados: 2.")
    page.goto(report)
    expect(page.locator("#bill tr", has_text="PN40 DN75")).to_contain_text("16,00/m")
