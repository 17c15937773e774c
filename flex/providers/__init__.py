"""Flexibility providers and their members."""
