"""From an example to a saved project to its PDF, by keyboard alone."""

from playwright.sync_api import expect
from pypdf import PdfReader


def tab_to(page, target):
    element = target.element_handle()
    for _ in range(150):
        page.keyboard.press("Tab")
        if element.evaluate("element => element === document.activeElement"):
            return
    raise AssertionError(f"Tab never reaches {target}")


def follow(page, role, name):
    tab_to(page, page.get_by_role(role, name=name, exact=True))
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_in_portuguese_with_decimal_commas(visit, server):
    user = visit("/", locale="pt-BR", person=server.add_person())
    page = user.page
    follow(page, "link", "Fita para hortaliças em declive")
    tab_to(page, user.input("length_m"))
    page.keyboard.type("90,6")
    expect(page.locator("#keys")).to_contain_text("302 emissores")
    follow(page, "link", "Salvar…")
    expect(page.get_by_label("Nome do dimensionamento")).to_be_focused()
    page.keyboard.type("Canteiro 1")
    tab_to(page, page.locator('[name="project.name"]'))
    page.keyboard.type("Sítio São João")
    follow(page, "button", "Salvar")
    follow(page, "link", "Sítio São João")
    follow(page, "link", "Orçamento e documentos…")
    tab_to(page, page.locator("summary", has_text="Lista de materiais"))
    page.keyboard.press("Enter")
    tab_to(page, user.input("report.waste_percent"))
    page.keyboard.type("2,5")
    tab_to(page, page.locator("[name^=copies]"))
    page.keyboard.type("20")
    expect(page.locator("#bill")).to_contain_text("1.812\u00a0m")  # 20 × 90.6 m, which is 1,857.3 m with 2.5%
    tab_to(page, page.get_by_role("button", name="Relatório com custos"))
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    assert download.value.suggested_filename == "Sítio São João.pdf"
    first_page = PdfReader(download.value.path()).pages[0].extract_text()
    assert [words for words in ("Canteiro 1", "Atende", "1.857,3") if words not in first_page] == [], first_page
