"""Files: bytes in and out, with no web."""
