"""From crop and climate to run times and shifts."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
