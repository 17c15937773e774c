"""The monthly note of the national markets, as a kind of statement."""
