"""Watches that contracted assets have a programme for every day."""
