"""The secondary band: rounds, sealed offers, awards and exceptional band."""
