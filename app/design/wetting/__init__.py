"""The wetting front around an emitter."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
