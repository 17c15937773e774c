"""Contracts and the instructions issued under them."""
