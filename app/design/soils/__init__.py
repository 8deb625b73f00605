"""A soil's own page and route."""
