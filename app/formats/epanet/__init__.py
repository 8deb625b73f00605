"""Laterals and blocks as EPANET input files."""
