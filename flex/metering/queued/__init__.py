"""Meter files sent through the API, which a worker stores in the order in which they came."""
