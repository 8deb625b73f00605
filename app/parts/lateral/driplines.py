"""Which dripline of the catalog a lateral is made of, when a spacing or a bore is typed over its entry's."""

import math
from collections.abc import Iterator

from app.base import units as U
from app.base.languages import N_
from app.base.voice import Voice
from app.catalog.kinds import EMITTERS
from app.catalog.kinds.emitters.kind import EmitterEntry
from app.catalog.kinds.emitters.names import tube_size_name
from app.catalog.names import entry_name, size_name
from app.catalog.service import Catalog
from app.engine import Notice
from app.parts.lateral.specs import ANY_PIPE, LateralSpec
from app.workbench.needs import Item


def is_dripline(entry: EmitterEntry) -> bool:
    return bool(entry.inner_diameter_mm and entry.spacing_m)


def _spacings_sold(catalog: Catalog, entry: EmitterEntry) -> list[EmitterEntry]:
    """The entry, and then its product's others of that flow and tube, the dearest first."""
    today = catalog.today(EMITTERS, entry)
    others = [
        each
        for each in catalog.variants(today)
        if each.id != entry.id
        and each.spacing_m
        and U.is_same(each.nominal_flow_lph, today.nominal_flow_lph)
        and U.is_same(each.inner_diameter_mm, today.inner_diameter_mm)
    ]
    # A saved design keeps its spacing, but is priced and, unless the spacing has been edited, named as of today.
    own = (
        today
        if U.is_same(today.spacing_m, entry.spacing_m)
        else today.model_copy(update={"spacing_m": entry.spacing_m})
    )
    return [own, *sorted(others, key=lambda each: -(each.price_per_m or 0))]


def _nearest(sold: list[EmitterEntry], spacing_m: float) -> EmitterEntry:
    return min(sold, key=lambda each: abs((each.spacing_m or 0) - spacing_m))


def unlisted(catalog: Catalog, entry: EmitterEntry, spec: LateralSpec) -> Iterator[Notice]:
    """A note for each figure that makes it a dripline which the catalog does not have."""
    own_pipes = [pipe for pipe in spec.pipes if not pipe.catalog_id and pipe is not ANY_PIPE]
    if not is_dripline(entry) or not own_pipes:
        return
    if spec.spacing_m and not U.is_same(spec.spacing_m, entry.spacing_m):
        nearest = _nearest(_spacings_sold(catalog, entry), spec.spacing_m).spacing_m
        if not U.is_same(spec.spacing_m, nearest):
            yield Notice("unlisted_spacing", "spacing", spec.spacing_m, nearest)
    own_m = (entry.inner_diameter_mm or 0) / 1000
    for pipe in own_pipes:
        if (bore := pipe.inner_diameter_mm) and not U.is_same(bore, entry.inner_diameter_mm):
            yield Notice("unlisted_bore", "tube_bore", bore / 1000, own_m)


def _stand_in(sold: list[EmitterEntry], spacing_m: float) -> EmitterEntry | None:
    """Of the priced spacings next on either side, the dearer, so that the cost is never flattered."""
    priced = [each for each in sold if each.price_per_m]
    if same := [each for each in priced if U.is_same(each.spacing_m, spacing_m)]:
        return same[0]
    closer = [each for each in priced if (each.spacing_m or 0) < spacing_m]
    wider = [each for each in priced if (each.spacing_m or 0) > spacing_m]
    beside = [_nearest(side, spacing_m) for side in (closer, wider) if side]
    return max(beside, key=lambda each: each.price_per_m or 0, default=None)


def _dearer_by(sold: list[EmitterEntry], bore_ratio: float, spacing_m: float) -> float:
    """Beyond all that is priced, the whole price is taken to go with the emitters per metre and the tube's section."""
    closest = min(each.spacing_m or 0 for each in sold if each.price_per_m)
    more_emitters, wider = (1 if U.is_same(each, 1) else max(each, 1) for each in (closest / spacing_m, bore_ratio))
    return math.ceil(100 * more_emitters * wider**2 - 1e-9) / 100


def _named(entry: EmitterEntry, voice: Voice) -> str:
    """With its size in inches for a US reader, where the product's name has it in millimetres."""
    name, size = entry_name(entry, voice), entry.nominal_diameter_mm
    bought = tube_size_name(entry, size, voice) if size else ""
    return name if not size or bought == size_name(size, voice) else f"{bought}, {name}"


def _not_sold(entry: EmitterEntry, bore_mm: float, spacing_m: float, voice: Voice) -> str:
    text = N_("Dripline like {name}, but of {bore} bore with outlets every {spacing}")
    if U.is_same(bore_mm, entry.inner_diameter_mm):
        text = N_("Dripline like {name}, but with outlets every {spacing}")
    name = _named(entry.model_copy(update={"spacing_m": None}), voice)
    return voice.say(text, name=name, bore=U.DIAMETER.of(bore_mm), spacing=U.SPACING.of(spacing_m))


def dripline_item(catalog: Catalog, entry: EmitterEntry, bore_mm: float, spacing_m: float, voice: Voice) -> Item:
    """The variant that is sold so. If there is none, or it has no price, it says so, and another's price stands in."""
    sold, say = _spacings_sold(catalog, entry), voice.say
    same = next((each for each in sold if U.is_same(each.spacing_m, spacing_m)), None)
    like, sort = _stand_in(sold, spacing_m), f"{entry.id}-{bore_mm:g}-{spacing_m:g}"
    if same and U.is_same(bore_mm, entry.inner_diameter_mm):
        name, code = say("Dripline: {name}", name=_named(same, voice)), same.supplier_code
        if same.price_per_m or like is None:
            return Item("dripline", name, same.id, same.price_per_m, "roll", same.roll_length_m, supplier_code=code)
        own_id, roll_m, note = same.id, same.roll_length_m, say("{item} has no price.", item=name)
        name = say("{item} (stand-in price)", item=name)
    else:
        own_id, code, roll_m, wanted = None, None, None, _not_sold(sold[0], bore_mm, spacing_m, voice)
        note = say("{item}: the catalog has no such dripline, so check that it can be bought.", item=wanted)
        if like is None:
            name = say("{item} (not in the catalog)", item=wanted)
            return Item("dripline", name, None, None, "roll", sold[0].roll_length_m, note=note, sort=sort)
        name = say("{item} (not in the catalog; stand-in price)", item=wanted)
    factor = _dearer_by(sold, bore_mm / (entry.inner_diameter_mm or bore_mm), spacing_m)
    notes = [note, say("The price of {name} stands in for its own.", name=entry_name(like, voice))]
    if factor > 1:
        share = U.PERCENT.of(100 * factor - 100)
        notes.append(say("It is raised by {share} for the closer outlets or wider tube.", share=share))
    price, roll_m = round((like.price_per_m or 0) * factor, 9), roll_m or like.roll_length_m
    return Item(
        "dripline",
        name,
        own_id,
        price,
        "roll",
        roll_m,
        stand_in_id=like.id,
        note=" ".join(notes),
        supplier_code=code,
        sort=own_id or sort,
    )
