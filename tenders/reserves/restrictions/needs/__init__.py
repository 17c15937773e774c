"""Needs that staff state, and the pairs that solve them."""
