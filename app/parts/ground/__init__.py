"""The ground: a slope, a profile or a surface, typed or from a surveyor's file."""
