"""One emitter: its law, its local loss, and the backpressure of the soil on it."""
