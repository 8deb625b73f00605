"""What the pickers on other pages ask for."""

from typing import Any

from fastapi import APIRouter, Request, Response

from app.accounts.access import CALCULATE
from app.catalog import variants
from app.catalog.kinds import EMITTERS, KINDS, KindName
from app.catalog.kinds.emitters.names import shown_product, variant_parts
from app.catalog.names import folded
from app.catalog.service import OpenCatalog
from app.web.paging import Words
from app.web.readers import Reader
from app.web.templating import environment, render

router = APIRouter(dependencies=[CALCULATE])
environment.globals.update(variant_choices=variants.choices, shown_product=shown_product, variant_parts=variant_parts)
_MOST_OPTIONS = 100


@router.get("/options")
def picker_options(
    request: Request,
    catalog: OpenCatalog,
    voice: Reader,
    kind: KindName,
    q: Words = "",
    held: Words = "",
    each: bool = False,
) -> Response:
    """Emitters are listed by product, unless `each` is asked for. `held` is the id that the picker has now."""
    if KINDS[kind] is EMITTERS and not each:
        offers, total = variants.offers(catalog, q, catalog.find(EMITTERS, held) if held else None, _MOST_OPTIONS)
        return render(request, "catalog/options.html", offers=offers, entries=[], total=total)
    entries, total = catalog.search(KINDS[kind], q, _MOST_OPTIONS)
    if kind in ("crops", "soils"):  # whose names are translated, and short enough to be typed whole
        names = {each.id: folded(each.name_in(voice)) for each in entries}
        entries.sort(key=lambda each: (not names[each.id].startswith(folded(q).strip()), names[each.id]))
    return render(request, "catalog/options.html", offers=[], entries=entries, total=total)


@router.get("/variants")
def picker_variants(catalog: OpenCatalog, voice: Reader, held: Words = "") -> dict[str, Any]:
    return variants.choices(catalog, held, voice)
