"""Naming the characters that a PDF cannot show."""

from app.base.voice import Voice

HEADER = "Gotejo-Missing-Characters"
_MOST_NAMED = 20


def _listed(characters: str, pattern: str) -> str:
    named = [pattern.format(each, ord(each)) for each in characters[:_MOST_NAMED]]
    return ", ".join([*named, "..."] if characters[_MOST_NAMED:] else named)


def code_points(characters: str) -> str:
    """In ASCII, for a header or for where they cannot be shown."""
    return _listed(characters, "U+{1:04X}")


def warning(characters: str, voice: Voice) -> str:
    return voice.say(
        "The PDF will show a box for each of these, as the server has no font with them: {characters}. "
        "Write them another way, or have such a font installed. The workbook is not affected.",
        characters=_listed(characters, "{0}\u00a0(U+{1:04X})"),
    )
