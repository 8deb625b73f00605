"""What a form shows of the catalog entry that a picker holds."""

from app.base.voice import Voice
from app.catalog.kinds import KINDS
from app.catalog.names import catalog_text, entry_name
from app.catalog.service import Catalog
from app.web.fields import Picker


def picked_name(picker: Picker, entry_id: str, catalog: Catalog, voice: Voice) -> str:
    if not entry_id:
        return voice.say(picker.blank)
    entry = catalog.find(KINDS[picker.kind], entry_id)
    return entry_name(entry, voice) if entry else entry_id


def picked_source(picker: Picker, entry_id: str, catalog: Catalog, voice: Voice) -> str:
    entry = catalog.find(KINDS[picker.kind], entry_id) if entry_id else None
    return voice.say("Source: {source}", source=catalog_text(entry.source, voice)) if entry else ""
