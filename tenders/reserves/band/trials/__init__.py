"""Availability tests and the monthly lottery that draws them."""
