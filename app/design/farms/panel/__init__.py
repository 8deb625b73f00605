"""The inputs of the side panel, part by part, and the way between them and a farm's JSON."""
