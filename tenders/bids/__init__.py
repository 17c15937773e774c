"""Providers' sealed bids."""
