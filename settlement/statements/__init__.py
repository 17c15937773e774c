"""Frozen, numbered statements of any kind, and the corrections that follow them."""
