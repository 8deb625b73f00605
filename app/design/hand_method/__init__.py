"""The hand method of Christiansen and Scaloppi, beside the stepwise answer."""

from app.parts import SHARED_WORDS

WORDS = SHARED_WORDS.and_those_of(__name__)
