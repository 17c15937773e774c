"""Producers' wholesale market programmes."""
