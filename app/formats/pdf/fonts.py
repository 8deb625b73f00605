"""Which fonts print a text, and which of its characters none can."""

import threading
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

MAIN = "DejaVu Sans"
BUNDLED = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
_UNSEEN = {"Cc", "Cf", "Zl", "Zp", "Zs"}  # Unicode's categories of what takes no glyph of its own
_ONE_AT_A_TIME = threading.Lock()  # FreeType's faces share one library


class Choice(NamedTuple):
    families: list[str]
    missing: str


@cache
def installed() -> typst.Fonts:
    """DejaVu Sans comes with matplotlib. The system's fonts only fill in for scripts that it lacks."""
    return typst.Fonts(include_embedded_fonts=False, font_paths=[BUNDLED])


def _is_for_text(font: typst.FontInfo) -> bool:
    """A last-resort font has a box for every character, and matplotlib's others are for its formulas."""
    if "lastresort" in font.family.lower().replace(" ", ""):
        return False
    return font.path is not None and (Path(font.path).parent != BUNDLED or font.family == MAIN)


def _found_in(path: str, characters: set[str]) -> set[str]:
    try:
        with _ONE_AT_A_TIME:
            face = FT2Font(path)
            return {each for each in characters if face.get_char_index(ord(each))}
    except (OSError, RuntimeError):
        return set()


def _takes_a_glyph(character: str) -> bool:
    return unicodedata.category(character) not in _UNSEEN and "VARIATION SELECTOR" not in unicodedata.name(
        character, ""
    )


def choose(text: str) -> Choice:
    """Typst must be told the families, as by itself it may take a last-resort font over one that has the letter."""
    wanted = set(filter(_takes_a_glyph, set(text)))
    wanted -= _found_in(str(BUNDLED / "DejaVuSans.ttf"), wanted)
    families = [MAIN]
    plainest_first = sorted(
        installed().fonts(), key=lambda each: (each.style != "normal", abs(each.weight - 400), each.index, each.family)
    )
    for font in filter(_is_for_text, plainest_first):
        if wanted and (found := _found_in(str(font.path), wanted)):
            families.append(font.family)
            wanted -= found
    return Choice(families, "".join(sorted(wanted, key=text.index)))
