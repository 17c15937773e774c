"""Providers' pairs of power and price, trimmed to what is feasible."""
