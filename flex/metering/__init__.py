"""Meter readings: files in, packed days stored, arrays out."""
