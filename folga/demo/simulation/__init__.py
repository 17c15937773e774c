"""Synthetic weather and power. Floats are fine here: they end as whole-watt readings."""
