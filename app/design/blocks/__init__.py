"""Blocks: a valve, a manifold and its laterals."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
