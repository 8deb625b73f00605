"""A line of outlets, alone or in a larger design: the other parts put together."""
