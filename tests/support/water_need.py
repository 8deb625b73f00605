"""Water needs and weather files. The weather is made up."""

import math
from datetime import date, timedelta

API = "/api/v1/water-need"
PLAIN = {
    "peak_eto_mm_per_day": 6,
    "crop": {"kc": 0.9, "root_depth_m": 0.6, "depletion_percent": 40},
    "row_spacing_m": 2,
    "dripline": {"flow_lph": 2, "spacing_m": 0.5},
    "area_ha": 12,
}
"""6 mm gross at 2 mm/h: six runs of 3 h fit in 20 h, and each shift of 2 ha draws 40 m³/h."""
TOO_DRY = PLAIN | {"source_flow_m3_per_h": 37}
IN_FULL = {
    "weather": {
        "latitude_deg": -18.6,
        "elevation_m": 920,
        "months": [
            {"year": year, "month": month, "rain_mm": 20 * month + year % 7, "eto_mm_per_day": 5}
            | {"max_temperature_c": 28 + year % 3, "min_temperature_c": 16, "mean_humidity_percent": 60}
            for year in (2020, 2021, 2022)
            for month in (5, 6, 7)
        ],
        "eto_from": "weather",
    },
    "crop": {"catalog_id": "lettuce", "root_depth_m": 0.2},
    "season": {"start_month": 5},
    "water_ec_ds_per_m": 1,
    "row_spacing_m": 1.2,
    "plant_spacing_m": 0.3,
    "dripline": {"catalog_id": "netafim-streamline-x-16060-1.1lph-0.3m", "pressure_kpa": 80},
    "area_ha": 3,
    "soil": {"catalog_id": "sand"},
    "check_soil": True,
    "fertigation": {"dose_kg_per_ha": 4, "concentration_g_per_l": 100},
}


def designed(client, request=PLAIN, **changes):
    response = client.post(f"{API}/design", json=request | changes)
    assert response.status_code == 200, response.text
    return response.json()


def codes(answer):
    return {each["subject"] or each["code"] for each in answer["warnings"]}


def days(count, first=date(2023, 1, 1)):
    return [first + timedelta(at) for at in range(count)]


def sun(hour):
    """A share of the day's radiation. They add up to 1."""
    return max(math.sin(math.pi * (hour - 9) / 12), 0) / sum(math.sin(math.pi * each / 12) for each in range(12))


def inmet(dates, latitude="-18,6"):
    """An automatic station's year: 16 to 28 °C, 20 MJ/m², and 2.4 mm of rain a day."""
    head = (
        f"REGIAO:;SE\nUF:;MG\nESTACAO:;EXEMPLO\nCODIGO (WMO):;A000\nLATITUDE:;{latitude}\nLONGITUDE:;-48,2\n"
        "ALTITUDE:;920,5\nDATA DE FUNDACAO:;01/01/07\nData;Hora UTC;PRECIPITAÇÃO TOTAL, HORÁRIO (mm);"
        "PRESSAO ATMOSFERICA AO NIVEL DA ESTACAO, HORARIA (mB);RADIACAO GLOBAL (Kj/m²);"
        "TEMPERATURA DO AR - BULBO SECO, HORARIA (°C);TEMPERATURA DO PONTO DE ORVALHO (°C);"
        "TEMPERATURA MÁXIMA NA HORA ANT. (AUT) (°C);TEMPERATURA MÍNIMA NA HORA ANT. (AUT) (°C);"
        "TEMPERATURA ORVALHO MAX. NA HORA ANT. (AUT) (°C);UMIDADE REL. MAX. NA HORA ANT. (AUT) (%);"
        "UMIDADE REL. MIN. NA HORA ANT. (AUT) (%);UMIDADE RELATIVA DO AR, HORARIA (%);"
        "VENTO, DIREÇÃO HORARIA (gr) (° (gr));VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s);\n"
    )

    def row(day, hour):
        air, light = 22 + 5.5 * math.cos(math.pi * (hour - 18) / 12), 20_000 * sun(hour)
        cells = (
            ".1",
            910.2,
            f"{light:.1f}" if light > 1 else "",
            f"{air:.1f}",
            14,
            f"{air + 0.5:.1f}",
            f"{air - 0.5:.1f}",
        )
        rest = ";".join(map(str, (*cells, 15, 80, 40, 60, 120, 7.5, 2.5))).replace(".", ",")
        return f"{day:%Y/%m/%d};{hour:02}00 UTC;{rest};\n"

    return head + "".join(row(day, hour) for day in dates for hour in range(24))
