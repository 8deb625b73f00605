"""Farms: the ground, rows cut to an outline, what each manifold takes of them, and how the mains join."""
