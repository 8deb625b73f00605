"""Systems: a source, a head unit, a tree of mains, valves and shifts."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
