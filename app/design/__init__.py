"""One folder for each thing that a designer does. None imports another."""
