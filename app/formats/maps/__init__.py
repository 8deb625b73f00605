"""Map files: outlines, lines, points and grids of heights, as plain data."""
