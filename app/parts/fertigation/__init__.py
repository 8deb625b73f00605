"""A dose of fertiliser, for a water need or a system."""
