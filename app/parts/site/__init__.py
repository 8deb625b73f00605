"""A farm's site: outlines and ground, on the globe or on a local plan."""
