"""Fits to bench tests."""
