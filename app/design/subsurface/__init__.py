"""Buried drip: one emitter in a soil, and a lateral in uneven soil."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
