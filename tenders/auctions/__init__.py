"""Tenders, and the lot that each has in a zone."""
