"""“Design it for me”: a whole farm from its outlines, searched for in the engine and proved by the full solver."""
