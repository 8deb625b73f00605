import re
from string import Formatter

import pytest

from app.base.languages import LANGUAGES
from scripts.update_languages import texts_in_use, translated

OTHERS = sorted(LANGUAGES.keys() - {"en"})


def names(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


@pytest.fixture(scope="module")
def in_use():
    return texts_in_use()


@pytest.mark.parametrize("language", OTHERS)
def test_every_text_is_translated_and_none_is_left_over(language, in_use):
    done = {text for text, translation in translated(language).items() if translation}
    assert done == in_use, "run scripts/update_languages.py, then fill in the blanks"


@pytest.mark.parametrize("language", OTHERS)
def test_translations_keep_their_values(language):
    assert [text for text, translation in translated(language).items() if names(text) != names(translation)] == []


@pytest.mark.parametrize("language", OTHERS)
def test_no_translation_is_still_in_english(language):
    english = re.compile(r"(?<!{)\b(?:the|and|of|with|is|for each|not)\b", re.I)
    assert [each for each in translated(language).values() if english.search(each)] == []
