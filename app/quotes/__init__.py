"""From what designs need to what is bought, and from its cost to the price that a client is asked."""
