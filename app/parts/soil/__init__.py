"""A soil: from the catalog, from its parameters, or from its texture."""
