"""Signed HTTP calls that tell a provider's systems what happened."""
