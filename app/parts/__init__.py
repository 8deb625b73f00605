"""What designs are made of: each with its schema, its inputs and its way into the engine."""

from app.base.words import Words

SHARED_WORDS = Words().and_those_of(__name__)
