"""The catalog's columns in a spreadsheet, and its export."""

from collections.abc import Sequence
from functools import cache
from typing import Literal

from fastapi import Response

from app.base.languages import N_
from app.base.units import OUTLET_FLOW, Quantity
from app.base.voice import Voice
from app.catalog.forms import FORMS
from app.catalog.kinds import Kind
from app.catalog.schemas import PRICES, Entry
from app.catalog.service import Catalog
from app.formats.tables.columns import Column
from app.formats.tables.writer import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes
from app.views.records import Cell
from app.web.downloads import download
from app.web.fields import Checkbox, Field, Number

FileFormat = Literal["csv", "xlsx"]
ID = Column("id", "id", kind="text", required=False)
NAME = Column("name", N_("Name"), "nombre, description, descrição, descripción", kind="text", required=False)
# Besides each figure's own name and its label. Case, accents and punctuation do not count.
_ALIASES = {
    "maker": "manufacturer, brand, make, fabricante, marca",
    "product": "model, produto, modelo, producto",
    "k": "coeficiente k, coeficiente de descarga, discharge coefficient",
    "x": "exponent, expoente, expoente x, exponente, exponente x",
    "pressure_unit": "unit of pressure, unidade de pressão, unidade da pressão, unidad de presión, unidad de p",
    "nominal_flow_lph": "flow, flow rate, rated flow, vazão, vazão nominal, caudal, caudal nominal",
    "min_pressure_kpa": "minimum pressure, p min, pressão mínima, pressão mín, presión mínima, presión mín",
    "max_pressure_kpa": "maximum pressure, p max, pressão máxima, pressão máx, presión máxima, presión máx",
    "compensating": "pc, pressure compensating, autocompensante, autocompensado, compensante, autocompensável",
    "non_drain": "anti-drain, antidrenante, antidrenagem",
    "inner_diameter_mm": "id, inside diameter, internal diameter, di, diâmetro interno, diámetro interior",
    "spacing_m": "emitter spacing, espaçamento, espaciamiento, separación",
    "cv_percent": "cvf, cv de fabricação, cv de fabricación, coefficient of variation, coeficiente de variação, "
    "coeficiente de variación",
    "closing_pressure_kpa": "pressão de fechamento, presión de cierre",
    "local_loss_k": "kd, local loss, perda localizada, pérdida localizada, pérdida localizada k",
    "area_ratio": "razão de áreas, relación de áreas",
    "buried_k": "k enterrado",
    "buried_x": "x enterrado",
    "price_per_m": "price, preço, precio, valor, precio por longitud",
    "price_each": "unit price, price per unit, preço unitário, preço por unidade, precio unitario, precio por unidad",
    "roll_length_m": "roll, coil length, rolo, bobina, comprimento do rolo, rollo, longitud del rollo, largo del rollo",
    "standard": "norma",
    "pressure_class": "class, classe, clase, clase de presión",
    "outer_diameter_mm": "od, outside diameter, external diameter, de, diâmetro externo, diámetro exterior",
    "wall_mm": "wall thickness, thickness, espessura, espessura da parede, parede, espesor, espesor de pared, pared",
    "rated_pressure_kpa": "pressure rating, pressão nominal, pressão de serviço, presión nominal, presión de trabajo",
    "stock_length_m": "length, comprimento, comprimento da barra, longitud, largo, longitud comercial",
    "name": "nombre, soil, texture, solo, textura, suelo, classe textural, clase textural",
    "theta_r": "teta r, residual water content, umidade residual, humedad residual",
    "theta_s": "teta s, saturated water content, umidade de saturação, humedad de saturación",
    "alpha_per_cm": "alfa",
    "ks_cm_per_h": "ksat, saturated conductivity, condutividade saturada, conductividad saturada",
    "source": "reference, fonte, referência, fuente",
}
# No true value is larger, which tells 1.234 from 1,234 where nothing else does.
_LARGEST = {"x": 1, "buried_x": 1, "area_ratio": 1, "theta_r": 1, "theta_s": 1, "alpha_per_cm": 1, "n": 10}
_LARGEST |= {"spacing_m": 100, "cv_percent": 50, "local_loss_k": 50, "wall_mm": 200, "inner_diameter_mm": 1000}
_COEFFICIENT = Quantity(OUTLET_FLOW.metric)  # in L/h for every reader, unless its header says otherwise


def _column(field: Field) -> Column:
    kind: Literal["number", "price", "text", "yes_no"] = "yes_no" if isinstance(field, Checkbox) else "text"
    if isinstance(field, Number):
        kind = "price" if field.name in PRICES else "number"
    aliases, largest = _ALIASES.get(field.name, ""), _LARGEST.get(field.name, ID.largest)
    quantity = _COEFFICIENT if field.name in ("k", "buried_k") else field.quantity
    return Column(field.name, field.label, aliases, kind=kind, quantity=quantity, required=False, largest=largest)


@cache
def columns_of(kind: Kind[Entry]) -> tuple[Column, ...]:
    """The id goes before the bore, so that a header "ID" with no unit is the id."""
    fields = FORMS[kind.name].fields
    return ID, *([] if NAME.name in fields else [NAME]), *map(_column, fields.values())


def export(
    catalog: Catalog, kind: Kind[Entry], entries: Sequence[Entry], file_format: FileFormat, voice: Voice | None = None
) -> Response:
    """With a voice, in its language and units. Without, under the API's names.

    Without an account there are no columns of prices, as blank ones would clear the prices if imported.
    """
    fields = [each for each in FORMS[kind.name].fields.values() if catalog.account or each.name not in PRICES]
    fields.sort(key=lambda each: (each.name not in kind.identity, each.name == "source"))
    header = [voice.heading(each.label, each.quantity) if voice else each.name for each in fields]
    voice = voice or Voice()
    answers = {True: voice.say("yes"), False: voice.say("no")}

    def cell(field: Field, value: Cell) -> Cell:
        if isinstance(value, bool):
            return answers[value]
        return voice.convert(value, field.quantity) if isinstance(value, float) else value

    rows: list[Sequence[Cell]] = [[ID.name, *header]]
    rows += [[entry.id, *(cell(each, getattr(entry, each.name)) for each in fields)] for entry in entries]
    name = f"gotejo-{kind.name}.{file_format}"
    if file_format == "xlsx":
        return download(xlsx_bytes({voice.say(kind.title): rows}), name, XLSX_TYPE)
    return download(csv_bytes(rows, voice.decimal_mark), name, CSV_TYPE)
