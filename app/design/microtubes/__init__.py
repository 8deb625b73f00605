"""Microtubes: one tube, the cut list for a lateral, and the models against measurements."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
