"""Payments and the test verdict, as pure functions."""
