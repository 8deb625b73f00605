"""What `gotejo` does besides serving."""
