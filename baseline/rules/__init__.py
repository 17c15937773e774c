"""The four baseline methods, as pure functions."""
