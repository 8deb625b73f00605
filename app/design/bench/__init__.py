"""Bench and field tests: emitter curves, uniformity and local loss, and catalog entries made from them."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
