"""Assets and their delivery points."""
