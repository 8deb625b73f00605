"""Bring each language file up to date with the texts in the code and templates, and list what is untranslated."""

import re
import tomllib

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from app.base.languages import LANGUAGES
from app.base.resources import LOCALES, PACKAGE, TEMPLATES

_KEYWORDS = {"_": (1,), "N_": (1,), "say": (1,), "heading": (1,)}
_HEADER = """# Model-translated from the English. Corrections from native speakers are welcome.
msgid ""
msgstr ""
"Language: {language}\\n"
"Content-Type: text/plain; charset=utf-8\\n"

"""


def _words() -> set[str]:
    files = [tomllib.loads(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("words.toml")]
    said = {text for each in files for table in ("warnings", "prompts") for text in each.get(table, {}).values()}
    return said | {text for each in files for _, text in each.get("refusals", {}).values()}


def texts_in_use() -> set[str]:
    found = [
        *extract_from_dir(PACKAGE, [("**.py", "python")], keywords=_KEYWORDS),
        *extract_from_dir(
            TEMPLATES, [("**.html", "jinja2.ext:babel_extract")], {"**.html": {"silent": "false"}}, _KEYWORDS
        ),
    ]
    templates = "".join(path.read_text(encoding="utf-8") for path in TEMPLATES.rglob("*.html"))
    headings = set(re.findall(r'v\.heading\("([^"]+)"', templates))  # Jinja's extractor passes over methods
    code = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    in_f_strings = set(re.findall(r"\bsay\('([^']+)'", code))  # and Python's passes over f-strings
    return _words() | headings | in_f_strings | {text for _, _, text, _, _ in found if isinstance(text, str)}


def translated(language: str) -> dict[str, str]:
    with (LOCALES / language / "messages.po").open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id}


def write(language: str, texts: dict[str, str]) -> None:
    catalog = Catalog(language)
    for text in sorted(texts, key=lambda text: (text.casefold(), text)):
        catalog.add(text, texts[text]).flags.clear()
    with (LOCALES / language / "messages.po").open("wb") as file:
        file.write(_HEADER.format(language=language).encode())
        write_po(file, catalog, width=0, omit_header=True)


if __name__ == "__main__":
    for language in LANGUAGES.keys() - {"en"}:
        known = translated(language)
        texts = {text: known.get(text, "") for text in texts_in_use()}
        write(language, texts)
        print(*(f"{language} lacks: {text}" for text in sorted(texts) if not texts[text]), sep="\n")
