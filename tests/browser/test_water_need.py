"""From a crop and a climate to shifts."""

from playwright.sync_api import expect

from tests.support.water_need import days, inmet


def test_from_coffee_at_5_mm_a_day_to_its_shifts(visit):
    you = visit("/water-need?blank=1")
    you.fill("peak_eto_mm_per_day", "5")
    you.pick("crop.catalog_id", "coffee", "Coffee, bare ground")
    expect(you.verdict).to_contain_text("At the peak the crop uses 4.75 mm/d, and 5.28 mm/d must be applied.")
    you.fill("row_spacing_m", "3.5")
    you.pick("dripline.catalog_id", "dripnet 16250", "DripNet PC 16250")
    you.fill("area_ha", "12")
    # 2 L/h on 0.5 × 3.5 m is 1.143 mm/h, so 5.278 mm takes 4.62 h, and a shift of 3 ha draws 34.29 m³/h.
    expect(you.verdict).to_have_text("Run each of 4 shifts for 4 h 38 min every day. The source must give 34.29 m³/h.")

    you.fill("source_flow_m3_per_h", "30")
    expect(you.verdict).to_contain_text("The source is too small")
    you.follow("Run 23.1 h a day")
    assert (you.key("Shifts"), you.key("Flow of a shift")) == ("5", "27.43")

    you.select("soil_given", "catalog")
    you.pick("soil.catalog_id", "sandy loam", "Sandy loam")
    you.follow("Check it against the soil")
    expect(you.page.locator("#soil-check")).to_contain_text("Lost below the roots")
    assert "Root depth" in you.traces("wetted")

    you.fill("irrigation_days", "100")
    you.follow("Use in a system")
    you.page.wait_for_url("**/system?*")
    assert you.address["shifts"] == "~".join(f"{each}_V{each}_462" for each in range(1, 6))


def test_a_station_s_files_fill_the_months_and_the_place(visit):
    you = visit("/water-need", locale="pt-BR")
    you.select("climate", "weather")
    chooser, report = you.page.locator(".points [type=file]"), you.input("weather.months:report")
    wrong = "Data;Tmax;Tmin\n" + "".join(f"{each:%d/%m/%Y};30,5;{35 if each.day == 3 else 18}\n" for each in days(22))
    chooser.set_input_files({"name": "dias.csv", "mimeType": "text/csv", "buffer": wrong.encode()})
    expect(report).to_contain_text("Linha 4, Temperatura mín.: A temperatura mínima, 35 °C, está acima da máxima")
    you.fill("weather.latitude_deg", "22°42' S")
    report.get_by_role("button").click()
    expect(you.input("weather.elevation_m:error")).to_contain_text("necessário para calcular a ETo")
    assert you.address["weather.latitude_deg"] == "-22.7"

    halves = (inmet(days(31)[at::2]).encode("latin-1") for at in range(2))
    chooser.set_input_files(
        [{"name": f"{at}.CSV", "mimeType": "text/csv", "buffer": it} for at, it in enumerate(halves)]
    )
    expect(report).to_contain_text("Dias lidos: 31. Meses: 1.")
    expect(you.input("weather.latitude_deg")).to_have_value("-18,6")
    expect(you.verdict).to_contain_text("não tem clima para: Fevereiro, Março")
    before = you.figures()
    you.page.reload()
    assert (you.figures(), you.address["weather.wind_height_m"]) == (before, "10")
