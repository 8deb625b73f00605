"""A block, alone or behind a valve of a system."""
