"""From a text file's bytes to its characters."""

import codecs
import re

import charset_normalizer

from app.base.faults import Refusal
from app.base.languages import N_
from app.formats.tables.faults import Question, Remark

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel writes as "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in Western languages.
_WESTERN = ("cp1252", "cp850", "mac_roman")
_EASTERN = ("cp949", "cp932", "gb18030", "cp950")
_KNOWN = ("utf-", "cp", "iso", "mac", "koi", "ascii", "gb", "shift", "euc", "big5")
# Signs that a text is not Windows-1252: characters that Western tables lack, or familiar ones in strange company.
_STRANGE = re.compile(
    r"[^\x00-\x7fáàâãäçéèêëíîïñóôõöúùûüßÁÀÂÃÄÇÉÈÊÍÑÓÔÕÖÚÜØø°ºª²³¹µ±×·½¼¾€£®©™§«»¿¡–—‘’“”•…\xa0]"
    r"|[À-ÿ]{4}|[ÃÂ][\xa0-\xbf]|[a-z][—–¡£µ][a-z]|[a-z][À-Ö]"
    # Korean, Chinese and Japanese take two bytes a letter.
    r"|(?<![^\W\d_])[¡-ÿ]{2,}(?![^\W\d_])|[¢-ª¬-º¼-¾×][¡-ÿ]|[¡-ÿ][¡-«¯-±´-º¼-¿×]"
)


def decode(content: bytes, encoding: str) -> tuple[str, list[Remark], Question | None]:
    """The text, notes on how it was read, and the question to ask if its accented letters turn out to matter."""
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), "")
    if known := marked or encoding or _unmarked_utf16(content):
        return _text(_decoded(content, known)), [], None
    try:
        return _text(content.decode()), [], None
    except UnicodeDecodeError:
        text = _text(content.decode("cp1252", errors="replace"))
    if strange := _STRANGE.search(text):
        return text, [], _which_encoding(content, strange.start())
    return text, [Remark("assumed_encoding", N_("The file is not UTF-8, so it was read as Windows-1252."))], None


def _unmarked_utf16(content: bytes) -> str:
    even, odd = content[0:2000:2], content[1:2000:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else ""


def _decoded(content: bytes, encoding: str) -> str:
    try:
        if not codecs.lookup(encoding).name.startswith(_KNOWN):
            raise LookupError(encoding)
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        row = content[: error.start].count(b"\n") + 1
        text = N_("This is not {value} text. Save the file again as “CSV UTF-8”.")
        raise Refusal(Remark("wrong_encoding", text, value=encoding, row=row)) from None
    except (LookupError, ValueError):
        text = N_("“{value}” is not a known encoding. Examples are utf-8, cp1252 and cp850.")
        raise Refusal(Remark("unknown_encoding", text, "encoding", encoding)) from None


def _text(text: str) -> str:
    text = text.rstrip("\x00\x1a")
    if re.search(r"[\x00-\x08]", text):
        raise Refusal(Remark("unsupported_format", N_("This file is not a table. Use XLSX, CSV or TSV.")))
    return text


def _fits(content: bytes, encoding: str) -> bool:
    return "\ufffd" not in content.decode(encoding, errors="replace")


def _which_encoding(content: bytes, at: int) -> Question:
    """Each choice shows the doubtful words as that code page has them."""
    before = re.split(rb"[\r\n\t;,]", content[max(at - 20, 0) : at])[-1]
    sample = before + re.split(rb"[\r\n\t;,]", content[at : at + 20 + len(before) % 2])[0]
    guesses = [match.encoding for match in charset_normalizer.from_bytes(content[max(at - 2000, 0) : at + 2000])]
    seen: dict[str, str] = {}
    eastern = [each for each in _EASTERN if re.search(rb"[\x80-\xff]{2}", sample) and _fits(content, each)]
    for encoding in (*_WESTERN, *eastern, *(guess for guess in guesses if guess.startswith("cp125"))):
        seen.setdefault(sample.decode(encoding, errors="replace"), encoding)
    text = N_(
        "The file's encoding is unclear: “{value}” may be misread. "
        "Choose the encoding, or save the file as “CSV UTF-8”."
    )
    fault = Remark("ambiguous_encoding", text, value=next(iter(seen)), row=content[:at].count(b"\n") + 1)
    return Question("encoding", fault, {encoding: f"{shown} ({encoding})" for shown, encoding in seen.items()})
