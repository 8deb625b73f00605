"""An emitter: its curve, its working range and its local loss."""
