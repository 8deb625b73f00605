"""A pipe, and its friction."""
