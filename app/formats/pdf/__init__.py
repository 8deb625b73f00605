"""Typesetting cards and charts. Its libraries are slow to load, so it is imported with the first report."""
