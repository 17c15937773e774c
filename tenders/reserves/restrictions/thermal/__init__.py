"""Offers and orders to start, advance or extend a thermal unit's run."""
