"""The amounts of technical restrictions, which join a market day's items."""
