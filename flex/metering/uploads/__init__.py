"""Meter files sent through the portal, held while a person checks the preview."""
