"""Systems: a source, a tree of mains, valves and shifts."""
