"""Contracts and their service windows."""
