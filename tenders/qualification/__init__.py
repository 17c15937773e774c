"""Qualification tests: scheduling them, and what follows from their verdicts."""
