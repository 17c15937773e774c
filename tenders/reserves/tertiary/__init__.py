"""Tertiary reserve: offers and activations."""
