"""The columns of a price list, under the many headers that suppliers give them."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

from app.base.languages import N_
from app.catalog.prices.bases import is_price_unit
from app.formats.tables.columns import Column, words
from app.formats.tables.dimensions import without_currency

_AMOUNT = re.compile(r"(-? ?[\d.,](?:[\d.,' ]*\d)?(?:[eE][+-]?\d+)?)\s*(.*?)\s*\**", re.S)


def _headed(pattern: str, unless: str = "$^") -> Callable[[str], bool]:
    """The patterns are for a header's words, with "money" for a currency's sign."""

    @lru_cache(maxsize=1024)
    def is_headed(header: str) -> bool:
        text = " ".join(words(re.sub(r"(?i)(?:\b(?:r|us))?\$|\b(?:usd|brl)\b", " money ", header)))
        is_amount = bool(re.fullmatch(r"money[\d ]+(?: \w+)?", text)) and "/" not in header.split()[0]
        is_amount |= bool(re.search(r"\$ ?\d", header)) and not re.search("pric|prec|valor|cost|cust", text)
        return bool(re.fullmatch(pattern, text)) and not re.search(unless, text) and not is_amount

    return is_headed


def amount_and_unit(cell: str) -> tuple[str, str]:
    """A cell such as "R$ 12,50/m" as its number and its unit. Nothing, if what follows the number is no unit."""
    found = _AMOUNT.fullmatch(without_currency(unicodedata.normalize("NFKC", cell[:80])))
    return (found[1], found[2]) if found and (not found[2] or is_price_unit(found[2])) else ("", "")


class _Price(Column):
    def bare(self, text: str) -> str:
        return amount_and_unit(text)[0]


_OF_GOODS = (
    r"(?: (?:do|de|del|da))?"
    r"(?: (?:produto|prod|producto|item|material|mercadoria|articulo|fornecedor|proveedor|fabricante))?"
)
CODE = Column(
    "code",
    N_("Code"),
    kind="text",
    required=False,
    fallbacks="item, ref, referência, reference, part, id",
    is_headed=_headed(
        rf"(?:cod|codigo|clave|sku){_OF_GOODS}|(?:item|part|product|stock|catalog|cat|supplier s|supplier|vendor) "
        r"(?:no|num|number|nbr|code|id)|p n"
    ),
)
DESCRIPTION = Column(
    "description",
    N_("Description"),
    kind="text",
    required=False,
    fallbacks="produto, product, producto, material, mercadoria, artigo, artículo, concepto, name, nome, nombre, "
    "especificação",
    is_headed=_headed(
        r"(?:(?:item|product|part) )?(?:descricao|descr|desc|description|descripcion|discriminacao|denominacao)"
        rf"(?: (?:dos|of) \w+)?{_OF_GOODS}|(?:item|product) name|nome do produto",
    ),
)
UNIT = Column(
    "unit",
    N_("Unit"),
    kind="text",
    required=False,
    is_headed=_headed(
        r"(?:un|und|unid|unidade|unidad|um|u m|uom|unit|units)(?: (?:de|of))?"
        r"(?: (?:med|medida|venda|venta|measure|sale))?"
        r"|per|por|sold (?:by|per)|(?:price|pricing|sell|sales) (?:unit|uom|per)"
    ),
)
PRICE = _Price(
    "price",
    N_("Price"),
    kind="price",
    is_headed=_headed(
        r"(?:\w+ ){0,3}(?:preco|price|precio|valor|vlr|vl|custo|costo|cost|pvp|money|msrp|unitario|vista|prazo)"
        r"(?: \w+){0,6}"
        r"|(?:list|net|dealer|retail|wholesale|contractor|each|revenda|atacado|varejo|liquido|bruto|tabela"
        r"|mayoreo|menudeo|neto)"
        r"(?: (?:per |por )?(?:\d+ ?)?(?:ft|m|ea|each|roll))?"
        r"|(?:c|com|con|s|sem|sin) (?:ipi|iva|igv|impostos?|icms|st|desconto|descuento)|pr unit",
        unless=r"(?:tabela|lista) de preci?o|price (?:list|sheet|book)|prices|preci?os|\bdat[ae]\b|fecha|entrega"
        r"|validade",
    ),
)
COLUMNS = CODE, DESCRIPTION, UNIT, PRICE
# For a second look at a list that seemed to have no descriptions.
WITH_DESCRIPTION = (
    replace(CODE, fallbacks=CODE.fallbacks.removeprefix("item, ")),
    replace(DESCRIPTION, required=True, fallbacks=f"{DESCRIPTION.fallbacks}, item"),
    UNIT,
    PRICE,
)
# Columns that go on with the description, each with how to write a bare number of theirs.
DETAILS = {
    _headed(r"(?:dn|de|bitola|diam|diametro|diameter|size|tamanho|medida|od)(?: \w+){0,2}"): "",
    _headed(r"pn(?: \w+)?"): "PN",
    _headed(r"sdr"): "SDR",
    _headed(r"(?:class|classe|clase)(?: \w+){0,2}"): "class",
    _headed(r"(?:vazao|flow|caudal|espac|espacamento|spacing|wall|parede|espessura|potencia|power)(?: \w+){0,4}"): "",
    _headed(r"(?:espaciamiento|separacion|pared|espesor|longitud|largo|empaque)(?: \w+){0,3}"): "",
    _headed(r"(?:comprimento|compr|comp|length|metragem|embalagem|emb|(?:roll|coil) (?:length|size))(?: \w+){0,3}"): "",
    _headed(r"marca|brand|fabricante|maker|manufacturer|modelo|model"): "",
}
