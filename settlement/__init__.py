"""Payments and the daily runs that produce them."""
