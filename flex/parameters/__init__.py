"""The regulation's thresholds, by date."""
