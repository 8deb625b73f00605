"""Farms: fields, ground, blocks and mains on a map. A farm compiles to a system."""

from app.design.systems import WORDS as SYSTEM_WORDS

WORDS = SYSTEM_WORDS.and_those_of(__name__)
